// What the sections share: the graphs to visit, the comparison with the peers, and Markdown tables.
#pragma once

#include <filesystem>

#include "files.hpp"
#include "peers.hpp"

inline std::string data_folder, chart_path, only;
inline bool with_peers = true;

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
    std::string lemon = "-", boost = "-";
    bool is_faster_peer_wrong = false;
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
        if (row.speedup == peer.ms / ours.ms) row.is_faster_peer_wrong = !agrees && !std::isnan(peer.value);
        return (std::isnan(peer.value) ? ">" : "") + figure(unit * peer.ms) +
               (agrees || std::isnan(peer.value) ? "" : "*");
    };
    if (with_peers && problem.times.empty()) row.lemon = enter(time_lemon(problem, limit_seconds));
    if (with_peers) row.boost = enter(time_boost(problem, limit_seconds));
    if (with_peers && !agreed) {
        cyclemean_graph graph = problem.describe();
        cyclemean_options options = problem.options();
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

