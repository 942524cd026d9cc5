// The mesh cards of a deck as they stand, before instances are placed and ids resolved.
#pragma once

#include <map>

#include "description/file_mesh.hpp"

namespace hhj::io {

/// Ids from `first` to `last`. It stays a range, so that a huge one costs nothing.
struct IdRange {
    std::int64_t first = 0;
    std::int64_t last = 0;
    std::int64_t step = 1;
    int instance = -1;      ///< the one that the ids belong to, if not the set's own scope
    bool elements = false;  ///< in a node set: the nodes of these elements
};

struct DeckSet {
    std::string name;
    std::vector<IdRange> nodes;
    std::vector<IdRange> elements;
    bool has_nodes = false;  ///< a node set of this name has been defined, even if empty
    bool has_elements = false;
};

struct DeckElement {
    int dimension = 0;  ///< 1 or 2; 0 for any other element
    int entity = -1;    ///< the curve or surface of the geometry, where the deck shows it
    std::vector<std::int64_t> nodes;
};

/// A part, or what stands outside all parts.
struct DeckScope {
    std::map<std::int64_t, Vec3> nodes;
    std::map<std::int64_t, DeckElement> elements;
    std::map<std::string, DeckSet> sets;  ///< by name in lower case
};

struct DeckInstance {
    std::string name;
    const DeckScope* scope = nullptr;
    Vec3 translation = {};
    Vec3 axis[2] = {{0, 0, 0}, {0, 0, 1}};  ///< two points; the rotation follows the translation
    double degrees = 0;
};

/// Places the instances, and turns the sets into groups.
FileMesh build_mesh(const DeckScope& root, std::span<const DeckInstance> instances, const std::string& file);

}  // namespace hhj::io
