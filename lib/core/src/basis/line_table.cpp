#include "basis/line_table.hpp"

#include "basis/polynomials.hpp"

namespace hhj::detail {

void LineTable::make(Arena& arena, int order, int point_count) {
    const int nodes = order + 1;
    count = point_count;
    points = arena.take<Point>(count);
    for (int q = 0; q < length(points); ++q) {
        const auto [r, weight] = gauss_point(count, q);
        Point& point = points[q];
        point = {weight};
        for (int j = 0; j < order; ++j) point.hinge[j] = legendre(j, r);
        for (int i = 0; i < nodes; ++i) {
            point.shape[i] = 1;
            for (int j = 0; j < nodes; ++j) {
                if (j == i) continue;
                const double gap = lobatto_point(order, i) - lobatto_point(order, j);
                const double factor = (r - lobatto_point(order, j)) / gap;
                point.slope[i] = point.slope[i] * factor + point.shape[i] / gap;
                point.shape[i] *= factor;
            }
        }
    }
}

}  // namespace hhj::detail
