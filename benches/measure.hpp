// One problem's arrays, and the timing of our own solve on them.
#pragma once

#include <chrono>
#include <memory>
#include <stdexcept>
#include <type_traits>

#include <cyclemean.h>

#include "families.hpp"

// Doubles are the integer costs times 0.001.
template <class W> struct Problem {
    const Csr &graph;
    std::vector<W> costs, times;
    bool maximize;

    Problem(const Csr &csr, bool ratio, bool is_maximum = false)
        : graph(csr), costs(csr.costs.begin(), csr.costs.end()), maximize(is_maximum) {
        if (ratio) times.assign(csr.times.begin(), csr.times.end());
        if constexpr (std::is_same_v<W, double>)
            for (auto &cost : costs) cost *= 0.001;
    }

    cyclemean_graph describe() const {
        cyclemean_graph described{};
        described.struct_size = sizeof described;
        described.num_vertices = graph.vertices(), described.num_edges = graph.edges();
        described.offsets = graph.offsets.data(), described.targets = graph.targets.data();
        described.costs = costs.data(), described.times = times.empty() ? nullptr : times.data();
        described.weight_type = std::is_same_v<W, double> ? CYCLEMEAN_WEIGHT_F64 : CYCLEMEAN_WEIGHT_I64;
        return described;
    }

    cyclemean_options options() const {
        cyclemean_options given{};
        given.struct_size = sizeof given;
        given.objective = maximize ? CYCLEMEAN_MAXIMIZE : CYCLEMEAN_MINIMIZE;
        return given;
    }
};

struct Timing {
    double ms = 0, value = 0;
};

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

template <class F> double ms_of(F &&work) {
    auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

// The median of as many runs as fit in 100 ms, at least one. Short runs are timed in batches.
template <class F> double median_ms(F &&work) {
    std::vector<double> runs{ms_of(work)};
    for (double total = runs[0]; total < 100 && runs.size() < 201;) {
        int batch = int(std::clamp(0.2 / runs.back(), 1.0, 1000.0));
        runs.push_back(ms_of([&] { for (int i = 0; i < batch; i++) work(); }) / batch);
        total += batch * runs.back();
    }
    return median(runs);
}

// A shared machine changes speed from one second to the next. So rivals are timed back to back, in up to five
// rounds or two seconds, and the round with the middle speed-up counts. Of two middle ones, the lower does.
template <class F> auto middle_round(F &&round, size_t most_rounds = 5) {
    std::vector<decltype(round())> rounds;
    for (double total = 0; total < 2000 && rounds.size() < most_rounds;)
        total += ms_of([&] { rounds.push_back(round()); });
    std::sort(rounds.begin(), rounds.end(), [](auto &a, auto &b) { return a.speedup < b.speedup; });
    return rounds[(rounds.size() - 1) / 2];
}

struct Pair {
    double first, second, speedup = first / second;
};

using Result = std::unique_ptr<cyclemean_result, decltype(&cyclemean_result_free)>;

template <class Call, class Subject> Result checked(Call call, Subject subject, const cyclemean_options &options) {
    cyclemean_result *result;
    if (call(subject, &options, &result) < 0) throw std::runtime_error(cyclemean_last_error());
    return Result(result, cyclemean_result_free);
}

template <class W> Timing time_ours(const Problem<W> &problem, const cyclemean_options &options) {
    cyclemean_graph graph = problem.describe();
    Timing timing;
    timing.ms = median_ms([&] { timing.value = checked(cyclemean_solve, &graph, options)->value; });
    return timing;
}

template <class W> Timing time_ours(const Problem<W> &problem) { return time_ours(problem, problem.options()); }

// One pass that computes cost + p[target] - p[source] on every edge.
template <class W> double time_floor(const Problem<W> &problem) {
    const Csr &graph = problem.graph;
    std::vector<W> potentials(graph.vertices());
    std::iota(potentials.begin(), potentials.end(), W(0));
    return median_ms([&] {
        W least = 0;
        for (int32_t v = 0; v < graph.vertices(); v++)
            for (int32_t e = graph.offsets[v]; e < graph.offsets[v + 1]; e++)
                least = std::min(least, problem.costs[e] + potentials[graph.targets[e]] - potentials[v]);
        asm volatile("" : : "g"(least) : "memory");
    });
}
