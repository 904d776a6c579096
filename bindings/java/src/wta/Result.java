package wta;

import java.util.List;

/** A tree with its weight and, as a rule, its run. It is immutable, and has nothing to close. */
public final class Result {
    private final Handle handle;

    Result(Handle handle) {
        this.handle = handle;
    }

    /** The tree. */
    public Tree tree() {
        return new Tree(Native.resultTree(handle));
    }

    /** The weight of the tree, the run or the yield, whichever was asked for. */
    public Weight weight() {
        return new Weight(Native.resultWeight(handle));
    }

    /** The tree's leaves from left to right, without the empty word. */
    public List<String> words() {
        return Text.list(Native.resultWords(handle));
    }

    /**
     * Whether there is a run: the one that was listed or drawn, or the best one of the tree or
     * yield. The best trees of a nondeterministic automaton whose sum adds have none, and asking
     * about it throws {@link WtaException.Unsupported}.
     */
    public boolean hasRun() {
        return Native.resultHasRun(handle);
    }

    /** The state that the run ends in. */
    public int finalState() {
        return Native.resultFinalState(handle);
    }

    /**
     * The transitions of the run in postorder: those below from left to right, then the one above.
     */
    public int[] transitions() {
        return Native.resultTransitions(handle);
    }

    /** The caller's ids on the transitions of the run that have one, in postorder. */
    public long[] tags() {
        return Native.resultTags(handle);
    }

    /** {@code TREE # WEIGHT}. */
    public String format(Style... styles) {
        return Text.decode(Native.resultToText(handle, Style.combine(styles)));
    }

    @Override
    public String toString() {
        return format();
    }
}
