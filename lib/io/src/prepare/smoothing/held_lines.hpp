// What a model's supports and loads tell of its geometry.
#pragma once

#include "prepare/surface.hpp"

namespace hhj::io {

class HeldLines {
public:
    HeldLines(const Surface& surface, const Model& model);

    /// Whether a support or a load acts along an edge, which is then likely to follow a curve of the design.
    bool is_selected(int edge) const { return selected_[edge]; }

    /// The unit normal of the symmetry plane that an edge lies in; null if there is none.
    const Vec3* plane_of(int edge) const;

    /// The unit normals of the symmetry planes through a node.
    std::span<const Vec3> planes_at(int node) const;

private:
    void add_plane(const Surface& surface, int edge, const Vec3& normal);

    std::vector<bool> selected_;
    std::unordered_map<int, Vec3> edge_planes_;
    std::unordered_map<int, std::vector<Vec3>> node_planes_;
};

/// The mirror image of a point in the plane through `origin`.
inline Vec3 mirrored(const Vec3& point, const Vec3& origin, const Vec3& normal) {
    return point - 2 * dot(point - origin, normal) * normal;
}

}  // namespace hhj::io
