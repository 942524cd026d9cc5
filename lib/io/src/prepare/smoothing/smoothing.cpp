#include "prepare/smoothing/smoothing.hpp"

#include "prepare/smoothing/curved_cells.hpp"
#include "prepare/smoothing/curves.hpp"
#include "prepare/smoothing/doubts.hpp"
#include "prepare/smoothing/surface_fits.hpp"

namespace hhj::io {
namespace {

/// A move under this share of the edge's length is noise in the coordinates.
constexpr double least_sag = 2e-5;

/// A move over this share would make an arc of more than 80°, which no mesher draws with one facet.
constexpr double greatest_sag = 0.18;

/// A curve is put on its surface unless that has so many times its error. A thin shell feels a rim that is off its
/// surface more than one that is off its curve.
constexpr double surface_advantage = 10;
constexpr double exact_roughness = 1e-6;

/// In a mesh with curved cells, flat ones that turn by more than this many degrees are facets.
constexpr double facet_degrees = 0.5;

/// Whether the file has put an edge's inner nodes off its chord, by more than the rounding of its digits.
bool is_curved(const Surface& s, int edge) {
    const Vec3& start = s.mesh.nodes[s.ends_of(edge)[0]];
    const Vec3 chord = s.chord(edge);
    // Shares of the chord. Between the two, a sag counts if it stands out from the round-off of the file's digits.
    constexpr double visible_sag = 2e-4;
    constexpr double sure_sag = 5e-3;
    const double tolerance = std::min(visible_sag * norm(chord) + 10 * s.tolerance(), sure_sag * norm(chord));
    for (const detail::CellSide& side : s.topology.sides_on(edge)) {
        if (s.nodes_of(side.cell).size() <= 4) continue;
        for (const int node : s.nodes_of(side)) {
            if (norm(cross(s.mesh.nodes[node] - start, chord)) > tolerance * norm(chord)) return true;
        }
    }
    return false;
}

/// Which cells are facets. A mesher that has curved one edge of a piece knew its geometry, so the piece's other
/// cells of higher order are meant as they are. If some look like facets all the same, the user must decide.
std::vector<bool> find_facets(const Creases& creases, const std::vector<bool>& curved, bool insist, Doubts& doubts) {
    const Surface& s = creases.surface;
    const std::vector<int> piece = s.pieces();
    std::vector<bool> knows_geometry(piece.size());
    std::vector<bool> is_flat(piece.size(), true);
    for (int edge = 0; edge < s.topology.edge_count(); ++edge) {
        for (const detail::CellSide& side : curved[edge] ? s.topology.sides_on(edge) : std::span<detail::CellSide>{}) {
            knows_geometry[piece[side.cell]] = true;
            is_flat[side.cell] = false;
        }
    }
    std::vector<bool> facets(piece.size());
    for (int cell = 0; cell < s.mesh.cell_count(); ++cell)
        facets[cell] = !knows_geometry[piece[cell]] || s.nodes_of(cell).size() <= 4;

    const std::vector<int> patch = creases.label_cells([&](int side) { return creases.is_open(side); });
    std::vector<bool> looks_faceted(patch.size());
    for (int side = 0; side < creases.side_count(); ++side) {
        if (creases.joint[side] != Joint::smooth || side > creases.partner[side] || facets[side / 4] ||
            !is_flat[side / 4] || !is_flat[creases.partner[side] / 4] || creases.turn[side] <= facet_degrees) {
            continue;
        }
        looks_faceted[patch[side / 4]] = true;
        if (!insist) doubts.add(Doubt::facets_among_curves, creases.edge_of(side), creases.turn[side]);
    }
    for (int cell = 0; cell < s.mesh.cell_count() && insist; ++cell)
        facets[cell] = facets[cell] || looks_faceted[patch[cell]];
    return facets;
}

/// The mean of the places where a line meets several fits, in which the better fit counts for far more.
Vec3 lifted(const Vec3& point, std::span<const Fit* const> fits) {
    Vec3 direction{};
    double least = HUGE_VAL;
    for (const Fit* fit : fits) {
        const Vec3& normal = fit->shape.normal();
        direction = dot(direction, normal) < 0 ? direction - normal : direction + normal;
        least = std::min(least, fit->error());
    }
    Vec3 move{};
    double total = 0;
    for (const Fit* fit : fits) {
        const double weight = least * least / (fit->error() * fit->error());
        move = move + weight * (fit->shape.lift(point, unit(direction)) - point);
        total += weight;
    }
    return point + 1 / total * move;
}

class Rebuilder {
public:
    Rebuilder(Creases& creases, const HeldLines& held, std::vector<bool> movable)
        : surface_(creases.surface),
          creases_(creases),
          held_(held),
          fits_(creases, held),
          curves_(creases, fits_.fans(), held),
          movable_(std::move(movable)),
          sags_(movable_.size()),
          bulges_(surface_.mesh.cell_count()) {}

    void run(Rebuilding& result, Doubts& doubts) {
        for (int edge = 0; edge < detail::length(sags_); ++edge)
            sags_[edge] = movable_[edge] ? sag_of(edge) : surface_.sag(edge);
        keep_cells_sound(doubts);
        for (const Vec3& bulge : bulges_) result.largest_move = std::max(result.largest_move, norm(bulge));
        for (int edge = 0; edge < detail::length(sags_); ++edge) {
            if (!movable_[edge]) continue;
            result.largest_move = std::max(result.largest_move, norm(sags_[edge]));
            find_doubts(edge, doubts);
        }
        if (result.largest_move == 0) return;
        result.edge_sags = sags_;
        for (int edge = 0; edge < detail::length(sags_); ++edge) {
            if (!movable_[edge]) result.edge_sags[edge] = {};
        }
        result.cell_bulges = bulges_;
    }

    /// Whether a side ends at a fold: by its turn, or at a border where the two surfaces meet at an angle.
    bool is_sharp(int side) const {
        if (creases_.joint[side] == Joint::border) return fits_differ(side);
        if (creases_.joint[side] != Joint::fold) return false;
        // A long cell on a curve can turn by more than the limit, with one smooth surface on both sides of it.
        return creases_.angle_given || creases_.turn[side] >= coarsest_degrees || !has_checked_fits(side) ||
               fits_differ(side);
    }

private:
    const Fit& fit_opposite(int side) const {
        const int other = creases_.partner[side];
        return fits_.at(creases_.node_at(other) == creases_.node_at(side) ? other : creases_.next(other));
    }

    double roughness(int side) const {
        return std::min(fits_.at(side).roughness, fits_.at(creases_.next(side)).roughness);
    }

    bool has_checked_fits(int side) const { return fits_.at(side).checked && fit_opposite(side).checked; }

    /// Whether the normals on the two sides of a joint differ by more than the fits' errors can explain.
    bool fits_differ(int side) const {
        const Fit& own = fits_.at(side);
        const Fit& opposite = fit_opposite(side);
        const double sine = norm(cross(own.shape.normal(), opposite.shape.normal()));
        const double doubt = 10 * (own.error() / own.shape.size() + opposite.error() / opposite.shape.size());
        return sine > doubt && sine * degrees_per_radian > std::max(flat_degrees, 0.25 * creases_.turn[side]);
    }

    Vec3 chord_middle(int edge) const {
        return surface_.mesh.nodes[surface_.ends_of(edge)[0]] + 0.5 * surface_.chord(edge);
    }

    Vec3 on_surface_of(int side, const Vec3& point) const {
        const Fit* const ends[] = {&fits_.at(side), &fits_.at(creases_.next(side))};
        return lifted(point, ends);
    }

    Vec3 sag_of(int edge) const {
        const Middle on_curve = curves_.middle(edge);
        // The surfaces that know better than the curve, the best last. Going from one to the next finds where they cut.
        std::vector<std::pair<double, int>> surfaces;
        for (const detail::CellSide& cell_side : surface_.topology.sides_on(edge)) {
            const int side = Creases::index_of(cell_side);
            if (creases_.is_open(side) && creases_.partner[side] < side) continue;
            const Fit& first = fits_.at(side);
            const Fit& second = fits_.at(creases_.next(side));
            const bool alone = creases_.is_open(side) && on_curve.error == HUGE_VAL;
            const double error = std::min(first.error(), second.error());
            // Where a curve is symmetric its circles agree without being right, so an exact surface always wins.
            const bool better = error < surface_advantage * on_curve.error || roughness(side) < exact_roughness;
            if (alone || (first.checked && second.checked && better)) surfaces.emplace_back(error, side);
        }
        std::sort(surfaces.begin(), surfaces.end(), std::greater<>());
        Vec3 point = on_curve.point;
        for (int sweep = 0; sweep < (surfaces.size() > 1 ? 4 : 1); ++sweep) {
            for (const auto& [error, side] : surfaces) point = on_surface_of(side, point);
        }
        Vec3 sag = point - chord_middle(edge);
        if (const Vec3* plane = held_.plane_of(edge)) sag = sag - dot(sag, *plane) * *plane;
        const double share = norm(sag) / norm(surface_.chord(edge));
        return share > least_sag && share <= greatest_sag ? sag : Vec3{};
    }

    Vec3 sag_at(int side) const { return sags_[creases_.edge_of(side)]; }

    Vec3 bulge_of(int cell) const {
        Vec3 spanned{};
        const Fit* corners[4];
        bool moved = false;
        for (int i = 0; i < 4; ++i) {
            const int side = 4 * cell + i;
            spanned = spanned + 0.25 * creases_.point_at(side) + 0.5 * sag_at(side);
            corners[i] = &fits_.at(side);
            moved = moved || (movable_[creases_.edge_of(side)] && sag_at(side) != Vec3{});
        }
        if (!moved) return {};
        const Vec3 bulge = lifted(spanned, corners) - spanned;
        const double size = norm(creases_.point_at(4 * cell + 2) - creases_.point_at(4 * cell));
        return norm(bulge) <= 0.25 * greatest_sag * size ? bulge : Vec3{};
    }

    bool is_sound(int cell) const {
        CurvedCell curved{.shape = surface_.topology.shape(cell), .bulge = bulges_[cell]};
        for (int i = 0; i < surface_.topology.sides(cell); ++i) {
            curved.corners[i] = creases_.point_at(4 * cell + i);
            curved.sags[i] = sag_at(4 * cell + i);
        }
        return curved.is_sound();
    }

    /// Sets the bulges. Where curving would fold a cell it is taken back, half at a time and in the end wholly.
    void keep_cells_sound(Doubts& doubts) {
        constexpr int halvings = 4;
        std::vector<int> cells(surface_.mesh.cell_count());
        std::iota(cells.begin(), cells.end(), 0);
        std::vector<bool> reported(sags_.size());
        for (int round = 0; !cells.empty(); ++round) {
            std::set<int> edges;
            for (const int cell : cells) {
                bulges_[cell] = surface_.topology.sides(cell) == 4 && round == 0 ? bulge_of(cell) : Vec3{};
                if (is_sound(cell)) continue;
                for (int i = 0; i < surface_.topology.sides(cell); ++i) {
                    const int edge = surface_.topology.edge(cell, i);
                    if (movable_[edge] && sags_[edge] != Vec3{}) edges.insert(edge);
                }
            }
            cells.clear();
            for (const int edge : edges) {
                if (!reported[edge]) doubts.add(Doubt::spoilt_cell, edge, norm(sags_[edge]));
                reported[edge] = true;
                sags_[edge] = (round < halvings ? 0.5 : 0) * sags_[edge];
                for (const detail::CellSide& side : surface_.topology.sides_on(edge)) cells.push_back(side.cell);
            }
        }
    }

    /// The normal of a rebuilt cell at the middle of a side, but for a quadrilateral's bulge.
    Vec3 normal_at(int side) const {
        const int second = creases_.next(side);
        const int third = creases_.next(second);
        const int fourth = creases_.next(third);
        const Vec3 middle = 0.5 * (creases_.point_at(side) + creases_.point_at(second));
        const Vec3 inward =
            fourth == side ? creases_.point_at(third) - middle + 2 * (sag_at(second) + sag_at(third) - sag_at(side))
                           : 0.5 * (creases_.point_at(third) + creases_.point_at(fourth)) - middle + sag_at(third) -
                                 sag_at(side) + 2 * (sag_at(second) + sag_at(fourth));
        return unit(cross(creases_.point_at(second) - creases_.point_at(side), inward));
    }

    void find_doubts(int edge, Doubts& doubts) const {
        if (!creases_.angle_given && curves_.is_doubtful(edge)) doubts.add(Doubt::coarse_rim, edge, 0);
        for (const detail::CellSide& cell_side : surface_.topology.sides_on(edge)) {
            const int side = Creases::index_of(cell_side);
            if (creases_.partner[side] < side) continue;
            const double crease =
                std::asin(std::min(1.0, norm(cross(normal_at(side), normal_at(creases_.partner[side])))));
            const bool proven = is_sharp(side) && has_checked_fits(side);
            if (!proven)
                doubts.judge_joint(creases_, side, {is_sharp(side), crease * degrees_per_radian, roughness(side)});
        }
    }

    const Surface& surface_;
    const Creases& creases_;
    const HeldLines& held_;
    SurfaceFits fits_;
    Curves curves_;
    std::vector<bool> movable_;  ///< for each edge
    std::vector<Vec3> sags_;
    std::vector<Vec3> bulges_;  ///< for each cell
};

}  // namespace

std::string Rebuilding::note() const {
    const std::string sharp =
        counted(sharp_edges.size(), "edge") + (sharp_edges.size() == 1 ? " was" : " were") + " kept sharp";
    if (largest_move == 0) return "smoothing found no curves, so the surface has not moved; " + sharp;
    return "smoothing rebuilt the curved surface from its facets, which moved it by at most " +
           rounded_text(largest_move, 3) + "; " + sharp;
}

Rebuilding plan_rebuilding(const Surface& surface, const Model& model, const SmoothingRequest& request) {
    const int edges = surface.topology.edge_count();
    Creases creases(surface, request.angle, model.cell_sections);
    Doubts doubts(surface);
    std::vector<bool> curved(edges);
    for (int edge = 0; edge < edges; ++edge) curved[edge] = is_curved(surface, edge);
    const std::vector<bool> facets = find_facets(creases, curved, request.insist, doubts);
    std::vector<bool> movable(edges);
    for (int edge = 0; edge < edges; ++edge) {
        const auto sides = surface.topology.sides_on(edge);
        movable[edge] =
            !curved[edge] && std::all_of(sides.begin(), sides.end(), [&](auto& side) { return facets[side.cell]; });
    }

    Rebuilding result;
    result.had_facets = std::find(movable.begin(), movable.end(), true) != movable.end();
    if (result.had_facets) {
        const HeldLines held(surface, model);
        Rebuilder rebuilder(creases, held, std::move(movable));
        rebuilder.run(result, doubts);
        for (int edge = 0; edge < edges; ++edge) {
            const auto sides = surface.topology.sides_on(edge);
            const int side = Creases::index_of(sides[0]);
            if (sides.size() > 2 || rebuilder.is_sharp(side)) result.sharp_edges.push_back(surface.ends_of(edge));
        }
    }
    result.warnings = doubts.warnings();
    return result;
}

}  // namespace hhj::io
