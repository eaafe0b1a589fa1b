/* Solves under a rising cap on the address space, as `ulimit -v` sets. Threads cannot start under the low ones. */
#define _DEFAULT_SOURCE
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

static size_t bytes_mapped(void) {
    size_t pages;
    FILE *status = fopen("/proc/self/statm", "r");
    CHECK(status && fscanf(status, "%zu", &pages) == 1 && fclose(status) == 0);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static void solve_under_caps(cyclemean_graph graph, int32_t algorithm, uint32_t outputs, size_t step) {
    cyclemean_options options = options_with(algorithm, outputs);
    cyclemean_result *result = NULL;
    struct rlimit usual, capped;
    size_t spare = 0;
    options.threads = 2;
    CHECK(getrlimit(RLIMIT_AS, &usual) == 0);
    while (!result) {
        malloc_trim(0);
        capped = usual, capped.rlim_cur = bytes_mapped() + (spare += step);
        CHECK(setrlimit(RLIMIT_AS, &capped) == 0);
        cyclemean_status status = cyclemean_solve(&graph, &options, &result);
        CHECK(setrlimit(RLIMIT_AS, &usual) == 0 && (status == CYCLEMEAN_OK || status == CYCLEMEAN_ERROR_MEMORY));
    }
    CHECK(spare > step && result->value == value_of(&graph, NULL));
    cyclemean_result_free(result);
    free_graph(graph);
}

int main(void) {
    mallopt(M_MMAP_THRESHOLD, 1 << 16);
    solve_under_caps(random_graph(100000, 1), CYCLEMEAN_ALGORITHM_AUTO, 0, 1 << 18);
    solve_under_caps(random_graph(30000, 10000), CYCLEMEAN_ALGORITHM_AUTO, EVERY_OUTPUT, 1 << 19);
    solve_under_caps(random_graph(500, 1), CYCLEMEAN_ALGORITHM_LP, 0, 1 << 18);
    cyclemean_graph wide = random_graph(3000, 1);
    ((double *)wide.costs)[5] = 1e300, ((double *)wide.costs)[6] = 1e-300;
    solve_under_caps(wide, CYCLEMEAN_ALGORITHM_AUTO, EVERY_OUTPUT, 1 << 18);
    return 0;
}
