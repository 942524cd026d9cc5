// The bulk data of a Nastran file, by numbers. docs/decks.md lists the cards.
#pragma once

#include "description/nodal_model.hpp"
#include "formats/nastran/cards.hpp"

namespace hhj::io::nastran {

using Numbered = std::multimap<std::int64_t, const BulkCard*>;

class Bulk {
public:
    /// Reads the grids and the shell elements.
    Bulk(NastranFile& file, const std::filesystem::path& path);

    NodalModel model;
    std::vector<const BulkCard*> cell_cards;
    std::vector<Restraint> permanent;  ///< what the grids themselves hold
    std::vector<double> stress_free;   ///< the temperature at which each wall is
    Problems for_heat;                 ///< what matters only under heat
    double mass_scale = 1;

    /// The cards of a name, which count as read from then on.
    const std::vector<BulkCard>& take(const std::string& name);
    std::vector<const BulkCard*> unread() const;

    /// Visits them all, and keeps what each fails with.
    void for_each(const std::string& name, const std::function<void(const BulkCard&)>& visit);

    /// The cards of these names by their first field.
    Numbered by_number(std::initializer_list<const char*> names);

    int node(const BulkCard& card, std::size_t field) const;
    const Vec3& point(const BulkCard& card, std::size_t field) const { return model.mesh.nodes[node(card, field)]; }

    /// A range may have gaps, and a single number must exist.
    std::vector<int> nodes(const BulkCard& card, const std::vector<BulkCard::Range>& ranges) {
        return members(card, ranges, nodes_, "grid");
    }
    std::vector<int> cells(const BulkCard& card, const std::vector<BulkCard::Range>& ranges) {
        return members(card, ranges, cells_, "shell element");
    }
    const std::map<std::int64_t, int>& nodes_by_number() const { return nodes_; }

    /// The system that a field names; blank and 0 are the basic one.
    const Axes& axes(const BulkCard& card, std::size_t field, int depth = 0);

    /// Those of a grid's dofs.
    const Axes& axes_of(int node) const { return *node_axes_[node]; }
    Triad triad_of(int node) const { return axes_of(node).at(model.mesh.nodes[node]); }

    void hold(const BulkCard& card, const std::string& label, int node, Components components, double value,
              std::vector<Restraint>& restraints) const;

private:
    void read_grids();
    void read_cells();
    Vec3 position_of(const BulkCard& grid, int depth);
    std::vector<int> members(const BulkCard& card, const std::vector<BulkCard::Range>& ranges,
                             const std::map<std::int64_t, int>& index, const char* noun);

    /// The card that a blank field of a grid is taken from.
    const BulkCard& grid_card(const BulkCard& grid, std::size_t field) const {
        return grid.has(field) || defaults_ == nullptr ? grid : *defaults_;
    }

    NastranFile& file_;
    std::set<std::string> taken_;
    const BulkCard* defaults_ = nullptr;
    Numbered grid_cards_, system_cards_;
    std::map<std::int64_t, Axes> systems_{{0, {}}};
    std::map<std::int64_t, int> nodes_, cells_;
    std::vector<const Axes*> node_axes_;
    std::size_t listed_ = 0;
};

/// Of digits such as 123456.
Components components_in(const BulkCard& card, std::size_t field);

void read_walls(Bulk& bulk);
void read_links(Bulk& bulk);

}  // namespace hhj::io::nastran
