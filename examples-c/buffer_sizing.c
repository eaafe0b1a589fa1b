/* Re-solving in a loop: grow a pipeline's buffers, one slot at a time, until it meets a period.
 *
 * Stages are joined forward without tokens. Each buffer is an edge back whose time is its number of slots. */
#include <stdio.h>

#include <cyclemean.h>

enum { STAGES = 4, FIRST_BUFFER = 3, EDGES = 6 };

int main(void) {
    const int32_t sources[EDGES] = {0, 1, 2, 1, 2, 3};
    const int32_t targets[EDGES] = {1, 2, 3, 0, 1, 2};
    const double delays[EDGES] = {3, 8, 5, 8, 5, 2}, wanted_period = 5;
    double slots[EDGES] = {0, 0, 0, 1, 1, 1};

    cyclemean_graph graph = {.struct_size = sizeof graph, .layout = CYCLEMEAN_LAYOUT_EDGE_LIST,
                             .num_vertices = STAGES, .num_edges = EDGES, .sources = sources, .targets = targets,
                             .costs = delays, .times = slots};
    cyclemean_options options = {.struct_size = sizeof options, .objective = CYCLEMEAN_MAXIMIZE};
    cyclemean_solver *solver;
    cyclemean_status status = cyclemean_solver_new(&graph, &solver);
    while (status == CYCLEMEAN_OK) {
        cyclemean_result *result;
        status = cyclemean_solver_solve(solver, &options, &result);
        if (status < 0) break;
        double period = result->value;
        int64_t buffer = FIRST_BUFFER;
        for (int64_t i = 0; i < result->cycle_length; i++)
            if (result->cycle_edges[i] >= FIRST_BUFFER) buffer = result->cycle_edges[i];
        cyclemean_result_free(result);

        printf("slots %g %g %g: period %g\n", slots[3], slots[4], slots[5], period);
        if (period <= wanted_period) break;
        /* The solver has its own copy of the graph, so it must be told. */
        slots[buffer] += 1;
        status = cyclemean_solver_update(solver, 1, &buffer, NULL, &slots[buffer]);
    }
    if (status < 0) fprintf(stderr, "%s\n", cyclemean_last_error());
    cyclemean_solver_free(solver);
    return status < 0;
}
