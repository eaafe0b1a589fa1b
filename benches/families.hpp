// The benchmark's graphs. Each is seeded, so every run sees the same arrays.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

struct Csr {
    std::vector<int32_t> offsets, targets;
    std::vector<int64_t> costs, times;

    int32_t vertices() const { return int32_t(offsets.size()) - 1; }
    int32_t edges() const { return int32_t(targets.size()); }
};

// SplitMix64, because the standard distributions differ between libraries.
struct Random {
    uint64_t state = 1;

    int32_t operator()(int64_t low, int64_t high) { return int32_t(wide(low, high)); }

    int64_t wide(int64_t low, int64_t high) {
        uint64_t bits = state += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return low + int64_t((bits ^ bits >> 31) % uint64_t(high - low + 1));
    }
};

struct Builder {
    struct Edge {
        int32_t source, target;
        int64_t cost, time;
    };
    int32_t n = 0;
    std::vector<Edge> edges;
    Random random;

    static Builder of(const Csr &graph) {
        Builder builder;
        builder.n = graph.vertices();
        for (int32_t v = 0; v < builder.n; v++)
            for (int32_t e = graph.offsets[v]; e < graph.offsets[v + 1]; e++)
                builder.add(v, graph.targets[e], graph.costs[e], graph.times[e]);
        return builder;
    }

    void add(int32_t source, int32_t target, int64_t cost, int64_t time) {
        edges.push_back({source, target, cost, time});
    }
    void add(int32_t source, int32_t target, int64_t cost) { add(source, target, cost, random(1, 30)); }
    void add(int32_t source, int32_t target) { add(source, target, random(1, 10000)); }

    std::vector<int32_t> permutation() {
        std::vector<int32_t> order(n);
        std::iota(order.begin(), order.end(), 0);
        for (int32_t i = n - 1; i > 0; i--) std::swap(order[i], order[random(0, i)]);
        return order;
    }

    Builder &hide(int64_t highest = 100000) {
        std::vector<int64_t> height(n);
        for (auto &h : height) h = random.wide(0, highest);
        for (auto &edge : edges) edge.cost += height[edge.source] - height[edge.target];
        return *this;
    }

    Builder &shuffle() {
        auto name = permutation();
        for (auto &edge : edges) edge = {name[edge.source], name[edge.target], edge.cost, edge.time};
        return *this;
    }

    Builder &reverse() {
        for (auto &edge : edges) std::swap(edge.source, edge.target);
        return *this;
    }

    Csr finish() const {
        Csr graph{std::vector<int32_t>(n + 1), std::vector<int32_t>(edges.size()),
                  std::vector<int64_t>(edges.size()), std::vector<int64_t>(edges.size())};
        for (auto &edge : edges) graph.offsets[edge.source + 1]++;
        std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
        auto cursor = graph.offsets;
        for (auto &edge : edges) {
            int32_t at = cursor[edge.source]++;
            graph.targets[at] = edge.target, graph.costs[at] = edge.cost, graph.times[at] = edge.time;
        }
        return graph;
    }

    Builder &sparse(int32_t m, int32_t dearest_on_ring = 10000) {
        n = m / 4;
        auto order = permutation();
        for (int32_t i = 0; i < n; i++) add(order[i], order[(i + 1) % n], random(1, dearest_on_ring));
        for (int32_t i = n; i < m; i++) {
            int32_t source = random(0, n - 1);
            add(source, random(0, n - 1));
        }
        return *this;
    }

    // As SciPy's and NetworkX's random graphs are: with no ring, and so with sinks.
    Builder &scattered(int32_t m) {
        n = m / 4;
        for (int32_t i = 0; i < m; i++) {
            int32_t source = random(0, n - 1);
            add(source, random(0, n - 1));
        }
        return *this;
    }

    Builder &dense(int32_t m) {
        n = int32_t(std::sqrt(m));
        for (int32_t v = 0; v < n; v++)
            for (int32_t u = 0; u < n; u++)
                if (u != v) add(v, u, random(1, 1000000));
        return *this;
    }

    Builder &torus(int32_t m) {
        int32_t side = int32_t(std::sqrt(m / 4));
        n = side * side;
        for (int32_t v = 0; v < n; v++)
            for (int32_t step : {1, side - 1}) {
                add(v, v / side * side + (v + step) % side);
                add(v, (v + step * side) % n);
            }
        return *this;
    }

    Builder &band(int32_t m) {
        n = m / 4;
        for (int32_t v = 0; v < n; v++)
            for (int jump = 0; jump < 4; jump++) add(v, (v + (jump ? random(2, 16) : 1)) % n);
        return *this;
    }

    Builder &many_scc(int32_t m) {
        n = m / 64 * 16;
        for (int32_t v = 0; v < n; v++) {
            int32_t first = v / 16 * 16;
            add(v, first + (v + 1) % 16);
            for (int i = 0; i < 2; i++) add(v, first + random(0, 15));
            if (first + 16 < n) add(v, random(first + 16, n - 1));
        }
        return *this;
    }

    Builder &change(const std::function<void(Edge &, Random &)> &change_edge) {
        for (auto &edge : edges) change_edge(edge, random);
        return *this;
    }

    // Actors in order, joined without tokens; a channel back with tokens bounds each buffer. The greatest
    // ratio is wanted, so the costs are negated.
    Builder &dataflow(int32_t m) {
        n = m / 4;
        for (int32_t v = 0; v < n; v++) {
            int64_t cost = -random(1, 1000);
            for (int i = 0; i < 2; i++) {
                int32_t next = v + random(1, 50);
                if (next >= n) continue;
                add(v, next, cost, 0);
                int32_t tokens = random(1, 4);
                add(next, v, -random(1, 1000), tokens);
            }
        }
        return *this;
    }

    // Gates in layers, the last of which feeds the first through registers. Negated, as above.
    Builder &layers(int32_t m, int32_t depth) {
        int32_t width = m / 4 / depth;
        n = width * depth;
        for (int32_t v = 0; v < n; v++)
            for (int i = 0; i < 4; i++) {
                int32_t layer = (v / width + 1) % depth, next = layer * width + random(0, width - 1);
                add(v, next, -random(1, 10000), layer == 0);
            }
        return *this;
    }

    // A scalar system on a grid of states, with eight controls and a smooth cost.
    Builder &control(int32_t m) {
        n = m / 8;
        for (int32_t v = 0; v < n; v++)
            for (int u = 0; u < 8; u++) {
                double x = double(v) / n, push = (u - 3.5) / 40, next = 3.7 * x * (1 - x) + push;
                add(v, std::clamp(int32_t(next * n), 0, n - 1),
                    int64_t(1e6 * ((x - 0.3) * (x - 0.3) + 9 * push * push)));
            }
        return *this;
    }

    // Both ways round a ring. Forward is cheap and back is dear, so the best cycle is the whole ring.
    Builder &two_way_ring(int32_t m) {
        n = m / 2;
        for (int32_t v = 0; v < n; v++) {
            add(v, (v + 1) % n, random(1, 10000), 1);
            add((v + 1) % n, v, random(10001, 20000), 1);
        }
        return *this;
    }

    // Costs that fall towards one end of a two-way path: policy iteration gains one vertex a sweep.
    Builder &slope(int32_t m) {
        n = m / 3;
        for (int32_t v = 0; v < n; v++) {
            add(v, v, 1000 + v, 1);
            if (v > 0) add(v, v - 1, 2000 + v, 1), add(v - 1, v, 2000 + v, 1);
        }
        return *this;
    }

    // A full matrix with smooth costs, as from a discretized variational problem.
    Builder &smooth(int32_t m) {
        return dense(m).change([this](Edge &edge, Random &) {
            int64_t strain = (edge.target - edge.source + n) % n - n / 27;
            edge.cost = strain * strain + int64_t(3000 * std::cos(6.283185307179586 * edge.source / n));
        });
    }

    Builder &ring(int32_t m) {
        n = m;
        for (int32_t v = 0; v < n; v++) add(v, (v + 1) % n);
        return *this;
    }

    // Two actors that each fire round a ring at a constant cost, joined by a buffer of one slot. Negated, as above.
    Builder &pipeline(int32_t m) {
        int32_t firings = m / 4;
        n = 2 * firings;
        for (int32_t i = 0; i < firings; i++) {
            int32_t next = (i + 1) % firings, wraps = next == 0;
            add(i, next, -3, wraps), add(i, firings + i, -3, 0);
            add(firings + i, firings + next, -5, wraps), add(firings + i, next, -5, wraps);
        }
        return *this;
    }

    // Each vertex hangs from a random earlier one. Going down and up again costs little.
    Builder &two_way_tree(int32_t m) {
        n = m / 2 + 1;
        for (int32_t v = 1; v < n; v++) {
            int32_t parent = random(0, v - 1), cost = random(1, 10000);
            add(parent, v, cost), add(v, parent, random(1, 100) - cost);
        }
        return *this;
    }

    Builder &hubs(int32_t m) {
        n = m / 4;
        auto popular = [&] { return int32_t(std::pow(n, random(0, 999999) / 1e6)) - 1; };
        for (int32_t v = 0; v < n; v++)
            for (int i = 0; i < 2; i++) add(v, popular()), add(popular(), v);
        return *this;
    }
};

struct Family {
    std::string name;
    std::function<void(Builder &, int32_t)> build;

    Csr operator()(int32_t edges, uint64_t seed = 1) const {
        Builder builder;
        builder.random.state = seed;
        builder.edges.reserve(edges);
        build(builder, edges);
        return builder.finish();
    }
};

// A family, and whether its question is the ratio.
struct Model {
    Family family;
    bool ratio;
};

inline const std::vector<Family> main_families = {
    {"sparse", [](Builder &b, int32_t m) { b.sparse(m); }},
    {"dense", [](Builder &b, int32_t m) { b.dense(m); }},
    {"torus", [](Builder &b, int32_t m) { b.torus(m); }},
    {"hidden", [](Builder &b, int32_t m) { b.sparse(m).hide(); }},
    {"long-cycle", [](Builder &b, int32_t m) { b.sparse(m, 100).hide(); }},
    {"band", [](Builder &b, int32_t m) { b.band(m); }},
    {"many-scc", [](Builder &b, int32_t m) { b.many_scc(m); }},
};

inline const std::vector<Family> extra_families = {
    {"scattered", [](Builder &b, int32_t m) { b.scattered(m); }},
    {"dataflow", [](Builder &b, int32_t m) { b.dataflow(m); }},
    {"logic", [](Builder &b, int32_t m) { b.layers(m, 25); }},
    {"timetable", [](Builder &b, int32_t m) { b.layers(m, 1000).shuffle(); }},
    {"control", [](Builder &b, int32_t m) { b.control(m); }},
    {"smooth", [](Builder &b, int32_t m) { b.smooth(m); }},
    {"hubs", [](Builder &b, int32_t m) { b.hubs(m); }},
    {"ties",
     [](Builder &b, int32_t m) { b.sparse(m).change([](auto &e, auto &r) { e.cost = r(1, 3), e.time = r(1, 2); }); }},
    {"hidden-ties",
     [](Builder &b, int32_t m) { b.sparse(m).change([](auto &e, auto &r) { e.cost = r(1, 3), e.time = 1; }).hide(); }},
    {"band-ties",
     [](Builder &b, int32_t m) { b.band(m).change([](auto &e, auto &r) { e.cost = r(1, 9), e.time = r(1, 2); }); }},
    {"big-m",
     [](Builder &b, int32_t m) {
         b.sparse(m).hide().change([](auto &e, auto &r) {
             if (r(0, 9) == 0) e.cost = int64_t(1e15);
         });
     }},
    {"hidden-torus", [](Builder &b, int32_t m) { b.torus(m).hide(); }},
    {"hidden-dense", [](Builder &b, int32_t m) { b.dense(m).change([](auto &e, auto &) { e.cost /= 100; }).hide(); }},
    {"hidden-scc", [](Builder &b, int32_t m) { b.many_scc(m).hide(); }},
    {"shuffled-band", [](Builder &b, int32_t m) { b.band(m).shuffle(); }},
    {"ring", [](Builder &b, int32_t m) { b.ring(m); }},
    {"two-way-ring", [](Builder &b, int32_t m) { b.two_way_ring(m); }},
    {"two-way-tree", [](Builder &b, int32_t m) { b.two_way_tree(m); }},
    {"pipeline", [](Builder &b, int32_t m) { b.pipeline(m); }},
    {"slope", [](Builder &b, int32_t m) { b.slope(m); }},
    {"one-loop",
     [](Builder &b, int32_t m) {
         b.band(m)
             .change([](auto &e, auto &) {
                 if (e.target < e.source) e.target = e.source;
             })
             .shuffle();
     }},
};
