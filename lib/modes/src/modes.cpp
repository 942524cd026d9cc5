#include "hhj/modes.hpp"

#include "results/nearest.hpp"
#include "search.hpp"
#include "solve/solver.hpp"
#include "support/elementary.hpp"
#include "support/vectors.hpp"

namespace hhj {

using namespace detail;

namespace {

Status check_request(Solver* solver, int count) {
    if (solver == nullptr) return unbound_analysis;
    if (count < 1 || count > 100000) return {Code::invalid_argument, "the number of modes must be 1 to 100000"};
    if (!solver->stepper.reached()) return {Code::invalid_argument, "a solve is under way"};
    solver->forget_results();
    return solver->check_unchanged();
}

/// The nodes' displacements, such that the largest has length 1 and its largest component is positive.
std::vector<double> normalised(const Structure& structure, const Vector& shape) {
    const Eigen::Map<const Eigen::Matrix3Xd> nodes(shape.data(), 3, structure.topology.node_count());
    Eigen::Index node = 0;
    Eigen::Index component = 0;
    const double largest = nodes.colwise().norm().maxCoeff(&node);
    nodes.col(node).cwiseAbs().maxCoeff(&component);
    const Vector scaled = shape.head(nodes.size()) / (largest > 0 ? std::copysign(largest, nodes(component, node)) : 1);
    return {scaled.begin(), scaled.end()};
}

}  // namespace

Status buckling(Analysis& analysis, int count, Modes& modes) {
    modes = {};
    Solver* solver = Solver::of(analysis);
    Status status = check_request(solver, count);
    if (!status) return status;
    Newton& newton = solver->newton;
    const double current = solver->stepper.load_factor(newton.settled.t);
    if (status = solver->stepper.take_loads_as_rate(newton); !status) return status;

    Pencil pencil(newton);
    std::vector<Mode> found;
    if (status = pencil.set_up_buckling(); !status) return status;
    if (status = find_modes(pencil, count, found); !status) return status;
    modes.analysis_ = analysis;
    for (const Mode& mode : found) {
        modes.values_.push_back((newton.linear ? 0 : current) + 1 / mode.mu);
        modes.shapes_.push_back(normalised(newton.structure, mode.shape));
    }
    return {};
}

Status vibration(Analysis& analysis, int count, Modes& modes) {
    modes = {};
    Solver* solver = Solver::of(analysis);
    Status status = check_request(solver, count);
    if (!status) return status;
    Pencil pencil(solver->newton);
    std::vector<Mode> found;
    if (status = pencil.set_up_vibration(); !status) return status;
    if (status = find_modes(pencil, count, found); !status) return status;
    modes.analysis_ = analysis;
    for (const Mode& mode : found) {
        const double square = length(modes.values_) < pencil.free_motions() ? 0 : 1 / mode.mu - pencil.shift();
        modes.values_.push_back(std::copysign(std::sqrt(std::abs(square)), square) / (2 * pi));
        modes.shapes_.push_back(normalised(solver->newton.structure, mode.shape));
    }
    return {};
}

Status Modes::displacement(int mode, const Location& location, Vec3& result) const {
    if (mode < 0 || mode >= length(values_)) return {Code::invalid_argument, "there is no such mode"};
    const Structure& s = Solver::of(analysis_)->newton.structure;
    if (const Status status = check_location(s.topology, location); !status) return status;
    const auto [cell, xi] = s.topology.own_location(location);
    const ReferenceElement& e = s.batch(s.seat(cell).batch).element();
    Jet shapes[max_nodes];
    e.basis.evaluate(xi, shapes);
    Vector3 sum = Vector3::Zero();
    for (int i = 0; i < e.nodes; ++i) sum += shapes[i].value * node_value(shapes_[mode], s.topology.cell_node(cell, i));
    result = array_of(sum);
    return {};
}

}  // namespace hhj
