package wta;

import java.util.function.UnaryOperator;

/**
 * The best trees, or random ones. The timeout applies to each step, and the byte budget to all that
 * the list holds. A failure ends the list.
 */
public final class Results extends Cursor<Result> {
    Results(Options options, UnaryOperator<Handle> open) {
        super(options, open, Native::resultsNext, Result::new);
    }

    /** Takes up to {@code count} further results as lines of text, faster than formatting each. */
    public synchronized String takeText(long count, Style... styles) {
        int style = Style.combine(styles);
        Result ahead = Call.size(count) > 0 ? poll() : null;
        byte[] rest = call(
                source -> Native.resultsTakeText(source, ahead == null ? count : count - 1, style));
        return (ahead == null ? "" : ahead.format(styles) + "\n")
                + (rest == null ? "" : Text.decode(rest));
    }
}
