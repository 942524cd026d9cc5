// The team on POSIX threads. They are started for each piece of work, so there is no pool to own or to share.
#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <ctime>

#include "support/team.hpp"

namespace hhj::detail {
namespace {

constexpr std::int64_t millisecond = 1000000;

/// The cores count as crowded once members have lost this much time, and this share of their time together.
constexpr std::int64_t noticeable_loss = 2 * millisecond;
constexpr std::int64_t loss_share_inverse = 5;

/// After so long together without that, earlier losses are forgotten.
constexpr std::int64_t memory_span = 30 * millisecond;

/// Each try costs about one time slice of the scheduler. The pause before the next doubles with each setback.
constexpr std::int64_t first_pause = 40 * millisecond;
constexpr int most_doublings = 5;

std::int64_t nanoseconds(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return std::int64_t{1000} * millisecond * time.tv_sec + time.tv_nsec;
}

/// Waits last microseconds, unless a thread has lost its core.
template <class Condition>
void wait_until(const Condition& condition) {
    constexpr int patient_spins = 4096;
    for (int spins = 0; !condition(); spins = std::min(spins + 1, patient_spins)) {
        if (spins == patient_spins) sched_yield();
    }
}

/// Items that are done, until their turn comes. Whoever hands in the one that is due merges all that are ready.
class MergeQueue {
public:
    explicit MergeQueue(const ItemCall& merge) : merge_(merge) {}

    bool is_free(int desk) const { return !taken_[desk]; }

    void hand_in(int item, int desk) {
        taken_[desk] = true;
        ready_[item % capacity] = desk + 1;
        // Another look after letting go, for an item that came in just before.
        while (ready_[due_ % capacity] != 0 && !merging_.exchange(true)) {
            for (int at = 0; (at = ready_[due_ % capacity].exchange(0)) != 0; ++due_) {
                merge_(due_, at - 1);
                taken_[at - 1] = false;
            }
            merging_ = false;
        }
    }

private:
    static constexpr int capacity = 2 * max_threads;

    const ItemCall& merge_;
    std::atomic<int> due_{0};
    std::atomic<bool> merging_{false};
    std::atomic<int> ready_[capacity] = {};  ///< one more than an item's desk
    std::atomic<bool> taken_[capacity] = {};
};

}  // namespace

/// Linux tends to start a thread on its parent's core, and to leave it there for longer than most pieces of work last.
/// So a helper starts on any other core, and is then set free.
class Member::Placement {
public:
    Placement() {
        pthread_attr_init(&attributes_);
#ifdef __GLIBC__
        const int own = sched_getcpu();
        steers_ = own >= 0 && sched_getaffinity(0, sizeof(allowed_), &allowed_) == 0 && CPU_COUNT(&allowed_) > 1;
        cpu_set_t others = allowed_;
        CPU_CLR(own, &others);
        if (steers_) pthread_attr_setaffinity_np(&attributes_, sizeof(others), &others);
#endif
    }
    Placement(const Placement&) = delete;
    Placement& operator=(const Placement&) = delete;
    ~Placement() { pthread_attr_destroy(&attributes_); }

    const pthread_attr_t* attributes() const { return &attributes_; }

    void set_free() const {
#ifdef __GLIBC__
        if (steers_) sched_setaffinity(0, sizeof(allowed_), &allowed_);
#endif
    }

private:
    pthread_attr_t attributes_{};
#ifdef __GLIBC__
    cpu_set_t allowed_{};
    bool steers_ = false;
#endif
};

/// One piece of work that several threads share.
struct Member::Shift {
    void (*work)(const void*, Member&);
    const void* context;
    std::atomic<int> places;
    std::atomic<std::int64_t> since;  ///< the losses are counted from this time
    std::atomic<std::int64_t> lost;
    std::atomic<bool> cleared{false};  ///< a whole span has passed without crowding
    Placement placement{};
};

/// The time on the wall that this thread's own clock does not show was spent waiting for a core.
void Member::note_lost_time(std::int64_t now) {
    const std::int64_t cpu = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    const std::int64_t lost = shift_->lost += (now - wall_) - (cpu - cpu_);
    wall_ = now;
    cpu_ = cpu;
    const std::int64_t span = now - shift_->since;
    const bool crowded = lost > noticeable_loss && loss_share_inverse * lost > span;
    if (!crowded && span < memory_span) return;
    if (crowded) {
        --shift_->places;
    } else {
        shift_->cleared = true;
    }
    shift_->since = now;
    shift_->lost = 0;
}

bool Member::keeps_place() {
    if (const std::int64_t now = nanoseconds(CLOCK_MONOTONIC); now - wall_ > millisecond) note_lost_time(now);
    return index == 0 || index < shift_->places;
}

Team::Team(int threads) : size_(std::clamp(threads, 1, max_threads)), active_(size_) {}

void Team::run(bool enough, void (*work)(const void*, Member&), const void* context) {
    const std::int64_t start = enough && size_ > 1 ? nanoseconds(CLOCK_MONOTONIC) : 0;
    if (start >= resume_at_) active_ = size_;
    Member first;
    if (!enough || active_ == 1) return work(context, first);

    Member::Shift shift{work, context, active_, start - worked_, lost_};
    const auto take_part = [](void* argument) -> void* {
        Member& member = *static_cast<Member*>(argument);
        if (member.index > 0) member.shift_->placement.set_free();
        member.shift_->work(member.shift_->context, member);
        member.note_lost_time(nanoseconds(CLOCK_MONOTONIC));
        return nullptr;
    };
    first.shift_ = &shift;
    first.wall_ = start;
    Member helpers[max_threads];
    pthread_t threads[max_threads];
    int started = 1;
    for (; started < active_; ++started) {
        helpers[started] = first;
        helpers[started].index = started;
        if (pthread_create(&threads[started], shift.placement.attributes(), take_part, &helpers[started]) != 0) break;
    }
    first.wall_ = nanoseconds(CLOCK_MONOTONIC);
    first.cpu_ = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    take_part(&first);
    for (int i = 1; i < started; ++i) pthread_join(threads[i], nullptr);

    const std::int64_t end = nanoseconds(CLOCK_MONOTONIC);
    worked_ = end - shift.since;
    lost_ = shift.lost;
    if (shift.cleared) setbacks_ = 0;
    if (shift.places < active_) {
        active_ = std::max(1, shift.places.load());
        resume_at_ = end + (first_pause << setbacks_);
        setbacks_ = std::min(setbacks_ + 1, most_doublings);
        worked_ = lost_ = 0;
    }
}

void Team::run_in_order(int count, const ItemCall& work, const ItemCall& merge) {
    Counter next;
    MergeQueue queue(merge);
    run(count > 1, [&](Member& member) {
        while (member.stays()) {
            int desk = member.index;
            wait_until([&] {
                desk = queue.is_free(member.index) ? member.index : member.index + size_;
                return queue.is_free(desk);
            });
            const int item = next.claim();
            if (item >= count) break;
            work(item, desk);
            queue.hand_in(item, desk);
        }
    });
}

int Counter::wait_for(int value) const {
    int current = 0;
    wait_until([&] { return (current = value_.load(std::memory_order_acquire)) >= value; });
    return current;
}

}  // namespace hhj::detail
