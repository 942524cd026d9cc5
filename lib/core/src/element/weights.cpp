#include "element/weights.hpp"

#include <algorithm>
#include <utility>

#include "support/extras.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

void scale_rows(const Term& term, const Real* values, const Columns& columns) {
    const int count = columns.count;
    Real* row = columns.rows()[columns.zero_rows];
    for (const Real scale : std::span(values + term.offset, term.rows).subspan(columns.zero_rows)) {
#pragma GCC unroll 4
        for (int j = 0; j < count; ++j) row[j] *= scale;
        row += count;
    }
}

/// From the three strain components at each point, which lie `copies` rows apart.
void mix_rows(const Term& term, const Real* values, const Columns& columns, Real* to) {
    // The factors of so many rows stay in registers.
    constexpr int together = lanes > 1 ? 3 : 1;
    const int count = columns.count;
    const std::ptrdiff_t apart = std::ptrdiff_t{term.copies} * count;
    for (int q = 0; q < term.copies; ++q) {
        const Real* in = columns.rows()[q];
        for (int r = 0; r < term.rows; r += together, to += together * count) {
            Real3 factors[together];
            for (Real3& row : factors) row = {*values++, *values++, *values++};
            for (int j = 0; j < count; ++j) {
                const Real3 strain{in[j], in[apart + j], in[2 * apart + j]};
                for (int i = 0; i < together; ++i) to[i * count + j] = dot(factors[i], strain);
            }
        }
    }
}

/// Its transpose, for one column.
void unmix_rows(const Term& term, const Real* values, const Real* from, Real* to) {
    for (int q = 0; q < term.copies; ++q) {
        Real3 sum{};
        for (int r = 0; r < term.rows; ++r, values += 3) sum += *from++ * Real3{values[0], values[1], values[2]};
        for (int c = 0; c < 3; ++c) to[c * term.copies + q] = sum[c];
    }
}

template <class T>
void apply_term(const Term& term, const T* values, const Columns& columns, Real* to, bool transposed) {
    const Factor<T> block{values + term.offset, term.stride};
    const int count = term.copies * columns.count;
    if (transposed) {
        multiply({to + term.in * count, count}, block.transposed(), {columns.current + term.out * count, count},
                 {.rows = term.columns,
                  .columns = count,
                  .depth = term.rows,
                  .add = true,
                  .upper_factor = lanes > 1 && term.kind == Term::Kind::lower});
    } else {
        multiply({to + term.out * count, count}, block, {columns.current + term.in * count, count},
                 {.rows = term.rows,
                  .columns = count,
                  .depth = highest_order > 1 && term.in + term.columns <= columns.zero_rows ? 0 : term.columns,
                  .add = term.add,
                  .lower_factor = term.kind == Term::Kind::lower});
    }
}

void apply_stage(const Weights& weights, const Weights::Stage& stage, const Real* values, Columns& columns,
                 bool transposed, Real* result = nullptr) {
    const Term& first = weights.terms[stage.first_term];
    Real* to = result != nullptr ? result : columns.spare;
    if (highest_order > 1 && first.kind == Term::Kind::diagonal) return scale_rows(first, values, columns);
    if (first.kind == Term::Kind::pointwise && transposed) {
        unmix_rows(first, values, columns.current, to);
    } else if (first.kind == Term::Kind::pointwise) {
        mix_rows(first, values, columns, to);
    } else {
        if (transposed) std::fill_n(to, stage.inputs, Real{});
        for (const Term& term : weights.terms.subspan(stage.first_term, stage.end_term - stage.first_term)) {
            if (term.kind == Term::Kind::table) {
                apply_term(term, weights.table.data(), columns, to, transposed);
            } else {
                apply_term(term, values, columns, to, transposed);
            }
        }
    }
    std::swap(columns.current, columns.spare);
    columns.zero_rows = 0;
}

}  // namespace

void Weights::begin_stage(int inputs) {
    const int first = stage_count == 0 ? 0 : stages[stage_count - 1].end_term;
    stages[stage_count++] = {first, first, inputs};
}

void Weights::add_term(Term::Kind kind, const Block& block) {
    const auto narrow = [](int value) { return static_cast<std::int16_t>(value); };
    terms[stages[stage_count - 1].end_term++] = {kind,
                                                 block.add,
                                                 narrow(block.rows),
                                                 narrow(block.columns),
                                                 narrow(block.out),
                                                 narrow(block.in),
                                                 narrow(block.copies),
                                                 narrow(block.offset),
                                                 narrow(block.stride)};
}

void apply(const Weights& weights, const Real* values, Columns& columns, Real* result) {
    for (int s = 0; s < weights.stage_count; ++s) {
        apply_stage(weights, weights.stages[s], values, columns, false,
                    s + 1 == weights.stage_count ? result : nullptr);
    }
}

void apply_transposed(const Weights& weights, const Real* values, Columns& column) {
    for (int s = weights.stage_count - 1; s >= 0; --s) apply_stage(weights, weights.stages[s], values, column, true);
}

}  // namespace hhj::detail::HHJ_WIDE
