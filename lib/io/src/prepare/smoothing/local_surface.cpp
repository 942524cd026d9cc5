#include "prepare/smoothing/local_surface.hpp"

#include <numbers>

#include "prepare/smoothing/least_squares.hpp"

namespace hhj::io {
namespace {

constexpr int quadric_terms = 8;
constexpr int all_terms = 14;

// The damping settles the terms that the points leave open, and is too weak to bias the others.
constexpr double curvature_damping = 1e-4;
constexpr double height_damping = 1e-3;
constexpr double suppressing_damping = 1;
constexpr double quartic_damping = 1e-5;
constexpr double cubic_damping = 1e-3;

/// A fit is repeated in the frame of its own normal, until that turns by less than this many radians.
constexpr double settled_tilt = 0.02;
constexpr int most_passes = 4;

/// The higher terms can multiply the equation by a factor that vanishes nearby, which fits noise and not shape. So its
/// gradient may change over the points by this factor only, unless the fit is exact.
constexpr double steepest_factor = 2;

using Terms = std::array<double, all_terms>;

Terms monomials(const Vec3& p) {
    const auto [x, y, z] = p;
    const double r2 = dot(p, p);
    return {x,
            y,
            x * x,
            x * y,
            y * y,
            z * z,
            x * z,
            y * z,
            r2 * x,
            r2 * y,
            r2 * z,
            r2 * r2,
            x * (x * x - 3 * y * y),
            y * (y * y - 3 * x * x)};
}

/// The right side of the surface's equation less z, and its gradient.
struct Level {
    double value;
    Vec3 gradient;
};

[[gnu::always_inline]] inline Level level_at(const Terms& terms, const Vec3& p) {
    const auto [x, y, z] = p;
    const auto [a, b, c, d, e, f, g, h, r2x, r2y, r2z, r4, u, v] = terms;
    const double r2 = dot(p, p);
    const double factor = r2x * x + r2y * y + r2z * z + r4 * r2;
    const double radial = 2 * (factor + r4 * r2);
    const double squares = x * x - y * y;
    return {x * (a + c * x + d * y + g * z + u * (squares - 2 * y * y)) +
                y * (b + e * y + h * z - v * (squares + 2 * x * x)) + z * (f * z - 1) + r2 * factor,
            {a + 2 * c * x + d * y + g * z + r2x * r2 + radial * x + 3 * u * squares - 6 * v * x * y,
             b + d * x + 2 * e * y + h * z + r2y * r2 + radial * y - 3 * v * squares - 6 * u * x * y,
             2 * f * z + g * x + h * y + r2z * r2 + radial * z - 1}};
}

/// The eigenvalue of cx² + dxy + ey² that is greater in size.
double main_curvature(double c, double d, double e) {
    return 0.5 * (c + e + std::copysign(std::sqrt((c - e) * (c - e) + d * d), c + e));
}

}  // namespace

LocalSurface::LocalSurface(const Vec3& origin, std::span<const Vec3> points) : origin_(origin) {
    for (const Vec3& point : points) size_ += norm(point - origin);
    size_ /= static_cast<double>(points.size());
}

LocalSurface LocalSurface::plane(const Vec3& origin, const Vec3& normal, std::span<const Vec3> points) {
    LocalSurface result(origin, points);
    result.set_frame(normal, {});
    for (const Vec3& point : points) result.misfit_ = std::max(result.misfit_, std::abs(dot(point - origin, normal)));
    return result;
}

LocalSurface LocalSurface::quadric(const Vec3& origin, const Vec3& normal, std::span<const Vec3> points,
                                   const std::optional<Vec3>& along) {
    LocalSurface result(origin, points);
    result.normal_ = normal;
    for (int pass = 0; pass < most_passes; ++pass) {
        result.set_frame(result.normal_, along);
        result.solve<quadric_terms>(points, along.has_value(), height_damping);
        if (std::abs(result.terms_[0]) + std::abs(result.terms_[1]) < settled_tilt) break;
    }
    if (!result.measure(points) && !result.is_exact()) {
        result.solve<quadric_terms>(points, along.has_value(), suppressing_damping);
        result.measure(points);
    }
    return result;
}

LocalSurface LocalSurface::refined(std::span<const Vec3> points) const {
    LocalSurface result(origin_, points);
    result.set_frame(normal_, {});
    result.solve<all_terms>(points, false, curvature_damping);
    if (!result.measure(points)) result.misfit_ = result.size_;
    return result;
}

bool LocalSurface::is_plane_or_revolved() const {
    // The quadratic form has a double eigenvalue that is not zero. With S its deviator, r = |S| / √6 and
    // cos 3φ = |det S| / 2r³, the two nearest eigenvalues are 2√3 r sin φ apart.
    const double mean = (terms_[2] + terms_[4] + terms_[5]) / 3;
    const Vec3 rows[] = {{terms_[2] - mean, terms_[3] / 2, terms_[6] / 2},
                         {terms_[3] / 2, terms_[4] - mean, terms_[7] / 2},
                         {terms_[6] / 2, terms_[7] / 2, terms_[5] - mean}};
    const double r = std::sqrt((dot(rows[0], rows[0]) + dot(rows[1], rows[1]) + dot(rows[2], rows[2])) / 6);
    if (r == 0) return true;
    const double determinant = dot(rows[0], cross(rows[1], rows[2]));
    const double phi = std::acos(std::min(1.0, std::abs(determinant) / (2 * r * r * r))) / 3;
    return 2 * std::numbers::sqrt3 * r * std::sin(phi) <= 0.01 * std::abs(mean - std::copysign(r, determinant));
}

void LocalSurface::set_frame(const Vec3& normal, const std::optional<Vec3>& along) {
    const Vec3 guide = along.value_or(std::abs(normal[0]) < 0.6 ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
    const Vec3 y = unit(cross(normal, guide));
    axes_ = {cross(y, normal), y, normal};
    normal_ = axes_[2];
}

Vec3 LocalSurface::in_frame(const Vec3& vector) const {
    return {dot(vector, axes_[0]), dot(vector, axes_[1]), dot(vector, axes_[2])};
}

template <int count>
void LocalSurface::solve(std::span<const Vec3> points, bool ruled, double height) {
    const Terms damping{0,
                        0,
                        curvature_damping,
                        curvature_damping / std::numbers::sqrt2,
                        ruled ? suppressing_damping : curvature_damping,
                        height,
                        height,
                        height,
                        quartic_damping,
                        quartic_damping,
                        quartic_damping,
                        quartic_damping,
                        cubic_damping,
                        cubic_damping};
    // Three points of a section fit any conic. To make it a circle, f is drawn toward the main curvature and not toward
    // zero. The second right side gives the response to that.
    LeastSquares<count, 2, max_points> system;
    for (int term = 0; term < count; ++term) system.damp(term, damping[term], {0, term == 5 ? 1.0 : 0.0});
    const double scale = 1 / size_;
    for (const Vec3& point : points) {
        const Vec3 p = scale * in_frame(point - origin_);
        constexpr double least_square = 1e-6;  // keeps the weight of a coincident point finite
        const double r2 = std::max(dot(p, p), least_square);
        system.add(1 / (r2 * std::sqrt(r2)), monomials(p).data(), {p[2], 0});
    }
    const auto [plain, response] = system.solve();
    double curvature = 0;
    for (int pass = 0; pass < most_passes; ++pass) {
        for (int term = 0; term < count; ++term) terms_[term] = plain[term] + curvature * response[term];
        curvature = main_curvature(terms_[2], terms_[3], terms_[4]);
    }
    normal_ = unit(axes_[2] - terms_[0] * axes_[0] - terms_[1] * axes_[1]);
}

bool LocalSurface::measure(std::span<const Vec3> points) {
    const double scale = 1 / size_;
    // A loop that only fills an array is one that the compiler can vectorise.
    std::array<double, max_points> squares;
    std::array<double, max_points> slopes;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Level level = level_at(terms_, scale * in_frame(points[i] - origin_));
        slopes[i] = dot(level.gradient, level.gradient);
        constexpr double least_slope = 1e-3;
        // The gradient vanishes at the apex of a cone.
        squares[i] = level.value * level.value / (slopes[i] + least_slope);
    }
    double worst = 0;
    for (const double square : std::span(squares).first(points.size()))
        worst = square < 1 ? std::max(worst, square) : 1;
    misfit_ = size_ * std::sqrt(worst);
    constexpr double limit = steepest_factor * steepest_factor;
    return std::all_of(slopes.begin(), slopes.begin() + points.size(),
                       [](double slope) { return slope > 1 / limit && slope < limit; });
}

double LocalSurface::distance(const Vec3& point) const {
    const Level level = level_at(terms_, 1 / size_ * in_frame(point - origin_));
    return size_ * std::abs(level.value) / norm(level.gradient);
}

Vec3 LocalSurface::lift(const Vec3& point, const Vec3& direction) const {
    const Vec3 start = 1 / size_ * in_frame(point - origin_);
    const Vec3 along = in_frame(direction);
    double move = 0;
    for (int iteration = 0; iteration < 6; ++iteration) {
        const Level level = level_at(terms_, start + move * along);
        const double step = level.value / dot(level.gradient, along);
        move -= step;
        constexpr double small_step = 1e-6;
        // Newton's next step would be about the square of this one.
        if (std::abs(step) < small_step) break;
    }
    return point + size_ * move * direction;
}

}  // namespace hhj::io
