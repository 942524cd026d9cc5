#include "discrete/model_check.hpp"
#include "prepare/smoothing/smoothing.hpp"

namespace hhj::io {

struct SmoothMesh::Data {
    FileMesh mesh;
    Rebuilding plan;
};

namespace {

FileMesh copy_of(const Mesh& given, std::span<const int> surfaces) {
    FileMesh mesh;
    for (const Vec3& node : given.nodes) mesh.add_node(detail::length(mesh.nodes), node);
    for (int cell = 0; cell < given.cell_count(); ++cell) mesh.add_cell(cell, detail::nodes_of(given, cell));
    mesh.cell_surfaces.assign(surfaces.begin(), surfaces.end());
    mesh.has_solid_model = !surfaces.empty();
    return mesh;
}

}  // namespace

SmoothMesh::SmoothMesh(const Model& model, const SmoothOptions& options) {
    Status status = detail::check_mesh(model.mesh);
    if (status) status = detail::check_conditions(model);
    if (!status) throw Error(status.message().text);
    for (const std::span<const int> list : {model.cell_sections, options.cell_surfaces}) {
        if (!list.empty() && detail::length(list) != model.mesh.cell_count())
            throw Error("cell_sections and cell_surfaces must be empty, or have an entry for each cell");
    }
    if (!(options.angle >= 0 && options.angle <= widest_smooth_degrees))
        throw Error("the angle of smoothing must be from 0 to " + rounded_text(widest_smooth_degrees) + " degrees");

    const FileMesh given = copy_of(model.mesh, options.cell_surfaces);
    const Surface surface(given);
    const std::optional<double> angle = options.angle > 0 ? std::optional(options.angle) : std::nullopt;
    Rebuilding plan = plan_rebuilding(surface, model, {angle, angle.has_value()});
    FileMesh mesh = rebuilt_mesh(surface, plan);
    mesh.cut_distorted = true;
    plan.edge_sags = plan.cell_bulges = {};
    data_ = std::make_shared<Data>(Data{std::move(mesh), std::move(plan)});
}

Mesh SmoothMesh::mesh() const { return data_->mesh.view(); }
std::span<const Edge> SmoothMesh::sharp_edges() const { return data_->plan.sharp_edges; }
double SmoothMesh::largest_move() const { return data_->plan.largest_move; }
const std::vector<std::string>& SmoothMesh::warnings() const { return data_->plan.warnings; }

}  // namespace hhj::io
