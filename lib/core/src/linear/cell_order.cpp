#include "linear/cell_order.hpp"

#include "support/sort.hpp"

namespace hhj::detail {
namespace {

constexpr int outside_heap = -1;
constexpr int placed = -2;

/// The low bits of a priority hold the cell, so that no two are equal.
constexpr int cell_bits = 24;

/// A sweep replaces the best order so far only if it takes less than this share of its work.
constexpr double clear_gain = 0.99;

}  // namespace

void CellOrder::carve(Arena& arena, const Pattern::Counts& counts) {
    counts_ = counts;
    const std::uint64_t cells = counts.cells;
    const std::uint64_t blocks = counts.blocks();
    sizes_ = arena.take<std::uint8_t>(cells);
    start_ = arena.take<int>(blocks + 1);
    remaining_ = arena.take<int>(blocks);
    visited_ = arena.take<int>(blocks + cells);
    for (auto* array : {&cells_, &blocks_}) *array = arena.take<int>(Pattern::max_cell_blocks * cells);
    for (auto* array : {&queue_, &distance_, &trial_, &piece_, &heap_, &heap_slot_}) *array = arena.take<int>(cells);
    priority_ = arena.take<std::int64_t>(cells);
}

void CellOrder::index_blocks(const Pattern& pattern) {
    fill(start_, 0);
    for (int c = 0; c < counts_.cells; ++c) {
        sizes_[c] = static_cast<std::uint8_t>(pattern.blocks_of(c, &blocks_[Pattern::max_cell_blocks * c]));
        for (const int block : blocks_of(c)) ++start_[block + 1];
    }
    for (int e = 0; e < length(remaining_); ++e) {
        remaining_[e] = start_[e];
        start_[e + 1] += start_[e];
    }
    for (int c = 0; c < counts_.cells; ++c) {
        for (const int block : blocks_of(c)) cells_[remaining_[block]++] = c;
    }
}

/// Breadth first through shared vertices, from the cells at the head of the queue. Returns how many it reached.
int CellOrder::spread(int sources) {
    const std::span<int> cell_visited = visited_.subspan(remaining_.size());
    ++visit_;
    for (const int cell : queue_.first(sources)) {
        cell_visited[cell] = visit_;
        distance_[cell] = 0;
    }
    int count = sources;
    for (int head = 0; head < count; ++head) {
        for (const int block : blocks_of(queue_[head])) {
            if (block >= counts_.vertices || visited_[block] == visit_) continue;
            visited_[block] = visit_;
            for (const int cell : cells_at(block)) {
                if (cell_visited[cell] == visit_) continue;
                cell_visited[cell] = visit_;
                distance_[cell] = distance_[queue_[head]] + 1;
                queue_[count++] = cell;
            }
        }
    }
    return count;
}

int CellOrder::spread_from(int cell) {
    queue_[0] = cell;
    return spread(1);
}

/// From the whole last level of the previous search. On a strip that is its far end, and the levels run straight.
int CellOrder::spread_back(int count) {
    int first = count - 1;
    while (first > 0 && distance_[queue_[first - 1]] == distance_[queue_[count - 1]]) --first;
    for (int i = first; i < count; ++i) queue_[i - first] = queue_[i];
    return spread(count - first);
}

void CellOrder::reset(Piece piece) {
    if (length(piece) == counts_.cells) {
        for (int block = 0; block < length(remaining_); ++block) remaining_[block] = start_[block + 1] - start_[block];
        return;
    }
    for (const int cell : piece) {
        for (const int block : blocks_of(cell)) remaining_[block] = length(cells_at(block));
    }
}

/// Raises a cell's priority, and enters it in the heap if it is not there yet.
void CellOrder::raise(int cell, int amount) {
    if (heap_slot_[cell] == placed) return;
    priority_[cell] += std::int64_t{amount} << cell_bits;
    int slot = heap_slot_[cell] == outside_heap ? heap_size_++ : heap_slot_[cell];
    for (; slot > 0 && priority_[heap_[(slot - 1) / 2]] < priority_[cell]; slot = (slot - 1) / 2) {
        heap_[slot] = heap_[(slot - 1) / 2];
        heap_slot_[heap_[slot]] = slot;
    }
    heap_[slot] = cell;
    heap_slot_[cell] = slot;
}

int CellOrder::pop() {
    const int top = heap_[0];
    const int last = heap_[--heap_size_];
    int slot = 0;
    for (int child = 1; child < heap_size_; slot = child, child = 2 * slot + 1) {
        if (child + 1 < heap_size_ && priority_[heap_[child + 1]] > priority_[heap_[child]]) ++child;
        if (priority_[heap_[child]] < priority_[last]) break;
        heap_[slot] = heap_[child];
        heap_slot_[heap_[slot]] = slot;
    }
    heap_[slot] = last;
    heap_slot_[last] = slot;
    heap_slot_[top] = placed;
    return top;
}

/// Writes the trial order that ends where the last search began, and returns its cost. Gives up beyond `limit`.
double CellOrder::sweep(Piece piece, int distance_weight, double limit) {
    reset(piece);
    int start = piece[0];
    for (const int cell : piece) {
        // A cell adds to the front its blocks that are new, less those that no other cell needs.
        std::int64_t priority = std::int64_t{distance_weight} * distance_[cell];
        for (const int block : blocks_of(cell)) priority -= remaining_[block] > 1 ? weight(block) : 0;
        priority_[cell] = priority * (1 << cell_bits) - cell;
        heap_slot_[cell] = outside_heap;
        if (priority_[cell] > priority_[start]) start = cell;
    }
    raise(start, 0);
    Front front;
    for (int count = 0; heap_size_ > 0 && front.work < limit; ++count) {
        trial_[count] = pop();
        for (const int block : blocks_of(trial_[count])) {
            const std::span<const int> cells = cells_at(block);
            const int events = (remaining_[block] == length(cells) ? 1 : 0) + (remaining_[block] == 2 ? 1 : 0);
            take(block, front);
            if (events == 0) continue;
            for (const int cell : cells) raise(cell, events * weight(block));
        }
        front.eliminate();
    }
    heap_size_ = 0;
    return front.work;
}

void CellOrder::take(int block, Front& front) {
    if (remaining_[block] == length(cells_at(block))) front.width += weight(block);
    if (--remaining_[block] == 0) front.leaving += weight(block);
}

double CellOrder::cost(Piece order) {
    reset(order);
    Front front;
    for (const int cell : order) {
        for (const int block : blocks_of(cell)) take(block, front);
        front.eliminate();
    }
    return front.work;
}

void CellOrder::order_piece(const Pattern& pattern, std::span<int> best, std::span<int> piece) {
    const int count = length(piece);
    sort(piece);
    std::copy(piece.begin(), piece.end(), best.begin());
    double least = cost(best);
    const auto try_sweeps = [&] {
        // Level by level, and with the freedom to straighten the front.
        const int cell_weight = counts_.vertex_dofs + counts_.edge_dofs;
        for (const int distance_weight : {16 * cell_weight, cell_weight / 4}) {
            if (const double trial = sweep(piece, distance_weight, clear_gain * least); trial < clear_gain * least) {
                least = trial;
                std::copy_n(trial_.begin(), count, best.begin());
            }
        }
    };

    // The two ends of a long path through the piece.
    spread_from(queue_[count - 1]);
    const int far = queue_[count - 1];
    spread_back(count);
    try_sweeps();
    spread_from(far);
    spread_back(count);
    try_sweeps();

    // The supports, which are often one end of the structure.
    int sources = 0;
    for (const int cell : piece) {
        for (const int block : blocks_of(cell)) {
            int dofs[Pattern::max_block_dofs];
            if (block >= counts_.vertices || pattern.free_dofs(block, dofs) > 0) continue;
            queue_[sources++] = cell;
            break;
        }
    }
    if (sources == 0) return;
    spread(sources);
    try_sweeps();
}

void CellOrder::build(const Pattern& pattern, std::span<int> order) {
    index_blocks(pattern);
    fill(visited_, 0);
    const std::span<const int> cell_visited = visited_.subspan(remaining_.size());
    for (int cell = 0, done = 0; done < counts_.cells; ++cell) {
        if (cell_visited[cell] != 0) continue;
        const int count = spread_from(cell);
        std::copy_n(queue_.begin(), count, piece_.begin());
        order_piece(pattern, order.subspan(done, count), piece_.first(count));
        done += count;
    }
}

}  // namespace hhj::detail
