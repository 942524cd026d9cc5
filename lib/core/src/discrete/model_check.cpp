#include "discrete/model_check.hpp"

#include "discrete/field_check.hpp"
#include "discrete/link_check.hpp"
#include "section/section_check.hpp"
#include "section/wall_check.hpp"
#include "support/arena.hpp"
#include "support/extras.hpp"

namespace hhj::detail {
namespace {

bool zero(const Vec3& v) { return v == Vec3{}; }

Status check_support(const Model& model, const Support& support) {
    if (const Status status = check_selection(model, support.on); !status) return status;
    const Hold hold = support.hold;
    if (hold == Hold::none) return invalid_model("the support holds nothing");
    const bool on_tie = is_on_tie(support.on);
    if (!holds(Hold::clamped | Hold::along_normal |
                   (on_tie ? Hold::rotation_x | Hold::rotation_y | Hold::rotation_z : Hold::shear),
               hold))
        return invalid_model("the support holds something unknown");
    if (!in_range(support.normal) || !in_range(support.displacement) || !in_range(support.rotation)) {
        return invalid_model("a number is not finite");
    }
    for (const Field* scale : support.scales) {
        if (!with_extras && scale != nullptr) return invalid_model("this support takes no scale");
        if (const Status status = with_extras ? check_field(scale, model.mesh) : Status{}; !status) return status;
    }
    if (holds(hold, Hold::along_normal) == zero(support.normal)) {
        return invalid_model(zero(support.normal) ? "the normal is zero" : "a normal is given but not held");
    }
    if (const Status status = with_extras ? check_linked_support(support) : Status{}; !status || on_tie) return status;
    if ((holds(hold, Hold::rotation) || holds(hold, Hold::shear)) && support.on.edges.empty() &&
        !has_cells(support.on)) {
        return invalid_model("a rotation or a shear can be held on edges only, not at nodes");
    }
    if (!holds(hold, Hold::rotation) && !zero(support.rotation))
        return invalid_model("a rotation is given but not held");
    return {};
}

Status check_load(const Model& model, const Load& load) {
    if (load.type < LoadType::force || load.type > (with_extras ? LoadType::moment : LoadType::gravity))
        return invalid_model("the type of load is unknown");
    if (!in_range(load.vector) || !in_range(load.pressure)) return invalid_model("a number is not finite");
    if (load.type == LoadType::pressure ? !zero(load.vector) : load.pressure != 0) {
        return invalid_model("a pressure takes no vector, and the other loads no pressure");
    }
    if (is_heat(load.type) ? !zero(load.vector) || !in_range(load.temperature) : load.temperature != 0)
        return invalid_model("heat takes a finite temperature alone, and no other load does");
    if (load.scale != nullptr) {
        const bool can_vary = load.type != LoadType::total_force && !is_on_tie(load.on);
        if (!with_extras || !can_vary) return invalid_model("this load takes no scale");
        if (const Status status = check_field(load.scale, model.mesh); !status) return status;
    }
    if (with_extras && (is_on_tie(load.on) ? load.type != LoadType::force && load.type != LoadType::moment
                                           : load.type == LoadType::moment))
        return invalid_model("a tie's point takes a force or a moment, and nothing else takes a moment");
    const bool on_nodes = load.type == LoadType::force;
    const bool on_cells = load.type >= LoadType::area_force;
    const bool on_edges = !on_nodes && !on_cells;
    if ((!on_nodes && !load.on.nodes.empty()) || (!on_edges && !load.on.edges.empty()) ||
        (!on_cells && has_cells(load.on))) {
        if (on_nodes) return invalid_model("a force acts on nodes only");
        return invalid_model(on_edges ? "this load acts on edges only" : "this load acts on cells only");
    }
    return check_selection(model, load.on);
}

}  // namespace

Status check_selection(const Model& model, const Selection& on) {
    const Mesh& mesh = model.mesh;
    const bool has_mesh = !on.nodes.empty() || !on.edges.empty() || has_cells(on);
    if (on.tie != -1) {
        const bool is_tie = is_on_tie(on) && on.tie < length(model.ties) && !has_mesh;
        return is_tie ? Status{} : invalid_model("the selection is not one tie alone");
    }
    if (!has_mesh) return invalid_model("the selection is empty");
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

Status check_structure(const Model& model, const Method& method) {
    if (const Status status = check_mesh(model.mesh); !status) return status;
    const bool general = method.transverse_shear ||
                         std::ranges::any_of(model.sections, [](const Section& s) { return s.wall != nullptr; });
    if (!with_extras && (model.mesh.cut_distorted || general || has_link_entries(model))) {
        return invalid_model("a build with HHJ_BASIC has none of the extras");
    }
    if (with_extras && general && (method.formulation != Formulation::standard || method.membrane > Membrane::regge))
        return invalid_model("general walls and transverse shear need the standard formulation and the regge membrane");
    if (model.sections.empty()) return invalid_model("the model has no section");
    if (model.sections.size() > max_entries) return invalid_model("there are too many sections");
    for (int s = 0; s < length(model.sections); ++s) {
        const Section& section = model.sections[s];
        const bool has_wall = with_extras && section.wall != nullptr;
        Status status = has_wall ? check_wall(section, method) : check_section(section, method);
        if (status && has_wall) status = check_field(section.wall->thickness, model.mesh);
        if (!status) return invalid_model(status.cause, {.section = s});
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
    constexpr std::size_t most_conditions = std::size_t{1} << 27;  // so that each index fits an `Entry`
    if (std::max(model.supports.size(), model.loads.size()) > most_conditions) {
        return invalid_model("there are too many supports or loads");
    }
    for (int s = 0; s < length(model.supports); ++s) {
        Status status = check_support(model, model.supports[s]);
        status.place.support = s;
        if (!status) return status;
    }
    for (int l = 0; l < length(model.loads); ++l) {
        Status status = check_load(model, model.loads[l]);
        status.place.load = l;
        if (!status) return status;
    }
    return with_extras ? check_links(model) : Status{};
}

}  // namespace hhj::detail
