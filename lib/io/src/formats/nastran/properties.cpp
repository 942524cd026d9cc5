// Materials, shell properties, and what each element adds to its own.
#include "formats/nastran/bulk.hpp"
#include "mesh/topology.hpp"

namespace hhj::io::nastran {
namespace {

const BulkCard& numbered(const Numbered& cards, std::int64_t id, const BulkCard& user, const std::string& noun) {
    const auto [first, end] = cards.equal_range(id);
    if (first == end) user.fail("there is no " + noun + " with the number " + std::to_string(id));
    if (std::prev(end)->second->items != first->second->items)
        std::prev(end)->second->fail("the number " + std::to_string(id) + " is defined twice");
    return *first->second;
}

struct CardMaterial {
    const BulkCard* card = nullptr;
    Material material;                     ///< of a MAT2 only the density and the expansions
    std::array<double, 6> stiffness = {};  ///< in plane stress, as 11, 22, 66, 12, 16, 26
    std::array<double, 3> shear = {};      ///< transverse, as 11, 22, 12
    double stress_free = 0;
};

/// A shell takes its stiffness in the plane from E and NU, and G for transverse shear alone.
CardMaterial isotropic(const BulkCard& card, std::vector<std::string>& warnings) {
    double e = card.real_or(1, 0);
    double g = card.real_or(2, 0);
    double nu = card.real_or(3, 0);
    if (!card.has(1) && card.has(3)) e = 2 * (1 + nu) * g;
    if (!card.has(2) && card.has(3)) g = e / (2 * (1 + nu));
    if (!card.has(3) && e != 0 && g != 0) nu = e / (2 * g) - 1;
    const double in_plane = e / (2 * (1 + nu));
    constexpr double notable_share = 0.01;
    if (e != 0 && std::abs(g - in_plane) > notable_share * in_plane)
        warnings.push_back(
            card.origin.with_place("MAT1: G is not E / (2 (1 + NU)), and counts for transverse shear alone"));
    return {.card = &card,
            .material = {e, e, nu, in_plane, g, g, card.real_or(5, 0), card.real_or(5, 0), card.real_or(4, 0)},
            .stress_free = card.real_or(6, 0)};
}

CardMaterial orthotropic(const BulkCard& card) {
    CardMaterial own{
        .card = &card,
        .material = {card.real(1), card.real(2), card.real_or(3, 0), card.real_or(4, 0), card.real_or(5, 0),
                     card.real_or(6, 0), card.real_or(8, 0), card.real_or(9, 0), card.real_or(7, 0)},
        .stress_free = card.real_or(10, 0)};
    Material& m = own.material;
    const bool has_strengths =
        card.real_or(11, 0) > 0 && card.real_or(13, 0) > 0 && card.real_or(15, 0) > 0 && card.real_or(18, 0) == 0;
    const auto or_tension = [&](std::size_t i) {
        return card.real_or(i, 0) != 0 ? std::abs(card.real(i)) : card.real(i - 1);
    };
    if (has_strengths)
        std::tie(m.tension_1, m.compression_1, m.tension_2, m.compression_2, m.shear_strength) =
            std::tuple(card.real(11), or_tension(12), card.real(13), or_tension(14), card.real(15));
    return own;
}

class WallReader {
public:
    explicit WallReader(Bulk& bulk)
        : bulk_(bulk),
          materials_(bulk.by_number({"MAT1", "MAT2", "MAT8"})),
          properties_(bulk.by_number({"PSHELL", "PCOMP", "PCOMPG"})) {}

    void read_cell(int cell) {
        const BulkCard& card = *bulk_.cell_cards[cell];
        const std::int64_t id = card.integer_or(1, card.integer(0));
        const BulkCard& property = numbered(properties_, id, card, "PSHELL or PCOMP");
        const auto [at, added] = walls_.try_emplace(id, -1);
        if (added) at->second = add_wall(property);
        if (at->second < 0) return;

        // The fields of THETA, of the first thickness and of TFLAG.
        const bool is_triangle = card.name[1] == 'T';
        using Places = std::array<std::size_t, 3>;
        static const std::map<std::string, Places> places{
            {"CQUAD8", {14, 10, 16}}, {"CTRIA6", {8, 10, 13}}, {"CQUAD", {11, 13, 13}}, {"CQUAD9", {11, 13, 13}}};
        const auto [theta, first, flag] =
            places.contains(card.name) ? places.at(card.name) : Places{is_triangle ? 5U : 6U, 10, 9};
        const SectionEntry& entry = bulk_.model.walls[at->second].section;
        CellWall own{.wall = at->second,
                     .direction = direction_of(card, theta, cell),
                     .offset = entry.wall.offset + card.real_or(theta + 1, 0)};
        for (std::size_t i = 0; i < (is_triangle ? 3U : 4U) && property.name == "PSHELL"; ++i) {
            const double given = card.real_or(first + i, 0);
            own.thicknesses.push_back(given == 0
                                          ? property.real_or(2, 0)
                                          : (card.integer_or(flag, 0) == 1 ? given * property.real_or(2, 0) : given));
        }
        if (property.has(2) && std::ranges::all_of(own.thicknesses, [&](double t) { return t == property.real(2); }))
            own.thicknesses.clear();
        if (!own.thicknesses.empty() && property.real_or(7, 0) != 0)
            property.fail("a non-structural mass cannot go with thicknesses on the elements");
        if (property.name != "PSHELL" && card.real_or(first, 0) != 0)
            card.fail("a laminate takes no thicknesses on its elements");
        bulk_.model.cell_walls[cell] = std::move(own);
    }

private:
    /// A whole number is a coordinate system, whose first axis is projected. It is zero if that is along the normal. A
    /// real one is an angle from the first side.
    Vec3 direction_of(const BulkCard& card, std::size_t field, int cell) {
        const NodalModel& model = bulk_.model;
        if (card.is_integer(field)) {
            const Axes& axes = bulk_.axes(card, field);
            const Vec3 first = axes.at(model.centre_of(cell))[0];
            constexpr double one_degree = 0.0175;
            return norm(cross(first, model.normal_of(cell))) >
                           (axes.kind == Axes::rectangular ? one_degree : facet_lean)
                       ? first
                       : Vec3{};
        }
        const std::span<const int> nodes = detail::nodes_of(model.mesh.view(), cell);
        const auto x = [&](int i) { return model.mesh.nodes[nodes[i]]; };
        const Vec3 normal = model.normal_of(cell);
        const Vec3 side = nodes.size() >= 8 ? x(1) - x(0) + x(2) - x(3) : x(1) - x(0);
        return turned(side - dot(side, normal) * normal, normal, card.real_or(field, 0));
    }

    CardMaterial material_at(const BulkCard& user, std::size_t field) {
        const BulkCard& card = numbered(materials_, user.integer(field), user, "MAT1, MAT2 or MAT8");
        if (card.name == "MAT2") {
            CardMaterial own{.card = &card,
                             .material = {.expansion_1 = card.real_or(8, 0),
                                          .expansion_2 = card.real_or(9, 0),
                                          .density = card.real_or(7, 0) * bulk_.mass_scale},
                             .stress_free = card.real_or(11, 0)};
            own.stiffness = {card.real_or(1, 0), card.real_or(4, 0), card.real_or(6, 0),
                             card.real_or(2, 0), card.real_or(3, 0), card.real_or(5, 0)};
            own.shear = {card.real_or(1, 0), card.real_or(4, 0), card.real_or(2, 0)};
            if (card.real_or(10, 0) != 0) bulk_.for_heat.add(card.origin, "MAT2: an expansion in shear is not read");
            return own;
        }
        CardMaterial own = card.name == "MAT1" ? isotropic(card, bulk_.model.warnings) : orthotropic(card);
        Material& m = own.material;
        m.density *= bulk_.mass_scale;
        const double scale = 1 / (1 - m.poisson_12 * m.poisson_12 * m.young_2 / m.young_1);
        own.stiffness = {scale * m.young_1, scale * m.young_2, m.shear_12, scale * m.poisson_12 * m.young_2};
        own.shear = {m.shear_13, m.shear_23, 0};
        return own;
    }

    int add_wall(const BulkCard& property) {
        DeckWall wall{{.origin = property.origin}};
        const double stress_free =
            property.name == "PSHELL" ? read_shell(property, wall) : read_laminate(property, wall);
        bulk_.stress_free.push_back(stress_free);
        bulk_.model.walls.push_back(std::move(wall));
        return detail::length(bulk_.model.walls) - 1;
    }

    double read_shell(const BulkCard& card, DeckWall& wall) {
        if (card.integer_or(1, 0) <= 0 || card.integer_or(3, 0) <= 0)
            card.fail(
                "a shell needs both MID1 and MID2; membranes, plates without one, and plane strain are not modelled");
        if (card.integer_or(10, 0) != 0) card.fail("MID4 is not read");
        const CardMaterial membrane = material_at(card, 1);
        const CardMaterial bending = material_at(card, 3);
        const double t = card.real_or(2, 1);
        const double inertia = card.real_or(4, 1);
        if (!(t > 0 && inertia > 0 && card.real_or(6, 1) > 0))
            card.fail("T, 12I/T^3 and TS/T must be positive or blank");
        SectionEntry& entry = wall.section;
        Material m = membrane.material;
        m.density += card.real_or(7, 0) * bulk_.mass_scale / t;
        entry.has_density = m.density != 0;
        if (bending.stiffness != membrane.stiffness || inertia != 1 || membrane.card->name == "MAT2") {
            for (std::size_t i = 0; i < 6; ++i)
                std::tie(entry.wall.a[i], entry.wall.d[i]) =
                    std::pair(t * membrane.stiffness[i], inertia * t * t * t / 12 * bending.stiffness[i]);
            entry.section = {.thickness = t, .density = m.density};
            entry.wall.expansion = m.expansion_1;
        } else if (membrane.card->name == "MAT1") {
            entry.section = {t, m.young_1, m.poisson_12, m.density};
            entry.wall.expansion = m.expansion_1;
        } else {
            entry.plies = {{m, t}};
        }
        if (bending.material.expansion_1 != m.expansion_1 || (entry.plies.empty() && m.expansion_2 != m.expansion_1))
            bulk_.for_heat.add(
                card.origin,
                "PSHELL: with MAT2, another MID2 or another inertia, the wall must expand alike in all directions");
        const std::array<double, 3> shear =
            card.integer_or(5, 0) > 0 ? material_at(card, 5).shear : std::array<double, 3>{};
        wall.shears = shear[0] > 0 && shear[1] > 0;
        const double share = card.real_or(6, 5.0 / 6);
        // The default is left to the wall, so that it follows a thickness that varies.
        const bool is_default = shear == membrane.shear && std::abs(share - 5.0 / 6) < 1e-4 &&
                                entry.section.young != 0 && shear[0] == m.shear_12;
        if (wall.shears && !is_default) entry.wall.shear = share * t * shear;
        return membrane.stress_free;
    }

    double read_laminate(const BulkCard& card, DeckWall& wall) {
        const bool is_global = card.name == "PCOMPG";
        SectionEntry& entry = wall.section;
        std::size_t material = 0;
        double thickness = 0;
        for (std::size_t i = is_global ? 9 : 8; i < card.size(); i += is_global ? 8 : 4) {
            if (!card.has(i) && !card.has(i + 1) && !card.has(i + 2) && !card.has(i + 3)) continue;
            material = card.has(i) || material == 0 ? i : material;
            thickness = card.real_or(i + 1, thickness);
            const CardMaterial own = material_at(card, material);
            if (own.card->name == "MAT2") card.fail("a ply needs a MAT1 or a MAT8");
            entry.plies.push_back({own.material, thickness, card.real_or(i + 2, 0) / degrees_per_radian});
        }
        if (entry.plies.empty()) card.fail("there is no ply");
        if (card.has(7) && card.word(7) != "sym") card.fail("LAM must be blank or SYM");
        for (std::size_t ply = card.has(7) ? entry.plies.size() : 0; ply-- > 0;)
            entry.plies.push_back(Ply(entry.plies[ply]));
        double total = 0;
        double stiffest = 0;
        for (const Ply& ply : entry.plies) {
            total += ply.thickness;
            stiffest = std::max(stiffest, ply.material.young_1);
        }
        wall.shears = std::ranges::any_of(
            entry.plies, [](const Ply& ply) { return ply.material.shear_13 > 0 || ply.material.shear_23 > 0; });
        for (Ply& ply : entry.plies) {
            // A blank modulus is an infinite one.
            constexpr double rigid = 1e3;
            for (double* modulus : {&ply.material.shear_13, &ply.material.shear_23})
                *modulus = *modulus == 0 && wall.shears ? rigid * stiffest : *modulus;
            ply.material.density += card.real_or(2, 0) * bulk_.mass_scale / total;
            entry.has_density = entry.has_density || ply.material.density != 0;
        }
        entry.wall.offset = card.real_or(1, -total / 2) + total / 2;
        if (std::abs(entry.wall.offset) < 1e-6 * total) entry.wall.offset = 0;
        return card.real_or(5, 0);
    }

    Bulk& bulk_;
    Numbered materials_;
    Numbered properties_;
    std::map<std::int64_t, int> walls_;  ///< by property; -1 for one that has failed
};

}  // namespace

void read_walls(Bulk& bulk) {
    WallReader reader(bulk);
    for (int cell = 0; cell < bulk.model.mesh.cell_count(); ++cell)
        bulk.model.problems.attempt([&] { reader.read_cell(cell); });
}

}  // namespace hhj::io::nastran
