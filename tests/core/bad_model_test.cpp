// A bad model is a status that names the place.
#include <climits>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// Spoils a sound model, and expects the message to start with `start` and to contain `cause`.
void expect_refusal(Code code, const std::string& start, const std::string& cause,
                    const std::function<void(Shell&)>& spoil) {
    Shell shell = cantilever({3, 1}, {0, 0, 1});
    spoil(shell);
    Status status = shell.bind();
    if (status) status = shell.analysis.advance(1);
    const std::string message = status.message().text;
    INFO(message, " | expected: ", start, " ", cause);
    CHECK(status.code == code);
    CHECK(message.starts_with(start));
    CHECK(message.find(cause) != std::string::npos);
}

void expect_invalid(const std::string& start, const std::string& cause, const std::function<void(Shell&)>& spoil) {
    expect_refusal(Code::invalid_model, start, cause, spoil);
}

}  // namespace

TEST_CASE("bad meshes") {
    expect_invalid("cell 1, node 99", "out of range", [](Shell& s) { s.cell_nodes[5] = 99; });
    expect_invalid("cell 1", "out of range", [](Shell& s) { s.cell_nodes[5] = INT_MIN; });
    expect_invalid("cell 0, node 0", "twice", [](Shell& s) { s.cell_nodes[2] = 0; });
    expect_invalid("cell 1, node 5", "not finite", [](Shell& s) { s.nodes[5][1] = NAN; });
    expect_invalid("cell 1, node 5", "not finite", [](Shell& s) { s.nodes[5][1] = INFINITY; });
    expect_invalid("cell 2", "degenerate", [](Shell& s) { s.nodes[7] = s.nodes[6]; });
    expect_invalid("cell 2", "folded", [](Shell& s) { s.nodes[7] = {7, 0.2, 0}; });
    expect_invalid("cell 1", "folded", [](Shell& s) { std::swap(s.cell_nodes[4], s.cell_nodes[5]); });
    expect_invalid("cell 0", "3, 6, 10", [](Shell& s) { s.offsets[1] = 5; });
    expect_invalid("cell 0", "3, 6, 10", [](Shell& s) { s.offsets[1] = INT_MAX; });
    expect_invalid("", "offsets", [](Shell& s) { s.offsets.back() = 13; });
    expect_invalid("", "no cells", [](Shell& s) { s.offsets.clear(); });
    expect_invalid("cell 3, node 6", "not its curve", [](Shell& s) {
        s.nodes.insert(s.nodes.end(), {{12, 0.5, 0}, {11, 0.25, 0}, {11, 0.75, 0}, {10.1, 0.5, 0}});
        s.add_cell({6, 8, 7, 9, 10, 11});
    });
}

TEST_CASE("bad sections and options") {
    for (const double bad : {0.0, -1.0, double{NAN}, double{INFINITY}}) {
        expect_invalid("section 0", "thickness", [=](Shell& s) { s.sections[0].thickness = bad; });
        expect_invalid("section 0", "modulus", [=](Shell& s) { s.sections[0].young = bad; });
    }
    for (const double bad : {-1.0, 0.51, double{NAN}}) {
        expect_invalid("section 0", "Poisson", [=](Shell& s) { s.sections[0].poisson = bad; });
    }
    expect_invalid("section 0", "stiffness", [](Shell& s) { s.sections[0].thickness = 1e-200; });
    expect_invalid("section 0", "density", [](Shell& s) { s.sections[0].density = -1; });
    expect_invalid("cell 2", "section index", [](Shell& s) { s.cell_sections = {0, 0, 1}; });
    expect_invalid("", "section index", [](Shell& s) { s.sections.push_back(s.sections[0]); });
    expect_refusal(Code::invalid_argument, "", "order", [](Shell& s) { s.options.method.order = 5; });
    expect_refusal(Code::invalid_argument, "", "tolerance", [](Shell& s) { s.options.tolerance = NAN; });
    expect_refusal(Code::invalid_argument, "", "threads", [](Shell& s) { s.options.threads = 0; });
}

TEST_CASE("supports and loads that would be lost") {
    expect_invalid("support 0", "empty", [](Shell& s) { s.supports[0].on = {}; });
    expect_invalid("support 0, node 0", "no edge", [](Shell& s) { s.u_min[0] = {0, 3}; });
    expect_invalid("support 0", "edges only", [](Shell& s) { s.supports[0].on = s.select({0, 1}); });
    expect_invalid("support 0", "not held", [](Shell& s) {
        s.supports[0] = {{.edges = s.u_min}, Hold::x, {}, {0, 1, 0}};
    });
    expect_invalid("support 0", "along the edge", [](Shell& s) { s.supports[0].rotation = {0, 0, 1}; });
    expect_invalid("support 1, node 1", "another displacement", [](Shell& s) {
        s.supports.push_back({s.select({1}), Hold::z, {}, {0, 0, 1}});
    });
    expect_invalid("support 1", "another rotation", [](Shell& s) {
        s.supports.push_back({{.edges = s.u_min}, Hold::rotation, {}, {}, {0, 1, 0}});
    });
    expect_invalid("support 1", "symmetry plane", [](Shell& s) {
        s.supports.push_back({{.edges = s.v_min}, Hold::symmetry, {1, 0, 0}});
    });
    expect_invalid("support 1", "normal is zero", [](Shell& s) {
        s.supports.push_back({{.edges = s.v_min}, Hold::symmetry});
    });
    expect_invalid("load 0", "not finite", [](Shell& s) { s.loads[0].vector[0] = NAN; });
    expect_invalid("load 0", "nodes only", [](Shell& s) { s.loads[0].type = LoadType::force; });
    expect_invalid("load 0", "across the edge", [](Shell& s) { s.loads[0].type = LoadType::line_moment; });
    expect_invalid("load 0", "density", [](Shell& s) {
        s.loads[0] = {{.all_cells = true}, LoadType::gravity, {0, 0, 1}};
    });
    expect_invalid("load 0, node 8", "no cell", [](Shell& s) {
        s.nodes.push_back({});
        s.loads[0] = {s.select({8}), LoadType::force, {0, 0, 1}};
    });
}

TEST_CASE("a structure that is free to move is refused, with the motion") {
    const auto expect_free = [](const std::string& start, const std::string& motion,
                                const std::function<void(Shell&)>& spoil) {
        expect_refusal(Code::singular, start, motion, spoil);
    };
    expect_free("node 0", "move along x", [](Shell& s) { s.supports.clear(); });
    expect_free("node 0", "move along y", [](Shell& s) { s.supports[0].hold = Hold::x | Hold::z | Hold::rotation; });
    expect_free("node 0", "rotate about y", [](Shell& s) { s.supports[0].hold = Hold::pinned; });
    expect_free("node 8", "move along x", [](Shell& s) {
        s.nodes.insert(s.nodes.end(), {{10, 0, 0}, {11, 0, 0}, {10, 1, 0}});
        s.add_cell({8, 9, 10});
    });
    expect_free("node 7", "rotate about x", [](Shell& s) {
        s.nodes.insert(s.nodes.end(), {{11, 1, 0}, {10, 2, 0}});
        s.add_cell({7, 8, 9});
    });
}

TEST_CASE("a mechanism that no rigid motion reveals is a singular pivot, with its node and direction") {
    // Two triangles in a chain from the tip to a pin, joined at single nodes, each held against spinning.
    expect_refusal(Code::singular, "node", "free to move", [](Shell& s) {
        s.nodes.insert(s.nodes.end(), {{11, 1, 0}, {10.5, 2, 0}, {12, 1, 0}, {11.5, 2, 0}});
        s.add_cell({7, 8, 9});
        s.add_cell({8, 10, 11});
        s.supports.push_back({s.select({10}), Hold::pinned});
        s.supports.push_back({s.select({9, 11}), Hold::z});
        s.options = {.method = {1}, .linear = true};
    });
}

TEST_CASE("an absurd load fails with a status, and results stay finite") {
    for (const bool linear : {false, true}) {
        Shell shell = cantilever({3, 1}, {-1e99, 1e99, 1e99});
        shell.sections[0].young = 1e-60;
        shell.options = {.method = {1}, .linear = linear, .max_iterations = 200};
        require_ok(shell.bind());
        CHECK_FALSE(shell.analysis.advance(1e30));
        CHECK(std::isfinite(shell.at({10, 0, 0}).von_mises));
        CHECK(std::isfinite(shell.analysis.summary().energy));
        CHECK(shell.analysis.advance(NAN).code == Code::invalid_argument);
    }
}

TEST_CASE("a buffer that is too small says how much is needed, and that much is enough at any alignment") {
    Shell shell = cantilever({5, 2}, {0, 0, 1});
    shell.solve();
    const std::size_t exact = shell.analysis.size().bytes;
    const std::size_t scratch = scratch_bytes(shell.model(), shell.options);
    std::vector<std::byte> memory(exact + 64);
    const auto bind = [&](std::size_t offset, std::size_t size) {
        return shell.analysis.bind(shell.model(), shell.options, std::span(memory).subspan(offset, size));
    };
    CHECK(bind(0, 0).bytes_needed == scratch);
    CHECK(bind(1, scratch).bytes_needed == exact);
    for (std::size_t size = 1; size < exact; size += size / 2 + 1) CHECK(bind(0, size).bytes_needed > size);
    const Status status = bind(0, exact - 1);
    CHECK(status.code == Code::buffer_too_small);
    CHECK(std::string(status.message().text).find(std::to_string(exact)) != std::string::npos);
    CHECK(shell.analysis.advance(1).code == Code::invalid_argument);
    for (const std::size_t offset : {0, 1, 17, 63}) {
        require_ok(bind(offset, exact));
        require_ok(shell.analysis.advance(1));
    }
}

TEST_CASE("sizes that overflow are refused before anything is read") {
    CHECK(grid_bytes({INT_MAX, INT_MAX}) == 0);
    CHECK(grid_bytes({0, 1}) == 0);
    const Shell shell = cantilever({1, 1}, {});
    Model model = shell.model();
    model.mesh.cell_offsets = {shell.offsets.data(), std::size_t{1} << 26};
    CHECK(std::string(Analysis().bind(model, {}, {}).cause).find("too large") != std::string::npos);
    model = shell.model();
    model.supports = {model.supports.data(), (std::size_t{1} << 27) + 1};
    CHECK(std::string(Analysis().bind(model, {}, {}).cause).find("too many") != std::string::npos);
}
