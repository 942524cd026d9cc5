/* Every call of the first release, on its structs, against beam theory. A guard follows each struct that is written. */
#include <hhj/hhj.h>
#include <math.h>
#include <stdio.h>

#define EXPECT(condition) expect(condition, #condition)
#define GUARD 0.125

static int failures;
static unsigned char buffer[1 << 20];

static void expect(int condition, const char* text) {
    if (!condition) printf("failed: %s\n", text);
    failures += !condition;
}

static int is_near(double value, double expected) { return fabs(value - expected) <= 1e-4 * fabs(expected); }

static int note_progress(const hhj_progress* progress, void* last) {
    if (progress->converged) *(double*)last = progress->load_factor;
    return 1;
}

int main(void) {
    /* Two cells of a strip 10 x 1 with E I = 100, under 0.003 at the end: the tip rises by 0.01. */
    const double nodes[] = {0, 0, 0, 0, 1, 0, 5, 0, 0, 5, 1, 0, 10, 0, 0, 10, 1, 0};
    const int offsets[] = {0, 4, 8}, cells[] = {0, 2, 3, 1, 2, 4, 5, 3}, cell_sections[] = {0, 1};
    const int root[] = {0, 1}, end[] = {4, 5};
    const hhj_section sections[] = {{sizeof(hhj_section), 0.1, 1.2e6, 0, 2}, {sizeof(hhj_section), 0.1, 1.2e6, 0, 4}};
    const hhj_support clamp = {sizeof clamp, {.edges = root, .edge_count = 1}, HHJ_CLAMPED};
    const hhj_load loads[] = {{sizeof(hhj_load), {.edges = end, .edge_count = 1}, HHJ_TOTAL_FORCE, {0, 0, 0.001}},
                              {sizeof(hhj_load), {.edges = end, .edge_count = 1}, HHJ_LINE_FORCE, {0, 0, 0.002}}};
    const hhj_model model = {sizeof model, nodes, 6,     offsets, cells,        2, sections, 2,
                             &clamp,       1,     loads, 2,       cell_sections};
    double last = 0;
    const hhj_options options = {.size = sizeof options, .order = 3, .progress = note_progress, .context = &last};
    struct {
        hhj_status status;
        double after_status;
        hhj_cost cost;
        double after_cost;
        hhj_point point;
        double after_point;
        hhj_summary summary;
        double after_summary;
    } out = {{sizeof(hhj_status)}, GUARD, {sizeof(hhj_cost)},    GUARD,
             {sizeof(hhj_point)},  GUARD, {sizeof(hhj_summary)}, GUARD};

    size_t scratch = 0;
    hhj_analysis* analysis = NULL;
    EXPECT(hhj_version()[0] != 0);
    EXPECT(hhj_scratch_bytes(&model, &options, &scratch, &out.status) == HHJ_OK && scratch <= sizeof buffer);
    EXPECT(hhj_measure(&model, &options, buffer, scratch, &out.cost, &out.status) == HHJ_OK);
    EXPECT(hhj_bind(&model, &options, buffer, out.cost.bytes - 1, &analysis, &out.status) == HHJ_BUFFER_TOO_SMALL);
    EXPECT(out.status.bytes_needed == out.cost.bytes && out.cost.bytes <= sizeof buffer);
    EXPECT(hhj_bind(&model, &options, buffer, out.cost.bytes, &analysis, &out.status) == HHJ_OK);

    EXPECT(hhj_advance(analysis, 0.25, &out.status) == HHJ_OK && last == 0.25);
    EXPECT(hhj_follow(analysis, 0.5, &out.status) == HHJ_OK && last == 0.5);
    EXPECT(hhj_aim(analysis, 1, &out.status) == HHJ_OK);
    while (hhj_iterate(analysis, &out.status) == HHJ_IN_PROGRESS) {
    }
    EXPECT(out.status.code == HHJ_OK && last == 1);

    EXPECT(hhj_probe(analysis, (double[]){10, 0.5, 0}, &out.point, &out.status) == HHJ_OK);
    EXPECT(is_near(out.point.displacement[2], 0.01));
    EXPECT(hhj_evaluate(analysis, 0, 0.5, 0.5, &out.point, &out.status) == HHJ_OK);
    EXPECT(is_near(out.point.moment[0], 0.0225) && is_near(out.point.von_mises, 13.5));
    EXPECT(hhj_summarise(analysis, &out.summary, &out.status) == HHJ_OK);
    EXPECT(is_near(out.summary.mass, 3) && is_near(out.summary.energy, 1.5e-5));
    EXPECT(out.summary.stable && out.summary.last_stable_load_factor == 1);
    double force[3] = {0};
    EXPECT(hhj_reaction(analysis, 0, force, &out.status) == HHJ_OK && is_near(force[2], -0.0015));
    EXPECT(hhj_reaction(analysis, 6, force, &out.status) == HHJ_INVALID_ARGUMENT && out.status.node == 6);

    EXPECT(out.after_status == GUARD && out.after_cost == GUARD);
    EXPECT(out.after_point == GUARD && out.after_summary == GUARD);
    return failures;
}
