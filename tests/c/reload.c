/* Loads, uses and unloads the library again and again, from a thread that outlives it. It is not linked in. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <pthread.h>

#define cyclemean_last_error not_linked
#include "check.h"

const char *not_linked(void) {
    return "unknown";
}

static void *reload(void *path) {
    cyclemean_graph graph = random_graph(150000, 1);
    cyclemean_options options = options_with(CYCLEMEAN_ALGORITHM_AUTO, 0);
    options.threads = 2;
    for (int round = 0; round < 10; round++) {
        cyclemean_status (*solve)(const cyclemean_graph *, const cyclemean_options *, cyclemean_result **);
        void (*result_free)(cyclemean_result *);
        cyclemean_result *result;
        void *library = dlopen((const char *)path, RTLD_NOW);
        CHECK(library);
        *(void **)&solve = dlsym(library, "cyclemean_solve");
        *(void **)&result_free = dlsym(library, "cyclemean_result_free");
        CHECK(solve(NULL, NULL, &result) == CYCLEMEAN_ERROR_ARGUMENT &&
              solve(&graph, &options, &result) == CYCLEMEAN_OK);
        result_free(result);
        CHECK(dlclose(library) == 0 && dlopen((const char *)path, RTLD_NOW | RTLD_NOLOAD) == NULL);
    }
    free_graph(graph);
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t thread;
    CHECK(argc == 2 && pthread_create(&thread, NULL, reload, argv[1]) == 0);
    return pthread_join(thread, NULL);
}
