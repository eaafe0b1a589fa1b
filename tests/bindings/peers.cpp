// The two drop-in headers agree with the originals, on DIMACS files with integer weights.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <lemon/list_graph.h>

#include <cyclemean_boost.hpp>
#include <cyclemean_lemon.hpp>

#include "../../examples-c/dimacs.h"
#include "../c/check.h"

struct Edge {
    int cost, index;
    double time;
};
using Graph = boost::adjacency_list<boost::listS, boost::vecS, boost::directedS, boost::no_property, Edge>;

static bool near(double ours, double theirs) { return ours == theirs || std::abs(ours - theirs) < 1e-9 * std::abs(ours); }

static void check_boost(const dimacs &file) {
    Graph g(size_t(file.graph.num_vertices));
    for (int e = 0; e < file.graph.num_edges; e++)
        add_edge(file.sources[e] - 1, file.targets[e] - 1, {int(file.costs[e].whole), e, double(file.times[e].whole)}, g);
    auto index = get(boost::vertex_index, g);
    auto costs = get(&Edge::cost, g), numbers = get(&Edge::index, g);
    auto times = get(&Edge::time, g);
    std::vector<Graph::edge_descriptor> cycle;
    double ratio = cyclemean::maximum_cycle_ratio(g, index, costs, times, &cycle, boost::mcr_float<>()), cost = 0, time = 0;
    for (size_t at = 0; at < cycle.size(); at++) {
        CHECK(target(cycle[at], g) == source(cycle[(at + 1) % cycle.size()], g));
        cost += g[cycle[at]].cost, time += g[cycle[at]].time;
    }
    CHECK(ratio == (cycle.empty() ? -INFINITY : cost / time));
    CHECK(near(ratio, boost::maximum_cycle_ratio(g, index, costs, times)));
    CHECK(near(cyclemean::minimum_cycle_ratio(g, index, costs, times), boost::minimum_cycle_ratio(g, index, costs, times)));
    CHECK(near(cyclemean::minimum_cycle_mean(g, index, costs, numbers), boost::minimum_cycle_mean(g, index, costs, numbers)));
    CHECK(near(cyclemean::maximum_cycle_mean(g, index, costs, numbers), boost::maximum_cycle_mean(g, index, costs, numbers)));
}

static void check_lemon(const dimacs &file) {
    using Digraph = lemon::ListDigraph;
    Digraph g;
    Digraph::ArcMap<int> costs(g);
    std::vector<Digraph::Node> nodes;
    for (int64_t v = 0; v <= file.graph.num_vertices; v++) nodes.push_back(g.addNode());
    g.erase(nodes[0]);
    for (int e = 0; e < file.graph.num_edges; e++)
        costs[g.addArc(nodes[file.sources[e]], nodes[file.targets[e]])] = int(file.costs[e].whole);
    lemon::HowardMmc<Digraph> theirs(g, costs);
    cyclemean::HowardMmc<Digraph>::SetLargeCost<long>::Create ours(g, costs);
    lemon::Path<Digraph> path;
    CHECK(ours.cycle(path).run() == theirs.run());
    if (path.empty()) return;
    CHECK(ours.cycleMean() == theirs.cycleMean() && ours.cycleMean() == double(ours.cycleCost()) / ours.cycleSize());
    CHECK(lemon::checkPath(g, path) && path.length() == ours.cycleSize() && g.source(path.front()) == g.target(path.back()));
}

int main(int argc, char **argv) {
    CHECK(argc > 1);
    for (int at = 1; at < argc; at++) {
        dimacs file;
        CHECK(dimacs_read(argv[at], &file) && puts(argv[at]) >= 0);
        check_boost(file), check_lemon(file);
        dimacs_free(&file);
    }
}
