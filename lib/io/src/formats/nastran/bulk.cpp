#include "formats/nastran/bulk.hpp"

#include "formats/mesh_file.hpp"

namespace hhj::io {
namespace nastran {

Components components_in(const BulkCard& card, std::size_t field) {
    Components components = 0;
    for (const char digit : card.text(field) == "0" ? "" : card.text(field)) {
        if (digit < '1' || digit > '6')
            card.fail("expected some of the digits 1 to 6, found " + in_quotes(card.text(field)));
        components |= 1U << (digit - '1');
    }
    return components;
}

Bulk::Bulk(NastranFile& file, const std::filesystem::path& path) : file_(file) {
    model.origin = {std::make_shared<std::string>(path.string())};
    model.mesh.files = file.included;
    read_grids();
    model.problems.fail(model.origin);
    read_cells();
}

const std::vector<BulkCard>& Bulk::take(const std::string& name) {
    taken_.insert(name);
    return file_.bulk[name];
}

std::vector<const BulkCard*> Bulk::unread() const {
    std::vector<const BulkCard*> cards;
    for (const auto& [name, own] : file_.bulk) {
        for (const BulkCard& card : taken_.contains(name) ? std::span<const BulkCard>{} : own) cards.push_back(&card);
    }
    return cards;
}

void Bulk::for_each(const std::string& name, const std::function<void(const BulkCard&)>& visit) {
    for (const BulkCard& card : take(name)) model.problems.attempt([&] { visit(card); });
}

Numbered Bulk::by_number(std::initializer_list<const char*> names) {
    Numbered cards;
    for (const char* name : names) for_each(name, [&](const BulkCard& card) { cards.emplace(card.integer(0), &card); });
    return cards;
}

int Bulk::node(const BulkCard& card, std::size_t field) const {
    const auto found = nodes_.find(card.integer(field));
    if (found == nodes_.end()) card.fail("there is no grid " + std::to_string(card.integer(field)));
    return found->second;
}

std::vector<int> Bulk::members(const BulkCard& card, const std::vector<BulkCard::Range>& ranges,
                               const std::map<std::int64_t, int>& index, const char* noun) {
    std::vector<int> found;
    for (const auto& [first, last, step] : ranges) {
        if (first == last && !index.contains(first))
            card.fail("there is no " + std::string(noun) + ' ' + std::to_string(first));
        for (auto at = index.lower_bound(first); at != index.end() && at->first <= last; ++at) {
            if (++listed_ > max_nodes) card.fail("the ranges have more than the limit of 2^27 members");
            if ((at->first - first) % step == 0) found.push_back(at->second);
        }
    }
    return found;
}

/// Each has its origin, a point on z, and one in the plane of x and z: by coordinates, or as grids.
const Axes& Bulk::axes(const BulkCard& card, std::size_t field, int depth) {
    const std::int64_t id = card.integer_or(field, 0);
    if (const auto found = systems_.find(id); found != systems_.end()) return found->second;
    if (system_cards_.count(id) == 0) card.fail("there is no coordinate system " + std::to_string(id));
    const BulkCard& own = *system_cards_.find(id)->second;
    if (system_cards_.count(id) > 1 && std::prev(system_cards_.upper_bound(id))->second->items != own.items)
        own.fail("the system " + std::to_string(id) + " is defined twice");
    constexpr int deepest = 64;
    if (depth > deepest) own.fail("the coordinate systems refer to each other in a circle");
    Triad points;
    for (std::size_t i = 0; i < 3; ++i) {
        if (own.name[4] == '2') {
            points[i] = axes(own, 1, depth + 1).point_at(own.vector(2 + 3 * i));
            continue;
        }
        const auto grid = grid_cards_.find(own.integer((own.integer(0) == id ? 1 : 5) + i));
        if (grid == grid_cards_.end()) own.fail("one of its grids is not defined");
        points[i] = position_of(*grid->second, depth + 1);
    }
    const Axes::Kind kind =
        own.name[5] == 'C' ? Axes::cylindrical : (own.name[5] == 'S' ? Axes::spherical : Axes::rectangular);
    return systems_[id] = Axes::spanned(kind, points[0], 2, points[1] - points[0], points[2] - points[0], own.origin);
}

Vec3 Bulk::position_of(const BulkCard& grid, int depth) {
    return axes(grid_card(grid, 1), 1, depth).point_at(grid.vector(2));
}

void Bulk::hold(const BulkCard& card, const std::string& label, int node, Components components, double value,
                std::vector<Restraint>& restraints) const {
    for (int c = 0; c < 6; ++c) {
        if ((components >> c & 1) != 0)
            restraints.push_back(model.restraint(card.origin, label, node, c, axes_of(node), value));
    }
}

void Bulk::read_grids() {
    if (take("GRDSET").size() > 1) take("GRDSET")[1].fail("there may be only one");
    defaults_ = take("GRDSET").empty() ? nullptr : take("GRDSET").data();
    grid_cards_ = by_number({"GRID"});
    system_cards_ = by_number({"CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S"});
    for (const char* name : {"CORD1R", "CORD1C", "CORD1S"}) {
        for_each(name, [&](const BulkCard& card) {
            if (card.has(4)) system_cards_.emplace(card.integer(4), &card);
        });
    }
    for_each("GRID", [&](const BulkCard& grid) {
        const Vec3 position = position_of(grid, 0);
        const Axes& own = axes(grid_card(grid, 5), 5);
        const auto [at, added] = nodes_.try_emplace(grid.integer(0, 0, INT32_MAX), model.mesh.nodes.size());
        if (!added && position != model.mesh.nodes[at->second])
            grid.fail("the grid " + std::to_string(at->first) + " is defined twice");
        if (!added) return;
        model.mesh.add_node(at->first, position);
        node_axes_.push_back(&own);
        if (grid_card(grid, 7).integer_or(7, 0) != 0) grid.fail("superelements are not read");
        hold(grid_card(grid, 6), "PS", at->second, components_in(grid_card(grid, 6), 6), 0, permanent);
    });
}

void Bulk::read_cells() {
    const std::tuple<const char*, std::size_t, std::size_t> kinds[] = {
        {"CQUAD4", 4, 4}, {"CQUADR", 4, 4}, {"CTRIA3", 3, 3}, {"CTRIAR", 3, 3},
        {"CQUAD8", 4, 8}, {"CTRIA6", 3, 6}, {"CQUAD", 4, 9},  {"CQUAD9", 4, 9}};
    for (const auto& kind : kinds) {
        for_each(std::get<0>(kind), [&](const BulkCard& card) {
            const auto [name, corners, count] = kind;
            std::vector<int> nodes;
            for (std::size_t i = 0; i < count; ++i) {
                if (i < corners || card.integer_or(2 + i, 0) != 0) nodes.push_back(node(card, 2 + i));
            }
            if (nodes.size() != corners && nodes.size() != count && (nodes.size() != 8 || card.integer_or(10, 0) != 0))
                card.fail("an element needs all of its mid-side grids, or none");
            if (!cells_.try_emplace(card.integer(0, 0, INT32_MAX), model.mesh.cell_count()).second)
                card.fail("the element " + std::to_string(card.integer(0)) + " is defined twice");
            model.mesh.add_cell(card.integer(0), nodes);
            cell_cards.push_back(&card);
        });
    }
    model.cell_walls.resize(model.mesh.cell_count());
}

}  // namespace nastran

FileMesh parse_nastran(std::string_view content, const std::filesystem::path& file, bool includes) {
    using namespace nastran;
    NastranFile cards = read_cards(content, file, includes);
    Bulk bulk(cards, file);
    std::map<std::int64_t, Group> surfaces;
    std::map<std::int64_t, Group> curves;
    const auto group_of = [](std::map<std::int64_t, Group>& groups, const BulkCard& card) -> Group& {
        const std::int64_t property = card.integer_or(1, card.integer(0));
        return groups.try_emplace(property, Group{.number = property}).first->second;
    };
    for (int cell = 0; cell < bulk.model.mesh.cell_count(); ++cell)
        bulk.model.problems.attempt([&] { group_of(surfaces, *bulk.cell_cards[cell]).cells.push_back(cell); });
    for (const char* name : {"CBAR", "CBEAM", "CROD"})
        bulk.for_each(name, [&](const BulkCard& card) {
            group_of(curves, card).lines.push_back({bulk.node(card, 2), bulk.node(card, 3)});
        });
    for (const BulkCard* card : bulk.unread()) {
        if (card->name.starts_with("CQUAD") || card->name.starts_with("CTRI") || card->name == "CSHEAR")
            bulk.model.problems.add(card->origin, printable(card->name) + " is not read, and would leave a hole");
    }
    bulk.model.problems.fail(bulk.model.origin);

    FileMesh& mesh = bulk.model.mesh;
    for (auto& [number, group] : surfaces) mesh.groups.push_back(std::move(group));
    // Gmsh numbers its curves and its surfaces alike.
    for (auto& [number, group] : curves)
        mesh.groups.push_back({.name = "line " + std::to_string(number),
                               .number = surfaces.contains(number) ? -1 : number,
                               .lines = group.lines});
    if (!curves.empty() && cards.bulk.contains("PBAR") + cards.bulk.contains("PBARL") + cards.bulk.contains("PBEAM") +
                                   cards.bulk.contains("PBEAML") + cards.bulk.contains("PROD") >
                               0)
        mesh.warnings.emplace_back("bars, beams and rods only select edges, and add no stiffness");
    std::set<std::string> unused;
    for (const BulkCard* card : bulk.unread()) unused.insert(printable(card->name));
    if (!bulk.permanent.empty()) unused.insert("the grids' own constraints");
    if (!unused.empty()) mesh.warnings.push_back("these cards of the mesh file were not used: " + joined(unused));
    return std::move(mesh);
}

}  // namespace hhj::io
