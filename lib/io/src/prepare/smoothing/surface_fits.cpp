#include "prepare/smoothing/surface_fits.hpp"

#include <utility>

namespace hhj::io {
namespace {

/// Eight terms, and some to spare.
constexpr std::size_t enough_points = 12;
constexpr int most_rings = 3;

/// A fan with more cells, as at a pole, lends none to its neighbours. That keeps the work linear.
constexpr std::size_t largest_shared_fan = 24;

/// A seam is where a fit misses the next cell by this many times its misfit, and by this share of its size too. On a
/// smooth surface one more ring of cells is missed by about ten times the misfit.
constexpr double seam_contrast = 60;
constexpr double least_seam_share = 1e-3;

/// A quadric with a greater misfit than this share of its size is refined, if there are so many points, and if that
/// shrinks the misfit to this share. Otherwise the misfit is noise, which more terms would only follow.
constexpr double refined_share = 1e-6;
constexpr std::size_t refining_points = 17;
constexpr double refining_gain = 0.4;

}  // namespace

SurfaceFits::SurfaceFits(Creases& creases, const HeldLines& lines)
    : creases_(creases),
      lines_(lines),
      fans_(creases),
      has_cell_(creases.surface.mesh.cell_count()),
      has_fan_(creases.side_count()) {
    // For each cell, the checked fit that matches it and its surroundings best.
    std::vector<int> best_fit(has_cell_.size(), -1);
    const auto quality = [&](int fan) { return fits_[fan].error() / fits_[fan].shape.size(); };
    fits_.reserve(fans_.count());
    for (int fan = 0; fan < fans_.count(); ++fan) {
        const Fit& fit = fits_.emplace_back(fit_fan(fan));
        if (!fit.checked || !fit.shape.is_plane_or_revolved()) continue;
        for (const int cell : stencil_.cells) {
            if (best_fit[cell] < 0 || quality(fan) < quality(best_fit[cell])) best_fit[cell] = fan;
        }
    }
    const std::vector<int> seams = find_seams(best_fit);
    if (!seams.empty()) part_at(creases, seams);
    for (int cell = 0; cell < creases.surface.mesh.cell_count(); ++cell) grid_facets_.push_back(is_grid_facet(cell));
    for (int fan = 0; fan < fans_.count(); ++fan) refine(fan);
}

void SurfaceFits::part_at(Creases& creases, const std::vector<int>& seams) {
    // Only the fits within reach of a seam change.
    std::vector<bool> affected(fans_.count());
    for (const int side : seams) {
        for (const int corner : {side, creases.next(side)}) affected[fans_.of(corner)] = true;
    }
    for (int ring = 0; ring < most_rings; ++ring) {
        const std::vector<bool> reached = affected;
        for (int side = 0; side < creases.side_count(); ++side) {
            if (fans_.of(side) < 0 || !reached[fans_.of(side)]) continue;
            for (int corner = creases.next(side); corner != side; corner = creases.next(corner))
                affected[fans_.of(corner)] = true;
        }
    }
    for (const int side : seams) creases.set(side, Joint::border);
    const Fans old_fans = std::exchange(fans_, Fans(creases));
    const std::vector<Fit> old_fits = std::exchange(fits_, {});
    for (int fan = 0; fan < fans_.count(); ++fan) {
        const int old = old_fans.of(fans_.corners(fan)[0]);
        fits_.push_back(affected[old] ? fit_fan(fan) : old_fits[old]);
    }
}

bool SurfaceFits::misses_neighbour(const Fit& fit, int side) const {
    const int other = creases_.partner[side];
    double miss = 0;
    for (int corner = creases_.next(creases_.next(other)); corner != other; corner = creases_.next(corner))
        miss = std::max(miss, fit.shape.distance(creases_.point_at(corner)));
    return miss > seam_contrast * fit.error() + least_seam_share * fit.shape.size();
}

std::vector<int> SurfaceFits::find_seams(const std::vector<int>& best_fit) const {
    std::vector<int> seams;
    for (int side = 0; side < creases_.side_count(); ++side) {
        if (!creases_.is_open(side)) continue;
        const bool on_trial = creases_.joint[side] == Joint::trial;
        // One surface of the mesher's keeps its shape, and a user's angle alone decides on narrow ones.
        if (on_trial ? creases_.angle_given : creases_.within_surface(side) && creases_.surface.mesh.has_solid_model)
            continue;
        const bool failed_trial = on_trial && !(at(side).shape.is_exact() && at(creases_.next(side)).shape.is_exact());
        const int best = best_fit[side / 4];
        if (failed_trial || (best >= 0 && misses_neighbour(fits_[best], side))) seams.push_back(side);
    }
    return seams;
}

void SurfaceFits::grow() {
    for (const std::size_t end = stencil_.fans.size(); stencil_.grown < end; ++stencil_.grown) {
        const std::span<const int> corners = fans_.corners(stencil_.fans[stencil_.grown]);
        if (stencil_.grown > 0 && corners.size() > largest_shared_fan) continue;
        for (const int first : corners) {
            if (has_cell_[first / 4] != 0) continue;
            has_cell_[first / 4] = 1;
            stencil_.cells.push_back(first / 4);
            for (int i = 0; i < 4; ++i) {
                const int fan = fans_.of(first / 4 * 4 + i);
                if (fan < 0 || has_fan_[fan] != 0) continue;
                has_fan_[fan] = 1;
                stencil_.fans.push_back(fan);
            }
        }
    }
}

std::vector<Vec3> SurfaceFits::points() const {
    std::vector<Vec3> result;
    result.reserve(stencil_.fans.size());
    // A pole with too many neighbours takes some from all round.
    const std::size_t step = 1 + (stencil_.fans.size() - 2) / LocalSurface::max_points;
    for (std::size_t i = 1; i < stencil_.fans.size(); i += step) result.push_back(fans_.point(stencil_.fans[i]));
    return result;
}

Vec3 SurfaceFits::mean_normal(int fan) const {
    Vec3 sum{};
    for (const int corner : fans_.corners(fan)) {
        const Vec3 normal = unit(creases_.surface.area(corner / 4));
        sum = dot(sum, normal) < 0 ? sum - normal : sum + normal;
    }
    return unit(sum);
}

/// In a strip one cell wide, the middles of the edges that cross it line up along it.
std::optional<Vec3> SurfaceFits::strip_direction() const {
    for (const int cell : stencil_.cells) {
        std::vector<Vec3> middles;
        for (int side = 4 * cell; side < 4 * cell + creases_.surface.topology.sides(cell); ++side) {
            if (creases_.is_open(side))
                middles.push_back(creases_.point_at(side) + creases_.point_at(creases_.next(side)));
        }
        if (middles.size() == 2) return unit(middles[1] - middles[0]);
    }
    return std::nullopt;
}

void SurfaceFits::start_stencil(int fan) {
    for (const int cell : stencil_.cells) has_cell_[cell] = 0;
    for (const int member : stencil_.fans) has_fan_[member] = 0;
    stencil_.cells.clear();
    stencil_.fans.assign(1, fan);
    stencil_.grown = 0;
    has_fan_[fan] = 1;
    grow();
}

/// A node on an inflection has a flat first ring, if each neighbour has one opposite. Two rings away the surface then
/// leaves that plane to both sides.
bool SurfaceFits::crosses(const LocalSurface& plane, int fan) {
    const std::vector<Vec3> ring = points();
    for (const Vec3& point : ring) {
        const auto is_opposite = [&](const Vec3& other) {
            return norm(cross(unit(point - fans_.point(fan)), unit(other - fans_.point(fan)))) < 0.01 && other != point;
        };
        if (std::none_of(ring.begin(), ring.end(), is_opposite)) return false;
    }
    grow();
    double lowest = 0;
    double highest = 0;
    for (const Vec3& point : points()) {
        lowest = std::min(lowest, dot(point - fans_.point(fan), plane.normal()));
        highest = std::max(highest, dot(point - fans_.point(fan), plane.normal()));
    }
    start_stencil(fan);
    return std::min(-lowest, highest) > LocalSurface::exact_share * plane.size();
}

void SurfaceFits::refine(int fan) {
    Fit& fit = fits_[fan];
    if (fit.flat || !fit.checked || fit.shape.misfit() <= refined_share * fit.shape.size()) return;
    start_stencil(fan);
    const std::vector<Vec3> first_ring = points();
    const int least_rings = fans_.is_closed(fan) ? 2 : most_rings;
    for (int rings = 1; rings <= most_rings && (rings < least_rings || stencil_.fans.size() <= refining_points);
         ++rings)
        grow();
    std::vector<Vec3> around = points();
    add_mirror_images(fan, fit, around);
    if (around.size() < refining_points) return;
    const LocalSurface refined = fit.shape.refined(around);
    // On a few rows of nodes the added terms can wave between them, where no node would notice.
    const auto stays_close = [&](const Vec3& neighbour) {
        const Vec3 between = fit.shape.lift(0.5 * (fans_.point(fan) + neighbour), fit.shape.normal());
        return refined.distance(between) <= fit.shape.misfit();
    };
    if (refined.misfit() >= refining_gain * fit.shape.misfit() ||
        !std::all_of(first_ring.begin(), first_ring.end(), stays_close))
        return;
    fit.shape = refined;
    // Five rows of a grid on a shell of revolution fit the refined form whatever they are. Other cells are a real test.
    if (!std::all_of(stencil_.cells.begin(), stencil_.cells.end(), [&](int cell) { return grid_facets_[cell]; }))
        fit.roughness = refined.misfit() / refined.size();
}

/// Whether a cell is a flat quadrilateral, or half of one.
bool SurfaceFits::is_grid_facet(int cell) const {
    if (creases_.surface.topology.sides(cell) == 4) return creases_.surface.warp(cell) < flat_degrees;
    const auto is_flat = [&](int side) { return creases_.is_open(side) && creases_.turn[side] < flat_degrees; };
    return is_flat(4 * cell) || is_flat(4 * cell + 1) || is_flat(4 * cell + 2);
}

Fit SurfaceFits::fit_fan(int fan) {
    const Vec3& origin = fans_.point(fan);
    const Vec3 normal = mean_normal(fan);
    start_stencil(fan);
    if (const LocalSurface plane = LocalSurface::plane(origin, normal, points());
        fans_.is_closed(fan) && plane.is_exact() && !crosses(plane, fan)) {
        return {.shape = plane, .checked = true, .flat = true};
    }
    // Three rows of nodes fit a quadric whatever they are, so from a rim or a pole it takes three rings to check one.
    const int least_rings = fans_.is_closed(fan) && stencil_.fans.size() <= enough_points ? 2 : most_rings;
    for (int rings = 1; rings < most_rings && (rings < least_rings || stencil_.fans.size() <= enough_points); ++rings)
        grow();

    const bool strip =
        std::none_of(stencil_.fans.begin(), stencil_.fans.end(), [&](int f) { return fans_.is_closed(f); });
    std::vector<Vec3> around = points();
    Fit fit{.shape = LocalSurface::plane(origin, normal, around), .checked = !strip, .flat = true};
    std::optional<Vec3> along = strip ? strip_direction() : std::nullopt;
    if (!fit.shape.is_exact())
        fit = {LocalSurface::quadric(origin, normal, around, along), !strip && around.size() >= enough_points};
    const std::vector<Vec3> planes = add_mirror_images(fan, fit, around);
    // A plane across a strip makes it longer, and one along it makes it wider.
    const auto widens = [&](const Vec3& plane) { return along && std::abs(dot(plane, *along)) < 0.7; };
    if (std::any_of(planes.begin(), planes.end(), widens)) along.reset();
    if (!planes.empty()) fit = {LocalSurface::quadric(origin, fit.shape.normal(), around, along), fit.checked};
    fit.roughness = fit.shape.misfit() / fit.shape.size();
    return fit;
}

/// A smooth surface meets its symmetry plane at a right angle. If a fit nearly does, and the facets do not, the mirror
/// images of the nodes make that exact. Otherwise there is a ridge in the plane. Returns the planes that were used.
std::vector<Vec3> SurfaceFits::add_mirror_images(int fan, const Fit& fit, std::vector<Vec3>& around) const {
    const auto planes_at = [&](int f) { return lines_.planes_at(creases_.node_at(fans_.corners(f)[0])); };
    if (planes_at(fan).empty()) return {};
    // One row of cells between two planes is a sector of a shell of revolution.
    const bool sector =
        std::all_of(stencil_.fans.begin(), stencil_.fans.end(), [&](int f) { return !planes_at(f).empty(); });
    const Vec3 facet_normal = mean_normal(fan);
    std::vector<Vec3> used;
    for (const Vec3& plane : planes_at(fan)) {
        const double facet_tilt = std::asin(std::min(1.0, std::abs(dot(facet_normal, plane)))) * degrees_per_radian;
        const bool upright = std::abs(dot(fit.shape.normal(), plane)) < 0.5 * std::abs(dot(facet_normal, plane));
        if (facet_tilt < flat_degrees || !(upright || (sector && 2 * facet_tilt <= creases_.sharp_degrees))) continue;
        used.push_back(plane);
        for (std::size_t i = 0, count = around.size(); i < count && around.size() < LocalSurface::max_points; ++i) {
            const Vec3 image = mirrored(around[i], fans_.point(fan), plane);
            constexpr double on_mirror = 1e-3;
            if (norm(image - around[i]) > on_mirror * fit.shape.size()) around.push_back(image);
        }
    }
    return used;
}

}  // namespace hhj::io
