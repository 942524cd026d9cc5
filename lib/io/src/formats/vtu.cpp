#include <algorithm>
#include <bit>
#include <cstdint>
#include <fstream>

#include "base/file_output.hpp"
#include "base/text_input.hpp"
#include "basis/reference_cell.hpp"
#include "formats/vtu_names.hpp"
#include "hhj/grid.hpp"

namespace hhj::io {
namespace {

using Xi = std::array<double, 2>;

/// The points of a cell in VTK's order. For triangles that is Gmsh's.
std::vector<Xi> cell_points(bool triangle, int order) {
    std::vector<Xi> points;
    if (triangle) {
        const int count = (order + 1) * (order + 2) / 2;
        for (int i = 0; i < count; ++i) points.push_back(reference_node(count, i));
        return points;
    }
    points = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const auto at = [&](int i) { return static_cast<double>(i) / order; };
    for (int side = 0; side < 4; ++side) {
        const double fixed = side == 1 || side == 2 ? 1 : 0;
        for (int i = 1; i < order; ++i) points.push_back(side % 2 == 0 ? Xi{at(i), fixed} : Xi{fixed, at(i)});
    }
    for (int j = 1; j < order; ++j) {
        for (int i = 1; i < order; ++i) points.push_back({at(i), at(j)});
    }
    return points;
}

/// The cells of a file, and where its points lie in them.
struct Layout {
    std::vector<Location> locations;
    std::vector<std::int64_t> connectivity;
    std::vector<std::int64_t> offsets;
    std::vector<std::uint8_t> types;

    Layout(const Mesh& mesh, int order) {
        const std::vector<Xi> points[2] = {cell_points(false, order), cell_points(true, order)};
        constexpr std::uint8_t linear_types[2] = {9, 5};
        constexpr std::uint8_t lagrange_types[2] = {70, 69};
        for (int cell = 0; cell < mesh.cell_count(); ++cell) {
            const int nodes = mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell];
            const int triangle = reference_node(nodes, 2)[0] == 0 ? 1 : 0;
            for (const Xi& xi : points[triangle]) {
                connectivity.push_back(static_cast<std::int64_t>(locations.size()));
                locations.push_back({cell, xi});
            }
            offsets.push_back(static_cast<std::int64_t>(locations.size()));
            types.push_back(order == 1 ? linear_types[triangle] : lagrange_types[triangle]);
        }
    }
};

void append_base64(std::string& out, std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - i);
        std::uint32_t group = 0;
        for (std::size_t b = 0; b < count; ++b)
            group |= std::uint32_t{static_cast<unsigned char>(bytes[i + b])} << (16 - 8 * b);
        for (std::size_t d = 0; d < 4; ++d) out += d <= count ? digits[(group >> (18 - 6 * d)) & 63] : '=';
    }
}

template <class T>
void append_array(std::string& out, const std::string& name, const char* type, int components,
                  const std::vector<T>& values) {
    out += "<DataArray type=\"" + std::string(type) + "\" Name=\"" + name + '"';
    if (components > 1) out += " NumberOfComponents=\"" + std::to_string(components) + '"';
    constexpr const char* tensor_names[] = {"xx", "yy", "zz", "xy", "yz", "xz"};
    for (int c = 0; components == 6 && c < 6; ++c) {
        out += " ComponentName" + std::to_string(c) + "=\"" + tensor_names[c] + '"';
    }
    out += " format=\"binary\">";
    const std::uint64_t size = values.size() * sizeof(T);
    std::string bytes(reinterpret_cast<const char*>(&size), sizeof(size));
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
    append_base64(out, bytes);
    out += "</DataArray>\n";
}

template <class T>
void append_field(std::string& out, const char* name, const std::vector<PointResult>& results, T PointResult::*field) {
    std::vector<T> values;
    values.reserve(results.size());
    for (const PointResult& result : results) values.push_back(result.*field);
    append_array(out, name, "Float64", static_cast<int>(sizeof(T)) / 8, values);
}

void append_sharp_edges(std::string& out, const Mesh& mesh, const Layout& layout, std::span<const Edge> sharp) {
    if (sharp.empty()) return;
    std::vector<double> marks;
    marks.reserve(layout.locations.size());
    for (const auto& [cell, xi] : layout.locations) {
        const int* nodes = &mesh.cell_nodes[mesh.cell_offsets[cell]];
        const Shape shape = detail::cell_type(mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell]).shape;
        bool marked = false;
        for (int side = 0; side < detail::side_count(shape); ++side) {
            const Xi start = detail::side_point(shape, side, 0);
            const Xi tangent = detail::side_tangent(shape, side);
            const auto [low, high] = std::minmax(nodes[side], nodes[(side + 1) % detail::side_count(shape)]);
            marked = marked || (std::abs((xi[0] - start[0]) * tangent[1] - (xi[1] - start[1]) * tangent[0]) <
                                    detail::side_tolerance &&
                                std::binary_search(sharp.begin(), sharp.end(), Edge{low, high}));
        }
        marks.push_back(marked ? 1 : 0);
    }
    append_array(out, "sharp_edge", "Float64", 1, marks);
}

std::string file_head(const char* type) {
    return std::string("<?xml version=\"1.0\"?>\n<VTKFile type=\"") + type + "\" version=\"1.0\" byte_order=\"" +
           (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian") + "\" header_type=\"UInt64\">\n";
}

std::string grid_file(const Layout& layout, const std::vector<PointResult>& results, const std::string& point_data,
                      const std::string& value_name, double value) {
    std::string out = file_head("UnstructuredGrid");
    out += "<UnstructuredGrid>\n<FieldData>\n<DataArray type=\"Float64\" Name=\"" + value_name +
           "\" NumberOfTuples=\"1\" format=\"ascii\">" + exact_text(value) + "</DataArray>\n</FieldData>\n";
    out += "<Piece NumberOfPoints=\"" + std::to_string(results.size()) + "\" NumberOfCells=\"" +
           std::to_string(layout.types.size()) + "\">\n<Points>\n";
    append_field(out, "position", results, &PointResult::position);
    out += "</Points>\n<Cells>\n";
    append_array(out, "connectivity", "Int64", 1, layout.connectivity);
    append_array(out, "offsets", "Int64", 1, layout.offsets);
    append_array(out, "types", "UInt8", 1, layout.types);
    out += "</Cells>\n<PointData Vectors=\"displacement\">\n";
    out += point_data;
    out += "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
    return out;
}

std::vector<PointResult> evaluate(const Analysis& analysis, const Layout& layout) {
    std::vector<PointResult> results(layout.locations.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
        const Status status = analysis.evaluate(layout.locations[i], results[i]);
        if (!status) throw Error(status.message().text);
    }
    return results;
}

std::string escaped(std::string_view text) {
    std::string out;
    for (const char c : as_xml_text(text)) {
        const bool plain = std::string_view("<>&\"'").find(c) == std::string_view::npos;
        out += plain ? std::string(1, c) : "&#" + std::to_string(c) + ';';
    }
    return out;
}

}  // namespace

VtuSeries::VtuSeries(std::filesystem::path directory, std::string name, const Mesh& mesh, int order)
    : directory_(std::move(directory)), name_(std::move(name)), mesh_(mesh), order_(order) {
    if (order < 1 || order > 4) throw Error("the order of a VTU series must be 1 to 4");
    std::error_code error;
    std::filesystem::create_directories(directory_, error);
    if (error) throw Error(directory_.string() + ": cannot be created: " + error.message());
}

void VtuSeries::mark_sharp_edges(std::span<const Edge> edges) {
    sharp_edges_.clear();
    for (const auto& [a, b] : edges) sharp_edges_.push_back({std::min(a, b), std::max(a, b)});
    std::sort(sharp_edges_.begin(), sharp_edges_.end());
}

void VtuSeries::add_state(const Analysis& analysis) {
    const Layout layout(mesh_, order_);
    const std::vector<PointResult> results = evaluate(analysis, layout);
    std::string data;
    append_field(data, "displacement", results, &PointResult::displacement);
    append_field(data, "normal", results, &PointResult::normal);
    append_field(data, "membrane_force", results, &PointResult::membrane_force);
    append_field(data, "moment", results, &PointResult::moment);
    append_field(data, "stress_top", results, &PointResult::stress_top);
    append_field(data, "stress_bottom", results, &PointResult::stress_bottom);
    append_field(data, "von_mises", results, &PointResult::von_mises);
    append_field(data, "principal_top", results, &PointResult::principal_top);
    append_field(data, "principal_bottom", results, &PointResult::principal_bottom);
    append_sharp_edges(data, mesh_, layout, sharp_edges_);
    const double load_factor = analysis.summary().load_factor;
    add_file(grid_file(layout, results, data, "load_factor", load_factor), load_factor);
}

void VtuSeries::add_shape(const Analysis& analysis, const std::function<Vec3(const Location&)>& shape,
                          const std::string& value_name, double value) {
    const Layout layout(mesh_, order_);
    std::vector<PointResult> results = evaluate(analysis, layout);
    for (std::size_t i = 0; i < results.size(); ++i) results[i].displacement = shape(layout.locations[i]);
    std::string data;
    append_field(data, "displacement", results, &PointResult::displacement);
    append_field(data, "normal", results, &PointResult::normal);
    append_sharp_edges(data, mesh_, layout, sharp_edges_);
    add_file(grid_file(layout, results, data, escaped(value_name), value), static_cast<double>(times_.size() + 1));
}

void VtuSeries::add_cell_values(std::size_t file, const std::string& name, std::span<const double> values) {
    if (file >= times_.size() || std::ssize(values) != mesh_.cell_count())
        throw Error("cell data need a file that has been written, and one value for each cell");
    const std::filesystem::path path = directory_ / vtu_name(name_, file);
    std::ifstream in(path, std::ios::binary);
    std::string content{std::istreambuf_iterator<char>(in), {}};
    const std::size_t end = content.rfind("</Piece>");
    if (end == std::string::npos) throw Error(path.string() + ": cannot be read back");
    std::string data;
    append_array(data, escaped(name), "Float64", 1, std::vector(values.begin(), values.end()));
    const std::size_t section_end = content.rfind("</CellData>");
    if (section_end != std::string::npos) {
        content.insert(section_end, data);
    } else {
        content.insert(end, "<CellData>\n" + data + "</CellData>\n");
    }
    write_file(path, content);
}

void VtuSeries::add_file(const std::string& content, double time) {
    write_file(directory_ / vtu_name(name_, times_.size()), content);
    times_.push_back(time);

    // ParaView sorts by time, so a path that turns back is listed by its steps instead.
    const bool rising = std::adjacent_find(times_.begin(), times_.end(), std::greater_equal<>()) == times_.end();
    std::string list = file_head("Collection") + "<Collection>\n";
    for (std::size_t i = 0; i < times_.size(); ++i) {
        const std::string time_text = exact_text(rising ? times_[i] : static_cast<double>(i));
        list += "<DataSet timestep=\"" + time_text + "\" file=\"" + escaped(vtu_name(name_, i)) + "\"/>\n";
    }
    write_file(directory_ / (name_ + ".pvd"), list + "</Collection>\n</VTKFile>\n");
}

}  // namespace hhj::io
