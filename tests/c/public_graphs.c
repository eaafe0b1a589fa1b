/* Every algorithm finds all four optima of every public graph, with no repair by the exact step. */
#include "../../examples-c/dimacs.h"
#include "check.h"

static void check_optimum(const char *path, cyclemean_graph graph, int column, const char *expected) {
    if (column < 2) graph.times = NULL;
    for (int32_t algorithm = 0; algorithm <= CYCLEMEAN_ALGORITHM_PARAMETRIC; algorithm++) {
        if (algorithm == CYCLEMEAN_ALGORITHM_KARP && graph.times) continue;
        cyclemean_options options = options_with(algorithm, EVERY_OUTPUT);
        cyclemean_result *result;
        char found[64] = "none";
        options.objective = column % 2;
        CHECK(cyclemean_solve(&graph, &options, &result) >= 0);
        if (result->status != CYCLEMEAN_NO_CYCLE)
            snprintf(found, sizeof found, result->denominator == 1 ? "%lld" : "%lld/%lld", (long long)result->numerator,
                     (long long)result->denominator);
        if (strcmp(found, expected) != 0 || result->repairs != 0) {
            fprintf(stderr, "%s, column %d, algorithm %d: %s with %d repairs, not %s\n", path, column, (int)algorithm,
                    found, (int)result->repairs, expected);
            exit(1);
        }
        CHECK(cyclemean_verify(&graph, &options, result, NULL) == CYCLEMEAN_OK);
        cyclemean_result_free(result);
    }
}

int main(int argc, char **argv) {
    char path[4096], name[256], optima[4][64];
    int files = 0, fields;
    CHECK(argc == 2);
    snprintf(path, sizeof path, "%s/expected.tsv", argv[1]);
    FILE *table = fopen(path, "r");
    CHECK(table && fgets(name, sizeof name, table));
    while ((fields = fscanf(table, "%255s %*d %*d %63s %63s %63s %63s", name, optima[0], optima[1], optima[2],
                            optima[3])) == 5) {
        dimacs file;
        snprintf(path, sizeof path, "%s/%s", argv[1], name);
        if (!dimacs_read(path, &file)) return fprintf(stderr, "%s: %s\n", path, file.error), 1;
        for (int column = 0; column < 4; column++) check_optimum(path, file.graph, column, optima[column]);
        dimacs_free(&file);
        files++;
    }
    CHECK(fields == EOF && files > 0);
    return fclose(table);
}
