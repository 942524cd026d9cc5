#include "shells.hpp"

#include <cstdlib>

#ifdef HHJ_HAS_MUMPS
#include "hhj/mumps.hpp"
#endif

#include <algorithm>

namespace hhj::test {

Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 rotate(const Vec3& rotation, const Vec3& v) {
    const double angle = norm(rotation);
    if (angle == 0) return v;
    const Vec3 axis = 1 / angle * rotation;
    return std::cos(angle) * v + std::sin(angle) * cross(axis, v) + (1 - std::cos(angle)) * dot(axis, v) * axis;
}

void require_ok(const Status& status) {
    if (!status) FAIL(std::string(status.message().text));
}

double Random::number() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return std::ldexp(static_cast<double>(state_ >> 11), -52) - 1;
}

Shell::Shell(const Grid& grid, const Surface& surface) {
    std::vector<std::byte> memory(grid_bytes(grid));
    GridMesh made;
    require_ok(make_grid(grid, surface, memory, made));
    const auto copy = [](auto& to, const auto& from) { to.assign(from.begin(), from.end()); };
    copy(nodes, made.mesh.nodes);
    copy(offsets, made.mesh.cell_offsets);
    copy(cell_nodes, made.mesh.cell_nodes);
    copy(u_min, made.u_min);
    copy(u_max, made.u_max);
    copy(v_min, made.v_min);
    copy(v_max, made.v_max);
}

void Shell::add_cell(const std::vector<int>& cell) {
    cell_nodes.insert(cell_nodes.end(), cell.begin(), cell.end());
    offsets.push_back(static_cast<int>(cell_nodes.size()));
}

void Shell::set_wall(Section section, const Wall& wall, const std::vector<Ply>& plies) {
    auto& kept = walls_.emplace_back(wall, plies);
    kept.first.plies = kept.second;
    section.wall = &kept.first;
    sections = {section};
}

const Field* Shell::field(std::function<double(const Vec3&)> function) {
    using Function = decltype(function);
    auto& kept = fields_.emplace_back(Field{}, std::move(function));
    kept.first = {
        .function = [](const Spot& spot, const void* f) { return (*static_cast<const Function*>(f))(spot.position); },
        .context = &kept.second};
    return &kept.first;
}

void Shell::scramble(Random& random) {
    for (std::size_t cell = 0; cell + 1 < offsets.size(); ++cell) {
        const std::vector<int> before(&cell_nodes[offsets[cell]], cell_nodes.data() + offsets[cell + 1]);
        const int count = static_cast<int>(before.size());
        const bool triangle = reference_node(count, 2)[0] == 0;
        const int turns = random.below(4);
        const bool flips = random.number() > 0;
        for (int i = 0; i < count; ++i) {
            auto [a, b] = reference_node(count, i);
            if (flips) std::swap(a, b);
            for (int turn = 0; turn < turns; ++turn) std::tie(a, b) = std::pair(1 - b - (triangle ? a : 0), a);
            int j = 0;
            while (std::hypot(reference_node(count, j)[0] - a, reference_node(count, j)[1] - b) > 1e-9) ++j;
            cell_nodes[offsets[cell] + i] = before[j];
        }
    }
}

int Shell::node(const Vec3& point) const {
    const auto nearer = [&](const Vec3& a, const Vec3& b) { return norm(a - point) < norm(b - point); };
    return static_cast<int>(std::min_element(nodes.begin(), nodes.end(), nearer) - nodes.begin());
}

Selection Shell::boundary() {
    if (boundary_.empty()) {
        for (const auto* side : {&u_min, &u_max, &v_min, &v_max})
            boundary_.insert(boundary_.end(), side->begin(), side->end());
    }
    return {.edges = boundary_};
}

Status Shell::bind() {
#ifdef HHJ_HAS_MUMPS
    if (std::getenv("HHJ_TEST_WITH_MUMPS") != nullptr) {
        const auto mumps = std::make_shared<Mumps>();
        other_solver_ = mumps;
        return mumps->bind(analysis, model(), options);
    }
#endif
    buffer_.resize(scratch_bytes(model(), options));
    Size size;
    if (const Status status = measure(model(), options, buffer_, size); !status) return status;
    // Exactly the size that was asked for, and dirty.
    buffer_ = std::vector<std::byte>(size.bytes, std::byte{0xff});
    return analysis.bind(model(), options, buffer_);
}

void Shell::cancel_after(int& allowed) {
    options.context = &allowed;
    options.progress = [](const Progress&, void* count) { return --*static_cast<int*>(count) > 0; };
}

void Shell::solve(double load_factor) {
    require_ok(bind());
    require_ok(analysis.advance(load_factor));
}

PointResult Shell::at(const Vec3& point) const {
    PointResult result;
    require_ok(analysis.probe(point, result));
    return result;
}

TieResult Shell::tie_motion(int tie) const {
    TieResult result;
    require_ok(analysis.tie_motion(tie, result));
    return result;
}

Reaction Shell::support_reaction(int support) const {
    Reaction result;
    require_ok(analysis.support_reaction(support, result));
    return result;
}

Reaction Shell::spring_reaction(int spring) const {
    Reaction result;
    require_ok(analysis.spring_reaction(spring, result));
    return result;
}

WallResult Shell::wall_at(const Vec3& point, std::span<PlyResult> plies) const {
    WallResult result;
    require_ok(analysis.probe_wall(point, result, plies));
    return result;
}

void for_each_element(const std::function<void(int, Shape)>& check, int lowest_order) {
    for (int order = lowest_order; order <= 4; ++order) {
        for (const Shape shape : shapes) {
            INFO("order ", order, std::string(shape == Shape::triangle ? ", triangles" : ", quadrilaterals"));
            check(order, shape);
        }
    }
}

Shell rectangle(const Grid& grid, double length, double width) {
    return {grid, [=](double u, double v) { return Vec3{length * u, width * v, 0}; }};
}

Shell cantilever(const Grid& grid, const Vec3& force) {
    Shell shell = rectangle(grid, 10, 1);
    shell.supports = {{{.edges = shell.u_min}, Hold::clamped}};
    shell.loads = {{{.edges = shell.u_max}, LoadType::total_force, force}};
    return shell;
}

Shell tube(int around, int along, double length, Shape shape) {
    Shell shell({around, along, 3, shape}, [=](double u, double v) {
        return rotate({0, 0, 2 * pi * u}, {1, 0, length * v});
    });
    const int seam = static_cast<int>(shell.nodes.size()) - (3 * along + 1);
    for (int& node : shell.cell_nodes) node %= seam;
    for (auto* rim : {&shell.v_min, &shell.v_max}) rim->back()[1] %= seam;
    return shell;
}

}  // namespace hhj::test
