// What the sections share: the graphs to visit, the comparison with the peers, and Markdown tables.
#pragma once

#include <filesystem>

#include "files.hpp"
#include "peers.hpp"

inline std::string data_folder, chart_path, only;
inline bool with_peers = true, with_trace = false;

// A graph and the question to ask of it.
struct Subject {
    std::string name;
    const Csr &graph;
    bool ratio = false, maximize = false;

    template <class W> Problem<W> as() const { return Problem<W>(graph, ratio, maximize); }
    std::string question() const { return std::string(maximize ? "max " : "min ") + (ratio ? "ratio" : "mean"); }
};
using Visit = std::function<void(const Subject &)>;

inline bool is_wanted(const std::string &name) { return name.find(only) != std::string::npos; }

inline void for_families(const std::vector<Family> &families, int32_t edges, const Visit &visit) {
    for (auto &family : families)
        if (is_wanted(family.name)) visit({family.name, family(edges)});
}

inline void for_circuits(int32_t least_edges, const Visit &visit) {
    std::error_code absent;
    std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(data_folder + "/circuits", absent),
                                             {});
    if (absent)
        fprintf(stderr, "Skipped the circuits: no folder %s/circuits. See docs/testing.md.\n", data_folder.c_str());
    std::sort(paths.begin(), paths.end());
    for (auto &path : paths) {
        if (path.extension() != ".d" || !is_wanted(path.stem())) continue;
        Csr graph = read_graph(path).finish();
        if (graph.edges() >= least_edges) visit({path.stem(), graph});
    }
}

inline void for_real_graphs(const Visit &visit) {
    auto questions = read_questions(data_folder);
    if (questions.empty())
        fprintf(stderr, "Skipped the real graphs: no folder %s/real. See docs/testing.md.\n", data_folder.c_str());
    for (auto &[name, path, maximize, ratio] : questions)
        if (is_wanted(name)) visit({name, read_graph(path).finish(), ratio, maximize});
}

inline void heading(const std::vector<std::string> &columns) {
    std::string rule = "|";
    printf("\n|");
    for (auto &column : columns) printf(" %s |", column.c_str()), rule += "---|";
    printf("\n%s\n", rule.c_str());
}

inline void print_row(const std::vector<std::string> &cells) {
    for (auto &cell : cells) printf("| %s ", cell.c_str());
    printf("|\n");
    fflush(stdout);
}

inline std::string figure(double value) {
    char text[32];
    snprintf(text, sizeof text, "%.*f", value >= 99.5 ? 0 : value >= 9.95 ? 1 : value >= 0.995 ? 2 : 3, value);
    return std::isnan(value) ? "-" : text;
}

inline double least(const std::vector<double> &values) { return *std::min_element(values.begin(), values.end()); }
inline double most(const std::vector<double> &values) { return *std::max_element(values.begin(), values.end()); }

inline void print_summary(const std::string &title, const std::vector<double> &values) {
    if (!values.empty())
        printf("\n%s: least %s, median %s, most %s.\n", title.c_str(), figure(least(values)).c_str(),
               figure(median(values)).c_str(), figure(most(values)).c_str());
}

struct Comparison {
    double ours, speedup = NAN;
    std::string lemon = "-", boost = "-", stand_in = "-";
    // If no peer is right, the speed-up is a lower bound: it is over the quickest wrong answer, or the time limit.
    bool is_any_peer_right = false;

    std::string lead() const { return (is_any_peer_right || std::isnan(speedup) ? "" : ">") + figure(speedup); }
};

// The speed-ups of some rows. A lower bound counts as it stands for the median, and not at all for the least.
struct Leads {
    std::vector<double> all, exact;

    void add(const Comparison &row) {
        all.push_back(row.speedup);
        if (row.is_any_peer_right) exact.push_back(row.speedup);
    }
    void print(const std::string &title) const {
        if (!exact.empty())
            printf("\n%s: least %s, median %s.\n", title.c_str(), figure(least(exact)).c_str(), figure(median(all)).c_str());
    }
};

template <class W> void prove(const Problem<W> &problem, double value) {
    cyclemean_graph graph = problem.describe();
    cyclemean_options options = problem.options();
    options.outputs = CYCLEMEAN_OUTPUT_CERTIFICATE;
    Result result = checked(cyclemean_solve, &graph, options);
    if (cyclemean_verify(&graph, &options, result.get(), nullptr) != CYCLEMEAN_OK || result->value != value)
        throw std::runtime_error(std::string("our answer is wrong: ") + cyclemean_last_error());
}

// A peer's time is starred if its answer differs. If none agrees ours is proved, and a failed proof ends the run.
template <class W> Comparison compare_once(const Problem<W> &problem, unsigned limit_seconds, double unit) {
    Timing ours = time_ours(problem);
    Comparison row{unit * ours.ms};
    if (!with_peers) return row;
    double right_ms = INFINITY, wrong_ms = INFINITY;
    // An optimum near zero is the sum of costs that cancel, so a peer may miss it by their rounding.
    auto is_right = [&](Timing peer) {
        return peer.value == ours.value || std::abs(peer.value - ours.value) <= 1e-9 * std::abs(ours.value) + 1e-12;
    };
    auto enter = [&](Timing peer) {
        double &fastest = is_right(peer) ? right_ms : wrong_ms;
        fastest = std::min(fastest, peer.ms);
        if (peer.ms == 1000.0 * limit_seconds) return ">" + figure(unit * peer.ms);
        return figure(unit * peer.ms) + (is_right(peer) ? "" : "*");
    };
    // A peer that is slower than a right one cannot win, so it is not waited for.
    auto shorten_limit = [&] { limit_seconds = unsigned(std::min<double>(limit_seconds, right_ms / 1000 + 2)); };
    row.stand_in = enter(time_stand_in(problem, limit_seconds));
    if (shorten_limit(); problem.times.empty()) row.lemon = enter(time_lemon(problem, limit_seconds));
    shorten_limit();
    Timing boost = time_boost(problem, limit_seconds, 0.005);
    for (int retry = 1; retry <= 4 && !is_right(boost) && !std::isnan(boost.value) && boost.ms < right_ms; retry++)
        boost = time_boost(problem, limit_seconds, 0.005 / std::pow(100, retry));
    row.boost = enter(boost);
    row.is_any_peer_right = right_ms < INFINITY;
    row.speedup = (row.is_any_peer_right ? right_ms : wrong_ms) / ours.ms;
    if (!row.is_any_peer_right) prove(problem, ours.value);
    return row;
}

template <class W> void print_trace(const Problem<W> &problem) {
    cyclemean_graph graph = problem.describe();
    cyclemean_options options = problem.options();
    options.trace = [](const char *line, void *) { printf("    %s\n", line); };
    checked(cyclemean_solve, &graph, options);
}

template <class W> Comparison compare(const Problem<W> &problem, unsigned limit_seconds = 10, double unit = 1) {
    if (with_trace) print_trace(problem);
    auto round = [&] { return compare_once(problem, limit_seconds, unit); };
    return with_peers ? middle_round(round) : round();
}
