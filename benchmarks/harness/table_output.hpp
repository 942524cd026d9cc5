#pragma once

#include <cstdio>

#include "harness/outcome.hpp"

namespace hhj::bench {

/// The outcome for people: computed, reference, deviation and verdict, then the cost of each case.
void print_table(const Outcome& outcome, std::FILE* out);

}  // namespace hhj::bench
