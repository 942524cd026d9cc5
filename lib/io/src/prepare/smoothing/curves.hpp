// The curves that rims, folds, junctions and borders follow between their nodes.
#pragma once

#include "prepare/smoothing/fans.hpp"
#include "prepare/smoothing/held_lines.hpp"

namespace hhj::io {

/// An estimate of the middle of an edge.
struct Middle {
    Vec3 point = {};
    double error = HUGE_VAL;
};

class Curves {
public:
    Curves(const Creases& creases, const Fans& fans, const HeldLines& held);

    /// On a circle through the edge's ends and the next node of its curve; without one, on the chord.
    Middle middle(int edge) const;

    /// Whether the edge is left straight between corners that may as well be the nodes of a very coarse circle.
    bool is_doubtful(int edge) const;

private:
    enum class Line : std::uint8_t {
        none,
        likely,  ///< along a support, a load or a change of section, which may also just follow the cells
        certain,
    };

    /// The next edge of a curve, and its far end.
    struct Step {
        int edge;
        int node;
        double turn;  ///< in degrees
    };

    /// A circle through an edge and the node beyond one of its ends.
    struct Arc {
        Vec3 middle;
        double sag;                  ///< of that from the chord
        std::optional<double> miss;  ///< by how much it would differ if drawn through the node after next
        double turn;                 ///< of the curve at that end, in degrees

        bool is_confirmed(double share) const { return miss && *miss <= share * sag; }
    };

    const Vec3& point(int node) const { return creases_.surface.mesh.nodes[node]; }
    NodeKind kind_of(int node) const;
    int other_end(int edge, int node) const { return creases_.surface.other_end(edge, node); }
    std::optional<Step> beyond(int edge, int node) const;
    std::optional<Arc> arc_at(int edge, int node) const;
    bool is_acceptable(const Arc& arc, int edge, int node) const;
    std::optional<Arc> mirrored_arc(int edge, int node, const std::optional<Arc>& from_other_end) const;

    const Creases& creases_;
    const Fans& fans_;
    const HeldLines& held_;
    std::vector<Line> lines_;  ///< for each edge
};

}  // namespace hhj::io
