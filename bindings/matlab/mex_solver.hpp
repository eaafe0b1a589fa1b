// The solvers behind cyclemean_solver.m. Each is known by a number, so that a stale one is only an error.
#pragma once

#include <map>

#include "mex_graph.hpp"

class Solver {
public:
    const std::int64_t shift;

    explicit Solver(const Graph &graph)
        : shift(1 - graph.get().get()->index_base), is_whole_(graph.is_whole()), num_edges_(size_t(graph.get().get()->num_edges)) {
        cyclemean::detail::check(cyclemean_solver_new(graph.get().get(), &c_));
        mexLock();
    }
    Solver(const Solver &) = delete;
    ~Solver() { cyclemean_solver_free(c_), mexUnlock(); }

    // `edges` is ':' for all. Costs or times that are empty stay as they are.
    void update(const mxArray *edges, const mxArray *costs, const mxArray *times) {
        const bool is_all = text_of(edges) == ":";
        const auto listed = is_all ? std::vector<std::int64_t>() : indices(edges, "Edges", "an edge");
        const size_t count = is_all ? num_edges_ : listed.size();
        Column new_costs, new_times;
        cyclemean::detail::check(cyclemean_solver_update(c_, std::int64_t(count), is_all ? nullptr : listed.data(),
                                                         weights(new_costs, costs, "W", count), weights(new_times, times, "Times", count)));
    }

    void add_vertices(const mxArray *count) {
        const auto given = Numbers(count, "COUNT").indices<std::int64_t>("COUNT", "a count", 0, 0);
        require(given.size() == 1, "argument", "COUNT", "a scalar");
        cyclemean::detail::check(cyclemean_solver_add_vertices(c_, given[0]));
    }

    void add_edges(Arguments given) {
        const auto sources = indices(given[0], "S", "a vertex"), targets = indices(given[1], "T", "a vertex");
        require(sources.size() == targets.size(), "size", "T", "as long as S");
        Column costs, times;
        cyclemean::detail::check(cyclemean_solver_add_edges(c_, std::int64_t(sources.size()), sources.data(), targets.data(),
            weights(costs, given[2], "W", sources.size()), weights(times, given[3], "Times", sources.size())));
        num_edges_ += sources.size();
    }

    cyclemean::result solve(const Options &options) { return cyclemean::detail::call(options.library).answer(cyclemean_solver_solve, c_); }

private:
    std::vector<std::int64_t> indices(const mxArray *array, const char *name, const char *noun) const {
        return Numbers(array, name).indices<std::int64_t>(name, noun, 1, -int(shift));
    }

    const void *weights(Column &column, const mxArray *array, const char *name, size_t count) const {
        if (count_of(array) == 0) return nullptr;
        const Numbers numbers(array, name);
        if (is_whole_) require(numbers.fits_int64(), "type", name, "integers that fit int64, like the solver's weights");
        else require(!numbers.is_large(), "type", name, "below 2^53, unless the solver was made with int64 costs");
        const bool is_matrix = count_of(array) == count && !mxIsSparse(array);
        return is_matrix ? column.read(is_whole_, [&](auto &room) { return numbers.as(room); }) : column.vector(numbers, name, count, is_whole_);
    }

    cyclemean_solver *c_ = nullptr;
    const bool is_whole_;
    size_t num_edges_;
};

// A call shares the solver that it uses, as a callback may delete it meanwhile.
inline std::map<double, std::shared_ptr<Solver>> solvers;
inline double last_solver_number = 0;

inline std::shared_ptr<Solver> solver_of(const mxArray *number) {
    auto found = solvers.find(number_of(number).value_or(0));
    if (found == solvers.end()) throw Refusal{"argument", "The solver has been deleted, or was loaded from a file."};
    return found->second;
}
