// libFuzzer targets for the parsers; HHJ_FUZZ_TARGET names one. Input may be refused with an `Error`, and nothing
// else may happen. No input can reach a file. tools/fuzz builds and runs them.
#include "formats/mesh_file.hpp"
#include "formats/model_json.hpp"
#include "prepare/joints.hpp"
#include "prepare/model_data.hpp"
#include "prepare/orientation.hpp"
#include "prepare/smoothing/smoothing.hpp"

namespace {

using namespace hhj;
using namespace hhj::io;

void survey(const FileMesh& mesh) {
    if (!detail::check_mesh(mesh.view())) return;
    const Surface surface(mesh);
    std::vector<std::string> warnings;
    check_joints(surface, warnings);
    find_orientation(surface);
    rebuilt_mesh(surface, plan_rebuilding(surface, {}, {}));
}

[[maybe_unused]] void gmsh(std::string_view input) { survey(parse_gmsh(decoded(std::string(input)), "mesh")); }

[[maybe_unused]] void abaqus(std::string_view input) {
    survey(parse_abaqus(decoded(std::string(input)), "deck", false));
}

/// Goes on into the core, which must refuse or solve whatever the reader lets through.
[[maybe_unused]] void model(std::string_view input) {
    const std::unique_ptr<ModelData> data = prepare(parse_model_json(decoded(std::string(input)), "model", nullptr));
    static std::vector<std::byte> buffer(std::size_t{1} << 22);
    data->options.max_iterations = 3;
    Analysis analysis;
    Status status = analysis.bind(data->model(), data->options, buffer);
    if (status) status = analysis.advance(1);
    data->describe(status);
    for (const Probe& probe : data->request.probes) {
        PointResult result;
        if (analysis.probe(probe.point, result) && std::isnan(result.von_mises + norm(result.displacement)))
            std::abort();
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        HHJ_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
