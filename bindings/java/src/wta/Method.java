package wta;

/** A way to reduce an automaton. */
public enum Method {
    /**
     * Every simulation and bisimulation that the semiring allows, in turn, until nothing shrinks.
     */
    MIX(Native.METHOD_MIX),
    /** Prunes and merges by the backward simulation. It needs an idempotent semiring. */
    BACKWARD_SIMULATION(Native.METHOD_BACKWARD_SIMULATION),
    /** Prunes and merges by the forward simulation. It needs an idempotent semiring. */
    FORWARD_SIMULATION(Native.METHOD_FORWARD_SIMULATION),
    /** Merges states that have the same trees below them. */
    BACKWARD_BISIMULATION(Native.METHOD_BACKWARD_BISIMULATION),
    /** Merges states that have the same contexts above them. */
    FORWARD_BISIMULATION(Native.METHOD_FORWARD_BISIMULATION),
    /**
     * The fewest states that any equivalent automaton has. It needs a field, and can add
     * transitions.
     */
    LINEAR(Native.METHOD_LINEAR);

    final int code;

    Method(int code) {
        this.code = code;
    }
}
