#include "peers.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <lemon/howard_mmc.h>
#include <lemon/static_graph.h>

#include "multichain.hpp"

Timing in_child(const std::function<Timing()> &measure, Timing if_killed) {
    int ends[2];
    if (pipe(ends) != 0) throw std::runtime_error("cannot make a pipe");
    pid_t child = fork();
    if (child < 0) throw std::runtime_error("cannot fork");
    Timing timing;
    if (child == 0) {
        timing = measure();
        _exit(write(ends[1], &timing, sizeof timing) != sizeof timing);
    }
    close(ends[1]);
    bool answered = read(ends[0], &timing, sizeof timing) == sizeof timing;
    close(ends[0]);
    waitpid(child, nullptr, 0);
    return answered ? timing : if_killed;
}

static std::vector<std::pair<int, int>> pairs_of(const Csr &graph) {
    std::vector<std::pair<int, int>> pairs;
    for (int32_t v = 0; v < graph.vertices(); v++)
        for (int32_t e = graph.offsets[v]; e < graph.offsets[v + 1]; e++) pairs.emplace_back(v, graph.targets[e]);
    return pairs;
}

// The clock starts here, after the peer's graph is built.
template <class F> static Timing time_solve(unsigned limit_seconds, F solve) {
    Timing timing;
    alarm(limit_seconds);
    timing.ms = median_ms([&] { timing.value = solve(); });
    return timing;
}

template <class W> Timing time_lemon(const Problem<W> &problem, unsigned limit_seconds) {
    using Graph = lemon::StaticDigraph;
    auto measure = [&] {
        auto pairs = pairs_of(problem.graph);
        Graph graph;
        graph.build(problem.graph.vertices(), pairs.begin(), pairs.end());
        Graph::ArcMap<W> costs(graph);
        // LEMON only minimizes.
        W sign = problem.maximize ? -1 : 1;
        for (int e = 0; e < problem.graph.edges(); e++) costs[graph.arc(e)] = sign * problem.costs[e];
        return time_solve(limit_seconds, [&] {
            lemon::HowardMmc<Graph, Graph::ArcMap<W>> howard(graph, costs);
            return double(sign) * (howard.run() ? howard.cycleMean() : INFINITY);
        });
    };
    return in_child(measure, {1000.0 * limit_seconds, NAN});
}

// Boost takes its tolerance from a type.
struct Tolerance : boost::mcr_float<> {
    static inline double size;
    static double epsilon() { return -size; }
};

template <class W> Timing time_boost(const Problem<W> &problem, unsigned limit_seconds, double tolerance) {
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                     boost::no_property, uint32_t, uint32_t>;
    auto measure = [&] {
        auto pairs = pairs_of(problem.graph);
        Graph graph(boost::edges_are_sorted, pairs.begin(), pairs.end(), problem.graph.vertices());
        Tolerance::size = tolerance;
        std::vector<W> times = problem.times.empty() ? std::vector<W>(pairs.size(), 1) : problem.times;
        auto per_edge = [&](const std::vector<W> &values) {
            return boost::make_iterator_property_map(values.data(), get(boost::edge_index, graph));
        };
        return time_solve(limit_seconds, [&] {
            std::vector<Graph::edge_descriptor> cycle;
            auto vertex_index = get(boost::vertex_index, graph);
            auto costs = per_edge(problem.costs);
            return problem.maximize
                       ? boost::maximum_cycle_ratio(graph, vertex_index, costs, per_edge(times), &cycle, Tolerance{})
                       : boost::minimum_cycle_ratio(graph, vertex_index, costs, per_edge(times), &cycle, Tolerance{});
        });
    };
    return in_child(measure, {1000.0 * limit_seconds, NAN});
}

template <class W> Timing time_stand_in(const Problem<W> &problem, unsigned limit_seconds) {
    auto measure = [&] {
        std::vector<int32_t> sources;
        for (auto [source, target] : pairs_of(problem.graph)) sources.push_back(source);
        W sign = problem.maximize ? -1 : 1;
        std::vector<W> costs = problem.costs;
        for (auto &cost : costs) cost *= sign;
        return time_solve(limit_seconds, [&] {
            return double(sign) * Multichain<W>(problem.graph.vertices(), sources, problem.graph.targets, costs, problem.times).solve();
        });
    };
    return in_child(measure, {1000.0 * limit_seconds, NAN});
}

template Timing time_lemon(const Problem<int64_t> &, unsigned);
template Timing time_lemon(const Problem<double> &, unsigned);
template Timing time_boost(const Problem<int64_t> &, unsigned, double);
template Timing time_boost(const Problem<double> &, unsigned, double);
template Timing time_stand_in(const Problem<int64_t> &, unsigned);
template Timing time_stand_in(const Problem<double> &, unsigned);
