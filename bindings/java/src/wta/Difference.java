package wta;

/** A tree that two automata weigh differently. */
public final class Difference {
    private final Tree tree;
    private final Weight first;
    private final Weight second;

    Difference(Handle handle) {
        try (handle) {
            tree = new Tree(Native.differenceTree(handle));
            first = new Weight(Native.differenceFirst(handle));
            second = new Weight(Native.differenceSecond(handle));
        }
    }

    /** The tree. */
    public Tree tree() {
        return tree;
    }

    /** Its weight in the first automaton. */
    public Weight first() {
        return first;
    }

    /** Its weight in the second. */
    public Weight second() {
        return second;
    }

    @Override
    public String toString() {
        return tree + " weighs " + first + " and " + second;
    }
}
