// The team on POSIX threads. They are started for each piece of work, so there is no pool to own or to share.
#include <pthread.h>
#include <sched.h>

#include <algorithm>

#include "support/team.hpp"

namespace hhj::detail {
namespace {

struct Member {
    pthread_t thread;
    void (*work)(const void*, int);
    const void* context;
    int index;
};

void* run_member(void* argument) {
    const Member& member = *static_cast<const Member*>(argument);
    member.work(member.context, member.index);
    return nullptr;
}

}  // namespace

int usable_threads(int threads) { return std::clamp(threads, 1, max_threads); }

void run_team(int threads, void (*work)(const void*, int), const void* context) {
    Member members[max_threads];
    int started = 1;
    for (; started < usable_threads(threads); ++started) {
        members[started] = {{}, work, context, started};
        if (pthread_create(&members[started].thread, nullptr, run_member, &members[started]) != 0) break;
    }
    work(context, 0);
    for (int i = 1; i < started; ++i) pthread_join(members[i].thread, nullptr);
}

int Counter::wait_for(int value) const {
    // Waits last microseconds, unless there are more threads than cores.
    for (int spins = 0;; spins = std::min(spins + 1, 4096)) {
        const int current = value_.load(std::memory_order_acquire);
        if (current >= value) return current;
        if (spins == 4096) sched_yield();
    }
}

}  // namespace hhj::detail
