// Counts calls of the C library's allocator, which `operator new` and Eigen both end in.
#include <cstdlib>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {
volatile int allocations = 0;

void* counted(void* memory) {
    allocations = allocations + 1;
    return memory;
}
}  // namespace

// The names are glibc's own.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);

void* malloc(std::size_t size) { return counted(__libc_malloc(size)); }
void* calloc(std::size_t count, std::size_t size) { return counted(__libc_calloc(count, size)); }
void* realloc(void* memory, std::size_t size) { return counted(__libc_realloc(memory, size)); }
void* aligned_alloc(std::size_t alignment, std::size_t size) { return counted(__libc_memalign(alignment, size)); }
}
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)

TEST_CASE("a whole nonlinear analysis allocates nothing") {
    for_each_element([](int order, Shape shape) {
        const int at_start = allocations;
        Shell shell = cantilever({8, 2, 2, shape}, {0, 0.1, 2});
        shell.loads.push_back({{.edges = shell.u_max}, LoadType::line_moment, {0, -3, 0}});
        shell.loads.push_back({{.all_cells = true}, LoadType::pressure, {}, -0.1});
        const bool general = (order % 2 == 0) == (shape == Shape::triangle);
        if (general) {
            shell.set_wall({0.1, 1.2e6}, {.offset = 0.02, .expansion = 1e-5});
            shell.loads.push_back({.on = {.all_cells = true}, .type = LoadType::temperature, .temperature = 1});
        }
        if (order == 2) {
            shell.ties = {{{.edges = shell.u_max}, general ? TieType::rigid : TieType::distributing, {10, 0, 0}}};
            shell.springs = {{{.all_cells = true}, {0, 0, 0.01}}};
            shell.masses = {{{.tie = 0}, 1}};
        }
        std::vector<std::byte> buffer(std::size_t{1} << 24);
        const int before = allocations;
        REQUIRE(before > at_start);

        Analysis analysis;
        PointResult tip;
        Status status = analysis.bind(shell.model(), {.method = {.order = order, .transverse_shear = general}}, buffer);
        if (status) status = analysis.advance(1);
        if (status) status = analysis.probe({10, 0, 0}, tip);
        if (WallResult wall; status) status = analysis.probe_wall({10, 0, 0}, wall);
        const Summary summary = analysis.summary();
        const int after = allocations;

        require_ok(status);
        CHECK(summary.iterations > 3);
        CHECK(after == before);
    });
}
