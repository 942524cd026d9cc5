// The fixed linear map from a cell's pointwise samples to its generalised strains ε. It includes the square root
// of the stiffness, so that the energy is ½ εᵀε whichever the variant.
#pragma once

#include <cstdint>
#include <span>

#include "element/dense.hpp"

namespace hhj::detail::HHJ_WIDE {

/// One dense block of a stage: out[rows] (+)= block × in[columns].
struct Term {
    enum class Kind : std::uint8_t {
        table,      ///< of the reference cell, the same for all cells
        dense,      ///< of the cell
        lower,      ///< of the cell, lower triangular
        diagonal,   ///< of the cell
        pointwise,  ///< of the cell: for each of `copies` points a block of three columns, with its rows together
    };
    Kind kind = Kind::dense;
    bool add = false;
    std::int16_t rows = 0;
    std::int16_t columns = 0;
    std::int16_t out = 0;
    std::int16_t in = 0;
    std::int16_t copies = 1;  ///< it acts on so many vectors, whose entries alternate
    std::int16_t offset = 0;
    std::int16_t stride = 0;
};

/// Up to three block-sparse stages: something pointwise, a table of the reference cell, a factor of the cell.
/// At order 1 they are so small that their product is formed instead, and is the one stage.
struct Weights {
    int samples = 0;
    int strains = 0;
    int value_count = 0;  ///< numbers a cell
    int widest = 0;       ///< the most rows that any stage has

    int factor_size = 0;  ///< the triangular factor F is this large, and ends the cell's values

    std::span<double> table;
    std::span<Term> terms;

    struct Stage {
        int first_term = 0;
        int end_term = 0;
        int inputs = 0;
    };
    int stage_count = 0;
    Stage stages[3];

    template <class T>
    Rows<T> factor(T* values) const {
        return {values + value_count - factor_size * factor_size, factor_size};
    }

    void begin_stage(int inputs);

    /// `offset` and `stride` place the block in `table` or in the cell's values.
    struct Block {
        int rows = 0, columns = 0;
        int out = 0, in = 0, copies = 1;
        int offset = 0, stride = 0;
        bool add = false;
    };
    void add_term(Term::Kind kind, const Block& block);
};

/// Two buffers that the stages write to in turn. The data is in `current`.
struct Columns {
    Real* current = nullptr;
    Real* spare = nullptr;
    int count = 1;
    int zero_rows = 0;  ///< so many of the first rows are known to be zero, and may be skipped

    Rows<Real> rows() const { return {current, count}; }
};

/// Applies W to each column. The last stage writes to `result`, if one is given.
void apply(const Weights& weights, const Real* values, Columns& columns, Real* result = nullptr);

/// Applies Wᵀ to one column.
void apply_transposed(const Weights& weights, const Real* values, Columns& column);

}  // namespace hhj::detail::HHJ_WIDE
