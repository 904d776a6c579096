package wta;

/**
 * A weight: exact where its semiring is, and not limited to the range of a double. It is immutable,
 * and has nothing to close.
 */
public final class Weight {
    final Handle handle;

    Weight(Handle handle) {
        this.handle = handle;
    }

    /** The weight that a double stands for: under log and tropical, a cost. */
    public static Weight of(Semiring semiring, double value) {
        return new Weight(Native.weightFromDouble(semiring.code, value));
    }

    /** Parses a weight as files write it. */
    public static Weight parse(Semiring semiring, String text) {
        return new Weight(Native.weightParse(semiring.code, text));
    }

    /** The semiring. */
    public Semiring semiring() {
        return Semiring.of(Native.weightSemiring(handle));
    }

    /** The nearest double, which is 0 or infinite for a weight out of range. */
    public double doubleValue() {
        return Native.weightToDouble(handle);
    }

    /**
     * The natural logarithm of the magnitude, which is never out of range; for a cost, its
     * negative.
     */
    public double ln() {
        return Native.weightLn(handle);
    }

    /** Whether this is the semiring's zero. */
    public boolean isZero() {
        return Native.weightIsZero(handle);
    }

    /** Whether the other has the same semiring and exactly the same value. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Weight && Native.weightEquals(handle, ((Weight) other).handle);
    }

    @Override
    public int hashCode() {
        // The sum turns -0.0 into 0.0, which it equals as a weight.
        return Double.hashCode(doubleValue() + 0.0);
    }

    /** The weight as files write it, such as {@code 1/3} or {@code 3.1e-4000}. */
    @Override
    public String toString() {
        return Text.decode(Native.weightToText(handle));
    }
}
