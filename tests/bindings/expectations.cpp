// What users of Boost and LEMON expect. Those cases hold for the originals too.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <lemon/list_graph.h>

#include <cyclemean_boost.hpp>
#include <cyclemean_lemon.hpp>

#include <iostream>

struct Edge {
    double cost, time;
};
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Edge>;
using Cycle = std::vector<Graph::edge_descriptor>;

struct FiniteTraits : boost::mcr_float<> {
    static double infinity() { return 1e9; }
};

static bool boost_replaces_the_cycle() {
    Graph g(2);
    add_edge(0, 1, {2, 1}, g), add_edge(1, 0, {3, 1}, g), add_edge(1, 1, {9, 1}, g);
    auto index = get(boost::vertex_index, g);
    auto costs = get(&Edge::cost, g), times = get(&Edge::time, g);
    Cycle cycle;
    cyclemean::minimum_cycle_ratio(g, index, costs, times, &cycle);
    cyclemean::maximum_cycle_ratio(g, index, costs, times, &cycle);
    return cycle.size() == 1 && g[cycle[0]].cost == 9;
}

static bool boost_uses_the_traits_infinity() {
    Graph g(2);
    add_edge(0, 1, {2, 1}, g);
    auto index = get(boost::vertex_index, g);
    auto costs = get(&Edge::cost, g), times = get(&Edge::time, g);
    Cycle cycle;
    return cyclemean::minimum_cycle_ratio(g, index, costs, times, &cycle, FiniteTraits()) == 1e9 &&
           cyclemean::maximum_cycle_ratio(g, index, costs, times, &cycle, FiniteTraits()) == -1e9;
}

static bool lemon_cycle_cost_is_that_of_the_run() {
    lemon::ListDigraph g;
    lemon::ListDigraph::ArcMap<int> costs(g);
    auto a = g.addNode(), b = g.addNode();
    auto there = g.addArc(a, b), back = g.addArc(b, a);
    costs[there] = 2, costs[back] = 3;
    cyclemean::HowardMmc<lemon::ListDigraph> howard(g, costs);
    howard.run();
    costs[there] = 100;
    return howard.cycleCost() == 5 && howard.cycleMean() == 2.5;
}

static bool empty_solver_keeps_times() {
    std::vector<int> ends;
    std::vector<double> weights;
    cyclemean::solver solver(cyclemean::edge_list(2, ends, ends, weights).with_times(weights));
    solver.add_edges({0, 1}, {1, 0}, {2.0, 3.0}, {1.0, 3.0});
    return solver.solve().value() == 1.25;
}

using Digraph = lemon::ListDigraph;
using Path = lemon::ListPath<Digraph>;
using Howard = cyclemean::HowardMmc<Digraph>;

template <class Chained> static bool solves() {
    static_assert(std::is_same_v<typename Chained::Path, Path> && std::is_same_v<typename Chained::LargeCost, double>);
    Digraph g;
    Digraph::ArcMap<int> costs(g);
    auto a = g.addNode(), b = g.addNode();
    costs.set(g.addArc(a, b), 2), costs.set(g.addArc(b, a), 3);
    Chained howard(g, costs);
    return howard.run() && howard.cycleMean() == 2.5 && howard.cycle().length() == 2;
}

static bool lemon_parameters_chain() {
    return solves<Howard::SetPath<Path>::SetLargeCost<double>::Create>() &&
           solves<Howard::SetLargeCost<double>::SetPath<Path>::Create>();
}

static bool long_doubles_keep_their_digits() {
    struct Long {
        long double cost;
    };
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Long> g(1);
    const long double third = 1.0L / 3;
    add_edge(0, 0, {std::nextafter(third, 1.0L)}, g), add_edge(0, 0, {third}, g);
    std::vector<decltype(g)::edge_descriptor> cycle;
    auto value = cyclemean::minimum_cycle_mean(g, get(boost::vertex_index, g), get(&Long::cost, g), 0, &cycle, boost::mcr_float<long double>());
    return value == third && cycle.size() == 1 && g[cycle[0]].cost == third;
}

static bool boost_takes_negative_times_on_cycles_that_take_time() {
    Graph g(2);
    add_edge(0, 1, {2, -1}, g), add_edge(1, 0, {4, 3}, g), add_edge(1, 0, {1, 2}, g), add_edge(1, 1, {5, 1}, g);
    auto index = get(boost::vertex_index, g);
    auto costs = get(&Edge::cost, g), times = get(&Edge::time, g);
    Cycle cycle;
    if (cyclemean::maximum_cycle_ratio(g, index, costs, times) != 5) return false;
    if (cyclemean::minimum_cycle_ratio(g, index, costs, times, &cycle) != 3 || cycle.size() != 2) return false;
    add_edge(1, 0, {1, 0}, g);
    try {
        cyclemean::minimum_cycle_ratio(g, index, costs, times);
    } catch (const cyclemean::error &error) {
        return std::string(error.what()).find("schedule") != std::string::npos;
    }
    return false;
}

int main() {
#define CASE(name) {#name, name}
    const std::pair<const char *, bool (*)()> cases[] = {CASE(boost_replaces_the_cycle), CASE(boost_uses_the_traits_infinity),
                                                         CASE(lemon_cycle_cost_is_that_of_the_run), CASE(empty_solver_keeps_times),
                                                         CASE(lemon_parameters_chain), CASE(long_doubles_keep_their_digits),
                                                         CASE(boost_takes_negative_times_on_cycles_that_take_time)};
    std::size_t right = 0;
    for (auto [name, holds] : cases) {
        try {
            if (holds()) right++;
            else std::cout << name << '\n';
        } catch (const std::exception &error) {
            std::cout << name << ": " << error.what() << '\n';
        }
    }
    std::cout << right << " of " << std::size(cases) << " right\n";
    return right < std::size(cases);
}
