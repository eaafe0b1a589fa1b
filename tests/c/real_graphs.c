/* Usage: real_graphs max|min mean|ratio OPTIMUM < GRAPH. The methods meant for large graphs all find it, and prove it. */
#include "../../examples-c/dimacs.h"
#include "check.h"

static void check_proved(const cyclemean_graph *graph, const cyclemean_options *options, const char *expected) {
    cyclemean_result *result;
    char found[64];
    CHECK(cyclemean_solve(graph, options, &result) == CYCLEMEAN_OK);
    snprintf(found, sizeof found, "%lld/%lld", (long long)result->numerator, (long long)result->denominator);
    if (expected && (strcmp(found, expected) != 0 || result->repairs != 0)) {
        fprintf(stderr, "algorithm %d: %s with %d repairs, not %s\n", (int)options->algorithm, found,
                (int)result->repairs, expected);
        exit(1);
    }
    CHECK(cyclemean_verify(graph, options, result, NULL) == CYCLEMEAN_OK);
    cyclemean_result_free(result);
}

int main(int argc, char **argv) {
    dimacs file;
    CHECK(argc == 4);
    if (!dimacs_read("/dev/stdin", &file)) return fprintf(stderr, "%s\n", file.error), 1;
    cyclemean_graph graph = file.graph;
    cyclemean_options options = options_with(CYCLEMEAN_ALGORITHM_HOWARD, CYCLEMEAN_OUTPUT_CERTIFICATE);
    options.objective = strcmp(argv[1], "max") == 0 ? CYCLEMEAN_MAXIMIZE : CYCLEMEAN_MINIMIZE;
    if (strcmp(argv[2], "mean") == 0) graph.times = NULL;
    check_proved(&graph, &options, argv[3]);
    options.algorithm = CYCLEMEAN_ALGORITHM_AUTO;
    check_proved(&graph, &options, argv[3]);

    /* Thousandths turn the exact ties into near ones. */
    for (int64_t edge = 0; edge < graph.num_edges; edge++) {
        file.costs[edge].real = 0.001 * (double)file.costs[edge].whole;
        file.times[edge].real = (double)file.times[edge].whole;
    }
    graph.weight_type = CYCLEMEAN_WEIGHT_F64;
    check_proved(&graph, &options, NULL);
    dimacs_free(&file);
    return 0;
}
