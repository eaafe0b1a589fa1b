// Boost's cycle ratio and mean functions, exact: write cyclemean::minimum_cycle_ratio for boost::minimum_cycle_ratio.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef CYCLEMEAN_BOOST_HPP
#define CYCLEMEAN_BOOST_HPP

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>

#include "cyclemean.hpp"

namespace cyclemean {
namespace detail {

template <class Graph> using boost_cycle = std::vector<typename boost::graph_traits<Graph>::edge_descriptor>;
template <class Map> using boost_value = typename boost::property_traits<Map>::value_type;

template <class W, class Graph, class Index, class Costs, class AddTime>
double solve_boost(objective goal, const Graph &g, Index index, Costs cost_of, AddTime add_time, boost_cycle<Graph> *cycle) {
    boost_cycle<Graph> listed;
    std::vector<std::int64_t> sources, targets;
    std::vector<W> costs, times;
    for (auto [vertex, last] = vertices(g); vertex != last; ++vertex)
        for (auto [edge, end] = out_edges(*vertex, g); edge != end; ++edge) {
            listed.push_back(*edge);
            sources.push_back(static_cast<std::int64_t>(get(index, *vertex)));
            targets.push_back(static_cast<std::int64_t>(get(index, target(*edge, g))));
            costs.push_back(exactly<W>(get(cost_of, *edge)));
            add_time(times, *edge);
        }
    auto input = edge_list(static_cast<std::int64_t>(num_vertices(g)), sources, targets, costs);
    result best = solve(times.empty() ? input : input.with_times(times), {goal});
    if (cycle)
        for (std::int64_t edge : best.cycle_edges()) cycle->push_back(listed[static_cast<std::size_t>(edge)]);
    return best.value();
}

template <class Graph, class Index, class Costs, class Times>
double boost_ratio(objective goal, const Graph &g, Index index, Costs costs, Times times, boost_cycle<Graph> *cycle) {
    using W = weight_for<boost_value<Costs>, boost_value<Times>>;
    auto add_time = [&](std::vector<W> &all, auto edge) { all.push_back(exactly<W>(get(times, edge))); };
    return solve_boost<W>(goal, g, index, costs, add_time, cycle);
}

template <class Graph, class Index, class Costs>
double boost_mean(objective goal, const Graph &g, Index index, Costs costs, boost_cycle<Graph> *cycle) {
    return solve_boost<weight_for<boost_value<Costs>>>(goal, g, index, costs, [](auto &, auto) {}, cycle);
}

} // namespace detail

// As in Boost, the cycle's edges are appended to *cycle. Any FloatTraits after it is ignored: there is no epsilon.
template <class Graph, class Index, class Costs, class Times, class... Ignored>
double minimum_cycle_ratio(const Graph &g, Index index, Costs costs, Times times,
                           detail::boost_cycle<Graph> *cycle = nullptr, Ignored...) {
    return detail::boost_ratio(objective::minimize, g, index, costs, times, cycle);
}

template <class Graph, class Index, class Costs, class Times, class... Ignored>
double maximum_cycle_ratio(const Graph &g, Index index, Costs costs, Times times,
                           detail::boost_cycle<Graph> *cycle = nullptr, Ignored...) {
    return detail::boost_ratio(objective::maximize, g, index, costs, times, cycle);
}

template <class Graph, class Index, class Costs, class EdgeIndex, class... Ignored>
double minimum_cycle_mean(const Graph &g, Index index, Costs costs, EdgeIndex,
                          detail::boost_cycle<Graph> *cycle = nullptr, Ignored...) {
    return detail::boost_mean(objective::minimize, g, index, costs, cycle);
}

template <class Graph, class Index, class Costs, class EdgeIndex, class... Ignored>
double maximum_cycle_mean(const Graph &g, Index index, Costs costs, EdgeIndex,
                          detail::boost_cycle<Graph> *cycle = nullptr, Ignored...) {
    return detail::boost_mean(objective::maximize, g, index, costs, cycle);
}

} // namespace cyclemean

#endif
