/* The same strip in C, on a static buffer. The elastica lifts its tip by 6.6996. */
#include <hhj/hhj.h>
#include <math.h>
#include <stdio.h>

enum { CELLS = 8 };
static unsigned char buffer[1 << 20];

int main(void) {
    double nodes[2 * CELLS + 2][3];
    int offsets[CELLS + 1], cells[CELLS][4];
    for (int i = 0; i < 2 * CELLS + 2; ++i) {
        const int column = i / 2;
        nodes[i][0] = 10.0 * column / CELLS, nodes[i][1] = i % 2, nodes[i][2] = 0;
    }
    for (int c = 0; c <= CELLS; ++c) offsets[c] = 4 * c;
    for (int c = 0; c < CELLS; ++c) {
        cells[c][0] = 2 * c, cells[c][1] = 2 * c + 2, cells[c][2] = 2 * c + 3, cells[c][3] = 2 * c + 1;
    }
    const int root[] = {0, 1}, end[] = {2 * CELLS, 2 * CELLS + 1};
    const hhj_section section = {sizeof section, .thickness = 0.1, .young = 1.2e6};
    const hhj_support clamp = {sizeof clamp, .on = {.edges = root, .edge_count = 1}, .hold = HHJ_CLAMPED};
    const hhj_load force = {sizeof force, {.edges = end, .edge_count = 1}, HHJ_TOTAL_FORCE, .vector = {0, 0, 4}};
    const hhj_model model = {sizeof model, *nodes, 2 * CELLS + 2, offsets, *cells, CELLS,
                             &section,     1,      &clamp,        1,       &force, 1};

    hhj_analysis* analysis;
    hhj_status status = {sizeof status};
    hhj_point tip = {sizeof tip};
    if (hhj_bind(&model, NULL, buffer, sizeof buffer, &analysis, &status) || hhj_advance(analysis, 1.0, &status) ||
        hhj_probe(analysis, (double[]){10, 0.5, 0}, &tip, &status)) {
        puts(status.message);
        return 1;
    }
    printf("hhjshell %s: the tip rises by %.4f\n", hhj_version(), tip.displacement[2]);
    return fabs(tip.displacement[2] - 6.6996) < 0.001 ? 0 : 1;
}
