package wta;

import java.util.Objects;

/**
 * Collects states and transitions, and checks them. A weight of zero is no transition, and parallel
 * transitions add up. A call that throws adds nothing. Calls from several threads take turns.
 */
public final class Builder implements AutoCloseable {
    private final Handle handle;

    /** A builder with no symbols and no states. */
    public Builder(Semiring semiring) {
        handle = Native.builderNew(semiring.code);
    }

    /** The symbol with this name and rank, added if it is new. */
    public int symbol(String name, int rank) {
        return Native.builderSymbol(handle, name, rank);
    }

    /** The state with this name, added if it is new. The name is not empty. */
    public int state(String name) {
        return Native.builderState(handle, name);
    }

    /** Adds states without names, and returns the first. The others follow it in number. */
    public int addStates(int count) {
        return Native.builderAddStates(handle, count);
    }

    /** The number of states so far. */
    public int stateCount() {
        return (int) Native.builderStateCount(handle);
    }

    /**
     * Adds the transition symbol(children) → target. The symbol may be {@link
     * Transitions#EPSILON}.
     */
    public void addTransition(int symbol, int[] children, int target, double weight) {
        addTransition(symbol, children, target, weight, Transitions.NO_TAG);
    }

    /** Adds a transition that carries the caller's own id, which a best run hands back. */
    public void addTransition(int symbol, int[] children, int target, double weight, long tag) {
        Native.builderAddTransition(handle, symbol, children, target, weight, tag);
    }

    /** Adds a transition whose weight is a text, such as {@code 1/3}. */
    public void addTransition(int symbol, int[] children, int target, String weight) {
        addTransition(symbol, children, target, weight, Transitions.NO_TAG);
    }

    /** Adds a transition whose weight is a text, with the caller's own id. */
    public void addTransition(int symbol, int[] children, int target, String weight, long tag) {
        Native.builderAddTransitionText(handle, symbol, children, target, weight, tag);
    }

    /**
     * Adds transitions from parallel arrays, in one native call.
     *
     * @param children those of all transitions in order: each takes as many as its symbol's rank
     * @param weights null for the semiring's one
     * @param tags the caller's own ids, or null
     */
    public void addTransitions(
            int[] symbols, int[] children, int[] targets, double[] weights, long[] tags) {
        Native.builderAddTransitions(
                handle, Objects.requireNonNull(symbols), targets, weights, tags, children);
    }

    /** As {@link #addTransitions}, with the weights as texts. */
    public void addTransitionsText(
            int[] symbols, int[] children, int[] targets, String[] weights, long[] tags) {
        Native.builderAddTransitionsText(
                handle, Objects.requireNonNull(symbols), targets, weights, tags, children);
    }

    /** Adds to the final weight of a state, which starts at zero. */
    public void addFinal(int state, double weight) {
        Native.builderAddFinal(handle, state, weight);
    }

    /** Adds a weight that is a text to the final weight of a state. */
    public void addFinal(int state, String weight) {
        Native.builderAddFinalText(handle, state, weight);
    }

    /**
     * Moves all that was added into an automaton, and leaves the builder as new. States and symbols
     * keep their ids, and transitions their order.
     */
    public Automaton build() {
        return new Automaton(Native.builderBuild(handle));
    }

    @Override
    public void close() {
        handle.close();
    }
}
