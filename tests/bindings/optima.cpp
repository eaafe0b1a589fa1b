// Prints the four optima of a DIMACS file with integer weights.
#include <iostream>

#include <cyclemean.hpp>

#include "../../examples-c/dimacs.h"

int main(int argc, char **argv) {
    dimacs file;
    if (argc != 2 || !dimacs_read(argv[1], &file)) return 1;
    auto m = std::size_t(file.graph.num_edges);
    auto graph = cyclemean::edge_list(file.graph.num_vertices, cyclemean::view(file.sources, m),
                                      cyclemean::view(file.targets, m), cyclemean::view(&file.costs->whole, m))
                     .with_base(1);
    for (auto input : {graph, graph.with_times(cyclemean::view(&file.times->whole, m))})
        for (auto objective : {cyclemean::objective::minimize, cyclemean::objective::maximize}) {
            auto best = cyclemean::solve(input, {objective});
            std::cout << best.numerator() << '/' << best.denominator() << '\n';
        }
    dimacs_free(&file);
}
