/* Sound arguments, to stand beside the bad one in each call of misuse.c. */

#include "misuse.h"

const char *const one_text[] = {"1"}, *const one_bad_text[] = {"\xc3("},
                  *const one_null_text[] = {NULL};
const uint32_t one_bad_id[] = {99999};

static const uint64_t zero;
const void *const zeros = &zero;

static const uint64_t MARK = 0x5a5a5a5a5a5a5a5a;
static uint64_t output;
static struct fixture fixtures[2];

static void free_fixtures(void) {
#define FREE(type) type##_free(fixtures[i].type);
    for (size_t i = 0; i < COUNT(fixtures); i++) {
        HANDLES(FREE)
    }
}

static void fill(struct fixture *all, wta_semiring semiring) {
    uint32_t id;
    wta_automaton *one = automaton_of("S\nS -> a # 0.5\n", semiring);
    wta_automaton *other = automaton_of("S\nS -> b\n", semiring);
    all->wta_automaton = one;
    all->wta_tree = tree_of("a");
    OK(wta_builder_new(semiring, &all->wta_builder));
    OK(wta_builder_symbol(all->wta_builder, TEXT("g"), 1, &id));
    OK(wta_builder_add_states(all->wta_builder, 1, &id));
    OK(wta_cancellation_new(&all->wta_cancellation));
    OK(wta_automaton_equivalent(one, other, NULL, &all->wta_difference));
    OK(wta_automaton_check(one, WTA_PROPERTY_EMPTY, NULL, &all->wta_evidence));
    OK(wta_forests_open_buffer(TEXT("S\nS -> a\n"), NULL, NULL, &all->wta_forests));
    OK(wta_options_new(&all->wta_options));
    OK(wta_read_options_new(&all->wta_read_options));
    OK(wta_automaton_sample(one, SIZE_MAX, 0, NULL, &all->wta_results));
    OK(wta_results_next(all->wta_results, &all->wta_result));
    OK(wta_automaton_simulation(one, WTA_DIRECTION_BACKWARD, NULL, &all->wta_simulation));
    OK(wta_tree_leaves(all->wta_tree, &all->wta_strings));
    OK(wta_tree_builder_new(&all->wta_tree_builder));
    OK(wta_tree_builder_add_node(all->wta_tree_builder, TEXT("a"), NULL, 0, &id));
    OK(wta_trees_open_buffer(TEXT("a\n"), NULL, NULL, &all->wta_trees));
    OK(wta_automaton_weigher(one, NULL, &all->wta_weigher));
    OK(wta_weight_from_double(semiring, 0.5, &all->wta_weight));
    OK(wta_automaton_inside(one, NULL, &all->wta_weights));
    wta_automaton_free(other);
}

struct fixture *fixture(void) { return &fixtures[0]; }

struct fixture *foreign_fixture(void) { return &fixtures[1]; }

void ignore_progress(void *data, const char *operation, size_t states, size_t bytes,
                     double seconds) {
    (void)data, (void)operation, (void)states, (void)bytes, (void)seconds;
}

void *untouched(void) { return &output; }

bool is_untouched(void) { return output == MARK; }

void reset(void) {
    wta_semiring none;
    if (!fixture()->wta_automaton) {
        fill(fixture(), WTA_SEMIRING_VITERBI);
        fill(foreign_fixture(), WTA_SEMIRING_TROPICAL);
        atexit(free_fixtures);
    }
    output = MARK;
    /* The message of the call before must not pass for that of the next. */
    FAILS(wta_semiring_find(TEXT("stale"), &none), WTA_ERROR_INVALID_ARGUMENT, "stale");
}
