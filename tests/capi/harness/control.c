/* Budgets, progress, cancellation and threads. */

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>

#include "harness.h"

static void budgets(const wta_automaton *loops) {
    wta_options *options, *copy;
    wta_automaton *never;
    OK(wta_options_new(&options));
    OK(wta_options_set_tolerance(options, 0));
    OK(wta_options_set_threads(options, 2));
    FAILS(wta_options_set_tolerance(options, NAN), WTA_ERROR_INVALID_ARGUMENT, "tolerance");
    FAILS(wta_options_set_timeout(options, -1), WTA_ERROR_INVALID_ARGUMENT, "timeout");
    OK(wta_options_set_timeout(options, INFINITY));
    OK(wta_options_clone(options, &copy));
    OK(wta_options_set_max_states(copy, 100));
    FAILS(wta_automaton_determinize(loops, copy, &never), WTA_ERROR_BUDGET_STATES, "100 states");
    OK(wta_options_set_max_bytes(options, 100000));
    FAILS(wta_automaton_determinize(loops, options, &never), WTA_ERROR_BUDGET_BYTES, "memory");
    OK(wta_options_set_timeout(options, 0));
    FAILS(wta_automaton_determinize(loops, options, &never), WTA_ERROR_BUDGET_TIME, "seconds");
    wta_options_free(options);
    wta_options_free(copy);
}

static void endless_text(void) {
    char text[2000] = "S\nS -> ";
    memset(text + strlen(text), 'a', 1000);
    wta_automaton *long_word = automaton_of(text, WTA_SEMIRING_REAL);
    wta_options *options;
    wta_results *samples;
    wta_buffer *lines;
    OK(wta_options_new(&options));
    OK(wta_options_set_max_bytes(options, 100000));
    OK(wta_automaton_sample(long_word, SIZE_MAX, 0, options, &samples));
    FAILS(wta_results_take_text(samples, SIZE_MAX, WTA_STYLE_PLAIN, &lines), WTA_ERROR_BUDGET_BYTES,
          "printing");
    wta_results_free(samples);
    wta_options_free(options);
    wta_automaton_free(long_word);
}

struct runaway {
    wta_cancellation *cancellation;
    int reports, releases;
};

static void *cancel(void *cancellation) {
    OK(wta_cancellation_cancel(cancellation));
    return NULL;
}

/* Has another thread cancel at the first report. No second may come, and that takes no clock. */
static void report(void *data, const char *operation, size_t states, size_t bytes, double seconds) {
    struct runaway *runaway = data;
    pthread_t thread;
    CHECK(strcmp(operation, "determinization") == 0 && bytes >= states && seconds > 0);
    CHECK(runaway->reports++ == 0);
    CHECK(pthread_create(&thread, NULL, cancel, runaway->cancellation) == 0 &&
          pthread_join(thread, NULL) == 0);
}

static void release(void *data) { ((struct runaway *)data)->releases++; }

static void cancellation(const wta_automaton *loops) {
    struct runaway runaway = {NULL, 0, 0};
    wta_options *options;
    wta_automaton *never;
    OK(wta_options_new(&options));
    OK(wta_cancellation_new(&runaway.cancellation));
    OK(wta_options_set_cancellation(options, runaway.cancellation));
    OK(wta_options_set_progress(options, report, &runaway, release));
    GIVES(bool, wta_cancellation_is_cancelled(runaway.cancellation, out), false);
    FAILS(wta_automaton_determinize(loops, options, &never), WTA_ERROR_CANCELLED, "cancelled");
    GIVES(bool, wta_cancellation_is_cancelled(runaway.cancellation, out), true);
    wta_cancellation_free(runaway.cancellation);
    CHECK(runaway.reports == 1 && runaway.releases == 0);
    wta_options_free(options);
    CHECK(runaway.releases == 1);
}

static void *share(void *forest) {
    wta_tree *tree;
    CHECK(strcmp(wta_last_error(), "") == 0);
    for (int round = 0; round < 5; round++) {
        MAKES(wta_automaton_minimize(forest, NULL, out), "f(a a)", 0.5);
        WEIGHS(wta_automaton_total(forest, NULL, out), 0.6);
        FAILS(wta_tree_parse(TEXT("\xff"), &tree), WTA_ERROR_INVALID_ARGUMENT, "UTF-8");
    }
    return NULL;
}

/* The threads race to build the automaton's indexes, and each keeps its own last error. */
static void threads(void) {
    wta_automaton *forest = automaton_of(FOREST, WTA_SEMIRING_REAL);
    pthread_t all[4];
    FAILS(wta_options_new(NULL), WTA_ERROR_INVALID_ARGUMENT, "NULL");
    for (size_t i = 0; i < COUNT(all); i++) {
        CHECK(pthread_create(&all[i], NULL, share, forest) == 0);
    }
    for (size_t i = 0; i < COUNT(all); i++) {
        CHECK(pthread_join(all[i], NULL) == 0);
    }
    CHECK(strstr(wta_last_error(), "NULL"));
    wta_automaton_free(forest);
}

void test_control(void) {
    wta_automaton *loops = automaton_of(TWO_LOOPS, WTA_SEMIRING_TROPICAL);
    budgets(loops);
    endless_text();
    cancellation(loops);
    threads();
    wta_automaton_free(loops);
}
