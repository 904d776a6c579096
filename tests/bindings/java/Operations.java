package tests;

import static tests.Checks.*;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import wta.*;

/** Each operation once, to show that it reaches the right function with the right arguments. */
final class Operations {
    private Operations() {}

    static void run() {
        try (Automaton real = forest(Semiring.REAL); Automaton viterbi = forest(Semiring.VITERBI)) {
            minimization(real);
            constructions(real);
            search(real);
            decisions(real);
            reductions(viterbi);
        }
    }

    private static int state(Automaton automaton, String name) {
        return automaton.findState(name).orElseThrow();
    }

    private static void minimization(Automaton a) {
        check(a.trim().stateCount() == 4 && a.removeEpsilon().epsilonCount() == 0);
        check(a.determinize().isDeterministic() && a.minimize().stateCount() == 3);
        Automaton trivial = a.determinize(Factorization.TRIVIAL);
        try (Quotient minimal = trivial.minimizeWithMap()) {
            check(minimal.automaton().stateCount() == 3 && minimal.map().length == 4);
        }
        weighs(trivial.push(trivial.signsOfLife()), "f(a b)", 0.1);
        near(a.potentials(Potential.OUTSIDE).get(state(a, "p")), 0.5);
    }

    private static void constructions(Automaton a) {
        Automaton list =
                Automaton.fromTrees(Semiring.REAL, List.of(Tree.parse("f(a a)"), Tree.parse("b")),
                        Weights.of(Semiring.REAL, 2, 3), Options.DEFAULT);
        weighs(a.union(list), "f(a a)", 2.5);
        weighs(list.unionProduct(list), "b", 6);
        weighs(a.intersect(list), "f(a a)", 1);
        near(a.difference(list).total(), 0.1);
        weighs(a.scale(Weight.of(Semiring.REAL, 4)), "f(a a)", 2);
        weighs(a.toSemiring(Semiring.VITERBI), "f(a a)", 0.3);
        weighs(a.support(), "f(a b)", 1);
        weighs(a.relabel(symbol -> "🌲" + symbol.rank()), "🌲2(🌲0 🌲0)", 0.6);
        check(a.complete().check(Property.COMPLETE).isEmpty());
        weighs(a.complement(), "b", 1);
        weighs(a.complement(List.of(new Symbol("c", 0), new Symbol("g", 1)), Options.DEFAULT),
                "g(c)", 1);
        weighs(a.toDerivations(), "s(a b)", 0.1);
        check(a.rules(state(a, "s")).length == 3 && a.topDown().startsWith("initial s"));
    }

    private static void search(Automaton a) {
        try (Weigher weigher = a.weigher()) {
            near(weigher.weight(Tree.parse("f(a a)")), 0.5);
        }
        same(a.count(Distinct.TREES), Optional.of(BigInteger.TWO));
        same(twoLoops().count(Distinct.RUNS), Optional.empty());
        check(a.stateTable(a.inside()).contains("r # 1"));
        near(a.outside().get(state(a, "r")), 0.1);
        check(a.transitionTable(a.posteriors()).contains("f(p p) # 0.333"));
        near(a.normalize().total(), 0.6);
        near(a.distribution().total(), 1);
        near(a.prune(0).total(), 0.3);
        near(a.parse(List.of("a", "zebra"), "b", Options.DEFAULT).total(), 0.1);
        near(a.parseLattice(Automaton.fromText("q\nq -> a(a)\n")).total(), 0.5);
        check(!a.best(1).next().hasRun());
        same(a.sample(20, 1).takeText(20), a.sample(20, 1).takeText(30));
        check(!a.sample(20, 1).takeText(20).equals(a.sample(20, 2).takeText(20)));
        Result run = a.best(1, Distinct.RUNS).next();
        same(run.words(), List.of("a", "a"));
        check(run.transitions()[2] == 1 && run.tags().length == 0
                && run.finalState() == state(a, "s"));
    }

    private static void decisions(Automaton a) {
        Automaton one = Automaton.fromTrees(Semiring.REAL, List.of(Tree.parse("f(a a)")));
        check(a.equivalent(a.minimize()).isEmpty() && one.includedIn(a).isEmpty());
        same(a.prune(0).equivalent(one).orElseThrow().toString(), "f(a a) weighs 0.3 and 1");
        same(a.includedIn(one), Optional.of(Tree.parse("f(a b)")));
        thrown(WtaException.SemiringMismatch.class, () -> a.equivalent(twoLoops()));
        same(a.check(Property.DETERMINISTIC).orElseThrow().transitions().length, 2);
        Evidence twins = twoLoops().check(Property.TWINS).orElseThrow();
        check(twins.states().size() == 2 && twins.weights().size() == 2
                && twins.toString().contains("g("));
        same(twins.trees().get(0), Tree.parse("a"));
    }

    private static void reductions(Automaton a) {
        int p = state(a, "p");
        int q = state(a, "q");
        int r = state(a, "r");
        check(a.reduce().stateCount() == 3
                && a.reduce(Method.BACKWARD_BISIMULATION).stateCount() == 3);
        for (Quotient merged :
                List.of(a.reduceWithMap(Method.MIX), a.simulationQuotient(Direction.BACKWARD))) {
            check(merged.map()[p] == merged.map()[q] && merged.map()[p] != merged.map()[r]);
        }
        same(a.removeDominated(Direction.BACKWARD).stateCount(), 4);
        try (Simulation simulation = a.simulation(Direction.BACKWARD)) {
            check(simulation.contains(p, q) && !simulation.contains(p, r)
                    && simulation.pairs()[1].length == 6);
        }
    }
}
