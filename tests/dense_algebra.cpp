#include "dense_algebra.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace hhj::test {

std::vector<double> eigenvalues(const std::vector<double>& matrix, int n) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(Eigen::MatrixXd::Map(matrix.data(), n, n),
                                                                Eigen::EigenvaluesOnly);
    return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
}

std::vector<double> dense_solve(const std::vector<double>& matrix, const std::vector<double>& b) {
    const auto n = static_cast<Eigen::Index>(b.size());
    const Eigen::VectorXd x =
        Eigen::MatrixXd::Map(matrix.data(), n, n).fullPivLu().solve(Eigen::VectorXd::Map(b.data(), n));
    return {x.begin(), x.end()};
}

}  // namespace hhj::test
