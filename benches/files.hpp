// The public graphs, read in place. docs/testing.md describes their folder.
#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "../examples-c/dimacs.h"
#include "families.hpp"

inline Builder read_graph(const std::string &path) {
    int ends[2];
    if (pipe(ends) != 0) throw std::runtime_error("cannot make a pipe");
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO), close(ends[0]);
        execlp("gzip", "gzip", "-dcf", "--", path.c_str(), nullptr);
        _exit(1);
    }
    close(ends[1]);
    dimacs file;
    Builder builder;
    bool ok = dimacs_read(("/dev/fd/" + std::to_string(ends[0])).c_str(), &file) &&
              file.graph.weight_type == CYCLEMEAN_WEIGHT_I64;
    close(ends[0]), waitpid(child, nullptr, 0);
    builder.n = int32_t(file.graph.num_vertices);
    for (int64_t e = 0; ok && e < file.graph.num_edges; e++)
        builder.add(file.sources[e] - 1, file.targets[e] - 1, file.costs[e].whole, file.times[e].whole);
    dimacs_free(&file);
    if (!ok) throw std::runtime_error(path + " is no DIMACS file with integer weights. " + file.error);
    return builder;
}

// A real graph, and what its users ask of it.
struct Question {
    std::string name, path;
    bool maximize, ratio;
};

inline std::vector<Question> read_questions(const std::string &data_folder) {
    std::ifstream table(data_folder + "/real/questions.tsv");
    std::vector<Question> questions;
    std::string line, file, objective, problem;
    for (getline(table, line); getline(table, line) && std::istringstream(line) >> file >> objective >> problem;)
        questions.push_back(
            {file.substr(0, file.find('.')), data_folder + "/real/" + file, objective == "max", problem == "ratio"});
    return questions;
}
