#include <cstring>

#include "hhj/hhj.h"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A struct as a later release's header might have it.
template <class T>
struct Grown {
    T known;
    double added = 0;
};

struct CStrip {
    Shell shell = cantilever({4, 1}, {0, 0, 4});
    hhj_section section{sizeof(hhj_section), 0.1, 1.2e6};
    hhj_support clamp{sizeof(hhj_support), {.edges = shell.u_min[0].data(), .edge_count = 1}, HHJ_CLAMPED};
    hhj_load force{sizeof(hhj_load), {.edges = shell.u_max[0].data(), .edge_count = 1}, HHJ_TOTAL_FORCE, {0, 0, 4}};
    hhj_model model{sizeof(hhj_model),
                    shell.nodes[0].data(),
                    shell.nodes.size(),
                    shell.offsets.data(),
                    shell.cell_nodes.data(),
                    4,
                    &section,
                    1,
                    &clamp,
                    1,
                    &force,
                    1};
    hhj_options options{sizeof(hhj_options)};
    hhj_status status{sizeof(hhj_status)};
    hhj_analysis* analysis = nullptr;
    std::vector<std::byte> buffer = std::vector<std::byte>(1 << 21);

    int bind() { return hhj_bind(&model, &options, buffer.data(), buffer.size(), &analysis, &status); }

    double tip() {
        hhj_point point{sizeof(hhj_point)};
        REQUIRE(hhj_evaluate(analysis, 3, 1, 0, &point, nullptr) == HHJ_OK);
        return point.displacement[2];
    }
};

}  // namespace

TEST_CASE_FIXTURE(CStrip, "the C interface gives what the C++ one does, in exactly the bytes that it asks for") {
    std::size_t scratch = 0;
    hhj_cost cost{sizeof(hhj_cost)};
    REQUIRE(hhj_scratch_bytes(&model, &options, &scratch, &status) == HHJ_OK);
    REQUIRE(hhj_measure(&model, &options, buffer.data(), scratch, &cost, &status) == HHJ_OK);
    buffer = std::vector<std::byte>(cost.bytes - 1);
    CHECK(bind() == HHJ_BUFFER_TOO_SMALL);
    CHECK(status.bytes_needed == cost.bytes);
    CHECK(analysis == nullptr);
    buffer = std::vector<std::byte>(cost.bytes);
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);

    shell.solve();
    CHECK(cost.dofs == shell.analysis.size().dofs);
    CHECK(tip() == near(shell.at({10, 0, 0}).displacement[2], 1e-13));
    hhj_summary summary{sizeof(hhj_summary)};
    REQUIRE(hhj_summarise(analysis, &summary, &status) == HHJ_OK);
    CHECK(summary.energy == shell.analysis.summary().energy);
    CHECK(summary.reaction_force[2] == near(-4, 1e-6));
    double reaction[3] = {};
    CHECK(hhj_reaction(analysis, 0, reaction, &status) == HHJ_OK);
    CHECK(reaction[2] < 0);
    CHECK(std::string(hhj_version()) == version());

    const double before = tip();
    force.vector[2] = -4;
    REQUIRE(hhj_aim(analysis, 1, &status) == HHJ_OK);
    while (hhj_iterate(analysis, &status) == HHJ_IN_PROGRESS) {
    }
    CHECK(tip() == near(-before, 1e-8));
}

TEST_CASE_FIXTURE(CStrip, "C structs of another size") {
    Grown<hhj_load> loads[2] = {{force}, {force}};
    for (auto& load : loads) {
        load.known.size = sizeof(load);
        load.known.vector[2] = 2;
    }
    model.loads = &loads[0].known;
    model.load_count = 2;
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
    Grown<hhj_summary> summary{{sizeof(summary)}, 7};
    REQUIRE(hhj_summarise(analysis, &summary.known, &status) == HHJ_OK);
    CHECK(summary.known.applied_force[2] == near(4, 1e-12));
    CHECK(summary.added == 0);

    loads[1].added = 1;
    CHECK(bind() == HHJ_INVALID_ARGUMENT);
    CHECK(status.load == 1);
    model.size = 0;
    CHECK(bind() == HHJ_INVALID_ARGUMENT);
    CHECK(std::strstr(status.message, "sizeof") != nullptr);
}

TEST_CASE_FIXTURE(CStrip, "the C interface reports null pointers, bad models and cancellation") {
    CHECK(hhj_bind(nullptr, nullptr, buffer.data(), buffer.size(), &analysis, nullptr) == HHJ_INVALID_ARGUMENT);
    CHECK(hhj_advance(nullptr, 1, &status) == HHJ_INVALID_ARGUMENT);
    options.progress = [](const hhj_progress* progress, void*) { return progress->iterations < 2 ? 1 : 0; };
    REQUIRE(bind() == HHJ_OK);
    CHECK(hhj_summarise(analysis, nullptr, &status) == HHJ_INVALID_ARGUMENT);
    CHECK(hhj_advance(analysis, 1, &status) == HHJ_CANCELLED);
    CHECK(tip() == 0);
    section.thickness = -1;
    CHECK(bind() == HHJ_INVALID_MODEL);
    CHECK(std::string(status.message).starts_with("section 0: the thickness"));
    clamp.on.edges = nullptr;
    CHECK(bind() == HHJ_INVALID_ARGUMENT);
    CHECK(status.support == 0);
}

TEST_CASE_FIXTURE(CStrip, "the C interface has the peaks, the principal stresses and a support's reaction") {
    options.linear = 1;
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
    hhj_peak peak{sizeof(hhj_peak)};
    REQUIRE(hhj_find_peak(analysis, &peak, &status) == HHJ_OK);
    CHECK(peak.von_mises == near(24000, 1e-8));
    CHECK(peak.displacement == near(40 / 3.0, 1e-8));
    CHECK(peak.displacement_at[0] == near(10, 1e-8));
    hhj_point point{sizeof(hhj_point)};
    REQUIRE(hhj_evaluate(analysis, 0, 0, 0.5, &point, &status) == HHJ_OK);
    CHECK(point.principal_bottom[0] == near(24000, 1e-8));
    double reaction[3], moment[3];
    REQUIRE(hhj_support_reaction(analysis, 0, reaction, moment, &status) == HHJ_OK);
    CHECK(reaction[2] == near(-4, 1e-8));
    CHECK(moment[1] == near(40, 1e-8));
    CHECK(hhj_support_reaction(analysis, 1, reaction, moment, &status) == HHJ_INVALID_ARGUMENT);
}

TEST_CASE_FIXTURE(CStrip, "the C interface refuses a changed section, and then iterate fails") {
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
    int expected = HHJ_INVALID_MODEL;
    SUBCASE("a new thickness") { section.thickness *= 2; }
    SUBCASE("a struct that cannot be read") {
        force.size = 0;
        expected = HHJ_INVALID_ARGUMENT;
    }
    CHECK(hhj_aim(analysis, 1, &status) == expected);
    CHECK(hhj_iterate(analysis, &status) == HHJ_NOT_CONVERGED);
}

TEST_CASE_FIXTURE(CStrip, "the C interface takes the stable path if it is asked to") {
    force.vector[0] = -1.5 * pi * pi / 4;
    force.vector[2] = 0;
    for (const int stable : {0, 1}) {
        options.stable_path = stable;
        REQUIRE(bind() == HHJ_OK);
        REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
        CHECK(std::abs(tip()) == doctest::Approx(stable * 7.8858).epsilon(1e-3));
    }
}

TEST_CASE_FIXTURE(CStrip, "the C interface takes plies, shear and fields") {
    const hhj_ply ply{sizeof(hhj_ply), 0.05, 0, 1.2e6, 1.2e6, 0, 6e5, 6e5, 6e5, 0, 0, 0, 4000, 4000, 4000, 4000, 1000};
    const hhj_ply plies[] = {ply, ply};
    const std::vector<double> thicknesses(shell.nodes.size(), 0.2);
    const hhj_field thickness{sizeof(hhj_field), thicknesses.data()};
    double factor = 0.05;
    const hhj_field scale{
        sizeof(hhj_field), nullptr,
        [](const double* x, int, int, const double*, void* f) { return x[0] * *static_cast<double*>(f); }, &factor};
    const hhj_wall wall{.size = sizeof(hhj_wall), .plies = plies, .ply_count = 2, .thickness = &thickness};
    section = {.size = sizeof(hhj_section), .wall = &wall};
    force.type = HHJ_LINE_FORCE;
    force.scale = &scale;
    options.linear = 1;
    options.transverse_shear = 1;
    buffer.resize(1 << 23);
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
    CHECK(tip() == near(2 * (1000 / 2400.0 + 10 / 1e5), 1e-9));

    hhj_wall_point point{sizeof(hhj_wall_point)};
    hhj_ply_point faces[2] = {{sizeof(hhj_ply_point)}};
    REQUIRE(hhj_probe_wall(analysis, Vec3{0, 0.5, 0}.data(), &point, faces, 2, &status) == HHJ_OK);
    CHECK(point.ply_count == 2);
    CHECK(point.shear_force[0] == near(2, 1e-8));
    CHECK(faces[1].top[0] == near(-3000, 1e-8));
    double index = 0;
    Vec3 place;
    REQUIRE(hhj_find_peak_tsai_wu(analysis, &index, place.data(), &status) == HHJ_OK);
    CHECK(index == near(0.75 * 0.75, 1e-8));
    REQUIRE(hhj_evaluate_wall(analysis, 3, 1, 0, &point, nullptr, 0, &status) == HHJ_OK);
    CHECK(std::abs(point.moment[0]) < 1e-7);
}

TEST_CASE_FIXTURE(CStrip, "the C interface takes ties, springs, masses and equations, and keeps loads") {
    const int first = 0;
    const hhj_tie tie{sizeof(hhj_tie), force.on, HHJ_RIGID, {10, 0.5, 0}};
    const hhj_spring spring{.size = sizeof(hhj_spring), .tie = &first, .stiffness = {0, 0, 0.8}};
    const hhj_mass mass{.size = sizeof(hhj_mass), .tie = &first, .mass = 2};
    const hhj_term term{.size = sizeof(hhj_term), .node = -1, .tie = &first, .rotation_coefficients = {0, 1, 0}};
    const hhj_equation guided{sizeof(hhj_equation), &term, 1, 0};
    force = {.size = sizeof(hhj_load), .type = HHJ_FORCE, .vector = {0, 0, 2}, .tie = &first};
    model.ties = &tie;
    model.springs = &spring;
    model.masses = &mass;
    model.equations = &guided;
    model.tie_count = model.spring_count = model.mass_count = model.equation_count = 1;
    options.linear = 1;
    buffer.resize(1 << 23);
    REQUIRE(bind() == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 1, &status) == HHJ_OK);
    Vec3 first_vector;
    Vec3 second_vector;
    REQUIRE(hhj_tie_motion(analysis, 0, first_vector.data(), second_vector.data(), &status) == HHJ_OK);
    CHECK(first_vector[2] == near(2 / (1.2 + 0.8), 1e-7));
    REQUIRE(hhj_keep_loads(analysis, &status) == HHJ_OK);
    REQUIRE(hhj_advance(analysis, 2, &status) == HHJ_OK);
    REQUIRE(hhj_spring_reaction(analysis, 0, first_vector.data(), second_vector.data(), &status) == HHJ_OK);
    CHECK(first_vector[2] == near(-2.4, 1e-7));
    CHECK(hhj_cut_force(analysis, 0, first_vector.data(), second_vector.data(), second_vector.data(), &status) ==
          HHJ_INVALID_ARGUMENT);
    // The last two are 0 in the 28 bits of an `Entry`.
    for (const int index : {-1, 1, 1 << 28, std::numeric_limits<int>::min()}) {
        double* out = first_vector.data();
        CHECK(hhj_tie_motion(analysis, index, out, out, &status) == HHJ_INVALID_ARGUMENT);
        CHECK(hhj_spring_reaction(analysis, index, out, out, &status) == HHJ_INVALID_ARGUMENT);
    }
}
