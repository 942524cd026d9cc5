#include "model/selector.hpp"

#include <climits>

#include "model/box_cuts.hpp"
#include "model/shortcuts.hpp"

namespace hhj::io {
namespace {

constexpr std::string_view axis_names[] = {"x", "y", "z"};

bool suits(const Group& group, Target target) {
    return takes_cells(target)       ? !group.cells.empty()
           : target == Target::edges ? !group.lines.empty()
                                     : target == Target::nodes && !group.nodes.empty();
}

/// By its exact name, else in any case, else by number.
std::vector<const Group*> find_groups(const FileMesh& mesh, const JsonValue& on, Target target) {
    const std::string name = on.is_text() ? on.text() : std::to_string(on.integer(0, INT_MAX));
    std::vector<const Group*> found;
    const auto collect = [&](const auto& matches) {
        for (const Group& group : mesh.groups) {
            if (matches(group)) found.push_back(&group);
        }
        return !found.empty();
    };
    if (on.is_text() && !name.empty() && collect([&](const Group& g) { return g.name == name; })) return found;
    const std::string loose = lower_case(trimmed(name));
    if (on.is_text() && !loose.empty() &&
        collect([&](const Group& g) { return lower_case(trimmed(g.name)) == loose; })) {
        if (found.front()->name != found.back()->name)
            on.fail("several groups differ from " + in_quotes(name) + " only in case");
        return found;
    }
    if (collect([&](const Group& g) { return g.number >= 0 ? std::to_string(g.number) == name : g.name == name; }) &&
        found.size() > 1) {
        std::erase_if(found, [&](const Group* g) { return !suits(*g, target); });
        if (found.size() != 1) on.fail("groups of several dimensions have the number " + name + "; give them names");
    }
    return found;
}

[[noreturn]] void fail_unknown_group(const FileMesh& mesh, const JsonValue& on) {
    std::vector<std::string> names{"all", "boundary"};
    for (const Group& group : mesh.groups)
        names.push_back(group.name.empty() ? std::to_string(group.number) : group.name);
    const std::string name = on.is_text() ? on.text() : exact_text(on.number());
    std::string text = "the mesh has no group " + in_quotes(name) +
                       suggestion(name, std::vector<std::string_view>(names.begin(), names.end()));
    for (const std::string& warning : mesh.warnings) text += " (" + warning + ')';
    on.fail(text);
}

/// A plane, a line, a point or a box, as a box.
Box region_of(const JsonValue& on) {
    if (on.has("point")) return {on["point"].vector(), on["point"].vector()};
    Box box;
    if (on.has("box")) {
        const std::vector<JsonValue> corners = on["box"].elements();
        if (corners.size() != 2) on["box"].fail("expected two opposite corners");
        for (const JsonValue& corner : corners) box.add(corner.vector());
        return box;
    }
    std::swap(box.low, box.high);
    for (int c = 0; c < 3; ++c) {
        if (on.has(axis_names[c])) box.low[c] = box.high[c] = on[axis_names[c]].number();
    }
    return box;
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
        for (const int node : surface.nodes_of(surface.topology.owner(surface.topology.find_edge(ends))))
            covered[node] = true;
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
    for (const int node : surface_.nodes_of(surface_.topology.owner(edge))) marks.nodes[node] = true;
}

void Selector::mark_members(const JsonValue& on, const Group& group, Target target, Marks& marks) {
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
        on.fail(text + ", and no other; a point or a line must be embedded in the surface");
    }
    warn(on, text + ", which are left out");
}

/// A mesh may have a group of this name too. It is meant if it has what the entry acts on, but sections, which must
/// cover the mesh, always take everything.
void Selector::mark_all(const JsonValue& on, Target target, Marks& marks) {
    const Marks everything{surface_.used, {}, {}};
    const std::vector<const Group*> groups = find_groups(surface_.mesh, on, target);
    for (const Group* group : groups) {
        if (group->unusable == 0) mark_members(on, *group, target, marks);
    }
    const Selected own = groups.empty() ? Selected{} : gather(marks);
    const bool suitable = takes_cells(target)       ? !own.cells.empty()
                          : target == Target::edges ? !own.edges.empty()
                                                    : !own.nodes.empty();
    if (!suitable || detail::length(own.cells) == surface_.mesh.cell_count()) {
        marks = everything;
    } else if (target == Target::section) {
        warn(on, "this is every cell, not the mesh's own group " + in_quotes(groups[0]->name));
        marks = everything;
    } else {
        warn(on, "this is the mesh's own group " + in_quotes(groups[0]->name) + ", not everything");
    }
}

void Selector::mark_group(const JsonValue& on, Target target, Marks& marks) {
    const std::vector<const Group*> groups = find_groups(surface_.mesh, on, target);
    const std::string name = on.is_text() ? lower_case(on.text()) : "";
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

void Selector::mark_listed(const JsonValue& list, Marks& marks) {
    const FileMesh& mesh = surface_.mesh;
    marks.listed = true;
    for (int node = 0, known = static_cast<int>(node_of_id_.size()); known == 0 && node < detail::length(mesh.nodes);
         ++node) {
        const auto [at, added] = node_of_id_.emplace(mesh.node_ids[node], node);
        if (!added) at->second = -1;
    }
    for (const JsonValue& item : list.elements()) {
        const auto found = node_of_id_.find(item.integer(0, INT_MAX));
        if (found == node_of_id_.end()) item.fail("the mesh has no node " + exact_text(item.number()));
        if (found->second < 0) item.fail("several instances have a node of this number; use a set");
        const int node = welded_.empty() ? found->second : welded_[found->second];
        if (!surface_.used[node]) item.fail(mesh.node_name(node) + " belongs to no cell");
        marks.nodes[node] = true;
    }
}

void Selector::mark_region(const JsonValue& on, Marks& marks) {
    on.allow_only({"x", "y", "z", "box", "point", "nodes"});
    const std::size_t keys = on.members().size();
    if (keys == 0 || (keys > 1 && (on.has("box") || on.has("point") || on.has("nodes")))) {
        on.fail(R"(expected some of "x", "y" and "z", or one of "box", "point" and "nodes")");
    }
    if (on.has("nodes")) return mark_listed(on["nodes"], marks);

    const Box region = region_of(on);
    const std::vector<Vec3>& nodes = surface_.mesh.nodes;
    int nearest = -1;
    double least = HUGE_VAL;
    std::size_t count = 0;
    for (int node = 0; node < detail::length(nodes); ++node) {
        if (!surface_.used[node]) continue;
        double distance = 0;
        for (int c = 0; c < 3; ++c)
            distance = std::max({distance, region.low[c] - nodes[node][c], nodes[node][c] - region.high[c]});
        marks.nodes[node] = distance <= surface_.tolerance();
        count += marks.nodes[node] ? 1 : 0;
        if (nearest < 0 || distance < least) std::tie(nearest, least) = std::pair(node, distance);
    }
    if (count == 0) on.fail("the selection is empty; the nearest is " + surface_.mesh.node_name(nearest));
    if (count > 1 && on.has("point"))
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

void Selector::check_box(const JsonValue& on, Target target, const Selected& selected) {
    const Box box = region_of(on).widened(surface_.tolerance());
    const BoxCut cut =
        takes_cells(target) ? cells_cut_by(box, surface_, selected) : edges_cut_by(box, surface_, selected);
    if (cut.count == 0) return;
    const char* const loss = target == Target::section   ? "do not get this section"
                             : target == Target::support ? "are not held"
                                                         : "get no load";
    warn(on, "the box cuts through " + counted(cut.count, takes_cells(target) ? "cell" : "edge") + ", as at " +
                 surface_.mesh.cell_name(cut.example) + "; they " + loss + ", which leaves out " +
                 percent_text(cut.share) + " of the " + (takes_cells(target) ? "area" : "length") +
                 " in the box. Split the mesh along its faces");
}

Selected Selector::select(const JsonValue& on, Target target) {
    Marks marks{std::vector<bool>(surface_.mesh.nodes.size()), {}, {}};
    if (on.is_object()) {
        mark_region(on, marks);
    } else if (on.is_text() && lower_case(on.text()) == "all") {
        mark_all(on, target, marks);
    } else if (on.is_array()) {
        on.fail("expected a group or a region, not a list; give an entry for each");
    } else {
        mark_group(on, target, marks);
    }
    Selected selected = gather(marks);
    if (selected.nodes.empty()) {
        const std::string& cause = surface_.mesh.why_groups_are_empty;
        on.fail("the selection is empty" + (cause.empty() || on.is_object() ? "" : ": " + cause));
    }
    if (marks.listed && marks.edges.empty() && (target == Target::edges || target == Target::support)) {
        const auto [dropped, doubtful_cell] = drop_shortcuts(surface_, selected);
        if (doubtful_cell >= 0) {
            warn(on, "the nodes trace a line, and also select the whole of a part one cell wide, at " +
                         surface_.mesh.cell_name(doubtful_cell) +
                         "; if only its rim is meant, select that by a group of lines or by \"boundary\"");
        }
        if (dropped > 0) {
            notes_.push_back(on.path() + ": the nodes trace a line, which leaves out " + counted(dropped, "edge") +
                             " that cut across its corners");
        }
    }
    if (on.is_object() && on.has("box") && target != Target::nodes && !(takes_cells(target) && selected.cells.empty()))
        check_box(on, target, selected);
    const std::string has = "the selection has " + counted(selected.nodes.size(), "node");
    if (target == Target::nodes) return {selected.nodes, {}, {}};
    if (takes_cells(target)) {
        if (selected.cells.empty()) on.fail(has + " but no whole cell");
        return {{}, {}, selected.cells};
    }
    const std::vector<int> loose = loose_nodes(surface_, selected);
    const auto is_corner = [&](int node) { return surface_.topology.vertex_at(node) >= 0; };
    if (target == Target::edges) {
        if (selected.edges.empty()) on.fail(has + " but no whole edge");
        if (const auto corner = std::find_if(loose.begin(), loose.end(), is_corner); corner != loose.end()) {
            warn(on, surface_.mesh.node_name(*corner) + " is selected, but is on no selected edge and takes no load");
        }
        return {{}, selected.edges, {}};
    }

    selected.nodes.clear();
    std::copy_if(loose.begin(), loose.end(), std::back_inserter(selected.nodes), is_corner);
    if (selected.nodes.size() < loose.size()) {
        const std::string text = surface_.mesh.node_name(*std::find_if_not(loose.begin(), loose.end(), is_corner)) +
                                 " is neither a corner nor on a selected edge, and cannot be held";
        if (selected.nodes.empty() && selected.edges.empty()) on.fail(text);
        warn(on, text);
    }
    return selected;
}

Vec3 Selector::plane_normal(const JsonValue& on, const Selected& selected) const {
    for (int c = 0; c < 3 && on.is_object() && on.members().size() == 1; ++c) {
        if (on.has(axis_names[c])) return {c == 0 ? 1.0 : 0, c == 1 ? 1.0 : 0, c == 2 ? 1.0 : 0};
    }
    const auto positions = [&](std::span<const int> nodes, std::vector<Vec3>& points) {
        for (const int node : nodes) points.push_back(surface_.mesh.nodes[node]);
    };
    std::vector<Vec3> points;
    for (const Edge& ends : selected.edges)
        positions(surface_.nodes_of(surface_.topology.owner(surface_.topology.find_edge(ends))), points);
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
    if (!(norm(normal) > 0)) on.fail("the selected edges do not define one symmetry plane; give its \"normal\"");
    return normal;
}

}  // namespace hhj::io
