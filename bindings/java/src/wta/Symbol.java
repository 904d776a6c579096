package wta;

import java.util.Collection;
import java.util.Objects;

/** A name with a rank. One name may have several ranks. */
public final class Symbol {
    private final String name;
    private final int rank;

    /** The symbol with this name and number of children. */
    public Symbol(String name, int rank) {
        this.name = Objects.requireNonNull(name);
        this.rank = (int) Call.size(rank);
    }

    /** The name. */
    public String name() {
        return name;
    }

    /** The number of children. */
    public int rank() {
        return rank;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Symbol && name.equals(((Symbol) other).name)
                && rank == ((Symbol) other).rank;
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + rank;
    }

    @Override
    public String toString() {
        return name + "/" + rank;
    }

    static String[] names(Collection<Symbol> symbols) {
        return symbols.stream().map(Symbol::name).toArray(String[] ::new);
    }

    static int[] ranks(Collection<Symbol> symbols) {
        return symbols.stream().mapToInt(Symbol::rank).toArray();
    }
}
