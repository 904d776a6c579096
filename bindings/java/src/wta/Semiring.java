package wta;

/** The built-in semirings. */
public enum Semiring {
    /** Unweighted: or and and. Any double but 0 is true. */
    BOOLEAN(Native.SEMIRING_BOOLEAN),
    /** Signed doubles under sum and product. */
    REAL(Native.SEMIRING_REAL),
    /** Negative log probabilities, summed. */
    LOG(Native.SEMIRING_LOG),
    /** Probabilities under maximum and product. */
    VITERBI(Native.SEMIRING_VITERBI),
    /** Costs under minimum and sum. */
    TROPICAL(Native.SEMIRING_TROPICAL),
    /** Exact fractions, such as "1/3". A double stands for its shortest decimal number. */
    RATIONAL(Native.SEMIRING_RATIONAL),
    /** Natural numbers of any size. */
    COUNTING(Native.SEMIRING_COUNTING),
    /**
     * Subsets of 0 to 63, such as "{1,4-7}". A double is a whole number whose bits are the
     * elements.
     */
    SET(Native.SEMIRING_SET);

    final int code;

    Semiring(int code) {
        this.code = code;
    }

    /** The semiring with this name in files and on the command line. */
    public static Semiring named(String name) {
        return of(Native.semiringFind(name));
    }

    /** The name in files and on the command line. */
    @Override
    public String toString() {
        return Text.decode(Native.semiringName(code));
    }

    static Semiring of(int code) {
        for (Semiring semiring : values()) {
            if (semiring.code == code) {
                return semiring;
            }
        }
        throw new IllegalStateException("the native library is of another version than the jar");
    }
}
