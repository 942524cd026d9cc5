// Meshes as uneven as those of a mesh generator, from a grid whose nodes are shaken.
#pragma once

#include "harness/benchmark.hpp"

namespace hhj::bench {

/// A surface over the unit square of the parameters (u, v).
struct Patch {
    Vec3 (*place)(double u, double v);

    /// Moves a point that is near the surface onto it, or onto one of its sides: 0 to 3 for u = 0, u = 1, v = 0 and
    /// v = 1, and -1 for none.
    Vec3 (*project)(const Vec3& point, int side);
};

struct IrregularMesh {
    Mesh mesh = {};
    std::array<std::span<const Edge>, 4> sides = {};
};

/// Inner nodes move at random by up to a quarter of a cell each way, which opens some corners of the quadrilaterals to
/// nearly 180°. Triangles have random diagonals. The order is 1 or 2, and the same grid always gives the same mesh.
IrregularMesh irregular_mesh(const Grid& grid, const Patch& patch, Memory& memory);

/// The model's mesh as the hhjshell command would solve it: curved where it is made of facets.
Mesh smoothed(const Model& model, Memory& memory);

}  // namespace hhj::bench
