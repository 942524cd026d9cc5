#include "prepare/spread_load.hpp"

#include <Eigen/SparseCholesky>

#include "basis/quadrature.hpp"
#include "prepare/cell_shapes.hpp"

namespace hhj::io {
namespace {

using Shapes = std::array<double, detail::max_nodes>;

/// For evenly spaced nodes on [0, 1].
Shapes line_shapes(int nodes, double r) {
    Shapes shapes{};
    for (int i = 0; i < nodes; ++i) {
        shapes[i] = 1;
        for (int j = 0; j < nodes; ++j) shapes[i] *= j == i ? 1 : (r * (nodes - 1) - j) / (i - j);
    }
    return shapes;
}

Shapes area_shapes(int nodes, const detail::Xi& xi) {
    Shapes shapes{};
    std::ranges::transform(shapes_at(nodes, xi), shapes.begin(), &detail::Jet::value);
    return shapes;
}

/// Calls `visit(shapes, weight)`.
template <class Visit>
void integrate_piece(const Mesh& mesh, const LoadedPiece& piece, const Visit& visit) {
    const int nodes = detail::length(piece.nodes);
    constexpr int line_points = 5;
    for (int q = 0; piece.is_side() && q < line_points; ++q) {
        const auto [r, weight] = detail::gauss_point(line_points, q);
        visit(line_shapes(nodes, r), weight * norm(side_tangent_at(mesh, piece.cell, piece.side, r)));
    }
    const Shape shape = detail::cell_type(nodes).shape;
    for (int q = 0; !piece.is_side() && q < detail::cell_point_count(shape, detail::max_order); ++q) {
        const auto [xi, weight] = detail::cell_point(shape, detail::max_order, q);
        visit(area_shapes(nodes, xi), weight * norm(area_vector_at(mesh, piece.cell, xi)));
    }
}

/// Minimises a quadratic over the vectors that `project` leaves, by conjugate gradients. `gradient` is linear.
template <class Gradient, class Project>
Eigen::VectorXd descend(Eigen::VectorXd x, const Gradient& gradient, const Project& project) {
    constexpr int most_iterations = 300;
    Eigen::VectorXd residual = -project(gradient(x));
    Eigen::VectorXd way = residual;
    const double settled = 1e-24 * residual.squaredNorm();
    for (int iteration = 0; iteration < most_iterations && residual.squaredNorm() > settled; ++iteration) {
        const Eigen::VectorXd change = project(gradient(way));
        const double before = residual.squaredNorm();
        if (!(way.dot(change) > 0)) break;
        const double step = before / way.dot(change);
        x += step * way;
        residual -= step * change;
        way = project(residual + residual.squaredNorm() / before * way);
    }
    return x;
}

}  // namespace

SpreadLoad::SpreadLoad(const Surface& surface, std::vector<LoadedPiece> pieces,
                       const std::map<int, double>& nodal_values)
    : pieces_(std::move(pieces)), nodal_values_(nodal_values) {
    number_values(surface);
    measure_roughness(surface);
    for (int piece = 0; piece < detail::length(pieces_); ++piece) add_views(surface, piece);
    fields_[0] = {.function =
                      [](const Spot& spot, const void* self) {
                          return static_cast<const SpreadLoad*>(self)->value_at(spot.location, true);
                      },
                  .context = this};
    fields_[1] = {.function =
                      [](const Spot& spot, const void* self) {
                          return static_cast<const SpreadLoad*>(self)->value_at(spot.location, false);
                      },
                  .context = this};
}

/// Pieces that continue each other share their values.
void SpreadLoad::number_values(const Surface& surface) {
    struct End {
        int place = 0;
        Vec3 inward = {};
    };
    std::map<int, std::vector<End>> ends;
    std::map<std::pair<int, int>, int> cell_places;  // by cell and node
    int count = 0;
    for (const LoadedPiece& piece : pieces_) {
        std::vector<int>& places = places_.emplace_back(piece.nodes.size());
        std::iota(places.begin(), places.end(), count);
        count += detail::length(places);
        for (std::size_t i = 0; !piece.is_side() && i < places.size(); ++i)
            cell_places[{piece.cell, piece.nodes[i]}] = places[i];
        if (!piece.is_side()) continue;
        ends[piece.nodes.front()].push_back(
            {places.front(), side_tangent_at(surface.mesh.view(), piece.cell, piece.side, 0)});
        ends[piece.nodes.back()].push_back(
            {places.back(), -1 * side_tangent_at(surface.mesh.view(), piece.cell, piece.side, 1)});
    }
    DisjointSets same(count);
    for (const auto& [node, at] : ends) {
        if (at.size() == 2 && degrees_between(at[0].inward, -1 * at[1].inward) < widest_facet_degrees)
            same.join(at[0].place, at[1].place);
    }
    for (const LoadedPiece& piece : pieces_) {
        for (int side = 0; !piece.is_side() && side < surface.topology.sides(piece.cell); ++side) {
            surface.for_each_pair(surface.topology.edge(piece.cell, side),
                                  [&](const detail::CellSide& a, const detail::CellSide& b) {
                                      if (a.cell != piece.cell || surface.turn(a, b) > widest_facet_degrees) return;
                                      for (const int node : surface.nodes_of(a)) {
                                          if (cell_places.contains({b.cell, node}))
                                              same.join(cell_places.at({a.cell, node}), cell_places.at({b.cell, node}));
                                      }
                                  });
        }
    }
    std::vector<int> numbers(count, -1);
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
        for (std::size_t i = 0; i < places_[piece].size(); ++i) {
            int& number = numbers[same.set_of(places_[piece][i])];
            if (number < 0) {
                number = detail::length(values_);
                values_.push_back(0);
                places_at_[pieces_[piece].nodes[i]].push_back(number);
            }
            places_[piece][i] = number;
        }
    }
}

/// Along a chain it is the change of slope, so that a linear load comes back as it was. The slope itself decides what
/// that leaves open.
void SpreadLoad::measure_roughness(const Surface& surface) {
    std::map<int, std::vector<std::pair<int, double>>> steps;  // to the neighbours along a chain, and how far
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
        const LoadedPiece& piece = pieces_[index];
        const std::vector<int>& places = places_[index];
        for (std::size_t i = piece.is_side() ? 1 : 0; i < places.size(); ++i) {
            const std::size_t before = (i + places.size() - 1) % places.size();
            const double distance = norm(surface.mesh.nodes[piece.nodes[i]] - surface.mesh.nodes[piece.nodes[before]]);
            constexpr double slope_weight = 1e-3;
            const double weight = piece.is_side() ? slope_weight * distance : norm(surface.area(piece.cell));
            roughness_.push_back({{places[i], weight}, {places[before], -weight}});
            if (!piece.is_side()) continue;
            steps[places[i]].emplace_back(places[before], distance);
            steps[places[before]].emplace_back(places[i], distance);
        }
    }
    for (const auto& [place, around] : steps) {
        if (around.size() != 2) continue;
        const auto [a, to_a] = around[0];
        const auto [b, to_b] = around[1];
        roughness_.push_back({{a, to_b}, {b, to_a}, {place, -to_a - to_b}});
    }
}

void SpreadLoad::add_views(const Surface& surface, int piece) {
    const auto& [cell, side, nodes] = pieces_[piece];
    const detail::Topology& topology = surface.topology;
    if (side < 0) return views_[cell].push_back({piece, topology.shape(cell)});
    for (const detail::CellSide& other : topology.sides_on(topology.edge(cell, side)))
        views_[other.cell].push_back({piece, topology.shape(other.cell), static_cast<int>(other.side),
                                      topology.corner_node(other.cell, other.side) != nodes[0]});
}

void SpreadLoad::fit(const Mesh& mesh) {
    const int count = detail::length(values_);
    std::vector<Eigen::Triplet<double>> entries;
    std::vector<Shapes> shares(pieces_.size());
    Eigen::VectorXd sizes = Eigen::VectorXd::Zero(count);
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
        const std::vector<int>& places = places_[piece];
        const std::size_t n = places.size();
        std::vector<double> products(n * n);
        integrate_piece(mesh, pieces_[piece], [&](const Shapes& shapes, double weight) {
            for (std::size_t i = 0; i < n * n; ++i) products[i] += weight * shapes[i / n] * shapes[i % n];
            for (std::size_t i = 0; i < n; ++i) shares[piece][i] += weight * shapes[i];
        });
        for (std::size_t i = 0; i < n * n; ++i) entries.emplace_back(places[i / n], places[i % n], products[i]);
        for (std::size_t i = 0; i < n; ++i) sizes[places[i]] += products[i * n + i];
    }
    Eigen::SparseMatrix<double> matrix(count, count);
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor(matrix);

    Eigen::VectorXd forces = Eigen::VectorXd::Zero(count);
    for (const auto& [node, places] : places_at_) {
        double size = 0;
        for (const int place : places) size += sizes[place];
        for (const int place : places)
            forces[place] = nodal_values_.contains(node) ? nodal_values_.at(node) * sizes[place] / size : 0;
    }
    const auto solve = [&](const Eigen::VectorXd& right) -> Eigen::VectorXd { return factor.solve(right); };
    const auto gradient = [&](const Eigen::VectorXd& shared) {
        const Eigen::VectorXd load = solve(shared);
        Eigen::VectorXd sum = Eigen::VectorXd::Zero(count);
        for (const Roughness& row : roughness_) {
            double value = 0;
            for (const auto& [place, weight] : row) value += weight * load[place];
            for (const auto& [place, weight] : row) sum[place] += weight * value;
        }
        return solve(sum);
    };
    // What one part gets of a node, the others lose.
    const auto project = [&](Eigen::VectorXd change) {
        for (const auto& [node, places] : places_at_) {
            double sum = 0;
            for (const int place : places) sum += change[place];
            for (const int place : places) change[place] -= sum / detail::length(places);
        }
        return change;
    };
    const Eigen::VectorXd load = solve(descend(forces, gradient, project));
    values_.assign(load.begin(), load.end());
    totals_.assign(pieces_.size(), 0);
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
        for (std::size_t i = 0; i < places_[piece].size(); ++i)
            totals_[piece] += shares[piece][i] * values_[places_[piece][i]];
    }
}

double SpreadLoad::value_at(const Location& location, bool on_side) const {
    const auto found = views_.find(location.cell);
    if (found == views_.end()) return 0;
    for (const View& view : found->second) {
        if ((view.side >= 0) != on_side) continue;
        const std::vector<int>& places = places_[view.piece];
        const std::optional<double> r = on_side ? share_along(view.shape, view.side, location.xi) : 0;
        if (!r) continue;
        const Shapes shapes = on_side ? line_shapes(detail::length(places), view.is_reversed ? 1 - *r : *r)
                                      : area_shapes(detail::length(places), location.xi);
        double sum = 0;
        for (std::size_t i = 0; i < places.size(); ++i) sum += shapes[i] * values_[places[i]];
        return sum;
    }
    return 0;
}

}  // namespace hhj::io
