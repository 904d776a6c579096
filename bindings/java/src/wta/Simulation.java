package wta;

/** A preorder on the states of an automaton: an upper state simulates a lower one. */
public final class Simulation implements AutoCloseable {
    private final Handle handle;

    Simulation(Handle handle) {
        this.handle = handle;
    }

    /** Whether {@code upper} simulates {@code lower}. */
    public boolean contains(int lower, int upper) {
        return Native.simulationContains(handle, lower, upper);
    }

    /** The number of pairs, each state with itself included. */
    public long pairCount() {
        return Native.simulationPairCount(handle);
    }

    /**
     * All pairs in ascending order, as two parallel arrays: the lower states, and the upper ones.
     */
    public int[][] pairs() {
        int[][] pairs = new int[2][Math.toIntExact(pairCount())];
        Native.simulationPairs(handle, pairs[0], pairs[1]);
        return pairs;
    }

    @Override
    public void close() {
        handle.close();
    }
}
