/* Statuses, semirings, weights and trees. */

#include "harness.h"

static void statuses(void) {
    CHECK(strcmp(wta_last_error(), "") == 0);
    CHECK(strspn(wta_version(), "0123456789.") >= 5);
    CHECK(strcmp(wta_status_description(WTA_ERROR_CANCELLED), "cancelled") == 0);
    CHECK(strcmp(wta_status_description(-1), "unknown status") == 0);
    CHECK(strcmp(wta_status_description(WTA_ERROR_INTERNAL + 1), "unknown status") == 0);
    CHECK(wta_buffer_length(NULL) == 0 && strcmp(wta_buffer_data(NULL), "") == 0);
}

static void semirings(void) {
    static const char *const names[] = {"boolean",  "real",     "log",      "viterbi",
                                        "tropical", "rational", "counting", "set"};
    for (wta_semiring semiring = WTA_SEMIRING_BOOLEAN; semiring <= WTA_SEMIRING_SET; semiring++) {
        PRINTS(wta_semiring_name(semiring, out), names[semiring - 1]);
        GIVES(wta_semiring, wta_semiring_find(names[semiring - 1], WTA_TERMINATED, out), semiring);
    }
    wta_semiring none;
    FAILS(wta_semiring_find(TEXT("arctic"), &none), WTA_ERROR_INVALID_ARGUMENT, "arctic");
}

static void weights(void) {
    wta_weight *tenth, *fraction, *set;
    OK(wta_weight_from_double(WTA_SEMIRING_RATIONAL, 0.1, &tenth));
    OK(wta_weight_parse(WTA_SEMIRING_RATIONAL, "2/20 and more", 4, &fraction));
    GIVES(bool, wta_weight_equals(tenth, fraction, out), true);
    GIVES(bool, wta_weight_is_zero(tenth, out), false);
    GIVES(wta_semiring, wta_weight_semiring(tenth, out), WTA_SEMIRING_RATIONAL);
    PRINTS(wta_weight_to_text(fraction, out), "1/10");
    double logarithm;
    OK(wta_weight_ln(tenth, &logarithm));
    CHECK(is_near(logarithm, log(0.1)));

    OK(wta_weight_from_double(WTA_SEMIRING_SET, 6, &set));
    PRINTS(wta_weight_to_text(set, out), "{1,2}");
    GIVES(bool, wta_weight_equals(tenth, set, out), false);
    FAILS(wta_weight_ln(set, &logarithm), WTA_ERROR_UNSUPPORTED, "logarithm");
    FAILS(wta_weight_from_double(WTA_SEMIRING_REAL, NAN, &set), WTA_ERROR_INVALID_WEIGHT, "NaN");
    FAILS(wta_weight_parse(WTA_SEMIRING_REAL, TEXT("0,5"), &set), WTA_ERROR_INVALID_WEIGHT,
          "comma");
    wta_weight_free(tenth);
    wta_weight_free(fraction);
    wta_weight_free(set);
}

static void lists_of_weights(void) {
    wta_weights *list;
    double values[2] = {0}, logarithms[2];
    OK(wta_weights_from_doubles(WTA_SEMIRING_TROPICAL, (double[]){2, -3}, 2, &list));
    GIVES(size_t, wta_weights_count(list, out), 2);
    FAILS(wta_weights_to_doubles(list, values, NULL, 1), WTA_ERROR_INVALID_ARGUMENT, "needs 2");
    CHECK(values[0] == 0);
    OK(wta_weights_to_doubles(list, values, logarithms, 2));
    CHECK(values[0] == 2 && values[1] == -3 && logarithms[0] == -2 && logarithms[1] == 3);
    wta_weights_free(list);
    OK(wta_weights_parse(WTA_SEMIRING_RATIONAL, (const char *[]){"1/2", "1/4"}, 2, &list));
    CHECK(take_item(list, 1) == 0.25);
}

static void trees(void) {
    wta_tree *tree = tree_of("S(NP(🐕) VP(bark))"), *penn = tree_of("(S (NP 🐕) (VP bark))");
    wta_node root;
    const wta_node *children;
    const char *label;
    size_t count, length;
    OK(wta_tree_root(tree, &root));
    OK(wta_tree_children(tree, root, &children, &count));
    CHECK(count == 2);
    OK(wta_tree_children(tree, children[0], &children, &count));
    OK(wta_tree_label(tree, children[0], &label, &length));
    CHECK(count == 1 && is_text(label, length, "🐕"));
    GIVES(uint64_t, wta_tree_size(tree, out), 5);
    GIVES(size_t, wta_tree_height(tree, out), 3);
    GIVES(bool, wta_tree_equals(tree, penn, out), true);
    uint64_t hash;
    OK(wta_tree_hash(penn, &hash));
    GIVES(uint64_t, wta_tree_hash(tree, out), hash);
    FAILS(wta_tree_parse(TEXT("S(NP"), &tree), WTA_ERROR_SYNTAX, "column");

    wta_strings *leaves;
    OK(wta_tree_leaves(tree, &leaves));
    GIVES(size_t, wta_strings_count(leaves, out), 2);
    OK(wta_strings_get(leaves, 1, &label, &length));
    CHECK(is_text(label, length, "bark"));
    wta_strings_free(leaves);
    wta_tree_free(tree);
    wta_tree_free(penn);
}

/* A hundred stored nodes stand for 2^100, which nothing may try to write out. */
static void shared_subtrees(void) {
    wta_tree_builder *builder;
    wta_tree *tree;
    wta_node node;
    OK(wta_tree_builder_new(&builder));
    OK(wta_tree_builder_add_node(builder, TEXT("a"), NULL, 0, &node));
    for (int level = 0; level < 100; level++) {
        OK(wta_tree_builder_add_node(builder, TEXT("f"), (wta_node[]){node, node}, 2, &node));
    }
    OK(wta_tree_builder_build(builder, 1, &tree));
    CHECK(take_tree(tree, "f(a a)"));
    OK(wta_tree_builder_build(builder, node, &tree));
    wta_tree_builder_free(builder);
    GIVES(uint64_t, wta_tree_size(tree, out), UINT64_MAX);
    wta_buffer *summary;
    wta_strings *leaves;
    OK(wta_tree_to_text(tree, WTA_STYLE_PLAIN, &summary));
    CHECK(wta_buffer_length(summary) < 10000);
    FAILS(wta_tree_leaves(tree, &leaves), WTA_ERROR_LIMIT, "nodes");
    wta_buffer_free(summary);
    wta_tree_free(tree);
}

void test_values(void) {
    statuses();
    semirings();
    weights();
    lists_of_weights();
    trees();
    shared_subtrees();
}
