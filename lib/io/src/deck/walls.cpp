#include "deck/walls.hpp"

#include "deck/cell_tables.hpp"
#include "section/wall_check.hpp"
#include "section/wall_law.hpp"

namespace hhj::io {
namespace {

/// What the choices here need of a wall's law.
struct WallTraits {
    bool is_isotropic = true;
    double thickness = 0;
    double membrane = 0;
    double shear_length_squared = 0;  ///< D / K_s; 0 for a wall that does not shear
};

WallTraits traits_of(const DeckWall& given) {
    Wall wall = given.section.wall;
    wall.plies = given.section.plies;
    wall.direction = {1, 0, 0};
    Section section = given.section.section;
    section.wall = &wall;
    if (const Status status = detail::check_wall(section, {.transverse_shear = given.shears}); !status)
        given.section.origin.fail(status.cause);
    const detail::WallLaw law(section);
    return {law.is_isotropic(), law.thickness, law.a(0, 0),
            given.shears ? std::max(law.d(0, 0) / law.shear(0, 0), law.d(1, 1) / law.shear(1, 1)) : 0};
}

/// An estimate of what shear adds to the deflection. A clamped square has about 15 D / (K_s L²), where L is twice its
/// area over its perimeter. In a curved shell bending dies out over a length in proportion to √(R t).
double shear_share(const NodalModel& deck, const Surface& surface, const std::vector<WallTraits>& traits) {
    const detail::Topology& topology = surface.topology;
    const auto is_smooth = [&](int edge) {
        return topology.sides_on(edge).size() == 2 &&
               surface.turn(topology.sides_on(edge)[0], topology.sides_on(edge)[1]) < widest_facet_degrees;
    };
    DisjointSets sets(topology.cell_count());
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        if (is_smooth(edge)) sets.join(topology.sides_on(edge)[0].cell, topology.sides_on(edge)[1].cell);
    }
    // Sums over a smooth patch. The last three are integrals over its area.
    struct Patch {
        double area = 0, perimeter = 0, curvature = 0, thickness = 0, shear_length_squared = 0;
    };
    std::map<int, Patch> patches;
    double total = 0;
    for (int cell = 0; cell < topology.cell_count(); ++cell) {
        const CellWall& wall = deck.cell_walls[cell];
        const WallTraits& own = traits[wall.wall];
        const double scale = wall.thicknesses.empty() ? 1 : std::ranges::max(wall.thicknesses) / own.thickness;
        const double area = norm(surface.area(cell));
        Patch& patch = patches[sets.set_of(cell)];
        total += area;
        patch.area += area;
        patch.thickness += area * scale * own.thickness;
        patch.shear_length_squared += wall.shears ? area * scale * scale * own.shear_length_squared : 0;
        for (int side = 0; side < topology.sides(cell); ++side) {
            const int edge = topology.edge(cell, side);
            const double length = norm(topology.corner_point(cell, side) -
                                       topology.corner_point(cell, (side + 1) % topology.sides(cell)));
            if (is_smooth(edge))
                patch.curvature += 0.5 * length *
                                   norm(cross(unit(surface.area(topology.sides_on(edge)[0].cell)),
                                              unit(surface.area(topology.sides_on(edge)[1].cell))));
            if (!is_smooth(edge)) patch.perimeter += length;
        }
    }
    // The square of a mode's wave number grows about as its number.
    double waves = 1;
    for (const DeckStep& step : deck.steps) waves = std::max(waves, mode_count(step.request) / 3.0);
    double share = 0;
    for (const auto& [first, p] : patches) {
        constexpr double notable_area = 0.01;
        const double span_squared = std::min(
            {std::pow(2 * p.area / p.perimeter, 2) / waves, p.area / 4 / waves, 17 * p.thickness / p.curvature});
        if (p.area > notable_area * total) share = std::max(share, 15 * p.shear_length_squared / p.area / span_squared);
    }
    return share;
}

/// What the cells of one section have in common, with directions and angles rounded.
struct WallKind {
    int wall = 0;
    bool shears = false;
    double offset = 0;
    double thickness = 0;  ///< 0 for the wall's own, and -1 if it varies
    std::vector<double> rounded = {};

    auto key() const { return std::tie(wall, shears, offset, thickness, rounded); }
    bool operator<(const WallKind& other) const { return key() < other.key(); }
};

/// A direction that is near the normal would swing about within a curved cell.
Vec3 safe_direction(const Vec3& direction, const Vec3& normal) {
    constexpr double least_sine = 0.5;
    return unit(norm(cross(unit(direction), normal)) < least_sine ? direction - dot(direction, normal) * normal
                                                                  : direction);
}

SectionEntry section_for(const NodalModel& deck, const WallKind& kind, int cell, const WallTraits& traits,
                         bool with_shear) {
    const CellWall& own = deck.cell_walls[cell];
    SectionEntry entry = deck.walls[kind.wall].section;
    entry.wall.offset = kind.offset;
    for (std::size_t ply = 0; ply < own.angles.size(); ++ply) entry.plies[ply].angle = own.angles[ply];
    if (!kind.rounded.empty()) entry.wall.direction = safe_direction(own.direction, deck.normal_of(cell));
    if (kind.thickness != 0 && detail::has_stiffnesses(entry.wall))
        entry.origin.fail("a wall that is given by its stiffnesses cannot have thicknesses at its nodes");
    const double scale = own.thicknesses.empty()
                             ? 1
                             : std::accumulate(own.thicknesses.begin(), own.thicknesses.end(), 0.0) /
                                   detail::length(own.thicknesses) / traits.thickness;
    if (kind.thickness > 0) {
        for (Ply& ply : entry.plies) ply.thickness *= scale;
        if (entry.plies.empty()) entry.section.thickness = kind.thickness;
        for (double& stiffness : entry.wall.shear) stiffness *= scale;
    }
    constexpr double rigid = 1e3;
    if (!with_shear) entry.wall.shear = {};
    if (with_shear && !kind.shears) entry.wall.shear = {rigid * traits.membrane, rigid * traits.membrane, 0};
    return entry;
}

}  // namespace

void translate_walls(const NodalModel& deck, const Surface& surface, Description& model) {
    std::vector<WallTraits> traits;
    for (const DeckWall& wall : deck.walls) traits.push_back(traits_of(wall));
    constexpr double notable_share = 0.005;
    const double share = shear_share(deck, surface, traits);
    model.transverse_shear = share > notable_share;
    model.notes.push_back(model.transverse_shear
                              ? "transverse shear is on, since the wall is thick enough for it to matter"
                              : std::string("transverse shear is off, since ") +
                                    (share > 0 ? "the wall is thin" : "the deck's elements have none"));

    std::map<WallKind, CellTables> kinds;
    for (int cell = 0; cell < surface.mesh.cell_count(); ++cell) {
        const CellWall& own = deck.cell_walls[cell];
        WallKind kind{own.wall, model.transverse_shear && own.shears && deck.walls[own.wall].shears, own.offset};
        if (!own.thicknesses.empty()) kind.thickness = are_alike(own.thicknesses) ? own.thicknesses[0] : -1;
        if (!own.thicknesses.empty() && !(std::ranges::min(own.thicknesses) > 0))
            deck.walls[own.wall].section.origin.fail(surface.mesh.cell_name(cell) +
                                                     " has a thickness that is not positive");
        if (!traits[own.wall].is_isotropic || !own.angles.empty()) {
            constexpr double same_angle = 1e-5;
            const Vec3 direction = safe_direction(own.direction, deck.normal_of(cell));
            if (!std::isfinite(norm(direction)))
                deck.walls[own.wall].section.origin.fail("the material's axis is along the normal of " +
                                                         surface.mesh.cell_name(cell));
            kind.rounded = own.angles;
            kind.rounded.insert(kind.rounded.end(), direction.begin(), direction.end());
            for (double& value : kind.rounded) value = std::round(value / same_angle);
        }
        kinds[kind].add(surface, cell, kind.thickness < 0 ? std::span(own.thicknesses) : std::span<const double>{});
    }
    for (const auto& [kind, own] : kinds) {
        for (const CellTables::Table& table : own.tables) {
            SectionEntry& entry = model.sections.emplace_back(
                section_for(deck, kind, *table.cells.begin(), traits[kind.wall], model.transverse_shear));
            entry.on = scope_of_cells(surface.mesh, table.cells, entry.origin);
            if (kind.thickness < 0) entry.thickness = CellTables::varying_of(surface.mesh, table, entry.origin);
        }
    }
}

}  // namespace hhj::io
