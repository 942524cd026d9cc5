#include "mesh/cell_order.hpp"

namespace hhj::detail {
namespace {

constexpr int outside_heap = -1;
constexpr int placed = -2;

}  // namespace

void CellOrder::carve(Arena& arena, const Topology& topology) {
    const std::uint64_t cells = topology.cell_count();
    const std::uint64_t entities = topology.vertex_count() + topology.edge_count();
    start_ = arena.take<int>(entities + 1);
    remaining_ = arena.take<int>(entities);
    visited_ = arena.take<int>(entities + cells);
    for (auto* array : {&cells_, &entities_}) *array = arena.take<int>(8 * cells);
    for (auto* array : {&queue_, &distance_, &trial_, &piece_, &heap_, &heap_slot_}) *array = arena.take<int>(cells);
    priority_ = arena.take<std::int64_t>(cells);
}

void CellOrder::index_entities() {
    fill(start_, 0);
    for (int c = 0; c < topology_->cell_count(); ++c) {
        int slot = 8 * c;
        for_each_entity(*topology_, c, [&](int entity) {
            entities_[slot++] = entity;
            ++start_[entity + 1];
        });
    }
    for (int e = 0; e < length(remaining_); ++e) {
        remaining_[e] = start_[e];
        start_[e + 1] += start_[e];
    }
    for (int c = 0; c < topology_->cell_count(); ++c) {
        for (const int entity : entities_of(c)) cells_[remaining_[entity]++] = c;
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
        for (const int entity : entities_of(queue_[head])) {
            if (entity >= topology_->vertex_count() || visited_[entity] == visit_) continue;
            visited_[entity] = visit_;
            for (const int cell : cells_at(entity)) {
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
    for (const int cell : piece) {
        for (const int entity : entities_of(cell)) remaining_[entity] = length(cells_at(entity));
    }
}

/// Raises a cell's priority, and enters it in the heap if it is not there yet.
void CellOrder::raise(int cell, int amount) {
    if (heap_slot_[cell] == placed) return;
    // The low bits hold the cell, so that no two priorities are equal.
    priority_[cell] += std::int64_t{amount} << 24;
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

/// Writes the trial order that ends where the last search began.
void CellOrder::sweep(Piece piece, int distance_weight) {
    reset(piece);
    int start = piece[0];
    for (const int cell : piece) {
        // A cell adds to the front its entities that are new, less those that no other cell needs.
        std::int64_t priority = std::int64_t{distance_weight} * distance_[cell];
        for (const int entity : entities_of(cell)) priority -= remaining_[entity] > 1 ? weight(entity) : 0;
        priority_[cell] = priority * (1 << 24) - cell;
        heap_slot_[cell] = outside_heap;
        if (priority_[cell] > priority_[start]) start = cell;
    }
    raise(start, 0);
    for (int count = 0; heap_size_ > 0; ++count) {
        trial_[count] = pop();
        for (const int entity : entities_of(trial_[count])) {
            const std::span<const int> cells = cells_at(entity);
            const int events = (remaining_[entity] == length(cells) ? 1 : 0) + (remaining_[entity] == 2 ? 1 : 0);
            --remaining_[entity];
            if (events == 0) continue;
            for (const int cell : cells) raise(cell, events * weight(entity));
        }
    }
}

/// The work of a frontal elimination in this order: the front's width squared, summed over the dofs.
double CellOrder::cost(Piece order) {
    reset(order);
    double sum = 0;
    int front = 0;
    for (const int cell : order) {
        int leaving = 0;
        for (const int entity : entities_of(cell)) {
            if (remaining_[entity] == length(cells_at(entity))) front += weight(entity);
            if (--remaining_[entity] == 0) leaving += weight(entity);
        }
        sum += static_cast<double>(std::int64_t{front} * front * leaving);
        front -= leaving;
    }
    return sum;
}

void CellOrder::order_piece(const Constraints& constraints, std::span<int> best, std::span<int> piece) {
    const int count = length(piece);
    std::sort(piece.begin(), piece.end());
    std::copy(piece.begin(), piece.end(), best.begin());
    double least = cost(best);
    const auto try_sweeps = [&] {
        // Level by level, and with the freedom to straighten the front.
        const int cell_weight = 4 * topology_->order();
        for (const int distance_weight : {16 * cell_weight, cell_weight / 4}) {
            sweep(piece, distance_weight);
            if (const double trial = cost(trial_.first(count)); trial < 0.99 * least) {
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
        for (int s = 0; s < topology_->sides(cell); ++s) {
            const HeldNode* node = constraints.at(topology_->corner(cell, s));
            if (node == nullptr || node->held < 3) continue;
            queue_[sources++] = cell;
            break;
        }
    }
    if (sources == 0) return;
    spread(sources);
    try_sweeps();
}

void CellOrder::build(const Topology& topology, const Constraints& constraints, std::span<int> order) {
    topology_ = &topology;
    index_entities();
    fill(visited_, 0);
    const std::span<const int> cell_visited = visited_.subspan(remaining_.size());
    for (int cell = 0, done = 0; done < topology.cell_count(); ++cell) {
        if (cell_visited[cell] != 0) continue;
        const int count = spread_from(cell);
        std::copy_n(queue_.begin(), count, piece_.begin());
        order_piece(constraints, order.subspan(done, count), piece_.first(count));
        done += count;
    }
}

}  // namespace hhj::detail
