// Modes, and the meshes that are made from them or from facets.
#include "handles.hpp"

using namespace hhj;
using namespace hhj::detail;

namespace {

Status copy_mesh(const Mesh& from, hhj_mesh& to) {
    to.mesh.take_geometry(from);
    to.mesh.cut_distorted = from.cut_distorted;
    return {};
}

}  // namespace

int hhj_find_modes(hhj_analysis* analysis, int kind, int count, int (*progress)(int found, void* context),
                   void* context, hhj_modes** modes, hhj_status* status) {
    return hand_out(modes, status, [&](hhj_modes& made) -> Status {
        if (analysis == nullptr) return null_argument;
        if (kind < HHJ_BUCKLING || kind > HHJ_VIBRATION)
            return {Code::invalid_argument, "there is no such kind of modes"};
        if (const Status read = read_entries(*analysis); !read) return read;
        ModeSearch search{ModeKind{kind}, count};
        if (progress != nullptr)
            search.progress = [=](const ModeProgress& p) { return progress(p.found, context) != 0; };
        made.are_frequencies = kind == HHJ_VIBRATION;
        return find_modes(analysis->analysis, search, made.modes);
    });
}

int hhj_mode_count(const hhj_modes* modes) {
    return modes != nullptr ? static_cast<int>(modes->modes.values().size()) : 0;
}

int hhj_get_mode(const hhj_modes* modes, int index, hhj_mode* mode, hhj_status* status) {
    if (index < 0 || index >= hhj_mode_count(modes))
        return finish({Code::invalid_argument, "there is no such mode"}, status);
    const ModeDoubts& doubts = modes->modes.doubts()[index];
    const hhj_mode own{.value = modes->modes.values()[index],
                       .nonlinear = doubts.nonlinear ? 1 : 0,
                       .not_conservative = doubts.not_conservative ? 1 : 0,
                       .mechanism = doubts.mechanism ? 1 : 0,
                       .shear_share = doubts.shear_share};
    return finish(write_struct(own, mode), status);
}

int hhj_mode_shape(const hhj_modes* modes, int index, size_t count, const int* cells, const double* xi,
                   double* displacements, hhj_status* status) {
    return guarded(status, [&] {
        Status result;
        for (size_t i = 0; result && i < count; ++i) {
            if (modes == nullptr || cells == nullptr || xi == nullptr || displacements == nullptr) return null_argument;
            Vec3 shape{};
            result = modes->modes.displacement(index, {cells[i], {xi[2 * i], xi[2 * i + 1]}}, shape);
            to_c(shape, displacements + 3 * i);
        }
        return result;
    });
}

void hhj_free_modes(hhj_modes* modes) { delete modes; }

int hhj_smooth_mesh(const hhj_model* model, double angle, const int* cell_surfaces, hhj_mesh** mesh, char** warnings,
                    hhj_status* status) {
    if (warnings != nullptr) *warnings = nullptr;
    return hand_out(mesh, status, [&](hhj_mesh& made) {
        HeapTranslation given;
        if (const Status read = given.read(model, nullptr); !read) return read;
        const Model& own = given.handle->model;
        const std::size_t cells = cell_surfaces != nullptr ? own.mesh.cell_count() : 0;
        const io::SmoothMesh smooth(own, {angle, {cell_surfaces, cells}});
        std::string lines;
        for (const std::string& warning : smooth.warnings()) lines += warning + '\n';
        const Status copied = copy_mesh(smooth.mesh(), made);
        hand_out_text(lines, warnings);
        return copied;
    });
}

int hhj_imperfect_mesh(const hhj_modes* modes, size_t count, const double* amplitudes, hhj_mesh** mesh,
                       hhj_status* status) {
    return hand_out(mesh, status, [&](hhj_mesh& made) {
        if (modes == nullptr || amplitudes == nullptr) return null_argument;
        std::vector<Imperfection> parts;
        for (const double amplitude : std::span(amplitudes, count)) parts.push_back({length(parts), amplitude});
        ImperfectMesh imperfect;
        const Status result = imperfect.make(modes->modes, parts);
        return result ? copy_mesh(imperfect.mesh(), made) : result;
    });
}

int hhj_copy_mesh(const hhj_analysis* analysis, hhj_mesh** mesh, hhj_status* status) {
    return hand_out(mesh, status, [&](hhj_mesh& made) {
        return analysis != nullptr ? copy_mesh(analysis->model.mesh, made) : null_argument;
    });
}

int hhj_use_mesh(const hhj_mesh* mesh, hhj_model* model, hhj_status* status) {
    hhj_model own{};
    if (const Status read = mesh != nullptr ? read_struct(model, 0, own) : null_argument; !read)
        return finish(read, status);
    const Mesh view = mesh->mesh.view();
    if (view.cut_distorted && model->size <= offsetof(hhj_model, cut_distorted))
        return finish({Code::invalid_argument, "this mesh needs a model that has the field cut_distorted"}, status);
    own.nodes = view.nodes.data()->data();
    own.node_count = view.nodes.size();
    own.cell_offsets = view.cell_offsets.data();
    own.cell_nodes = view.cell_nodes.data();
    own.cell_count = view.cell_count();
    own.cut_distorted = view.cut_distorted ? 1 : 0;
    return finish(write_struct(own, model), status);
}

void hhj_free_mesh(hhj_mesh* mesh) { delete mesh; }
