#include "element/surface_loads.hpp"

#include "element/wall_point.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// a_α at a point, or A_α without unknowns.
std::array<Real3, 2> tangents_at(const Cells& cells, const Real* unknowns, const Jet* shapes) {
    Real3 a1{};
    Real3 a2{};
    for (int i = 0; i < cells.element->nodes; ++i) {
        Real3 x = cells.position[i];
        if (unknowns != nullptr) x += node_of(*cells.element, unknowns, i);
        a1 += shapes[i].d1 * x;
        a2 += shapes[i].d2 * x;
    }
    return {a1, a2};
}

Real weighted_area(const Cells& cells, int point) {
    const PointTable<Jet>& table = cells.element->loading;
    const auto a = tangents_at(cells, nullptr, table.shapes(point));
    return table.points[point].weight * norm(cross(a[0], a[1]));
}

Real mass_per_area(const Cells& cells, int point) {
    if (cells.wall == nullptr) return cells.section->density * cells.section->thickness;
    const WallPoint wall(cells, cells.element->loading.shapes(point));
    return cells.wall->mass * wall.scale * wall.middle_area();
}

/// The middle of an offset wall moves by u + z δn, where node i turns the normal by δn = -(n·u_i) ∇φ_i. These are the
/// terms in z.
void add_offset_mass(const Cells& cells, Kernel& kernel, const Real* masses, double scale) {
    const ReferenceElement& e = *cells.element;
    for (int q = 0; q < e.loading.count; ++q) {
        const Jet* shapes = e.loading.shapes(q);
        const auto a = tangents_at(cells, kernel.unknowns.data(), shapes);
        const Metric metric(a[0], a[1]);
        const Real3& n = metric.normal;
        const auto lever = [&](int i) {
            return cells.wall->offset * (shapes[i].d1 * metric.dual[0] + shapes[i].d2 * metric.dual[1]);
        };
        for (int i = 0; i < e.nodes; ++i) {
            for (int j = 0; j <= i; ++j) {
                const Real3 left = (scale * masses[q]) * (dot(lever(i), lever(j)) * n - shapes[i].value * lever(j));
                const Real3 right = (scale * shapes[j].value * masses[q]) * lever(i);
                for (int r = 0; r < 3; ++r) {
                    for (int c = 0; c < (i == j ? r + 1 : 3); ++c)
                        kernel.tangent()[e.node_dof(i) + r][e.node_dof(j) + c] += left[r] * n[c] - n[r] * right[c];
                }
            }
        }
    }
}

}  // namespace

void nodal_shares(const Cells& cells, Share of, const OverCell& scale, Real* shares) {
    const ReferenceElement& e = *cells.element;
    std::fill_n(shares, e.nodes, Real{});
    for (int q = 0; q < e.loading.count; ++q) {
        const Real part =
            (of == Share::mass ? mass_per_area(cells, q) : broadcast(1)) * scale.at_point(q) * weighted_area(cells, q);
        for (int i = 0; i < e.nodes; ++i) shares[i] += e.loading.shapes(q)[i].value * part;
    }
}

void pressure_forces(const Cells& cells, Kernel& kernel, const OverCell& pressure) {
    const ReferenceElement& e = *cells.element;
    fill(kernel.residual, Real{});
    for (int q = 0; q < e.loading.count; ++q) {
        const Jet* shapes = e.loading.shapes(q);
        const auto a = tangents_at(cells, kernel.unknowns.data(), shapes);
        const Real3 force = (-e.loading.points[q].weight * pressure.at_point(q)) * cross(a[0], a[1]);
        for (int i = 0; i < e.nodes; ++i) {
            for (int c = 0; c < 3; ++c) kernel.residual[e.node_dof(i) + c] += shapes[i].value * force[c];
        }
    }
}

void add_pressure_stiffness(const Cells& cells, Kernel& kernel, const OverCell& pressure) {
    const ReferenceElement& e = *cells.element;
    for (int q = 0; q < e.loading.count; ++q) {
        const Jet* n = e.loading.shapes(q);
        const auto a = tangents_at(cells, kernel.unknowns.data(), n);
        const Real scale = 0.5 * e.loading.points[q].weight * pressure.at_point(q);
        for (int i = 0; i < e.nodes; ++i) {
            for (int j = 0; j < i; ++j) {
                // The block takes Δu_j to v × Δu_j.
                const Real3 v = scale * ((n[i].value * n[j].d2 - n[j].value * n[i].d2) * a[0] -
                                         (n[i].value * n[j].d1 - n[j].value * n[i].d1) * a[1]);
                const auto entry = [&](int row, int column) -> Real& {
                    return kernel.tangent()[e.node_dof(i) + row % 3][e.node_dof(j) + column % 3];
                };
                for (int c = 0; c < 3; ++c) {
                    entry(c + 2, c + 1) += v[c];
                    entry(c + 1, c + 2) -= v[c];
                }
            }
        }
    }
}

void add_mass(const Cells& cells, Kernel& kernel, double scale) {
    const ReferenceElement& e = *cells.element;
    Real* masses = kernel.work.data();
    for (int q = 0; q < e.loading.count; ++q) {
        masses[q] = mass_per_area(cells, q) * weighted_area(cells, q);
    }
    for (int i = 0; i < e.nodes; ++i) {
        for (int j = 0; j <= i; ++j) {
            Real entry{};
            for (int q = 0; q < e.loading.count; ++q) {
                entry += e.loading.shapes(q)[i].value * e.loading.shapes(q)[j].value * masses[q];
            }
            for (int c = 0; c < 3; ++c) kernel.tangent()[e.node_dof(i) + c][e.node_dof(j) + c] += scale * entry;
        }
    }
    if (e.is_coupled()) add_offset_mass(cells, kernel, masses, scale);
}

}  // namespace hhj::detail::HHJ_WIDE
