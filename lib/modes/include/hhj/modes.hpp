// Buckling factors and natural frequencies. No mode is missed: the signs of the pivots count how many
// there are up to the last one returned, repeated values included, and the search goes on until it has them all.
// This library uses the heap.
#pragma once

#include <memory>
#include <vector>

#include "hhj/analysis.hpp"

namespace hhj {

namespace detail {
class ModeShapes;
}

/// Modes own all that they need, and outlive the analysis and the model that they came from.
class Modes {
public:
    /// Fewer than were asked for only if the model has no more.
    const std::vector<double>& values() const { return values_; }

    /// A mode's shape, scaled so that the node that moves most moves by 1.
    Status displacement(int mode, const Location& location, Vec3& result) const;

private:
    friend Status buckling(Analysis& analysis, int count, Modes& modes);
    friend Status vibration(Analysis& analysis, int count, Modes& modes);

    std::vector<double> values_;
    std::shared_ptr<const detail::ModeShapes> shapes_;
};

/// The load factors at which the tangent turns singular, if the stresses go on growing as they do in the current
/// state, which must be stable. They come nearest first, on both sides of the current load factor: from an unloaded
/// state a negative one means buckling under the reversed load. A linear analysis always counts as unloaded.
/// The factors are those of the loads as they now are. If those have been changed since the last solve, and not all in
/// proportion, this is refused until they have been advanced to. A free structure needs loads that are in balance.
Status buckling(Analysis& analysis, int count, Modes& modes);

/// The lowest natural frequencies about the current state, in cycles per unit time. Those of rigid motions are 0, and
/// a mode that is unstable has a negative one. The stresses of a linear analysis count too.
Status vibration(Analysis& analysis, int count, Modes& modes);

}  // namespace hhj
