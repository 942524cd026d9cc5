#pragma once

#include <optional>

namespace hhj::detail {

/// How the loads that the settled state carries compare with the model's, which the caller may have changed since.
struct Departure {
    std::optional<double> load_factor;  ///< set if they are that multiple of the model's
    double size = 0;                    ///< their size over that of the way to the path's end
    bool dwarfs_end = false;            ///< their round-off would show beside the loads at that end
};

}  // namespace hhj::detail
