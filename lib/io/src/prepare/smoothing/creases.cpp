#include "prepare/smoothing/creases.hpp"

namespace hhj::io {
namespace {

/// The parts beside a shallow fold are flat if they turn by less than this share of it.
constexpr double flat_share = 0.05;

/// An edge that turns by just the given angle is smooth, whatever the round-off in its nodes.
constexpr double angle_slack = 1e-4;

}  // namespace

Creases::Creases(const Surface& of, std::optional<double> angle, std::span<const int> sections)
    : surface(of),
      angle_given(angle.has_value()),
      sharp_degrees(angle ? *angle * (1 + angle_slack) : widest_facet_degrees),
      joint(std::size_t{4} * of.mesh.cell_count(), Joint::end),
      partner(joint.size(), -1),
      turn(joint.size()) {
    pair_sides();
    find_shallow_folds();
    find_borders(sections);
}

bool Creases::within_surface(int side) const {
    const std::vector<int>& of = surface.mesh.cell_surfaces;
    return !of.empty() && of[side / 4] >= 0 && of[side / 4] == of[partner[side] / 4];
}

bool Creases::between_surfaces(int side) const {
    const std::vector<int>& of = surface.mesh.cell_surfaces;
    return !of.empty() && of[side / 4] != of[partner[side] / 4];
}

void Creases::pair_sides() {
    for (int edge = 0; edge < surface.topology.edge_count(); ++edge) {
        surface.for_each_pair(edge, [&](const detail::CellSide& a, const detail::CellSide& b) {
            const int side = index_of(a);
            partner[side] = index_of(b);
            partner[index_of(b)] = side;
            turn[side] = turn[index_of(b)] = surface.turn(a, b);
            set(side, turn[side] <= sharp_degrees ? Joint::smooth : Joint::fold);
        });
    }
    // One surface of the mesher's has no folds, unless it was itself made from facets. Then they stand alone.
    for (int side = 0; side < side_count() && !angle_given; ++side) {
        if (joint[side] == Joint::fold && turn[side] < coarsest_degrees && within_surface(side)) {
            const auto curved = [&](int s) { return behind(s, 180).greatest_turn > 0.25 * turn[side]; };
            if (curved(side) || curved(partner[side]) || turn_beyond(side) > 0 ||
                (is_one_cell_deep(side) && is_one_cell_deep(partner[side]))) {
                set(side, Joint::smooth);
            }
        }
    }
}

Creases::Hinterland Creases::behind(int side, double limit) const {
    const Vec3& origin = point_at(side);
    const Vec3 along = unit(point_at(next(side)) - origin);
    // The least and the greatest distance of a cell's corners from the side's line.
    const auto depths = [&](int cell) {
        std::pair range(HUGE_VAL, 0.0);
        for (int i = 0; i < surface.topology.sides(cell); ++i) {
            const double depth = norm(cross(point_at(4 * cell + i) - origin, along));
            range = {std::min(range.first, depth), std::max(range.second, depth)};
        }
        return range;
    };
    Hinterland result;
    const double own_depth = depths(side / 4).second;
    std::vector<int> cells{side / 4, partner[side] / 4};
    const auto visit = [&](int s) {
        if (!is_open(s) || turn[s] >= limit || partner[s] / 4 == cells[1]) return;
        result.greatest_turn = std::max(result.greatest_turn, turn[s]);
        if (std::find(cells.begin(), cells.end(), partner[s] / 4) != cells.end()) return;
        cells.push_back(partner[s] / 4);
        // The cells of a tapering strip grow wider, but all of them touch the line.
        const auto [nearest, furthest] = depths(cells.back());
        result.deep = result.deep || (furthest > 1.5 * own_depth && nearest > 0.3 * own_depth);
    };
    for (std::size_t step = 0, done = 0; step < 3; ++step) {
        for (const std::size_t end = cells.size(); done < end; ++done) {
            for (int i = 0; done != 1 && i < surface.topology.sides(cells[done]); ++i) visit(4 * cells[done] + i);
        }
    }
    return result;
}

bool Creases::is_one_cell_deep(int side) const { return !behind(side, 180).deep; }

double Creases::turn_beyond(int side) const {
    const auto curl = [&](int s) { return surface.inward(side_at(s)) + surface.inward(side_at(partner[s])); };
    const auto direction = [&](int s) { return unit(point_at(next(s)) - point_at(s)); };
    double greatest = 0;
    const auto look_at = [&](int s) {
        if (partner[s] < 0 || turn[s] >= coarsest_degrees || dot(curl(s), curl(side)) <= 0) return;
        greatest = std::max(greatest, turn[s] * std::abs(dot(direction(s), direction(side))));
    };
    for (const int start : {side, partner[side]}) {
        for (int s = next(start); s != start; s = next(s)) {
            look_at(s);
            // Two triangles can make one facet.
            if (partner[s] < 0 || turn[s] > 0.25 * turn[side] || surface.topology.sides(s / 4) != 3) continue;
            for (int far = next(partner[s]); far != partner[s]; far = next(far)) look_at(far);
        }
    }
    return greatest >= 0.4 * turn[side] ? greatest : 0;
}

void Creases::find_shallow_folds() {
    const auto is_flat_behind = [&](int side) {
        const double limit = 0.5 * turn[side];
        const double flat = flat_share * turn[side];
        // The cell's own sides settle most cases.
        for (int s = next(side); s != side; s = next(s)) {
            if (is_open(s) && turn[s] < limit && turn[s] >= flat) return false;
        }
        const Hinterland land = behind(side, limit);
        return land.deep && land.greatest_turn < flat;
    };
    std::vector<int> folds;
    for (int side = 0; side < side_count(); ++side) {
        if (joint[side] == Joint::smooth && side < partner[side] && turn[side] > flat_degrees && is_flat_behind(side) &&
            is_flat_behind(partner[side])) {
            folds.push_back(side);
        }
    }
    for (const int side : folds) set(side, Joint::fold);
}

std::vector<int> Creases::label_cells(const std::function<bool(int side)>& connects) const {
    DisjointSets sets(surface.mesh.cell_count());
    for (int side = 0; side < side_count(); ++side) {
        if (partner[side] > side && connects(side)) sets.join(side / 4, partner[side] / 4);
    }
    return sets.labels();
}

/// The mesher's surfaces, the sections and the junctions cut the shell into patches. A patch with a node inside it
/// shows its own shape. A narrower one can only be read from its neighbours.
void Creases::find_borders(std::span<const int> sections) {
    const auto is_hinted = [&](int side) {
        return between_surfaces(side) || surface.topology.sides_on(edge_of(side)).size() > 2 ||
               (!sections.empty() && sections[side / 4] != sections[partner[side] / 4]);
    };
    const auto is_inner = [&](int side) { return is_open(side) && !is_hinted(side); };
    const std::vector<int> patch = label_cells(is_inner);
    std::vector<bool> on_border(surface.mesh.nodes.size());
    std::vector<bool> bent(patch.size());
    std::vector<bool> wide(patch.size());
    const auto for_each_side = [&](const auto& visit) {
        for (int side = 0; side < side_count(); ++side) {
            if (side % 4 < surface.topology.sides(side / 4)) visit(side);
        }
    };
    for_each_side([&](int side) {
        if (!is_inner(side)) on_border[node_at(side)] = on_border[node_at(next(side))] = true;
        if (is_inner(side) && turn[side] > flat_degrees) bent[patch[side / 4]] = true;
    });
    for_each_side([&](int side) {
        if (!on_border[node_at(side)]) wide[patch[side / 4]] = true;
    });
    for_each_side([&](int side) {
        if (joint[side] != Joint::smooth || !is_hinted(side)) return;
        const int own = patch[side / 4];
        const int other = patch[partner[side] / 4];
        if (wide[own] && wide[other]) {
            set(side, Joint::border);
        } else if (between_surfaces(side)) {
            // At a junction the surfaces may be split for the stiffener's sake alone.
            const bool between_planes = !bent[own] && !bent[other] && turn[side] > flat_degrees &&
                                        surface.topology.sides_on(edge_of(side)).size() == 2;
            set(side, between_planes && !angle_given ? Joint::fold : Joint::trial);
        }
    });
}

}  // namespace hhj::io
