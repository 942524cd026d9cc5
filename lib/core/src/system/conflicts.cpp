// The links ask C u = g of the free dofs. Conjugate gradients find the u that comes nearest. What is then left of g
// lies on the links that contradict each other, and Cᵀ of it on the dofs of the supports that they contradict.
#include "system/conflicts.hpp"

#include "links/rows.hpp"
#include "loads/motion.hpp"
#include "support/algebra.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Of the largest motion that is prescribed.
constexpr double notable_misfit = 1e-5;

/// Each vector has a part for the dofs, and one for the links in the places of their multipliers.
class LeastSquares {
public:
    LeastSquares(const Structure& s, std::span<double> misfit, std::span<double> way)
        : s_(s), misfit_(misfit), way_(way), dofs_(s.link_plan->multiplier(0)) {}

    std::span<double> misfits() const { return misfit_.subspan(dofs_); }

    /// Cᵀ times the misfits, with the held dofs.
    std::span<double> pull() const {
        fill(misfit_.first(dofs_), 0);
        for_each_link([&](const Row& row) {
            for (const RowTerm& term : row.terms) misfit_[term.dof] += term.slope * misfit_[row.multiplier];
        });
        return misfit_.first(dofs_);
    }

    /// Says whether the misfits stay above `small`.
    bool gets_stuck(double small) const {
        fill(way_, 0);
        double last_square = 1;
        for (int step = 0; step < 2 * length(misfits()) + 50; ++step) {
            if (largest_size(misfits()) <= small) return false;
            const std::span<double> descent = pull();
            s_.constraints.keep_free(descent);
            for (int dof = s_.dofs.point(0); dof < dofs_; ++dof) descent[dof] /= s_.links->arm_of(dof);
            const double square = inner(descent, descent);
            constexpr double stuck_share = 1e-14;
            if (square <= stuck_share * inner(misfits(), misfits())) return true;
            for (int dof = 0; dof < dofs_; ++dof)
                way_[dof] = descent[dof] / s_.links->arm_of(dof) + square / last_square * way_[dof];
            last_square = square;
            for_each_link([&](const Row& row) { way_[row.multiplier] = row.times(way_); });
            const std::span<const double> change = way_.subspan(dofs_);
            add_scaled(misfits(), -square / inner(change, change), change);
        }
        return false;
    }

    template <class Visit>
    void for_each_link(const Visit& visit) const {
        for_each_row(*s_.links, {}, [&](const Row& row) {
            if (row.multiplier >= 0) visit(row);
        });
    }

private:
    const Structure& s_;
    std::span<double> misfit_, way_;
    int dofs_;
};

/// The two entries with the largest parts in a conflict. A tie only passes one on, and so comes last.
class Suspects {
public:
    void add(const Entry& entry, double part) {
        const std::pair<bool, double> rank{entry.kind != Entry::tie, std::abs(part)};
        const int place = entry == entries[0] ? 0 : 1;
        if (rank <= ranks_[place]) return;
        entries[place] = entry;
        ranks_[place] = rank;
        if (ranks_[1] <= ranks_[0]) return;
        std::swap(entries[0], entries[1]);
        std::swap(ranks_[0], ranks_[1]);
    }

    Entry entries[2] = {};

private:
    std::pair<bool, double> ranks_[2] = {};
};

Place place_of_conflict(const Structure& s, const LeastSquares& problem) {
    const double nothing = 1e-4 * largest_size(problem.misfits());
    Suspects suspects;
    const auto add = [&](const Entry& entry, double part) {
        if (std::abs(part) > nothing) suspects.add(entry, part);
    };
    for (int index = 0; index < length(problem.misfits()); ++index)
        add(s.link_plan->links()[index].owner, problem.misfits()[index]);
    const std::span<const double> pull = problem.pull();
    for (int index = 0; index < length(s.model.supports); ++index) {
        const Support& support = s.model.supports[index];
        s.dofs.for_each_node(holds_by_links(support) ? Selection{} : support.on, [&](int node) {
            for_each_direction(support, [&](const Vector3& m) {
                add({Entry::support, index}, m.dot(node_value(pull, node)));
            });
        });
        if (!holds(support.hold, Hold::rotation)) continue;
        s.topology.for_each_edge(support.on, [&](int edge) {
            add({Entry::support, index}, pull[s.dofs.hinge(edge)] / s.links->thickness_at(edge));
        });
    }
    return {.entry = suspects.entries[0], .other = suspects.entries[1]};
}

}  // namespace

Status check_conflicts(Structure& s, std::span<double> first, std::span<double> second) {
    if (const Status status = read_motion(s, second); !status) return status;
    const LeastSquares problem(s, first, second);
    const std::span<const Link> links = s.link_plan->links();
    double largest = largest_size(second.first(s.dofs.displacement_count()));
    for (int index = 0; index < length(links); ++index) {
        const double value = problem.misfits()[index] = prescribed_value(*s.links, links[index]);
        if (!std::isfinite(value))
            return {Code::invalid_model, "the displacement is not finite", {.entry = links[index].owner}};
        largest = std::max(largest, std::abs(value));
    }
    if (!is_zero(second)) problem.for_each_link([&](const Row& row) { first[row.multiplier] -= row.times(second); });
    if (!problem.gets_stuck(notable_misfit * std::max(largest, largest_size(problem.misfits())))) return {};
    return {Code::invalid_model, "these contradict each other: no motion meets both", place_of_conflict(s, problem)};
}

}  // namespace hhj::detail::HHJ_WIDE
