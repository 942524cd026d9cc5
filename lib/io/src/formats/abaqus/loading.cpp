#include "formats/abaqus/loading.hpp"

#include "mesh/topology.hpp"

namespace hhj::io::abaqus {
namespace {

Components named_boundary(const Fields& line) {
    static const std::map<std::string, Components> kinds{{"encastre", 077}, {"pinned", 007}, {"xsymm", 061},
                                                         {"ysymm", 052},    {"zsymm", 034},  {"xasymm", 016},
                                                         {"yasymm", 025},   {"zasymm", 043}};
    if (!kinds.contains(line.word(1)))
        line.origin.fail("expected a dof, or a type such as ENCASTRE or XSYMM, and found " + in_quotes(line.text(1)));
    return kinds.at(line.word(1));
}

/// A load's type without the number of its side, and that side or -1. On a shell, P1 and P2 are P.
std::pair<std::string, int> split_type(const Fields& line) {
    const std::string type = line.word(1);
    if (type == "p1" || type == "p2") return {"p", -1};
    const bool has_side = type.starts_with("ed") && type.back() >= '1' && type.back() <= '4';
    static const std::set<std::string> known{"p",     "hp",    "grav",  "centrif", "bx",    "by",  "bz",
                                             "trvec", "trshr", "ednor", "edshr",   "edtra", "edld"};
    const std::string stem = type.substr(0, type.size() - (has_side ? 1 : 0));
    if (!known.contains(stem))
        line.origin.fail("a distributed load of the type " + in_quotes(line.text(1)) + " is not read");
    return {stem, has_side ? type.back() - '1' : -1};
}

}  // namespace

bool Loading::takes(const Card& card) {
    return card.name == "boundary" || card.name == "cload" || card.name == "dload" || card.name == "dsload" ||
           card.name == "temperature";
}

void Loading::start_step() {
    ++step_;
    seen_.clear();
    in_modes_.clear();
    under_load_.clear();
}

void Loading::start_perturbation(bool keeps_values) {
    base_temperatures_.emplace();
    for (const auto& [node, line] : temperatures_) {
        if (keeps_values) (*base_temperatures_)[node] = temperature_at(node);
    }
    for (auto& [dof, held] : held_) held = {held.line, 0, keeps_values ? held.value * lines_[held.line].factor : 0};
    at_nodes_.clear();
    distributed_.clear();
    temperatures_.clear();
}

void Loading::go_on_from(Loading perturbation, bool keeps_loads) {
    lines_ = std::move(perturbation.lines_);
    held_ = std::move(perturbation.held_);
    for (auto& [dof, held] : held_) held.before = 0;
    if (keeps_loads) {
        perturbation.at_nodes_.merge(at_nodes_);
        perturbation.distributed_.merge(distributed_);
    }
    at_nodes_ = std::move(perturbation.at_nodes_);
    distributed_ = std::move(perturbation.distributed_);
}

int Loading::add_line(const PlacedCard& card, const Fields& fields) {
    const auto amplitude = deck_->amplitudes.find(lower_case(card.card.value("amplitude")));
    if (card.has("amplitude") && amplitude == deck_->amplitudes.end())
        card.fail("names the amplitude " + in_quotes(card.card.value("amplitude")) + ", which is not defined");
    lines_.push_back({&fields, &card.card, card.instance, step_, card.has("amplitude") ? &amplitude->second : nullptr});
    return detail::length(lines_) - 1;
}

void Loading::add_to(std::vector<int>& lines, int line) const {
    if (!lines.empty() && lines_[lines[0]].step != step_) lines.clear();
    lines.push_back(line);
}

/// OP=NEW counts on a step's first card of its kind.
void Loading::renew(const PlacedCard& card) {
    const bool is_surface = card.card.name == "dsload";
    const std::string kind = is_surface && !deck_->is_abaqus ? "dload" : card.card.name;
    if (card.has("op") && card.word("op") != "new" && card.word("op") != "mod") card.fail("must have OP=NEW or OP=MOD");
    if (!seen_.insert(kind).second || card.word("op") != "new") return;
    if (kind == "boundary") held_.clear();
    if (kind == "cload") at_nodes_.clear();
    if (kind == "temperature") temperatures_.clear();
    if (kind == "dload" || kind == "dsload")
        std::erase_if(distributed_,
                      [&](const auto& entry) { return !deck_->is_abaqus || entry.first.is_surface == is_surface; });
}

void Loading::read(const PlacedCard& card) {
    renew(card);
    for (const Fields& fields : card.card.lines) {
        if (card.card.name == "boundary") {
            read_boundary(card, fields);
        } else if (card.card.name == "cload") {
            const int line = add_line(card, fields);
            for (const int node : deck_->nodes(fields.text(0), card, fields.origin))
                add_to(at_nodes_[{node, fields.integer(1, 1, 6) - 1}], line);
        } else if (card.card.name == "temperature") {
            if (fields.size() > 3) fields.origin.fail("a shell takes a temperature and its gradient, and no more");
            const int line = add_line(card, fields);
            for (const int node : deck_->nodes(fields.text(0), card, fields.origin)) temperatures_[node] = line;
        } else {
            read_distributed(card, fields);
        }
    }
}

void Loading::read_boundary(const PlacedCard& card, const Fields& fields) {
    constexpr int temperature_dof = 11;
    const bool is_named = !fields.is_integer(1);
    const int first = is_named ? 1 : fields.integer(1, 0, temperature_dof);
    if (first == 0 || first == temperature_dof)
        fields.origin.fail("a held temperature belongs to the flow of heat, which is not modelled");
    const int last = is_named || fields.integer_or(2, 0) == 0 ? first : fields.integer(2, first, 6);
    const Components components = is_named ? named_boundary(fields) : (1U << last) - (1U << (first - 1));
    const double value = is_named ? 0 : fields.real_or(3, 0);
    if (components > all_components) fields.origin.fail("a shell has the dofs 1 to 6");
    if (card.has("fixed") && step_ > 1)
        card.fail("with FIXED, which holds a dof where the last step left it, is not read");
    if (value != 0 && card.has("type") && card.word("type") != "displacement")
        card.fail("must prescribe displacements");
    const int line = add_line(card, fields);
    for (const int node : deck_->nodes(fields.text(0), card, fields.origin)) {
        for (int c = 0; c < 6; ++c) {
            if ((components >> c & 1) == 0) continue;
            if (card.has("loadcase")) (card.word("loadcase") == "2" ? in_modes_ : under_load_)[{node, c}] = line;
            if (card.word("loadcase") == "2") continue;
            Held& held = held_[{node, c}];
            held = {line, card.has("fixed") ? 0 : value, held.before};
        }
    }
}

void Loading::read_distributed(const PlacedCard& card, const Fields& fields) {
    const auto [type, side] = split_type(fields);
    const int line = add_line(card, fields);
    if (card.card.name == "dsload") {
        const DeckSurface& surface = deck_->surface(fields.text(0), card.instance, fields.origin);
        if (surface.faces.empty()) fields.origin.fail("a distributed load needs a surface of elements");
        // In Abaqus a load replaces only that on the surface of the same name.
        const std::string key = deck_->is_abaqus ? type + ' ' + fields.word(0) : type;
        for (const Face& face : surface.faces)
            add_to(distributed_[{true, face.cell, -1, face.side, face.sign, key}], line);
        return;
    }
    // In CalculiX gravity replaces only that of the same direction.
    const std::string key =
        type == "grav" && !deck_->is_abaqus ? type + ' ' + point_text(fields.direction(3), 1) : type;
    const bool acts_on_mass = type == "grav" || type == "centrif";
    if (!fields.has(0) && acts_on_mass) {
        for (int cell = 0; cell < deck_->model.mesh.cell_count(); ++cell)
            add_to(distributed_[{.cell = cell, .type = key}], line);
        for (int mass = 0; mass < detail::length(deck_->model.masses); ++mass)
            add_to(distributed_[{.mass = mass, .type = key}], line);
        return;
    }
    for (const PlacedDeck::Element* element :
         deck_->placed.elements_named(fields.text(0), card.instance, fields.origin)) {
        if (element->cell >= 0)
            add_to(distributed_[{.cell = element->cell, .side = side, .sign = -1, .type = key}], line);
        if (acts_on_mass && deck_->mass_of.contains(element))
            add_to(distributed_[{.mass = deck_->mass_of.at(element), .type = key}], line);
    }
}

/// A *DLOAD pushes along the normal, which is to say on the negative face.
void Loading::add_distributed(const Target& target, const Line& line, DeckStep& step,
                              std::map<const Line*, Acceleration>& accelerations) const {
    const Fields& fields = *line.fields;
    const PlacedCard card{*line.card, line.instance};
    const NodalModel& model = deck_->model;
    const std::string type = target.type.substr(0, target.type.find(' '));
    const double value = line.factor * fields.real_or(2, 0);
    const int cell = target.cell;
    if (value == 0) return;
    if (type == "grav" || type == "centrif") {
        const auto [at, added] = accelerations.try_emplace(&line, Acceleration{fields.origin});
        cell >= 0 ? at->second.cells.push_back(cell) : at->second.masses.push_back(target.mass);
        if (added && type == "centrif" && value < 0) fields.origin.fail("the square of the spin is negative");
        if (added && type == "centrif")
            at->second.components = Acceleration::of_spin(fields.vector(3), std::sqrt(value) * fields.direction(6));
        for (int c = 0; added && type == "grav" && c < 3; ++c)
            at->second.components[c].constant = value * fields.direction(3)[c];
        return;
    }
    const auto direction = [&] { return deck_->axes_of(card, model.centre_of(cell)) * fields.direction(3); };
    const bool is_on_side = type.starts_with("ed") || (type == "p" && target.side >= 0);
    if (is_on_side != (target.side >= 0))
        fields.origin.fail(is_on_side ? "this load needs an edge" : "this load needs a face, and not an edge");
    const bool may_keep_direction = type == "trvec" || type == "edld";
    if (step.is_nonlinear() && (is_on_side || type.starts_with("tr")) &&
        !(may_keep_direction && card.word("follower") == "no"))
        fields.origin.fail(
            "under large rotations only a pressure on a face can follow the shell; give this as TRVEC or EDLD with "
            "FOLLOWER=NO, or as nodal forces");
    if (is_on_side) {
        const std::vector<double> thicknesses = deck_->thicknesses_of(cell);
        const double thickness = (thicknesses[target.side % thicknesses.size()] +
                                  thicknesses[(target.side + 1) % model.corners_of(cell) % thicknesses.size()]) /
                                 2;
        step.loads.on_sides.push_back(
            {fields.origin, cell, target.side, type == "p" ? value * thickness : (type == "ednor" ? value : 0),
             type == "edshr" ? value : 0, type == "edtra" ? -value : 0, type == "edld" ? value * direction() : Vec3{}});
        return;
    }
    CellLoad& own = step.loads.on_cells.emplace_back(CellLoad{fields.origin, cell, {.type = LoadType::area_force}});
    if (type == "p" || type == "hp") {
        if (target.sign == 0) fields.origin.fail("a pressure needs a surface that names its face, as SPOS or SNEG");
        own.load = {.type = LoadType::pressure, .pressure = target.sign * value};
        if (type == "hp" && fields.real_or(3, 0) == fields.real_or(4, 0))
            fields.origin.fail("the two heights are the same");
        for (const int node : type == "hp" ? detail::nodes_of(model.mesh.view(), cell) : std::span<const int>{})
            own.scales.push_back(std::max(0.0, (model.mesh.nodes[node][2] - fields.real_or(3, 0)) /
                                                   (fields.real_or(4, 0) - fields.real_or(3, 0))));
    } else if (type.starts_with('b')) {
        own.load.vector[type[1] - 'x'] = value;
        own.scales = deck_->thicknesses_of(cell);
    } else {
        const Vec3 normal = type == "trshr" ? model.normal_of(cell) : Vec3{};
        own.load.vector = value * unit(direction() - dot(direction(), normal) * normal);
        if (!std::isfinite(norm(own.load.vector)))
            fields.origin.fail("the direction is along the normal of " + model.mesh.cell_name(cell));
    }
}

std::array<double, 2> Loading::temperature_at(int node) const {
    if (const auto found = temperatures_.find(node); found != temperatures_.end()) {
        const Line& line = lines_[found->second];
        return {line.factor * line.fields->real_or(1, 0), line.factor * line.fields->real_or(2, 0)};
    }
    return deck_->initial_temperature(node);
}

/// The temperature is that of the nodes' surface. In a perturbation Abaqus takes it for the change, and CalculiX for
/// the total.
void Loading::add_heat(DeckStep& step) const {
    if (temperatures_.empty()) return;
    const NodalModel& model = deck_->model;
    const Origin& origin = lines_[temperatures_.begin()->second].fields->origin;
    const auto rise_at = [&](int node) {
        if (!temperatures_.contains(node)) return std::array<double, 2>{};
        std::array<double, 2> from = deck_->initial_temperature(node);
        if (base_temperatures_ && (deck_->is_abaqus || base_temperatures_->contains(node)))
            from = deck_->is_abaqus ? std::array<double, 2>{} : base_temperatures_->at(node);
        return std::array{temperature_at(node)[0] - from[0], temperature_at(node)[1] - from[1]};
    };
    bool is_heated = false;
    for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
        CellLoad middle{origin, cell, {.type = LoadType::temperature, .temperature = 1}};
        CellLoad gradient{origin, cell, {.type = LoadType::temperature_gradient, .temperature = 1}};
        for (const int node : detail::nodes_of(model.mesh.view(), cell)) {
            const auto [rise, slope] = rise_at(node);
            middle.scales.push_back(rise + slope * model.cell_walls[cell].offset);
            gradient.scales.push_back(slope);
            is_heated = is_heated || rise != 0 || slope != 0;
        }
        step.loads.on_cells.insert(step.loads.on_cells.end(), {middle, gradient});
    }
    if (is_heated) step.problems.add(deck_->for_heat);
}

/// Abaqus/CAE says each support of a buckling step twice. In any other step LOAD CASE means nothing.
void Loading::merge_load_cases(DeckStep& step) {
    const bool buckles = step.request.type == AnalysisType::buckling;
    const auto refuse = [&](int line) {
        step.problems.add(lines_[line].card->origin,
                          lines_[line].card->title + ": the modes must have the supports that the load has");
    };
    for (const auto& [dof, line] : in_modes_) {
        if (held_.try_emplace(dof, Held{line, lines_[line].fields->real_or(3, 0)}).second && buckles) refuse(line);
    }
    for (const auto& [dof, line] : under_load_) {
        if (buckles && !in_modes_.empty() && !in_modes_.contains(dof)) refuse(line);
    }
}

void Loading::finish_step(double step_time, double total_time, DeckStep& step) {
    for (Line& line : lines_) {
        if (line.amplitude == nullptr) continue;
        line.factor = line.amplitude->at(line.amplitude->counts_total_time ? total_time : step_time);
        if (!line.amplitude->counts_total_time) line.amplitude = nullptr;
    }
    merge_load_cases(step);
    const NodalModel& model = deck_->model;
    for (const auto& [dof, held] : held_) {
        const Line& line = lines_[held.line];
        const auto [node, component] = deck_->dof_of(dof.first, dof.second);
        if (deck_->turned_nodes.contains(dof.first) && dof.second >= 3) continue;
        const std::string_view target = line.fields->text(0);
        const std::string label = parse_integer(target) ? line.card->origin.place : std::string(unquoted(target));
        step.restraints.push_back(model.restraint(line.fields->origin, label, node, component,
                                                  deck_->axes_at(dof.first), held.before + line.factor * held.value));
    }
    if (step.request.type == AnalysisType::vibration) return;
    for (const auto& [dof, lines] : at_nodes_) {
        const auto [node, component] = deck_->dof_of(dof.first, dof.second);
        for (const int index : lines) {
            const Line& line = lines_[index];
            if (step.is_nonlinear() && line.card->has("follower"))
                step.problems.add(line.card->origin,
                                  line.card->title + " with FOLLOWER is not read under large rotations");
            const Vec3 value = line.factor * line.fields->real_or(2, 0) *
                               deck_->axes_at(dof.first).at(model.mesh.nodes[node])[component % 3];
            step.loads.at_nodes.push_back(
                {line.fields->origin, node, component < 3 ? value : Vec3{}, component < 3 ? Vec3{} : value});
        }
    }
    std::map<const Line*, Acceleration> accelerations;
    for (const auto& [target, lines] : distributed_) {
        for (const int index : lines)
            step.problems.attempt([&, &own = target] { add_distributed(own, lines_[index], step, accelerations); });
    }
    for (auto& [line, acceleration] : accelerations) step.loads.accelerations.push_back(std::move(acceleration));
    add_heat(step);
}

}  // namespace hhj::io::abaqus
