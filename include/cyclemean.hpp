// cyclemean for C++17: the cycle of least or greatest mean, or cost-to-time ratio, in a directed graph.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     auto best = cyclemean::solve(cyclemean::csr(offsets, targets, costs));
//
// This is a thin layer over cyclemean.h, whose comments give the meaning of every option and output.
#ifndef CYCLEMEAN_HPP
#define CYCLEMEAN_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cyclemean.h"

namespace cyclemean {

enum class status : std::int32_t {
    ok = CYCLEMEAN_OK,
    no_cycle = CYCLEMEAN_NO_CYCLE,
    unbounded = CYCLEMEAN_UNBOUNDED,
    stopped = CYCLEMEAN_STOPPED,
};

enum class objective : std::int32_t { minimize = CYCLEMEAN_MINIMIZE, maximize = CYCLEMEAN_MAXIMIZE };

enum class algorithm : std::int32_t {
    automatic = CYCLEMEAN_ALGORITHM_AUTO,
    howard = CYCLEMEAN_ALGORITHM_HOWARD,
    bisection = CYCLEMEAN_ALGORITHM_BISECTION,
    lp = CYCLEMEAN_ALGORITHM_LP,
    karp = CYCLEMEAN_ALGORITHM_KARP,
    parametric = CYCLEMEAN_ALGORITHM_PARAMETRIC,
};

using progress = cyclemean_progress;

struct options {
    cyclemean::objective objective = cyclemean::objective::minimize;
    cyclemean::algorithm algorithm = cyclemean::algorithm::automatic;
    bool potentials = false;
    bool policy = false;
    bool critical_edges = false;
    bool certificate = false;
    int threads = 0;
    double time_limit = 0;
    // Return true to stop. An exception also stops the solve, and then reaches its caller.
    std::function<bool(const cyclemean::progress &)> progress = nullptr;
};

// What every failed call throws.
class error : public std::runtime_error {
public:
    error(cyclemean_status code, const std::string &message, std::int64_t edge = -1)
        : std::runtime_error(message), code_(code), edge_(edge) {}

    // A CYCLEMEAN_ERROR_ constant; or CYCLEMEAN_STOPPED from verify and write_mps.
    cyclemean_status code() const noexcept { return code_; }
    // The edge that breaks a proof, or -1.
    std::int64_t edge() const noexcept { return edge_; }

private:
    cyclemean_status code_;
    std::int64_t edge_;
};

// A borrowed array: an output, or a pointer and a length as input.
template <class T> class view {
public:
    view(const T *data, std::size_t size) noexcept : data_(data), size_(size) {}

    const T *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](std::size_t at) const noexcept { return data_[at]; }

private:
    const T *data_;
    std::size_t size_;
};

// Owns an answer. Its views live as long as it does, and are empty for what was not asked for.
class result {
public:
    explicit result(cyclemean_result *owned) noexcept : c_(owned, cyclemean_result_free) {}

    cyclemean::status status() const noexcept { return static_cast<cyclemean::status>(c_->status); }
    double value() const noexcept { return c_->value; }
    std::int64_t numerator() const noexcept { return c_->numerator; }
    std::int64_t denominator() const noexcept { return c_->denominator; }
    view<std::int64_t> cycle_edges() const noexcept { return of(c_->cycle_edges, c_->cycle_length); }
    view<std::int64_t> cycle_vertices() const noexcept { return of(c_->cycle_vertices, c_->cycle_length); }
    view<double> potentials() const noexcept { return of(c_->potentials, c_->num_vertices); }
    view<double> vertex_values() const noexcept { return of(c_->vertex_values, c_->num_vertices); }
    view<std::int64_t> policy() const noexcept { return of(c_->policy, c_->num_vertices); }
    view<double> bias() const noexcept { return of(c_->bias, c_->num_vertices); }
    view<std::int64_t> critical_edges() const noexcept { return of(c_->critical_edges, c_->num_critical_edges); }
    view<std::int64_t> certificate() const noexcept { return of(c_->certificate, c_->certificate_length); }
    double lower_bound() const noexcept { return c_->lower_bound; }
    double upper_bound() const noexcept { return c_->upper_bound; }
    std::int64_t iterations() const noexcept { return c_->iterations; }
    std::int64_t repairs() const noexcept { return c_->repairs; }
    std::int64_t work() const noexcept { return c_->work; }
    const cyclemean_result *get() const noexcept { return c_.get(); }

private:
    template <class T> static view<T> of(const T *data, std::int64_t size) noexcept {
        return {data, data ? static_cast<std::size_t>(size) : 0};
    }

    std::unique_ptr<cyclemean_result, void (*)(cyclemean_result *)> c_;
};

namespace detail {

template <class Array> using element = std::decay_t<decltype(*std::data(std::declval<const Array &>()))>;

template <class Array> std::int64_t length(const Array &array) {
    return static_cast<std::int64_t>(std::size(array));
}

inline void check_length(const char *name, std::int64_t given, std::int64_t expected) {
    if (given != expected)
        throw error(CYCLEMEAN_ERROR_ARGUMENT, std::string(name) + " has " + std::to_string(given) + " entries, but " +
                                                  std::to_string(expected) + " are needed");
}

template <class W, class Array> const W *weights(const char *name, const Array &array, std::int64_t expected) {
    static_assert(std::is_same_v<element<Array>, W>, "all costs and times of a graph have one type");
    check_length(name, length(array), expected);
    return std::data(array);
}

template <class First, class Second, class Costs>
cyclemean_graph describe(std::int32_t layout, const First &, const Second &ends, const Costs &costs) {
    using I = element<First>;
    using W = element<Costs>;
    static_assert(std::is_same_v<I, element<Second>>, "both index arrays have one type");
    static_assert(std::is_integral_v<I> && (sizeof(I) == 4 || sizeof(I) == 8), "indices have 32 or 64 bits");
    static_assert(std::is_signed_v<W> && (sizeof(W) == 4 || sizeof(W) == 8),
                  "weights are double, float, or signed integers of 32 or 64 bits");
    check_length("costs", length(costs), length(ends));
    cyclemean_graph graph{};
    graph.struct_size = sizeof graph;
    graph.num_edges = length(costs);
    graph.costs = std::data(costs);
    graph.layout = layout;
    graph.index_type = sizeof(I) == 4 ? CYCLEMEAN_INDEX_I32 : CYCLEMEAN_INDEX_I64;
    graph.weight_type = std::is_integral_v<W> ? (sizeof(W) == 4 ? CYCLEMEAN_WEIGHT_I32 : CYCLEMEAN_WEIGHT_I64)
                                              : (sizeof(W) == 4 ? CYCLEMEAN_WEIGHT_F32 : CYCLEMEAN_WEIGHT_F64);
    return graph;
}

template <class Offsets, class Ends, class Costs>
cyclemean_graph compressed(std::int32_t layout, const Offsets &offsets, const Ends &ends, const Costs &costs) {
    cyclemean_graph graph = describe(layout, offsets, ends, costs);
    if (length(offsets) > 0) graph.num_vertices = length(offsets) - 1, graph.offsets = std::data(offsets);
    (layout == CYCLEMEAN_LAYOUT_CSR ? graph.targets : graph.sources) = std::data(ends);
    return graph;
}

// One call's options in C form. It holds a callback's exception until the library has returned.
class call {
public:
    explicit call(const options &given) : given_(given) {
        c_.struct_size = sizeof c_;
        c_.objective = static_cast<std::int32_t>(given.objective);
        c_.algorithm = static_cast<std::int32_t>(given.algorithm);
        if (given.potentials) c_.outputs |= CYCLEMEAN_OUTPUT_POTENTIALS;
        if (given.policy) c_.outputs |= CYCLEMEAN_OUTPUT_POLICY;
        if (given.critical_edges) c_.outputs |= CYCLEMEAN_OUTPUT_CRITICAL;
        if (given.certificate) c_.outputs |= CYCLEMEAN_OUTPUT_CERTIFICATE;
        c_.threads = given.threads;
        c_.time_limit = given.time_limit;
        if (given.progress) c_.progress = report, c_.user_data = this;
    }
    call(const call &) = delete;

    const cyclemean_options *get() const noexcept { return &c_; }

    void finish(bool succeeded, cyclemean_status code, std::int64_t edge = -1) const {
        if (thrown_) std::rethrow_exception(thrown_);
        if (!succeeded) throw error(code, cyclemean_last_error(), edge);
    }

    template <class Function, class Subject> result answer(Function function, Subject subject) {
        cyclemean_result *raw = nullptr;
        cyclemean_status code = function(subject, &c_, &raw);
        result owned(raw);
        finish(code >= 0, code);
        return owned;
    }

private:
    static std::int32_t report(const cyclemean_progress *now, void *user_data) noexcept {
        call &self = *static_cast<call *>(user_data);
        try {
            return self.given_.progress(*now);
        } catch (...) {
            self.thrown_ = std::current_exception();
            return 1;
        }
    }

    const options &given_;
    cyclemean_options c_{};
    std::exception_ptr thrown_;
};

inline void check(cyclemean_status code) {
    if (code < 0) throw error(code, cyclemean_last_error());
}

} // namespace detail

// Borrows the caller's arrays, which must outlive it. W is the type of the costs and times.
template <class W> class graph {
public:
    explicit graph(const cyclemean_graph &described) noexcept : c_(described) {}

    // Gives each edge a time, which turns the mean into a ratio.
    template <class Times> [[nodiscard]] graph with_times(const Times &times) const {
        graph timed = *this;
        timed.c_.times = detail::weights<W>("times", times, c_.num_edges);
        return timed;
    }

    // 0 or 1: the base of every index, going in and coming out.
    [[nodiscard]] graph with_base(int index_base) const noexcept {
        graph based = *this;
        based.c_.index_base = index_base;
        return based;
    }

    const cyclemean_graph *get() const noexcept { return &c_; }

private:
    cyclemean_graph c_;
};

// The edges that leave vertex v are those from offsets[v] up to offsets[v + 1].
template <class Offsets, class Targets, class Costs>
graph<detail::element<Costs>> csr(const Offsets &offsets, const Targets &targets, const Costs &costs) {
    return graph<detail::element<Costs>>(detail::compressed(CYCLEMEAN_LAYOUT_CSR, offsets, targets, costs));
}

// The edges that enter vertex v are those from offsets[v] up to offsets[v + 1].
template <class Offsets, class Sources, class Costs>
graph<detail::element<Costs>> csc(const Offsets &offsets, const Sources &sources, const Costs &costs) {
    return graph<detail::element<Costs>>(detail::compressed(CYCLEMEAN_LAYOUT_CSC, offsets, sources, costs));
}

// Edge e runs from sources[e] to targets[e].
template <class Sources, class Targets, class Costs>
graph<detail::element<Costs>> edge_list(std::int64_t num_vertices, const Sources &sources, const Targets &targets,
                                        const Costs &costs) {
    detail::check_length("targets", detail::length(targets), detail::length(sources));
    cyclemean_graph described = detail::describe(CYCLEMEAN_LAYOUT_EDGE_LIST, sources, targets, costs);
    described.num_vertices = num_vertices;
    described.sources = std::data(sources);
    described.targets = std::data(targets);
    return graph<detail::element<Costs>>(described);
}

template <class W> result solve(const graph<W> &input, const options &settings = {}) {
    return detail::call(settings).answer(cyclemean_solve, input.get());
}

template <class W> result negative_cycle(const graph<W> &input, const options &settings = {}) {
    return detail::call(settings).answer(cyclemean_negative_cycle, input.get());
}

// Throws an error with the code CYCLEMEAN_ERROR_PROOF unless the claim's certificate proves it.
template <class W> void verify(const graph<W> &input, const cyclemean_result &claim, const options &settings = {}) {
    detail::call call(settings);
    std::int64_t edge = -1;
    cyclemean_status code = cyclemean_verify(input.get(), call.get(), &claim, &edge);
    call.finish(code == CYCLEMEAN_OK, code, edge);
}

template <class W> void verify(const graph<W> &input, const result &claim, const options &settings = {}) {
    verify(input, *claim.get(), settings);
}

template <class W> void write_mps(const graph<W> &input, const std::string &path, const options &settings = {}) {
    detail::call call(settings);
    cyclemean_status code = cyclemean_write_mps(input.get(), call.get(), path.c_str());
    call.finish(code == CYCLEMEAN_OK, code);
}

// Owns a copy of a graph, takes new weights, and solves again from its last state.
template <class W> class solver {
    using some_edges = std::initializer_list<std::int64_t>;
    using some_weights = std::initializer_list<W>;

public:
    explicit solver(const graph<W> &input) : c_(nullptr, cyclemean_solver_free), num_edges_(input.get()->num_edges) {
        cyclemean_solver *made = nullptr;
        detail::check(cyclemean_solver_new(input.get(), &made));
        c_.reset(made);
    }

    // Gives edges[i] the cost costs[i].
    template <class Edges = some_edges, class Costs = some_weights>
    void set_costs(const Edges &edges, const Costs &costs) {
        update(edges, detail::weights<W>("costs", costs, detail::length(edges)), nullptr);
    }

    template <class Edges = some_edges, class Times = some_weights>
    void set_times(const Edges &edges, const Times &times) {
        update(edges, nullptr, detail::weights<W>("times", times, detail::length(edges)));
    }

    // Gives every edge a new cost.
    template <class Costs = some_weights> void set_costs(const Costs &costs) {
        const W *all = detail::weights<W>("costs", costs, num_edges_);
        detail::check(cyclemean_solver_update(c_.get(), num_edges_, nullptr, all, nullptr));
    }

    template <class Times = some_weights> void set_times(const Times &times) {
        const W *all = detail::weights<W>("times", times, num_edges_);
        detail::check(cyclemean_solver_update(c_.get(), num_edges_, nullptr, nullptr, all));
    }

    result solve(const options &settings = {}) {
        return detail::call(settings).answer(cyclemean_solver_solve, c_.get());
    }

private:
    template <class Edges> void update(const Edges &edges, const W *costs, const W *times) {
        static_assert(std::is_integral_v<detail::element<Edges>>, "edges are integers");
        const std::vector<std::int64_t> wide(std::begin(edges), std::end(edges));
        detail::check(cyclemean_solver_update(c_.get(), detail::length(wide), wide.data(), costs, times));
    }

    std::unique_ptr<cyclemean_solver, void (*)(cyclemean_solver *)> c_;
    std::int64_t num_edges_;
};

inline const char *version() noexcept {
    return cyclemean_version();
}

} // namespace cyclemean

#endif
