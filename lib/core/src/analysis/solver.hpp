// What an `Analysis` points to, at the head of the caller's buffer.
#pragma once

#include "linear/skyline_solver.hpp"
#include "path/stepper.hpp"
#include "system/system.hpp"

namespace hhj::detail {

struct Solver {
    Options options;
    SkylineSolver skyline;
    System system;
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

    /// Fails unless the model is the one that was bound, but for valid values of its loads and prescribed motions.
    Status check_unchanged() const;

    void forget_results() {
        loaded_batch = -1;
        balanced = shared = false;
    }

    /// Null unless bound.
    static Solver* of(const Analysis& analysis) { return analysis.solver_; }

    /// `Analysis::bind`, with another linear solver than the skyline unless that is null. It must outlive the analysis.
    static Status bind(Analysis& analysis, const Model& model, const Options& options, std::span<std::byte> buffer,
                       LinearSolver* other);
};

inline constexpr Status unbound_analysis{Code::invalid_argument, "the analysis is not bound"};

}  // namespace hhj::detail
