// Gmsh's formats 2.2 and 4.1, text and binary. No count in a file sizes anything: arrays grow with what is read.
#include <algorithm>
#include <climits>
#include <map>
#include <set>

#include "basis/reference_cell.hpp"
#include "formats/gmsh_elements.hpp"
#include "formats/gmsh_scanner.hpp"
#include "formats/mesh_file.hpp"

namespace hhj::io {
namespace {

/// A dimension and a tag, which name an entity or a physical group.
using Tagged = std::pair<std::int64_t, std::int64_t>;

/// A point, curve, surface or volume of the geometry, or the part of one that is in a partition.
struct Entity {
    std::int64_t dimension = -1;         ///< of the whole; -1 if the file does not describe it
    std::int64_t tag = 0;                ///< of the whole
    std::vector<std::int64_t> physical;  ///< a negative tag turns the entity's cells over
};

class GmshReader {
public:
    GmshReader(std::string_view content, const std::string& file) : in_(content, file) {}

    FileMesh read() {
        for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
            if (!word.starts_with('$')) in_.fail("expected a section such as $Nodes, found " + in_quotes(word));
            const std::string_view name = word.substr(1);
            if (read_section(lower_case(name))) {
                in_.expect_end(name);
            } else {
                in_.skip_to_end(name);
                if (lower_case(name) != "comments") unused_.insert(printable(word));
            }
        }
        if (version_ == 0) in_.fail("there is no $MeshFormat");
        for (auto& [key, group] : groups_) {
            group.number = key.second;
            mesh_.groups.push_back(std::move(group));
        }
        if (memberships_ == 0 && !mesh_.groups.empty()) {
            mesh_.why_groups_are_empty =
                "no element of the mesh is in a group. Gmsh drops the groups from format 2.2 when Mesh.SaveAll is set; "
                "save without it, or in format 4.1";
        }
        if (both_ways_ >= 0) {
            mesh_.warnings.push_back(mesh_.cell_name(both_ways_) +
                                     " is in one physical group reversed and in another not; it faces as in the first");
        }
        if (solids_ > 0) mesh_.warnings.push_back("the mesh's " + counted(solids_, "solid element") + " were not used");
        if (!unused_.empty()) mesh_.warnings.push_back("these sections of the mesh were not used: " + joined(unused_));
        return std::move(mesh_);
    }

private:
    bool read_section(const std::string& name) {
        if (name == "comments") return false;
        if (name == "meshformat") {
            read_format();
        } else if (version_ == 0) {
            in_.fail("$MeshFormat must come first; save the mesh in format 2.2 or 4.1");
        } else if (name == "physicalnames") {
            read_names();
        } else if (name == "nodes" || (name == "parametricnodes" && version_ == 2)) {
            version_ == 2 ? read_nodes_2(name != "nodes") : read_nodes_4();
        } else if (name == "elements") {
            version_ == 2 ? read_elements_2() : read_elements_4();
        } else if (version_ == 4 && (name == "entities" || name == "partitionedentities")) {
            read_entities(name != "entities");
        } else {
            return false;
        }
        return true;
    }

    void read_format() {
        if (version_ != 0) in_.fail("a second $MeshFormat: are two meshes in one file?");
        const std::string_view text = in_.word();
        const double version = parse_real(text).value_or(0);
        if (version != 4.1 && !(version >= 2 && version <= 2.2)) {
            in_.fail("format " + in_quotes(text) + " is not read; save the mesh in format 2.2 or 4.1");
        }
        version_ = static_cast<int>(version);
        const std::int64_t binary = in_.text_integer();
        const std::int64_t width = in_.text_integer();
        if (binary == 0) return;
        if (binary != 1 || (width != 8 && (width != 4 || version_ == 2))) in_.fail("the header is damaged");
        in_.start_binary(version_ == 2 ? 4 : static_cast<int>(width));
    }

    void read_names() {
        for (std::int64_t count = in_.text_integer(); count > 0; --count) {
            const std::int64_t dimension = in_.text_integer();
            const std::int64_t tag = std::abs(in_.text_integer());
            groups_[{dimension, tag}].name = unquoted(in_.rest_of_line());
        }
    }

    void read_entities(bool partitioned) {
        if (mesh_.cell_count() > 0) in_.fail("the entities must come before the elements");
        in_.begin_data();
        const auto skip_integers = [&](int each) {
            const std::int64_t total = in_.size();
            for (std::int64_t count = total; count > 0; --count) {
                for (int i = 0; i < each; ++i) in_.integer();
            }
            return total;
        };
        if (partitioned) {
            in_.size();
            skip_integers(2);
        }
        const std::int64_t counts[] = {in_.size(), in_.size(), in_.size(), in_.size()};
        for (int dimension = 0; dimension < 4; ++dimension) {
            for (std::int64_t i = 0; i < counts[dimension]; ++i) {
                const std::int64_t tag = in_.integer();
                Entity& entity = entities_[{dimension, tag}] = {dimension, tag, {}};
                if (partitioned) {
                    entity = {in_.integer(), in_.integer(), {}};
                    skip_integers(1);
                }
                for (int c = 0; c < (dimension == 0 ? 3 : 6); ++c) in_.skip_real();
                for (std::int64_t count = in_.size(); count > 0; --count) entity.physical.push_back(in_.integer());
                // The seam between two partitions inherits the groups of what it cuts, but is no part of them.
                if (entity.dimension != dimension) entity.physical.clear();
                // A surface without bounding curves is only a heap of cells, as a converter writes it.
                if (dimension > 0 && skip_integers(1) > 0 && dimension == 2 && !partitioned)
                    mesh_.has_solid_model = true;
            }
        }
    }

    void add_node(std::int64_t id, NodeKind kind = NodeKind::unknown) {
        const Vec3 position{in_.real(), in_.real(), in_.real()};
        if (!node_index_.emplace(id, mesh_.add_node(id, position)).second) {
            in_.fail("node " + std::to_string(id) + " is defined twice");
        }
        mesh_.node_kinds.resize(mesh_.nodes.size());
        mesh_.node_kinds.back() = kind;
    }

    void read_nodes_2(bool parametric) {
        std::int64_t count = in_.text_integer();
        for (in_.begin_data(); count > 0; --count) {
            add_node(in_.integer());
            if (!parametric) continue;
            const std::int64_t dimension = in_.integer();
            in_.integer();
            for (int i = 0; i < dimension && dimension < 3; ++i) in_.skip_real();
        }
    }

    /// Reads the head of a section in format 4, and returns its number of blocks.
    std::int64_t read_block_count() {
        in_.begin_data();
        const std::int64_t blocks = in_.size();
        for (int i = 0; i < 3; ++i) in_.size();
        return blocks;
    }

    void read_nodes_4() {
        for (std::int64_t blocks = read_block_count(); blocks > 0; --blocks) {
            const std::int64_t dimension = in_.integer();
            const std::int64_t within = entities_[{dimension, in_.integer()}].dimension;
            NodeKind kind = NodeKind::unknown;
            if (mesh_.has_solid_model && within == 0) kind = NodeKind::point;
            if (mesh_.has_solid_model && within == 1) kind = NodeKind::within_curve;
            const bool parametric = in_.integer() != 0;
            std::vector<std::int64_t> ids;
            for (std::int64_t count = in_.size(); count > 0; --count) ids.push_back(in_.size());
            for (const std::int64_t id : ids) {
                add_node(id, kind);
                for (std::int64_t i = 0; parametric && i < dimension; ++i) in_.skip_real();
            }
        }
    }

    GmshType read_type() {
        const std::int64_t number = in_.integer();
        const std::optional<GmshType> type = gmsh_type(number);
        if (!type) in_.fail("element type " + std::to_string(number) + " is not read; cells may be of order 1 to 4");
        return *type;
    }

    void read_elements_2() {
        std::int64_t left = in_.text_integer();
        in_.begin_data();
        while (left > 0) {
            // Binary data comes in runs of one type, and text has the type after each element's id.
            std::int64_t id = in_.binary() ? 0 : in_.integer();
            const GmshType type = read_type();
            const std::int64_t run = in_.binary() ? in_.size() : 1;
            const std::int64_t tags = in_.size();
            for (std::int64_t i = 0; i < run; ++i, --left) {
                if (in_.binary()) id = in_.integer();
                Entity entity;
                for (std::int64_t t = 0; t < tags; ++t) {
                    const std::int64_t tag = in_.integer();
                    // In this format Gmsh has already turned the cells over.
                    if (t == 0 && tag != 0) entity.physical.push_back(std::abs(tag));
                    if (t == 1) entity.tag = tag;
                }
                // Converters that know no geometry write 0.
                if (type.dimension == 2 && entity.tag > 0) mesh_.has_solid_model = true;
                read_element(id, type, entity);
            }
        }
    }

    void read_elements_4() {
        for (std::int64_t blocks = read_block_count(); blocks > 0; --blocks) {
            const std::int64_t dimension = in_.integer();
            const Entity& entity = entities_[{dimension, in_.integer()}];
            const GmshType type = read_type();
            for (std::int64_t count = in_.size(); count > 0; --count) read_element(in_.size(), type, entity);
        }
    }

    /// Format 2.2 repeats an element for each physical group that it is in. Cells of different surfaces on the same
    /// nodes are a doubler, and both stay.
    int add_cell(std::int64_t id, const GmshType& type, const Entity& entity) {
        int* known = nullptr;
        if (version_ == 2) {
            std::vector<int> key = element_;
            std::sort(key.begin(), key.end());
            known = &cell_of_nodes_.try_emplace({entity.tag, std::move(key)}, -1).first->second;
            if (*known >= 0) {
                if (!runs_like(*known)) both_ways_ = *known;
                return *known;
            }
        }
        if (type.complete_nodes > 0) complete_cell(mesh_, type, element_);
        const auto reversing =
            std::count_if(entity.physical.begin(), entity.physical.end(), [](auto tag) { return tag < 0; });
        if (reversing > 0 && entity.physical[0] < 0) flip(element_);
        const int cell = mesh_.add_cell(id, element_);
        if (reversing > 0 && reversing < std::ssize(entity.physical)) both_ways_ = cell;
        mesh_.cell_surfaces.push_back(entity.tag > 0 && entity.tag <= INT_MAX ? static_cast<int>(entity.tag) : -1);
        if (known != nullptr) *known = cell;
        return cell;
    }

    /// Whether the element just read goes round its corners the same way as an earlier cell on the same nodes.
    bool runs_like(int cell) {
        const std::span<const int> nodes = mesh_.nodes_of(cell);
        const int corners = detail::side_count(shape_of_cell(mesh_.view(), cell));
        return nodes[(std::find(nodes.begin(), nodes.end(), element_[0]) - nodes.begin() + 1) % corners] == element_[1];
    }

    void read_element(std::int64_t id, const GmshType& type, const Entity& entity) {
        element_.clear();
        for (int i = 0; i < type.nodes; ++i) {
            const std::int64_t node = in_.size();
            const auto found = node_index_.find(node);
            if (found == node_index_.end()) {
                in_.fail("element " + std::to_string(id) + " has node " + std::to_string(node) +
                         ", which is not defined");
            }
            element_.push_back(found->second);
        }
        const int cell = type.dimension == 2 ? add_cell(id, type, entity) : -1;
        solids_ += type.dimension == 3 ? 1 : 0;
        if (type.dimension == 1 && version_ == 2 && entity.tag > 0)
            curves_.add(mesh_, entity.tag, {element_[0], element_[1]});
        for (const std::int64_t tag : entity.physical) {
            if (++memberships_ > max_nodes) in_.fail("the groups have more than the limit of 2^27 members");
            Group& group = groups_[{type.dimension, std::abs(tag)}];
            if (type.dimension == 0) group.nodes.push_back(element_[0]);
            if (type.dimension == 1) group.lines.push_back({element_[0], element_[1]});
            if (type.dimension == 2) group.cells.push_back(cell);
            if (type.dimension == 3) ++group.unusable;
        }
    }

    GmshScanner in_;
    FileMesh mesh_;
    int version_ = 0;
    std::unordered_map<std::int64_t, int> node_index_;
    std::map<Tagged, Entity> entities_;
    std::map<Tagged, Group> groups_;
    std::map<std::pair<std::int64_t, std::vector<int>>, int> cell_of_nodes_;
    CurveMarker curves_;
    int both_ways_ = -1;  ///< a cell
    std::vector<int> element_;
    std::size_t solids_ = 0;
    std::size_t memberships_ = 0;
    std::set<std::string> unused_;
};

}  // namespace

FileMesh parse_gmsh(std::string_view content, const std::string& file) { return GmshReader(content, file).read(); }

}  // namespace hhj::io
