package wta;

/** What an automaton can be checked for. Each says what its evidence holds. */
public enum Property {
    /** No ε-transition, and no two with one left side. Evidence: transitions and states. */
    DETERMINISTIC(Native.PROPERTY_DETERMINISTIC),
    /**
     * At most one initial state, and one rule for each state and symbol. Evidence: transitions and
     * states.
     */
    TOP_DOWN_DETERMINISTIC(Native.PROPERTY_TOP_DOWN_DETERMINISTIC),
    /** Every left side has a transition. Evidence: the states of one that has none. */
    COMPLETE(Native.PROPERTY_COMPLETE),
    /** Every tree weighs zero. Evidence: a tree that does not. */
    EMPTY(Native.PROPERTY_EMPTY),
    /** Finitely many trees are accepted. Evidence: a tree, and its context, cycle and subtree. */
    FINITE(Native.PROPERTY_FINITE),
    /** No tree has two accepting runs. Evidence: a tree and two runs, as trees of states. */
    UNAMBIGUOUS(Native.PROPERTY_UNAMBIGUOUS),
    /**
     * No context has two runs from a state to itself. Evidence: the state, a context and two runs.
     */
    CYCLE_UNAMBIGUOUS(Native.PROPERTY_CYCLE_UNAMBIGUOUS),
    /**
     * States that one tree reaches weigh cycles alike. Evidence: two states, two weights, tree and
     * context.
     */
    TWINS(Native.PROPERTY_TWINS);

    final int code;

    Property(int code) {
        this.code = code;
    }
}
