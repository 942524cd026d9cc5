// Selections, ties, equations, springs, masses and cuts in the C interface.
#pragma once

#include "c/sized_struct.hpp"
#include "hhj/model.hpp"
#include "support/arena.hpp"
#include "support/checks.hpp"

namespace hhj::detail {

Status read_selection(const hhj_selection& on, const int* tie, Selection& result);

/// Room for their translations.
class LinkRoom {
public:
    /// What is wrong with the structs is left for `read` to say.
    void carve(Arena& arena, const hhj_model& given);
    Status read(const hhj_model& given);

    /// `result` is null if `given` is.
    Status read_cylinder(const double* given, int support, const Cylinder*& result);

    void put_into(Model& model) const;

private:
    Status read_entry(const hhj_equation& given, Equation& equation);

    std::span<Tie> ties_;
    std::span<Equation> equations_;
    std::span<EquationTerm> terms_;
    std::span<Spring> springs_;
    std::span<Mass> masses_;
    std::span<Cut> cuts_;
    std::span<Cylinder> cylinders_;  ///< for each support, if any has one
    std::size_t terms_used_ = 0;
};

}  // namespace hhj::detail
