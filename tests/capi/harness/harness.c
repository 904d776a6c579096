/* Runs one part of the harness: `harness PART`, or `harness forest FILE`. */

#include "harness.h"

const char *const FOREST = "s\n"
                           "s -> f(p p) # 0.2\n"
                           "s -> f(q q) # 0.3\n"
                           "s -> f(p r) # 0.1\n"
                           "p -> a\n"
                           "q -> a\n"
                           "r -> b\n";

const char *const TWO_LOOPS =
    "s\ns -> b(p)\ns -> c(q)\np -> a\nq -> a\np -> g(p) # 1\nq -> g(q) # 2\n";

void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s\nlast error: %s\n", file, line, condition, wta_last_error());
        exit(1);
    }
}

bool is_near(double a, double b) { return a == b || fabs(a / b - 1) < 1e-9; }

bool is_text(const char *text, size_t length, const char *expected) {
    return length == strlen(expected) && memcmp(text, expected, length) == 0;
}

wta_automaton *automaton_of(const char *text, wta_semiring semiring) {
    wta_read_options *how;
    wta_automaton *automaton;
    OK(wta_read_options_new(&how));
    OK(wta_read_options_set_semiring(how, semiring));
    OK(wta_automaton_read_buffer(text, WTA_TERMINATED, how, NULL, &automaton));
    wta_read_options_free(how);
    return automaton;
}

wta_tree *tree_of(const char *text) {
    wta_tree *tree;
    OK(wta_tree_parse(text, WTA_TERMINATED, &tree));
    return tree;
}

double weigh(const wta_automaton *automaton, const char *text) {
    wta_tree *tree = tree_of(text);
    wta_weight *weight;
    OK(wta_automaton_weight(automaton, tree, NULL, &weight));
    wta_tree_free(tree);
    return take_weight(weight);
}

wta_state state_of(const wta_automaton *automaton, const char *name) {
    wta_state state;
    OK(wta_automaton_find_state(automaton, name, WTA_TERMINATED, &state));
    return state;
}

bool take_text(wta_buffer *buffer, const char *expected) {
    const char *text = wta_buffer_data(buffer);
    bool is_equal = strcmp(text, expected) == 0 && wta_buffer_length(buffer) == strlen(expected);
    if (!is_equal) {
        fprintf(stderr, "the text is: %s\n", text);
    }
    wta_buffer_free(buffer);
    return is_equal;
}

bool take_tree(wta_tree *tree, const char *expected) {
    wta_buffer *text;
    OK(wta_tree_to_text(tree, WTA_STYLE_PLAIN, &text));
    wta_tree_free(tree);
    return take_text(text, expected);
}

double take_weight(wta_weight *weight) {
    double value;
    OK(wta_weight_to_double(weight, &value));
    wta_weight_free(weight);
    return value;
}

double take_item(wta_weights *weights, size_t index) {
    wta_weight *weight;
    OK(wta_weights_get(weights, index, &weight));
    wta_weights_free(weights);
    return take_weight(weight);
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        {"values", test_values},
        {"building", test_building},
        {"files_and_buffers", test_files_and_buffers},
        {"constructions", test_constructions},
        {"search", test_search},
        {"decisions", test_decisions},
        {"reductions", test_reductions},
        {"control", test_control},
        {"misuse", test_misuse},
    };
    if (count == 3 && strcmp(arguments[1], "forest") == 0) {
        print_forest(arguments[2]);
    } else {
        size_t part = 0;
        CHECK(count == 2);
        while (strcmp(parts[part].name, arguments[1]) != 0) {
            CHECK(++part < COUNT(parts));
        }
        parts[part].run();
    }
    puts("passed");
    return 0;
}
