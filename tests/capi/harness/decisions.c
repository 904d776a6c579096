/* Equivalence, inclusion and properties, with the evidence for each no. */

#include "harness.h"

static void comparisons(const wta_automaton *forest) {
    wta_automaton *same =
        automaton_of("s\ns -> f(a a) # 0.5\ns -> f(a b) # 0.1\n", WTA_SEMIRING_REAL);
    wta_automaton *less = automaton_of("s\ns -> f(a a) # 0.5\n", WTA_SEMIRING_REAL);
    wta_difference *difference;
    wta_tree *tree;
    GIVES(wta_difference *, wta_automaton_equivalent(forest, same, NULL, out), NULL);
    OK(wta_automaton_equivalent(forest, less, NULL, &difference));
    OK(wta_difference_tree(difference, &tree));
    CHECK(take_tree(tree, "f(a b)"));
    WEIGHS(wta_difference_first(difference, out), 0.1);
    WEIGHS(wta_difference_second(difference, out), 0);
    wta_difference_free(difference);

    GIVES(wta_tree *, wta_automaton_included_in(less, forest, NULL, out), NULL);
    OK(wta_automaton_included_in(forest, less, NULL, &tree));
    CHECK(take_tree(tree, "f(a b)"));
    wta_automaton_free(same);
    wta_automaton_free(less);
}

static void properties(const wta_automaton *forest) {
    static const bool holds[] = {[WTA_PROPERTY_FINITE] = true,
                                 [WTA_PROPERTY_CYCLE_UNAMBIGUOUS] = true,
                                 [WTA_PROPERTY_TWINS] = true};
    wta_evidence *evidence;
    for (wta_property property = WTA_PROPERTY_DETERMINISTIC; property <= WTA_PROPERTY_TWINS;
         property++) {
        OK(wta_automaton_check(forest, property, NULL, &evidence));
        CHECK((evidence == NULL) == holds[property]);
        wta_evidence_free(evidence);
    }

    const wta_transition *transitions;
    size_t count;
    OK(wta_automaton_check(forest, WTA_PROPERTY_DETERMINISTIC, NULL, &evidence));
    OK(wta_evidence_transitions(evidence, &transitions, &count));
    CHECK(count == 2 && transitions[0] != transitions[1]);
    wta_evidence_free(evidence);

    wta_tree *tree;
    wta_buffer *text;
    OK(wta_automaton_check(forest, WTA_PROPERTY_UNAMBIGUOUS, NULL, &evidence));
    GIVES(size_t, wta_evidence_tree_count(evidence, out), 3);
    OK(wta_evidence_tree(evidence, 0, &tree));
    CHECK(take_tree(tree, "f(a a)"));
    OK(wta_evidence_to_text(evidence, &text));
    CHECK(strstr(wta_buffer_data(text), "f(a a)"));
    wta_buffer_free(text);
    wta_evidence_free(evidence);
}

static void siblings(void) {
    wta_automaton *loops = automaton_of(TWO_LOOPS, WTA_SEMIRING_TROPICAL);
    wta_evidence *evidence;
    wta_strings *states;
    wta_weights *weights;
    double costs[2];
    OK(wta_automaton_check(loops, WTA_PROPERTY_TWINS, NULL, &evidence));
    wta_automaton_free(loops);
    OK(wta_evidence_states(evidence, &states));
    OK(wta_evidence_weights(evidence, &weights));
    GIVES(size_t, wta_strings_count(states, out), 2);
    OK(wta_weights_to_doubles(weights, costs, NULL, 2));
    CHECK(costs[0] + costs[1] == 3);
    wta_strings_free(states);
    wta_weights_free(weights);
    wta_evidence_free(evidence);
}

void test_decisions(void) {
    wta_automaton *forest = automaton_of(FOREST, WTA_SEMIRING_REAL);
    comparisons(forest);
    properties(forest);
    siblings();
    wta_automaton_free(forest);
}
