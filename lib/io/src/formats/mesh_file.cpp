#include "formats/mesh_file.hpp"

namespace hhj::io {

FileMesh read_mesh(const std::filesystem::path& path) {
    const std::string content = read_text(path);
    const std::size_t start = content.find_first_not_of(" \t\r\n");
    if (start == std::string::npos) throw Error(path.string() + ": the file is empty");
    if (content[start] != '$' && content[start] != '*') {
        throw Error(
            path.string() + ": neither a Gmsh mesh, which starts with $MeshFormat, nor an Abaqus or CalculiX one, " +
            "which starts with a card such as *HEADING; this starts with " + in_quotes(content.substr(start, 20)));
    }
    FileMesh mesh = content[start] == '$' ? parse_gmsh(content, path.string()) : parse_abaqus(content, path);
    mesh.files.push_back(path);
    if (mesh.cell_count() == 0) {
        std::string message = path.string() + ": the mesh has no triangles or quadrilaterals";
        if (content[start] == '$')
            message += ". Once there is any physical group, Gmsh saves only the surfaces that are in one";
        for (const std::string& warning : mesh.warnings) message += "; " + warning;
        throw Error(message);
    }
    return mesh;
}

}  // namespace hhj::io
