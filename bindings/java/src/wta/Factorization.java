package wta;

/** How much of a subset's weights determinization moves onto the transition that enters it. */
public enum Factorization {
    /** As much as the semiring allows. This gives the fewest states. */
    MAXIMAL(Native.FACTORIZATION_MAXIMAL),
    /** Nothing: a tree's weight is the final weight of its state. With cycles this rarely ends. */
    TRIVIAL(Native.FACTORIZATION_TRIVIAL);

    final int code;

    Factorization(int code) {
        this.code = code;
    }
}
