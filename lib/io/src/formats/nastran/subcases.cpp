// Reads a whole Nastran deck, and makes a step of each subcase.
#include "formats/deck_file.hpp"
#include "formats/nastran/case_control.hpp"
#include "mesh/topology.hpp"

namespace hhj::io {
namespace nastran {
namespace {

/// Cards that no solution of ours would feel, or that matter only through others that are refused.
bool is_idle(const std::string& name) {
    const std::string_view starts[] = {
        "AE",     "BCTPARA", "BSURF", "CAERO",   "DCON",   "DEBUG",  "DEQATN", "DESVAR", "DLINK",  "DLOAD",   "DOPT",
        "DPHASE", "DELAY",   "DRESP", "DSCREEN", "DTABLE", "DV",     "ECHO",   "EIGC",   "FLFACT", "FLUTTER", "FREQ",
        "ITER",   "LSEQ",    "MAT4",  "MAT5",    "MAT9",   "MATT4",  "MATT5",  "MDLPRM", "MKAERO", "MONPNT",  "NLPARM",
        "NSM",    "PAERO",   "PBAR",  "PBEAM",   "PDAMP",  "PLOTEL", "PROD",   "PSHEAR", "PSOLID", "PTUBE",   "PVISC",
        "CDAMP",  "CVISC",   "RAND",  "RLOAD",   "SEQGP",  "SET",    "SPLINE", "SPOINT", "TAB",    "TIC",     "TLOAD",
        "TRIM",   "TSTEP",   "USET",  "ASET",    "OMIT",   "SNORM",  "DEFORM", "DMIG",   "SUPORT1"};
    return std::ranges::any_of(starts, [&](std::string_view start) { return name.starts_with(start); });
}

std::string refusal_of(const std::string& name) {
    static const std::map<std::string, const char*> causes{{"CBAR", "beams"},
                                                           {"CBEAM", "beams"},
                                                           {"CBEND", "beams"},
                                                           {"CROD", "rods"},
                                                           {"CONROD", "rods"},
                                                           {"CTUBE", "rods"},
                                                           {"CHEXA", "solids"},
                                                           {"CPENTA", "solids"},
                                                           {"CTETRA", "solids"},
                                                           {"CPYRAM", "solids"},
                                                           {"CSHEAR", "shear panels"},
                                                           {"CGAP", "gaps and contact"},
                                                           {"BCTSET", "gaps and contact"},
                                                           {"BCTABLE", "gaps and contact"},
                                                           {"BCBODY", "gaps and contact"},
                                                           {"MATS1", "plastic materials"},
                                                           {"MATEP", "plastic materials"},
                                                           {"SUPORT", "inertia relief and its supports"}};
    return printable(name) +
           (causes.contains(name) ? std::string(": ") + causes.at(name) + " are not modelled" : " is not read");
}

class DeckReader {
public:
    DeckReader(NastranFile& file, const std::filesystem::path& path)
        : bulk_(file, path),
          model_(bulk_.model),
          control_(read_case_control(file, model_)),
          sets_(bulk_),
          methods_(bulk_.by_number({"EIGRL", "EIGR", "EIGB"})) {}

    NodalModel read() {
        bulk_.for_each("PARAM", [&](const BulkCard& card) { read_parameter(card); });
        for (const BulkCard& card : control_.subcases[0].parameters)
            model_.problems.attempt([&] { read_parameter(card); });
        read_walls(bulk_);
        read_links(bulk_);
        for (const BulkCard* card : bulk_.unread()) sort_unread(*card);
        for (const Subcase& own : control_.subcases) {
            DeckStep step{.origin = own.origin,
                          .name = "subcase " + std::to_string(own.id) + (own.label.empty() ? "" : ": " + own.label),
                          .problems = own.problems};
            step.problems.attempt([&] { read_subcase(own, step); });
            model_.steps.push_back(std::move(step));
        }
        return std::move(model_);
    }

private:
    void read_parameter(const BulkCard& card) {
        const std::string name = card.word(0);
        const bool scales = name.size() == 3 && name[0] == 'c' &&
                            std::string_view("kmp").find(name[1]) != std::string_view::npos && name[2] >= '1' &&
                            name[2] <= '3';
        if (name == "wtmass") {
            bulk_.mass_scale = card.real(1);
        } else if (name == "lgdisp") {
            has_large_rotations_ = card.integer(1) > 0;
            sets_.lets_loads_follow = card.integer(1) != 2;
        } else if ((name == "inrel" && card.integer(1) != 0) || (scales && card.real(1) != 1) ||
                   (name == "buckle" && card.integer(1) > 0) || (name == "nmloop" && card.integer(1) != 0)) {
            card.fail(printable(card.text(0)) + " changes the solution, and is not read");
        } else {
            model_.skipped.insert("PARAM " + printable(card.text(0)));
        }
    }

    void sort_unread(const BulkCard& card) {
        const bool has_heat = std::ranges::any_of(control_.subcases, &Subcase::sets_materials);
        const bool is_unused = (card.name == "MATS1" && control_.solution != Solution::nonlinear) ||
                               (card.name.starts_with("MATT") && !has_heat) ||
                               (card.name == "SUPORT" && control_.solution == Solution::modes);
        is_unused || is_idle(card.name) ? static_cast<void>(model_.skipped.insert(printable(card.name)))
                                        : model_.problems.add(card.origin, refusal_of(card.name));
    }

    bool asks_for_modes(const Subcase& own) const {
        const bool is_first_of_several = &own == control_.subcases.data() && control_.subcases.size() > 1;
        if (control_.solution == Solution::buckling)
            return own.method && (own.has_own_method || control_.subcases.size() == 1 ||
                                  (!is_first_of_several && (own.buckled || &own == &control_.subcases.back())));
        const auto is_preloaded_by_it = [&](const Subcase& other) {
            return other.buckled.id == own.id || other.preload.id == own.id;
        };
        return control_.solution == Solution::modes && std::ranges::none_of(control_.subcases, is_preloaded_by_it);
    }

    int index_of(const ChosenSet& subcase) const {
        const auto found = std::ranges::find(control_.subcases, subcase.id, &Subcase::id);
        if (found == control_.subcases.end() || asks_for_modes(*found))
            subcase.origin.fail("there is no static subcase " + std::to_string(subcase.id));
        return static_cast<int>(found - control_.subcases.begin());
    }

    void read_subcase(const Subcase& own, DeckStep& step) {
        if (own.parameters.size() != control_.subcases[0].parameters.size() &&
            std::ranges::any_of(own.parameters, [](const BulkCard& card) {
                return card.word(0) == "lgdisp" || card.word(0) == "inrel";
            }))
            own.parameters.back().fail("LGDISP and INREL must hold for all subcases");
        if (!asks_for_modes(own)) {
            if (own.preload || own.buckled) own.origin.fail("STATSUB in a static subcase is not read");
            if (control_.solution == Solution::nonlinear && has_large_rotations_) {
                step.request.type = AnalysisType::nonlinear;
                step.base = detail::length(model_.steps) - 1;
            } else if (control_.solution == Solution::nonlinear && model_.steps.empty()) {
                model_.notes.emplace_back("without PARAM LGDISP, SOL 106 is linear");
            }
            add_loading(own, step);
            return add_printed(own, step);
        }
        const bool buckles = control_.solution == Solution::buckling;
        step.request.type = buckles ? AnalysisType::buckling : AnalysisType::vibration;
        read_method(own, step.request);
        const ChosenSet& preload = buckles || own.preload ? own.preload : own.buckled;
        const Subcase& loaded = buckles ? buckled_by(own) : own;
        if (preload) step.base = index_of(preload);
        for (const Subcase* other : {&loaded, preload ? &control_.subcases[step.base] : &own}) {
            if (other->spc.id != own.spc.id || other->mpc.id != own.mpc.id)
                own.origin.fail("modes under a load need the SPC and the MPC of its subcase");
            step.problems.add(other->problems);
        }
        if (buckles) add_loading(loaded, step);
        if (!buckles) add_loading({.origin = own.origin, .spc = own.spc, .mpc = own.mpc}, step);
        const auto is_driven = [](const Restraint& restraint) { return restraint.value != 0; };
        if (preload && (step.base >= detail::length(model_.steps) || std::ranges::any_of(step.restraints, is_driven) ||
                        std::ranges::any_of(model_.steps[step.base].restraints, is_driven)))
            own.origin.fail("the preload must come from an earlier subcase, and neither may enforce a displacement");
    }

    const Subcase& buckled_by(const Subcase& own) const {
        if (own.buckled) return control_.subcases[index_of(own.buckled)];
        const auto first =
            std::ranges::find_if(control_.subcases, [&](const Subcase& other) { return !asks_for_modes(other); });
        return first != control_.subcases.end() ? *first : own;
    }

    void add_loading(const Subcase& own, DeckStep& step) {
        step.problems.attempt([&] { sets_.add_constraints(own.spc, step); });
        step.problems.attempt([&] { sets_.add_equations(own.mpc, step); });
        step.problems.attempt([&] { sets_.add_loads(own.load, step); });
        step.problems.attempt([&] { sets_.add_heat(own.heat, own.initial_heat, step); });
    }

    void read_method(const Subcase& own, Request& request) {
        if (!own.method) own.origin.fail("the modes need a METHOD");
        if (methods_.count(own.method.id) == 0)
            own.method.origin.fail("there is no EIGRL, EIGR or EIGB " + std::to_string(own.method.id));
        const BulkCard& card = *methods_.find(own.method.id)->second;
        const std::size_t low = card.name == "EIGRL" ? 1 : 2;
        const std::size_t count = card.name == "EIGRL" ? 3 : (card.integer_or(5, 0) > 0 || card.name == "EIGR" ? 5 : 4);
        for (std::size_t i = 8; i < card.size(); ++i) {
            if (card.word(i).starts_with("v1=") || card.word(i).starts_with("v2=") || card.word(i).starts_with("nd="))
                card.fail("V1, V2 and ND must be in their own fields");
        }
        const bool has_count = card.integer_or(count, 0) > 0;
        const bool has_end = card.real_or(low + 1, 0) > 0;
        request.modes = has_count ? card.integer(count, 1, max_modes) : 1;
        if (request.type == AnalysisType::buckling) {
            request.positive_only = card.real_or(low, -1) >= 0;
            if (!has_count && has_end) request.modes = Request{}.modes;
            if (card.has(low) || has_end)
                model_.notes.push_back(card.origin.with_place(
                    card.name + ": the " +
                    counted(request.modes, request.positive_only ? "positive factor" : "factor") +
                    " nearest to 0 are given, whether or not within the range"));
            return;
        }
        // These methods find all modes, and give the number that is asked for.
        if (card.name == "EIGR" && has_count && (card.word(1).ends_with("giv") || card.word(1).ends_with("hou")))
            return;
        if (!has_count && has_end) request.modes = max_modes;
        request.range = {std::max(0.0, card.real_or(low, 0)), has_end ? card.real(low + 1) : request.range[1]};
        if (request.range[0] >= request.range[1]) card.fail("the frequencies must rise");
    }

    void add_printed(const Subcase& own, DeckStep& step) {
        if (own.printed.empty()) return;
        const auto set = own.sets.find(parse_integer(own.printed).value_or(0));
        if (own.printed == "all" || (set != own.sets.end() && set->second.word(0) == "all")) {
            step.printed = model_.mesh.cell_nodes;
            return;
        }
        if (set == own.sets.end())
            return model_.warnings.push_back(own.origin.with_place("there is no SET " + in_quotes(own.printed) +
                                                                   ", so no displacements are printed"));
        // After EXCEPT, the numbers within the last range are taken out of it.
        BulkCard list = set->second;
        const std::size_t size = list.size();
        std::erase(list.items, "except");
        std::set<int> nodes;
        std::int64_t reached = 0;
        for (const auto& [first, last, by] : list.ranges(0)) {
            for (auto at = bulk_.nodes_by_number().lower_bound(first);
                 at != bulk_.nodes_by_number().end() && at->first <= last; ++at) {
                if ((at->first - first) % by != 0) continue;
                if (!nodes.insert(at->second).second && list.size() < size && at->first <= reached)
                    nodes.erase(at->second);
            }
            reached = std::max(reached, last);
        }
        step.printed.assign(nodes.begin(), nodes.end());
    }

    Bulk bulk_;
    NodalModel& model_;
    const CaseControl control_;
    Sets sets_;
    const Numbered methods_;
    bool has_large_rotations_ = false;
};

}  // namespace
}  // namespace nastran

NodalModel read_nastran_deck(std::string_view content, const std::filesystem::path& file, bool includes) {
    nastran::NastranFile cards = nastran::read_cards(content, file, includes);
    return nastran::DeckReader(cards, file).read();
}

}  // namespace hhj::io
