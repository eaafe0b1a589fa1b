// A loop of three operations, whose last result is needed two rounds later.
#include <iostream>

#include <cyclemean.hpp>

int main() {
    const std::vector<int> before{0, 1, 2}, after{1, 2, 0}, latency{2, 4, 1}, rounds{0, 0, 2};
    const auto loop = cyclemean::edge_list(3, before, after, latency).with_times(rounds);
    cyclemean::timing<int> timing;
    timing.whole = true;
    const auto plan = cyclemean::schedule(loop, timing);
    std::cout << "period " << plan.period() << ", starts";
    for (double start : plan.earliest()) std::cout << ' ' << start;

    timing.not_after = {5};
    const auto late = cyclemean::schedule(loop, timing);
    std::cout << "\nby 5: " << late.status() << ", over by " << late.conflict().at(0).cost << '\n';
}
