// The places at which shell theory allows the stress to be unbounded.
#pragma once

#include "prepare/smoothing/held_lines.hpp"

namespace hhj::job {

enum class Singularity {
    none,
    weak,  ///< a point force or support on a convex corner, which twisting alone can carry if it acts across the shell
    possible,
};

/// They are under point forces, on point supports, and where a rim, a fold, a support, a line load or a change of
/// section has a corner or an end.
class SingularPoints {
public:
    /// The file must outlive this.
    explicit SingularPoints(const io::ModelFile& file);

    Singularity at(const Vec3& place) const;

    /// Whether a corner of the cell is one.
    bool touch(int cell) const;

private:
    Model model_;
    io::Surface surface_;
    io::HeldLines held_;
};

}  // namespace hhj::job
