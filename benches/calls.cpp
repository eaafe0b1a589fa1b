// The sections that time the other calls, options and layouts.
#include "sections.hpp"
#include "tables.hpp"

void resolve_section() {
    heading({"graph", "fresh ms", "10 random costs ms", "times faster", "dearer cycle ms", "fresh after it ms"});
    for_families(main_families, 1000000, [](const Subject &subject) {
        auto &[name, csr, ratio, maximize] = subject;
        Problem<double> problem(csr, false);
        cyclemean_graph graph = problem.describe();
        cyclemean_options options = subject.as<double>().options();
        cyclemean_solver *solver;
        if (cyclemean_solver_new(&graph, &solver) < 0) throw std::runtime_error(cyclemean_last_error());
        Result last = checked(cyclemean_solver_solve, solver, options);
        auto resolve = [&](const std::vector<int64_t> &edges) {
            std::vector<double> costs;
            for (int64_t edge : edges) costs.push_back(problem.costs[edge]);
            return ms_of([&] {
                if (cyclemean_solver_update(solver, int64_t(edges.size()), edges.data(), costs.data(), nullptr) < 0)
                    throw std::runtime_error(cyclemean_last_error());
                last = checked(cyclemean_solver_solve, solver, options);
            });
        };
        double fresh = time_ours(problem).ms;
        std::vector<double> scattered, dearer, fresh_after;
        Random random{2};
        // A new cost is another draw from the family's own distribution, under the same hiding.
        Csr plain = name == "hidden"       ? main_families[0](1000000)
                    : name == "long-cycle" ? Builder().sparse(1000000, 100).finish()
                                           : csr;
        for (int round = 0; round < 51; round++) {
            std::vector<int64_t> edges(10);
            for (auto &edge : edges) {
                edge = random(0, csr.edges() - 1);
                problem.costs[edge] =
                    0.001 * double(csr.costs[edge] - plain.costs[edge] + plain.costs[random(0, csr.edges() - 1)]);
            }
            scattered.push_back(resolve(edges));
        }
        for (int round = 0; round < 9; round++) {
            int64_t edge = last->cycle_edges[random(0, last->cycle_length - 1)];
            problem.costs[edge] += 5;
            dearer.push_back(resolve({edge}));
            fresh_after.push_back(ms_of([&] { checked(cyclemean_solve, &graph, options); }));
        }
        if (last->value != checked(cyclemean_solve, &graph, options)->value)
            throw std::runtime_error("a re-solve is wrong");
        cyclemean_solver_free(solver);
        print_row({name, figure(fresh), figure(median(scattered)), figure(fresh / median(scattered)),
                   figure(median(dearer)), figure(median(fresh_after))});
    });
}

// Times one solve for each setting, on every circuit of 4,000 edges or more and every family.
template <class Set> void settings_section(const std::vector<std::string> &columns, Set set) {
    heading(columns);
    Visit visit = [&](const Subject &subject) {
        auto &[name, csr, ratio, maximize] = subject;
        std::vector<std::string> cells{name};
        for (int32_t column = 0; column + 1 < int32_t(columns.size()); column++) {
            cyclemean_options options = subject.as<double>().options();
            options.time_limit = 10;
            set(options, column);
            try {
                double ms = time_ours(Problem<int64_t>(csr, false), options).ms;
                cells.push_back(ms >= 10000 ? ">10000" : figure(ms));
            } catch (const std::runtime_error &) {
                cells.push_back("refused");
            }
        }
        print_row(cells);
    };
    for_circuits(4000, visit), for_families(main_families, 1000000, visit);
}

void algorithms_section() {
    settings_section({"graph", "auto", "Howard", "bisection", "LP", "Karp", "parametric"},
                     [](cyclemean_options &options, int32_t column) { options.algorithm = column; });
}

void outputs_section() {
    settings_section({"graph", "none", "potentials", "policy", "critical edges", "certificate"},
                     [](cyclemean_options &options, int32_t column) { options.outputs = 1u << column >> 1; });
}

// A stop can take as long as the longest silence between two progress calls, counting the call's start and end.
void stopping_section() {
    heading({"graph", "auto", "Howard", "bisection", "LP", "Karp", "parametric"});
    for_families(main_families, 10000000, [](const Subject &subject) {
        auto &[name, csr, ratio, maximize] = subject;
        using Clock = std::chrono::steady_clock;
        struct Watch {
            Clock::time_point last = Clock::now();
            double longest = 0;
        };
        Problem<double> problem(csr, false);
        cyclemean_graph graph = problem.describe();
        std::vector<std::string> cells{name};
        for (int32_t algorithm = 0; algorithm <= CYCLEMEAN_ALGORITHM_PARAMETRIC; algorithm++) {
            Watch watch;
            cyclemean_options options = subject.as<double>().options();
            options.algorithm = algorithm, options.outputs = 15, options.time_limit = algorithm ? 5 : 60;
            options.user_data = &watch;
            options.progress = [](const cyclemean_progress *, void *user_data) {
                auto &[last, longest] = *static_cast<Watch *>(user_data);
                longest = std::max(longest, std::chrono::duration<double, std::milli>(Clock::now() - last).count());
                last = Clock::now();
                return 0;
            };
            cyclemean_result *result;
            cyclemean_solve(&graph, &options, &result);
            options.progress(nullptr, &watch);
            cyclemean_result_free(result);
            cells.push_back(figure(watch.longest));
        }
        print_row(cells);
    });
}
