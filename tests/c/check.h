/* What the C and C++ tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cyclemean.h>

#define CHECK(condition)                                                                                      \
    do {                                                                                                      \
        if (!(condition)) {                                                                                   \
            fprintf(stderr, "%s:%d: %s is false; last error: %s\n", __FILE__, __LINE__, #condition,           \
                    cyclemean_last_error());                                                                  \
            exit(1);                                                                                          \
        }                                                                                                     \
    } while (0)

#define EVERY_OUTPUT 31u

static inline cyclemean_options options_with(int32_t algorithm, uint32_t outputs) {
    cyclemean_options options;
    memset(&options, 0, sizeof options);
    options.struct_size = sizeof options;
    options.algorithm = algorithm;
    options.outputs = outputs;
    return options;
}

/* CSR with four random edges a vertex. The costs are tenths, hidden under a potential below `hiding`. */
static inline cyclemean_graph random_graph(int32_t n, int32_t hiding) {
    int32_t *offsets = (int32_t *)malloc(sizeof(int32_t) * (size_t)(n + 1));
    int32_t *targets = (int32_t *)malloc(sizeof(int32_t) * 4 * (size_t)n);
    double *costs = (double *)malloc(sizeof(double) * 4 * (size_t)n);
    uint64_t state = 1;
    CHECK(offsets && targets && costs);
    for (int32_t v = 0; v <= n; v++) offsets[v] = 4 * v;
    for (int32_t e = 0; e < 4 * n; e++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        targets[e] = (int32_t)((state >> 33) % (uint64_t)n);
        int64_t hidden = (int64_t)(e / 4) * 7919 % hiding - (int64_t)targets[e] * 7919 % hiding;
        costs[e] = 0.1 * (double)((int64_t)(state >> 20 & 1023) + hidden);
    }
    cyclemean_graph graph = {sizeof graph, n, 4 * n, offsets, NULL, targets, costs, NULL, 0, 0, 0, 0};
    return graph;
}

static inline void free_graph(cyclemean_graph graph) {
    free((void *)graph.offsets);
    free((void *)graph.targets);
    free((void *)graph.costs);
}

static inline double value_of(const cyclemean_graph *graph, const cyclemean_options *options) {
    cyclemean_result *result;
    CHECK(cyclemean_solve(graph, options, &result) == CYCLEMEAN_OK);
    double value = result->value;
    cyclemean_result_free(result);
    return value;
}

#endif
