// A local surface for each fan of cells.
#pragma once

#include "prepare/smoothing/fans.hpp"
#include "prepare/smoothing/held_lines.hpp"
#include "prepare/smoothing/local_surface.hpp"

namespace hhj::io {

struct Fit {
    LocalSurface shape;
    bool checked = false;  ///< there were nodes to spare, so that a small misfit means a good fit
    bool flat = false;
    double roughness = 0;  ///< the misfit over the size, but of a refined fit only if it had rows of nodes to spare

    /// The misfit, but never so small that a weight formed from it would overflow.
    double error() const {
        constexpr double least_share = 1e-9;
        return shape.misfit() + least_share * shape.size();
    }
};

class SurfaceFits {
public:
    /// Where the fits show that the surface changes its shape, as from a cylinder to its head, this adds borders to
    /// `creases` and fits each side alone.
    SurfaceFits(Creases& creases, const HeldLines& lines);

    const Fans& fans() const { return fans_; }
    const Fit& at(int corner) const { return fits_[fans_.of(corner)]; }

private:
    /// The cells round a fan's node, and the fans at their corners.
    struct Stencil {
        std::vector<int> cells;
        std::vector<int> fans;  ///< its own first
        std::size_t grown = 0;  ///< how many of those have added their cells
    };

    Fit fit_fan(int fan);
    void refine(int fan);
    bool is_grid_facet(int cell) const;
    void start_stencil(int fan);
    void grow();
    bool crosses(const LocalSurface& plane, int fan);
    std::vector<Vec3> points() const;
    Vec3 mean_normal(int fan) const;
    std::optional<Vec3> strip_direction() const;
    std::vector<Vec3> add_mirror_images(int fan, const Fit& fit, std::vector<Vec3>& around) const;
    bool misses_neighbour(const Fit& fit, int side) const;
    std::vector<int> find_seams(const std::vector<int>& best_fit) const;
    void part_at(Creases& creases, const std::vector<int>& seams);

    const Creases& creases_;
    const HeldLines& lines_;
    Fans fans_;
    std::vector<Fit> fits_;
    std::vector<bool> grid_facets_;  ///< for each cell
    Stencil stencil_;
    std::vector<std::uint8_t> has_cell_;  ///< of the stencil; bytes are faster than bits here
    std::vector<std::uint8_t> has_fan_;
};

}  // namespace hhj::io
