// The sections that time cyclemean_solve for the bare cycle.
#include <malloc.h>

#include <cfloat>
#include <utility>

#include "chart.hpp"
#include "cliffs.hpp"
#include "control.hpp"
#include "forms.hpp"
#include "sections.hpp"
#include "tables.hpp"

namespace {

std::string both(const std::string &whole, const std::string &real) { return whole + ", " + real; }

// Of integers and doubles, the one with the lower speed-up. A mere lower bound counts only if both are.
Comparison weaker(const Comparison &whole, const Comparison &real) {
    if (whole.is_any_peer_right != real.is_any_peer_right) return whole.is_any_peer_right ? whole : real;
    return real.speedup < whole.speedup ? real : whole;
}

// One row a graph, with each peer's time. A cell has the figure for integers, and then for doubles.
struct Race {
    Leads leads[2];
    std::vector<ChartLine> lines;

    Race() { heading({"graph", "edges", "question", "LEMON ms", "Boost ms", "stand-in ms", "ours ms", "passes", "times faster"}); }

    void enter(const Subject &subject, const Problem<double> &in_doubles) {
        Comparison whole = compare(subject.as<int64_t>()), real = compare(in_doubles);
        double pass = time_floor(in_doubles);
        auto drawn = [](const Comparison &row) { return row.is_any_peer_right ? row.speedup : NAN; };
        lines.push_back({subject.name, {drawn(whole), drawn(real)}});
        leads[0].add(whole), leads[1].add(real);
        print_row({subject.name, std::to_string(subject.graph.edges()), subject.question(),
                   subject.ratio ? "-" : both(whole.lemon, real.lemon), both(whole.boost, real.boost),
                   both(whole.stand_in, real.stand_in), both(figure(whole.ours), figure(real.ours)),
                   both(figure(whole.ours / pass), figure(real.ours / pass)), both(whole.lead(), real.lead())});
    }
    void enter(const Subject &subject) { enter(subject, subject.as<double>()); }
    void sum_up() const { leads[0].print("Times faster with integers"), leads[1].print("With doubles"); }
};

void draw_once(const std::vector<ChartLine> &lines) {
    if (!chart_path.empty() && with_peers && !lines.empty()) draw_chart(lines, std::exchange(chart_path, ""));
}

// Each family as a mean and as a ratio.
void families_table(const std::vector<Family> &families, uint64_t seeds, bool with_circuits) {
    heading({"graph", "mean: ours ms", "times faster", "ratio: ours ms", "times faster"});
    Leads leads;
    std::vector<ChartLine> lines;
    auto print = [&](const std::string &name, const std::vector<Csr> &graphs) {
        std::vector<std::string> cells{name};
        for (bool ratio : {false, true}) {
            std::vector<double> times, speedups[2];
            std::vector<Comparison> rows;
            for (auto &graph : graphs) {
                Comparison whole = compare(Problem<int64_t>(graph, ratio)), real = compare(Problem<double>(graph, ratio));
                times.push_back(std::max(whole.ours, real.ours)), rows.push_back(weaker(whole, real));
                speedups[0].push_back(whole.speedup), speedups[1].push_back(real.speedup);
            }
            lines.push_back({name + (ratio ? ", ratio" : ", mean"), {median(speedups[0]), median(speedups[1])}});
            std::sort(rows.begin(), rows.end(), [](auto &a, auto &b) { return a.speedup < b.speedup; });
            const Comparison &middle = rows[(rows.size() - 1) / 2];
            leads.add(middle);
            cells.insert(cells.end(), {figure(median(times)), middle.lead() + (rows.size() > 1 ? " (" + rows[0].lead() + ")" : "")});
        }
        print_row(cells);
    };
    for (auto &family : families) {
        std::vector<Csr> graphs;
        for (uint64_t seed = 1; seed <= seeds && is_wanted(family.name); seed++) graphs.push_back(family(1000000, seed));
        if (!graphs.empty()) print(family.name, graphs);
    }
    if (with_circuits) for_circuits(4000, [&](const Subject &subject) { print(subject.name, {subject.graph}); });
    leads.print("Times faster");
    draw_once(lines);
}

double status_bytes(const std::string &key) {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;)
        if (word == key && status >> word) return 1024 * std::stod(word);
    return NAN;
}

// The rise in the peak resident size during a solve, as a share of 64 bytes a vertex and 16 an edge.
template <class W> double share_of_memory(const Problem<W> &problem) {
    auto measure_peak = [&] {
        cyclemean_graph graph = problem.describe();
        // The first solve pages in the library's code.
        checked(cyclemean_solve, &graph, problem.options());
        malloc_trim(0);
        std::ofstream("/proc/self/clear_refs") << "5";
        double before = status_bytes("VmRSS:");
        checked(cyclemean_solve, &graph, problem.options());
        return Timing{0, status_bytes("VmHWM:") - before};
    };
    return in_child(measure_peak, {0, NAN}).value / (64.0 * problem.graph.vertices() + 16.0 * problem.graph.edges());
}

// The time with every cost changed, over the plain time.
template <class W, class Change> double slowdown(const Subject &subject, Change change) {
    Problem<W> plain = subject.as<W>(), changed = plain;
    for (auto &cost : changed.costs) cost = change(cost);
    return middle_round([&] { return Pair{time_ours(changed).ms, time_ours(plain).ms}; }, 3).speedup;
}

} // namespace

void real_section() {
    Race race;
    for_real_graphs([&](const Subject &subject) { race.enter(subject); });
    race.sum_up();
    draw_once(race.lines);
    if (race.lines.empty() && only.empty()) main_section();
}

void control_section() {
    Race race;
    for (auto &[family, ratio] : control_models)
        if (is_wanted(family.name)) race.enter({family.name, family(1000000), ratio});
    race.sum_up();
}

void cliffs_section() {
    Race race;
    for (auto &cliff : cliffs) {
        if (!is_wanted(cliff.family.name)) continue;
        Csr graph = cliff.family(cliff.edges);
        Subject subject{cliff.family.name, graph, cliff.ratio};
        Problem<double> in_doubles = subject.as<double>();
        if (cliff.real_costs) in_doubles.costs = cliff.real_costs(graph);
        race.enter(subject, in_doubles);
    }
    race.sum_up();
}

void variants_section() {
    std::vector<std::string> columns{"graph"};
    columns.insert(columns.end(), form_names.begin(), form_names.end());
    heading(columns);
    std::vector<double> passes;
    Leads leads;
    for_real_graphs([&](const Subject &subject) {
        std::vector<std::string> cells{subject.name};
        for (auto &name : form_names) {
            auto form = form_of({subject.graph, subject.ratio, subject.maximize}, name);
            if (!form) {
                cells.push_back("-");
                continue;
            }
            Subject asked{subject.name, form->graph, form->ratio, form->maximize};
            Comparison whole = compare(asked.as<int64_t>()), row = weaker(whole, compare(asked.as<double>()));
            leads.add(row), passes.push_back(row.ours / time_floor(Problem<double>(form->graph, false)));
            cells.push_back(row.lead() + " (" + figure(passes.back()) + ")");
        }
        print_row(cells);
    });
    leads.print("Times faster"), print_summary("Passes", passes);
}

void baselines_section() {
    heading({"graph", "times faster than Howard", "than parametric", "share of the time allowed",
             "time with h to 1e15, over small h", "doubles over integers"});
    std::vector<double> columns[5];
    for_real_graphs([&](const Subject &subject) {
        auto over = [](auto first, auto second) { return middle_round([&] { return Pair{first().ms, second().ms}; }, 3).speedup; };
        Problem<int64_t> whole = subject.as<int64_t>();
        Problem<double> real = subject.as<double>();
        auto lead_over = [&](int32_t algorithm) {
            cyclemean_options named = whole.options();
            named.algorithm = algorithm;
            return over([&] { return time_ours(whole, named); }, [&] { return time_ours(whole); });
        };
        Csr low = Builder::of(subject.graph).hide(10 * dearest_cost(subject.graph)).finish();
        Csr high = Builder::of(subject.graph).hide(1000000000000000).finish();
        Problem<int64_t> small(low, subject.ratio, subject.maximize), large(high, subject.ratio, subject.maximize);
        double howard = lead_over(CYCLEMEAN_ALGORITHM_HOWARD), parametric = lead_over(CYCLEMEAN_ALGORITHM_PARAMETRIC);
        // The default is allowed 1.25 times the better of the two, and three passes.
        double passes = over([&] { return time_ours(whole); }, [&] { return Timing{time_floor(whole)}; });
        double row[] = {howard, parametric, 1 / (1.25 * std::min(howard, parametric) + 3 / passes),
                        over([&] { return time_ours(large); }, [&] { return time_ours(small); }),
                        over([&] { return time_ours(real); }, [&] { return time_ours(whole); })};
        std::vector<std::string> cells{subject.name};
        for (int at = 0; at < 5; at++) columns[at].push_back(row[at]), cells.push_back(figure(row[at]));
        print_row(cells);
    });
    const char *titles[] = {"Howard", "Parametric", "Share", "Large h", "Doubles"};
    for (int at = 0; at < 5; at++) print_summary(titles[at], columns[at]);
}

void main_section() { families_table(main_families, 3, true); }

void extra_section() { families_table(extra_families, 1, false); }

void numbers_section() {
    heading({"graph", "int64 + 1e15", "int64 + 1.7e18", "double + 1e15", "double + 1.7e9", "30% DBL_MAX"});
    for_families(main_families, 1000000, [](const Subject &subject) {
        auto plus = [](auto offset) { return [=](auto cost) { return cost + offset; }; };
        Random random;
        print_row({subject.name, figure(slowdown<int64_t>(subject, plus(1000000000000000))),
                   figure(slowdown<int64_t>(subject, plus(1700000000000000000))),
                   figure(slowdown<double>(subject, [](double cost) { return std::round(1000 * cost) + 1e15; })),
                   figure(slowdown<double>(subject, plus(1.7e9))),
                   figure(slowdown<double>(subject, [&](double cost) { return random(0, 9) < 3 ? DBL_MAX : cost; }))});
    });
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
    std::vector<double> gains;
    Visit visit = [&](const Subject &subject) {
        Problem<double> problem = subject.as<double>();
        cyclemean_graph graph = problem.describe();
        cyclemean_options one = problem.options(), two = one;
        two.threads = 2;
        Result a = checked(cyclemean_solve, &graph, one), b = checked(cyclemean_solve, &graph, two);
        if (!std::equal(a->cycle_edges, a->cycle_edges + a->cycle_length, b->cycle_edges,
                        b->cycle_edges + b->cycle_length))
            throw std::runtime_error("two threads found another cycle in " + subject.name);
        auto [alone, paired, gain] =
            middle_round([&] { return Pair{time_ours(problem, one).ms, time_ours(problem, two).ms}; });
        gains.push_back(gain);
        print_row({subject.name, std::to_string(graph.num_edges), figure(alone), figure(paired), figure(gain)});
    };
    for_real_graphs(visit);
    std::vector<double> real_gains = std::exchange(gains, {});
    for_families(main_families, 10000000, visit);
    print_summary("Real graphs", real_gains), print_summary("Families", gains);
}

void scale_section() {
    heading({"graph", "edges", "ours ms", "share of the memory allowed"});
    Visit visit = [](const Subject &subject) {
        Problem<double> problem = subject.as<double>();
        print_row({subject.name, std::to_string(subject.graph.edges()), figure(time_ours(problem).ms),
                   figure(share_of_memory(problem))});
    };
    for_real_graphs(visit);
    for_families(main_families, 1000000, visit), for_families(extra_families, 1000000, visit);
    for (int32_t edges : {10000000, 100000000})
        for_families({main_families[0], main_families[2], main_families[5]}, edges, visit);
}
