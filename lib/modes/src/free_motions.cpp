#include "free_motions.hpp"

#include "solve/restraint.hpp"

namespace hhj::detail {
namespace {

struct PinSearch {
    const Structure& structure;
    std::vector<Pin> pins;

    /// Each pin goes where the motion that is still free is largest.
    void pin_piece(const Piece& piece) {
        Matrix6 stopped = piece.stopped;
        Vector6 motion;
        for (int count = 0; count < 6 && free_motion(stopped, motion) >= 0; ++count) {
            Pin best;
            Vector6 best_row = Vector6::Zero();
            for (const int cell : piece.cells) {
                for (int i = 0; i < 3 * structure.topology.sides(cell); ++i) {
                    const Vector6 row = piece.share(vector_of(structure.position(cell, i / 3)), Vector3::Unit(i % 3));
                    if (std::abs(row.dot(motion)) <= std::abs(best_row.dot(motion))) continue;
                    best = {cell, i / 3, i % 3};
                    best_row = row;
                }
            }
            pins.push_back(best);
            stopped += std::max(1.0, piece.stopped.trace()) * best_row.lazyProduct(best_row.transpose());
        }
    }
};

}  // namespace

std::vector<Pin> pins_for_free_motions(const Structure& structure) {
    std::vector<int> work(restraint_work_size(structure.topology));
    PinSearch search{structure, {}};
    for_each_piece(
        structure, Joints::vertices, work,
        [](const Piece& piece, void* context) { static_cast<PinSearch*>(context)->pin_piece(piece); }, &search);
    return search.pins;
}

}  // namespace hhj::detail
