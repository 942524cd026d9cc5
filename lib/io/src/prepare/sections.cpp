// Puts the sections on the mesh, and warns where a wall is beyond what its theory does well.
#include <numbers>

#include "discrete/model_check.hpp"
#include "prepare/stages.hpp"
#include "section/wall_law.hpp"

namespace hhj::io {
namespace {

/// A plain section is faster, so an expansion counts only if the model has heat.
bool needs_wall(const SectionEntry& entry, bool has_heat) {
    const Wall& wall = entry.wall;
    return !entry.plies.empty() || entry.thickness || detail::has_stiffnesses(wall) || wall.shear != Wall{}.shear ||
           wall.direction != Vec3{} || wall.up != Vec3{} || wall.offset != 0 || (has_heat && wall.expansion != 0);
}

Section with_wall(const SectionEntry& entry, const Selected& on, Selector& selector, ModelData& data) {
    Section section = entry.section;
    Wall& wall = data.parts->walls.emplace_back(entry.wall);
    section.wall = &wall;
    wall.plies = data.parts->plies.emplace_back(entry.plies);
    if (entry.thickness) {
        const PlacedField& placed = data.parts->fields.emplace_back(*entry.thickness, on, selector);
        if (placed.least() <= 0)
            entry.thickness->origin.fail("the thickness must be positive, and is " + rounded_text(placed.least()) +
                                         " at " + data.mesh.node_name(placed.least_node()));
        wall.thickness = placed.field();
        if (entry.plies.empty()) section.thickness = placed.least();
    }
    if (wall.direction == Vec3{} && !detail::WallLaw(section).is_isotropic()) {
        wall.direction = {1, 0, 0};
        data.notes.push_back(entry.origin.with_place(R"(no "direction" is given, so the wall's axis 1 follows x)"));
    }
    if (detail::has_stiffnesses(wall))
        data.notes.push_back(entry.origin.with_place("the stresses are those of a uniform wall " +
                                                     rounded_text(section.thickness) +
                                                     " thick, under the same forces and moments"));
    return section;
}

}  // namespace

void place_sections(const Description& given, Selector& selector, ModelData& data) {
    data.cell_sections.assign(data.mesh.cell_count(), -1);
    const auto heats = [](const LoadEntry& entry) { return detail::is_heat(entry.load.type); };
    const bool has_heat =
        std::ranges::any_of(given.loads, heats) ||
        std::ranges::any_of(given.cases, [&](const CaseEntry& own) { return std::ranges::any_of(own.loads, heats); });
    for (const SectionEntry& entry : given.sections) {
        const Selected on = selector.select(entry.on, Target::section);
        for (const int cell : on.cells) data.cell_sections[cell] = detail::length(data.sections);
        data.sections.push_back(needs_wall(entry, has_heat) ? with_wall(entry, on, selector, data) : entry.section);
        data.section_origins.push_back(entry.origin);
        if (!entry.has_density && !data.without_density) data.without_density = entry.origin;
    }
    const auto bare = std::find(data.cell_sections.begin(), data.cell_sections.end(), -1);
    if (bare != data.cell_sections.end()) {
        given.sections_origin.fail("no section is given for " +
                                   counted(std::count(bare, data.cell_sections.end(), -1), "cell") + ", such as " +
                                   data.mesh.cell_name(static_cast<int>(bare - data.cell_sections.begin())));
    }
}

void check_offsets(const Surface& surface, ModelData& data) {
    if (data.options.method.order > 1) return;
    // For each section, the largest offset over the radius of curvature.
    std::map<int, double> shares;
    for (int edge = 0; edge < surface.topology.edge_count(); ++edge) {
        const auto sides = surface.topology.sides_on(edge);
        const int section = data.cell_sections[sides[0].cell];
        const Wall* wall = data.sections[section].wall;
        if (sides.size() != 2 || wall == nullptr || wall->offset == 0) continue;
        const double turn = surface.turn(sides[0], sides[1]);
        const double width =
            (norm(surface.area(sides[0].cell)) + norm(surface.area(sides[1].cell))) / 2 / norm(surface.chord(edge));
        if (turn < kink_degrees)
            shares[section] = std::max(shares[section], std::abs(wall->offset) * turn * std::numbers::pi / 180 / width);
    }
    for (const auto& [index, share] : shares) {
        // The error of the theory is one to two times that share. That of the mesh grows with the offset over the
        // thickness.
        constexpr double notable_share = 0.01;
        constexpr double flat_share = 1e-9;
        const detail::WallLaw law(data.sections[index]);
        const Origin& origin = data.section_origins[index];
        if (share > notable_share) {
            data.warnings.push_back(origin.with_place(
                "the offset is up to " + percent_text(share) +
                " of the radius of curvature, and at order 1 results can be off by twice that; use order 2 or more"));
        } else if (share > flat_share && std::abs(law.offset) > law.thickness) {
            data.warnings.push_back(
                origin.with_place("the offset is larger than the thickness, which can make a curved mesh of order 1 "
                                  "far too stiff; use order 2 or more"));
        }
    }
}

}  // namespace hhj::io
