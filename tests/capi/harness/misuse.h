/* The helpers of misuse.c, which tests/capi/misuse.rs writes from the header. */

#ifndef MISUSE_H
#define MISUSE_H

#include "harness.h"

/* Each call must fail as stated, leave a message of its own, and write no output. */
#define MISUSE(call, status, part)                                                                 \
    do {                                                                                           \
        reset();                                                                                   \
        FAILS(call, status, part);                                                                 \
        CHECK(is_untouched());                                                                     \
    } while (0)

/* clang-format off */
#define HANDLES(X) \
    X(wta_automaton) X(wta_builder) X(wta_cancellation) X(wta_difference) X(wta_evidence) \
    X(wta_forests) X(wta_options) X(wta_read_options) X(wta_result) X(wta_results) \
    X(wta_simulation) X(wta_strings) X(wta_tree) X(wta_tree_builder) X(wta_trees) \
    X(wta_weigher) X(wta_weight) X(wta_weights)
/* clang-format on */

/* A sound handle of each type, under the type's name. Each has an item 0, and lists have no more.
 */
#define FIELD(type) struct type *type;
struct fixture {
    HANDLES(FIELD)
};

/* Over viterbi, and over another semiring. */
struct fixture *fixture(void);
struct fixture *foreign_fixture(void);

extern const char *const one_text[1], *const one_bad_text[1], *const one_null_text[1];
extern const uint32_t one_bad_id[1];
extern const void *const zeros;

void ignore_progress(void *data, const char *operation, size_t states, size_t bytes,
                     double seconds);

/* Room for any output. */
void *untouched(void);
bool is_untouched(void);
void reset(void);

#endif
