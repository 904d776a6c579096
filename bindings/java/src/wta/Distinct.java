package wta;

/** What makes two results the same. */
public enum Distinct {
    /** Each tree comes once, and weighs the sum of its runs. */
    TREES(Native.DISTINCT_TREES),
    /** Every run counts, so a tree comes once for each of its runs. */
    RUNS(Native.DISTINCT_RUNS),
    /** Each string of words comes once, with its best tree. The sum must pick the better weight. */
    YIELDS(Native.DISTINCT_YIELDS);

    final int code;

    Distinct(int code) {
        this.code = code;
    }
}
