// Rigid elements, springs and masses.
#include "formats/nastran/bulk.hpp"

namespace hhj::io::nastran {
namespace {

void refuse_expansion(Bulk& bulk, const BulkCard& card, std::size_t field) {
    if (card.real_or(field, 0) != 0) bulk.for_heat.add(card.origin, card.name + ": a rigid element cannot expand");
}

void read_rbe2(Bulk& bulk, const BulkCard& card) {
    for (const int node : bulk.nodes(card, card.ranges(3)))
        bulk.model.link_rigidly(card.origin, bulk.node(card, 1), node, components_in(card, 2), bulk.triad_of(node));
    for (std::size_t i = 3; i < card.size(); ++i) {
        if (!card.is_integer(i) && parse_fortran_real(card.text(i))) return refuse_expansion(bulk, card, i);
    }
}

void read_rbar(Bulk& bulk, const BulkCard& card) {
    const bool is_short = card.name == "RBAR1";
    const bool starts_at_b = !is_short && components_in(card, 4) == all_components;
    if (!is_short && !starts_at_b && components_in(card, 3) != all_components && card.size() > 3)
        card.fail("one end must have all six independent dofs");
    const Components given = components_in(card, is_short ? 3 : (starts_at_b ? 5 : 6));
    const int follower = bulk.node(card, starts_at_b ? 1 : 2);
    bulk.model.link_rigidly(card.origin, bulk.node(card, starts_at_b ? 2 : 1), follower,
                            given != 0 ? given : all_components, bulk.triad_of(follower));
    refuse_expansion(bulk, card, is_short ? 4 : 7);
}

/// UM only chooses which dofs are eliminated, and leaves the equations as they are.
void read_rbe3(Bulk& bulk, const BulkCard& card) {
    const int own = bulk.node(card, 2);
    MeanLink link{card.origin, {}, {}};
    for (int c = 0; c < 6; ++c) {
        if ((components_in(card, 3) >> c & 1) != 0) link.dependent.push_back(Dof::of(own, c, bulk.triad_of(own)));
    }
    double weight = 0;
    std::size_t i = 4;
    for (; i < card.size() && card.word(i) != "um" && card.word(i) != "alpha"; ++i) {
        if (!card.has(i)) continue;
        if (card.is_integer(i) && i > 4) {
            link.nodes.push_back(bulk.node(card, i));
            link.weights.push_back(weight);
            continue;
        }
        weight = card.real(i);
        while (i + 1 < card.size() && !card.has(i + 1)) ++i;
        if (!(weight > 0) || (components_in(card, ++i) & translations) != translations)
            card.fail("each group needs a positive weight, and all three displacements");
    }
    for (; i < card.size(); ++i) {
        if (card.word(i) == "alpha") refuse_expansion(bulk, card, i + 1);
    }
    if (link.nodes.empty() || link.dependent.empty()) card.fail("it needs grids, and dofs of its reference grid");
    const bool has_repeats = std::set(link.nodes.begin(), link.nodes.end()).size() < link.nodes.size();
    if (!has_repeats && are_alike(link.weights)) link.weights.clear();
    bulk.model.mean_links.push_back(std::move(link));
}

void add_scalar_spring(Bulk& bulk, const BulkCard& card, double stiffness) {
    NodalSpring spring{card.origin, std::string(card.text(0)), {}, stiffness};
    for (const std::size_t field : {2, 4}) {
        if (card.integer_or(field, 0) == 0) continue;
        if (card.integer_or(field + 1, 0) == 0) card.fail("scalar points are not read");
        const int node = bulk.node(card, field);
        spring.terms.push_back(
            Dof::of(node, card.integer(field + 1, 1, 6) - 1, bulk.triad_of(node)).times(field == 2 ? 1 : -1));
    }
    bulk.model.springs.push_back(std::move(spring));
}

/// The spring is at a point between the grids, on a rigid arm from each.
void read_bush(Bulk& bulk, const BulkCard& card, const BulkCard& property) {
    NodalModel& model = bulk.model;
    const int a = bulk.node(card, 2);
    const int b = card.integer_or(3, 0) != 0 ? bulk.node(card, 3) : -1;
    const Vec3 start = model.mesh.nodes[a];
    const Vec3 line = b >= 0 ? model.mesh.nodes[b] - start : Vec3{};
    const bool has_vector = card.has(4) || card.has(5) || card.has(6);
    const Vec3 toward =
        card.is_integer(4) && !card.has(5) ? bulk.point(card, 4) - start : bulk.triad_of(a) * card.vector(4);
    if (!card.has(7) && line == Vec3{}) card.fail("a bush without a length needs a CID");
    const Triad axes =
        card.has(7)
            ? bulk.axes(card, 7).at(start)
            : Axes::spanned(has_vector ? Axes::rectangular : Axes::cylindrical, {}, 0, line, toward, card.origin).triad;
    const Vec3 point = start + (card.integer_or(9, -1) >= 0 ? bulk.axes(card, 9).at(start) * card.vector(10)
                                                            : card.real_or(8, 0.5) * line);
    for (std::size_t row = 1; row < property.size(); row += 8) {
        if (property.word(row) == "m" && property.real_or(row + 1, 0) != 0)
            property.fail("a bush's own mass is not read");
        if (property.word(row) == "t") refuse_expansion(bulk, property, row + 1);
        for (int c = 0; c < 6 && property.word(row) == "k"; ++c) {
            NodalSpring spring{card.origin, std::string(card.text(0)) + " K" + std::to_string(c + 1),
                               model.carried_by(a, point, c >= 3, axes[c % 3]), property.real_or(row + 1 + c, 0)};
            if (spring.stiffness == 0) continue;
            if (c % 3 != 0 && !card.has(7) && !has_vector) card.fail("K2, K3, K5 and K6 need an orientation");
            for (const Dof& dof : b >= 0 ? model.carried_by(b, point, c >= 3, axes[c % 3]) : std::vector<Dof>{})
                spring.terms.push_back(dof.times(-1));
            std::erase_if(spring.terms, [&](const Dof& dof) {
                return c < 3 && dof.turns && norm(dof.direction) <= 1e-9 * norm(line);
            });
            model.springs.push_back(std::move(spring));
        }
    }
    if (line != Vec3{})
        model.for_large_rotations.add(card.origin, "CBUSH: a bush with a length holds for small rotations alone");
}

void read_conm2(Bulk& bulk, const BulkCard& card) {
    NodalModel& model = bulk.model;
    const int node = bulk.node(card, 1);
    const Vec3 at = model.mesh.nodes[node];
    const bool is_absolute = card.integer_or(2, 0) == -1;
    const Triad axes = is_absolute ? global_triad : bulk.axes(card, 2).at(at);
    const Vec3 centre = is_absolute ? card.vector(4) : at + axes * card.vector(4);
    const auto i = [&](std::size_t field) { return bulk.mass_scale * card.real_or(8 + field, 0); };
    const int own = centre == at ? node : model.add_node(centre);
    model.link_rigidly(card.origin, own, node, all_components, global_triad);
    model.masses.push_back(
        {card.origin, own, bulk.mass_scale * card.real_or(3, 0),
         in_global_axes({{{i(0), -i(1), -i(3)}, {-i(1), i(2), -i(4)}, {-i(3), -i(4), i(5)}}}, axes)});
}

}  // namespace

void read_links(Bulk& bulk) {
    const std::pair<const char*, void (*)(Bulk&, const BulkCard&)> plain[] = {
        {"RBE2", read_rbe2}, {"RBAR", read_rbar}, {"RBAR1", read_rbar}, {"RBE3", read_rbe3}, {"CONM2", read_conm2}};
    for (const auto& kind : plain) bulk.for_each(kind.first, [&](const BulkCard& card) { kind.second(bulk, card); });

    std::map<std::int64_t, double> stiffnesses;
    bulk.for_each("PELAS", [&](const BulkCard& card) {
        for (std::size_t i = 0; card.has(i); i += 4) stiffnesses[card.integer(i)] = card.real_or(i + 1, 0);
    });
    const auto property_of = [](const BulkCard& card, const auto& properties) {
        const auto found = properties.find(card.integer_or(1, card.integer(0)));
        if (found == properties.end()) card.fail("there is no such property");
        return found->second;
    };
    bulk.for_each("CELAS1",
                  [&](const BulkCard& card) { add_scalar_spring(bulk, card, property_of(card, stiffnesses)); });
    bulk.for_each("CELAS2", [&](const BulkCard& card) { add_scalar_spring(bulk, card, card.real_or(1, 0)); });
    const auto bushes = bulk.by_number({"PBUSH"});
    bulk.for_each("CBUSH", [&](const BulkCard& card) { read_bush(bulk, card, *property_of(card, bushes)); });
}

}  // namespace hhj::io::nastran
