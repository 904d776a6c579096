// Each operation once, to show that it reaches the right function with the right arguments.

#include "check.hpp"

using namespace std::literals;
using namespace wta;

static void minimization(const Automaton &a) {
    CHECK(a.trim().state_count() == 4 && a.remove_epsilon().epsilon_count() == 0);
    CHECK(a.determinize().is_deterministic() && a.minimize().state_count() == 3);
    Automaton trivial = a.determinize(Factorization::trivial);
    auto [minimal, map] = trivial.minimize_with_map();
    CHECK(minimal.state_count() == 3 && map.size() == 4);
    CHECK(weighs(trivial.push(trivial.signs_of_life()), "f(a b)", 0.1));
    CHECK(is_near(a.potentials(Potential::outside)[*a.find_state("p")], 0.5));
}

static void constructions(const Automaton &a) {
    Automaton list =
        Automaton::from_trees(Semiring::real, {Tree("f(a a)")}, Weights(Semiring::real, {2.0}));
    CHECK(weighs(a.union_with(list), "f(a a)", 2.5) &&
          weighs(list.union_product(list), "f(a a)", 4));
    CHECK(weighs(a.intersect(list), "f(a a)", 1) && is_near(a.difference(list).total(), 0.1));
    CHECK(weighs(a.scale(Weight(Semiring::real, 4)), "f(a a)", 2));
    CHECK(weighs(a.to_semiring(Semiring::viterbi), "f(a a)", 0.3) &&
          weighs(a.support(), "f(a b)", 1));
    CHECK(weighs(a.relabel([](std::string_view, std::size_t rank) { return std::to_string(rank); }),
                 "2(0 0)", 0.6));
    CHECK(!a.complete().check(Property::complete) && weighs(a.complement(), "b", 1));
    CHECK(weighs(a.complement({{"c", 0}, {"g", 1}}), "g(c)", 1));
    CHECK(weighs(a.to_derivations(), "s(a b)", 0.1));
    CHECK(a.rules(*a.find_state("s")).size() == 3 && a.top_down().find("initial s") == 0);
}

static void search(const Automaton &a) {
    CHECK(is_near(a.weigher().weight(Tree("f(a a)")), 0.5));
    CHECK(is_near(*a.count(), 2) && is_near(*a.count(Distinct::runs), 3) && !two_loops().count());
    CHECK(a.state_table(a.inside()).find("r # 1") != std::string::npos);
    CHECK(is_near(a.outside()[*a.find_state("r")], 0.1));
    CHECK(a.transition_table(a.posteriors()).find("f(p p) # 0.333") != std::string::npos);
    CHECK(is_near(a.normalize().total(), 0.6) && is_near(a.distribution().total(), 1));
    CHECK(is_near(a.prune(0).total(), 0.3));
    CHECK(is_near(a.parse({"a", "zebra"}, "b").total(), 0.1));
    CHECK(is_near(a.parse_lattice(Automaton::read_buffer("q\nq -> a(a)\n")).total(), 0.5));
    CHECK(a.best(1).take_text(5, Style::words) == "a a # 0.5\n" && !a.best(1).next()->has_run());
    CHECK(a.sample(20, 1).take_text() == a.sample(20, 1).take_text());
    CHECK(a.sample(20, 1).take_text() != a.sample(20, 2).take_text());
    Result run = *a.best(1, Distinct::runs).next();
    CHECK(run.tree() == Tree("f(a a)") && is_near(run.weight(), 0.3) && run.words().size() == 2);
    CHECK(run.transitions()[2] == 1 && run.tags().empty() &&
          run.final_state() == a.find_state("s"));
}

static void decisions(const Automaton &a) {
    Automaton one = Automaton::from_trees(Semiring::real, {Tree("f(a a)")});
    Difference difference = *a.prune(0).equivalent(one);
    CHECK(difference.tree() == Tree("f(a a)") && is_near(difference.first(), 0.3) &&
          is_near(difference.second(), 1));
    CHECK(!one.included_in(a) && a.included_in(one) == Tree("f(a b)"));
    CHECK(thrown([&] { a.equivalent(two_loops()); }).status() == Status::semiring_mismatch);
    CHECK(!a.check(Property::finite) &&
          a.check(Property::deterministic)->transitions().size() == 2);
    Evidence twins = *two_loops().check(Property::twins);
    CHECK(twins.states().size() == 2 && twins.weights().size() == 2 &&
          twins.trees().at(0) == Tree("a"));
    CHECK(twins.to_string().find("g(") != std::string::npos);
}

static void reductions(const Automaton &a) {
    State p = *a.find_state("p"), q = *a.find_state("q"), r = *a.find_state("r");
    CHECK(a.reduce().state_count() == 3 &&
          a.reduce(Method::backward_bisimulation).state_count() == 3);
    for (const Quotient &merged :
         {a.reduce_with_map(Method::mix), a.simulation_quotient(Direction::backward)}) {
        CHECK(merged.map[p] == merged.map[q] && merged.map[p] != merged.map[r]);
    }
    CHECK(a.remove_dominated(Direction::backward).state_count() == 4);
    Simulation simulation = a.simulation(Direction::backward);
    CHECK(simulation.contains(p, q) && !simulation.contains(p, r) &&
          simulation.pairs().size() == 6);
}

void test_operations() {
    minimization(forest());
    constructions(forest());
    search(forest());
    decisions(forest());
    reductions(forest(Semiring::viterbi));
}
