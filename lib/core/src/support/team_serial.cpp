// The team of a build without threads.
#include "support/team.hpp"

namespace hhj::detail {

int usable_threads(int /*threads*/) { return 1; }

void run_team(int /*threads*/, void (*work)(const void*, int), const void* context) { work(context, 0); }

int Counter::wait_for(int /*value*/) const { return value_.load(std::memory_order_relaxed); }

}  // namespace hhj::detail
