// An Abaqus deck, of cards that CalculiX has too wherever there is a choice.
#include <utility>

#include "export/nodal_case.hpp"
#include "mesh/mesh_check.hpp"

namespace hhj::bench {
namespace {

class AbaqusDeck {
public:
    std::string text;

    template <class... Fields>
    void line(const Fields&... fields) {
        const char* separator = "";
        ((text += std::exchange(separator, ", "), put(fields)), ...);
        text += '\n';
    }

    void mesh(const NodalCase& c, const std::string& element) {
        const Mesh mesh = c.mesh.view();
        line("*NODE, NSET=NALL");
        for (int node = 0; node < std::ssize(mesh.nodes); ++node) line(node + 1, mesh.nodes[node]);
        std::string last_card;
        for (int cell = 0; cell < mesh.cell_count(); ++cell) {
            const std::span<const int> nodes = detail::nodes_of(mesh, cell);
            const std::string card = "*ELEMENT, TYPE=" + element + ", ELSET=" + wall_name(c.section_of(cell));
            if (std::exchange(last_card, card) != card) line(card);
            put(cell + 1);
            for (const int node : nodes) text += ", " + std::to_string(node + 1);
            text += '\n';
        }
        line("*ELSET, ELSET=EALL, GENERATE");
        line(1, mesh.cell_count(), 1);
        if (!c.probe_nodes.empty()) line("*NSET, NSET=PROBES");
        for (const int node : c.probe_nodes) line(node + 1);
    }

    void section(const DeckWall& wall, int index, bool shears) {
        const std::string name = wall_name(index);
        const auto material_name = [&](std::size_t ply) { return name + "_PLY" + std::to_string(ply + 1); };
        for (std::size_t ply = 0; ply < wall.plies.size(); ++ply)
            material(wall.plies[ply].material, material_name(ply), wall.is_layered);
        const std::string offset =
            wall.wall.offset != 0 ? ", OFFSET=" + io::rounded_text(-wall.wall.offset / wall.thickness, digits) : "";
        if (!wall.is_layered) {
            line("*SHELL SECTION, ELSET=" + name + ", MATERIAL=" + material_name(0) + offset);
            line(wall.thickness);
        } else {
            line("*ORIENTATION, NAME=" + name + "_AXES");
            line(wall.axes()[0], wall.axes()[1]);
            line(3, 0);
            line("*SHELL SECTION, ELSET=" + name + ", COMPOSITE, ORIENTATION=" + name + "_AXES" + offset);
            for (std::size_t ply = 0; ply < wall.plies.size(); ++ply)
                line(wall.plies[ply].thickness, 3, material_name(ply), wall.plies[ply].angle * io::degrees_per_radian);
        }
        if (!shears || wall.wall.shear[0] == 0) return;
        line("*TRANSVERSE SHEAR STIFFNESS");
        line(wall.wall.shear);
    }

    void supports(const NodalCase& c) {
        for (int frame = 0; frame < std::ssize(c.frames); ++frame) {
            const std::string name = "AXES" + std::to_string(frame + 1);
            line("*NSET, NSET=" + name);
            for (const auto& [node, own] : c.node_frames) {
                if (own == frame) line(node + 1);
            }
            line("*TRANSFORM, NSET=" + name);
            line(c.frames[frame][0], c.frames[frame][1]);
        }
        if (!c.held.empty()) line("*BOUNDARY");
        for (const auto& [node, dofs] : c.held) {
            for (const auto& [dof, value] : dofs) line(node + 1, dof + 1, dof + 1);
        }
    }

    void step(const NodalCase& c, double factor) {
        const Script& script = c.script;
        if (script.modes > 0) {
            line("*STEP");
            line(script.buckles ? "*BUCKLE" : "*FREQUENCY");
            line(script.modes);
        } else if (c.problem.linear) {
            line("*STEP\n*STATIC");
        } else if (script.follows_until) {
            line("*STEP, NLGEOM, INC=2000\n*STATIC, RIKS");
            line(0.05, 1, 1e-6, 0.1, *script.follows_until);
        } else {
            line("*STEP, NLGEOM, INC=2000\n*STATIC");
            line(0.1, 1, 1e-6, 1);
        }
        if (script.modes == 0 || script.buckles) loads(c, factor);
        if (!c.probe_nodes.empty()) line("*NODE PRINT, NSET=PROBES, GLOBAL=YES\nU");
        line("*END STEP");
    }

private:
    /// CalculiX reads 20 characters of a number.
    static constexpr int digits = 13;

    static std::string wall_name(int index) { return "WALL" + std::to_string(index + 1); }

    void put(const std::string& word) { text += word; }
    void put(int number) { text += std::to_string(number); }
    void put(double number) { text += io::rounded_text(number + 0.0, digits); }
    void put(const Vec3& vector) {
        line(vector[0], vector[1], vector[2]);
        text.pop_back();
    }

    void material(const Material& m, const std::string& name, bool is_lamina) {
        line("*MATERIAL, NAME=" + name);
        line(is_lamina ? "*ELASTIC, TYPE=LAMINA" : "*ELASTIC");
        // Abaqus wants the transverse moduli even where they play no part.
        const auto transverse = [&](double modulus) { return modulus > 0 ? modulus : m.shear_12; };
        if (is_lamina) {
            line(m.young_1, m.young_2, m.poisson_12, m.shear_12, transverse(m.shear_13), transverse(m.shear_23));
        } else {
            line(m.young_1, m.poisson_12);
        }
        if (m.density > 0) line("*DENSITY\n" + io::rounded_text(m.density, digits));
        if (m.expansion_1 == 0 && m.expansion_2 == 0) return;
        line(is_lamina ? "*EXPANSION, TYPE=ORTHO" : "*EXPANSION");
        is_lamina ? line(m.expansion_1, m.expansion_2, m.expansion_2) : line(m.expansion_1);
    }

    /// Under its card, which is left out if nothing follows it.
    template <class Write>
    void block(const std::string& card, const Write& write) {
        line(card);
        const std::size_t start = text.size();
        write();
        if (text.size() == start) text.resize(start - card.size() - 1);
    }

    void loads(const NodalCase& c, double factor) {
        block("*BOUNDARY", [&] {
            for (const auto& [node, dofs] : c.held) {
                for (const auto& [dof, value] : dofs) {
                    if (value != 0) line(node + 1, dof + 1, dof + 1, factor * value);
                }
            }
        });
        block("*CLOAD", [&] {
            for (const auto& [node, load] : c.loads) {
                const io::Triad& axes =
                    c.node_frames.contains(node) ? c.frames[c.node_frames.at(node)] : io::global_triad;
                for (int dof = 0; dof < 6; ++dof) {
                    const double value = io::dot(load[dof / 3], axes[dof % 3]);
                    if (value != 0) line(node + 1, dof + 1, factor * value);
                }
            }
        });
        block("*DLOAD", [&] {
            if (c.pressure != 0) line("EALL, P", -factor * c.pressure);
            if (c.gravity != Vec3{}) line("EALL, GRAV", factor * io::norm(c.gravity), io::unit(c.gravity));
        });
        if (c.temperature != 0) line("*TEMPERATURE\nNALL", factor * c.temperature);
    }
};

}  // namespace

std::string abaqus_text(const NodalCase& c, const std::string& title, const std::string& element) {
    AbaqusDeck deck;
    deck.line("*HEADING\n" + title);
    deck.mesh(c, element);
    for (int index = 0; index < std::ssize(c.sections); ++index)
        deck.section(DeckWall(c.sections[index]), index, c.shears);
    deck.supports(c);
    if (c.temperature != 0) deck.line("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0");
    for (const double factor : c.steps()) deck.step(c, factor);
    return deck.text;
}

}  // namespace hhj::bench
