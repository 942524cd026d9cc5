// The sets of constraints, loads and temperatures that a subcase selects by number.
#pragma once

#include "formats/nastran/bulk.hpp"

namespace hhj::io::nastran {

/// A number that the case control selects.
struct ChosenSet {
    Origin origin;
    std::int64_t id = 0;

    explicit operator bool() const { return id != 0; }
};

class Sets {
public:
    explicit Sets(Bulk& bulk);

    /// These go in this order, since an enforced displacement among the loads takes the place of a constraint's value.
    void add_constraints(const ChosenSet& spc, DeckStep& step);
    void add_loads(const ChosenSet& load, DeckStep& step);

    void add_equations(const ChosenSet& mpc, DeckStep& step);

    /// Without `initial`, each wall is free of stress at its own temperature.
    void add_heat(const ChosenSet& load, const ChosenSet& initial, DeckStep& step);

    bool lets_loads_follow = true;

private:
    /// Calls `visit(card, factor)` for the members of a set, and of the sets that it combines.
    void expand(const Numbered& cards, const ChosenSet& set, double factor, int depth,
                const std::function<void(const BulkCard&, double)>& visit);

    void add_load(const BulkCard& card, double factor, DeckStep& step);
    void add_nodal(const BulkCard& card, double factor, DeckStep& step);
    void add_pressure(const BulkCard& card, double factor, DeckStep& step);
    void add_pressure_by_grids(const BulkCard& card, double factor, DeckStep& step);
    void add_acceleration(const BulkCard& card, double factor, DeckStep& step);

    /// For each cell, the temperatures at its nodes and the gradient.
    std::vector<std::pair<std::vector<double>, double>> temperatures_of(const ChosenSet& set);

    Bulk& bulk_;
    Numbered constraints_, equations_, loads_, temperatures_;
    std::map<std::vector<int>, int> cell_by_corners_;
    std::size_t visited_ = 0;
};

}  // namespace hhj::io::nastran
