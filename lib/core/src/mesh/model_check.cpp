#include "mesh/model_check.hpp"

#include <bit>
#include <cmath>

#include "element/reference_element.hpp"

namespace hhj::detail {
namespace {

/// With at most 91 dofs a cell, every index then fits an int.
constexpr std::size_t max_cells = std::size_t{1} << 24;
constexpr std::size_t max_entries = std::size_t{1} << 29;

Status invalid(const char* cause, const Place& place = {}) { return {Code::invalid_model, cause, place}; }

/// Beyond this bound squares and products would overflow.
bool finite(double x) { return std::abs(x) <= 1e100; }
bool finite(const Vec3& v) { return finite(v[0]) && finite(v[1]) && finite(v[2]); }
bool zero(const Vec3& v) { return v == Vec3{}; }

bool has_cells(const Selection& on) { return on.all_cells || !on.cells.empty(); }

Status check_selection(const Mesh& mesh, const Selection& on) {
    if (on.nodes.empty() && on.edges.empty() && !has_cells(on)) return invalid("the selection is empty");
    if (std::max({on.nodes.size(), on.edges.size(), on.cells.size()}) > max_entries) {
        return invalid("the selection is too large");
    }
    if (on.all_cells && !on.cells.empty()) return invalid("the selection has both all cells and a list of them");
    const auto outside = [&](int node) { return node < 0 || node >= length(mesh.nodes); };
    for (const int node : on.nodes) {
        if (outside(node)) return invalid("the node index is out of range", {.node = node});
    }
    for (const Edge& edge : on.edges) {
        for (const int node : edge) {
            if (outside(node)) return invalid("the node index is out of range", {.node = node});
        }
    }
    for (const int cell : on.cells) {
        if (cell < 0 || cell >= mesh.cell_count()) return invalid("the cell index is out of range", {.cell = cell});
    }
    return {};
}

Status check_support(const Mesh& mesh, const Support& support) {
    if (const Status status = check_selection(mesh, support.on); !status) return status;
    const Hold hold = support.hold;
    if (hold == Hold::none) return invalid("the support holds nothing");
    if (!holds(Hold::clamped | Hold::along_normal, hold)) return invalid("the support holds something unknown");
    if (!finite(support.normal) || !finite(support.displacement) || !finite(support.rotation)) {
        return invalid("a number is not finite");
    }
    if (holds(hold, Hold::along_normal) == zero(support.normal)) {
        return invalid(zero(support.normal) ? "the normal is zero" : "a normal is given but not held");
    }
    if (holds(hold, Hold::rotation) && support.on.edges.empty() && !has_cells(support.on)) {
        return invalid("a rotation can be held on edges only, not at nodes");
    }
    if (!holds(hold, Hold::rotation) && !zero(support.rotation)) return invalid("a rotation is given but not held");
    return {};
}

Status check_load(const Mesh& mesh, const Load& load) {
    if (load.type < LoadType::force || load.type > LoadType::gravity) return invalid("the type of load is unknown");
    if (!finite(load.vector) || !finite(load.pressure)) return invalid("a number is not finite");
    if (load.type == LoadType::pressure ? !zero(load.vector) : load.pressure != 0) {
        return invalid("a pressure takes no vector, and the other loads no pressure");
    }
    const bool on_nodes = load.type == LoadType::force;
    const bool on_cells = load.type >= LoadType::area_force;
    const bool on_edges = !on_nodes && !on_cells;
    if ((!on_nodes && !load.on.nodes.empty()) || (!on_edges && !load.on.edges.empty()) ||
        (!on_cells && has_cells(load.on))) {
        return invalid(on_nodes   ? "a force acts on nodes only"
                       : on_edges ? "this load acts on edges only"
                                  : "this load acts on cells only");
    }
    return check_selection(mesh, load.on);
}

}  // namespace

Status check_mesh(const Mesh& mesh) {
    if (mesh.cell_offsets.size() > max_cells + 1 || mesh.nodes.size() > max_entries ||
        mesh.cell_nodes.size() > max_entries) {
        return invalid("the mesh is too large: the limits are 2^24 cells and 2^29 nodes");
    }
    if (mesh.cell_count() == 0) return invalid("the mesh has no cells");
    if (mesh.cell_offsets[0] != 0 || mesh.cell_offsets.back() != length(mesh.cell_nodes)) {
        return invalid("the cell offsets must run from 0 to the length of the cell nodes");
    }
    for (int c = 0; c < mesh.cell_count(); ++c) {
        const int end = mesh.cell_offsets[c + 1];
        if (end < mesh.cell_offsets[c] || end > length(mesh.cell_nodes) ||
            cell_type(end - mesh.cell_offsets[c]).order == 0) {
            return invalid("a cell has 3, 6, 10 or 15 nodes, or 4, 8, 9, 16 or 25", {.cell = c});
        }
        const std::span<const int> nodes = nodes_of(mesh, c);
        for (int i = 0; i < length(nodes); ++i) {
            const int node = nodes[i];
            if (node < 0 || node >= length(mesh.nodes)) {
                return invalid("the node index is out of range", {.cell = c, .node = node});
            }
            if (!finite(mesh.nodes[node])) return invalid("a coordinate is not finite", {.cell = c, .node = node});
            if (std::find(nodes.begin(), nodes.begin() + i, node) != nodes.begin() + i) {
                return invalid("the cell is degenerate: it names a node twice", {.cell = c, .node = node});
            }
        }
    }
    return {};
}

Status check_structure(const Model& model, const Method& method) {
    if (const Status status = check_mesh(model.mesh); !status) return status;
    if (model.sections.empty()) return invalid("the model has no section");
    if (model.sections.size() > max_entries) return invalid("there are too many sections");
    for (int s = 0; s < length(model.sections); ++s) {
        if (const Status status = check_section(model.sections[s], method); !status) {
            return invalid(status.cause, {.section = s});
        }
    }
    if (model.cell_sections.empty() ? model.sections.size() > 1
                                    : model.cell_sections.size() + 1 != model.mesh.cell_offsets.size()) {
        return invalid("each cell needs a section index, unless there is one section and no index");
    }
    for (int c = 0; c < length(model.cell_sections); ++c) {
        if (model.cell_sections[c] < 0 || model.cell_sections[c] >= length(model.sections)) {
            return invalid("the section index is out of range", {.cell = c});
        }
    }
    return {};
}

Status check_conditions(const Model& model) {
    if (std::max(model.supports.size(), model.loads.size()) > max_entries) {
        return invalid("there are too many supports or loads");
    }
    for (int s = 0; s < length(model.supports); ++s) {
        Status status = check_support(model.mesh, model.supports[s]);
        status.place.support = s;
        if (!status) return status;
    }
    for (int l = 0; l < length(model.loads); ++l) {
        Status status = check_load(model.mesh, model.loads[l]);
        status.place.load = l;
        if (!status) return status;
    }
    return {};
}

std::uint64_t conditions_fingerprint(const Model& model) {
    std::uint64_t hash = 0;
    const auto mix = [&](std::uint64_t value) { hash = std::rotl(hash ^ value, 23) * 0x100000001b3 + 1; };
    for (const Support& support : model.supports) {
        mix(static_cast<unsigned>(support.hold));
        for (const double n : support.normal) mix(std::bit_cast<std::uint64_t>(n));
        for (const int node : support.on.nodes) mix(node);
        mix(support.on.nodes.size());
        for (const Edge& edge : support.on.edges) mix(std::uint64_t{max_entries} * edge[0] + edge[1]);
        mix(support.on.all_cells ? 1 : 0);
        for (const int cell : support.on.cells) mix(cell);
    }
    for (const Load& load : model.loads) mix(static_cast<unsigned>(load.type));
    return hash;
}

}  // namespace hhj::detail
