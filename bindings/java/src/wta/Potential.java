package wta;

/** What to push by. */
public enum Potential {
    /** The inverse of the inside weight: the transitions into each state come to sum to one. */
    INSIDE(Native.POTENTIAL_INSIDE),
    /** The outside weight: weight moves to the leaves. */
    OUTSIDE(Native.POTENTIAL_OUTSIDE);

    final int code;

    Potential(int code) {
        this.code = code;
    }
}
