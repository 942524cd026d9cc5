#include "linear/any_panel_matrix.hpp"

#include "linear/panel_matrix.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

struct WidePanelMatrix final : AnyPanelMatrix {
    PanelMatrix matrix;

    void clear() override { matrix.clear(); }
    void add(int row, int column, double value) override { matrix.row(row)[std::size_t{panel_rows} * column] += value; }
    int factorise(const FactorOptions& options) override {
        Team team(options.threads);
        return matrix.factorise(options, team);
    }
    Inertia inertia() const override { return matrix.inertia(); }
    void solve(std::span<double> b) const override {
        Team alone;
        matrix.solve(b, alone);
    }
};

}  // namespace
}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
AnyPanelMatrix* make_panel_matrix<this_width>(Arena& arena, std::span<const int> first_column) {
    auto* made = arena.make<WidePanelMatrix>();
    PanelMatrix matrix;
    matrix.carve(arena, first_column);
    if (!arena.fits()) return nullptr;
    matrix.build(first_column);
    made->matrix = matrix;
    return made;
}

}  // namespace hhj::detail
