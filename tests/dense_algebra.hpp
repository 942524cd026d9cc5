// Dense answers to check against, from Eigen. They are in one file because Eigen's solvers compile slowly.
#pragma once

#include <vector>

namespace hhj::test {

/// Of a symmetric n × n matrix, in ascending order.
std::vector<double> eigenvalues(const std::vector<double>& matrix, int n);

/// By Gaussian elimination with full pivoting.
std::vector<double> dense_solve(const std::vector<double>& matrix, const std::vector<double>& b);

}  // namespace hhj::test
