// The solution at any point of a cell.
#pragma once

#include "element/wall_point.hpp"

namespace hhj::detail::HHJ_WIDE {

/// What a general wall's stresses follow from.
struct WallFields {
    StrainPair elastic;  ///< of the middle, with K along the wall's up
    Real3 axis[2];
    Real scale;
    Real temperature = {};  ///< these two are for the caller to set
    Real gradient = {};
};

struct Fields {
    Real3 position;  ///< from the first corner
    Real3 displacement;
    Real3 normal;
    RealTensor membrane_force;
    RealTensor moment;
    [[no_unique_address]] std::array<WallFields, with_extras ? 1 : 0> wall;  ///< unless it is plain
};

/// What `fields_at` would otherwise find anew each time: the coefficients of the strain and the moment, which all
/// points share, and the point's `tabulate_bases`, which all cells share.
struct Expansion {
    Real strain[max_tensors];
    Real moment[max_tensors];
    const double* bases;
};

/// Writes the shape functions at a point, and the values of the strain's and the moment's bases.
void tabulate_bases(const ReferenceElement& e, const Xi& xi, double* bases);
inline int bases_size(const ReferenceElement& e) { return 6 * e.nodes + e.strains.size + e.moments.size; }

/// From the kernel's unknowns and the stresses' `strains`. Needs `set_weights`.
Fields fields_at(const Cells& cells, Kernel& kernel, const Strains& strains, const Xi& xi, bool linear,
                 const Expansion* known = nullptr);

/// General walls, order 1, and the membranes other than regge have none.
inline bool has_expansion(const Cells& cells) {
    const ReferenceElement& e = *cells.element;
    return with_extras && cells.wall == nullptr && !e.first_order() && e.method.membrane == Membrane::regge;
}
void find_expansion(const Cells& cells, Kernel& kernel, const Strains& strains, Expansion& result);

/// Of the moments' basis, in the kernel's chunks. Not for the standard p1 quadrilateral.
const Real* moment_coefficients(const Cells& cells, Kernel& kernel, const Strains& strains);

/// Whether `fields_at` can do with weighed strains.
inline bool has_fields_of_weighed_strains(const ReferenceElement& e) {
    return e.method.membrane == Membrane::l2 && !e.linear_quad_bending;
}

}  // namespace hhj::detail::HHJ_WIDE
