/* Hosts with many threads, that fork, or that have set a floating-point mode of their own. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "check.h"

static cyclemean_graph graph;
static double optimum;

static void *solve_and_fail(void *number) {
    cyclemean_options good = options_with(CYCLEMEAN_ALGORITHM_AUTO, 0), bad = options_with(100 + *(int *)number, 0);
    cyclemean_result *result;
    char expected[32];
    snprintf(expected, sizeof expected, "algorithm is %d,", (int)bad.algorithm);
    good.threads = 2;
    CHECK(*cyclemean_last_error() == '\0');
    for (int round = 0; round < 5; round++) {
        CHECK(cyclemean_solve(&graph, &bad, &result) == CYCLEMEAN_ERROR_ARGUMENT);
        CHECK(value_of(&graph, &good) == optimum && strstr(cyclemean_last_error(), expected));
    }
    return NULL;
}

static void check_threads_and_fork(void) {
    pthread_t threads[8];
    int numbers[9] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    for (int i = 0; i < 8; i++) CHECK(pthread_create(&threads[i], NULL, solve_and_fail, &numbers[i]) == 0);
#ifndef EMULATED /* qemu-user 7 aborts when the child of a threaded process starts a thread. */
    int status;
    pid_t child = fork();
    if (child == 0) _exit(solve_and_fail(&numbers[8]) != NULL);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
#endif
    for (int i = 0; i < 8; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void *work_while_cancelled(void *calls_done) {
    cyclemean_options options = options_with(CYCLEMEAN_ALGORITHM_AUTO, 0);
    options.threads = 2;
    pthread_cancel(pthread_self());
    *(int *)calls_done += value_of(&graph, &options) == optimum;
    *(int *)calls_done += cyclemean_write_mps(&graph, NULL, "/dev/null") == CYCLEMEAN_OK;
    pthread_testcancel();
    return NULL;
}

static void check_cancellation_waits(void) {
    pthread_t thread;
    void *outcome;
    int calls_done = 0;
    CHECK(pthread_create(&thread, NULL, work_while_cancelled, &calls_done) == 0 && pthread_join(thread, &outcome) == 0);
    CHECK(outcome == PTHREAD_CANCELED && calls_done == 2);
}

static unsigned mode_now(void) {
#ifdef __x86_64__
    return _mm_getcsr();
#else
    return (unsigned)fegetround() | (unsigned)fetestexcept(FE_ALL_EXCEPT);
#endif
}

static int32_t check_callback_mode(const cyclemean_progress *progress, void *mode) {
    CHECK(mode_now() == *(unsigned *)mode);
    return progress == NULL;
}

/* Doubles are compared as bits, which no mode affects. */
static void check_exact_in_this_mode(void) {
    static const int32_t offsets[] = {0, 2, 3}, targets[] = {0, 1, 0};
    static const double costs[] = {2e-323, 5e-324, 2.5e-323}, least = 1.5e-323;
    unsigned mode = mode_now();
    cyclemean_options options = options_with(CYCLEMEAN_ALGORITHM_AUTO, 0);
    options.threads = 2, options.time_limit = 1e6, options.progress = check_callback_mode, options.user_data = &mode;
    double value = value_of(&graph, &options);
    CHECK(memcmp(&value, &optimum, sizeof value) == 0 && mode_now() == mode);
    CHECK(cyclemean_min_mean(2, offsets, targets, costs, &value, NULL, NULL) == CYCLEMEAN_OK);
    CHECK(memcmp(&value, &least, sizeof value) == 0 && mode_now() == mode);
}

int main(void) {
    graph = random_graph(60000, 10000);
    optimum = value_of(&graph, NULL);
    check_threads_and_fork();
    check_cancellation_waits();
    const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        fesetround(roundings[i]);
        feclearexcept(FE_ALL_EXCEPT);
        check_exact_in_this_mode();
    }
#ifdef __x86_64__
    const unsigned flush_to_zero = 0x8040, trap_on_everything = 0;
    unsigned usual = _mm_getcsr();
    _mm_setcsr(usual | flush_to_zero);
    check_exact_in_this_mode();
    _mm_setcsr(trap_on_everything);
    check_exact_in_this_mode();
    _mm_setcsr(usual);
#endif
    free_graph(graph);
    return 0;
}
