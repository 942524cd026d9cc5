#include "element/weights.hpp"

#include <algorithm>
#include <utility>

namespace hhj::detail {
namespace {

void scale_rows(const Term& term, const Real* values, const Columns& columns) {
    for (int i = 0; i < term.rows; ++i) {
        const Real scale = values[term.offset + i];
        Real* row = columns.rows()[term.in + i];
        for (int j = 0; j < columns.count; ++j) row[j] *= scale;
    }
}

template <class T>
void apply_term(const Term& term, const T* values, const Columns& columns, Rows<Real> to, bool transposed) {
    const Factor<T> block{values + term.offset, term.stride};
    const std::ptrdiff_t step = term.step * columns.step;
    if (transposed) {
        multiply({to[term.in], term.step * to.step}, block.transposed(), {columns.rows()[term.out], step},
                 {.rows = term.columns, .columns = columns.count, .depth = term.rows, .add = true});
    } else {
        multiply({to[term.out], term.step * to.step}, block, {columns.rows()[term.in], step},
                 {.rows = term.rows,
                  .columns = columns.count,
                  .depth = term.columns,
                  .add = term.add,
                  .lower_factor = term.kind == Term::Kind::lower});
    }
}

void apply_stage(const Weights& weights, const Weights::Stage& stage, const Real* values, Columns& columns,
                 bool transposed, Rows<Real> to = {}) {
    if (weights.terms[stage.first_term].kind == Term::Kind::diagonal) {
        scale_rows(weights.terms[stage.first_term], values, columns);
        return;
    }
    if (to.data == nullptr) to = {columns.spare, columns.step};
    if (transposed) std::fill_n(columns.spare, stage.inputs * columns.step, Real{});
    for (int t = stage.first_term; t < stage.end_term; ++t) {
        const Term& term = weights.terms[t];
        if (term.kind == Term::Kind::table) {
            apply_term(term, weights.table.data(), columns, to, transposed);
        } else {
            apply_term(term, values, columns, to, transposed);
        }
    }
    std::swap(columns.current, columns.spare);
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
                                                 narrow(block.step),
                                                 narrow(block.offset),
                                                 narrow(block.stride)};
}

void apply(const Weights& weights, const Real* values, Columns& columns, int stage_count, Rows<Real> result) {
    for (int s = 0; s < stage_count; ++s) {
        apply_stage(weights, weights.stages[s], values, columns, false, s + 1 == stage_count ? result : Rows<Real>{});
    }
}

void apply_transposed(const Weights& weights, const Real* values, Columns& columns, int stage_count) {
    for (int s = 1; s <= stage_count; ++s) {
        apply_stage(weights, weights.stages[weights.stage_count - s], values, columns, true);
    }
}

}  // namespace hhj::detail
