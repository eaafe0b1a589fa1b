// The benchmark. Each section prints one Markdown table of docs/benchmark.md, which gives the method.
#include <malloc.h>

#include <filesystem>
#include <map>

#include "chart.hpp"
#include "peers.hpp"

namespace {

const char *const usage = "usage: bench [--data DIR] [--chart FILE] [--only GRAPH] [--no-peers] SECTION...\n"
                          "sections: main extra small threads scale resolve algorithms outputs stopping\n";

std::string data_folder, chart_path, only;
bool with_peers = true;

using Visit = std::function<void(const std::string &name, const Csr &graph)>;

void for_families(const std::vector<Family> &families, int32_t edges, const Visit &visit) {
    for (auto &family : families)
        if (only.empty() || only == family.name) visit(family.name, family(edges));
}

void for_circuits(int32_t least_edges, const Visit &visit) {
    std::error_code absent;
    std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(data_folder + "/circuits", absent),
                                             {});
    if (absent)
        fprintf(stderr, "Skipped the circuits: no folder %s/circuits. See docs/testing.md.\n", data_folder.c_str());
    std::sort(paths.begin(), paths.end());
    for (auto &path : paths) {
        if (path.extension() != ".d" || (!only.empty() && only != path.stem())) continue;
        Csr graph = read_graph(path);
        if (graph.edges() >= least_edges) visit(path.stem(), graph);
    }
}

void heading(const std::vector<std::string> &columns) {
    std::string rule = "|";
    printf("\n|");
    for (auto &column : columns) printf(" %s |", column.c_str()), rule += "---|";
    printf("\n%s\n", rule.c_str());
}

std::string figure(double value) {
    char text[32];
    snprintf(text, sizeof text,
             value >= 99.5    ? "%.0f"
             : value >= 9.95  ? "%.1f"
             : value >= 0.995 ? "%.2f"
                              : "%.3f",
             value);
    return text;
}

struct Comparison {
    double ours, speedup = NAN;
    std::string lemon = "-", boost = "-";
};

// A peer's time is starred if its answer differs. Ours is then proved, and a failed proof ends the run.
template <class W> Comparison compare_once(const Problem<W> &problem, unsigned limit_seconds, double unit) {
    Timing ours = time_ours(problem);
    Comparison row{unit * ours.ms};
    bool agreed = false;
    auto enter = [&](Timing peer) {
        row.speedup = std::fmin(row.speedup, peer.ms / ours.ms);
        bool agrees = peer.value == ours.value || std::abs(peer.value - ours.value) <= 1e-9 * std::abs(ours.value);
        agreed |= agrees;
        return (std::isnan(peer.value) ? ">" : "") + figure(unit * peer.ms) +
               (agrees || std::isnan(peer.value) ? "" : "*");
    };
    if (with_peers && problem.times.empty()) row.lemon = enter(time_lemon(problem, limit_seconds));
    if (with_peers) row.boost = enter(time_boost(problem, limit_seconds));
    if (with_peers && !agreed) {
        cyclemean_graph graph = problem.describe();
        cyclemean_options options = default_options();
        options.outputs = CYCLEMEAN_OUTPUT_CERTIFICATE;
        Result result = checked(cyclemean_solve, &graph, options);
        if (cyclemean_verify(&graph, &options, result.get(), nullptr) != CYCLEMEAN_OK || result->value != ours.value)
            throw std::runtime_error(std::string("our answer is wrong: ") + cyclemean_last_error());
    }
    return row;
}

template <class W> Comparison compare(const Problem<W> &problem, unsigned limit_seconds = 10, double unit = 1) {
    auto round = [&] { return compare_once(problem, limit_seconds, unit); };
    return with_peers ? middle_round(round) : round();
}

void print_row(const std::vector<std::string> &cells) {
    for (auto &cell : cells) printf("| %s ", cell.c_str());
    printf("|\n");
    fflush(stdout);
}

std::vector<ChartLine> against_peers(const std::function<void(const Visit &)> &for_graphs) {
    heading({"graph", "problem", "weights", "LEMON ms", "Boost ms", "ours ms", "passes", "times faster"});
    std::vector<ChartLine> lines;
    std::vector<double> speedups, passes, double_costs;
    for_graphs([&](const std::string &name, const Csr &graph) {
        lines.push_back({name, {}});
        for (bool ratio : {false, true}) {
            auto run = [&](const auto &problem, int is_double) {
                Comparison row = compare(problem);
                passes.push_back(row.ours / time_floor(problem));
                speedups.push_back(lines.back().speedups[2 * ratio + is_double] = row.speedup);
                print_row({name, ratio ? "ratio" : "mean", is_double ? "double" : "int64", row.lemon, row.boost,
                           figure(row.ours), figure(passes.back()), figure(row.speedup)});
            };
            Problem<int64_t> whole(graph, ratio);
            Problem<double> real(graph, ratio);
            run(whole, 0), run(real, 1);
            double_costs.push_back(middle_round([&] { return Pair{time_ours(real).ms, time_ours(whole).ms}; }).speedup);
        }
    });
    if (lines.empty()) throw std::runtime_error("no graph is named " + only);
    printf("\nTimes faster: least %.1f, median %.1f. Passes: median %.1f. Doubles over integers: median %.2f, most "
           "%.2f.\n",
           *std::min_element(speedups.begin(), speedups.end()), median(speedups), median(passes), median(double_costs),
           *std::max_element(double_costs.begin(), double_costs.end()));
    return lines;
}

void main_section() {
    auto lines =
        against_peers([](auto &visit) { for_families(main_families, 1000000, visit), for_circuits(4000, visit); });
    if (!chart_path.empty() && with_peers) draw_chart(lines, chart_path);
}

void extra_section() {
    against_peers([](auto &visit) { for_families(extra_families, 1000000, visit); });
}

// Several graphs of each size, as one tiny graph's luck would decide the row.
void small_section() {
    heading({"edges", "problem", "ours µs, median", "times faster, least", "times faster, median"});
    for (int32_t edges : {10, 100, 1000})
        for (bool ratio : {false, true}) {
            std::vector<double> times, speedups;
            for (uint64_t seed = 1; seed <= 9; seed++) {
                Builder builder;
                builder.random.state = seed;
                Csr graph = builder.sparse(edges).finish();
                for (auto &row : {compare(Problem<int64_t>(graph, ratio), 10, 1000),
                                  compare(Problem<double>(graph, ratio), 10, 1000)})
                    times.push_back(row.ours), speedups.push_back(row.speedup);
            }
            print_row({std::to_string(edges), ratio ? "ratio" : "mean", figure(median(times)),
                       figure(*std::min_element(speedups.begin(), speedups.end())), figure(median(speedups))});
        }
}

void threads_section() {
    heading({"graph", "edges", "1 thread ms", "2 threads ms", "times faster"});
    for (int32_t edges : {1000, 100000, 10000000}) {
        std::vector<double> gains;
        for_families(main_families, edges, [&](const std::string &name, const Csr &csr) {
            Problem<double> problem(csr, false);
            cyclemean_graph graph = problem.describe();
            cyclemean_options one = default_options(), two = one;
            two.threads = 2;
            Result a = checked(cyclemean_solve, &graph, one), b = checked(cyclemean_solve, &graph, two);
            if (!std::equal(a->cycle_edges, a->cycle_edges + a->cycle_length, b->cycle_edges,
                            b->cycle_edges + b->cycle_length))
                throw std::runtime_error("two threads found another cycle in " + name);
            auto [alone, paired, gain] =
                middle_round([&] { return Pair{time_ours(problem, one).ms, time_ours(problem, two).ms}; });
            gains.push_back(gain);
            if (edges == 10000000)
                print_row({name, std::to_string(edges), figure(alone), figure(paired), figure(gains.back())});
        });
        print_row({"median", std::to_string(edges), "", "", figure(median(gains))});
    }
}

double status_bytes(const std::string &key) {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;)
        if (word == key && status >> word) return 1024 * std::stod(word);
    return NAN;
}

void scale_section() {
    heading({"graph", "edges", "ours ms", "extra MB", "allowed MB", "LEMON ms", "Boost ms", "times faster"});
    for (int32_t edges : {1000000, 10000000, 100000000})
        for_families({main_families[0], main_families[2], main_families[5]}, edges, [&](auto &name, const Csr &csr) {
            Problem<int64_t> problem(csr, false);
            auto measure_peak = [&] {
                malloc_trim(0);
                std::ofstream("/proc/self/clear_refs") << "5";
                double before = status_bytes("VmRSS:");
                cyclemean_graph graph = problem.describe();
                checked(cyclemean_solve, &graph, default_options());
                return Timing{0, status_bytes("VmHWM:") - before};
            };
            double extra = in_child(measure_peak, {0, NAN}).value, allowed = 64.0 * csr.vertices() + 16.0 * csr.edges();
            Comparison row = edges < 100000000 ? compare(problem, edges / 100000) : Comparison{time_ours(problem).ms};
            print_row({name, std::to_string(edges), figure(row.ours), figure(extra / 1e6), figure(allowed / 1e6),
                       row.lemon, row.boost, std::isnan(row.speedup) ? "-" : figure(row.speedup)});
        });
}

void resolve_section() {
    heading({"graph", "fresh ms", "10 random costs ms", "times faster", "dearer cycle ms", "fresh after it ms"});
    for_families(main_families, 1000000, [](const std::string &name, const Csr &csr) {
        Problem<double> problem(csr, false);
        cyclemean_graph graph = problem.describe();
        cyclemean_options options = default_options();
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
    Visit visit = [&](const std::string &name, const Csr &csr) {
        std::vector<std::string> cells{name};
        for (int32_t column = 0; column + 1 < int32_t(columns.size()); column++) {
            cyclemean_options options = default_options();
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
    settings_section({"graph", "auto", "Howard", "bisection", "LP", "Karp"},
                     [](cyclemean_options &options, int32_t column) { options.algorithm = column; });
}

void outputs_section() {
    settings_section({"graph", "none", "potentials", "policy", "critical edges", "certificate"},
                     [](cyclemean_options &options, int32_t column) { options.outputs = 1u << column >> 1; });
}

// A stop can take as long as the longest silence between two progress calls, counting the call's start and end.
void stopping_section() {
    heading({"graph", "auto", "Howard", "bisection", "LP", "Karp"});
    for_families(main_families, 10000000, [](const std::string &name, const Csr &csr) {
        using Clock = std::chrono::steady_clock;
        struct Watch {
            Clock::time_point last = Clock::now();
            double longest = 0;
        };
        Problem<double> problem(csr, false);
        cyclemean_graph graph = problem.describe();
        std::vector<std::string> cells{name};
        for (int32_t algorithm = 0; algorithm < 5; algorithm++) {
            Watch watch;
            cyclemean_options options = default_options();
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

} // namespace

int main(int argc, char **argv) try {
    const std::map<std::string, void (*)()> sections = {{"main", main_section},
                                                        {"extra", extra_section},
                                                        {"small", small_section},
                                                        {"threads", threads_section},
                                                        {"scale", scale_section},
                                                        {"resolve", resolve_section},
                                                        {"algorithms", algorithms_section},
                                                        {"outputs", outputs_section},
                                                        {"stopping", stopping_section}};
    const std::map<std::string, std::string *> settings = {
        {"--data", &data_folder}, {"--chart", &chart_path}, {"--only", &only}};
    if (argc == 1) return fputs(usage, stderr), 2;
    for (int at = 1; at < argc; at++) {
        std::string word = argv[at];
        if (word == "--no-peers") with_peers = false;
        else if (settings.count(word) && at + 1 < argc) *settings.at(word) = argv[++at];
        else if (sections.count(word)) sections.at(word)();
        else return fputs(usage, stderr), 2;
    }
} catch (const std::exception &error) {
    fprintf(stderr, "bench: %s\n", error.what());
    return 1;
}
