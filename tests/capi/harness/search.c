/* Sums, best trees, samples, pruning and parsing; and the main job on a file. */

#include "harness.h"

static void sums(const wta_automaton *forest) {
    wta_weights *weights;
    wta_buffer *table;
    WEIGHS(wta_automaton_total(forest, NULL, out), 0.6);
    WEIGHS(wta_automaton_count(forest, WTA_DISTINCT_TREES, NULL, out), 2);
    WEIGHS(wta_automaton_count(forest, WTA_DISTINCT_RUNS, NULL, out), 3);
    OK(wta_automaton_outside(forest, NULL, &weights));
    CHECK(is_near(take_item(weights, state_of(forest, "p")), 0.5));
    OK(wta_automaton_inside(forest, NULL, &weights));
    OK(wta_automaton_state_table(forest, weights, &table));
    CHECK(strstr(wta_buffer_data(table), "r # 1") &&
          is_near(take_item(weights, state_of(forest, "s")), 0.6));
    wta_buffer_free(table);
    OK(wta_automaton_posteriors(forest, NULL, &weights));
    OK(wta_automaton_transition_table(forest, weights, &table));
    CHECK(strstr(wta_buffer_data(table), "s -> f(p p) # 0.333") &&
          is_near(take_item(weights, 1), 0.5));
    wta_buffer_free(table);
    MAKES(wta_automaton_normalize(forest, NULL, out), "f(a b)", 0.1);
    MAKES(wta_automaton_distribution(forest, NULL, out), "f(a b)", 1.0 / 6);
    MAKES(wta_automaton_prune(forest, 0.1, NULL, out), "f(a a)", 0.3);

    wta_weigher *weigher;
    wta_tree *tree = tree_of("f(a a)");
    OK(wta_automaton_weigher(forest, NULL, &weigher));
    WEIGHS(wta_weigher_weight(weigher, tree, NULL, out), 0.5);
    wta_weigher_free(weigher);
    wta_tree_free(tree);
}

static void divergence(void) {
    wta_automaton *grammar =
        automaton_of("S\nS -> f(S S) # 0.6\nS -> a # 0.6\n", WTA_SEMIRING_REAL);
    wta_weight *total;
    GIVES(wta_weight *, wta_automaton_count(grammar, WTA_DISTINCT_TREES, NULL, out), NULL);
    FAILS(wta_automaton_total(grammar, NULL, &total), WTA_ERROR_DIVERGES, "S");
    CHECK(strcmp(wta_last_error_state(0), "S") == 0 && wta_last_error_state(1) == NULL);
    wta_automaton_free(grammar);
}

static void best_trees(const wta_automaton *forest) {
    wta_results *best;
    wta_result *first;
    const wta_tag *tags;
    size_t count;
    OK(wta_automaton_best(forest, SIZE_MAX, WTA_DISTINCT_TREES, NULL, &best));
    OK(wta_results_next(best, &first));
    PRINTS(wta_result_to_text(first, WTA_STYLE_PENN | WTA_STYLE_SPLICE, out), "(f a a) # 0.5");
    GIVES(bool, wta_result_has_run(first, out), false);
    FAILS(wta_result_tags(first, &tags, &count), WTA_ERROR_UNSUPPORTED, "best runs");
    PRINTS(wta_results_take_text(best, 10, WTA_STYLE_WORDS, out), "a b # 0.1\n");
    GIVES(wta_result *, wta_results_next(best, out), NULL);
    wta_result_free(first);
    wta_results_free(best);

    OK(wta_automaton_best(forest, 2, WTA_DISTINCT_RUNS, NULL, &best));
    PRINTS(wta_results_take_text(best, 10, WTA_STYLE_PLAIN, out), "f(a a) # 0.3\nf(a a) # 0.2\n");
    GIVES(wta_result *, wta_results_next(best, out), NULL);
    wta_results_free(best);
}

/* Each handle is freed before what was made from it is used. */
static void runs_and_lifetimes(void) {
    wta_automaton *forest =
        automaton_of("s\ns -> f(p q) @ 7\np -> a # 0.5 @ 8\nq -> b\n", WTA_SEMIRING_VITERBI);
    wta_state top = state_of(forest, "s");
    wta_options *options;
    wta_results *samples;
    wta_result *drawn;
    OK(wta_options_new(&options));
    OK(wta_automaton_sample(forest, 1, 42, options, &samples));
    wta_automaton_free(forest);
    wta_options_free(options);
    OK(wta_results_next(samples, &drawn));
    GIVES(wta_result *, wta_results_next(samples, out), NULL);
    wta_results_free(samples);

    const wta_transition *transitions;
    const wta_tag *tags;
    size_t count;
    wta_strings *words;
    wta_tree *tree;
    OK(wta_result_transitions(drawn, &transitions, &count));
    CHECK(count == 3 && transitions[0] == 1 && transitions[1] == 2 && transitions[2] == 0);
    OK(wta_result_tags(drawn, &tags, &count));
    CHECK(count == 2 && tags[0] == 8 && tags[1] == 7);
    GIVES(wta_state, wta_result_final_state(drawn, out), top);
    WEIGHS(wta_result_weight(drawn, out), 0.5);
    OK(wta_result_words(drawn, &words));
    OK(wta_result_tree(drawn, &tree));
    wta_result_free(drawn);
    GIVES(size_t, wta_strings_count(words, out), 2);
    CHECK(take_tree(tree, "f(a b)"));
    wta_strings_free(words);
}

static void parsing(const wta_automaton *grammar) {
    const char *words[] = {"a", "zebra"};
    wta_automaton *lattice = automaton_of("end\nend -> b(a) # 2\n", WTA_SEMIRING_REAL), *never;
    FAILS(wta_automaton_parse(grammar, words, 2, NULL, NULL, &never), WTA_ERROR_INVALID_ARGUMENT,
          "zebra");
    MAKES(wta_automaton_parse(grammar, words, 2, "b", NULL, out), "f(a a)", 0);
    MAKES(wta_automaton_parse(grammar, (const char *[]){"a", "a"}, 2, NULL, NULL, out), "f(a a)",
          0.5);
    MAKES(wta_automaton_parse_lattice(grammar, lattice, NULL, NULL, out), "f(a b)", 0.2);
    wta_automaton_free(lattice);
}

void test_search(void) {
    wta_automaton *forest = automaton_of(FOREST, WTA_SEMIRING_REAL);
    sums(forest);
    divergence();
    best_trees(forest);
    runs_and_lifetimes();
    parsing(forest);
    wta_automaton_free(forest);
}

/* Prints the minimal number of states and the ten best trees, once minimizing is shown to be sound.
 */
void print_forest(const char *path) {
    wta_automaton *forest, *minimal;
    wta_results *best;
    wta_buffer *lines;
    size_t states;
    OK(wta_automaton_read_file(path, NULL, NULL, &forest));
    OK(wta_automaton_minimize(forest, NULL, &minimal));
    GIVES(wta_difference *, wta_automaton_equivalent(forest, minimal, NULL, out), NULL);
    OK(wta_automaton_state_count(minimal, &states));
    OK(wta_automaton_best(minimal, 10, WTA_DISTINCT_TREES, NULL, &best));
    OK(wta_results_take_text(best, SIZE_MAX, WTA_STYLE_PLAIN, &lines));
    printf("%zu\n%s", states, wta_buffer_data(lines));
    wta_buffer_free(lines);
    wta_results_free(best);
    wta_automaton_free(minimal);
    wta_automaton_free(forest);
}
