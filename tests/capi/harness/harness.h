/* What the parts of the C harness share. A check that fails ends the process. */

#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wta.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
/* A string literal as the two arguments of a text. */
#define TEXT(literal) literal, sizeof(literal) - 1

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == WTA_OK)
#define FAILS(call, status, part) CHECK((call) == (status) && strstr(wta_last_error(), part))
/* Checks the number that a function gives, with `out` as its last argument. */
#define GIVES(type, call, expected)                                                                \
    do {                                                                                           \
        type result;                                                                               \
        type *out = &result;                                                                       \
        OK(call);                                                                                  \
        CHECK(result == (expected));                                                               \
    } while (0)
/* Checks the text that a function gives, and frees it. */
#define PRINTS(call, expected)                                                                     \
    do {                                                                                           \
        wta_buffer *result, **out = &result;                                                       \
        OK(call);                                                                                  \
        CHECK(take_text(result, expected));                                                        \
    } while (0)
/* Checks the weight that a function gives, and frees it. */
#define WEIGHS(call, expected)                                                                     \
    do {                                                                                           \
        wta_weight *result, **out = &result;                                                       \
        OK(call);                                                                                  \
        CHECK(is_near(take_weight(result), expected));                                             \
    } while (0)
/* Checks a tree's weight in the automaton that a function gives, and frees that. */
#define MAKES(call, tree, expected)                                                                \
    do {                                                                                           \
        wta_automaton *result, **out = &result;                                                    \
        OK(call);                                                                                  \
        CHECK(is_near(weigh(result, tree), expected));                                             \
        wta_automaton_free(result);                                                                \
    } while (0)

/* f(a a) has the runs 0.2 and 0.3, and f(a b) the run 0.1. The states are s, p, q and r. */
extern const char *const FOREST;
/* Two loops on one symbol with the costs 1 and 2: determinization never ends. */
extern const char *const TWO_LOOPS;

void check(bool holds, const char *condition, const char *file, int line);
bool is_near(double a, double b);
bool is_text(const char *text, size_t length, const char *expected);

wta_automaton *automaton_of(const char *text, wta_semiring semiring);
wta_tree *tree_of(const char *text);
double weigh(const wta_automaton *automaton, const char *tree);
wta_state state_of(const wta_automaton *automaton, const char *name);

/* Each frees its argument. */
bool take_text(wta_buffer *buffer, const char *expected);
bool take_tree(wta_tree *tree, const char *expected);
double take_weight(wta_weight *weight);
double take_item(wta_weights *weights, size_t index);

void test_values(void);
void test_building(void);
void test_files_and_buffers(void);
void test_constructions(void);
void test_search(void);
void test_decisions(void);
void test_reductions(void);
void test_control(void);
void test_misuse(void);
void print_forest(const char *path);

#endif
