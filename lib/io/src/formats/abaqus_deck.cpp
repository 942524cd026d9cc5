#include "formats/abaqus_deck.hpp"

#include <numbers>

#include "base/points.hpp"

namespace hhj::io {
namespace {

Vec3 place_point(const DeckInstance& instance, const Vec3& point) {
    const Vec3 moved = point + instance.translation;
    if (instance.degrees == 0) return moved;
    const Vec3 axis = unit(instance.axis[1] - instance.axis[0]);
    const Vec3 v = moved - instance.axis[0];
    const double angle = instance.degrees * std::numbers::pi / 180;
    return instance.axis[0] + std::cos(angle) * v + std::sin(angle) * cross(axis, v) +
           (1 - std::cos(angle)) * dot(axis, v) * axis;
}

/// An instance's ids, as indices of the mesh.
struct Placed {
    struct Element {
        int cell = -1;
        std::vector<int> nodes;  ///< of a line its ends come first
    };
    std::map<std::int64_t, int> nodes;
    std::map<std::int64_t, Element> elements;
};

class MeshBuilder {
public:
    explicit MeshBuilder(const std::string& file) : file_(file) {}

    void place(const DeckInstance& instance) {
        Placed& placed = placed_.emplace_back();
        spend(instance.scope->nodes.size() + instance.scope->elements.size());
        for (const auto& [id, point] : instance.scope->nodes)
            placed.nodes[id] = mesh_.add_node(id, place_point(instance, point));
        for (const auto& [id, element] : instance.scope->elements) {
            Placed::Element& result = placed.elements[id];
            for (const std::int64_t node : element.nodes) {
                const auto found = placed.nodes.find(node);
                if (found == placed.nodes.end()) {
                    throw Error(file_ + ": element " + std::to_string(id) + " has node " + std::to_string(node) +
                                ", which is not defined");
                }
                result.nodes.push_back(found->second);
            }
            if (element.dimension == 2) {
                result.cell = mesh_.add_cell(id, result.nodes);
                mesh_.cell_surfaces.push_back(element.entity);
                mesh_.has_solid_model = mesh_.has_solid_model || element.entity >= 0;
            } else if (element.dimension == 1) {
                if (result.nodes.size() == 3) put_ends_first(result.nodes);
                if (element.entity >= 0) curves_.add(mesh_, element.entity, {result.nodes[0], result.nodes[1]});
            }
        }
    }

    /// Adds a set's members to the group of a name. `own` is the instance that it was defined in.
    void add_set(const std::string& name, const DeckSet& set, int own) {
        const auto [at, added] = group_index_.try_emplace(lower_case(name), mesh_.groups.size());
        if (added) mesh_.groups.push_back({name});
        Group& group = mesh_.groups[at->second];
        for (const IdRange& range : set.nodes) {
            const Placed& from = placed_[range.instance < 0 ? own : range.instance];
            if (range.elements) {
                for_each_id(from.elements, range, group, [&](const Placed::Element& element) {
                    group.nodes.insert(group.nodes.end(), element.nodes.begin(), element.nodes.end());
                });
            } else {
                for_each_id(from.nodes, range, group, [&](int node) { group.nodes.push_back(node); });
            }
        }
        for (const IdRange& range : set.elements) {
            for_each_id(placed_[range.instance < 0 ? own : range.instance].elements, range, group,
                        [&](const Placed::Element& e) {
                            if (e.cell >= 0) {
                                group.cells.push_back(e.cell);
                            } else if (!e.nodes.empty()) {
                                group.lines.push_back({e.nodes[0], e.nodes[1]});
                            } else {
                                ++group.unusable;
                            }
                        });
        }
    }

    FileMesh finish() { return std::move(mesh_); }

private:
    /// Abaqus has a line's middle node second, and some writers have it last.
    void put_ends_first(std::vector<int>& line) const {
        const auto apart = [&](int i) { return norm(mesh_.nodes[line[0]] - mesh_.nodes[line[i]]); };
        if (apart(2) > apart(1)) std::swap(line[1], line[2]);
    }

    void spend(std::size_t members) {
        if ((spent_ += members) > max_nodes)
            throw Error(file_ + ": the instances and sets have more than the limit of 2^27 members");
    }

    /// A generated range may have gaps. A single id that does not exist is counted.
    template <class Map, class Visit>
    void for_each_id(const Map& map, const IdRange& range, Group& group, const Visit& visit) {
        if (range.first == range.last && !map.contains(range.first)) ++group.unusable;
        spend(1);
        for (auto at = map.lower_bound(range.first); at != map.end() && at->first <= range.last; ++at) {
            spend(1);
            if ((at->first - range.first) % range.step == 0) visit(at->second);
        }
    }

    const std::string& file_;
    FileMesh mesh_;
    CurveMarker curves_;
    std::vector<Placed> placed_;
    std::map<std::string, std::size_t> group_index_;
    std::size_t spent_ = 0;
};

}  // namespace

FileMesh build_mesh(const DeckScope& root, std::span<const DeckInstance> instances, const std::string& file) {
    MeshBuilder builder(file);
    for (const DeckInstance& instance : instances) builder.place(instance);
    builder.place({"", &root});
    const auto count = static_cast<int>(instances.size());
    for (const auto& [key, set] : root.sets) builder.add_set(set.name, set, count);
    // A part's set goes by "instance.set", and by its bare name for all instances at once.
    for (int i = 0; i < count; ++i) {
        for (const auto& [key, set] : instances[i].scope->sets) {
            builder.add_set(instances[i].name + '.' + set.name, set, i);
            if (!root.sets.contains(key)) builder.add_set(set.name, set, i);
        }
        const std::string key = lower_case(instances[i].name);
        if (!root.sets.contains(key) && !instances[i].scope->sets.contains(key)) {
            builder.add_set(instances[i].name, {"", {}, {{0, INT64_MAX}}}, i);
        }
    }
    return builder.finish();
}

}  // namespace hhj::io
