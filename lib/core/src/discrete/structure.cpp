#include "discrete/structure.hpp"

#include <memory>
#include <utility>

#include "discrete/plate.hpp"
#include "discrete/symmetry.hpp"
#include "element/cell_check.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Once bound, only loads on cells, general walls and the masses of vibration read the loading points.
bool keeps_loading_points(const Model& model, const ReferenceElement& e) {
    return with_modes || e.wall_kind != WallKind::plain ||
           std::any_of(model.loads.begin(), model.loads.end(),
                       [](const Load& load) { return load.type >= LoadType::area_force; });
}

/// Loads are read again before each solve.
bool keeps_geometry(const Model& model) {
    const auto has_scale = [](const auto& entry) { return varies(entry); };
    return std::ranges::any_of(model.loads, has_scale) || std::ranges::any_of(model.supports, has_scale);
}

/// Against the edge the odd polynomials change sign. The spin of order 1 has none.
void set_shear_signs(const ReferenceElement& e, int side, int direction, int sign, int l, Kernel& kernel) {
    Real* signs = kernel.wall->shear_signs + side * e.side_shears();
    for (int j = 0; j < e.side_shears(); ++j)
        lane(signs[j], l) = j == e.method.order ? 1 : sign * (j % 2 == 0 ? 1 : direction);
}

}  // namespace

Status Structure::make(Arena& arena, const Model& of, const Method& by, LinearSolver& solver) {
    const Status status = Plan::make(arena, of, by, solver);
    if (!status && status.code != Code::buffer_too_small) return status;
    const int triangles = topology.cell_count(Shape::triangle);
    groups_ = arena.take<Group>(triangles > 0 && triangles < topology.cell_count() ? 2 : 1);
    std::uninitialized_value_construct(groups_.begin(), groups_.end());
    return arena.status();
}

void Structure::carve(Arena& arena, int threads, bool keep_weights) {
    director_points.make(arena, method.order, method.order == 1 ? 1 : side_point_count(method));
    load_points = director_points;
    if (load_points.count != method.order + 1) load_points.make(arena, method.order, method.order + 1);
    slots_ = arena.take<Index>(topology.cell_count());
    const bool plate = is_plate(*this);
    const WallKind kind = with_extras ? wall_kind(model, method) : WallKind::plain;
    int first = 0;
    int first_batch = 0;
    for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
        if (topology.cell_count(shape) == 0) continue;
        Group& g = group_of(shape);
        g.cells = topology.cell_count(shape);
        g.batches = (g.cells + lanes - 1) / lanes;
        g.first = std::exchange(first, g.cells);
        g.first_batch = std::exchange(first_batch, g.batches);
        const std::uint64_t batches = g.batches;
        g.element.carve(arena, shape, method, kind);
        if (keeps_loading_points(model, g.element)) g.element.carve_loading(arena);
        if (kind != WallKind::plain) g.element.carve_wall(arena);
        g.positions = arena.take<Real3>(keeps_cells() ? batches * g.element.nodes : 0);
        g.sections = arena.take<SectionLanes>(model.sections.size() == 1 ? 1 : batches);
        g.rest = arena.take<Real>(plate ? 0 : batches * g.element.bending.samples);
        g.weights = arena.take<Real>(keep_weights ? batches * g.element.weight_values() : 0);
        g.dofs = arena.take<int>(keeps_cells() ? std::uint64_t{1} * g.cells * g.element.dofs : 0);
        g.constrained = arena.take<bool>(batches);
    }
    team_ = Team(threads);
    if (kind != WallKind::plain) {
        Walls carved;
        carved.carve(arena, *this);
        walls = arena.make<Walls>();
        if (arena.fits()) *walls = carved;
    }
    if (!is_first_order(method.order) && keeps_geometry(model)) geometry_.carve(arena, model.mesh, method.order);
    kernels_ = arena.take<Kernel>(team_.desks());
}

void Structure::carve_setup(Arena& arena) {
    if (!is_first_order(method.order) && !keeps_geometry(model)) geometry_.carve(arena, model.mesh, method.order);
    for (Group& g : groups_) {
        g.element.carve_setup(arena);
        if (!keeps_loading_points(model, g.element)) g.element.carve_loading(arena);
    }
}

void Structure::carve_kernels(Arena& arena) {
    for (int desk = 0; desk < team_.desks(); ++desk) {
        Kernel kernel;
        kernel.carve(arena, groups_.front().element, groups_.back().element);
        if (arena.fits()) kernels_[desk] = kernel;
        if (groups_.front().element.wall_kind == WallKind::plain) continue;
        WallKernel more;
        more.carve(arena, groups_.front().element, groups_.back().element);
        if (arena.fits()) kernels_[desk].wall = new (&walls->kernel(desk)) WallKernel(more);
    }
}

Batch::Batch(const Structure& structure, int number) : index(number) {
    const auto& front = structure.groups_.front();
    const auto& g = index < front.batches ? front : structure.groups_.back();
    const ReferenceElement& e = g.element;
    const std::size_t b = index - g.first_batch;
    count = std::min(lanes, g.cells - static_cast<int>(b) * lanes);
    cell = &structure.cells[g.first + b * lanes];
    constrained = g.constrained[b];
    triangles = g.first_batch > 0 ? &front.element : nullptr;
    triangle_batches = g.first_batch;
    cells = {.element = &e,
             .section = &g.sections_of(b),
             .rest = g.rest.empty() ? nullptr : &g.rest[b * e.bending.samples],
             .weights = g.weights.empty() ? nullptr : &g.weights[b * e.weight_values()],
             .wall = structure.walls != nullptr ? &structure.walls->of_batch(index) : nullptr};
    if (structure.keeps_cells()) {
        cells.position = &g.positions[b * e.nodes];
        all_dofs = &g.dofs[b * lanes * e.dofs];
        return;
    }
    for (int i = 0; i < e.nodes; ++i) set_lane(own_positions_[i], 0, structure.from_first_corner(*cell, i));
    structure.dofs.of_cell(*cell, own_dofs_.data());
    cells.position = own_positions_.data();
    all_dofs = own_dofs_.data();
}

Vec3 Structure::from_first_corner(int cell, int corner) const {
    Vec3 x = topology.corner_point(cell, corner);
    for (int c = 0; c < 3; ++c) x[c] -= topology.corner_point(cell, 0)[c];
    return x;
}

Structure::Seat Structure::seat(int cell) const {
    const Group& g = group_of(topology.shape(cell));
    const int slot = slots_[cell] - g.first;
    return {g.first_batch + slot / lanes, slot % lanes};
}

Section Structure::section(int cell) const {
    const auto [index, l] = seat(cell);
    const Group& g = group_of(topology.shape(cell));
    return g.sections_of(index - g.first_batch).get(l);
}

const WallLaw* Structure::wall_law(int cell) const {
    return walls != nullptr ? walls->of_batch(seat(cell).batch).law[seat(cell).lane] : nullptr;
}

Vec3 Structure::position(int cell, int node) const {
    const auto [index, l] = seat(cell);
    const Vec3 offset = keeps_cells() ? lane(batch(index).cells.position[node], l) : from_first_corner(cell, node);
    return array_of(vector_of(topology.corner_point(cell, 0)) + vector_of(offset));
}

Vec3 Structure::node_position(int node) const {
    if (dofs.order() == 1 || node < topology.vertex_count()) return model.mesh.nodes[topology.mesh_node(node)];
    const auto [cell, index] = dofs.home_of(node);
    return position(cell, index);
}

EdgeNodes Structure::edge_nodes(int edge) const {
    EdgeNodes result{};
    for_each_edge_node(edge, [&](int i, const Vector3& x) { result[i] = array_of(x); });
    return result;
}

Status Structure::build_cell(Group& g, int slot, std::span<Vec3> directors, int desk) {
    const ReferenceElement& e = g.element;
    const int cell = cells[g.first + slot];
    slots_[cell] = g.first + slot;
    auto* x = reinterpret_cast<Vec3*>(kernel(desk).table_work().data());
    if (e.first_order()) {
        for (int i = 0; i < e.nodes; ++i) x[i] = from_first_corner(cell, i);
    } else {
        geometry_.positions(topology, cell, x);
    }
    if (const Status status = check_cell(e, x); !status)
        return {status.code, status.cause, {.cell = topology.given_cell(cell)}};

    const std::size_t b = slot / lanes;
    const Section& section = section_of(model, topology.given_cell(cell));
    SectionLanes& sections = g.sections_of(b);
    const int last_lane = slot + 1 == g.cells ? lanes - 1 : slot % lanes;
    for (int l = slot % lanes; l <= last_lane; ++l) {
        for (int i = 0; i < e.nodes && keeps_cells(); ++i) set_lane(g.positions[b * e.nodes + i], l, x[i]);
        if (microcontroller || b < g.sections.size()) sections.set(l, section);
    }

    if (keeps_cells()) dofs.of_cell(cell, &g.dofs[std::size_t{1} * slot * e.dofs]);
    for (int s = 0; s < e.sides; ++s) {
        const int edge = topology.edge(cell, s);
        if (constraints.holds_hinge(edge)) g.constrained[b] = true;
        if (topology.owner(edge).cell != cell) continue;
        const int points = director_points.count;
        for (int q = 0; q < points; ++q) {
            const auto normal = [&](int point) {
                return normal_at(e, x, e.boundary.shapes(s * e.side_points + point));
            };
            directors[edge * points + q] = points == e.side_points
                                               ? normal(q)
                                               : array_of((vector_of(normal(0)) + vector_of(normal(1))).normalized());
        }
    }
    for (int i = 0; i < e.nodes; ++i) {
        if (constraints.at(dofs.cell_node(cell, i)) != nullptr) g.constrained[b] = true;
    }
    return {};
}

Status Structure::build_cells(Group& g, std::span<Vec3> directors) {
    const auto build_slots = [&](int begin, int end, int desk) {
        for (int slot = begin; slot < std::min(end, g.cells); ++slot) {
            if (const Status status = build_cell(g, slot, directors, desk); !status) return status;
        }
        return Status{};
    };
    if (!microcontroller && team().size() > 1) {
        constexpr int run = 8 * lanes;  // cells for a thread at a time
        Counter faults;
        for_each_item(team(), (g.cells + run - 1) / run, [&](int item, int desk) {
            if (!build_slots(item * run, (item + 1) * run, desk)) faults.claim();
        });
        if (faults.value() == 0) return {};
    }
    // In turn, which finds the first faulty cell.
    return build_slots(0, g.cells, 0);
}

/// Cells are joined by their corners alone, so their curves between those must be checked to agree.
Status Structure::check_edge(int edge) const {
    const int k = dofs.order();
    const EdgeNodes own = edge_nodes(edge);
    for (const CellSide& side : topology.sides_on(edge).subspan(1)) {
        const auto [index, l] = seat(side.cell);
        const Batch other = batch(index);
        const auto at = [&, l = l](int i) {
            const int position = topology.reversed(side.cell, side.side) ? k - i : i;
            return vector_of(lane(other.cells.position[other.element().side_node(side.side, position)], l));
        };
        for (int i = 1; i < k; ++i) {
            if ((at(i) - at(0) - vector_of(own[i])).norm() > geometric_tolerance * vector_of(own[k]).norm()) {
                return {Code::invalid_model,
                        "the side from this node shares its ends with another cell's side, but not its curve",
                        {.cell = topology.given_cell(side.cell), .node = side.low}};
            }
        }
    }
    return {};
}

Status Structure::build(std::span<Vec3> directors) {
    if (!is_first_order(method.order)) geometry_.build();
    for (Group& g : groups_) {
        g.element.build(kernel(0).table_work());
        fill(g.constrained, false);
        if (const Status status = build_cells(g, directors); !status) return status;
    }
    for (int edge = 0; edge < topology.edge_count() && !is_first_order(method.order); ++edge) {
        if (const Status status = check_edge(edge); !status) return status;
    }
    if (const Status status = set_symmetry_directors(*this, directors); !status) return status;
    if (const Status status = walls != nullptr ? walls->build(*this) : Status{}; !status) return status;

    for_each_item(team(), batch_count(), [&](int index, int desk) {
        Batch b = batch(index);
        Group& g = group_of(b.element().shape);
        if (g.rest.empty() && g.weights.empty()) return;
        gather_state(*this, b, {}, directors, kernel(desk));
        measure_rest(b.cells, kernel(desk), g.rest.empty() ? nullptr : &g.rest[b.cells.rest - g.rest.data()]);
        if (const Real* kept = std::exchange(b.cells.weights, nullptr)) {
            set_weights(b.cells, kernel(desk));
            std::copy_n(kernel(desk).membrane_values, b.element().weight_values(), &g.weights[kept - g.weights.data()]);
        }
    });
    return {};
}

void gather_state(const Structure& structure, const Batch& batch, std::span<const double> displacement,
                  std::span<const Vec3> directors, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    if (!displacement.empty()) gather(batch, displacement, kernel.unknowns.data());
    std::fill_n(kernel.unknowns.data(), displacement.empty() ? e.dofs : e.hinges, Real{});
    const int points = structure.director_points.count;
    for (int l = 0; l < lanes; ++l) {
        const int cell = batch.cell[std::min(l, batch.count - 1)];
        Real3* to = kernel.directors;
        for (int s = 0; s < e.sides; ++s) {
            const int direction = structure.topology.reversed(cell, s) ? -1 : 1;
            const Vec3* from = &directors[structure.topology.edge(cell, s) * points + (direction < 0 ? points - 1 : 0)];
            lane(kernel.orientation[s], l) = direction;
            if (e.shears() > 0) set_shear_signs(e, s, direction, structure.walls->shear_sign(cell, s), l, kernel);
#pragma GCC unroll 1
            for (int q = 0; q < e.side_points; ++q) set_lane(*to++, l, from[points > 1 ? q * direction : 0]);
        }
    }
}

}  // namespace hhj::detail::HHJ_WIDE
