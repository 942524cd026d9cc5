// The way from the public `Skyline` to the code of one vector width.
#pragma once

#include "hhj/skyline.hpp"
#include "support/arena.hpp"
#include "support/width.hpp"

namespace hhj::detail {

/// A `PanelMatrix`, of whichever vector width.
class AnyPanelMatrix {
public:
    virtual void clear() = 0;
    virtual void add(int row, int column, double value) = 0;
    virtual int factorise(const FactorOptions& options) = 0;
    virtual Inertia inertia() const = 0;
    virtual void solve(std::span<double> b) const = 0;

protected:
    ~AnyPanelMatrix() = default;
};

/// Null if the arena runs out.
template <Width>
AnyPanelMatrix* make_panel_matrix(Arena& arena, std::span<const int> first_column);

}  // namespace hhj::detail
