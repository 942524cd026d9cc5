// The team of a build without threads.
#include "support/team.hpp"

namespace hhj::detail {

Team::Team(int /*threads*/) {}

void Team::run(bool /*enough*/, void (*work)(const void*, Member&), const void* context) {
    Member member;
    work(context, member);
}

void Team::run_in_order(int count, const ItemCall& work, const ItemCall& merge) {
    for (int item = 0; item < count; ++item) {
        work(item, 0);
        merge(item, 0);
    }
}

bool Member::keeps_place() { return true; }

int Counter::wait_for(int /*value*/) const { return value_.load(std::memory_order_relaxed); }

}  // namespace hhj::detail
