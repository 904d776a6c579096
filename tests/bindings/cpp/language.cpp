// What the wrapper adds to C: values, moves, exceptions, ranges, callbacks and threads.

#include <fstream>
#include <future>
#include <sstream>
#include <thread>
#include <unordered_set>

#include "check.hpp"

using namespace std::literals;
using namespace wta;

static void values() {
    CHECK(version().find('.') != std::string_view::npos);
    CHECK(to_string(Semiring::log) == "log" && find_semiring("set") == Semiring::set);
    Weight tenth(Semiring::rational, "2/20");
    CHECK(tenth == Weight(Semiring::rational, 0.1) && tenth != Weight(Semiring::real, 0.1));
    CHECK(tenth.to_string() == "1/10" && !tenth.is_zero() &&
          tenth.semiring() == Semiring::rational);
    CHECK(Weight(Semiring::tropical, 2).ln() == -2);
    Weights costs = Weights::parse(Semiring::tropical, {"1", "2"});
    CHECK(costs.to_doubles() == std::vector{1.0, 2.0} && costs.ln()[1] == -2 &&
          is_near(costs[0], 1));

    TreeBuilder builder;
    Node dog = builder.add_node("🐕");
    Tree tree = builder.build(builder.add_node("S", {builder.add_node("@X", {dog}), dog}));
    CHECK(tree.size() == 4 && tree.height() == 3 && tree.leaves() == std::vector{"🐕"s, "🐕"s});
    CHECK(tree.label(tree.children(tree.root())[1]) == "🐕");
    CHECK(tree.to_string(Style::penn | Style::splice) == "(S 🐕 🐕)");
    CHECK(std::unordered_set<Tree>{tree, Tree(tree.to_string()), Tree("a")}.size() == 2);
}

static void building_and_moves() {
    static_assert(!std::is_copy_constructible_v<Builder> &&
                  std::is_nothrow_move_constructible_v<Builder>);
    Builder first(Semiring::rational);
    Symbol a = first.symbol("a\0b"sv, 0), f = first.symbol("f", 2);
    Builder builder = std::move(first);
    CHECK(thrown([&] { first.state_count(); }).status() == Status::invalid_argument);
    State q = builder.state("q"), top = builder.add_states(1);
    builder.add_transition(a, {}, q, "1/3", 5);
    builder.add_transition(epsilon, {q}, top, 1);
    builder.add_transitions({f}, {q, q}, {q}, {0.5}, {6});
    builder.add_transitions_text({f}, {q, top}, {q}, {"1/4"});
    builder.add_final(top, 1);
    builder.add_final(top, "1");
    CHECK(thrown([&] { builder.add_transitions({a, a}, {}, {q}); }).status() ==
          Status::invalid_argument);
    CHECK(builder.state_count() == 2);

    Automaton automaton = Automaton::share(builder.build().get());
    CHECK(automaton.semiring() == Semiring::rational && automaton.has_tags() &&
          !automaton.is_acyclic());
    CHECK(automaton.transition_count() == 4 && automaton.epsilon_count() == 1);
    CHECK(automaton.symbol_name(a) == "a\0b"sv && automaton.find_symbol("f", 2) == f &&
          !automaton.find_symbol("f", 1));
    CHECK(automaton.state_name(q) == "q" && automaton.find_state("q") == q &&
          automaton.final_states()[0] == top);
    CHECK(is_near(automaton.final_weight(top), 2) &&
          automaton.transition_weight(0).to_string() == "1/3");
    Transitions all = automaton.transitions();
    CHECK(all.symbols == std::vector{a, epsilon, f, f} &&
          all.tags == std::vector<Tag>{5, no_tag, 6, no_tag});
    CHECK(all.children_of(0).empty() && all.children_of(3).size() == 2 &&
          all.children_of(3)[1] == top);
    CHECK(all.weights[2] == 0.5 && all.targets[1] == top);
}

static void files() {
    forest().write_file("🌲.wtb.gz");
    std::ostringstream text;
    text << Automaton::read_file("🌲.wtb.gz", Format::binary);
    CHECK(text.str() == forest().write_buffer());
    ReadOptions latin;
    latin.encoding = "Latin-1";
    CHECK(weighs(Automaton::read_buffer("S\nS -> caf\xe9\n", latin), "café", 1));

    std::ofstream("bad.rtg") << "S\nS -> a # NaN\n";
    Error error = thrown([] { return Automaton::read_file("bad.rtg"); });
    CHECK(error.status() == Status::invalid_weight &&
          description(error.status()) == "invalid weight");
    CHECK(error.file() == "bad.rtg" && error.line() == 2 && error.column() == 10);
    CHECK(thrown([] { return Automaton::read_file("bad.rtg\0.txt"s); }).status() ==
          Status::invalid_argument);
    CHECK(thrown([] { Automaton::read_buffer("S\nS -> g(S) # 2\nS -> a\n").total(); }).states() ==
          std::vector{"S"s});

    Forests forests = read_forests_file("🌲.wtb.gz");
    CHECK(std::distance(forests.begin(), forests.end()) == 1);
    CHECK(read_forests_buffer(text.str()).next()->state_count() == 4);
    std::ofstream("trees") << "a\nf(a)\n";
    Trees trees = read_trees_file("trees");
    CHECK(std::vector<Tree>(trees.begin(), trees.end()) == std::vector{Tree("a"), Tree("f(a)")});
    CHECK(read_trees_buffer("(S x)").next() == Tree("S(x)"));
}

static void ranges() {
    std::ostringstream lines;
    // The automaton is gone before the loop begins.
    for (const Result &result : forest().best(unlimited, Distinct::runs)) {
        lines << result << ';';
    }
    CHECK(lines.str() == "f(a a) # 0.3;f(a a) # 0.2;f(a b) # 0.1;");
    Results two = two_loops().best(2);
    CHECK(std::distance(two.begin(), two.end()) == 2 && !two.next());
}

static void budgets_and_cancellation() {
    Automaton loops = two_loops();
    auto status = [&](const Options &options) {
        return thrown<BudgetError>([&] { return loops.determinize(options); }).status();
    };
    Options base = Options().threads(2).tolerance(0);
    CHECK(status(base.max_states(10)) == Status::budget_states);
    CHECK(status(base.max_bytes(100'000)) == Status::budget_bytes);
    CHECK(status(base.timeout(1ms)) == Status::budget_time);

    // The first report waits until this thread has cancelled. No second may come.
    std::promise<void> running, cancelled;
    Cancellation cancellation;
    int reports = 0;
    auto report = [&](const Progress &progress) {
        CHECK(progress.operation == "determinization" && reports++ == 0);
        running.set_value();
        cancelled.get_future().wait();
    };
    std::thread worker([&] {
        thrown<Cancelled>([&] {
            return loops.determinize(Options().cancellation(cancellation).on_progress(report));
        });
    });
    running.get_future().wait();
    cancellation.cancel();
    cancelled.set_value();
    worker.join();
    CHECK(cancellation.is_cancelled());
}

static void threads() {
    Automaton shared = forest();
    std::vector<std::future<bool>> answers;
    for (int i = 0; i < 4; i++) {
        answers.push_back(
            std::async(std::launch::async, [&] { return !shared.minimize().equivalent(shared); }));
    }
    for (std::future<bool> &answer : answers) {
        CHECK(answer.get());
    }
}

int main() {
    values();
    building_and_moves();
    files();
    ranges();
    budgets_and_cancellation();
    threads();
    test_operations();
}
