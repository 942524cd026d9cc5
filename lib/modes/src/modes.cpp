#include "hhj/modes.hpp"

#include <numbers>

#include "search.hpp"

namespace hhj {

namespace detail {

/// The displacements of the modes, with a copy of the mesh to interpolate them on.
class ModeShapes {
public:
    ModeShapes(const Operators& operators, const std::vector<Mode>& modes) {
        const Mesh& given = operators.model().mesh;
        nodes_.assign(given.nodes.begin(), given.nodes.end());
        cell_offsets_.assign(given.cell_offsets.begin(), given.cell_offsets.end());
        cell_nodes_.assign(given.cell_nodes.begin(), given.cell_nodes.end());
        const Mesh mesh{nodes_, cell_offsets_, cell_nodes_, given.cut_distorted};
        const Method& method = operators.options().method;
        buffer_.resize(make_interpolator(mesh, method, {}, interpolator_).bytes_needed);
        status_ = make_interpolator(mesh, method, buffer_, interpolator_);
        for (const Mode& mode : modes) shapes_.push_back(normalised(mode.shape.head(operators.displacement_count())));
    }

    ModeShapes(const ModeShapes&) = delete;
    ModeShapes& operator=(const ModeShapes&) = delete;

    Status displacement(int mode, const Location& location, Vec3& result) const {
        return status_ ? interpolate(*interpolator_, span_of(shapes_[mode]), location, result) : status_;
    }

private:
    /// Such that the node that moves most moves by 1, and its largest component is positive.
    static Vector normalised(const Vector& shape) {
        const Eigen::Map<const Eigen::Matrix3Xd> nodes(shape.data(), 3, shape.size() / 3);
        Eigen::Index node = 0;
        Eigen::Index component = 0;
        const double largest = nodes.colwise().norm().maxCoeff(&node);
        nodes.col(node).cwiseAbs().maxCoeff(&component);
        return shape / (largest > 0 ? std::copysign(largest, nodes(component, node)) : 1);
    }

    std::vector<Vec3> nodes_;
    std::vector<int> cell_offsets_;
    std::vector<int> cell_nodes_;
    std::vector<std::byte> buffer_;
    const Interpolator* interpolator_ = nullptr;
    Status status_;
    std::vector<Vector> shapes_;
};

}  // namespace detail

using namespace detail;

namespace {

Status open_for_modes(Analysis& analysis, int count, Operators*& operators) {
    constexpr int most_modes = 100000;
    if (const Status status = open_operators(analysis, operators); !status) return status;
    if (count < 1 || count > most_modes) return {Code::invalid_argument, "the number of modes must be 1 to 100000"};
    return {};
}

}  // namespace

Status buckling(Analysis& analysis, int count, Modes& modes) {
    modes = {};
    Operators* opened = nullptr;
    Status status = open_for_modes(analysis, count, opened);
    if (!status) return status;
    Operators& operators = *opened;
    Pencil pencil(operators);
    std::vector<Mode> found;
    std::optional<double> current;
    status = operators.take_loads_as_rate(current);
    if (status && operators.options().linear) current = 0;
    if (status && !current) {
        return {Code::invalid_argument, "the state is not one of the loads as they now are; advance to them first"};
    }
    if (status) status = pencil.set_up_buckling();
    if (status) status = find_modes(pencil, count, found);
    if (!status) return status;
    for (const Mode& mode : found) modes.values_.push_back(current.value_or(0) + 1 / mode.mu);
    modes.shapes_ = std::make_shared<ModeShapes>(operators, found);
    return {};
}

Status vibration(Analysis& analysis, int count, Modes& modes) {
    modes = {};
    Operators* opened = nullptr;
    Status status = open_for_modes(analysis, count, opened);
    if (!status) return status;
    Operators& operators = *opened;
    Pencil pencil(operators);
    std::vector<Mode> found;
    status = pencil.set_up_vibration();
    if (status) status = find_modes(pencil, count, found);
    if (!status) return status;
    for (const Mode& mode : found) {
        const bool rigid = count_of(modes.values_) < pencil.free_motions();
        const double square = rigid ? 0 : 1 / mode.mu - pencil.shift();
        modes.values_.push_back(std::copysign(std::sqrt(std::abs(square)), square) / (2 * std::numbers::pi));
    }
    modes.shapes_ = std::make_shared<ModeShapes>(operators, found);
    return {};
}

Status Modes::displacement(int mode, const Location& location, Vec3& result) const {
    if (mode < 0 || mode >= count_of(values_)) return {Code::invalid_argument, "there is no such mode"};
    return shapes_->displacement(mode, location, result);
}

}  // namespace hhj
