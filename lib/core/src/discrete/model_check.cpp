#include "discrete/model_check.hpp"

#include "section/section_check.hpp"
#include "support/arena.hpp"
#include "support/extras.hpp"

namespace hhj::detail {
namespace {

bool zero(const Vec3& v) { return v == Vec3{}; }

bool has_cells(const Selection& on) { return on.all_cells || !on.cells.empty(); }

Status check_selection(const Mesh& mesh, const Selection& on) {
    if (on.nodes.empty() && on.edges.empty() && !has_cells(on)) return invalid_model("the selection is empty");
    if (std::max({on.nodes.size(), on.edges.size(), on.cells.size()}) > max_entries) {
        return invalid_model("the selection is too large");
    }
    if (on.all_cells && !on.cells.empty()) return invalid_model("the selection has both all cells and a list of them");
    const auto outside = [&](int node) { return node < 0 || node >= length(mesh.nodes); };
    for (const int node : on.nodes) {
        if (outside(node)) return invalid_model("the node index is out of range", {.node = node});
    }
    for (const Edge& edge : on.edges) {
        for (const int node : edge) {
            if (outside(node)) return invalid_model("the node index is out of range", {.node = node});
        }
    }
    for (const int cell : on.cells) {
        if (cell < 0 || cell >= mesh.cell_count())
            return invalid_model("the cell index is out of range", {.cell = cell});
    }
    return {};
}

Status check_support(const Mesh& mesh, const Support& support) {
    if (const Status status = check_selection(mesh, support.on); !status) return status;
    const Hold hold = support.hold;
    if (hold == Hold::none) return invalid_model("the support holds nothing");
    if (!holds(Hold::clamped | Hold::along_normal, hold)) return invalid_model("the support holds something unknown");
    if (!in_range(support.normal) || !in_range(support.displacement) || !in_range(support.rotation)) {
        return invalid_model("a number is not finite");
    }
    if (holds(hold, Hold::along_normal) == zero(support.normal)) {
        return invalid_model(zero(support.normal) ? "the normal is zero" : "a normal is given but not held");
    }
    if (holds(hold, Hold::rotation) && support.on.edges.empty() && !has_cells(support.on)) {
        return invalid_model("a rotation can be held on edges only, not at nodes");
    }
    if (!holds(hold, Hold::rotation) && !zero(support.rotation))
        return invalid_model("a rotation is given but not held");
    return {};
}

Status check_load(const Mesh& mesh, const Load& load) {
    if (load.type < LoadType::force || load.type > LoadType::gravity)
        return invalid_model("the type of load is unknown");
    if (!in_range(load.vector) || !in_range(load.pressure)) return invalid_model("a number is not finite");
    if (load.type == LoadType::pressure ? !zero(load.vector) : load.pressure != 0) {
        return invalid_model("a pressure takes no vector, and the other loads no pressure");
    }
    const bool on_nodes = load.type == LoadType::force;
    const bool on_cells = load.type >= LoadType::area_force;
    const bool on_edges = !on_nodes && !on_cells;
    if ((!on_nodes && !load.on.nodes.empty()) || (!on_edges && !load.on.edges.empty()) ||
        (!on_cells && has_cells(load.on))) {
        if (on_nodes) return invalid_model("a force acts on nodes only");
        return invalid_model(on_edges ? "this load acts on edges only" : "this load acts on cells only");
    }
    return check_selection(mesh, load.on);
}

}  // namespace

Status check_structure(const Model& model, const Method& method) {
    if (const Status status = check_mesh(model.mesh); !status) return status;
    if (!with_extras && model.mesh.cut_distorted) {
        return invalid_model("a build with HHJ_BASIC cannot cut distorted cells");
    }
    if (model.sections.empty()) return invalid_model("the model has no section");
    if (model.sections.size() > max_entries) return invalid_model("there are too many sections");
    for (int s = 0; s < length(model.sections); ++s) {
        if (const Status status = check_section(model.sections[s], method); !status) {
            return invalid_model(status.cause, {.section = s});
        }
    }
    if (model.cell_sections.empty() ? model.sections.size() > 1
                                    : model.cell_sections.size() + 1 != model.mesh.cell_offsets.size()) {
        return invalid_model("each cell needs a section index, unless there is one section and no index");
    }
    for (int c = 0; c < length(model.cell_sections); ++c) {
        if (model.cell_sections[c] < 0 || model.cell_sections[c] >= length(model.sections)) {
            return invalid_model("the section index is out of range", {.cell = c});
        }
    }
    return {};
}

Status check_conditions(const Model& model) {
    if (std::max(model.supports.size(), model.loads.size()) > max_entries) {
        return invalid_model("there are too many supports or loads");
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

}  // namespace hhj::detail
