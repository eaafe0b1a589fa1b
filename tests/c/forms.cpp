// Every form of each real graph has the same optimum, and none takes far more counted work than the best.
#include "../../benches/files.hpp"
#include "../../benches/forms.hpp"
#include "../../benches/measure.hpp"

// A local optimum takes under a pass to find, until a retiming hides it. So a few passes are always allowed.
constexpr double most_over_best = 8, passes_allowed = 8;

int main(int, char **argv) {
    auto questions = read_questions(argv[1]);
    bool holds = !questions.empty();
    for (auto &question : questions) {
        Form given{read_graph(question.path).finish(), question.ratio, question.maximize};
        std::vector<double> passes;
        std::optional<std::pair<int64_t, int64_t>> optimum;
        for (auto &name : form_names) {
            auto form = form_of(given, name);
            if (!form) continue;
            Problem<int64_t> problem(form->graph, form->ratio, form->maximize);
            cyclemean_graph graph = problem.describe();
            Result result = checked(cyclemean_solve, &graph, problem.options());
            std::pair fraction{result->numerator, result->denominator};
            if (name == "reciprocal") std::swap(fraction.first, fraction.second);
            if (!optimum) optimum = fraction;
            holds &= fraction == *optimum;
            passes.push_back(double(result->work) / double(graph.num_vertices + graph.num_edges));
            printf("%s, %s: %g in %.1f passes\n", question.name.c_str(), name.c_str(), result->value, passes.back());
        }
        auto [best, worst] = std::minmax_element(passes.begin(), passes.end());
        holds &= *worst <= most_over_best * std::max(*best, passes_allowed);
    }
    return holds ? 0 : 1;
}
