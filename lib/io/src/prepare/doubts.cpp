#include "prepare/doubts.hpp"

namespace hhj::io {
namespace {

/// Second-order cells meet at 1.6° on a circle of eight, and at twice that on a sphere as coarse.
constexpr double tolerable_crease_degrees = 5;

/// Rounding a smaller turn, or keeping it, makes little difference.
constexpr double notable_degrees = 1;

}  // namespace

void Doubts::add(Doubt kind, int edge, double severity) {
    Tally& tally = tallies_[static_cast<int>(kind)];
    tally = severity > tally.severity ? Tally{tally.count + 1, edge, severity}
                                      : Tally{tally.count + 1, tally.edge, tally.severity};
}

void Doubts::judge_joint(const Creases& creases, int side, bool sharp, double crease) {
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
    } else if (crease < 0.5 * turn && !creases.within_surface(side)) {
        // Three rows of nodes lie on an arc, whether they are a curve or a gable.
        const auto ends_behind = [&](int s) {
            const int opposite = creases.next(creases.next(s));
            return (!creases.is_open(opposite) || surface_.topology.sides(s / 4) == 3) && creases.is_one_cell_deep(s);
        };
        if (ends_behind(side) && ends_behind(other)) add(Doubt::rounded, edge, turn);
    }
}

std::vector<std::string> Doubts::warnings() const {
    std::vector<std::string> result;
    for (int kind = 0; kind < detail::length(tallies_); ++kind) {
        const Tally& tally = tallies_[kind];
        if (tally.count == 0) continue;
        const std::string where = counted(tally.count, "edge") + ", such as that from " +
                                  surface_.mesh.node_name(surface_.topology.owner(tally.edge).low);
        const std::string coarse = "the facets are too coarse to tell a fold from a curve at " + where;
        const std::string angle = rounded_text(tally.severity, 3) + " degrees";
        switch (Doubt{kind}) {
            case Doubt::kept_sharp:
                result.push_back(coarse + ", which turns by " + angle +
                                 " and was kept sharp; refine the mesh, or give " +
                                 "\"smooth\" the angle above which an edge is a fold");
                break;
            case Doubt::rounded:
                result.push_back(coarse + ", which was taken as part of a curve; refine the mesh, or give \"smooth\" " +
                                 "an angle below that of the folds");
                break;
            case Doubt::coarse_rim:
                result.push_back(
                    "a rim is too coarse to tell a polygon from a circle at " + where +
                    ", and was left straight; refine the mesh, or give \"smooth\" the angle above which a " +
                    "node is a corner");
                break;
            case Doubt::spoilt_cell:
                result.push_back("\"smooth\" could not fully curve " + where +
                                 ", without folding a cell; the stresses there are rough unless the mesh is refined");
                break;
            case Doubt::facets_among_curves:
                result.push_back("the mesh has curved cells, and also flat ones that meet at up to " + angle + " at " +
                                 where + "; they are solved as folds, and \"smooth\": true would round them");
                break;
        }
    }
    return result;
}

}  // namespace hhj::io
