#include "solve/restraint.hpp"

#include <numeric>

#include "solve/edges.hpp"

namespace hhj::detail {
namespace {

using Vector6 = Eigen::Matrix<double, 6, 1>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;

constexpr int shared = -2;

/// Disjoint sets of cells.
struct Pieces {
    std::span<int> parent;

    int root(int cell) const {
        for (; parent[cell] != cell; cell = parent[cell]) parent[cell] = parent[parent[cell]];
        return cell;
    }

    void join(int a, int b) const {
        a = root(a);
        b = root(b);
        parent[std::max(a, b)] = std::min(a, b);
    }
};

/// Σ c cᵀ over what holds a piece, with c the share of each of its translations and rotations that is stopped.
Matrix6 stopped_motions(const Structure& s, std::span<const int> cells, std::span<const int> vertex_piece) {
    const Vector3 origin = vector_of(s.position(cells[0], 0));
    double size = 0;
    for (const int cell : cells) {
        for (int i = 0; i < s.topology.sides(cell); ++i) {
            const Vec3& corner = s.model.mesh.nodes[nodes_of(s.model.mesh, cell)[i]];
            size = std::max(size, (vector_of(corner) - origin).norm());
        }
    }
    Matrix6 sum = Matrix6::Zero();
    const auto stop = [&](const Vector3& translation, const Vector3& rotation) {
        Vector6 c;
        c << translation, rotation;
        sum += c.lazyProduct(c.transpose());
    };
    const HeldNode pin{{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, 0, 3};
    for (const int cell : cells) {
        const auto [index, l] = s.seat(cell);
        const Batch batch = s.batch(index);
        const ReferenceElement& e = batch.element();
        for (int i = 0; i < e.nodes; ++i) {
            const int node = batch.dofs(l)[e.hinges + 3 * i] / 3;
            const HeldNode* held = i < e.sides && vertex_piece[node] == shared ? &pin : s.constraints.at(node);
            for (int a = 0; held != nullptr && a < held->held; ++a) {
                const Vector3 m = vector_of(held->axes[a]);
                stop(m, (vector_of(s.position(cell, i)) - origin).cross(m) / size);
            }
        }
        for (int side = 0; side < e.sides; ++side) {
            if (!s.constraints.holds_hinge(s.topology.edge(cell, side))) continue;
            const EdgeCurve curve(s, s.topology.edge(cell, side));
            stop(Vector3::Zero(), curve.chord().normalized());
        }
    }
    return sum;
}

/// Eliminates the translations along x, y, z and then the rotations. Returns the first that nothing stops, or -1.
int free_motion(Matrix6 m) {
    const double scale = m.trace();
    for (int k = 0; k < 6; ++k) {
        if (m(k, k) <= 1e-13 * scale) return k;
        const Vector6 column = m.col(k);
        m -= (column / column[k]).lazyProduct(column.transpose());
    }
    return -1;
}

Status check_pieces(const Structure& s, const Pieces& pieces, std::span<int> cells, std::span<const int> vertex_piece) {
    static constexpr const char* causes[] = {
        "the piece with this node is free to move along x; add a support",
        "the piece with this node is free to move along y; add a support",
        "the piece with this node is free to move along z; add a support",
        "the piece with this node is free to rotate about x; add a support",
        "the piece with this node is free to rotate about y, or an axis between x and y; add a support",
        "the piece with this node is free to rotate about z, or an axis inclined to it; add a support"};
    for (int c = 0; c < length(cells); ++c) pieces.parent[c] = pieces.root(c);
    std::sort(cells.begin(), cells.end(),
              [&](int a, int b) { return std::pair(pieces.parent[a], a) < std::pair(pieces.parent[b], b); });
    for (int begin = 0, end = 0; begin < length(cells); begin = end) {
        while (end < length(cells) && pieces.parent[cells[end]] == pieces.parent[cells[begin]]) ++end;
        const int motion = free_motion(stopped_motions(s, cells.subspan(begin, end - begin), vertex_piece));
        if (motion >= 0) return {Code::singular, causes[motion], {.node = nodes_of(s.model.mesh, cells[begin])[0]}};
    }
    return {};
}

}  // namespace

Status check_restraint(const Structure& s, std::span<int> work) {
    const Topology& topology = s.topology;
    const int count = topology.cell_count();
    const Pieces pieces{work.first(count)};
    const std::span<int> cells = work.subspan(count, count);
    const std::span<int> vertex_piece = work.subspan(2 * std::size_t{1} * count, topology.vertex_count());
    std::iota(pieces.parent.begin(), pieces.parent.end(), 0);
    std::iota(cells.begin(), cells.end(), 0);
    const auto for_each_corner = [&](const auto& visit) {
        fill(vertex_piece, -1);
        for (int c = 0; c < count; ++c) {
            for (int i = 0; i < topology.sides(c); ++i) visit(c, vertex_piece[topology.corner(c, i)]);
        }
    };

    // First the pieces that edges hold together. One that meets another at a mere vertex is at best pinned there.
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        for (const CellSide& side : topology.sides_on(edge)) pieces.join(side.cell, topology.owner(edge).cell);
    }
    bool touching = false;
    for_each_corner([&](int cell, int& piece) {
        piece = piece == -1 || piece == pieces.root(cell) ? pieces.root(cell) : shared;
        touching = touching || piece == shared;
    });
    if (const Status status = check_pieces(s, pieces, cells, vertex_piece); !status || !touching) return status;

    // Then all that touches, as one body.
    for_each_corner([&](int cell, int& first) {
        if (first < 0) first = cell;
        pieces.join(first, cell);
    });
    return check_pieces(s, pieces, cells, vertex_piece);
}

}  // namespace hhj::detail
