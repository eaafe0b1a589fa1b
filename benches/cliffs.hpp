// Graphs on which a search that chooses badly, or has too few digits, is slow by orders of magnitude.
#pragma once

#include "families.hpp"

struct Cliff {
    Family family;
    bool ratio = false;
    int32_t edges = 1000000;
    // The costs in doubles, if those are not the integers times 0.001.
    std::function<std::vector<double>(const Csr &)> real_costs = nullptr;
};

namespace cliff {

// From 0 to 10, with all the digits of a double.
inline double price(int32_t vertex) { return std::ldexp(double(Random{uint64_t(vertex)}.wide(0, (10LL << 56) - 1)), -56); }

// Every trade pays a fee of 0.1 for each unit of time, so all cycles tie. In doubles they differ by rounding alone.
inline void prices(Builder &b, int32_t m, int32_t longest) {
    b.n = m / 4;
    for (int32_t e = 0; e < m; e++) {
        int32_t source = e / 4, target = b.random(0, b.n - 1), time = b.random(1, longest);
        b.add(source, target, std::llround(1e6 * price(source)) - std::llround(1e6 * price(target)) + 100000 * time, time);
    }
}

inline std::vector<double> real_prices(const Csr &graph) {
    std::vector<double> costs;
    for (int32_t e = 0; e < graph.edges(); e++) costs.push_back(price(e / 4) - price(graph.targets[e]) + 0.1 * double(graph.times[e]));
    return costs;
}

inline std::vector<double> rounded(const Csr &graph) { return {graph.costs.begin(), graph.costs.end()}; }

// Random edges from lower to higher vertices, and one loop.
inline void acyclic_but_for_a_loop(Builder &b, int32_t m) {
    b.scattered(m - 1).change([&](auto &e, auto &) {
        int32_t low = std::min(e.source, e.target), high = std::max(e.source, e.target);
        e.source = low - (low == high && low > 0), e.target = high + (high == 0);
    });
    b.add(b.n / 2, b.n / 2);
}

} // namespace cliff

inline const std::vector<Cliff> cliffs = {
    {{"prices", [](Builder &b, int32_t m) { cliff::prices(b, m, 1); }}, false, 1000000, cliff::real_prices},
    {{"timed-prices", [](Builder &b, int32_t m) { cliff::prices(b, m, 3); }}, true, 1000000, cliff::real_prices},
    {{"logic-retimed-1e16", [](Builder &b, int32_t m) { b.layers(m, 25).hide(10000000000000000); }}, true, 1000000, cliff::rounded},
    {{"hidden-two-way-ring", [](Builder &b, int32_t m) { b.two_way_ring(m).shuffle().hide(); }}},
    {{"layers-100-wide", [](Builder &b, int32_t m) { b.layers(m, m / 400); }}},
    {{"layers-256-wide", [](Builder &b, int32_t m) { b.layers(m, m / 1024); }}, false, 10000000},
    {{"reversed-band", [](Builder &b, int32_t m) { b.band(m).reverse(); }}},
    {{"one-cycle", cliff::acyclic_but_for_a_loop}},
};
