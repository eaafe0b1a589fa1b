/* A thread's first calls into a library that was loaded late, with no memory to be had. It is not linked in. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <pthread.h>

#define cyclemean_last_error not_linked
#include "check.h"

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t);
static int is_starved;

void *malloc(size_t size) { return is_starved ? NULL : __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return is_starved ? NULL : __libc_calloc(count, size); }
const char *not_linked(void) { return "unknown"; }

static void *call_while_starved(void *library) {
    cyclemean_status (*solve)(const cyclemean_graph *, const cyclemean_options *, cyclemean_result **);
    const char *(*last_error)(void);
    cyclemean_result *result;
    cyclemean_graph graph = random_graph(100, 1);
    *(void **)&solve = dlsym(library, "cyclemean_solve");
    *(void **)&last_error = dlsym(library, "cyclemean_last_error");
    is_starved = 1;
    int is_right = *last_error() == '\0' && solve(&graph, NULL, &result) == CYCLEMEAN_ERROR_MEMORY &&
                   strcmp(last_error(), "out of memory") == 0;
    is_starved = 0;
    CHECK(is_right && solve(NULL, NULL, &result) < 0 && strcmp(last_error(), "graph is NULL") == 0);
    free_graph(graph);
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t thread;
    void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    CHECK(library && pthread_create(&thread, NULL, call_while_starved, library) == 0);
    return pthread_join(thread, NULL);
}
