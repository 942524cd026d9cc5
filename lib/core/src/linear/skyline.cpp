// The public skyline: the panel matrix behind checks of its arguments.
#include "hhj/skyline.hpp"

#include <cmath>
#include <limits>

#include "linear/any_panel_matrix.hpp"

namespace hhj {
namespace {

constexpr Status unbound_skyline{Code::invalid_argument, "the skyline is not bound"};
constexpr Status overwritten{Code::invalid_argument, "the matrix has been factorised; clear it first"};

}  // namespace

struct Skyline::State {
    enum class Content { entries, factor, nothing };

    detail::AnyPanelMatrix* matrix = nullptr;
    std::span<int> first_column;
    Content content = Content::entries;
};

std::size_t Skyline::bytes(std::span<const int> first_column) { return Skyline().bind(first_column, {}).bytes_needed; }

Status Skyline::bind(std::span<const int> first_column, std::span<std::byte> buffer) {
    state_ = nullptr;
    if (first_column.size() > std::numeric_limits<int>::max() / 2) return {Code::invalid_argument, "too many rows"};
    for (int i = 0; i < detail::length(first_column); ++i) {
        if (first_column[i] < 0 || first_column[i] > i) {
            return {Code::invalid_argument, "the first column must lie between 0 and the row", {.row = i}};
        }
    }
    detail::Width width{};
    if (const Status status = detail::choose_width(width); !status) return status;
    detail::Arena arena(buffer);
    auto* place = arena.make<State>();
    State state;
    state.first_column = arena.take<int>(first_column.size());
    state.matrix = detail::on_width(
        width, [&](auto tag) { return detail::make_panel_matrix<decltype(tag)::value>(arena, first_column); });
    if (!arena.fits()) return arena.status();
    std::copy(first_column.begin(), first_column.end(), state.first_column.begin());
    *place = state;
    state_ = place;
    clear();
    return {};
}

void Skyline::clear() {
    if (state_ == nullptr) return;
    state_->matrix->clear();
    state_->content = State::Content::entries;
}

Status Skyline::add(int row, int column, double value) {
    if (state_ == nullptr) return unbound_skyline;
    if (state_->content != State::Content::entries) return overwritten;
    if (column > row) std::swap(row, column);
    if (column < 0 || row >= detail::length(state_->first_column) || column < state_->first_column[row]) {
        return {Code::invalid_argument, "the entry lies outside the profile", {.row = row}};
    }
    if (!std::isfinite(value)) return {Code::invalid_argument, "the entry is not finite", {.row = row}};
    state_->matrix->add(row, column, value);
    return {};
}

Status Skyline::factorise(const FactorOptions& options) {
    if (state_ == nullptr) return unbound_skyline;
    if (state_->content != State::Content::entries) return overwritten;
    if (!(options.pivot_tolerance >= 0 && options.pivot_tolerance < 1) || options.threads < 1) {
        return {Code::invalid_argument, "the pivot tolerance must lie in [0, 1), and the threads be at least 1"};
    }
    const int row = state_->matrix->factorise(options);
    state_->content = row < 0 ? State::Content::factor : State::Content::nothing;
    return row < 0 ? Status{} : Status{Code::singular, "the pivot vanishes or is not finite", {.row = row}};
}

Inertia Skyline::inertia() const {
    return state_ != nullptr && state_->content == State::Content::factor ? state_->matrix->inertia() : Inertia{};
}

Status Skyline::solve(std::span<double> b) const {
    if (state_ == nullptr) return unbound_skyline;
    if (state_->content != State::Content::factor) return {Code::invalid_argument, "there is no factor to solve with"};
    if (b.size() != state_->first_column.size()) return {Code::invalid_argument, "the vector has the wrong length"};
    state_->matrix->solve(b);
    for (int i = 0; i < detail::length(b); ++i) {
        if (!std::isfinite(b[i])) return {Code::invalid_argument, "the solution is not finite", {.row = i}};
    }
    return {};
}

}  // namespace hhj
