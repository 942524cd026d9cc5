#include "imperfection.hpp"

#include <utility>

#include "base/points.hpp"
#include "prepare/model_data.hpp"

namespace hhj::job {

using namespace io;

ModelFile with_imperfection(const ModelFile& perfect, Solution& solution, const Modes& modes) {
    auto data = std::make_shared<ModelData>(data_of(perfect));
    std::vector<Imperfection> parts;
    for (const double amplitude : std::exchange(data->request.imperfection, {}))
        parts.push_back({detail::length(parts), amplitude});
    std::erase_if(parts, [](const Imperfection& part) { return part.amplitude == 0; });

    ImperfectMesh imperfect;
    solution.require(imperfect.make(modes, parts));
    data->mesh.take_geometry(imperfect.mesh());
    data->mesh.node_ids.resize(data->mesh.nodes.size(), -1);
    for (Probe& probe : data->request.probes) {
        if (probe.tie >= 0) continue;
        Location location;
        solution.require(solution.analysis().locate(probe.point, location));
        for (const auto& [mode, amplitude] : parts) {
            Vec3 shape{};
            solution.require(modes.displacement(mode, location, shape));
            probe.point = probe.point + amplitude * shape;
        }
    }
    return file_of(std::move(data));
}

}  // namespace hhj::job
