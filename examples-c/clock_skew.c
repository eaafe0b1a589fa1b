/* The shortest clock period of a circuit, and the least skew of each register that attains it.
 *
 * Logic of delay d from register v to register u needs skew[u] >= skew[v] + d - period. That is a schedule in which
 * each edge has the time 1, and the skews are its earliest starts. */
#include <stdio.h>

#include <cyclemean.h>

enum { REGISTERS = 4, PATHS = 6 };

int main(void) {
    const int32_t from[PATHS] = {0, 1, 2, 2, 3, 1};
    const int32_t to[PATHS] = {1, 2, 0, 3, 0, 0};
    const int32_t picoseconds[PATHS] = {900, 400, 500, 700, 200, 250};

    cyclemean_graph graph = {.struct_size = sizeof graph, .layout = CYCLEMEAN_LAYOUT_EDGE_LIST,
                             .num_vertices = REGISTERS, .num_edges = PATHS, .sources = from, .targets = to,
                             .costs = picoseconds, .weight_type = CYCLEMEAN_WEIGHT_I32};
    cyclemean_plan *plan;
    cyclemean_status status = cyclemean_schedule(&graph, NULL, NULL, &plan);
    if (status == CYCLEMEAN_OK) {
        printf("period %g ps\n", plan->period);
        for (int v = 0; v < REGISTERS; v++) printf("register %d: skew %g ps\n", v, plan->earliest[v]);
    } else {
        fprintf(stderr, "%s %s\n", cyclemean_status_name(status), cyclemean_last_error());
    }
    cyclemean_plan_free(plan);
    return status != CYCLEMEAN_OK;
}
