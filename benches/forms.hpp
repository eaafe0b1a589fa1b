// Ways to ask one question that leave its optimal cycles as they are.
#pragma once

#include <optional>

#include "families.hpp"

struct Form {
    Csr graph;
    bool ratio, maximize;
};

inline const std::vector<std::string> form_names = {"given", "reversed", "shuffled", "retimed", "reciprocal"};

inline int64_t dearest_cost(const Csr &graph) {
    int64_t dearest = 0;
    for (int64_t cost : graph.costs) dearest = std::max(dearest, std::abs(cost));
    return dearest;
}

// A graph with a negative cost has no reciprocal, as that would be a negative time.
inline std::optional<Form> form_of(const Form &given, const std::string &name) {
    Builder builder = Builder::of(given.graph);
    if (name == "reversed") builder.reverse();
    if (name == "shuffled") builder.shuffle();
    if (name == "retimed") builder.hide(10 * dearest_cost(given.graph));
    if (name != "reciprocal") return Form{builder.finish(), given.ratio, given.maximize};
    for (auto &edge : builder.edges) {
        if (edge.cost < 0) return std::nullopt;
        edge = {edge.source, edge.target, given.ratio ? edge.time : 1, edge.cost};
    }
    return Form{builder.finish(), true, !given.maximize};
}
