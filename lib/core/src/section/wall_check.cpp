#include "section/wall_check.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "section/section_check.hpp"
#include "section/wall_law.hpp"
#include "support/checks.hpp"

namespace hhj::detail {
namespace {

constexpr std::size_t most_plies = 10000;

bool are_finite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double x) { return std::abs(x) < largest_number; });
}

bool are_positive(std::span<const double> values) {
    return are_finite(values) && std::ranges::all_of(values, [](double x) { return x > 0; });
}

/// With a margin for round-off.
bool is_definite(const Matrix3& m) {
    constexpr double least_minor = 1e-12;
    if (!(m.diagonal().minCoeff() > 0)) return false;
    const Vector3 scale = m.diagonal().cwiseSqrt().cwiseInverse();
    const Matrix3 unit = scale.asDiagonal() * m * scale.asDiagonal();
    return 1 - unit(0, 1) * unit(0, 1) > least_minor && unit.determinant() > least_minor;
}

Status check_plies(const Section& section, bool needs_shear) {
    const Wall& wall = *section.wall;
    if (section.thickness != 0 || section.young != 0 || section.poisson != 0 || section.density != 0 ||
        wall.expansion != 0 || has_stiffnesses(wall))
        return invalid_model("a wall of plies takes its thickness, stiffness, density and expansion from them alone");
    if (wall.plies.size() > most_plies) return invalid_model("the wall has more than 10000 plies");
    for (const Ply& ply : wall.plies) {
        if (const Status status = check_material(ply.material); !status) return status;
        if (!are_positive(std::array{ply.thickness}))
            return invalid_model("a ply's thickness must be positive and finite");
        constexpr double widest_angle = 1e5;
        if (!(std::abs(ply.angle) < widest_angle)) return invalid_model("a ply's angle is not finite");
        if (needs_shear && (ply.material.shear_13 == 0 || ply.material.shear_23 == 0))
            return invalid_model("transverse shear needs shear_13 and shear_23 of each ply's material");
    }
    return {};
}

Status check_stiffnesses(const Section& section, bool needs_shear) {
    const Wall& wall = *section.wall;
    if (section.young != 0 || section.poisson != 0)
        return invalid_model("a wall that is given by A, B and D takes no modulus");
    if (!are_finite(wall.a) || !are_finite(wall.b) || !are_finite(wall.d))
        return invalid_model("a number is not finite");
    if (needs_shear)
        return invalid_model("transverse shear needs the shear stiffness of a wall that is given by A, B and D");
    return check_section({section.thickness, 1, 0, section.density}, {});
}

}  // namespace

Status check_material(const Material& m) {
    if (!are_positive(std::array{m.young_1, m.young_2, m.shear_12}))
        return invalid_model("the material is not positive definite: its moduli must be positive and finite");
    if (!are_finite(std::array{m.poisson_12, m.shear_13, m.shear_23, m.expansion_1, m.expansion_2, m.density}))
        return invalid_model("a number is not finite");
    if (m.shear_13 < 0 || m.shear_23 < 0)
        return invalid_model("the material is not positive definite: a transverse shear modulus is negative");
    if (!(m.poisson_12 * m.poisson_12 * m.young_2 < m.young_1))
        return invalid_model(
            "the material is not positive definite: the square of poisson_12 must be below young_1 / young_2");
    if (m.density < 0) return invalid_model("the density must not be negative");
    const std::array strengths{m.tension_1, m.compression_1, m.tension_2, m.compression_2, m.shear_strength};
    if (strengths != decltype(strengths){} && !are_positive(strengths))
        return invalid_model("give all five strengths as positive numbers, or none");
    return {};
}

Status check_wall(const Section& section, const Method& method) {
    const Wall& wall = *section.wall;
    const bool has_shear = wall.shear != Wall{}.shear;
    const bool needs_shear = method.transverse_shear && !has_shear;
    Status status;
    if (!wall.plies.empty()) {
        status = check_plies(section, needs_shear);
    } else {
        status = has_stiffnesses(wall) ? check_stiffnesses(section, needs_shear) : check_section(section, method);
    }
    if (!status) return status;
    if (!are_finite(wall.direction) || !are_finite(wall.up) || !are_finite(wall.shear) ||
        !are_finite(std::array{wall.offset, wall.expansion}))
        return invalid_model("a number is not finite");
    if (has_shear && !(wall.shear[0] > 0 && wall.shear[0] * wall.shear[1] > wall.shear[2] * wall.shear[2]))
        return invalid_model("the shear stiffness is not positive definite");

    const WallLaw law(section);
    if (!is_definite(law.a) || !is_definite(law.d - law.b * law.a.inverse() * law.b))
        return invalid_model("the wall's A, B and D are not positive definite");
    const double least = std::min(law.a.diagonal().minCoeff(), law.d.diagonal().minCoeff());
    constexpr double widest_range = 1e60;  // so that determinants neither overflow nor vanish
    if (least * widest_range < 1 || law.a.norm() + law.d.norm() > widest_range)
        return invalid_model("the wall's stiffness is beyond 1e-60 to 1e60");
    if (wall.direction == Vec3{} && !law.is_isotropic())
        return invalid_model("a wall that is not isotropic needs a direction");
    return {};
}

}  // namespace hhj::detail
