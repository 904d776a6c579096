/* Every format through files and memory, and the streams of forests and trees. */

#include "harness.h"

/* The second forest is bad. */
static const char EGRET[] =
    "sentence 1 :\nrain\nN[0,0] => rain ||| -1\nROOT[0,0] => N[0,0] ||| 0\n\n"
    "sentence 2 :\nhail\nN[0,0] => hail ||| heavy\n\n"
    "sentence 3 :\nsnow\nN[0,0] => snow ||| -2\nROOT[0,0] => N[0,0] ||| 0\n\n";

static void put(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void round_trips(void) {
    static const wta_format formats[] = {WTA_FORMAT_RTG, WTA_FORMAT_CFG, WTA_FORMAT_ALTO,
                                         WTA_FORMAT_BINARY};
    wta_automaton *grammar = automaton_of("S\nS -> S(A A) # 0.25\nA -> A(a)\n", WTA_SEMIRING_REAL);
    wta_buffer *data;
    for (size_t i = 0; i < COUNT(formats); i++) {
        OK(wta_automaton_write_buffer(grammar, formats[i], i % 2, NULL, &data));
        CHECK((wta_buffer_data(data)[0] == 0x1f) == i % 2);
        MAKES(wta_automaton_read_buffer(wta_buffer_data(data), wta_buffer_length(data), NULL, NULL,
                                        out),
              "S(A(a) A(a))", 0.25);
        wta_buffer_free(data);
    }
    OK(wta_automaton_write_file(grammar, "größe 🌲.wtb.gz", WTA_FORMAT_AUTOMATIC, NULL));
    MAKES(wta_automaton_read_file("größe 🌲.wtb.gz", NULL, NULL, out), "S(A(a) A(a))", 0.25);
    OK(wta_automaton_write_buffer(grammar, WTA_FORMAT_DOT, false, NULL, &data));
    CHECK(strstr(wta_buffer_data(data), "digraph"));
    wta_buffer_free(data);
    FAILS(wta_automaton_write_buffer(grammar, WTA_FORMAT_TIMBUK, false, NULL, &data),
          WTA_ERROR_UNSUPPORTED, "weight");
    FAILS(wta_automaton_write_file(grammar, "no/folder.rtg", WTA_FORMAT_RTG, NULL), WTA_ERROR_IO,
          "folder.rtg");
    wta_automaton_free(grammar);
}

/* Reads a text with the options so far, and gives the number of transitions. */
static size_t read_as(wta_read_options *how, wta_format format, const char *text) {
    wta_automaton *automaton;
    size_t count;
    OK(wta_read_options_set_format(how, format));
    OK(wta_automaton_read_buffer(text, strlen(text), how, NULL, &automaton));
    OK(wta_automaton_transition_count(automaton, &count));
    wta_automaton_free(automaton);
    return count;
}

static void read_options(void) {
    wta_read_options *how;
    wta_automaton *never;
    OK(wta_read_options_new(&how));
    put("latin.rtg", "S\nS -> caf\xe9\n");
    FAILS(wta_automaton_read_file("latin.rtg", how, NULL, &never), WTA_ERROR_SYNTAX, "latin.rtg:2");
    OK(wta_read_options_set_encoding(how, "Latin-1"));
    MAKES(wta_automaton_read_file("latin.rtg", how, NULL, out), "café", 1);

    CHECK(read_as(how, WTA_FORMAT_TIMBUK,
                  "Ops a:0\nAutomaton A\nStates q\nFinal States q\nTransitions\na -> q\n") == 1);
    CHECK(read_as(how, WTA_FORMAT_ATT, "0 1 a\n1 2 b\n2\n") == 2);
    CHECK(read_as(how, WTA_FORMAT_TREES, "(S (N rain))\n") == 3);
    put("words", "N rain [0.5]\n");
    OK(wta_read_options_set_lexicon(how, "words"));
    CHECK(read_as(how, WTA_FORMAT_BERKELEY, "ROOT_0 -> N_0 1.0\n") == 3);
    OK(wta_read_options_set_format(how, WTA_FORMAT_EGRET));
    OK(wta_read_options_set_forest(how, 3));
    OK(wta_read_options_set_semiring(how, WTA_SEMIRING_TROPICAL));
    MAKES(wta_automaton_read_buffer(TEXT(EGRET), how, NULL, out), "ROOT(N(snow))", 2);
    wta_read_options_free(how);
}

static void places_of_errors(void) {
    wta_automaton *never;
    put("bad.rtg", "S\n\nS -> a # NaN\n");
    FAILS(wta_automaton_read_file("bad.rtg", NULL, NULL, &never), WTA_ERROR_INVALID_WEIGHT,
          "bad.rtg:3:10");
    CHECK(strcmp(wta_last_error_file(), "bad.rtg") == 0);
    CHECK(wta_last_error_line() == 3 && wta_last_error_column() == 10);
    FAILS(wta_automaton_read_file("absent.rtg", NULL, NULL, &never), WTA_ERROR_IO, "absent.rtg");
    CHECK(wta_last_error_line() == 0);
}

static void streams(void) {
    wta_forests *forests[2];
    wta_trees *trees[2];
    put("forests", EGRET);
    put("trees", "(S\n  (N rain))\nf(a b)\n");
    OK(wta_forests_open_file("forests", NULL, NULL, &forests[0]));
    OK(wta_forests_open_buffer(TEXT(EGRET), NULL, NULL, &forests[1]));
    OK(wta_trees_open_file("trees", NULL, NULL, &trees[0]));
    OK(wta_trees_open_buffer(TEXT("S(N(rain))\nf(a b)"), NULL, NULL, &trees[1]));
    for (size_t i = 0; i < 2; i++) {
        wta_automaton *forest;
        wta_tree *tree;
        OK(wta_forests_next(forests[i], &forest));
        GIVES(size_t, wta_automaton_transition_count(forest, out), 3);
        wta_automaton_free(forest);
        CHECK(wta_forests_next(forests[i], &forest) != WTA_OK && wta_last_error_line() == 8);
        OK(wta_forests_next(forests[i], &forest));
        GIVES(wta_symbol, wta_automaton_find_symbol(forest, TEXT("rain"), 0, out), WTA_NONE);
        wta_automaton_free(forest);
        GIVES(wta_automaton *, wta_forests_next(forests[i], out), NULL);
        wta_forests_free(forests[i]);

        OK(wta_trees_next(trees[i], &tree));
        CHECK(take_tree(tree, "S(N(rain))"));
        OK(wta_trees_next(trees[i], &tree));
        CHECK(take_tree(tree, "f(a b)"));
        GIVES(wta_tree *, wta_trees_next(trees[i], out), NULL);
        wta_trees_free(trees[i]);
    }
}

void test_files_and_buffers(void) {
    round_trips();
    read_options();
    places_of_errors();
    streams();
}
