#include "export/export.hpp"

#include <cmath>

#include "base/file_output.hpp"
#include "export/model_text.hpp"
#include "export/nodal_case.hpp"
#include "export/value_table.hpp"
#include "harness/host.hpp"

namespace hhj::bench {
namespace {

void check_deck_can_state(const Problem& problem, const Method& method, const Script& script) {
    if (method.formulation == Formulation::published)
        throw NotStated{"its values are those of the paper's element on this mesh"};
    if (problem.stable_path) throw NotStated{"a deck would need an imperfection to find its stable path"};
    if (problem.ends_at_collapse) throw NotStated{"a deck cannot end its path at the limit load"};
    if (std::ranges::none_of(script.readings, [](const Script::Reading& reading) { return reading.gauge.has_value(); }))
        throw NotStated{"none of its values stands in a deck's results"};
}

bool has_triangles(const Mesh& mesh) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        if (shape_of(mesh, cell) == Shape::triangle) return true;
    }
    return false;
}

/// S8R, which CalculiX has too, unless the reference is that of a thin wall and shear would change it.
std::string element_for(const Problem& problem, const Case& c, const std::string& asked) {
    const Mesh& mesh = problem.model.mesh;
    if (!asked.empty() && has_triangles(mesh) && deck_elements().at(asked).shape != Shape::triangle)
        throw NotStated{"its cells are triangles"};
    if (!asked.empty()) return asked;
    if (has_triangles(mesh)) return c.method.transverse_shear ? "S3" : "STRI65";
    return problem.feels_shear && !c.method.transverse_shear ? "S8R5" : "S8R";
}

}  // namespace

const std::map<std::string, ElementKind>& deck_elements() {
    using enum Shape;
    static const std::map<std::string, ElementKind> elements{{"S3", {triangle, 1}},       {"S6", {triangle, 2}},
                                                             {"STRI65", {triangle, 2}},   {"S4", {quadrilateral, 1}},
                                                             {"S4R", {quadrilateral, 1}}, {"S8R", {quadrilateral, 2}},
                                                             {"S8R5", {quadrilateral, 2}}};
    return elements;
}

std::string file_stem(const Benchmark& benchmark, const Case& c) {
    std::string stem = std::string(benchmark.name) + '_' + c.name().c_str();
    std::ranges::replace(stem, '/', '_');
    return stem;
}

std::string export_case(const Program& source, Case c, const ExportOptions& options) {
    for (int* cells : {&c.cells_u, &c.cells_v})
        *cells = std::max(1, static_cast<int>(std::lround(*cells * options.refinement)));
    Host memory;
    const Problem problem = source.benchmark.define(c, memory);
    const std::string name = c.name().c_str();
    if (options.refinement != std::round(options.refinement) && !problem.may_coarsen)
        throw io::Error("--refine: the cells of " + name + " follow its features, and need a whole number");
    if (problem.model.mesh.cell_count() == 0) throw io::Error("--refine: " + name + " would have too many cells");
    const Script script(source, c);

    const std::string stem = file_stem(source.benchmark, c);
    std::string said = stem;
    const auto write = [&](const char* extension, const std::string& text) {
        io::write_file(options.directory / (stem + extension), text);
        said += std::string(" ") + extension;
    };
    write(".json", model_text(problem, c.method, script));
    std::optional<NodalCase> nodal;
    std::string why_not;
    try {
        check_deck_can_state(problem, c.method, script);
        const std::string element = element_for(problem, c, options.element);
        const DeckMesh mesh = mesh_with_probes(problem.model.mesh, c.method.order, deck_elements().at(element), script);
        nodal.emplace(problem, c.method, script, mesh, Drilling::free);
        const std::string title = std::string(source.benchmark.name) + ' ' + name;
        write(".inp", abaqus_text(*nodal, title, element));
        write(".bdf", nastran_text({problem, c.method, script, mesh, Drilling::held}, title));
    } catch (const NotStated& refusal) {
        why_not = (nodal ? "; no Nastran deck: " : "; no decks: ") + refusal.cause;
        // One from an earlier export would not go with the new table.
        std::filesystem::remove(options.directory / (stem + ".bdf"));
        if (!nodal) std::filesystem::remove(options.directory / (stem + ".inp"));
    }
    write(".csv", expected_text(source.benchmark.name, script, nodal ? &nodal->probe_nodes : nullptr));
    return said + why_not;
}

}  // namespace hhj::bench
