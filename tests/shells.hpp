// Small models for the tests, in arrays of their own.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <deque>
#include <functional>
#include <memory>
#include <numbers>
#include <string>
#include <vector>

#include "hhj/analysis.hpp"
#include "hhj/grid.hpp"

namespace hhj::test {

inline constexpr double pi = std::numbers::pi;
inline constexpr Shape shapes[] = {Shape::triangle, Shape::quadrilateral};

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Vec3 operator*(double s, const Vec3& a) { return {s * a[0], s * a[1], s * a[2]}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return a + -1 * b; }
inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }
Vec3 cross(const Vec3& a, const Vec3& b);

/// Rotates v by a rotation vector.
Vec3 rotate(const Vec3& rotation, const Vec3& v);

/// A relative tolerance, with no absolute slack.
inline doctest::Approx near(double value, double tolerance) {
    return doctest::Approx(value).epsilon(tolerance).scale(0);
}

void require_ok(const Status& status);

/// The same numbers from the same seed with any standard library.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    /// In [-1, 1).
    double number();
    Vec3 vector() { return {number(), number(), number()}; }
    int below(int count) { return static_cast<int>(0.5 * (number() + 1) * count); }

private:
    std::uint64_t state_;
};

using Surface = std::function<Vec3(double, double)>;

struct Shell {
    std::vector<Vec3> nodes;
    std::vector<int> offsets{0};
    std::vector<int> cell_nodes;
    bool cut_distorted = false;
    std::vector<Edge> u_min, u_max, v_min, v_max;
    std::vector<Section> sections{{.thickness = 0.1, .young = 1.2e6}};
    std::vector<int> cell_sections;
    std::vector<Support> supports;
    std::vector<Load> loads;
    std::vector<Tie> ties;
    std::vector<Equation> equations;
    std::vector<Spring> springs;
    std::vector<Mass> masses;
    std::vector<Cut> cuts;
    Options options;
    Analysis analysis;

    Shell() = default;
    Shell(const Grid& grid, const Surface& surface);
    Shell(Shell&&) = default;

    void add_cell(const std::vector<int>& cell);

    /// Makes this the one section.
    void set_wall(Section section, const Wall& wall, const std::vector<Ply>& plies = {});
    const Field* field(std::function<double(const Vec3&)> function);

    /// Starts each cell at a random corner, and flips about half of them.
    void scramble(Random& random);

    /// The node nearest to a point.
    int node(const Vec3& point) const;
    Selection at_node(const Vec3& point) { return {.nodes = node_lists_.emplace_back(1, node(point))}; }
    Selection select(const std::vector<int>& list) { return {.nodes = node_lists_.emplace_back(list)}; }
    Selection boundary();

    Model model() const {
        return {{nodes, offsets, cell_nodes, cut_distorted},
                sections,
                supports,
                loads,
                cell_sections,
                ties,
                equations,
                springs,
                masses,
                cuts};
    }
    Status bind();

    /// Cancels a solve once it has counted `allowed` down to 0, by one for each report of progress.
    void cancel_after(int& allowed);
    /// Binds and advances, and stops the test if either fails.
    void solve(double load_factor = 1);
    PointResult at(const Vec3& point) const;
    TieResult tie_motion(int tie = 0) const;
    Reaction support_reaction(int support) const;
    Reaction spring_reaction(int spring) const;
    WallResult wall_at(const Vec3& point, std::span<PlyResult> plies = {}) const;

private:
    std::vector<std::byte> buffer_;
    std::shared_ptr<void> other_solver_;
    std::deque<std::vector<int>> node_lists_;
    std::vector<Edge> boundary_;
    std::deque<std::pair<Wall, std::vector<Ply>>> walls_;
    std::deque<std::pair<Field, std::function<double(const Vec3&)>>> fields_;
};

/// Pagano's ply, which heat stretches far more across its fibres than along them.
inline constexpr Material fibres{25, 1, 0.25, 0.5, 0.5, 0.2, 1e-4, 3e-3, 1};

/// Calls `check(order, shape)` for each pair, and names that if it fails.
void for_each_element(const std::function<void(int, Shape)>& check, int lowest_order = 1);

/// A rectangle in the plane z = 0, from the origin.
Shell rectangle(const Grid& grid, double length, double width);

/// A strip 10 × 1 with E I = 100, clamped at x = 0, under a force at its end.
Shell cantilever(const Grid& grid, const Vec3& force);

/// A whole tube of radius 1 about z, with the rims `v_min` and `v_max`.
Shell tube(int around, int along, double length, Shape shape = Shape::quadrilateral);

}  // namespace hhj::test
