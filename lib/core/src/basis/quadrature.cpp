#include "basis/quadrature.hpp"

namespace hhj::detail {
namespace {

/// The upper half of each Gauss rule on [-1, 1], from the middle outward.
constexpr LinePoint gauss_halves[5][3] = {
    {{0, 2}},
    {{0.57735026918962576451, 1}},
    {{0, 8.0 / 9}, {0.77459666924148337704, 5.0 / 9}},
    {{0.33998104358485626480, 0.65214515486254614263}, {0.86113631159405257522, 0.34785484513745385737}},
    {{0, 128.0 / 225},
     {0.53846931010568309104, 0.47862867049936646804},
     {0.90617984593866399280, 0.23692688505618908751}}};

/// The 1, 3 or 6 distinct permutations of the barycentric coordinates (a, b, 1 - a - b).
struct Orbit {
    int size;
    double weight, a, b;
};

// The symmetric rules of degree 1, 2, 4, 6 and 8 with 1, 3, 6, 12 and 16 points (Dunavant, 1985), their moment
// equations solved anew to twenty digits.
constexpr Orbit orbits[] = {{1, 1, 1.0 / 3, 1.0 / 3},
                            {3, 1.0 / 3, 1.0 / 6, 1.0 / 6},
                            {3, 0.22338158967801146570, 0.44594849091596488632, 0.44594849091596488632},
                            {3, 0.10995174365532186764, 0.09157621350977074346, 0.09157621350977074346},
                            {3, 0.11678627572637936603, 0.24928674517091042129, 0.24928674517091042129},
                            {3, 0.050844906370206816921, 0.06308901449150222834, 0.06308901449150222834},
                            {6, 0.082851075618373575194, 0.053145049844816947353, 0.31035245103378440542},
                            {1, 0.14431560767778716825, 1.0 / 3, 1.0 / 3},
                            {3, 0.095091634267284624794, 0.45929258829272315603, 0.45929258829272315603},
                            {3, 0.10321737053471825028, 0.17056930775176020662, 0.17056930775176020662},
                            {3, 0.032458497623198080311, 0.050547228317030975458, 0.050547228317030975458},
                            {6, 0.027230314174434994265, 0.0083947774099576053372, 0.26311282963463811342}};
constexpr int first_orbit[] = {0, 1, 2, 4, 7};
constexpr int triangle_points[] = {1, 3, 6, 12, 16};

}  // namespace

LinePoint gauss_point(int count, int index) {
    const bool lower = index < count / 2;
    const LinePoint& point = gauss_halves[count - 1][(lower ? count - 1 - index : index) - count / 2];
    return {0.5 + (lower ? -0.5 : 0.5) * point.r, 0.5 * point.weight};
}

int cell_point_count(Shape shape, int order) {
    return shape == Shape::triangle ? triangle_points[order] : (order + 1) * (order + 1);
}

CellPoint cell_point(Shape shape, int order, int index) {
    if (shape == Shape::quadrilateral) {
        const LinePoint a = gauss_point(order + 1, index % (order + 1));
        const LinePoint b = gauss_point(order + 1, index / (order + 1));
        return {{a.r, b.r}, a.weight * b.weight};
    }
    const Orbit* orbit = &orbits[first_orbit[order]];
    for (; index >= orbit->size; ++orbit) index -= orbit->size;
    const double coordinates[3] = {orbit->a, orbit->b, 1 - orbit->a - orbit->b};
    return {{coordinates[index % 3], coordinates[(index + 1 + index / 3) % 3]}, 0.5 * orbit->weight};
}

}  // namespace hhj::detail
