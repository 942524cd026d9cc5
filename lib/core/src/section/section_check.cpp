#include "section/section_check.hpp"

#include <cmath>

#include "support/checks.hpp"

namespace hhj::detail {

Status check_section(const Section& section, const Method& method) {
    const auto positive = [](double x) { return std::isfinite(x) && x > 0; };
    if (!positive(section.thickness)) return invalid_model("the thickness must be positive and finite");
    if (!positive(section.young)) return invalid_model("Young's modulus must be positive and finite");
    if (!(section.poisson > -1 && section.poisson <= 0.5)) {
        return invalid_model("Poisson's ratio must be above -1 and at most 0.5");
    }
    // These two take the material law to all 3 × 3 tensors, where it is indefinite from -0.5 down.
    if (section.poisson <= -0.5 && (method.formulation == Formulation::published || method.membrane == Membrane::l2)) {
        return invalid_model("Poisson's ratio must be above -0.5 for the published formulation and the l2 membrane");
    }
    if (!std::isfinite(section.density) || section.density < 0) {
        return invalid_model("the density must be finite and not negative");
    }
    const double membrane = section.young * section.thickness;
    for (const double stiffness : {membrane, membrane * section.thickness * section.thickness}) {
        if (stiffness < 1e-100 || stiffness > 1e100) return invalid_model("the stiffness is beyond 1e-100 to 1e100");
    }
    return {};
}

}  // namespace hhj::detail
