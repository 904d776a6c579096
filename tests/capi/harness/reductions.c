/* Reduction and simulation. */

#include "harness.h"

void test_reductions(void) {
    wta_automaton *forest = automaton_of(FOREST, WTA_SEMIRING_VITERBI), *reduced;
    wta_state p = state_of(forest, "p"), q = state_of(forest, "q"), r = state_of(forest, "r"),
              map[4];
    OK(wta_automaton_reduce(forest, NULL, &reduced));
    GIVES(size_t, wta_automaton_state_count(reduced, out), 3);
    FAILS(wta_automaton_reduce_by(forest, WTA_METHOD_LINEAR, NULL, &reduced), WTA_ERROR_UNSUPPORTED,
          "rational");
    wta_automaton_free(reduced);
    for (wta_method method = WTA_METHOD_MIX; method < WTA_METHOD_LINEAR; method++) {
        MAKES(wta_automaton_reduce_by(forest, method, NULL, out), "f(a a)", 0.3);
    }
    MAKES(
        wta_automaton_reduce_with_map(forest, WTA_METHOD_BACKWARD_BISIMULATION, NULL, map, 4, out),
        "f(a b)", 0.1);
    CHECK(map[p] == map[q] && map[p] != map[r]);
    memset(map, 0, sizeof map);
    MAKES(wta_automaton_simulation_quotient(forest, WTA_DIRECTION_BACKWARD, NULL, map, 4, out),
          "f(a b)", 0.1);
    CHECK(map[p] == map[q] && map[p] != map[r]);
    MAKES(wta_automaton_remove_dominated(forest, WTA_DIRECTION_FORWARD, NULL, out), "f(a a)", 0.3);

    wta_simulation *simulation;
    wta_state lowers[6], uppers[6];
    OK(wta_automaton_simulation(forest, WTA_DIRECTION_BACKWARD, NULL, &simulation));
    wta_automaton_free(forest);
    GIVES(bool, wta_simulation_contains(simulation, p, r, out), false);
    GIVES(size_t, wta_simulation_pair_count(simulation, out), 6);
    OK(wta_simulation_pairs(simulation, lowers, uppers, 6));
    for (size_t i = 0; i < 6; i++) {
        GIVES(bool, wta_simulation_contains(simulation, lowers[i], uppers[i], out), true);
        CHECK(lowers[i] == uppers[i] || lowers[i] + uppers[i] == p + q);
    }
    wta_simulation_free(simulation);
}
