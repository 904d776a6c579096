package wta;

/**
 * An automaton whose states were merged, and where each old state went. Closing it closes the
 * automaton.
 */
public final class Quotient implements AutoCloseable {
    private final Automaton automaton;
    private final int[] map;

    Quotient(Automaton automaton, int[] map) {
        this.automaton = automaton;
        this.map = map;
    }

    /** The new automaton. */
    public Automaton automaton() {
        return automaton;
    }

    /** The new state for each old one, or -1 for one that was removed. */
    public int[] map() {
        return map.clone();
    }

    @Override
    public void close() {
        automaton.close();
    }
}
