// The element in an assembler of one's own, with Eigen's sparse solver: the strip on 16 cells of order 1.
// The elastica lifts its tip by 6.6996, which so coarse a mesh meets to 0.1 %.
#include <Eigen/SparseCholesky>
#include <cstdio>
#include <hhj/element.hpp>
#include <vector>

int main() {
    // Cross-line i has the nodes 2i and 2i + 1 and the edge 3i; the cell after it has the edges 3i + 1 and 3i + 2.
    // Edges point along +x or +y. The 7 dofs of line 0 are clamped.
    constexpr int cells = 16, dofs = 9 * cells + 7, held = 7;
    const auto cell_dofs = [](int c) {
        const int a = 9 * c, b = a + 9;
        return std::array{a,     a + 1, a + 2, b,     b + 1, b + 2, b + 3, b + 4,
                          b + 5, a + 3, a + 4, a + 5, a + 7, b + 6, a + 8, a + 6};
    };
    const auto cell_edges = [](int c) { return std::array{3 * c + 1, 3 * c + 3, 3 * c + 2, 3 * c}; };

    const hhj::Method method{.order = 1};
    std::vector<std::byte> buffer(hhj::Element::bytes(hhj::Shape::quadrilateral, method));
    hhj::Element element;
    if (!element.bind(hhj::Shape::quadrilateral, method, buffer)) return 1;
    const hhj::Vec3 corners[] = {{0, 0, 0}, {10.0 / cells, 0, 0}, {10.0 / cells, 1, 0}, {0, 1, 0}};
    const std::vector<hhj::Vec3> normals(4, {0, 0, 1});
    const hhj::ElementCell cell{corners, {.thickness = 0.1, .young = 1.2e6}, {false, false, true, true}, normals};

    Eigen::VectorXd u = Eigen::VectorXd::Zero(dofs);
    std::vector<hhj::Vec3> directors(3 * cells + 1, {0, 0, 1});
    std::array<double, 16> local_u;
    std::array<hhj::Vec3, 4> local_directors;
    const auto state_of = [&](int c) {
        for (int i = 0; i < 16; ++i) local_u[i] = u[cell_dofs(c)[i]];
        for (int s = 0; s < 4; ++s) local_directors[s] = directors[cell_edges(c)[s]];
        return hhj::ElementState{local_u, local_directors};
    };

    // Twenty load steps of six Newton iterations.
    for (int iteration = 0; iteration < 120; ++iteration) {
        const int step = iteration / 6 + 1;
        Eigen::VectorXd residual = Eigen::VectorXd::Zero(dofs);
        residual[9 * cells + 2] = residual[9 * cells + 5] = 2.0 * step / 20;
        std::vector<Eigen::Triplet<double>> entries;
        for (int c = 0; c < cells; ++c) {
            double energy, g[16], k[16 * 16];
            if (!element.evaluate(cell, state_of(c), energy, g, k)) return 1;
            const auto at = cell_dofs(c);
            for (int i = 0; i < 16; ++i) {
                residual[at[i]] -= g[i];
                for (int j = 0; j < 16; ++j) {
                    if (at[i] >= held && at[j] >= held) entries.emplace_back(at[i] - held, at[j] - held, k[16 * i + j]);
                }
            }
        }
        Eigen::SparseMatrix<double> tangent(dofs - held, dofs - held);
        tangent.setFromTriplets(entries.begin(), entries.end());
        u.tail(dofs - held) += Eigen::SimplicialLDLT<decltype(tangent)>(tangent).solve(residual.tail(dofs - held));

        // Each cell updates the three edges that no earlier cell has, and clears their hinge rotations.
        for (int c = 0; c < cells; ++c) {
            if (!element.update_directors(cell, state_of(c), local_directors)) return 1;
            for (int s = 0; s < 3; ++s) {
                directors[cell_edges(c)[s]] = local_directors[s];
                u[cell_dofs(c)[12 + s]] = 0;
            }
        }
    }
    std::printf("the tip rises by %.4f\n", u[9 * cells + 2]);
    return std::abs(u[9 * cells + 2] - 6.6996) < 0.0067 ? 0 : 1;
}
