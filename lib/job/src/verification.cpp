#include "verification.hpp"

#include <numeric>

#include "base/points.hpp"
#include "basis/reference_cell.hpp"
#include "description/file_mesh.hpp"
#include "discrete/model_check.hpp"
#include "hhj/grid.hpp"
#include "prepare/model_data.hpp"
#include "prepare/smoothing/raised_order.hpp"
#include "singular_points.hpp"

namespace hhj::job {

using namespace io;

namespace {

/// If one more order at least halves the error, the error is at most twice the change that it makes.
constexpr double safety_factor = 2;

/// Stresses above this share of the peak count as near it.
constexpr double near_peak = 0.9;

/// So many of the worst sample points are tested for lying on a cell at a singular corner.
constexpr int examined_places = 64;

/// A stress is singular if one more order raises it by this share, and by this much of what the order before did. At a
/// point load it grows like the logarithm of the order, which gives 0.6 or more.
constexpr double singular_growth = 0.015;
constexpr double weak_singular_growth = 0.1;
constexpr double singular_persistence = 0.35;

/// The first mode is compared with the best blend of so many of the other order's, since close ones can change places.
constexpr int blended_modes = 6;

/// Above this error a result draws a warning.
constexpr double rough = 0.1;

/// The corners, the middles of the sides and the centre of each cell.
std::vector<Location> sample_points(const Mesh& mesh) {
    std::vector<Location> points;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const Shape shape = shape_of_cell(mesh, cell);
        const int count = detail::node_count(shape, 2);
        for (int i = 0; i < count; ++i) points.push_back({cell, reference_node(count, i)});
        if (shape == Shape::triangle) points.push_back({cell, detail::centre(shape)});
    }
    return points;
}

double relative(double difference, double scale) { return difference == 0 ? 0 : difference / std::abs(scale); }

/// The von Mises norm of the difference between two stresses, on the worse face.
double stress_difference(const Snapshot::Sample& a, const Snapshot::Sample& b) {
    double worst = 0;
    for (int face = 0; face < 2; ++face) {
        Tensor d;
        for (int c = 0; c < 6; ++c) d[c] = a.stress[face][c] - b.stress[face][c];
        const Vec3 normal{d[0] - d[1], d[1] - d[2], d[2] - d[0]};
        const Vec3 shear{d[3], d[4], d[5]};
        worst = std::max(worst, std::sqrt(0.5 * dot(normal, normal) + 3 * dot(shear, shear)));
    }
    return worst;
}

class Verifier {
public:
    Verifier(const Settings& settings, const ModelFile& file, const Snapshot& own)
        : settings_(settings), file_(file), own_(own), points_(sample_points(file.model().mesh)) {}

    Verification run() {
        // Second-order cells have an error of their own, which a higher order of the element alone would not show.
        const ModelData& data = data_of(file_);
        const bool raises = own_.order >= 3 && data.stands_for_surface;
        const FileMesh raised = raises ? with_raised_order(data.mesh, data.model()) : FileMesh{};
        std::optional<Snapshot> other;
        if (raises)
            other = solve_at(own_.order == detail::max_order ? own_.order - 1 : own_.order + 1, true, raised.view());
        if (!other) other = solve_at(own_.order + 1);
        if (!other) other = solve_at(own_.order - 1);
        if (!other) return {.warnings = {"the result could not be verified: " + failure_}};
        safety_ = other->order > own_.order ? safety_factor : 1;
        accuracy_.compared_order = other->order;
        if (!own_.samples.empty()) compare_states(*other);
        if (!own_.eigenvalues.empty()) compare_modes(*other);
        result_.accuracy = accuracy_;
        warn();
        return std::move(result_);
    }

private:
    /// Nothing if that fails; `failure_` then says why.
    std::optional<Snapshot> solve_at(int order, bool with_modes = true, const std::optional<Mesh>& mesh = {}) {
        if (order < 1 || order > detail::max_order || settings_.is_interrupted()) return std::nullopt;
        try {
            Solution solution(settings_, file_, order, mesh);
            if (solution.lack_of_memory()) {
                failure_ = *solution.lack_of_memory();
                return std::nullopt;
            }
            const Request& request = file_.request();
            std::vector<CriticalPoint> critical;
            Modes modes;
            solution.require(solution.apply_stages());
            if (has_load_path(request))
                solution.require(solution.solve_path([] {},
                                                     [&](const Progress& progress) {
                                                         if (progress.critical.kind != CriticalPoint::Kind::none)
                                                             critical.push_back(progress.critical);
                                                     }));
            if (is_modal(request) && with_modes)
                solution.require(solution.solve_modes(std::max(detail::length(own_.eigenvalues), 1) + 1, modes));
            return snapshot_of(solution, file_, modes, critical);
        } catch (const Refusal& refusal) {
            failure_ = "at order " + std::to_string(order) + ", " + refusal.what();
        } catch (const std::bad_alloc&) {
            // Other ranks would not know of it.
            if (settings_.ranks != nullptr) throw;
            failure_ = "at order " + std::to_string(order) + ", out of memory";
        }
        return std::nullopt;
    }

    void compare_states(const Snapshot& other) {
        const bool other_is_finer = other.order > own_.order;
        const Snapshot& finer = other_is_finer ? other : own_;
        double displacement = std::abs(own_.peak.displacement - other.peak.displacement);
        result_.stress_errors.resize(file_.model().mesh.cell_count());
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const Snapshot::Sample& a = own_.samples[i];
            const Snapshot::Sample& b = other.samples[i];
            displacement = std::max(displacement, norm(a.displacement - b.displacement));
            double& of_cell = result_.stress_errors[points_[i].cell];
            of_cell = std::max(of_cell, safety_ * relative(stress_difference(a, b), finer.peak.von_mises));
        }
        const SingularPoints singular(file_);
        accuracy_.displacement = safety_ * relative(displacement, finer.peak.displacement);
        accuracy_.von_mises = relative(peak_error(other, singular), finer.peak.von_mises);
        if (is_singular(other_is_finer ? own_ : other, finer, singular))
            accuracy_.singular_at = finer.peak.von_mises_at;

        if (own_.critical_load && other.critical_load) {
            accuracy_.critical_load =
                safety_ * relative(std::abs(*own_.critical_load - *other.critical_load), *other.critical_load);
        } else if (own_.critical_load || other.critical_load) {
            result_.warnings.push_back("order " + std::to_string(own_.critical_load ? own_.order : other.order) +
                                       " meets a critical point that order " +
                                       std::to_string(own_.critical_load ? other.order : own_.order) +
                                       " does not; refine the mesh");
        }
    }

    /// Two peaks can agree by luck, or both miss a higher one. So this is the error of any stress that its own error
    /// could make the peak. Cells at corners that never converge count only if the peak is there.
    double peak_error(const Snapshot& other, const SingularPoints& singular) const {
        const double peak = std::max(own_.peak.von_mises, other.peak.von_mises);
        const double least = safety_ * std::abs(own_.peak.von_mises - other.peak.von_mises);
        std::vector<std::pair<double, int>> errors;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const Snapshot::Sample& a = own_.samples[i];
            const Snapshot::Sample& b = other.samples[i];
            const double higher = std::max(a.von_mises, b.von_mises);
            const double error = safety_ * std::abs(a.von_mises - b.von_mises);
            errors.emplace_back(higher >= near_peak * peak ? error : higher + error - peak, points_[i].cell);
        }
        const auto examined = errors.begin() + std::min<std::ptrdiff_t>(examined_places, std::ssize(errors));
        std::partial_sort(errors.begin(), examined, errors.end(), std::greater<>());
        const auto worst = std::find_if(errors.begin(), examined - 1, [&](const auto& entry) {
            return entry.first <= least || !singular.touch(entry.second);
        });
        return std::max(least, worst->first);
    }

    /// The highest stress at the sample point nearest to a place, in any of the cells that have that point.
    static double stress_near(const Snapshot& snapshot, const Vec3& place) {
        double least = HUGE_VAL;
        for (const Snapshot::Sample& sample : snapshot.samples) least = std::min(least, norm(sample.position - place));
        // Each cell has samples of its own, so several lie at the nearest place.
        const double as_near = 1.01 * least + 1e-12 * norm(place);
        double stress = 0;
        for (const Snapshot::Sample& sample : snapshot.samples) {
            if (norm(sample.position - place) <= as_near) stress = std::max(stress, sample.von_mises);
        }
        return stress;
    }

    /// A boundary layer that the mesh does not resolve grows with the order too. So the place must be one where theory
    /// allows a singularity, and a third order must show that the growth does not die away.
    bool is_singular(const Snapshot& coarser, const Snapshot& finer, const SingularPoints& singular) {
        const Vec3& place = finer.peak.von_mises_at;
        const double growth = stress_near(finer, place) - stress_near(coarser, place);
        const Singularity kind = singular.at(place);
        const double least =
            (kind == Singularity::weak ? weak_singular_growth : singular_growth) * finer.peak.von_mises;
        if (kind == Singularity::none || growth <= least) return false;
        // Order 1 has no stresses at the corners of its cells, so it is no guide.
        if (coarser.order > 2) {
            const std::optional<Snapshot> third = solve_at(coarser.order - 1, false);
            return !third || growth > singular_persistence * (stress_near(coarser, place) - stress_near(*third, place));
        }
        const std::optional<Snapshot> third = solve_at(finer.order + 1, false);
        return !third || stress_near(*third, place) - stress_near(finer, place) > singular_persistence * growth;
    }

    void compare_modes(const Snapshot& other) {
        const bool buckles = file_.request().type == AnalysisType::buckling;
        // Buckling factors come by their size on both sides of the preload, so a pair of opposite ones can swap.
        const double start = buckles ? file_.request().preload : -HUGE_VAL;
        std::vector<double> left = other.eigenvalues;
        for (const double value : own_.eigenvalues) {
            const auto match =
                std::find_if(left.begin(), left.end(), [&](double v) { return (v < start) == (value < start); });
            const double error = match == left.end() ? 1
                                                     : safety_ * relative(std::abs(value - *match),
                                                                          std::max(std::abs(value), std::abs(*match)));
            (buckles ? accuracy_.buckling_factors : accuracy_.frequencies).push_back(error);
            if (match != left.end()) left.erase(match);
        }

        // What is left of the first shape, once its parts along the other order's shapes are taken out.
        std::vector<std::vector<Vec3>> shapes = other.shapes;
        shapes.push_back(own_.shapes[0]);
        const auto product = [](const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
            return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus<>(), dot);
        };
        for (std::size_t j = 0; j < shapes.size(); ++j) {
            for (std::size_t k = j + 1; k < shapes.size() && product(shapes[j], shapes[j]) > 0; ++k) {
                const double part = product(shapes[j], shapes[k]) / product(shapes[j], shapes[j]);
                for (std::size_t i = 0; i < points_.size(); ++i) shapes[k][i] = shapes[k][i] - part * shapes[j][i];
            }
        }
        result_.shape_errors.resize(file_.model().mesh.cell_count());
        for (std::size_t i = 0; i < points_.size(); ++i) {
            double& of_cell = result_.shape_errors[points_[i].cell];
            of_cell = std::max(of_cell, safety_ * norm(shapes.back()[i]));
        }
    }

    void warn() {
        if (accuracy_.singular_at) {
            result_.warnings.push_back(
                "the stress at " + point_text(*accuracy_.singular_at, data_of(file_).extent) +
                " is singular: it keeps growing with the order, as at a point load or a re-entrant "
                "corner, so the peak means nothing; spread the load, round the corner, or read the "
                "stress further away");
        }
        double worst = std::max({accuracy_.displacement.value_or(0), accuracy_.critical_load.value_or(0),
                                 accuracy_.singular_at ? 0 : accuracy_.von_mises.value_or(0)});
        for (const auto* errors : {&accuracy_.buckling_factors, &accuracy_.frequencies}) {
            for (const double error : *errors) worst = std::max(worst, error);
        }
        if (worst > rough) {
            result_.warnings.push_back("results may be off by " + percent_text(worst) +
                                       "; refine the mesh where the \"error\" in the VTU file is large");
        }
    }

    const Settings& settings_;
    const ModelFile& file_;
    const Snapshot& own_;
    std::vector<Location> points_;
    std::string failure_;
    double safety_ = 1;
    Accuracy accuracy_;
    Verification result_;
};

}  // namespace

Snapshot snapshot_of(Solution& solution, const ModelFile& file, const Modes& modes,
                     std::span<const CriticalPoint> critical_points) {
    const std::vector<Location> points = sample_points(file.model().mesh);
    Snapshot snapshot{.order = solution.order(), .eigenvalues = modes.values()};
    if (has_load_path(file.request())) {
        solution.require(solution.analysis().peak(snapshot.peak));
        snapshot.samples.reserve(points.size());
        for (const Location& point : points) {
            PointResult r;
            solution.require(solution.analysis().evaluate(point, r));
            snapshot.samples.push_back({r.position, r.displacement, {r.stress_top, r.stress_bottom}, r.von_mises});
        }
    }
    if (!critical_points.empty()) snapshot.critical_load = critical_points[0].load_factor;
    for (int mode = 0; mode < std::min(blended_modes, detail::length(modes.values())); ++mode) {
        std::vector<Vec3>& shape = snapshot.shapes.emplace_back(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) solution.require(modes.displacement(mode, points[i], shape[i]));
    }
    return snapshot;
}

Verification compare_with_other_order(const Settings& settings, const ModelFile& file, const Snapshot& own) {
    return Verifier(settings, file, own).run();
}

}  // namespace hhj::job
