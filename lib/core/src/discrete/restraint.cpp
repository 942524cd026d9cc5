#include "discrete/restraint.hpp"

#include <numeric>

#include "discrete/edges.hpp"

#include "support/sort.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Marks a vertex at which several pieces meet.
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

Piece piece_of(const Structure& s, std::span<const int> cells, std::span<const int> vertex_piece) {
    Piece piece{cells, vector_of(s.position(cells[0], 0)), 0, Matrix6::Zero()};
    for (const int cell : cells) {
        for (int i = 0; i < s.topology.sides(cell); ++i) {
            const Vec3& corner = s.topology.corner_point(cell, i);
            piece.size = std::max(piece.size, (vector_of(corner) - piece.origin).norm());
        }
    }
    const auto stop = [&](const Vector6& c) { piece.stopped += c.lazyProduct(c.transpose()); };
    const HeldNode pin{{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, 0, 3};
    for (const int cell : cells) {
        const auto [index, l] = s.seat(cell);
        const Batch batch = s.batch(index);
        const ReferenceElement& e = batch.element();
        for (int i = 0; i < e.nodes; ++i) {
            const int node = batch.node(l, i);
            const HeldNode* held = i < e.sides && vertex_piece[node] == shared ? &pin : s.constraints.at(node);
            for (int a = 0; held != nullptr && a < held->held; ++a) {
                stop(piece.share(vector_of(s.position(cell, i)), vector_of(held->axes[a])));
            }
        }
        for (int side = 0; side < e.sides; ++side) {
            if (!s.constraints.holds_hinge(s.topology.edge(cell, side))) continue;
            Vector6 turn = Vector6::Zero();
            turn.tail<3>() = EdgeCurve(s, s.topology.edge(cell, side)).chord().normalized();
            stop(turn);
        }
    }
    return piece;
}

}  // namespace

void for_each_piece(const Structure& s, Joints joints, std::span<int> work, void (*visit)(const Piece&, void*),
                    void* context) {
    const Topology& topology = s.topology;
    const int count = topology.cell_count();
    const Pieces pieces{work.first(count)};
    const std::span<int> cells = work.subspan(count, count);
    const std::span<int> vertex_piece = work.subspan(2 * std::size_t{1} * count, topology.vertex_count());
    std::iota(pieces.parent.begin(), pieces.parent.end(), 0);
    std::iota(cells.begin(), cells.end(), 0);
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        for (const CellSide& side : topology.sides_on(edge)) pieces.join(side.cell, topology.owner(edge).cell);
    }
    fill(vertex_piece, -1);
    for (int c = 0; c < count; ++c) {
        for (int i = 0; i < topology.sides(c); ++i) {
            int& piece = vertex_piece[topology.corner(c, i)];
            if (joints == Joints::vertices && piece >= 0) pieces.join(piece, c);
            const bool in_one_piece = piece == -1 || joints == Joints::vertices || piece == pieces.root(c);
            piece = in_one_piece ? pieces.root(c) : shared;
        }
    }

    for (int c = 0; c < count; ++c) pieces.parent[c] = pieces.root(c);
    sort(cells, [&](int a, int b) { return std::pair(pieces.parent[a], a) < std::pair(pieces.parent[b], b); });
    for (int begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && pieces.parent[cells[end]] == pieces.parent[cells[begin]]) ++end;
        visit(piece_of(s, cells.subspan(begin, end - begin), vertex_piece), context);
    }
}

int free_motion(Matrix6 stopped, Vector6& motion) {
    // Eliminates the translations along x, y, z and then the rotations, up to the first pivot that vanishes.
    constexpr double vanishing_share = 1e-13;
    const double scale = stopped.trace();
    for (int k = 0; k < 6; ++k) {
        if (stopped(k, k) <= vanishing_share * scale) {
            motion = Vector6::Unit(k);
            for (int i = k - 1; i >= 0; --i) motion[i] = -stopped.row(i).dot(motion) / stopped(i, i);
            return k;
        }
        for (int i = k + 1; i < 6; ++i) stopped.row(i) -= stopped(i, k) / stopped(k, k) * stopped.row(k);
    }
    return -1;
}

Status check_restraint(const Structure& s, std::span<int> work) {
    static constexpr const char* causes[] = {
        "the piece with this node is free to move along x; add a support",
        "the piece with this node is free to move along y; add a support",
        "the piece with this node is free to move along z; add a support",
        "the piece with this node is free to rotate about x; add a support",
        "the piece with this node is free to rotate about y; add a support",
        "the piece with this node is free to rotate about z; add a support",
        "the piece with this node is free to rotate about an axis oblique to x, y and z; add a support"};
    struct Check {
        const Topology& topology;
        Status status;
    } check{s.topology, {}};
    const auto visit = [](const Piece& piece, void* context) {
        Check& c = *static_cast<Check*>(context);
        Vector6 motion;
        const int k = c.status ? free_motion(piece.stopped, motion) : -1;
        const bool oblique = k > 3 && motion.tail<3>().lpNorm<1>() > 1.001;
        if (k >= 0)
            c.status = {Code::singular, causes[oblique ? 6 : k], {.node = c.topology.corner_node(piece.cells[0], 0)}};
    };
    for_each_piece(s, Joints::edges, work, visit, &check);
    if (check.status && std::find(work.end() - s.topology.vertex_count(), work.end(), shared) != work.end()) {
        for_each_piece(s, Joints::vertices, work, visit, &check);
    }
    return check.status;
}

}  // namespace hhj::detail::HHJ_WIDE
