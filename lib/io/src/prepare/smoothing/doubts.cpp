#include "prepare/smoothing/doubts.hpp"

namespace hhj::io {
namespace {

/// Second-order cells meet at 1.6° on a circle of eight, and at twice that on a sphere as coarse.
constexpr double tolerable_crease_degrees = 5;

/// Rounding a smaller turn, or keeping it, makes little difference.
constexpr double notable_degrees = 1;

/// A fit across a fold misses its nodes by at least this share of its size for each radian of the fold.
constexpr double roughness_of_a_fold = 0.04;
constexpr double least_roughness = 2e-3;

std::string warning_of(Doubt kind, const std::string& where, const std::string& angle) {
    const std::string coarse = "the facets are too coarse to tell a fold from a curve at " + where;
    switch (kind) {
        case Doubt::kept_sharp:
            return coarse + ", which turns by " + angle +
                   " and was kept sharp; refine the mesh, or give \"smooth\" the angle above which an edge is a fold";
        case Doubt::rounded:
            return coarse +
                   ", which was taken as part of a curve; refine the mesh, or give \"smooth\" an angle below that of "
                   "the folds";
        case Doubt::coarse_rim:
            return "a rim is too coarse to tell a polygon from a circle at " + where +
                   ", and was left straight; refine the mesh, or give \"smooth\" the angle above which a node is a "
                   "corner";
        case Doubt::spoilt_cell:
            return "\"smooth\" could not fully curve " + where +
                   ", without folding a cell; the stresses there are rough unless the mesh is refined";
        case Doubt::facets_among_curves: break;
    }
    return "the mesh has curved cells, and also flat ones that meet at up to " + angle + " at " + where +
           "; they are solved as folds, and \"smooth\": true would round them";
}

}  // namespace

void Doubts::add(Doubt kind, int edge, double severity) {
    Tally& tally = tallies_[static_cast<int>(kind)];
    tally = severity > tally.severity ? Tally{tally.count + 1, edge, severity}
                                      : Tally{tally.count + 1, tally.edge, tally.severity};
}

void Doubts::judge_joint(const Creases& creases, int side, const JointOutcome& outcome) {
    const auto [sharp, crease, roughness] = outcome;
    const double turn = creases.turn[side];
    const int edge = creases.edge_of(side);
    if (!sharp && crease > tolerable_crease_degrees) return add(Doubt::rounded, edge, crease);
    if (creases.angle_given || turn < notable_degrees || turn >= coarsest_degrees) return;
    const int other = creases.partner[side];
    if (sharp) {
        const double beyond = creases.turn_beyond(side);
        if (beyond == 0) return;
        // The mesher would have put two facets on a curved surface that turns by more than `coarsest_degrees`.
        const auto is_facet = [&](int s) { return creases.is_one_cell_deep(s); };
        const bool modelled = creases.between_surfaces(side) &&
                              (turn + beyond >= coarsest_degrees || !(is_facet(side) || is_facet(other)));
        if (!modelled) add(Doubt::kept_sharp, edge, turn);
    } else if (!creases.within_surface(side)) {
        // An edge that turns alone, where no smooth surface fits, may be a fold between parts too short to show it.
        const bool unexplained = roughness > std::max(least_roughness, roughness_of_a_fold * turn / degrees_per_radian);
        if (unexplained && creases.turn_beyond(side) == 0) return add(Doubt::rounded, edge, turn);
        // Three rows of nodes lie on an arc, whether they are a curve or a gable.
        const auto ends_behind = [&](int s) {
            const int opposite = creases.next(creases.next(s));
            return (!creases.is_open(opposite) || surface_.topology.sides(s / 4) == 3) && creases.is_one_cell_deep(s);
        };
        if (crease < 0.5 * turn && ends_behind(side) && ends_behind(other)) add(Doubt::rounded, edge, turn);
    }
}

std::vector<std::string> Doubts::warnings() const {
    std::vector<std::string> result;
    for (int kind = 0; kind < detail::length(tallies_); ++kind) {
        const Tally& tally = tallies_[kind];
        if (tally.count == 0) continue;
        const std::string where = counted(tally.count, "edge") + ", such as that from " +
                                  surface_.mesh.node_name(surface_.topology.owner(tally.edge).low);
        result.push_back(warning_of(Doubt{kind}, where, rounded_text(tally.severity, 3) + " degrees"));
    }
    return result;
}

}  // namespace hhj::io
