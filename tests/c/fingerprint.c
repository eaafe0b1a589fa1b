/* Prints every bit of many answers, for comparing one machine with another. */
#include <math.h>

#include "check.h"

static uint64_t hash;

static void mix(const void *data, int64_t count) {
    for (int64_t at = 0; data && at < 8 * count; at++) hash = (hash ^ ((const unsigned char *)data)[at]) * 1099511628211u;
}

static void print(const char *call, cyclemean_status status, cyclemean_result **answer) {
    CHECK(status >= 0);
    const cyclemean_result *result = *answer;
    int64_t n = result->num_vertices;
    hash = 0;
    mix(&result->value, 4);
    mix(result->cycle_edges, result->cycle_length);
    mix(result->potentials, n), mix(result->vertex_values, n), mix(result->policy, n), mix(result->bias, n);
    mix(result->critical_edges, result->num_critical_edges);
    mix(result->certificate, result->certificate_length);
    mix(result->vertex_components, n);
    mix(result->margins, result->num_margins);
    for (int64_t at = 0; at < result->num_critical_cycles; at++) {
        mix(&result->critical_cycles[at].value, 5);
        mix(result->critical_cycles[at].edges, result->critical_cycles[at].length);
    }
    printf("%s %d %08x%08x\n", call, (int)status, (unsigned)(hash >> 32), (unsigned)hash);
    cyclemean_result_free(*answer);
}

static void ask_everything(const cyclemean_graph *graph) {
    const int64_t edges[] = {0, 7, 19};
    cyclemean_result *result;
    for (int32_t algorithm = 0; algorithm <= CYCLEMEAN_ALGORITHM_PARAMETRIC; algorithm++) {
        if (algorithm == CYCLEMEAN_ALGORITHM_KARP && graph->times) continue;
        if ((algorithm == CYCLEMEAN_ALGORITHM_KARP || algorithm == CYCLEMEAN_ALGORITHM_LP) && graph->num_edges > 2000) continue;
        cyclemean_options options = options_with(algorithm, EVERY_OUTPUT);
        options.objective = graph->num_vertices % 2, options.threads = 2;
        print("solve", cyclemean_solve(graph, &options, &result), &result);
    }
    print("negative", cyclemean_negative_cycle(graph, NULL, &result), &result);
    print("cycles", cyclemean_critical_cycles(graph, NULL, 5, INFINITY, &result), &result);
    print("margins", cyclemean_edge_margins(graph, NULL, 3, edges, INFINITY, &result), &result);
}

int main(void) {
    const int32_t sizes[] = {9, 400, 3001, 40000};
    for (int kind = 0; kind < 8; kind++) {
        cyclemean_graph graph = random_graph(sizes[kind / 2], kind % 2 ? 5000 : 1), variant = graph;
        double *times = (double *)malloc(sizeof(double) * (size_t)graph.num_edges);
        CHECK(times);
        for (int64_t edge = 0; edge < graph.num_edges; edge++) times[edge] = 0.3 * (double)(edge % 5);
        ask_everything(&graph);
        variant.times = times;
        ask_everything(&variant);
        variant.layout = CYCLEMEAN_LAYOUT_COLUMN_MAJOR, variant.times = NULL;
        variant.num_vertices = (int64_t)sqrt((double)graph.num_edges);
        variant.num_edges = variant.num_vertices * variant.num_vertices;
        ask_everything(&variant);
        free(times);
        free_graph(graph);
    }
    return 0;
}
