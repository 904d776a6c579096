/* Building an automaton, and reading it back. */

#include "harness.h"

static void one_at_a_time(void) {
    wta_builder *builder;
    wta_symbol a, f;
    wta_state q, top;
    OK(wta_builder_new(WTA_SEMIRING_RATIONAL, &builder));
    OK(wta_builder_symbol(builder, TEXT("a\0b"), 0, &a));
    OK(wta_builder_symbol(builder, TEXT("f"), 2, &f));
    OK(wta_builder_state(builder, TEXT("q"), &q));
    OK(wta_builder_add_states(builder, 1, &top));
    GIVES(size_t, wta_builder_state_count(builder, out), 2);
    OK(wta_builder_add_transition_text(builder, a, NULL, 0, q, TEXT("1/3"), WTA_NO_TAG));
    OK(wta_builder_add_transition(builder, f, (wta_state[]){q, q}, 2, q, 0.5, 7));
    OK(wta_builder_add_transition(builder, WTA_EPSILON, &q, 1, top, 1, WTA_NO_TAG));
    OK(wta_builder_add_final(builder, top, 0.5));
    OK(wta_builder_add_final_text(builder, top, TEXT("1/6")));
    FAILS(wta_builder_add_transition(builder, f, &q, 1, q, 1, 0), WTA_ERROR_INVALID_ARGUMENT,
          "rank 2");
    FAILS(wta_builder_add_final(builder, q, NAN), WTA_ERROR_INVALID_WEIGHT, "NaN");
    FAILS(wta_builder_add_states(builder, SIZE_MAX, &top), WTA_ERROR_LIMIT, "states");
    FAILS(wta_builder_symbol(builder, TEXT("g"), SIZE_MAX, &f), WTA_ERROR_LIMIT, "children");

    wta_automaton *built, *automaton;
    OK(wta_builder_build(builder, &built));
    GIVES(size_t, wta_builder_state_count(builder, out), 0);
    wta_builder_free(builder);
    OK(wta_automaton_clone(built, &automaton));
    wta_automaton_free(built);

    GIVES(wta_semiring, wta_automaton_semiring(automaton, out), WTA_SEMIRING_RATIONAL);
    GIVES(size_t, wta_automaton_state_count(automaton, out), 2);
    GIVES(size_t, wta_automaton_symbol_count(automaton, out), 2);
    GIVES(size_t, wta_automaton_transition_count(automaton, out), 3);
    GIVES(size_t, wta_automaton_epsilon_count(automaton, out), 1);
    GIVES(size_t, wta_automaton_child_count(automaton, out), 3);
    GIVES(size_t, wta_automaton_symbol_rank(automaton, f, out), 2);
    GIVES(bool, wta_automaton_is_deterministic(automaton, out), false);
    GIVES(bool, wta_automaton_is_acyclic(automaton, out), false);
    GIVES(bool, wta_automaton_has_tags(automaton, out), true);
    GIVES(wta_symbol, wta_automaton_find_symbol(automaton, TEXT("f"), 2, out), f);
    GIVES(wta_symbol, wta_automaton_find_symbol(automaton, TEXT("f"), 1, out), WTA_NONE);
    CHECK(state_of(automaton, "q") == q && state_of(automaton, "top") == WTA_NONE);
    WEIGHS(wta_automaton_final_weight(automaton, top, out), 2.0 / 3);
    WEIGHS(wta_automaton_transition_weight(automaton, 0, out), 1.0 / 3);

    const char *name;
    const wta_state *finals;
    size_t length;
    OK(wta_automaton_symbol_name(automaton, a, &name, &length));
    CHECK(length == 3 && memcmp(name, "a\0b", 3) == 0);
    OK(wta_automaton_state_name(automaton, q, &name, &length));
    CHECK(is_text(name, length, "q"));
    OK(wta_automaton_state_name(automaton, top, &name, &length));
    CHECK(length == 0);
    OK(wta_automaton_final_states(automaton, &finals, &length));
    CHECK(length == 1 && finals[0] == top);
    wta_automaton_free(automaton);
}

static void in_bulk(void) {
    wta_builder *builder;
    wta_symbol a, f;
    wta_state first;
    OK(wta_builder_new(WTA_SEMIRING_VITERBI, &builder));
    OK(wta_builder_symbol(builder, TEXT("a"), 0, &a));
    OK(wta_builder_symbol(builder, TEXT("f"), 2, &f));
    OK(wta_builder_add_states(builder, 3, &first));
    wta_symbol symbols[] = {a, f, WTA_EPSILON};
    wta_state targets[] = {0, 1, 2}, children[] = {0, 0, 1, 1};
    double weights[] = {0.5, 0.25, 0.125};
    wta_tag tags[] = {10, WTA_NO_TAG, UINT64_MAX - 1};

    /* Each of these fails at its end, and must leave nothing behind. */
    FAILS(wta_builder_add_transitions(builder, symbols, targets, (double[]){1, 1, NAN}, tags, 3,
                                      children, 3),
          WTA_ERROR_INVALID_WEIGHT, "transition 2");
    FAILS(wta_builder_add_transitions(builder, symbols, (wta_state[]){1, 2, 3}, NULL, NULL, 3,
                                      children, 3),
          WTA_ERROR_INVALID_ARGUMENT, "transition 2");
    FAILS(wta_builder_add_transitions(builder, symbols, targets, NULL, NULL, 3, children, 2),
          WTA_ERROR_INVALID_ARGUMENT, "transition 2");
    FAILS(wta_builder_add_transitions(builder, symbols, targets, NULL, NULL, 3, children, 4),
          WTA_ERROR_INVALID_ARGUMENT, "4 were given");
    FAILS(wta_builder_add_transitions(builder, symbols, targets, NULL, NULL, SIZE_MAX, children, 3),
          WTA_ERROR_INVALID_ARGUMENT, "length");

    OK(wta_builder_add_transitions(builder, NULL, NULL, NULL, NULL, 0, NULL, 0));
    OK(wta_builder_add_transitions(builder, symbols, targets, weights, tags, 2, children, 2));
    OK(wta_builder_add_transitions_text(builder, symbols + 2, targets + 2, (const char *[]){".125"},
                                        tags + 2, 1, children + 2, 1));
    wta_automaton *automaton;
    OK(wta_builder_build(builder, &automaton));
    wta_builder_free(builder);

    wta_symbol symbols_back[3];
    wta_state targets_back[3], children_back[3];
    uint32_t starts[3];
    double weights_back[3];
    wta_tag tags_back[3];
    OK(wta_automaton_transitions(automaton, symbols_back, starts, targets_back, weights_back,
                                 tags_back, 3));
    OK(wta_automaton_children(automaton, children_back, 3));
    CHECK(memcmp(symbols, symbols_back, sizeof symbols) == 0 &&
          memcmp(targets, targets_back, sizeof targets) == 0);
    CHECK(memcmp(weights, weights_back, sizeof weights) == 0 &&
          memcmp(tags, tags_back, sizeof tags) == 0);
    CHECK(memcmp(children, children_back, sizeof children_back) == 0);
    CHECK(starts[0] == 0 && starts[1] == 0 && starts[2] == 2);
    FAILS(wta_automaton_transitions(automaton, NULL, NULL, NULL, weights_back, NULL, 2),
          WTA_ERROR_INVALID_ARGUMENT, "needs 3");
    FAILS(wta_automaton_children(automaton, children_back, 2), WTA_ERROR_INVALID_ARGUMENT,
          "needs 3");
    wta_automaton_free(automaton);
}

void test_building(void) {
    one_at_a_time();
    in_bulk();
}
