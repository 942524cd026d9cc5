// The little that the library needs of threads. Work is claimed from a counter and merged in a fixed order, so
// results do not depend on how many threads there are, nor on whether they could all be started.
#pragma once

#include <atomic>

namespace hhj::detail {

inline constexpr int max_threads = 64;

/// How many threads this build uses when asked for `threads`.
int usable_threads(int threads);

/// Calls `work(context, member)` in the caller's thread, as member 0, and in up to `threads - 1` others.
void run_team(int threads, void (*work)(const void* context, int member), const void* context);

template <class Work>
void run_team(int threads, const Work& work) {
    run_team(
        threads, [](const void* context, int member) { (*static_cast<const Work*>(context))(member); }, &work);
}

/// A count that only grows, and that other threads can wait for.
class alignas(64) Counter {
public:
    /// The next item of work.
    int claim() { return value_.fetch_add(1, std::memory_order_relaxed); }

    /// Makes all that this thread wrote visible to those who wait for `value`.
    void publish(int value) { value_.store(value, std::memory_order_release); }

    /// Returns the count once it is at least `value`.
    int wait_for(int value) const;

private:
    std::atomic<int> value_{0};
};

/// Calls `work(item, member)` for the items 0 to count - 1, in any order.
template <class Work>
void for_each_item(int threads, int count, const Work& work) {
    Counter next;
    run_team(count > 1 ? threads : 1, [&](int member) {
        for (int item = next.claim(); item < count; item = next.claim()) work(item, member);
    });
}

/// The same, with `merge(item, member)` after each, one item at a time and in ascending order.
template <class Work, class Merge>
void for_each_item(int threads, int count, const Work& work, const Merge& merge) {
    Counter merged;
    for_each_item(threads, count, [&](int item, int member) {
        work(item, member);
        merged.wait_for(item);
        merge(item, member);
        merged.publish(item + 1);
    });
}

}  // namespace hhj::detail
