#include "loads/motion.hpp"

#include <limits>

#include "discrete/edges.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Two rotations that differ by less than this share are the same.
constexpr double same_rotation = 1e-6;

}  // namespace

Status read_motion(Structure& s, std::span<double> motion) {
    Status status = s.constraints.build(s.model, motion);
    if (!status) return status;
    // Until all supports have been read, NaN marks a hinge that none has named.
    const std::span<double> hinges = motion.subspan(s.dofs.hinge(0));
    fill(hinges, std::numeric_limits<double>::quiet_NaN());
    for (int index = 0; index < length(s.model.supports) && status; ++index) {
        const Support& support = s.model.supports[index];
        if (!holds(support.hold, Hold::rotation)) continue;
        s.topology.for_each_edge(support.on, [&](int edge) {
            const Place place{.support = index, .node = s.topology.owner(edge).low};
            double& slot = motion[s.dofs.hinge(edge)];
            const std::optional<double> angle = EdgeCurve(s, edge).axial_component(support.rotation);
            if (!angle) {
                status = {Code::invalid_model, "the rotation must point along the edge", place};
            } else if (std::abs(*angle - slot) > same_rotation * std::abs(*angle)) {
                status = {Code::invalid_model, "an earlier support prescribes another rotation here", place};
            }
            slot = angle.value_or(0);
        });
    }
    for (double& angle : hinges) angle = std::isnan(angle) ? 0 : angle;
    return status;
}

}  // namespace hhj::detail::HHJ_WIDE
