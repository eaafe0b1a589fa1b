/* Reads a DIMACS graph file into a cyclemean_graph. Valid C99 and C++.
 *
 *     c any comment
 *     p NAME VERTICES EDGES
 *     a SOURCE TARGET COST [TIME]
 *
 * Vertices count from 1. If every weight is an integer they are kept as int64_t, otherwise as doubles.
 * No integer is ever rounded. An infinite cost is an absent edge. */
#ifndef DIMACS_H
#define DIMACS_H

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cyclemean.h>

typedef union {
    int64_t whole;
    double real;
} dimacs_weight;

typedef struct {
    cyclemean_graph graph; /* an edge list over the arrays below */
    int32_t *sources, *targets;
    dimacs_weight *costs, *times;
    char error[256];
    int64_t capacity, declared_edges, line_number;
    int has_times, has_plus_infinity, has_minus_infinity;
    int has_long_integer; /* one that no double holds */
} dimacs;

static inline int dimacs_fail(dimacs *file, const char *format, ...) {
    va_list arguments;
    int used = snprintf(file->error, sizeof file->error, "line %lld: ", (long long)file->line_number);
    va_start(arguments, format);
    vsnprintf(file->error + used, sizeof file->error - (size_t)used, format, arguments);
    va_end(arguments);
    return 0;
}

static inline int dimacs_parse_integer(const char *text, int64_t *value) {
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return errno == 0 && end != text && *end == '\0';
}

static inline int dimacs_integer_in(dimacs *file, const char *name, const char *text, int64_t low, int64_t high,
                                    int64_t *value) {
    if (dimacs_parse_integer(text, value) && *value >= low && *value <= high) return 1;
    return dimacs_fail(file, "%s is '%.40s', but it must be an integer from %lld to %lld", name, text,
                       (long long)low, (long long)high);
}

/* Integers have no infinity. While the weights are integers, an absent edge has a negated target, and its
 * cost holds the sign. */
static inline void dimacs_switch_to_reals(dimacs *file, int64_t num_edges) {
    for (int64_t edge = 0; edge < num_edges; edge++) {
        file->costs[edge].real = (double)file->costs[edge].whole * (file->targets[edge] < 0 ? INFINITY : 1);
        file->times[edge].real = (double)file->times[edge].whole;
        file->targets[edge] = abs(file->targets[edge]);
    }
    file->graph.weight_type = CYCLEMEAN_WEIGHT_F64;
}

/* If doubles will not do, absent edges lead to one more vertex, where they lie on no cycle. */
static inline int dimacs_settle_absent_edges(dimacs *file) {
    if (file->graph.weight_type == CYCLEMEAN_WEIGHT_F64 || !(file->has_plus_infinity || file->has_minus_infinity)) return 1;
    if (!file->has_long_integer) return dimacs_switch_to_reals(file, file->graph.num_edges), 1;
    if (file->graph.num_vertices++ == INT32_MAX) return dimacs_fail(file, "too many vertices");
    for (int64_t edge = 0; edge < file->graph.num_edges; edge++)
        if (file->targets[edge] < 0) file->targets[edge] = (int32_t)file->graph.num_vertices;
    return 1;
}

static inline int dimacs_read_weight(dimacs *file, int is_time, const char *text, dimacs_weight *weight) {
    char *end;
    int64_t whole;
    errno = 0;
    double real = strtod(text, &end);
    int is_lost = errno == ERANGE && (isinf(real) || real == 0);
    if (*end != '\0' || isnan(real) || is_lost)
        return dimacs_fail(file, "the %s '%.40s' is not a number that a double can hold",
                           is_time ? "time" : "cost", text);
    if (is_time && (real < 0 || isinf(real)))
        return dimacs_fail(file, "the time is '%.40s', but it must be finite and not negative", text);
    int is_whole = dimacs_parse_integer(text, &whole);
    file->has_long_integer |= is_whole && (real >= 9223372036854775808.0 || (int64_t)real != whole);
    file->has_plus_infinity |= real == INFINITY;
    file->has_minus_infinity |= real == -INFINITY;
    if (file->graph.weight_type == CYCLEMEAN_WEIGHT_I64 && (is_whole || isinf(real))) {
        weight->whole = is_whole ? whole : real > 0 ? 1 : -1;
        if (!is_whole) file->targets[file->graph.num_edges] *= -1;
        return 1;
    }
    if (file->has_long_integer)
        return dimacs_fail(file, "the weights need doubles, which would round an integer past 2^53; scale them all to integers");
    if (file->graph.weight_type == CYCLEMEAN_WEIGHT_I64) dimacs_switch_to_reals(file, file->graph.num_edges + 1);
    weight->real = real;
    return 1;
}

/* Keeps the old array if there is no room for the new one. */
static inline void *dimacs_resize(void *array, size_t bytes, int *has_room) {
    void *resized = realloc(array, bytes);
    *has_room &= resized != NULL;
    return resized ? resized : array;
}

/* The arrays grow with the lines read, so a wrong count in the header costs no memory. */
static inline int dimacs_make_room(dimacs *file) {
    if (file->graph.num_edges < file->capacity) return 1;
    int has_room = 1;
    size_t count = (size_t)(file->capacity = 2 * file->capacity + 64);
    file->sources = (int32_t *)dimacs_resize(file->sources, count * sizeof(int32_t), &has_room);
    file->targets = (int32_t *)dimacs_resize(file->targets, count * sizeof(int32_t), &has_room);
    file->costs = (dimacs_weight *)dimacs_resize(file->costs, count * sizeof(dimacs_weight), &has_room);
    file->times = (dimacs_weight *)dimacs_resize(file->times, count * sizeof(dimacs_weight), &has_room);
    return has_room || dimacs_fail(file, "out of memory");
}

static inline int dimacs_read_edge(dimacs *file, char **words, int count) {
    int64_t edge = file->graph.num_edges, source, target;
    if (file->declared_edges < 0) return dimacs_fail(file, "an edge comes before the line 'p NAME VERTICES EDGES'");
    if (count < 4 || count > 5) return dimacs_fail(file, "expected 'a SOURCE TARGET COST [TIME]'");
    if (edge == file->declared_edges)
        return dimacs_fail(file, "more edges than the %lld that the 'p' line declares", (long long)edge);
    if (edge > 0 && file->has_times != (count == 5))
        return dimacs_fail(file, "either every edge has a time, or none has");
    file->has_times = count == 5;
    if (!dimacs_integer_in(file, "the source", words[1], 1, file->graph.num_vertices, &source) ||
        !dimacs_integer_in(file, "the target", words[2], 1, file->graph.num_vertices, &target) ||
        !dimacs_make_room(file))
        return 0;
    file->sources[edge] = (int32_t)source;
    file->targets[edge] = (int32_t)target;
    file->costs[edge].whole = file->times[edge].whole = 0;
    if (!dimacs_read_weight(file, 0, words[3], &file->costs[edge])) return 0;
    if (file->has_times && !dimacs_read_weight(file, 1, words[4], &file->times[edge])) return 0;
    file->graph.num_edges++;
    return 1;
}

static inline int dimacs_read_line(dimacs *file, char *line) {
    char *words[6];
    int count = 0;
    if (file->line_number == 1 && strncmp(line, "\xef\xbb\xbf", 3) == 0) line += 3;
    for (char *word = strtok(line, " \t\f\v"); word && *word != '#' && count < 6; word = strtok(NULL, " \t\f\v"))
        words[count++] = word;
    if (count == 0 || words[0][0] == 'c' || words[0][0] == '%') return 1;
    if (strcmp(words[0], "a") == 0) return dimacs_read_edge(file, words, count);
    if (strcmp(words[0], "p") != 0) return dimacs_fail(file, "expected 'c', 'p' or 'a', not '%.40s'", words[0]);
    if (file->declared_edges >= 0) return dimacs_fail(file, "a second 'p' line");
    if (count < 3 || count > 4) return dimacs_fail(file, "expected 'p NAME VERTICES EDGES'");
    return dimacs_integer_in(file, "the vertex count", words[count - 2], 0, INT32_MAX, &file->graph.num_vertices) &&
           dimacs_integer_in(file, "the edge count", words[count - 1], 0, INT32_MAX, &file->declared_edges);
}

/* A line ends in LF, CRLF, CR or the end of the file, and may be of any length. */
static inline int dimacs_read_lines(dimacs *file, FILE *stream) {
    char *line = NULL;
    size_t length = 0, room = 0;
    int ok = 1, byte = 0;
    while (ok && byte != EOF) {
        int follows_cr = byte == '\r';
        byte = getc(stream);
        if (length == room) line = (char *)dimacs_resize(line, room = 2 * room + 128, &ok);
        if (!ok) {
            dimacs_fail(file, "out of memory");
        } else if (byte == 0) {
            ok = dimacs_fail(file, "a zero byte: the file is binary or UTF-16; save it as UTF-8");
        } else if (byte == EOF && ferror(stream)) {
            ok = dimacs_fail(file, "%s", strerror(errno));
        } else if (byte != '\n' && byte != '\r' && byte != EOF) {
            line[length++] = (char)byte;
        } else if (byte != '\n' || !follows_cr) {
            line[length] = '\0';
            length = 0;
            ok = dimacs_read_line(file, line);
            file->line_number += byte != EOF;
        }
    }
    free(line);
    return ok;
}

/* Returns 0 and sets file->error if the file cannot be read. Call dimacs_free either way. */
static inline int dimacs_read(const char *path, dimacs *file) {
    memset(file, 0, sizeof *file);
    file->graph.struct_size = sizeof file->graph;
    file->graph.layout = CYCLEMEAN_LAYOUT_EDGE_LIST;
    file->graph.weight_type = CYCLEMEAN_WEIGHT_I64;
    file->graph.index_base = 1;
    file->declared_edges = -1;
    file->line_number = 1;
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        snprintf(file->error, sizeof file->error, "%s", strerror(errno));
        return 0;
    }
    int ok = dimacs_read_lines(file, stream);
    fclose(stream);
    if (!ok) return 0;
    if (file->declared_edges < 0) return dimacs_fail(file, "the file ends with no line 'p NAME VERTICES EDGES'");
    if (file->graph.num_edges < file->declared_edges)
        return dimacs_fail(file, "the file ends after %lld of the %lld edges that the 'p' line declares",
                           (long long)file->graph.num_edges, (long long)file->declared_edges);
    file->graph.sources = file->sources;
    file->graph.targets = file->targets;
    file->graph.costs = file->costs;
    file->graph.times = file->has_times ? file->times : NULL;
    return dimacs_settle_absent_edges(file);
}

static inline void dimacs_free(dimacs *file) {
    free(file->sources);
    free(file->targets);
    free(file->costs);
    free(file->times);
}

#endif
