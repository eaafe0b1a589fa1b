/* The least cycle mean of a graph in compressed sparse rows. */
#include <stdio.h>

#include <cyclemean.h>

int main(void) {
    /* Edges: 0 -> 1, 1 -> 0, 1 -> 2, 2 -> 0. */
    const int32_t offsets[] = {0, 1, 3, 4};
    const int32_t targets[] = {1, 0, 2, 0};
    const double costs[] = {4, 6, 1, 2.5};

    double mean;
    int32_t cycle[3], length;
    if (cyclemean_min_mean(3, offsets, targets, costs, &mean, cycle, &length) < 0) {
        fprintf(stderr, "%s\n", cyclemean_last_error());
        return 1;
    }

    printf("mean %g, edges", mean);
    for (int32_t i = 0; i < length; i++) printf(" %d", (int)cycle[i]);
    printf("\n");
    return 0;
}
