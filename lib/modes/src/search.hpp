// Finds the eigenvalues of a pencil that are largest in size, and proves that none is missing.
#pragma once

#include "pencil.hpp"

namespace hhj::detail {

struct Eigenpairs {
    Vector values;
    Matrix vectors;
};

/// All of a symmetric matrix.
Eigenpairs dense_eigenpairs(const Matrix& matrix);

struct Mode {
    double mu = 0;
    Vector shape;
};

/// At most `count`, largest first, and of a pair of opposite sign the positive one first.
Status find_modes(Pencil& pencil, int count, std::vector<Mode>& modes);

}  // namespace hhj::detail
