/* Constructions, determinization, pushing and minimization. */

#include "harness.h"

static void of_two(const wta_automaton *forest) {
    wta_tree *trees[] = {tree_of("f(a a)"), tree_of("b")};
    const wta_tree *const *listed = (const wta_tree *const *)trees;
    wta_weights *weights;
    wta_automaton *list;
    OK(wta_weights_from_doubles(WTA_SEMIRING_REAL, (double[]){2, 3}, 2, &weights));
    OK(wta_automaton_from_trees(WTA_SEMIRING_REAL, listed, 2, weights, NULL, &list));
    MAKES(wta_automaton_from_trees(WTA_SEMIRING_TROPICAL, listed, 2, NULL, NULL, out), "b", 0);
    FAILS(wta_automaton_from_trees(WTA_SEMIRING_REAL, listed, 1, weights, NULL, &list),
          WTA_ERROR_INVALID_ARGUMENT, "2 weights");
    MAKES(wta_automaton_union(forest, list, NULL, out), "f(a a)", 2.5);
    MAKES(wta_automaton_union_product(list, list, NULL, out), "b", 6);
    MAKES(wta_automaton_intersect(forest, list, NULL, out), "f(a a)", 1);
    MAKES(wta_automaton_difference(forest, list, NULL, out), "f(a a)", 0);
    MAKES(wta_automaton_difference(forest, list, NULL, out), "f(a b)", 0.1);
    wta_automaton_free(list);
    wta_weights_free(weights);
    wta_tree_free(trees[0]);
    wta_tree_free(trees[1]);
}

static void of_one(const wta_automaton *forest) {
    wta_weight *factor;
    OK(wta_weight_from_double(WTA_SEMIRING_REAL, 4, &factor));
    MAKES(wta_automaton_scale(forest, factor, out), "f(a a)", 2);
    wta_weight_free(factor);
    MAKES(wta_automaton_to_semiring(forest, WTA_SEMIRING_TROPICAL, out), "f(a a)", -log(0.3));
    MAKES(wta_automaton_relabel(forest, (const char *[]){"x", "x", "x"}, 3, out), "x(x x)", 0.6);
    MAKES(wta_automaton_support(forest, NULL, out), "f(a a)", 1);
    MAKES(wta_automaton_complement(forest, NULL, NULL, 0, NULL, out), "f(b a)", 1);
    MAKES(wta_automaton_complement(forest, (const char *[]){"c"}, (uint32_t[]){0}, 1, NULL, out),
          "c", 1);
    MAKES(wta_automaton_to_derivations(forest, NULL, out), "s(a b)", 0.1);

    wta_automaton *complete;
    OK(wta_automaton_complete(forest, (const char *[]){"c"}, (uint32_t[]){0}, 1, NULL, &complete));
    GIVES(size_t, wta_automaton_transition_count(complete, out), 5 * 5 + 3 + 1);
    wta_automaton_free(complete);

    const wta_transition *rules;
    size_t count;
    wta_buffer *view;
    OK(wta_automaton_rules(forest, state_of(forest, "s"), &rules, &count));
    CHECK(count == 3);
    OK(wta_automaton_top_down(forest, &view));
    CHECK(strstr(wta_buffer_data(view), "s -> f(p r) # 0.1"));
    wta_buffer_free(view);
}

static void cleaning(void) {
    wta_automaton *messy = automaton_of("s\ns -> p # 0.5\ns -> g(s)\np -> a # 0.5\nu -> b\n",
                                        WTA_SEMIRING_REAL),
                  *clean;
    OK(wta_automaton_trim(messy, &clean));
    CHECK(state_of(messy, "u") != WTA_NONE && state_of(clean, "u") == WTA_NONE);
    wta_automaton_free(clean);
    OK(wta_automaton_remove_epsilon(messy, NULL, &clean));
    GIVES(size_t, wta_automaton_epsilon_count(clean, out), 0);
    CHECK(is_near(weigh(clean, "g(a)"), 0.25));
    wta_automaton_free(clean);
    wta_automaton_free(messy);
}

static void minimizing(const wta_automaton *forest) {
    wta_automaton *deterministic, *minimal;
    wta_weights *potentials;
    wta_state map[4];
    OK(wta_automaton_determinize_by(forest, WTA_FACTORIZATION_TRIVIAL, NULL, &deterministic));
    GIVES(size_t, wta_automaton_state_count(deterministic, out), 4);
    OK(wta_automaton_minimize_with_map(deterministic, NULL, map, 4, &minimal));
    GIVES(size_t, wta_automaton_state_count(minimal, out), 3);
    CHECK(map[0] < 3 && map[1] < 3 && map[2] < 3 && map[3] < 3);
    FAILS(wta_automaton_minimize_with_map(deterministic, NULL, map, 3, &minimal),
          WTA_ERROR_INVALID_ARGUMENT, "needs 4");
    OK(wta_automaton_signs_of_life(deterministic, NULL, &potentials));
    MAKES(wta_automaton_push(deterministic, potentials, out), "f(a b)", 0.1);
    wta_weights_free(potentials);
    wta_automaton_free(deterministic);
    wta_automaton_free(minimal);

    OK(wta_automaton_determinize(forest, NULL, &deterministic));
    GIVES(bool, wta_automaton_is_deterministic(deterministic, out), true);
    wta_automaton_free(deterministic);
    MAKES(wta_automaton_minimize(forest, NULL, out), "f(a a)", 0.5);
    OK(wta_automaton_potentials(forest, WTA_POTENTIAL_INSIDE, NULL, &potentials));
    CHECK(is_near(take_item(potentials, state_of(forest, "s")), 1 / 0.6));
}

void test_constructions(void) {
    wta_automaton *forest = automaton_of(FOREST, WTA_SEMIRING_REAL);
    of_two(forest);
    of_one(forest);
    cleaning();
    minimizing(forest);
    wta_automaton_free(forest);
}
