// The sections that time the other calls, options and layouts.
#include <utility>

#include "sections.hpp"
#include "tables.hpp"

namespace {

void for_usual_graphs(const Visit &visit) { for_real_graphs(visit), for_families(main_families, 1000000, visit); }

template <class Call> double time_call(Call call, const cyclemean_graph &graph, const cyclemean_options &options) {
    return median_ms([&] { checked(call, &graph, options); });
}

template <class W> double faster_peer_ms(const Problem<W> &problem) {
    Comparison row = compare_once(problem, 10, 1);
    return row.speedup * row.ours;
}

// The same edges, grouped by target under 64-bit indices.
struct Columns {
    Csr transposed;
    Problem<double> problem;
    std::vector<int64_t> offsets, sources;

    explicit Columns(const Subject &subject)
        : transposed(Builder::of(subject.graph).reverse().finish()), problem(transposed, subject.ratio, subject.maximize),
          offsets(transposed.offsets.begin(), transposed.offsets.end()),
          sources(transposed.targets.begin(), transposed.targets.end()) {}

    cyclemean_graph describe() const {
        cyclemean_graph graph = problem.describe();
        graph.layout = CYCLEMEAN_LAYOUT_CSC, graph.index_type = CYCLEMEAN_INDEX_I64;
        graph.offsets = offsets.data(), graph.sources = sources.data();
        return graph;
    }
};

} // namespace

void outputs_section() {
    heading({"graph", "none", "potentials", "policy", "critical edges", "certificate", "verify ms"});
    Leads weakest;
    Visit visit = [&](const Subject &subject) {
        std::vector<std::string> cells(7);
        cells[0] = subject.name;
        auto enter = [&](const auto &problem, const char *separator) {
            cyclemean_graph graph = problem.describe();
            cyclemean_options options = problem.options();
            Comparison row = compare_once(problem, 10, 1);
            double peer = row.speedup * row.ours, lowest = INFINITY;
            for (int column = 0; column < 5; column++) {
                options.outputs = 1u << column >> 1;
                row.speedup = peer / time_call(cyclemean_solve, graph, options);
                cells[column + 1] += separator + row.lead(), lowest = std::min(lowest, row.speedup);
            }
            row.speedup = lowest, weakest.add(row);
            Result proved = checked(cyclemean_solve, &graph, options);
            cells[6] += separator + figure(median_ms([&] {
                if (cyclemean_verify(&graph, &options, proved.get(), nullptr)) throw std::runtime_error(cyclemean_last_error());
            }));
        };
        enter(subject.as<int64_t>(), ""), enter(subject.as<double>(), ", ");
        print_row(cells);
    };
    for_real_graphs(visit);
    Leads real = std::exchange(weakest, {});
    for_families(main_families, 1000000, visit);
    real.print("Times faster with the dearest output, on the real graphs"), weakest.print("On the families");
}

void negative_section() {
    heading({"graph", "some: ms", "over the solve", "none: ms", "over the solve", "share of the time allowed"});
    std::vector<double> ratios[2];
    for_usual_graphs([&](const Subject &subject) {
        Problem<double> given = subject.as<double>(), shifted(subject.graph, false, subject.maximize);
        double optimum = time_ours(given).value, pass = time_floor(given), share = 0;
        std::vector<std::string> cells{subject.name};
        for (bool has_none : {false, true}) {
            double level = optimum + (has_none == subject.maximize ? 0.01 : -0.01) * std::max(std::abs(optimum), 0.001);
            for (size_t e = 0; e < given.costs.size(); e++)
                shifted.costs[e] = given.costs[e] - level * (subject.ratio ? given.times[e] : 1);
            cyclemean_graph graph = shifted.describe();
            auto [own, solve, ratio] = middle_round(
                [&] { return Pair{time_call(cyclemean_negative_cycle, graph, given.options()), time_ours(shifted).ms}; }, 3);
            ratios[has_none].push_back(ratio), share = std::max(share, own / (1.5 * solve + 3 * pass));
            cells.insert(cells.end(), {figure(own), figure(ratio)});
        }
        cells.push_back(figure(share)), print_row(cells);
    });
    print_summary("With a negative cycle", ratios[0]), print_summary("With none", ratios[1]);
}

void csc_section() {
    heading({"graph", "CSC ms", "CSR ms", "share of the time allowed"});
    std::vector<double> ratios;
    for_usual_graphs([&](const Subject &subject) {
        Problem<double> rows = subject.as<double>();
        Columns columns(subject);
        auto [csc, csr, ratio] = middle_round(
            [&] { return Pair{time_call(cyclemean_solve, columns.describe(), rows.options()), time_ours(rows).ms}; }, 3);
        ratios.push_back(ratio);
        print_row({subject.name, figure(csc), figure(csr), figure(csc / (1.5 * csr + 3 * time_floor(rows)))});
    });
    print_summary("CSC over CSR", ratios);
}

void dense_section() {
    heading({"graph", "question", "row-major ms", "times faster", "column-major ms", "times faster"});
    Visit visit = [](const Subject &subject) {
        const Csr &csr = subject.graph;
        size_t n = size_t(csr.vertices());
        if (size_t(csr.edges()) < n * n / 2) return;
        Problem<double> problem = subject.as<double>();
        std::vector<std::string> cells{subject.name, subject.question()};
        for (int32_t layout : {CYCLEMEAN_LAYOUT_ROW_MAJOR, CYCLEMEAN_LAYOUT_COLUMN_MAJOR}) {
            std::vector<double> costs(n * n, subject.maximize ? -INFINITY : INFINITY), times(n * n, 1);
            for (size_t v = 0; v < n; v++)
                for (int32_t e = csr.offsets[v]; e < csr.offsets[v + 1]; e++) {
                    size_t u = size_t(csr.targets[e]), at = layout == CYCLEMEAN_LAYOUT_ROW_MAJOR ? v * n + u : u * n + v;
                    costs[at] = problem.costs[e], times[at] = double(csr.times[e]);
                }
            cyclemean_graph graph = problem.describe();
            graph.layout = layout, graph.num_edges = 0;
            graph.costs = costs.data(), graph.times = subject.ratio ? times.data() : nullptr;
            Pair row = middle_round([&] { return Pair{faster_peer_ms(problem), time_call(cyclemean_solve, graph, problem.options())}; });
            cells.insert(cells.end(), {figure(row.second), figure(row.speedup)});
        }
        print_row(cells);
    };
    for (auto *families : {&main_families, &extra_families})
        for_families(*families, 1000000, [&](const Subject &mean) { visit(mean), visit({mean.name, mean.graph, true}); });
    for_real_graphs(visit);
}

void resolve_section() {
    heading({"graph", "fresh ms", "10 costs change", "the cycle gets dearer"});
    std::vector<double> shares[2];
    Visit visit = [&](const Subject &subject) {
        Problem<double> problem = subject.as<double>();
        cyclemean_graph graph = problem.describe();
        cyclemean_options options = problem.options();
        cyclemean_solver *solver;
        if (cyclemean_solver_new(&graph, &solver) < 0) throw std::runtime_error(cyclemean_last_error());
        Result last = checked(cyclemean_solver_solve, solver, options);
        std::vector<std::string> cells{subject.name, figure(time_ours(problem).ms)};
        Random random{2};
        for (bool on_cycle : {false, true}) {
            std::vector<double> ratios;
            for (int round = 0; round < 9; round++) {
                std::vector<int64_t> edges(on_cycle ? 1 : 10);
                std::vector<double> costs;
                for (auto &edge : edges) {
                    edge = on_cycle ? last->cycle_edges[random(0, last->cycle_length - 1)] : random(0, graph.num_edges - 1);
                    double step = 0.01 * std::abs(problem.costs[edge]) + 0.001;
                    bool rises = on_cycle ? !subject.maximize : random(0, 1);
                    costs.push_back(problem.costs[edge] += (rises ? 10 : -10) * step);
                }
                double again = ms_of([&] {
                    if (cyclemean_solver_update(solver, int64_t(edges.size()), edges.data(), costs.data(), nullptr) < 0)
                        throw std::runtime_error(cyclemean_last_error());
                    last = checked(cyclemean_solver_solve, solver, options);
                });
                double value = 0, fresh = ms_of([&] { value = checked(cyclemean_solve, &graph, options)->value; });
                if (last->value != value) throw std::runtime_error("a re-solve is wrong");
                ratios.push_back(again / fresh);
            }
            shares[on_cycle].push_back(median(ratios));
            cells.push_back(figure(median(ratios)) + " (" + figure(most(ratios)) + ")");
        }
        cyclemean_solver_free(solver);
        print_row(cells);
    };
    for_usual_graphs(visit);
    for_families({{"layers", [](Builder &b, int32_t m) { b.layers(m, m / 4 / 256); }}}, 10000000, visit);
    print_summary("After 10 costs change", shares[0]), print_summary("After the cycle gets dearer", shares[1]);
}

void algorithms_section() {
    heading({"graph", "auto", "Howard", "bisection", "LP", "Karp", "parametric"});
    Visit visit = [](const Subject &subject) {
        Problem<int64_t> problem = subject.as<int64_t>();
        std::vector<std::string> cells{subject.name};
        cyclemean_options options = problem.options();
        for (options.time_limit = 2; options.algorithm <= CYCLEMEAN_ALGORITHM_PARAMETRIC; options.algorithm++) {
            try {
                double ms = time_ours(problem, options).ms;
                cells.push_back(ms >= 2000 ? ">2000" : figure(ms));
            } catch (const std::runtime_error &) {
                cells.push_back("refused");
            }
        }
        print_row(cells);
    };
    for_circuits(4000, visit), for_usual_graphs(visit);
}

// A stop can take as long as the longest silence between two progress calls, counting the call's start and end.
void stopping_section() {
    heading({"graph", "edges", "auto", "Howard", "bisection", "LP", "Karp", "parametric"});
    Visit visit = [](const Subject &subject) {
        using Clock = std::chrono::steady_clock;
        struct Watch {
            Clock::time_point last = Clock::now();
            double longest = 0;
        };
        Problem<double> problem = subject.as<double>();
        cyclemean_graph graph = problem.describe();
        std::vector<std::string> cells{subject.name, std::to_string(graph.num_edges)};
        for (int32_t algorithm = 0; algorithm <= CYCLEMEAN_ALGORITHM_PARAMETRIC; algorithm++) {
            Watch watch;
            cyclemean_options options = problem.options();
            options.algorithm = algorithm, options.outputs = 15, options.time_limit = algorithm ? 3 : 60;
            options.user_data = &watch;
            options.progress = [](const cyclemean_progress *, void *user_data) {
                auto &[last, longest] = *static_cast<Watch *>(user_data);
                longest = std::max(longest, std::chrono::duration<double, std::milli>(Clock::now() - last).count());
                last = Clock::now();
                return 0;
            };
            cyclemean_result *result;
            bool is_refused = cyclemean_solve(&graph, &options, &result) < 0;
            options.progress(nullptr, &watch);
            cyclemean_result_free(result);
            cells.push_back(is_refused ? "refused" : figure(watch.longest));
        }
        print_row(cells);
    };
    for (int32_t edges : {10000, 48000, 10000000}) for_families({main_families[0], main_families[1], main_families[5]}, edges, visit);
}
