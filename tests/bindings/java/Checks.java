package tests;

import static java.nio.charset.StandardCharsets.UTF_8;

import wta.Automaton;
import wta.ReadOptions;
import wta.Semiring;
import wta.Tree;
import wta.Weight;

/** What the Java tests share. */
final class Checks {
    private Checks() {}

    interface Action {
        void run() throws Exception;
    }

    static void check(boolean holds) {
        if (!holds) {
            throw new AssertionError();
        }
    }

    static void same(Object actual, Object expected) {
        if (!actual.equals(expected)) {
            throw new AssertionError(actual + " is not " + expected);
        }
    }

    static void near(Weight weight, double expected) {
        if (!(Math.abs(weight.doubleValue() - expected) < 1e-9)) {
            throw new AssertionError(weight + " is not " + expected);
        }
    }

    static void weighs(Automaton automaton, String tree, double expected) {
        near(automaton.weight(Tree.parse(tree)), expected);
    }

    static <T extends Throwable> T thrown(Class<T> type, Action action) {
        try {
            action.run();
        } catch (Throwable throwable) {
            if (type.isInstance(throwable)) {
                return type.cast(throwable);
            }
            throw new AssertionError("not a " + type, throwable);
        }
        throw new AssertionError("nothing was thrown");
    }

    /** f(a a) has the runs 0.2 and 0.3, and f(a b) the run 0.1. */
    static Automaton forest(Semiring semiring) {
        String text =
                "s\ns -> f(p p) # 0.2\ns -> f(q q) # 0.3\ns -> f(p r) # 0.1\np -> a\nq -> a\nr -> b\n";
        return Automaton.read(text.getBytes(UTF_8), ReadOptions.DEFAULT.semiring(semiring));
    }

    /** Determinization never ends. */
    static Automaton twoLoops() {
        return Automaton.fromText(
                "% semiring: tropical\ns\ns -> b(p)\ns -> c(q)\np -> a\nq -> a\np -> g(p) # 1\nq -> g(q) # 2\n");
    }
}
