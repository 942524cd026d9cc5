#include "prepare/smoothing/curves.hpp"

namespace hhj::io {
namespace {

/// Three nodes are in line if an arc through them sags by less than this share of its chord.
constexpr double straight_share = 2e-5;

/// Within a curve of the mesher's, a node is no corner unless it turns by more than this.
constexpr double tightest_curve_degrees = 75;

/// The shares of its sag by which an arc may miss the node after next: to be one circle with it, to be a smooth
/// curve, and to be better than the chord.
constexpr double same_circle = 0.05;
constexpr double smooth_curve = 0.45;
constexpr double better_than_chord = 0.7;

/// The middle of the arc from a to b, on the circle that also goes through p.
Vec3 arc_middle(const Vec3& p, const Vec3& a, const Vec3& b) {
    const Vec3 chord = b - a;
    const Vec3 off = p - a - dot(p - a, chord) / dot(chord, chord) * chord;
    constexpr double round_off = 1e-12;
    if (norm(off) <= round_off * norm(chord)) return 0.5 * (a + b);
    // The arc is seen from p under half its angle.
    const double tangent = norm(cross(a - p, b - p)) / (norm(a - p) * norm(b - p) + dot(a - p, b - p));
    return 0.5 * (a + b) - 0.5 * norm(chord) * tangent * unit(off);
}

}  // namespace

Curves::Curves(const Creases& creases, const Fans& fans, const HeldLines& held)
    : creases_(creases), fans_(fans), held_(held), lines_(creases.surface.topology.edge_count()) {
    for (int edge = 0; edge < detail::length(lines_); ++edge) {
        const auto sides = creases.surface.topology.sides_on(edge);
        const int side = Creases::index_of(sides[0]);
        if (sides.size() != 2 || creases.joint[side] == Joint::fold || creases.between_surfaces(side)) {
            lines_[edge] = Line::certain;
        } else if (creases.joint[side] == Joint::border || held.is_selected(edge)) {
            lines_[edge] = Line::likely;
        }
    }
}

NodeKind Curves::kind_of(int node) const {
    const std::vector<NodeKind>& kinds = creases_.surface.mesh.node_kinds;
    return node < detail::length(kinds) ? kinds[node] : NodeKind::unknown;
}

/// Of the lines of the same kind that leave the node beside the same cells, the one that turns least.
std::optional<Curves::Step> Curves::beyond(int edge, int node) const {
    const detail::Topology& topology = creases_.surface.topology;
    const Vec3 heading = point(node) - point(other_end(edge, node));
    std::optional<Step> best;
    const auto consider = [&](int side) {
        const int next = creases_.edge_of(side);
        if (next == edge || lines_[next] == Line::none ||
            topology.sides_on(next).size() != topology.sides_on(edge).size())
            return;
        const double turn = degrees_between(heading, point(other_end(next, node)) - point(node));
        if (turn <= std::max(tightest_curve_degrees, creases_.sharp_degrees) && (!best || turn < best->turn))
            best = {next, other_end(next, node), turn};
    };
    for (const detail::CellSide& side :
         topology.sides_on(edge).first(std::min<std::size_t>(8, topology.sides_on(edge).size()))) {
        const int start = Creases::index_of(side);
        const std::span<const int> corners =
            fans_.corners(fans_.of(creases_.node_at(start) == node ? start : creases_.next(start)));
        for (const int corner : corners.first(std::min<std::size_t>(64, corners.size()))) {
            consider(corner);
            consider(corner % 4 == 0 ? corner + topology.sides(corner / 4) - 1 : corner - 1);
        }
    }
    return best;
}

std::optional<Curves::Arc> Curves::arc_at(int edge, int node) const {
    const std::optional<Step> step = beyond(edge, node);
    if (!step) return std::nullopt;
    const Vec3& end = point(node);
    const Vec3& other = point(other_end(edge, node));
    const Vec3& before = point(step->node);
    Arc arc{arc_middle(before, end, other), 0, {}, step->turn};
    arc.sag = norm(arc.middle - 0.5 * (end + other));
    if (arc.sag <= straight_share * norm(other - end)) {
        arc.miss = arc.sag = 0;
    } else if (const std::optional<Step> far = beyond(step->edge, step->node);
               far && kind_of(step->node) != NodeKind::point &&
               far->turn <= std::max(creases_.sharp_degrees, 1.5 * step->turn)) {
        // The two circles are compared on the edge that they share, and scaled to this one.
        const double lengths = norm(other - end) / norm(before - end);
        arc.miss = lengths * lengths * norm(arc_middle(point(far->node), before, end) - arc_middle(other, end, before));
    }
    return arc;
}

bool Curves::is_acceptable(const Arc& arc, int edge, int node) const {
    const bool gentle = arc.turn <= creases_.sharp_degrees;
    if (creases_.angle_given && !gentle) return false;
    if (kind_of(node) == NodeKind::within_curve) {
        return lines_[edge] == Line::certain || kind_of(other_end(edge, node)) != NodeKind::unknown ||
               arc.is_confirmed(smooth_curve);
    }
    if (kind_of(node) == NodeKind::point) {
        // The mesher's curve ends here. If it is a single edge, all that can tell its shape is a circle that goes on.
        const bool single = kind_of(other_end(edge, node)) == NodeKind::point;
        return single && (creases_.angle_given || arc.is_confirmed(same_circle));
    }
    if (lines_[edge] == Line::likely) return gentle && arc.is_confirmed(smooth_curve);
    return gentle ||
           (creases_.surface.mesh.has_solid_model && arc.turn < coarsest_degrees && arc.is_confirmed(smooth_curve));
}

/// A smooth curve crosses a symmetry plane at a right angle. It is taken as one if its other end suggests so, or if it
/// is a single edge between two planes.
std::optional<Curves::Arc> Curves::mirrored_arc(int edge, int node, const std::optional<Arc>& from_other_end) const {
    const Vec3& end = point(node);
    const Vec3& other = point(other_end(edge, node));
    if (held_.plane_of(edge) != nullptr && held_.planes_at(node).size() < 2) return std::nullopt;
    for (const Vec3& plane : held_.planes_at(node)) {
        const Vec3 image = mirrored(other, end, plane);
        Arc arc{arc_middle(image, end, other), 0, {}, degrees_between(end - image, other - end)};
        if (!(arc.turn <= creases_.sharp_degrees)) continue;
        arc.sag = norm(arc.middle - 0.5 * (end + other));
        if (from_other_end) {
            arc.miss = norm(arc.middle - from_other_end->middle);
            if (arc.is_confirmed(smooth_curve)) return arc;
            continue;
        }
        for (const Vec3& second : held_.planes_at(other_end(edge, node))) {
            arc.miss = norm(arc.middle - arc_middle(mirrored(end, other, second), other, end));
            if (arc.is_confirmed(same_circle)) return arc;
        }
    }
    return std::nullopt;
}

Middle Curves::middle(int edge) const {
    const Edge ends = creases_.surface.ends_of(edge);
    const Middle on_chord{0.5 * (point(ends[0]) + point(ends[1]))};
    if (lines_[edge] == Line::none) return on_chord;
    std::optional<Arc> own[2];
    for (int i = 0; i < 2; ++i) {
        own[i] = arc_at(edge, ends[i]);
        if (own[i] && !is_acceptable(*own[i], edge, ends[i])) own[i].reset();
    }
    std::vector<Arc> arcs;
    for (int i = 0; i < 2; ++i) {
        const std::optional<Arc> arc = own[i] ? own[i] : mirrored_arc(edge, ends[i], own[1 - i]);
        if (arc) arcs.push_back(*arc);
    }
    if (arcs.empty()) return on_chord;
    if (arcs.size() == 1) {
        const Arc& arc = arcs[0];
        const bool vouched_for = kind_of(ends[own[0] ? 0 : 1]) == NodeKind::within_curve;
        if (arc.miss && !arc.is_confirmed(better_than_chord) && !vouched_for) return on_chord;
        return {arc.middle, arc.miss.value_or(smooth_curve * arc.sag)};
    }
    // The circle that better meets the node after next counts for more, and a straight side stays straight up to its
    // corner. Two that agree confirm each other.
    for (const Arc& arc : arcs) {
        if (arc.sag == 0) return {arc.middle, 0};
    }
    const double length = norm(creases_.surface.chord(edge));
    const double gap = norm(arcs[0].middle - arcs[1].middle);
    constexpr double least_miss = 1e-9;  // keeps the weight of an exact fit finite
    const auto weight = [&](const Arc& arc) { return std::pow(arc.miss.value_or(gap) / length + least_miss, -2); };
    const double share = weight(arcs[1]) / (weight(arcs[0]) + weight(arcs[1]));
    return {(1 - share) * arcs[0].middle + share * arcs[1].middle,
            std::min({gap, arcs[0].miss.value_or(gap), arcs[1].miss.value_or(gap)})};
}

bool Curves::is_doubtful(int edge) const {
    if (lines_[edge] != Line::certain) return false;
    bool doubtful = false;
    for (const int node : creases_.surface.ends_of(edge)) {
        const std::optional<Arc> arc = arc_at(edge, node);
        if (!arc) continue;
        if (is_acceptable(*arc, edge, node)) return false;
        doubtful = doubtful || (kind_of(node) == NodeKind::unknown && arc->is_confirmed(smooth_curve));
    }
    return doubtful;
}

}  // namespace hhj::io
