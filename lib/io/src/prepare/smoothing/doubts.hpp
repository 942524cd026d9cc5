// Places where the facets are too coarse to tell what surface they stand for.
#pragma once

#include "prepare/smoothing/creases.hpp"

namespace hhj::io {

enum class Doubt { kept_sharp, rounded, coarse_rim, spoilt_cell, facets_among_curves };

/// What has become of a side and its partner.
struct JointOutcome {
    bool sharp = false;
    double crease = 0;     ///< the angle that is left between them, in degrees
    double roughness = 0;  ///< of the better fit at their ends
};

class Doubts {
public:
    explicit Doubts(const Surface& surface) : surface_(surface) {}

    /// The warning points to the edge with the highest `severity`.
    void add(Doubt kind, int edge, double severity);

    void judge_joint(const Creases& creases, int side, const JointOutcome& outcome);

    std::vector<std::string> warnings() const;

private:
    struct Tally {
        std::size_t count = 0;
        int edge = -1;
        double severity = -1;
    };

    const Surface& surface_;
    std::array<Tally, 5> tallies_;
};

}  // namespace hhj::io
