// What an `Analysis` points to, at the head of the caller's buffer.
#pragma once

#include "solve/stepping.hpp"

namespace hhj::detail {

struct Solver {
    Options options;
    Newton newton;
    Stepper stepper;
    Size size;
    Status restraint;

    std::uint64_t fingerprint = 0;

    // Results are formed on demand, and kept until the state changes.
    int loaded_batch = -1;  ///< the one whose weights the first kernel holds
    bool balanced = false;  ///< `balance` is up to date, and the residual holds the reactions
    bool shared = false;    ///< the reactions have been shared out; see reactions.cpp
    struct Balance {
        double energy = 0;
        double mass = 0;
        Vec3 applied_force = {}, applied_moment = {}, reaction_force = {}, reaction_moment = {};
    } balance;

    /// Fails unless the supports and loads are valid, and the same as at `bind` but for their values.
    Status check_unchanged() const;

    void forget_results() {
        loaded_batch = -1;
        balanced = shared = false;
    }

    /// For the other libraries of this project. Null unless bound.
    static Solver* of(const Analysis& analysis) { return analysis.solver_; }
};

inline constexpr Status unbound_analysis{Code::invalid_argument, "the analysis is not bound"};

}  // namespace hhj::detail
