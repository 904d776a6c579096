package wta;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;

/** An immutable list of weights: as a rule one for each state, transition or tree. */
public final class Weights extends AbstractList<Weight> implements RandomAccess, AutoCloseable {
    final Handle handle;

    Weights(Handle handle) {
        this.handle = handle;
    }

    /** The weights that doubles stand for. */
    public static Weights of(Semiring semiring, double... values) {
        return new Weights(
                Native.weightsFromDoubles(semiring.code, Objects.requireNonNull(values)));
    }

    /** Parses weights as files write them. */
    public static Weights parse(Semiring semiring, String... texts) {
        return new Weights(Native.weightsParse(semiring.code, Objects.requireNonNull(texts)));
    }

    @Override
    public int size() {
        return Math.toIntExact(Native.weightsCount(handle));
    }

    @Override
    public Weight get(int index) {
        return new Weight(Native.weightsGet(handle, Objects.checkIndex(index, size())));
    }

    /** {@link Weight#doubleValue} of each. */
    public double[] toDoubles() {
        double[] values = new double[size()];
        Native.weightsToDoubles(handle, values, null);
        return values;
    }

    /** {@link Weight#ln} of each. */
    public double[] ln() {
        double[] logarithms = new double[size()];
        Native.weightsToDoubles(handle, null, logarithms);
        return logarithms;
    }

    @Override
    public void close() {
        handle.close();
    }
}
