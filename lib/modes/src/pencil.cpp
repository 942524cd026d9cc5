#include "pencil.hpp"

#include "element/surface_loads.hpp"
#include "search.hpp"
#include "support/team.hpp"
#include "support/vectors.hpp"

namespace hhj::detail {
namespace {

int triangle_entries(const ReferenceElement& e) { return e.dofs * (e.dofs + 1) / 2; }

/// Of the order of the lowest ω² of a flat plate of the model's size and its softest section.
double bending_frequency_scale(const Model& model) {
    Eigen::AlignedBox3d box;
    for (const int node : model.mesh.cell_nodes) box.extend(vector_of(model.mesh.nodes[node]));
    double least = HUGE_VAL;
    for (const Section& s : model.sections) {
        if (s.density > 0) least = std::min(least, s.young * s.thickness * s.thickness / s.density);
    }
    return 10 * least / (box.diagonal().squaredNorm() * box.diagonal().squaredNorm());
}

}  // namespace

template <class Form>
void Pencil::store(const Form& form) {
    const Structure& s = newton_.structure;
    cell_matrices_.resize(s.total(triangle_entries));
    for_each_item(s.threads(), s.batch_count(), [&](int index, int member) {
        const Batch batch = s.batch(index);
        Kernel& kernel = s.kernel(member);
        form(batch, kernel);
        Real* x = &cell_matrices_[batch.offset(triangle_entries)];
        for (int i = 0; i < batch.element().dofs; ++i) x = std::copy_n(kernel.tangent()[i], i + 1, x);
    });
}

Vector Pencil::product(const Vector& v) const {
    const Structure& s = newton_.structure;
    Vector result = Vector::Zero(size());
    for_each_item(
        s.threads(), s.batch_count(),
        [&](int index, int member) {
            const Batch batch = s.batch(index);
            Real* in = s.kernel(member).unknowns.data();
            Real* out = s.kernel(member).residual.data();
            gather(batch, {v.data(), static_cast<std::size_t>(v.size())}, in);
            const Real* x = &cell_matrices_[batch.offset(triangle_entries)];
            for (int i = 0; i < batch.element().dofs; ++i) {
                const Real own = in[i];
                Real sum{};
                for (int j = 0; j < i; ++j, ++x) {
                    sum += *x * in[j];
                    out[j] += *x * own;
                }
                out[i] = sum + *x++ * own;
            }
        },
        [&](int index, int member) { scatter(s.batch(index), s.kernel(member).residual.data(), 1, span_of(result)); });
    return result;
}

void Pencil::form_stiffness(const Batch& batch, Kernel& kernel) const {
    newton_.measure_batch(batch, kernel);
    set_weights(batch.cells, kernel);
    differentiate(batch.cells, kernel, {kernel.samples.data(), true, stressed_ ? newton_.iterate(batch) : nullptr});
    if (stressed_ && !newton_.loads.rate.pressures.empty()) {
        add_pressure_stiffness(batch.cells, kernel, newton_.pressure_lanes(batch, newton_.current.t));
    }
    for (const Pin& pin : pins_) {
        const auto [index, l] = newton_.structure.seat(pin.cell);
        if (index != batch.index) continue;
        const int first = batch.element().hinges + 3 * pin.corner;
        double trace = 0;
        for (int i = first; i < first + 3; ++i) trace += lane(kernel.tangent()[i][i], l);
        lane(kernel.tangent()[first + pin.direction][first + pin.direction], l) += trace;
    }
}

Status Pencil::factorise(double scale) {
    const Structure& s = newton_.structure;
    for_each_item(
        s.threads(), s.batch_count(),
        [&](int index, int member) {
            const Batch batch = s.batch(index);
            Kernel& kernel = s.kernel(member);
            form_stiffness(batch, kernel);
            std::size_t entry = batch.offset(triangle_entries);
            for (int i = 0; scale != 0 && i < batch.element().dofs; ++i) {
                for (int j = 0; j <= i; ++j) kernel.tangent()[i][j] += scale * cell_matrices_[entry++];
            }
            newton_.tangent.reduce(batch, kernel);
        },
        [&](int index, int member) { newton_.tangent.add(s.batch(index), s.kernel(member)); });
    return newton_.tangent.factorise();
}

Status Pencil::factorise() { return factorise(shift_); }

Status Pencil::set_up_vibration() {
    const Structure& s = newton_.structure;
    if (!(total_mass(s) > 0)) return {Code::invalid_model, "vibration needs a density"};
    free_motions_ = length(pins_for_free_motions(s));
    store([](const Batch& batch, Kernel& kernel) {
        fill(kernel.matrix, Real{});
        add_mass(batch.cells, kernel, 1);
    });
    // The shift must lift F above the rigid motions' round-off, and above any unstable mode.
    shift_ = bending_frequency_scale(s.model);
    Status status;
    for (int attempt = 0; attempt < 12; ++attempt, shift_ *= 10) {
        status = factorise();
        if (!status || newton_.tangent.negative_pivots() > 0) continue;
        if (attempt == 0) return status;
        // Once more, to be well clear of the mode that was last in the way.
        shift_ *= 2;
        return factorise();
    }
    return status ? Status{Code::singular, "the state is unstable in a part that has no mass"} : status;
}

Status Pencil::set_up_buckling() {
    const Structure& s = newton_.structure;
    two_sided_ = true;
    stressed_ = !newton_.linear;
    pins_ = pins_for_free_motions(s);
    if (const Status status = factorise(); !status) return status;
    if (newton_.tangent.negative_pivots() > 0)
        return {Code::invalid_argument, "the state is unstable: it has buckled already"};

    // The rate of the displacement with the load factor.
    Vector loads = Vector::Zero(size());
    Vector rate = Vector::Zero(size());
    newton_.add_loads(1, span_of(loads), 0);
    newton_.add_support_rates(1, span_of(rate));
    if (!rate.isZero(0)) {
        store([&](const Batch& batch, Kernel& kernel) { form_stiffness(batch, kernel); });
        loads -= product(rate);
    }
    Matrix motions(size(), length(pins_));
    for (int p = 0; p < length(pins_); ++p) {
        Vector motion =
            Vector::Unit(size(), 3 * s.topology.corner(pins_[p].cell, pins_[p].corner) + pins_[p].direction);
        newton_.tangent.solve(span_of(motion));
        motions.col(p) = motion / motion.head(3 * s.topology.node_count()).lpNorm<Eigen::Infinity>();
        if (std::abs(motions.col(p).dot(loads)) >
            1e-4 * motions.col(p).cwiseAbs().dot(loads.cwiseAbs()) + 1e-7 * loads.lpNorm<1>()) {
            return {Code::singular,
                    "the piece with this node is free to move, and its loads are not in balance",
                    {.node = s.topology.corner_node(pins_[p].cell, pins_[p].corner)}};
        }
    }
    newton_.tangent.solve(span_of(loads));
    rate += loads;

    // X = -G, for the stresses of that rate.
    rate = -rate;
    store([&](const Batch& batch, Kernel& kernel) {
        newton_.measure_batch(batch, kernel);
        set_weights(batch.cells, kernel);
        fill(kernel.samples, Real{});
        gather(batch, span_of(rate), kernel.residual.data());
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), kernel.samples.data());
        differentiate(batch.cells, kernel, {kernel.samples.data(), false, kernel.samples.data()});
        if (!newton_.loads.rate.pressures.empty())
            add_pressure_stiffness(batch.cells, kernel, newton_.pressure_lanes(batch, -1, 0));
    });
    return pins_.empty() ? Status{} : release_pins(motions);
}

Status Pencil::release_pins(const Matrix& motions) {
    Matrix forces(size(), motions.cols());
    for (int p = 0; p < motions.cols(); ++p) forces.col(p) = product(motions.col(p));
    const Eigenpairs work = dense_eigenpairs(motions.transpose().lazyProduct(forces));
    // A smooth deformation as large as the motions gives the scale, since under pressure they all may vanish.
    double largest_force = forces.colwise().norm().maxCoeff();
    for (int p = 0; p < motions.cols(); ++p) {
        Vector bent = motions.col(p).cwiseAbs2();
        bent.tail(size() - 3 * newton_.structure.topology.node_count()).setZero();
        largest_force = std::max(largest_force, 0.1 * product(bent).norm());
    }
    std::vector<int> kept;
    for (int p = 0; p < motions.cols(); ++p) {
        const Vector force = forces.lazyProduct(work.vectors.col(p));
        // A translation, or a turn about the line of the load, changes no stress.
        if (force.norm() <= 1e-4 * largest_force) continue;
        if (std::abs(work.values[p]) <=
            1e-7 * force.cwiseAbs().dot(motions.lazyProduct(work.vectors.col(p)).cwiseAbs())) {
            return {Code::singular,
                    "these loads can set the free structure tumbling, as couples or a pressure with free edges do; "
                    "support it"};
        }
        kept.push_back(p);
    }
    const Matrix axes = work.vectors(Eigen::all, kept);
    rigid_ = motions.lazyProduct(axes);
    rigid_force_ = forces.lazyProduct(axes);
    rigid_work_ = work.values(kept);
    return {};
}

void Pencil::scale_by_pivots(Vector& v) const {
    Vector scaled = Vector::Zero(size());
    newton_.tangent.for_each_pivot([&](int dof, double inverse) { scaled[dof] = v[dof] * std::sqrt(inverse); });
    // A held dof inside a cell has a pivot of 1, which stands for nothing.
    for (const HeldNode& node : newton_.structure.constraints.nodes())
        scaled.segment(3 * node.node, node.held).setZero();
    v = scaled;
}

Vector Pencil::displacement(const Vector& y) const {
    Vector v = y;
    scale_by_pivots(v);
    newton_.tangent.backward(span_of(v));
    return v;
}

Vector Pencil::shape(const Vector& y) const {
    Vector v = displacement(y);
    for (int r = 0; r < rigid_work_.size(); ++r) v -= rigid_force_.col(r).dot(v) / rigid_work_[r] * rigid_.col(r);
    return v;
}

Vector Pencil::apply(const Vector& y) const {
    Vector v = product(shape(y));
    newton_.tangent.forward(span_of(v));
    scale_by_pivots(v);
    return v;
}

std::optional<int> Pencil::count_beyond(double cut) {
    // Sylvester's law: F - X / cut has a negative pivot for each.
    if (!factorise(shift_ - 1 / cut)) return std::nullopt;
    int count = newton_.tangent.negative_pivots();
    if (rigid_work_.size() == 0) return count;

    // The rigid motions' part of X is of low rank, and Haynsworth's formula gives what it adds.
    const Vector corner = -cut * rigid_work_;
    Matrix complement = corner.asDiagonal();
    for (int r = 0; r < corner.size(); ++r) {
        Vector response = rigid_force_.col(r);
        newton_.tangent.solve(span_of(response));
        complement.col(r) -= rigid_force_.transpose().lazyProduct(response);
    }
    count += static_cast<int>((dense_eigenpairs(complement).values.array() < 0).count());
    return count - static_cast<int>((corner.array() < 0).count());
}

}  // namespace hhj::detail
