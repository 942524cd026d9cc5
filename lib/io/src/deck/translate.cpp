#include "deck/translate.hpp"

#include "deck/loads.hpp"
#include "deck/supports.hpp"
#include "deck/walls.hpp"
#include "discrete/model_check.hpp"
#include "formats/model_writer.hpp"
#include "prepare/collapsed_cells.hpp"

namespace hhj::io {
namespace {

/// Two entries are the same if they would be written alike.
template <class Entry>
bool are_same(const std::vector<Entry>& a, const std::vector<Entry>& b) {
    return std::ranges::equal(a, b, [](const Entry& x, const Entry& y) { return json_text(x) == json_text(y); });
}

bool are_same(const StepSupports& a, const StepSupports& b) {
    return are_same(a.supports, b.supports) && are_same(a.equations, b.equations);
}

/// Whether a path can go on from the first to the second: they differ in values alone, and in none that varies.
bool differ_in_values(StepSupports a, StepSupports b) {
    for (StepSupports* own : {&a, &b}) {
        for (EquationEntry& equation : own->equations) equation.value = 0;
        for (SupportEntry& entry : own->supports) {
            if (entry.scales[0] || entry.scales[1] || entry.scales[2]) return false;
            entry.support.displacement = entry.support.rotation = {};
        }
    }
    return are_same(a, b);
}

std::vector<LoadEntry> change_from(const std::vector<LoadEntry>& before, const std::vector<LoadEntry>& after) {
    std::multimap<std::string, const LoadEntry*> gone;
    for (const LoadEntry& entry : before) gone.emplace(json_text(entry), &entry);
    std::vector<LoadEntry> change;
    for (const LoadEntry& entry : after) {
        const auto found = gone.find(json_text(entry));
        found != gone.end() ? static_cast<void>(gone.erase(found)) : change.push_back(entry);
    }
    for (const auto& [text, entry] : gone) change.push_back(reversed(*entry));
    return change;
}

/// A quadrilateral with one corner twice becomes a triangle, and loses the values and the side of that corner.
void shorten_cells(NodalModel& deck) {
    std::map<int, int> collapsed;
    for (int cell = 0; cell < deck.mesh.cell_count(); ++cell) {
        if (const int side = collapsed_side(deck.mesh.nodes_of(cell)); side >= 0) collapsed[cell] = side;
    }
    const auto shorten = [&](int cell, std::vector<double>& values) {
        for (int i = detail::length(values) - 1; i >= 0 && collapsed.contains(cell); --i) {
            if (i % 4 == collapsed[cell] || i == 8) values.erase(values.begin() + i);
        }
    };
    for (const auto& [cell, side] : collapsed) shorten(cell, deck.cell_walls[cell].thicknesses);
    for (DeckStep& step : deck.steps) {
        for (CellLoad& load : step.loads.on_cells) shorten(load.cell, load.scales);
        std::erase_if(step.loads.on_sides, [&](const SideLoad& load) {
            return collapsed.contains(load.cell) && collapsed[load.cell] == load.side;
        });
        for (SideLoad& load : step.loads.on_sides)
            load.side -= collapsed.contains(load.cell) && load.side > collapsed[load.cell] ? 1 : 0;
    }
    shorten_collapsed_cells(deck.mesh);
}

/// A later step fails alone. But where the whole deck is refused, its problems are listed too.
void fail_unless_runnable(NodalModel& deck) {
    if (deck.problems.empty() && deck.steps[0].problems.empty()) return;
    for (const DeckStep& step : deck.steps) deck.problems.add(step.problems);
    deck.problems.fail(deck.origin);
}

void check_deck(NodalModel& deck) {
    const auto is_bare = [](const CellWall& wall) { return wall.wall < 0; };
    if (const auto bare = std::ranges::find_if(deck.cell_walls, is_bare);
        bare != deck.cell_walls.end() && deck.problems.empty())
        deck.problems.add(deck.origin, "no section is given for " +
                                           counted(std::ranges::count_if(deck.cell_walls, is_bare), "element") +
                                           ", such as " +
                                           std::to_string(deck.mesh.cell_ids[bare - deck.cell_walls.begin()]));
    if (deck.mesh.cell_count() == 0) deck.problems.add(deck.origin, "the deck has no shell elements");
    if (deck.steps.empty())
        deck.problems.add(deck.origin,
                          R"(the deck has no step; a file with a mesh alone can be the "mesh" of a model)");
    fail_unless_runnable(deck);
}

class Translation {
public:
    Translation(NodalModel& deck, std::vector<int> welded, Description& model)
        : deck_(deck),
          model_(model),
          surface_(deck.mesh),
          patches_(surface_),
          links_(deck, std::move(welded), surface_, patches_, model) {}

    void run() {
        deck_.problems.attempt([&] { translate_walls(deck_, surface_, model_); });
        for (DeckStep& step : deck_.steps) {
            Step& own = steps_.emplace_back();
            if (step.problems.empty()) step.problems.attempt([&] { translate_step(step, own); });
        }
        for (int index = 0; index < detail::length(steps_); ++index) {
            DeckStep& step = deck_.steps[index];
            check_linear_links(step);
            hold_idle_dofs(steps_[index]);
            add_case(index);
        }
        fail_unless_runnable(deck_);
        links_.list_other_nodes();
    }

private:
    struct Step {
        StepSupports held;
        std::vector<LoadEntry> loads;
    };

    void translate_step(const DeckStep& step, Step& own) {
        own.held = translate_restraints(step, surface_, patches_, links_, model_.notes);
        for (const NodalEquation& given : step.equations) {
            if (std::optional<EquationEntry> equation = links_.equation_of(given))
                own.held.equations.push_back(std::move(*equation));
        }
        own.loads = translate_loads(step.loads, deck_, surface_, links_);
        if (step.request.type == AnalysisType::buckling && own.loads.empty() &&
            std::ranges::all_of(step.restraints, [](const Restraint& r) { return r.value == 0; }))
            step.origin.fail("buckling needs a load");
        for (const Acceleration& own_weight : step.loads.accelerations) {
            const bool spins =
                std::ranges::any_of(own_weight.components, [](const Affine& part) { return part.slope != Vec3{}; });
            if (spins && (step.is_nonlinear() || is_modal(step.request) ||
                          std::ranges::count(deck_.steps, &step - deck_.steps.data(), &DeckStep::base) > 0))
                deck_.warnings.push_back(own_weight.origin.with_place(
                    "a centrifugal load is that of the undeformed shell, so the softening by the spin is left out"));
        }
        const auto has_mass = [](const DeckWall& wall) { return wall.section.has_density; };
        if (step.request.type == AnalysisType::vibration && model_.masses.empty() &&
            !std::ranges::all_of(deck_.walls, has_mass))
            std::ranges::find_if_not(deck_.walls, has_mass)
                ->section.origin.fail("frequencies need a density, and this wall has none");
    }

    /// A link that has become linear equations is wrong under large rotations, and has no geometric stiffness.
    void check_linear_links(DeckStep& step) {
        Problems found = deck_.for_large_rotations;
        std::map<int, Directions> held;
        for (const Restraint& own : step.restraints) {
            if (own.dof.turns && own.value == 0 && deck_.partial_leaders.contains(own.dof.node))
                held[own.dof.node].add(own.dof.direction);
        }
        for (const auto& [leader, origin] : deck_.partial_leaders) {
            if (held[leader].count < 3)
                found.add(origin,
                          "a rigid link without all three displacements holds for small rotations alone, unless its "
                          "reference node's are held");
        }
        if (step.is_nonlinear()) step.problems.add(found);
        if (!found.empty() &&
            (step.request.type == AnalysisType::buckling || (is_modal(step.request) && step.base >= 0)))
            deck_.warnings.push_back(
                "the modes of " + in_quotes(step.name) +
                " leave out how a load acts on a rigid arm as that turns, which can put them too high: " +
                found.text("; "));
    }

    /// The solvers hold a dof that nothing gives a stiffness to, or leave it out.
    void hold_idle_dofs(Step& own) {
        std::map<std::string, HeldDofs> idle_at;
        for (int tie = 0; tie < detail::length(model_.ties); ++tie) {
            HeldDofs stiff = links_.stiff_dofs()[tie];
            for (const bool turns : {false, true}) {
                for (const Vec3& axis : own.held.at_ties[tie].of(turns).plainest()) stiff.of(turns).add(axis);
            }
            if (stiff.moves.count + stiff.turns.count == 6) continue;
            const TieEntry& entry = model_.ties[tie];
            own.held.hold_tie(links_, tie, idle_at[entry.name] = {stiff.moves.complement(), stiff.turns.complement()},
                              entry.origin, "idle " + entry.name);
        }
        own.held.number_names();
        for (const LoadEntry& entry : own.loads) {
            const auto* tie = std::get_if<TieName>(&entry.on.what);
            if (tie == nullptr || !idle_at.contains(tie->name) ||
                idle_at[tie->name].of(entry.load.type == LoadType::moment).complement().has(entry.load.vector))
                continue;
            deck_.warnings.push_back(entry.origin.with_place("nothing passes a part of the load at node " + tie->name +
                                                             " on to the shell, so that part is lost"));
        }
    }

    /// Whether the step can go on from the last state that has been solved for.
    bool can_continue(int index) {
        DeckStep& step = deck_.steps[index];
        if (step.base < 0) return false;
        const bool is_at_hand = step.base == state_;
        const bool fits = is_at_hand && (are_same(steps_[state_].held, steps_[index].held) ||
                                         differ_in_values(steps_[state_].held, steps_[index].held));
        if (!is_modal(step.request)) {
            if (!fits)
                model_.notes.push_back(in_quotes(step.name) +
                                       " is solved from rest under its total loads, and not from the state before it");
            return fits;
        }
        if (!is_at_hand)
            step.problems.add(step.origin, "its preload is that of " + in_quotes(deck_.steps[step.base].name) +
                                               ", which has to be solved just before it");
        if (is_at_hand && !fits)
            step.problems.add(step.origin, "modes about a preload need the supports of that preload");
        return true;
    }

    void add_case(int index) {
        DeckStep& step = deck_.steps[index];
        const Step& own = steps_[index];
        CaseEntry& entry =
            model_.cases.emplace_back(CaseEntry{.origin = step.origin, .name = untaken_name(step.name, names_)});
        const bool continues = step.problems.empty() && can_continue(index);
        if (!step.problems.empty()) {
            entry.refusal = step.problems.text("; ");
            model_.warnings.push_back(in_quotes(entry.name) + " cannot be run: " + entry.refusal);
            state_ = -1;
            return;
        }
        entry.continues = continues;
        entry.request = step.request;
        entry.stable_path = step.stable_path;
        entry.loads = continues && !is_modal(step.request) ? change_from(steps_[state_].loads, own.loads) : own.loads;
        if (index == 0) model_.supports = own.held.supports;
        if (!are_same(own.held.supports, steps_[continues ? state_ : 0].held.supports))
            entry.supports = own.held.supports;
        if (continues ? !are_same(own.held.equations, steps_[state_].held.equations) : !own.held.equations.empty()) {
            entry.equations = model_.equations;
            entry.equations->insert(entry.equations->end(), own.held.equations.begin(), own.held.equations.end());
        }
        add_output(step, entry);
        if (!continues || !is_modal(step.request))
            state_ = is_modal(step.request) || step.request.type == AnalysisType::arc_length ? -1 : index;
    }

    void add_output(const DeckStep& step, CaseEntry& entry) {
        Selected printed;
        for (const int node : step.printed) {
            if (surface_.used[links_.welded(node)]) printed.nodes.push_back(links_.welded(node));
        }
        if (!printed.nodes.empty() && !is_modal(step.request))
            entry.printed = {step.origin, members_of(deck_.mesh, printed)};
        if (step.stop_node < 0) return;
        const int node = links_.welded(step.stop_node);
        std::vector<Probe>& probes = model_.request.probes;
        const std::string name = std::to_string(deck_.mesh.node_ids[node]);
        entry.request.stop_probe = static_cast<int>(std::ranges::find(probes, name, &Probe::name) - probes.begin());
        if (entry.request.stop_probe < std::ssize(probes)) return;
        model_.probe_places.emplace_back(probes.size(), Scope{step.origin, members_of(deck_.mesh, {.nodes = {node}})});
        probes.push_back({name});
    }

    NodalModel& deck_;
    Description& model_;
    const Surface surface_;
    const NodePatches patches_;
    DeckLinks links_;
    std::vector<Step> steps_;
    std::set<std::string> names_;
    int state_ = -1;  ///< the step whose state the next case could continue from
};

}  // namespace

Description translate(NodalModel deck) {
    check_deck(deck);
    Description model{.origin = deck.origin,
                      .mesh_origin = deck.origin,
                      .orients = false,
                      .sections_origin = deck.origin,
                      .instances = deck.instances};
    shorten_cells(deck);
    std::vector<int> welded = weld_linked_nodes(deck);
    if (const Status status = detail::check_mesh(deck.mesh.view()); !status)
        deck.origin.fail((status.place.cell >= 0 ? deck.mesh.cell_name(status.place.cell) + ": " : "") + status.cause);
    Translation(deck, std::move(welded), model).run();

    if (!deck.skipped.empty())
        deck.notes.insert(deck.notes.begin(),
                          "these output requests and solver settings were skipped: " + joined(deck.skipped));
    model.notes.insert(model.notes.begin(), deck.notes.begin(), deck.notes.end());
    std::set<std::string> said;
    constexpr std::size_t most_warnings = 30;
    std::ranges::copy_if(deck.warnings, std::back_inserter(model.warnings), [&](const std::string& text) {
        return said.insert(text).second && said.size() <= most_warnings;
    });
    if (said.size() > most_warnings)
        model.warnings.push_back("and " + counted(said.size() - most_warnings, "more warning"));
    model.mesh = std::move(deck.mesh);
    model.mesh.groups.clear();
    model.mesh.node_kinds.clear();
    model.mesh.shows_numbers = true;
    return model;
}

}  // namespace hhj::io
