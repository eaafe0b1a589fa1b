/* The throughput of a dataflow graph, with its bottleneck or its deadlock.
 *
 * A channel's cost is the time its producer takes to fire, and its time is the tokens it holds. The maximum
 * ratio is the period. A cycle with no tokens can never fire, which shows as CYCLEMEAN_UNBOUNDED. */
#include <stdio.h>

#include <cyclemean.h>

enum { ACTORS = 4, CHANNELS = 6 };

static int analyse(const int64_t *tokens) {
    const char *const names[ACTORS] = {"read", "decode", "filter", "write"};
    const int32_t producers[CHANNELS] = {0, 1, 2, 3, 2, 1};
    const int32_t consumers[CHANNELS] = {1, 2, 3, 0, 1, 0};
    const int64_t microseconds[CHANNELS] = {2, 5, 4, 1, 4, 5};

    cyclemean_graph graph = {.struct_size = sizeof graph, .layout = CYCLEMEAN_LAYOUT_EDGE_LIST,
                             .num_vertices = ACTORS, .num_edges = CHANNELS, .sources = producers,
                             .targets = consumers, .costs = microseconds, .times = tokens,
                             .weight_type = CYCLEMEAN_WEIGHT_I64};
    cyclemean_options options = {.struct_size = sizeof options, .objective = CYCLEMEAN_MAXIMIZE};
    cyclemean_result *result;
    cyclemean_status status = cyclemean_solve(&graph, &options, &result);
    if (status < 0) {
        fprintf(stderr, "%s\n", cyclemean_last_error());
        return 1;
    }
    if (status == CYCLEMEAN_UNBOUNDED) printf("deadlock:");
    else
        printf("%lld firings every %lld us; bottleneck:", (long long)result->denominator, (long long)result->numerator);
    for (int64_t i = 0; i < result->cycle_length; i++) printf(" %s", names[result->cycle_vertices[i]]);
    printf("\n");
    cyclemean_result_free(result);
    return 0;
}

int main(void) {
    const int64_t live[CHANNELS] = {0, 0, 0, 3, 2, 2}, starved[CHANNELS] = {0, 0, 0, 3, 0, 2};
    return analyse(live) || analyse(starved);
}
