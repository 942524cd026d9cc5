// Gathers values that a deck gives cell by cell into tables by node.
#pragma once

#include <map>

#include "prepare/selector.hpp"

namespace hhj::io {

/// As few as will do: the values may jump between cells, and a cell may come twice.
class CellTables {
public:
    struct Table {
        std::set<int> cells;
        std::map<int, double> values;
    };

    /// The values are those at the cell's first nodes.
    void add(const Surface& surface, int cell, std::span<const double> values) {
        const std::span<const int> nodes = surface.nodes_of(cell);
        const auto fits = [&](const Table& table) {
            for (std::size_t i = 0; i < nodes.size(); ++i) {
                const auto found = table.values.find(nodes[i]);
                if (found != table.values.end() && (i >= values.size() || found->second != values[i])) return false;
            }
            return !table.cells.contains(cell);
        };
        auto table = std::ranges::find_if(tables, fits);
        if (table == tables.end()) table = tables.emplace(table);
        table->cells.insert(cell);
        for (std::size_t i = 0; i < values.size(); ++i) table->values[nodes[i]] = values[i];
    }

    static Varying varying_of(const FileMesh& mesh, const Table& table, const Origin& origin) {
        NodeTable by_number;
        for (const auto& [node, value] : table.values) {
            by_number.ids.push_back(mesh.node_ids[node]);
            by_number.values.push_back(value);
        }
        return {origin, by_number};
    }

    std::vector<Table> tables;
};

inline Scope scope_of_cells(const FileMesh& mesh, const std::set<int>& cells, const Origin& origin) {
    if (std::ssize(cells) == mesh.cell_count()) return {origin, GroupName{"all"}};
    return {origin, members_of(mesh, {.cells = {cells.begin(), cells.end()}})};
}

}  // namespace hhj::io
