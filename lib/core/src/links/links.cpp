#include "links/links.hpp"

#include <Eigen/LU>

#include "discrete/link_check.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

bool is_bed(const Spring& spring) { return has_cells(spring.on); }

std::uint64_t longest_row(const Structure& s) {
    constexpr std::uint64_t of_site = 3 * max_nodes + 3;
    const std::uint64_t of_edge = std::uint64_t{8} * (s.method.order + 2) * (s.method.order + 2);
    std::uint64_t most = of_edge + 3 * of_site;
    for (const Equation& equation : s.model.equations) most = std::max(most, of_site * equation.terms.size());
    for (const Tie& tie : s.model.ties) {
        const std::uint64_t edges =
            tie.on.edges.size() + 6 * (tie.on.all_cells ? s.model.mesh.cell_count() : tie.on.cells.size());
        if (tie.type == TieType::distributing)
            most = std::max(most, of_edge * edges + of_site * (tie.on.nodes.size() + 1));
    }
    return most;
}

/// The radial direction, times the distance from the axis.
Vector3 outward_from(const Cylinder& cylinder, const Vector3& position) {
    const Vector3 axis = unit_of(cylinder.axis);
    const Vector3 way = position - vector_of(cylinder.origin);
    return way - way.dot(axis) * axis;
}

}  // namespace

Vector3 Blending::of(std::span<const double> vector) const {
    Vector3 sum = Vector3::Zero();
    for (int i = 0; i < count && !vector.empty(); ++i) sum += weights[i] * Eigen::Map<const Vector3>(&vector[dofs[i]]);
    return sum;
}

Links* Links::carve(Arena& arena, const Structure& s) {
    if (s.link_plan == nullptr) return nullptr;
    const Model& model = s.model;
    std::uint64_t places = 0;
    for (const Mass& mass : model.masses) places += std::max<std::size_t>(mass.on.nodes.size(), 1);
    Links links;
    links.terms = arena.take<RowTerm>(longest_row(s));
    links.held_moments = arena.take<Vec3>(s.topology.edge_count());
    links.point_moments = arena.take<Vec3>(model.ties.size());
    links.sizes_ = arena.take<double>(model.ties.size());
    links.fits_ = arena.take<Fit>(model.ties.size());
    links.directors_ = arena.take<Vec3>(model.ties.empty() ? 0 : s.director_count());
    links.beds_ = arena.take<Bed>(std::ranges::any_of(model.springs, is_bed) ? s.topology.cell_count() : 0);
    links.mass_cells_ = arena.take<int>(places);
    links.vertex_cells_ = arena.take<int>(places > 0 ? s.topology.vertex_count() : 0);
    auto* place = arena.make<Links>();
    if (!arena.fits()) return nullptr;
    return &(*place = links);
}

double Links::thickness_at(int edge) const {
    const Structure& s = *structure_;
    const int cell = s.topology.owner(edge).cell;
    return s.walls != nullptr ? s.wall_law(cell)->thickness : s.section(cell).thickness;
}

Blending Links::blending(const Site& site) const {
    const Structure& s = *structure_;
    Blending result;
    if (site.kind == Site::node || site.kind == Site::point) {
        result.add(site.kind == Site::node ? Dofs::displacement(site.index) : s.dofs.point(site.index), 1);
        result.position =
            vector_of(site.kind == Site::node ? s.node_position(site.index) : s.model.ties[site.index].point);
        return result;
    }
    const auto [cell, xi] = site.in_cell(s.topology);
    const ReferenceElement& e = s.element_of(cell);
    // The site is on a side, so what the nodes off that side have is round-off.
    constexpr double no_weight = 1e-9;
    double total = 0;
    for (int i = 0; i < e.sides * s.method.order; ++i) {
        const double weight = e.basis.value(i, xi);
        if (std::abs(weight) < no_weight) continue;
        result.add(Dofs::displacement(s.dofs.cell_node(cell, i)), weight);
        result.position += weight * vector_of(s.position(cell, i));
        total += weight;
    }
    for (double& weight : result.weights) weight /= total;
    result.position /= total;
    return result;
}

Vector3 Links::held_direction(const Link& link) const {
    const Support& support = structure_->model.supports[link.owner.index];
    if (link.component == 3) return unit_of(support.normal);
    if (link.kind == Link::held_turn && holds(support.hold, Hold::symmetry))
        return Vector3::Unit(link.component) - unit_of(support.normal)[link.component] * unit_of(support.normal);
    if (support.cylinder == nullptr) return Vector3::Unit(link.component);
    const Vector3 axis = unit_of(support.cylinder->axis);
    const Vector3 outward = outward_from(*support.cylinder, blending(link.site()).position);
    const Vector3 radial = outward.isZero(0) ? axis.unitOrthogonal() : outward.normalized();
    return link.component == 0 ? radial : (link.component == 1 ? Vector3(axis.cross(radial)) : axis);
}

double Links::arm_of(int dof) const {
    const int place = dof - structure_->dofs.point(0);
    return place >= 0 && place / 6 < length(structure_->model.ties) && place % 6 >= 3 ? size(place / 6) : 1;
}

double Links::side_weight(int cell, int side) const {
    const Topology& topology = structure_->topology;
    const int sides = topology.sides(cell);
    const auto x = [&](int i) { return vector_of(topology.corner_point(cell, i % sides)); };
    return 0.5 * (x(2) - x(0)).cross(x(sides - 1) - x(1)).norm() / sides / (x(side + 1) - x(side)).norm();
}

/// The wall's thickness gives an edge the inertia t² / 12 about itself.
Status Links::build_fit(int tie) {
    const Structure& s = *structure_;
    const Selection& on = s.model.ties[tie].on;
    const auto for_each_point = [&](const auto& visit) {
        for (const int node : on.nodes) visit(blending(Site::of_mesh_node(s.topology, node)).position, 1.0);
        for_each_weighted_edge(on, [&](int edge, double weight) {
            const EdgeCurve curve(s, edge);
            for (const LineTable::Point& point : s.load_points.points) {
                visit(vector_of(s.node_position(curve.node(0))) + along_edge(curve, point.shape).position,
                      weight * point.weight * curve.tangent(point).norm());
            }
        });
    };
    Fit& fit = *new (&fits_[tie]) Fit;
    sizes_[tie] = EdgeCurve(s, 0).chord().norm();
    if (is_loose(s.model.ties[tie])) return {};
    for_each_point([&](const Vector3& x, double weight) {
        fit.centre += weight * x;
        fit.weight += weight;
    });
    fit.centre /= fit.weight;
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero();
    for_each_point([&](const Vector3& x, double weight) {
        const Vector3 r = x - fit.centre;
        inertia += weight / fit.weight * (r.squaredNorm() * Eigen::Matrix3d::Identity() - r * r.transpose());
    });
    sizes_[tie] = std::sqrt(inertia.trace()) + (vector_of(s.model.ties[tie].point) - fit.centre).norm();
    if (leads(s.model.ties[tie])) return {};
    for_each_weighted_edge(on, [&](int edge, double weight) {
        const EdgeCurve curve(s, edge);
        const double t = thickness_at(edge);
        for (const LineTable::Point& point : s.director_points.points) {
            const Vector3 tangent = curve.tangent(point);
            inertia +=
                weight * point.weight * t * t / (12 * fit.weight * tangent.norm()) * (tangent * tangent.transpose());
        }
    });
    Eigen::Matrix3d root = Eigen::Matrix3d::Zero();
    for (int j = 0; j < 3; ++j) {
        const Vector3 column = inertia.col(j) - root * root.row(j).transpose();
        // Nodes that are on a line to a mesh's digits have less.
        const double least_share = on.nodes.empty() ? 1e-15 : 1e-8;
        if (!(column[j] > least_share * inertia.trace()))
            return {Code::invalid_model,
                    "the tie's nodes lie on one line, and cannot carry a moment about it; select edges",
                    {.entry = {Entry::tie, tie}}};
        for (int i = j; i < 3; ++i) root(i, j) = column[i] / std::sqrt(column[j]);
    }
    fit.axes = root.inverse();
    return {};
}

void Links::build_beds() {
    const Structure& s = *structure_;
    for (Bed& bed : beds_) new (&bed) Bed{Eigen::Matrix3d::Zero(), 0};
    for (const Spring& spring : s.model.springs) {
        const bool has_direction = spring.direction != Vec3{};
        const Vector3 m = has_direction ? unit_of(spring.direction) : Vector3::Zero();
        s.topology.for_each_cell(spring.on, [&](int cell) {
            beds_[cell].along_axes +=
                Eigen::Matrix3d(vector_of(spring.stiffness).asDiagonal()) + spring.axial_stiffness * m * m.transpose();
            beds_[cell].along_normal += has_direction ? 0 : spring.axial_stiffness;
        });
    }
}

Eigen::Matrix3d Links::bed_at(int cell, int point) const {
    const Bed& bed = beds_[cell];
    if (bed.along_normal == 0 && bed.along_axes.isZero(0)) return bed.along_axes;
    const Vector3 area = area_at_point(*structure_, cell, point);
    return area.norm() * bed.along_axes + bed.along_normal / area.norm() * (area * area.transpose());
}

void Links::find_mass_cells() {
    const Topology& topology = structure_->topology;
    const Model& model = structure_->model;
    for (int cell = topology.cell_count() - 1; cell >= 0 && !vertex_cells_.empty(); --cell) {
        for (int i = 0; i < topology.sides(cell); ++i) vertex_cells_[topology.corner(cell, i)] = cell;
    }
    const auto cell_at = [&](int mesh_node) {
        const Site site = Site::of_mesh_node(topology, mesh_node);
        return topology.given_cell(site.kind == Site::node ? vertex_cells_[site.index] : site.in_cell(topology).cell);
    };
    int* cell = mass_cells_.data();
    for (const Mass& mass : model.masses) {
        for (const int node : mass.on.nodes) *cell++ = cell_at(node);
        if (!is_on_tie(mass.on)) continue;
        const Selection& on = model.ties[mass.on.tie].on;
        *cell++ = !on.cells.empty() ? on.cells[0]
                                    : (on.all_cells || is_loose(model.ties[mass.on.tie])
                                           ? 0
                                           : cell_at(on.edges.empty() ? on.nodes[0] : on.edges[0][0]));
    }
}

double Links::total_mass() const {
    double sum = 0;
    for (const Mass& mass : structure_->model.masses) sum += mass.mass * std::max(length(mass.on.nodes), 1);
    return sum;
}

Status Links::check_geometry() const {
    const Structure& s = *structure_;
    // Beside the coordinates, a distance that is round-off.
    const auto is_nothing = [](const Vector3& way, const Vector3& place) { return way.norm() <= 1e-12 * place.norm(); };
    for (const Link& link : s.link_plan->links()) {
        const Support* support = link.kind == Link::held_site ? &s.model.supports[link.owner.index] : nullptr;
        if (support == nullptr || support->cylinder == nullptr || link.component == 2) continue;
        const Vector3 place = blending(link.site()).position;
        const bool holds_both =
            holds(support->hold, Hold::x | Hold::y) && support->displacement[0] == 0 && support->displacement[1] == 0;
        if (!holds_both && is_nothing(outward_from(*support->cylinder, place), place))
            return {Code::invalid_model,
                    "a node is on the cylinder's axis, where there is no radial direction",
                    {.support = link.owner.index}};
    }
    for (int index = 0; index < length(s.model.springs); ++index) {
        const Spring& spring = s.model.springs[index];
        if (!joins_two(spring) || spring.axial_stiffness == 0 || spring.direction != Vec3{}) continue;
        const Vector3 place = blending(Site::of(s.topology, spring.on)).position;
        if (is_nothing(blending(Site::of(s.topology, spring.to)).position - place, place))
            return {Code::invalid_model,
                    "the spring's ends coincide, so it needs a direction",
                    {.entry = {Entry::spring, index}}};
    }
    return {};
}

Status Links::build(const Structure& s, std::span<const Vec3> directors) {
    structure_ = &s;
    for (const Section& section : s.model.sections)
        stiffness_ = std::max(stiffness_, WallLaw(section).a.diagonal().maxCoeff());
    std::copy_n(directors.begin(), directors_.size(), directors_.begin());
    fill(point_moments, Vec3{});
    for (int tie = 0; tie < length(fits_); ++tie) {
        if (const Status status = build_fit(tie); !status) return status;
        sizes_[tie] = std::max(sizes_[tie], thickness_at(0));
    }
    build_beds();
    find_mass_cells();
    return check_geometry();
}

}  // namespace hhj::detail::HHJ_WIDE
