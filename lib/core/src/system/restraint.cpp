#include "system/restraint.hpp"

#include <numeric>

#include "discrete/link_check.hpp"
#include "links/rows.hpp"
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

/// A cell that has this dof, or -1 for a vertex that pieces share. A tie's point counts only when pieces are joined,
/// and not if it is on its own.
int cell_of_dof(const Structure& s, Joints joints, std::span<const int> vertex_piece, int dof) {
    if (dof >= s.dofs.shell_count()) {
        const Tie& tie = s.model.ties[(dof - s.dofs.shell_count()) / 6];
        if (joints == Joints::edges || is_loose(tie)) return -1;
        const Selection& on = tie.on;
        if (has_cells(on)) return on.all_cells ? 0 : on.cells[0];
        const Site site = Site::of_mesh_node(s.topology, on.edges.empty() ? on.nodes[0] : on.edges[0][0]);
        return site.kind == Site::node ? vertex_piece[site.index] : site.in_cell(s.topology).cell;
    }
    if (dof >= s.dofs.displacement_count()) return s.topology.owner(s.dofs.edge_of_hinge(dof)).cell;
    const int node = Dofs::node_of(dof);
    return node < s.topology.vertex_count() ? std::max(vertex_piece[node], -1) : s.dofs.home_of(node).cell;
}

/// How far each of a piece's motions moves one dof.
Vector6 share_of_dof(const Structure& s, const Piece& piece, int dof) {
    if (dof < s.dofs.displacement_count())
        return piece.share(vector_of(s.node_position(Dofs::node_of(dof))), Vector3::Unit(Dofs::direction_of(dof)));
    const int place = dof - s.dofs.shell_count();
    if (place >= 0 && place % 6 < 3)
        return piece.share(vector_of(s.model.ties[place / 6].point), Vector3::Unit(place % 6));
    Vector6 turn = Vector6::Zero();
    turn.tail<3>() =
        (place >= 0
             ? Vector3::Unit(place % 6 - 3)
             : EdgeCurve(s, s.dofs.edge_of_hinge(dof)).hinge_axis(s.director_points, s.dofs.degree_of_hinge(dof))) /
        piece.size;
    return turn;
}

/// Each row holds the piece as a support would, if all else stood still. Between joined pieces, ties move along.
void stop_by_links(const Structure& s, Joints joints, std::span<const int> roots, std::span<const int> vertex_piece,
                   Piece& piece) {
    Vector6 motion;
    if (free_motion(piece.stopped, motion) < 0) return;
    for_each_row(*s.links, {}, [&](const Row& row) {
        if (row.owner.kind == Entry::mass || (joints == Joints::vertices && row.owner.kind == Entry::tie)) return;
        Vector6 share = Vector6::Zero();
        double size = 0;
        for (const RowTerm& term : row.terms) {
            const int cell = cell_of_dof(s, joints, vertex_piece, term.dof);
            if (cell < 0 || roots[cell] != roots[piece.cells[0]]) continue;
            const Vector6 part = term.slope * share_of_dof(s, piece, term.dof);
            share += part;
            size += part.norm();
        }
        // Nodes that are joined coincide only to a mesh's digits.
        constexpr double no_share = 1e-6;
        if (share.norm() > no_share * size) piece.stopped += share.lazyProduct(share.transpose()) / share.squaredNorm();
    });
}

Status check_points(const Structure& s) {
    for (int tie = 0; tie < length(s.model.ties); ++tie) {
        const Tie& own = s.model.ties[tie];
        const bool turns_hinges = own.type == TieType::rigid && !own.on.edges.empty();
        if (!leads(own) || turns_hinges || has_cells(own.on)) continue;
        Matrix6 stopped = Matrix6::Zero();
        for_each_row(*s.links, {}, [&](const Row& row) {
            Vector6 share = Vector6::Zero();
            for (const RowTerm& term : row.terms) {
                if (const int c = term.dof - s.dofs.point(tie); c >= 0 && c < 6)
                    share[c] += term.slope / (c < 3 ? 1 : s.links->size(tie));
            }
            if (row.owner.kind != Entry::mass) stopped += share.lazyProduct(share.transpose());
        });
        if (Vector6 motion; free_motion(stopped, motion) >= 0)
            return {Code::singular,
                    is_loose(own) ? "the point is free to move or to rotate; hold what no spring or equation does"
                                  : "the tie's point is free to rotate about the line of its nodes; tie edges rigidly, "
                                    "or hold that rotation",
                    {.entry = {Entry::tie, tie}}};
    }
    return {};
}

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

    if (s.links != nullptr && joints == Joints::vertices) {
        for_each_row(*s.links, {}, [&](const Row& row) {
            int first = -1;
            for (const RowTerm& term : row.terms) {
                const int cell = cell_of_dof(s, joints, vertex_piece, term.dof);
                if (first < 0) first = cell;
                if (cell >= 0) pieces.join(first, cell);
            }
        });
    }
    for (int c = 0; c < count; ++c) pieces.parent[c] = pieces.root(c);
    sort(cells, [&](int a, int b) { return std::pair(pieces.parent[a], a) < std::pair(pieces.parent[b], b); });
    for (int begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && pieces.parent[cells[end]] == pieces.parent[cells[begin]]) ++end;
        Piece piece = piece_of(s, cells.subspan(begin, end - begin), vertex_piece);
        if (s.links != nullptr) stop_by_links(s, joints, pieces.parent, vertex_piece, piece);
        visit(piece, context);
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
    if (check.status &&
        (s.links != nullptr || std::find(work.end() - s.topology.vertex_count(), work.end(), shared) != work.end())) {
        for_each_piece(s, Joints::vertices, work, visit, &check);
    }
    return s.links != nullptr && check.status ? check_points(s) : check.status;
}

}  // namespace hhj::detail::HHJ_WIDE
