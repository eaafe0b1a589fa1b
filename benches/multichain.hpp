// Plain multichain policy iteration over a flat list of edges, after Cochet-Terrasson, Cohen, Gaubert, McGettrick and
// Quadrat (1998). It stands in for Gaubert's C code, which max-plus toolboxes ship and which has no package.
// It works in doubles with a tolerance, and neither checks its input nor proves its answer.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

template <class W> class Multichain {
  public:
    // `times` is empty for a mean.
    Multichain(int n, const std::vector<int32_t> &sources, const std::vector<int32_t> &targets,
               const std::vector<W> &costs, const std::vector<W> &times)
        : n(n), m(int(targets.size())), sources(sources.data()), targets(targets.data()), costs(costs.data()),
          times(times.empty() ? nullptr : times.data()) {}

    // The minimum, or NaN if the policy does not settle.
    double solve() {
        choose_cheapest_edges();
        for (int iteration = 0; iteration < 10000; iteration++) {
            evaluate();
            if (least < most && improve_values()) continue;
            if (!improve_biases()) return least < no_cycle ? least : INFINITY;
        }
        return NAN;
    }

  private:
    static constexpr double no_cycle = 1e200;
    struct Vertex {
        double value, bias;
    };

    const int n, m;
    const int32_t *const sources, *const targets;
    const W *const costs, *const times;
    std::vector<Vertex> at = std::vector<Vertex>(n, {no_cycle, 0});
    std::vector<double> best = std::vector<double>(n, INFINITY);
    std::vector<int> policy = std::vector<int>(n, -1), walk = std::vector<int>(n), path = std::vector<int>(n);
    double dearest = 0, least = 0, most = 0;

    double time(int e) const { return times ? double(times[e]) : 1.0; }

    void choose_cheapest_edges() {
        double magnitude = 0;
        for (int e = 0; e < m; e++) {
            magnitude = std::max(magnitude, std::fabs(double(costs[e])));
            if (int v = sources[e]; costs[e] < best[v]) best[v] = costs[e], policy[v] = e;
        }
        dearest = magnitude;
    }

    // Gives each vertex the value of the cycle that its policy leads to, and the weight of the path there.
    void evaluate() {
        double low = no_cycle, high = -no_cycle;
        std::fill(walk.begin(), walk.end(), -1);
        for (int start = 0; start < n; start++) {
            int length = 0, v = start;
            for (; walk[v] < 0 && policy[v] >= 0; v = targets[policy[v]]) walk[v] = start, path[length++] = v;
            if (walk[v] == start) {
                double cost = 0, total_time = 0;
                for (int k = length; k == length || path[k] != v; k--)
                    cost += costs[policy[path[k - 1]]], total_time += time(policy[path[k - 1]]);
                at[v].value = total_time > 0 ? cost / total_time : no_cycle;
                low = std::min(low, at[v].value);
            }
            const Vertex end = at[v];
            high = std::max(high, end.value);
            while (length--) {
                int u = path[length], e = policy[u];
                at[u] = u == v ? end : Vertex{end.value, costs[e] - end.value * time(e) + at[targets[e]].bias};
            }
        }
        least = low, most = high;
    }

    bool improve_values() {
        bool changed = false;
        for (int v = 0; v < n; v++) best[v] = at[v].value;
        for (int e = 0; e < m; e++)
            if (int v = sources[e]; at[targets[e]].value < best[v]) best[v] = at[targets[e]].value, policy[v] = e, changed = true;
        return changed;
    }

    bool improve_biases() {
        const double tolerance = 1e-9 * std::min(dearest, std::fabs(least) + 1e-3 * dearest);
        bool changed = false;
        for (int v = 0; v < n; v++) best[v] = at[v].bias;
        for (int e = 0; e < m; e++) {
            auto [value, bias] = at[targets[e]];
            double through = costs[e] - value * time(e) + bias;
            if (int v = sources[e]; through < best[v] - tolerance && value == at[v].value && value < no_cycle)
                best[v] = through, policy[v] = e, changed = true;
        }
        return changed;
    }
};
