#include "pencil.hpp"

#include <Spectra/Util/SimpleRandom.h>

#include <Eigen/Geometry>

#include "lanczos.hpp"

namespace hhj::detail {
namespace {

/// The loads on a free piece are in balance if their work on a rigid motion is below these shares: of that work without
/// its signs, and of all the loads.
constexpr double balance_of_piece = 1e-4;
constexpr double balance_of_all = 1e-7;

/// A rigid motion changes no stress if its forces are below this share of the largest, and does no work if that is
/// below this share of the work without its signs.
constexpr double no_force = 1e-4;
constexpr double no_work = 1e-7;

/// The unsymmetric terms cancel a motion's forces if they leave less than this share.
constexpr double followed = 0.05;

/// Of the order of the lowest ω² of a flat plate of the model's size and its softest section.
double bending_frequency_scale(const Operators& operators) {
    const Model& model = operators.model();
    Eigen::AlignedBox3d box;
    for (const int node : model.mesh.cell_nodes) box.extend(Eigen::Vector3d(model.mesh.nodes[node].data()));
    const double size_squared = box.diagonal().squaredNorm();
    return 120 * operators.least_bending_per_mass(size_squared) / (size_squared * size_squared);
}

}  // namespace

Terms Pencil::terms(double shift) const {
    if (!buckling_) return {.stiffness = Stiffness::tangent, .mass = -shift};
    return {.stiffness =
                operators_.options().linear && !operators_.keeps_loads() ? Stiffness::material : Stiffness::tangent,
            .geometric = shift,
            .rate = span_of(rate_),
            .pins = pins_};
}

void Pencil::store(const Terms& terms) {
    if (!stored_) stored_ = std::make_unique_for_overwrite<std::byte[]>(operators_.storage_bytes());
    operators_.store(terms, storage());
}

Vector Pencil::product(const Vector& v) const {
    Vector result = Vector::Zero(size());
    operators_.add_product(storage(), span_of(v), span_of(result));
    return result;
}

std::vector<Pin> Pencil::find_pins() const {
    std::vector<Pin> pins;
    operators_.for_each_pin([](const Pin& pin, void* list) { static_cast<std::vector<Pin>*>(list)->push_back(pin); },
                            &pins);
    return pins;
}

void Pencil::count(int& tally) const {
    ++tally;
    if (report_ && !report_(progress_)) throw Cancelled{};
}

Status Pencil::factorise(double shift) {
    shift_ = shift;
    const Status status = operators_.factorise(terms(shift));
    passed_ = operators_.negative_pivots();
    woodbury_weights_.resize(0);
    if (status && rigid_work_.size() > 0 && shift != 0) factorise_rigid_part();
    count(progress_.factorisations);
    return status;
}

void Pencil::factorise_rigid_part() {
    Matrix responses = rigid_force_;
    for (int r = 0; r < responses.cols(); ++r) operators_.solve({&responses(0, r), span_of(rate_).size()});
    const Vector corner = -rigid_work_ / shift_;
    const Eigenpairs complement =
        dense_eigenpairs(Matrix(corner.asDiagonal()) - rigid_force_.transpose().lazyProduct(responses));
    woodbury_vectors_ = responses.lazyProduct(complement.vectors);
    woodbury_weights_ = complement.values.cwiseInverse();
    // Haynsworth's formula for the inertia.
    passed_ += static_cast<int>((complement.values.array() < 0).count() - (corner.array() < 0).count());
}

Status Pencil::set_up_vibration() {
    if (!(operators_.mass() > 0)) return {Code::invalid_model, "vibration needs a density"};
    free_motions_ = count_of(find_pins());
    store({.mass = 1});
    // The shift must lift F above the rigid motions' round-off, and above any unstable mode.
    constexpr int most_attempts = 12;
    origin_ = -bending_frequency_scale(operators_);
    Status status;
    for (int attempt = 0; attempt < most_attempts; ++attempt, origin_ *= 10) {
        status = factorise(origin_);
        if (!status && status.code != Code::singular) return status;
        if (!status || passed_ > 0) continue;
        if (attempt == 0) return status;
        // Once more, to be well clear of the mode that was last in the way.
        origin_ *= 2;
        return factorise(origin_);
    }
    return status ? Status{Code::singular, "the state is unstable in a part that has no mass"} : status;
}

/// A force at a pin moves the piece rigidly, against that pin's spring alone.
Status Pencil::find_rigid_motions(const Vector& loads, Matrix& motions) const {
    motions.resize(size(), count_of(pins_));
    for (int p = 0; p < count_of(pins_); ++p) {
        Vector motion = Vector::Unit(size(), pins_[p].dof);
        operators_.solve(span_of(motion));
        motions.col(p) = motion / motion.head(operators_.displacement_count()).lpNorm<Eigen::Infinity>();
        const double unsigned_work = motions.col(p).cwiseAbs().dot(loads.cwiseAbs());
        if (std::abs(motions.col(p).dot(loads)) >
            balance_of_piece * unsigned_work + balance_of_all * loads.lpNorm<1>()) {
            return {Code::singular,
                    "the piece with this node is free to move, and its loads are not in balance",
                    {.node = pins_[p].mesh_node}};
        }
    }
    return {};
}

Status Pencil::set_up_buckling() {
    buckling_ = true;
    pins_ = find_pins();
    // What holds the pieces as wholes may leave their parts free.
    if (const Status status = pins_.empty() ? operators_.restraint() : Status{}; !status) return status;
    if (const Status status = factorise(0); !status) return status;
    if (passed_ > 0 && operators_.is_at_rest()) return mechanism_found;
    if (passed_ > 0) return {Code::invalid_argument, "the state is unstable: it has buckled already"};

    Vector loads = Vector::Zero(size());
    rate_ = Vector::Zero(size());
    operators_.add_load_rate(span_of(loads));
    operators_.add_support_rates(span_of(rate_));
    if (!rate_.isZero(0)) {
        store(terms(0));
        loads -= product(rate_);
    }
    Matrix motions;
    if (const Status status = find_rigid_motions(loads, motions); !status) return status;
    operators_.solve(span_of(loads));
    rate_ += loads;

    store({.geometric = -1, .rate = span_of(rate_)});
    return pins_.empty() ? Status{} : release_pins(motions);
}

Status Pencil::release_pins(const Matrix& motions) {
    Matrix forces(size(), motions.cols());
    for (int p = 0; p < motions.cols(); ++p) {
        // What goes into the supports does no work, and cannot make anything tumble.
        Vector force = product(motions.col(p));
        operators_.keep_free(span_of(force));
        forces.col(p) = force;
    }
    const Eigenpairs work = dense_eigenpairs(motions.transpose().lazyProduct(forces));
    // A smooth deformation as large as the motions gives the scale, since under pressure they all may vanish.
    double largest_force = forces.colwise().norm().maxCoeff();
    for (int p = 0; p < motions.cols(); ++p) {
        Vector bent = motions.col(p).cwiseAbs2();
        bent.tail(size() - operators_.displacement_count()).setZero();
        largest_force = std::max(largest_force, 0.1 * product(bent).norm());
    }
    std::vector<int> kept;
    for (int p = 0; p < motions.cols(); ++p) {
        const Vector force = forces.lazyProduct(work.vectors.col(p));
        // A translation, or a turn about the line of the load, changes no stress.
        if (force.norm() <= no_force * largest_force) continue;
        // Nor does any turn of follower loads, though the symmetric part of their stiffness has forces at free edges.
        const Vector motion = motions.lazyProduct(work.vectors.col(p));
        Vector true_force = -force;
        operators_.add_follower_product(1, span_of(motion), span_of(true_force));
        if (operators_.is_at_rest() && true_force.norm() <= no_force * largest_force + followed * force.norm())
            continue;
        if (std::abs(work.values[p]) <= no_work * force.cwiseAbs().dot(motion.cwiseAbs()))
            return {Code::singular, "these loads can set the free structure tumbling, as couples do; support it"};
        kept.push_back(p);
    }
    Matrix axes(motions.cols(), count_of(kept));
    for (int r = 0; r < count_of(kept); ++r) axes.col(r) = work.vectors.col(kept[r]);
    rigid_ = motions.lazyProduct(axes);
    rigid_force_ = forces.lazyProduct(axes);
    rigid_work_ = work.values(kept);
    return {};
}

Vector Pencil::response(Vector forces) const {
    count(progress_.solves);
    if (has_halves()) {
        operators_.solve(Half::forward, span_of(forces));
        return forces;
    }
    operators_.keep_free(span_of(forces));
    Vector y = forces.replicate(2, 1);
    operators_.solve(span_of(y).first(size()));
    for (int r = 0; r < woodbury_weights_.size(); ++r)
        y.head(size()) += woodbury_weights_[r] * woodbury_vectors_.col(r).dot(forces) * woodbury_vectors_.col(r);
    // Halved, since the inner product has each of its terms twice.
    return std::sqrt(0.5) * y;
}

Vector Pencil::random_response(int seed) const {
    return response(Spectra::SimpleRandom<double>(seed).random_vec(size()));
}

Vector Pencil::shape(const Vector& y) const {
    Vector v = y.head(size());
    if (has_halves()) {
        operators_.solve(Half::backward, span_of(v));
    } else {
        v /= std::sqrt(0.5);
    }
    for (int r = 0; r < rigid_work_.size(); ++r) v -= rigid_force_.col(r).dot(v) / rigid_work_[r] * rigid_.col(r);
    return v;
}

Vector Pencil::dual(const Vector& y) const {
    if (has_halves()) return y;
    return (Vector(y.size()) << y.tail(size()), y.head(size())).finished();
}

double Pencil::inner(const Vector& x, const Vector& y) const {
    return has_halves() ? x.dot(y) : x.head(size()).dot(y.tail(size())) + x.tail(size()).dot(y.head(size()));
}

Matrix Pencil::basis() const {
    const int n = size();
    if (has_halves()) return Matrix::Identity(n, n);
    // Gram and Schmidt's method on the responses to unit forces. Each is solved for anew once it has cancelled.
    constexpr double dependent = 1e-7;
    Matrix result(2 * n, n);
    int count = 0;
    for (int j = 0; j < n; ++j) {
        Vector y = response(Vector::Unit(n, j));
        for (int pass = 0; pass < 2; ++pass) {
            const Vector parts = result.leftCols(count).transpose().lazyProduct(dual(y));
            y -= result.leftCols(count).lazyProduct(parts);
            if (pass == 0) y = response(y.tail(n) / std::sqrt(0.5));
        }
        if (y.tail(n).norm() > dependent && norm(y) > 0) result.col(count++) = y / norm(y);
    }
    return result.leftCols(count);
}

}  // namespace hhj::detail
