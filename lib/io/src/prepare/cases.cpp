// A model's cases are one model, with other values of its loads. So those with the same supports can share an analysis.
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

/// A support's values are where it is to be at the load factor 1, and the analysis adds them to where it is.
void subtract_carried(const Origin& origin, Support& support, const std::vector<Stage>& stages) {
    for (const Stage& stage : stages) {
        const auto before =
            std::ranges::find_if(stage.supports, [&](const Support& other) { return hold_alike(support, other); });
        if (before == stage.supports.end() || !prescribes_motion(*before)) continue;
        if (support.scales != Support{}.scales || before->scales != Support{}.scales)
            origin.fail("a displacement that varies cannot be given again in a case that continues");
        support.displacement = support.displacement - stage.load_factor * before->displacement;
        support.rotation = support.rotation - stage.load_factor * before->rotation;
    }
}

/// Their values, too, are those at the load factor 1.
void set_equations(const CaseData& own, ModelData& data) {
    if (own.continues && own.equations &&
        !std::ranges::equal(own.equations->entries, data.equations.entries, link_alike))
        own.origin.fail("a case that continues can change the values of the equations, but not their terms");
    if (own.equations || !own.continues) data.equations = own.equations.value_or(data.cases->equations);
    for (std::size_t i = 0; own.continues && i < data.equations.entries.size(); ++i) {
        double& value = data.equations.entries[i].value;
        for (const Stage& stage : data.stages) value -= stage.load_factor * stage.equations[i].value;
        if (!own.equations) value = 0;
    }
}

}  // namespace

bool hold_alike(const Support& a, const Support& b) {
    const auto place_of = [](const Cylinder* cylinder) {
        return cylinder != nullptr ? std::pair(cylinder->origin, cylinder->axis) : std::pair<Vec3, Vec3>{};
    };
    return a.hold == b.hold && a.normal == b.normal && a.on.tie == b.on.tie &&
           place_of(a.cylinder) == place_of(b.cylinder) &&
           (a.scales == Support{}.scales) == (b.scales == Support{}.scales) &&
           std::ranges::equal(a.on.nodes, b.on.nodes) && std::ranges::equal(a.on.edges, b.on.edges) &&
           std::ranges::equal(a.on.cells, b.on.cells);
}

bool link_alike(const Equation& a, const Equation& b) {
    const auto parts_of = [](const EquationTerm& t) {
        return std::tie(t.node, t.coefficients, t.tie, t.rotation_coefficients, t.location.cell, t.location.xi);
    };
    return std::ranges::equal(a.terms, b.terms, {}, parts_of, parts_of);
}

void set_case(ModelData& data, int index, double reached) {
    const Cases& cases = *data.cases;
    const CaseData& own = cases.list[index];
    const std::vector<Probe> probes = data.request.probes;
    data.request = own.request;
    data.printed = own.printed;
    data.load_entry_count = own.load_entry_count;
    data.options.stable_path = own.stable_path;
    if (own.continues) {
        if (reached != 0) data.stages.push_back({data.supports.entries, data.loads, data.equations.entries, reached});
        // An imperfection has moved them.
        data.request.probes = probes;
        if (!data.stages.empty()) data.mesh.cut_distorted = data.stands_for_surface;
    }
    if (!own.continues || has_load_path(own.request)) data.options.linear = own.request.type == AnalysisType::linear;
    if (data.stages.empty()) data.mesh.cut_distorted = cuts_distorted(data);

    if (own.supports || !own.continues) data.supports = own.supports.value_or(cases.supports);
    for (std::size_t i = 0; own.continues && i < data.supports.entries.size(); ++i) {
        Support& support = data.supports.entries[i];
        if (!own.supports) support.displacement = support.rotation = {};
        if (own.supports) subtract_carried(data.supports.origins[i], support, data.stages);
    }
    data.loads = cases.loads;
    for (std::size_t i = 0; i < data.loads.size(); ++i) {
        const bool acts = (i >= own.first_load && i < own.end_load) || (i < cases.list[0].first_load && !own.continues);
        if (!acts) data.loads[i] = {.on = data.loads[i].on, .type = data.loads[i].type, .scale = data.loads[i].scale};
    }
    set_equations(own, data);
}

}  // namespace hhj::io
