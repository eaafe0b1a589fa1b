// What cyclemean_boost.hpp and cyclemean_lemon.hpp share. Nothing here is for callers.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef CYCLEMEAN_PEERS_HPP
#define CYCLEMEAN_PEERS_HPP

#include <algorithm>
#include <cmath>

#include "cyclemean.hpp"

namespace cyclemean::detail {

// An edge list that takes weights of any type. One that is too long for a double becomes a chain of edges, whose
// weights add up to it exactly.
template <class W, class Edge> struct gathered {
    std::int64_t num_vertices;
    std::vector<std::int64_t> sources = {}, targets = {};
    std::vector<W> costs = {}, times = {};
    // The caller's edge at the start of each chain, and whether an edge goes on with a chain.
    std::vector<Edge> edges = {};
    std::vector<bool> goes_on = {};

    template <class Cost, class Time> void add(Edge edge, std::int64_t source, std::int64_t target, Cost cost, Time time) {
        if constexpr (std::is_integral_v<W>) {
            add_link(edge, source, target, exactly<W>(cost), exactly<W>(time), false);
        } else {
            long double rest[] = {exactly<long double>(cost), exactly<long double>(time)};
            for (bool is_first = true, is_last = false; !is_last; is_first = false) {
                const W own_cost = take_part(rest[0]), own_time = take_part(rest[1]);
                is_last = rest[0] == 0 && rest[1] == 0;
                const std::int64_t next = is_last ? target : num_vertices++;
                add_link(edge, std::exchange(source, next), next, own_cost, own_time, !is_first);
            }
        }
    }

    graph<W> input(bool is_mean) const {
        graph<W> plain = edge_list(num_vertices, sources, targets, costs);
        const bool has_chains = std::find(goes_on.begin(), goes_on.end(), true) != goes_on.end();
        return is_mean && !has_chains ? plain : plain.with_times(times);
    }

    std::vector<Edge> named(const view<std::int64_t> &cycle) const {
        std::vector<Edge> own;
        for (std::int64_t edge : cycle)
            if (!goes_on[static_cast<std::size_t>(edge)]) own.push_back(edges[static_cast<std::size_t>(edge)]);
        return own;
    }

private:
    void add_link(Edge edge, std::int64_t source, std::int64_t target, W cost, W time, bool is_later) {
        sources.push_back(source), targets.push_back(target), costs.push_back(cost), times.push_back(time);
        edges.push_back(edge), goes_on.push_back(is_later);
    }

    // Rounds towards zero, so that the rest keeps its sign.
    static double take_part(long double &rest) {
        if (!std::isfinite(rest)) return static_cast<double>(std::exchange(rest, 0));
        double part = std::abs(rest) > std::numeric_limits<double>::max() ? 0 : static_cast<double>(rest);
        if (std::abs(part) > std::abs(rest)) part = std::nextafter(part, 0.0);
        if (part == 0 && rest != 0) throw error(CYCLEMEAN_ERROR_GRAPH, "a weight has digits beyond the range of a double");
        return rest -= part, part;
    }
};

} // namespace cyclemean::detail

#endif
