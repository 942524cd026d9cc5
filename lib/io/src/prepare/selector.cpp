#include "prepare/selector.hpp"

#include "prepare/box_cuts.hpp"
#include "prepare/shortcuts.hpp"

namespace hhj::io {
namespace {

/// Whether there is something for the target to act on. A support would take anything.
bool suits(Target target, bool has_nodes, bool has_edges, bool has_cells) {
    if (takes_cells(target)) return has_cells;
    return target == Target::edges ? has_edges : has_nodes;
}

bool suits(Target target, const Group& group) {
    return target != Target::support && suits(target, !group.nodes.empty(), !group.lines.empty(), !group.cells.empty());
}

/// In lower case; empty for a scope that is no name.
std::string keyword_of(const Scope& on) {
    const auto* group = std::get_if<GroupName>(&on.what);
    return group != nullptr ? lower_case(group->name) : "";
}

const char* loss_of(Target target) {
    if (target == Target::section) return "do not get this section";
    return target == Target::support ? "are not held" : "get no load";
}

/// By its exact name, else in any case, else by number.
std::vector<const Group*> find_groups(const FileMesh& mesh, const Scope& on, Target target) {
    const std::string& name = std::get<GroupName>(on.what).name;
    const bool is_text = !std::get<GroupName>(on.what).is_number;
    std::vector<const Group*> found;
    const auto collect = [&](const auto& matches) {
        for (const Group& group : mesh.groups) {
            if (matches(group)) found.push_back(&group);
        }
        return !found.empty();
    };
    if (is_text && !name.empty() && collect([&](const Group& g) { return g.name == name; })) return found;
    const std::string loose = lower_case(trimmed(name));
    if (is_text && !loose.empty() && collect([&](const Group& g) { return lower_case(trimmed(g.name)) == loose; })) {
        if (found.front()->name != found.back()->name)
            on.origin.fail("several groups differ from " + in_quotes(name) + " only in case");
        return found;
    }
    if (collect([&](const Group& g) { return g.number >= 0 ? std::to_string(g.number) == name : g.name == name; }) &&
        found.size() > 1) {
        std::erase_if(found, [&](const Group* g) { return !suits(target, *g); });
        if (found.size() != 1)
            on.origin.fail("groups of several dimensions have the number " + name + "; give them names");
    }
    return found;
}

[[noreturn]] void fail_unknown_group(const FileMesh& mesh, const Scope& on) {
    std::vector<std::string> names{"all", "boundary"};
    for (const Group& group : mesh.groups)
        names.push_back(group.name.empty() ? std::to_string(group.number) : group.name);
    const std::string& name = std::get<GroupName>(on.what).name;
    std::string text = "the mesh has no group " + in_quotes(name) +
                       suggestion(name, std::vector<std::string_view>(names.begin(), names.end()));
    for (const std::string& warning : mesh.warnings) text += " (" + warning + ')';
    on.origin.fail(text);
}

/// The normal of the points' plane; zero if they are in line, and NaN if they are in no plane.
Vec3 normal_through(const std::vector<Vec3>& points, double tolerance) {
    const auto furthest = [&](const auto& measure) {
        return *std::max_element(points.begin(), points.end(),
                                 [&](const Vec3& a, const Vec3& b) { return measure(a) < measure(b); });
    };
    const Vec3 a = furthest([&](const Vec3& p) { return norm(p - points[0]); });
    const Vec3 along = unit(furthest([&](const Vec3& p) { return norm(p - a); }) - a);
    const Vec3 across = cross(along, furthest([&](const Vec3& p) { return norm(cross(along, p - a)); }) - a);
    if (norm(across) <= 100 * tolerance) return {};
    const auto height = [&](const Vec3& p) { return std::abs(dot(p - a, unit(across))); };
    return height(furthest(height)) <= 10 * tolerance ? unit(across) : Vec3{NAN, NAN, NAN};
}

/// The selected nodes that no selected edge or cell has.
std::vector<int> loose_nodes(const Surface& surface, const Selected& selected) {
    std::vector<bool> covered(surface.mesh.nodes.size());
    for (const Edge& ends : selected.edges) {
        for (const int node : surface.nodes_on(surface.topology.find_edge(ends))) covered[node] = true;
    }
    for (const int cell : selected.cells) {
        for (const int node : surface.nodes_of(cell)) covered[node] = true;
    }
    std::vector<int> loose = selected.nodes;
    std::erase_if(loose, [&](int node) { return covered[node]; });
    return loose;
}

}  // namespace

void Selector::mark_edge(int edge, Marks& marks) const {
    marks.edges.resize(surface_.topology.edge_count());
    marks.edges[edge] = true;
    for (const int node : surface_.nodes_on(edge)) marks.nodes[node] = true;
}

void Selector::mark_members(const Scope& on, const Group& group, Target target, Marks& marks) {
    std::size_t lost = group.unusable;
    // Abaqus gives one name to a set of nodes and to the elements that touch them. Then only a load on cells means
    // those.
    const bool by_cells = takes_cells(target) || (group.nodes.empty() && group.lines.empty());
    if (by_cells && !group.cells.empty()) {
        marks.cells.resize(surface_.mesh.cell_count());
        for (const int cell : group.cells) {
            marks.cells[cell] = true;
            for (int s = 0; s < surface_.topology.sides(cell); ++s) mark_edge(surface_.topology.edge(cell, s), marks);
            for (const int node : surface_.nodes_of(cell)) marks.nodes[node] = true;
        }
    } else {
        for (const Edge& line : group.lines) {
            const int edge = surface_.topology.find_edge(line);
            if (edge >= 0) mark_edge(edge, marks);
            lost += edge < 0 ? 1 : 0;
        }
        if (!group.lines.empty()) marks.cells.resize(surface_.mesh.cell_count());
        marks.listed = true;
        for (const int node : group.nodes) {
            marks.nodes[node] = surface_.used[node];
            lost += surface_.used[node] ? 0 : 1;
        }
    }
    if (lost == 0) return;
    const std::string text = "the group has " + counted(lost, "member") + " off the shell's nodes, edges and cells";
    if (std::find(marks.nodes.begin(), marks.nodes.end(), true) == marks.nodes.end()) {
        on.origin.fail(text + ", and no other; a point or a line must be embedded in the surface");
    }
    warn(on, text + ", which are left out");
}

/// A mesh may have a group of this name too. It is meant if it has what the entry acts on, but sections, which must
/// cover the mesh, always take everything.
void Selector::mark_all(const Scope& on, Target target, Marks& marks) {
    const Marks everything{surface_.used, {}, {}};
    const std::vector<const Group*> groups = find_groups(surface_.mesh, on, target);
    for (const Group* group : groups) {
        if (group->unusable == 0) mark_members(on, *group, target, marks);
    }
    const Selected own = groups.empty() ? Selected{} : gather(marks);
    const bool suitable = suits(target, !own.nodes.empty(), !own.edges.empty(), !own.cells.empty());
    if (!suitable || detail::length(own.cells) == surface_.mesh.cell_count()) {
        marks = everything;
    } else if (target == Target::section) {
        warn(on, "this is every cell, not the mesh's own group " + in_quotes(groups[0]->name));
        marks = everything;
    } else {
        warn(on, "this is the mesh's own group " + in_quotes(groups[0]->name) + ", not everything");
    }
}

void Selector::mark_group(const Scope& on, Target target, Marks& marks) {
    const std::vector<const Group*> groups = find_groups(surface_.mesh, on, target);
    const std::string name = keyword_of(on);
    if (!groups.empty()) {
        if (name == "boundary")
            warn(on, "this is the mesh's own group " + in_quotes(groups[0]->name) + ", not every free edge");
        for (const Group* group : groups) mark_members(on, *group, target, marks);
    } else if (name == "boundary") {
        marks.cells.resize(surface_.mesh.cell_count());
        for (int edge = 0; edge < surface_.topology.edge_count(); ++edge) {
            if (surface_.topology.sides_on(edge).size() == 1) mark_edge(edge, marks);
        }
    } else {
        fail_unknown_group(surface_.mesh, on);
    }
}

void Selector::mark_listed(const NodeList& list, Marks& marks) {
    marks.listed = true;
    for (const NodeList::Item& item : list.items) marks.nodes[used_node_of(item.id, item.origin)] = true;
}

void Selector::mark_region(const Scope& on, const Region& region, Marks& marks) {
    const std::vector<Vec3>& nodes = surface_.mesh.nodes;
    int nearest = -1;
    double least = HUGE_VAL;
    std::size_t count = 0;
    for (int node = 0; node < detail::length(nodes); ++node) {
        if (!surface_.used[node]) continue;
        double distance = 0;
        for (int c = 0; c < 3; ++c)
            distance = std::max({distance, region.box.low[c] - nodes[node][c], nodes[node][c] - region.box.high[c]});
        marks.nodes[node] = distance <= surface_.tolerance();
        count += marks.nodes[node] ? 1 : 0;
        if (nearest < 0 || distance < least) std::tie(nearest, least) = std::pair(node, distance);
    }
    if (count == 0) on.origin.fail("the selection is empty; the nearest is " + surface_.mesh.node_name(nearest));
    if (count > 1 && region.kind == Region::Kind::point)
        warn(on, std::to_string(count) + " coincident nodes are at this point, and each is selected");
}

Selected Selector::gather(const Marks& marks) const {
    const detail::Topology& topology = surface_.topology;
    const auto take = [&](const std::vector<bool>& given, int index, const auto& nodes) -> bool {
        return given.empty() ? std::all_of(nodes.begin(), nodes.end(), [&](int n) { return marks.nodes[n]; })
                             : given[index];
    };
    Selected selected;
    for (int cell = 0; cell < topology.cell_count(); ++cell) {
        if (take(marks.cells, cell, surface_.nodes_of(cell))) selected.cells.push_back(cell);
    }
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        const detail::CellSide& side = topology.owner(edge);
        if (marks.nodes[side.low] && take(marks.edges, edge, surface_.nodes_of(side)))
            selected.edges.push_back({side.low, side.high});
    }
    for (int node = 0; node < detail::length(marks.nodes); ++node) {
        if (marks.nodes[node]) selected.nodes.push_back(node);
    }
    return selected;
}

void Selector::check_box(const Scope& on, const Box& given, Target target, const Selected& selected) {
    const Box box = given.widened(surface_.tolerance());
    const BoxCut cut =
        takes_cells(target) ? cells_cut_by(box, surface_, selected) : edges_cut_by(box, surface_, selected);
    if (cut.count == 0) return;
    warn(on, "the box cuts through " + counted(cut.count, takes_cells(target) ? "cell" : "edge") + ", as at " +
                 surface_.mesh.cell_name(cut.example) + "; they " + loss_of(target) + ", which leaves out " +
                 percent_text(cut.share) + " of the " + (takes_cells(target) ? "area" : "length") +
                 " in the box. Split the mesh along its faces");
}

Selector::Marks Selector::mark(const Scope& on, Target target) {
    Marks marks{.nodes = std::vector<bool>(surface_.mesh.nodes.size())};
    if (const auto* region = std::get_if<Region>(&on.what)) {
        mark_region(on, *region, marks);
    } else if (const auto* list = std::get_if<NodeList>(&on.what)) {
        mark_listed(*list, marks);
    } else if (keyword_of(on) == "all") {
        mark_all(on, target, marks);
    } else {
        mark_group(on, target, marks);
    }
    return marks;
}

void Selector::trace_line(const Scope& on, Selected& selected) {
    const auto [dropped, doubtful_cell] = drop_shortcuts(surface_, selected);
    if (doubtful_cell >= 0) {
        warn(on, "the nodes trace a line, and also select the whole of a part one cell wide, at " +
                     surface_.mesh.cell_name(doubtful_cell) +
                     "; if only its rim is meant, select that by a group of lines or by \"boundary\"");
    }
    if (dropped > 0) {
        notes_.push_back(on.origin.with_place("the nodes trace a line, which leaves out " + counted(dropped, "edge") +
                                              " that cut across its corners"));
    }
}

Selected Selector::select(const Scope& on, Target target) {
    if (std::holds_alternative<TieName>(on.what)) on.origin.fail("this acts on the mesh, and not on a tie's point");
    if (const auto* members = std::get_if<Members>(&on.what)) return select_members(on.origin, *members, target);
    // Marking takes a time in proportion to the mesh, and an equation has a list for each term.
    if (const auto* list = std::get_if<NodeList>(&on.what);
        list != nullptr && list->items.size() == 1 && target == Target::nodes)
        return {.nodes = {used_node_of(list->items[0].id, list->items[0].origin)}};
    const Marks marks = mark(on, target);
    Selected selected = gather(marks);
    if (selected.nodes.empty()) {
        const std::string& cause = surface_.mesh.why_groups_are_empty;
        const bool explained = !cause.empty() && std::holds_alternative<GroupName>(on.what);
        on.origin.fail("the selection is empty" + (explained ? ": " + cause : ""));
    }
    if (marks.listed && marks.edges.empty() && (target == Target::edges || target == Target::support)) {
        trace_line(on, selected);
    }
    const auto* region = std::get_if<Region>(&on.what);
    const bool is_box = region != nullptr && region->kind == Region::Kind::box;
    if (is_box && target != Target::nodes && !(takes_cells(target) && selected.cells.empty())) {
        check_box(on, region->box, target, selected);
    }
    return keep_for(on, target, std::move(selected));
}

int Selector::one_node(const Scope& on) {
    const std::vector<int> nodes = select(on, Target::nodes).nodes;
    if (nodes.size() != 1)
        on.origin.fail("expected one node or a tie, and the selection has " + counted(nodes.size(), "node"));
    return nodes[0];
}

/// Keeps what the target acts on, and fails if that is nothing.
Selected Selector::keep_for(const Scope& on, Target target, Selected selected) {
    const std::string has = "the selection has " + counted(selected.nodes.size(), "node");
    if (target == Target::nodes) return {selected.nodes, {}, {}};
    if (takes_cells(target)) {
        if (selected.cells.empty()) on.origin.fail(has + " but no whole cell");
        return {{}, {}, selected.cells};
    }
    const std::vector<int> loose = loose_nodes(surface_, selected);
    const auto is_corner = [&](int node) { return surface_.topology.vertex_at(node) >= 0; };
    if (target == Target::edges) {
        if (selected.edges.empty()) on.origin.fail(has + " but no whole edge");
        if (const auto corner = std::find_if(loose.begin(), loose.end(), is_corner); corner != loose.end()) {
            warn(on, surface_.mesh.node_name(*corner) + " is selected, but is on no selected edge and takes no load");
        }
        return {{}, selected.edges, {}};
    }

    const auto is_on_side = [&](int node) { return is_corner(node) || surface_.is_on_side(node); };
    selected.nodes.clear();
    std::copy_if(loose.begin(), loose.end(), std::back_inserter(selected.nodes), is_on_side);
    if (selected.nodes.size() < loose.size()) {
        const std::string text = surface_.mesh.node_name(*std::find_if_not(loose.begin(), loose.end(), is_on_side)) +
                                 " is inside a cell that is not selected, and cannot be held";
        if (selected.nodes.empty() && selected.edges.empty()) on.origin.fail(text);
        warn(on, text);
    }
    return selected;
}

Vec3 Selector::plane_normal(const Scope& on, const Selected& selected) const {
    if (const auto* region = std::get_if<Region>(&on.what); region != nullptr && region->kind == Region::Kind::planes) {
        Vec3 axis{};
        for (int c = 0; c < 3; ++c) axis[c] = region->box.low[c] == region->box.high[c] ? 1 : 0;
        if (dot(axis, axis) == 1) return axis;
    }
    const auto positions = [&](std::span<const int> nodes, std::vector<Vec3>& points) {
        for (const int node : nodes) points.push_back(surface_.mesh.nodes[node]);
    };
    std::vector<Vec3> points;
    for (const Edge& ends : selected.edges) positions(surface_.nodes_on(surface_.topology.find_edge(ends)), points);
    Vec3 normal = normal_through(points, surface_.tolerance());

    std::vector<Vec3> all;
    positions(surface_.mesh.cell_nodes, all);
    const Vec3 plate = normal_through(all, surface_.tolerance());
    if (norm(plate) > 0) {
        // Of the planes through a straight edge of a flat plate, only the upright one mirrors it.
        const Edge& ends = selected.edges[0];
        normal =
            normal == Vec3{} ? cross(plate, unit(surface_.mesh.nodes[ends[1]] - surface_.mesh.nodes[ends[0]])) : Vec3{};
    }
    if (!(norm(normal) > 0)) on.origin.fail("the selected edges do not define one symmetry plane; give its \"normal\"");
    return normal;
}

}  // namespace hhj::io
