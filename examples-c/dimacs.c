/* Solves a DIMACS file. On a terminal it shows its progress, and Ctrl-C prints the best cycle so far. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <signal.h>
#include <unistd.h>

#include "dimacs.h"

static const char usage[] =
    "usage: dimacs [--min | --max] [--mean | --ratio] [--algorithm auto|howard|bisection|lp|karp|parametric]\n"
    "              [--time-limit SECONDS] [--mps OUTPUT] FILE\n";

typedef struct {
    cyclemean_options options;
    int ratio;
    const char *path, *mps_path;
} request;

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    interrupted = number;
}

static int32_t show_progress(const cyclemean_progress *progress, void *last_shown) {
    if (progress->elapsed > *(double *)last_shown + 0.1) {
        *(double *)last_shown = progress->elapsed;
        if (isatty(STDERR_FILENO))
            fprintf(stderr, "%.1f s: best %g, work %" PRId64 "\033[K\r", progress->elapsed, progress->best_value,
                    progress->work);
    }
    return interrupted;
}

static int read_setting(const char *name, const char *value, request *asked) {
    static const char *const algorithms[] = {"auto", "howard", "bisection", "lp", "karp", "parametric"};
    char *end;
    if (strcmp(name, "--mps") == 0) return (asked->mps_path = value) != NULL;
    if (strcmp(name, "--time-limit") == 0) {
        asked->options.time_limit = strtod(value, &end);
        return end != value && *end == '\0';
    }
    for (asked->options.algorithm = 0; asked->options.algorithm < 6; asked->options.algorithm++)
        if (strcmp(name, "--algorithm") == 0 && strcmp(value, algorithms[asked->options.algorithm]) == 0) return 1;
    return 0;
}

static int read_arguments(char **word, request *asked) {
    for (; *word; word++) {
        if (strcmp(*word, "--min") == 0) asked->options.objective = CYCLEMEAN_MINIMIZE;
        else if (strcmp(*word, "--max") == 0) asked->options.objective = CYCLEMEAN_MAXIMIZE;
        else if (strcmp(*word, "--mean") == 0) asked->ratio = 0;
        else if (strcmp(*word, "--ratio") == 0) asked->ratio = 1;
        else if (**word != '-' && !asked->path) asked->path = *word;
        else if (word[1] && read_setting(word[0], word[1], asked)) word++;
        else return 0;
    }
    return asked->path != NULL;
}

static void print_indices(const char *name, const int64_t *indices, int64_t count) {
    printf("%s:", name);
    for (int64_t i = 0; i < count; i++) printf(" %" PRId64, indices[i]);
    printf("\n");
}

static void print_result(const request *asked, const cyclemean_result *result) {
    /* The fewest digits that read back as the same double. */
    char value[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(value, sizeof value, "%.*g", digits, result->value);
        if (strtod(value, NULL) == result->value) break;
    }
    if (result->status == CYCLEMEAN_NO_CYCLE) printf("no cycle%s\n", asked->ratio ? " takes time" : "");
    if (result->status == CYCLEMEAN_UNBOUNDED) printf("unbounded: this cycle takes no time\n");
    if (result->status == CYCLEMEAN_STOPPED)
        printf("stopped: the optimum is between %.17g and %.17g\nbest so far: %s\n", result->lower_bound,
               result->upper_bound, value);
    else
        printf("%s %s: %s\n", asked->options.objective == CYCLEMEAN_MAXIMIZE ? "maximum" : "minimum",
               asked->ratio ? "ratio" : "mean", value);
    if (result->denominator) printf("exactly: %" PRId64 "/%" PRId64 "\n", result->numerator, result->denominator);
    if (result->cycle_length == 0) return;
    print_indices("cycle vertices", result->cycle_vertices, result->cycle_length);
    print_indices("cycle edges", result->cycle_edges, result->cycle_length);
}

/* Returns NULL, or what went wrong. */
static const char *solve(request *asked, dimacs *file) {
    double last_shown = 0;
    cyclemean_result *result;
    if (!dimacs_read(asked->path, file)) return file->error;
    if (asked->ratio && !file->has_times && file->graph.num_edges > 0) return "--ratio needs a time on each edge";
    if (!asked->ratio) file->graph.times = NULL;
    if (asked->options.objective == CYCLEMEAN_MAXIMIZE ? file->has_plus_infinity : file->has_minus_infinity)
        return "an absent edge costs inf with --min, and -inf with --max";
    if (asked->mps_path && cyclemean_write_mps(&file->graph, &asked->options, asked->mps_path) < 0)
        return cyclemean_last_error();

    asked->options.progress = show_progress;
    asked->options.user_data = &last_shown;
    signal(SIGINT, on_interrupt);
    cyclemean_status status = cyclemean_solve(&file->graph, &asked->options, &result);
    if (last_shown > 0 && isatty(STDERR_FILENO)) fprintf(stderr, "\033[K");
    if (status < 0) return cyclemean_last_error();
    print_result(asked, result);
    cyclemean_result_free(result);
    return NULL;
}

int main(int argc, char **argv) {
    request asked = {.options = {.struct_size = sizeof(cyclemean_options)}};
    if (argc < 2 || !read_arguments(argv + 1, &asked)) {
        fputs(usage, stderr);
        return 2;
    }
    dimacs file;
    const char *error = solve(&asked, &file);
    if (error) fprintf(stderr, "%s: %s\n", asked.path, error);
    dimacs_free(&file);
    return error != NULL;
}
