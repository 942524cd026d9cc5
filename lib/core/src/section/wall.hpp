// The wall's law: isotropic and in plane stress, on the tensors that the weights and the results need.
#pragma once

#include "hhj/model.hpp"
#include "support/lanes.hpp"

namespace hhj::detail::HHJ_WIDE {

/// A `Section` in each lane.
struct SectionLanes {
    Real thickness, young, poisson, density;

    void set(int l, const Section& section) {
        lane(thickness, l) = section.thickness;
        lane(young, l) = section.young;
        lane(poisson, l) = section.poisson;
        lane(density, l) = section.density;
    }

    Section get(int l) const { return {lane(thickness, l), lane(young, l), lane(poisson, l), lane(density, l)}; }
};

/// The map T → identity × T + trace × (tr T) I.
struct Isotropic {
    Real identity, trace;

    Isotropic scaled(const Real& factor) const { return {factor * identity, factor * trace}; }

    /// Its square root, on tensors of 2 or 3 dimensions.
    Isotropic root(int dimension) const {
        const double n = dimension;
        const Real deviatoric = square_root(identity);
        return {deviatoric, (square_root(identity + n * trace) - deviatoric) / n};
    }
};

/// M E = E / (1 - ν²) ((1 - ν) E + ν tr E I)
inline Isotropic plane_stress(const SectionLanes& s) {
    return {s.young / (1.0 + s.poisson), s.young * s.poisson / (1.0 - s.poisson * s.poisson)};
}

/// M⁻¹. The published formulation inverts M on all 3 × 3 tensors, rather than on the tangential ones.
inline Isotropic compliance(const SectionLanes& s, Formulation formulation) {
    const Real c = s.poisson / (1.0 + (formulation == Formulation::published ? 2.0 : 1.0) * s.poisson);
    return Isotropic{broadcast(1), -c}.scaled((1.0 + s.poisson) / s.young);
}

}  // namespace hhj::detail::HHJ_WIDE
