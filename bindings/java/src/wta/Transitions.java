package wta;

import java.util.Arrays;

/**
 * A copy of an automaton's transitions as parallel arrays, in the form that
 * {@link Builder#addTransitions} takes. The arrays are the caller's to change.
 */
public final class Transitions {
    /** The symbol of an ε-transition, whose one child is the state that it leaves. */
    public static final int EPSILON = -1;
    /** The tag of a transition that has none. */
    public static final long NO_TAG = -1;

    /** The symbol of each transition. */
    public final int[] symbols;
    /** The children of all transitions, in order. */
    public final int[] children;
    /** Where the children of each transition begin. */
    public final int[] childStarts;
    /** The state that each transition enters. */
    public final int[] targets;
    /** The weight of each transition, as {@link Weight#doubleValue} gives it. */
    public final double[] weights;
    /** The caller's id for each transition. */
    public final long[] tags;

    Transitions(Handle automaton) {
        int count = (int) Native.automatonTransitionCount(automaton);
        symbols = new int[count];
        children = new int[(int) Native.automatonChildCount(automaton)];
        childStarts = new int[count];
        targets = new int[count];
        weights = new double[count];
        tags = new long[count];
        Native.automatonTransitions(automaton, symbols, childStarts, targets, weights, tags);
        Native.automatonChildren(automaton, children);
    }

    /** The number of transitions. */
    public int size() {
        return symbols.length;
    }

    /** The children of one transition. */
    public int[] childrenOf(int transition) {
        int end = transition + 1 < size() ? childStarts[transition + 1] : children.length;
        return Arrays.copyOfRange(children, childStarts[transition], end);
    }
}
