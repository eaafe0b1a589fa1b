/* The shortest clock period of a circuit, and the skew of each register that attains it.
 *
 * Logic of delay d from register v to register u needs skew[v] + d <= skew[u] + period. The least such period
 * is the maximum cycle mean, and the potentials, negated, are the skews. */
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
    cyclemean_options options = {.struct_size = sizeof options, .objective = CYCLEMEAN_MAXIMIZE,
                                 .outputs = CYCLEMEAN_OUTPUT_POTENTIALS};
    cyclemean_result *result;
    cyclemean_status status = cyclemean_solve(&graph, &options, &result);
    if (status == CYCLEMEAN_OK) {
        printf("period %g ps\n", result->value);
        for (int v = 0; v < REGISTERS; v++) printf("register %d: skew %g ps\n", v, 0 - result->potentials[v]);
    } else {
        fprintf(stderr, "%s %s\n", cyclemean_status_name(status), cyclemean_last_error());
    }
    cyclemean_result_free(result);
    return status != CYCLEMEAN_OK;
}
