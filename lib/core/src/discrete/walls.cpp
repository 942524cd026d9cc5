#include "discrete/walls.hpp"

#include "discrete/field_values.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// The direction must be 2° off the normal, and `Wall::up` as far off the surface.
constexpr double least_sine = 0.0349;

/// The middle's radius of curvature must keep this share of the mesh's.
constexpr double least_radius_share = 0.1;

int nodes_of_element(const ReferenceElement& e) { return e.nodes; }

Vector3 unit_or(const Vec3& given, const Vector3& fallback) { return given == Vec3{} ? fallback : unit_of(given); }

void set_lane(Triple& to, int l, const Vector3& from) {
    for (int i = 0; i < 3; ++i) lane(to[i], l) = from[i];
}

void set_lane(Form& to, int l, const Matrix3& from) {
    for (int i = 0; i < 3; ++i) set_lane(to[i], l, Vector3(from.row(i)));
}

/// Null if all is well at a point of the cell in lane `l`.
const char* fault_at(const WallPoint& point, const WallLanes& wall, const Wall& given, int l) {
    if (given.direction != Vec3{} && lane(norm(cross(wall.direction, point.metric.normal)), l) < least_sine)
        return "the section's direction is within 2 degrees of the normal";
    const Vector3 up = lane(wall.up, l) * vector_of(lane(point.metric.normal, l));
    if (unit_or(given.up, up).dot(up) < least_sine)
        return "the section's up is within 2 degrees of the surface, or passes through it";
    if (!(lane(point.scale, l) > 0)) return "the thickness must be positive and finite everywhere";
    const double mean = 0.5 * lane(point.curvature[0] + point.curvature[1], l);
    const double radius =
        0.5 * Eigen::Vector2d(lane(point.curvature[0] - point.curvature[1], l), lane(point.curvature[2], l)).norm();
    const double offset = lane(wall.offset, l);
    if (1 - offset * mean - std::abs(offset) * radius < least_radius_share)
        return "the offset takes the wall's middle to the centre of curvature";
    return nullptr;
}

Status check_walls(const Structure& s, const Batch& batch) {
    const ReferenceElement& e = batch.element();
    for (int p = 0; p < e.interior.count + e.boundary.count; ++p) {
        const WallPoint point(batch.cells,
                              p < e.interior.count ? e.interior.shapes(p) : e.wall->sides.shapes(p - e.interior.count));
        for (int l = 0; l < batch.count; ++l) {
            const int cell = s.topology.given_cell(batch.cell[l]);
            const Wall* given = section_of(s.model, cell).wall;
            if (const char* cause = given != nullptr ? fault_at(point, *batch.cells.wall, *given, l) : nullptr)
                return {Code::invalid_model, cause, {.section = section_index(s.model, cell), .cell = cell}};
        }
    }
    return {};
}

}  // namespace

WallKind wall_kind(const Model& model, const Method& method) {
    if (method.transverse_shear) return WallKind::coupled;
    WallKind kind = WallKind::plain;
    for (const Section& section : model.sections) {
        if (section.wall == nullptr) continue;
        if (WallLaw(section).couples()) return WallKind::coupled;
        kind = WallKind::general;
    }
    return kind;
}

void Walls::carve(Arena& arena, const Structure& s) {
    std::uint64_t plies = 0;
    bool varies = false;
    for (const Section& section : s.model.sections) {
        plies += ply_count(section);
        varies = varies || (section.wall != nullptr && section.wall->thickness != nullptr);
    }
    laws_ = arena.take<WallLaw>(s.model.sections.size());
    plies_ = arena.take<PlyLaw>(plies);
    batches_ = arena.take<WallLanes>(s.batch_count());
    kernels_ = arena.take<WallKernel>(s.team().desks());
    scales_ = arena.take<Real>(varies ? s.total(nodes_of_element) : 0);
    shear_signs_ = arena.take<std::int8_t>(s.method.transverse_shear ? std::uint64_t{4} * s.topology.cell_count() : 0);
}

void Walls::set_lane_of(const Structure& s, const Batch& batch, int l) {
    const ReferenceElement& e = batch.element();
    const int cell = batch.cell[std::min(l, batch.count - 1)];
    const int index = section_index(s.model, s.topology.given_cell(cell));
    const Wall given = s.model.sections[index].wall != nullptr ? *s.model.sections[index].wall : Wall{};
    const WallLaw& law = laws_[index];
    const Vector3 normal = vector_of(lane(SurfacePoint(batch.cells, e.interior.shapes(0)).metric.normal, l));
    const double up = unit_or(given.up, normal).dot(normal) < 0 ? -1 : 1;

    WallLanes& wall = batches_[batch.index];
    wall.law[l] = &law;
    set_lane(wall.a, l, law.a);
    set_lane(wall.b, l, Matrix3(up * law.b));
    set_lane(wall.d, l, law.d);
    set_lane(wall.shear, l, Vector3(law.shear(0, 0), law.shear(1, 1), law.shear(0, 1)));
    set_lane(wall.per_temperature.strain, l, law.per_temperature.strain);
    set_lane(wall.per_temperature.curvature, l, Vector3(up * law.per_temperature.curvature));
    set_lane(wall.per_gradient.strain, l, law.per_gradient.strain);
    set_lane(wall.per_gradient.curvature, l, Vector3(up * law.per_gradient.curvature));
    set_lane(wall.direction, l, array_of(unit_or(given.direction, Vector3::UnitX())));
    lane(wall.up, l) = up;
    lane(wall.offset, l) = up * law.offset;
    lane(wall.mass, l) = law.mass;

    Real* scales = scales_.empty() ? nullptr : &scales_[batch.offset(nodes_of_element)];
    wall.scales = scales;
    for (int i = 0; scales != nullptr && i < e.nodes; ++i) {
        const double thickness =
            given.thickness != nullptr ? value_at_node(s, *given.thickness, cell, i) : law.thickness;
        constexpr double widest_scale = 1e10;
        const double scale = thickness / law.thickness;
        lane(scales[i], l) = scale < widest_scale && scale * widest_scale > 1 ? scale : NAN;
    }
}

/// Of three or more cells, those two are paired that are most nearly in one plane.
void Walls::pair_sides(const Topology& topology, int edge) {
    const std::span<const CellSide> sides = topology.sides_on(edge);
    const Vector3 start = vector_of(topology.mesh().nodes[sides[0].low]);
    const Vector3 along = (vector_of(topology.mesh().nodes[sides[0].high]) - start).normalized();
    const auto inward = [&](const CellSide& side) {
        Vector3 sum = Vector3::Zero();
        for (int i = 0; i < topology.sides(side.cell); ++i)
            sum += vector_of(topology.corner_point(side.cell, i)) - start;
        return Vector3(sum - sum.dot(along) * along).normalized();
    };
    std::array<int, 2> pair{0, 1};
    double least = HUGE_VAL;
    for (int i = 0; i < length(sides) && sides.size() > 2; ++i) {
        for (int j = 0; j < i; ++j) {
            // Between equals the first stays, whatever the round-off.
            constexpr double same_cosine = 1e-6;
            if (const double cosine = inward(sides[i]).dot(inward(sides[j])); cosine < least - same_cosine) {
                least = cosine;
                pair = {j, i};
            }
        }
    }
    for (int i = 0; i < length(sides); ++i)
        shear_signs_[4 * sides[i].cell + sides[i].side] =
            static_cast<std::int8_t>((i == pair[0] ? 1 : 0) - (i == pair[1] ? 1 : 0));
}

Status Walls::build(const Structure& s) {
    PlyLaw* ply = plies_.data();
    for (int index = 0; index < length(laws_); ++index) {
        const Section& section = s.model.sections[index];
        WallLaw& law = *new (&laws_[index]) WallLaw(section);
        law.plies = {ply, static_cast<std::size_t>(ply_count(section))};
        for (int i = 0; i < ply_count(section); ++i, ++ply)
            new (ply) PlyLaw(ply_law(section, i, i == 0 ? -0.5 * law.thickness : ply[-1].top));
    }
    for (int index = 0; index < s.batch_count(); ++index) {
        const Batch batch = s.batch(index);
        for (int l = 0; l < lanes; ++l) set_lane_of(s, batch, l);
        if (const Status status = check_walls(s, batch); !status) return status;
    }
    for (int edge = 0; !shear_signs_.empty() && edge < s.topology.edge_count(); ++edge) pair_sides(s.topology, edge);
    return {};
}

}  // namespace hhj::detail::HHJ_WIDE
