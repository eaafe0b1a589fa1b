// The least cycle mean of a small graph, and again after one cost has changed.
#include <iostream>
#include <vector>

#include <cyclemean.hpp>

int main() {
    std::vector<int> sources{0, 1, 1, 2}, targets{1, 0, 2, 0};
    std::vector<double> costs{4, 6, 1, 2.5};
    auto graph = cyclemean::edge_list(3, sources, targets, costs);

    auto best = cyclemean::solve(graph);
    std::cout << "mean " << best.value() << ", edges";
    for (auto edge : best.cycle_edges()) std::cout << ' ' << edge;

    cyclemean::solver solver(graph);
    solver.set_costs({1}, {0.5});
    std::cout << "\nthen " << solver.solve().value() << '\n';
}
