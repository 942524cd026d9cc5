#include "mesh/plan.hpp"

namespace hhj::detail {

Status Plan::make(Arena& arena, const Model& of, const Method& by) {
    model = of;
    method = by;
    topology.carve(arena, model.mesh, method);
    if (arena.fits()) topology.build();
    constraints.carve(arena, model, topology);
    if (arena.fits()) {
        if (const Status status = constraints.build(model, topology, {}); !status) return status;
    }
    numbering.plan(arena, topology, constraints);
    return arena.status();
}

}  // namespace hhj::detail
