#include "prepare/box_cuts.hpp"

namespace hhj::io {
namespace {

/// Each cell is sampled at so many points each way, and each edge at so many. A box that is only a little wider than
/// its cells then reaches none of the next ones.
constexpr int samples = 8;

double sample(int index) { return (index + 0.5) / samples; }

bool overlap(const Box& a, const Box& b) {
    for (int c = 0; c < 3; ++c) {
        if (a.high[c] < b.low[c] || b.high[c] < a.low[c]) return false;
    }
    return true;
}

double share_inside(const Box& box, const Surface& surface, int cell) {
    const int sides = surface.topology.sides(cell);
    const auto x = [&](int i) { return surface.topology.corner_point(cell, std::min(i, sides - 1)); };
    Box extent;
    for (int i = 0; i < sides; ++i) extent.add(x(i));
    if (!overlap(box, extent)) return 0;
    double inside = 0;
    for (int i = 0; i < samples * samples; ++i) {
        const double a = sample(i % samples);
        const double b = sample(i / samples);
        // A triangle is a quadrilateral whose last side has no length.
        const double weight = sides == 3 ? 2 * (1 - b) : 1;
        if (box.holds((1 - b) * ((1 - a) * x(0) + a * x(1)) + b * (a * x(2) + (1 - a) * x(3)))) inside += weight;
    }
    return inside / (samples * samples);
}

}  // namespace

BoxCut cells_cut_by(const Box& box, const Surface& surface, const Selected& selected) {
    BoxCut cut;
    double whole = 0;
    for (int cell = 0; cell < surface.mesh.cell_count(); ++cell) {
        if (std::binary_search(selected.cells.begin(), selected.cells.end(), cell)) {
            whole += norm(surface.area(cell));
        } else if (const double share = share_inside(box, surface, cell); share > 0) {
            cut = {cut.count + 1, cell, cut.share + share * norm(surface.area(cell))};
        }
    }
    cut.share /= whole + cut.share;
    return cut;
}

BoxCut edges_cut_by(const Box& box, const Surface& surface, const Selected& selected) {
    const std::vector<Vec3>& x = surface.mesh.nodes;
    std::unordered_map<int, std::vector<int>> neighbours;
    double whole = 0;
    for (const auto& [a, b] : selected.edges) {
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
        whole += norm(x[b] - x[a]);
    }
    BoxCut cut;
    for (int edge = 0; edge < surface.topology.edge_count(); ++edge) {
        const detail::CellSide& side = surface.topology.owner(edge);
        const int inner = box.holds(x[side.low]) ? side.low : side.high;
        const int outer = side.low + side.high - inner;
        const auto found = neighbours.find(inner);
        if (box.holds(x[outer]) || found == neighbours.end() || found->second.size() != 1) continue;
        const Vec3 along = x[outer] - x[inner];
        if (degrees_between(x[inner] - x[found->second[0]], along) > kink_degrees) continue;
        int inside = 0;
        while (inside < samples && box.holds(x[inner] + sample(inside) * along)) ++inside;
        if (inside > 0) cut = {cut.count + 1, side.cell, cut.share + norm(along) * inside / samples};
    }
    cut.share /= whole + cut.share;
    return cut;
}

}  // namespace hhj::io
