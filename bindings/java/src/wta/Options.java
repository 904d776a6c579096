package wta;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The budget, tolerance and threads of an operation. An operation that runs out of budget throws
 * {@link WtaException.Budget}; it never returns part of a result.
 *
 * <p>Options are immutable, and hold nothing to close:
 * {@code Options.DEFAULT.maxStates(1_000_000).timeout(Duration.ofSeconds(10))}.
 */
public final class Options {
    /** One thread, 2 GiB of native memory and no other limit. */
    public static final Options DEFAULT = new Options(Native.optionsNew(), null, null);

    /** Never changed: a setter changes a copy, and so does each call. */
    private final Handle settings;
    final Cancellation cancellation;
    final Consumer<? super Progress> listener;

    private Options(
            Handle settings, Cancellation cancellation, Consumer<? super Progress> listener) {
        this.settings = settings;
        this.cancellation = cancellation;
        this.listener = listener;
    }

    /** Limits the states that a construction may create. */
    public Options maxStates(long states) {
        return with(handle -> Native.optionsSetMaxStates(handle, states));
    }

    /** Limits the native memory that an operation may hold besides its input. */
    public Options maxBytes(long bytes) {
        return with(handle -> Native.optionsSetMaxBytes(handle, bytes));
    }

    /** Limits the time of each call. */
    public Options timeout(Duration timeout) {
        double seconds = timeout.getSeconds() + timeout.getNano() / 1e9;
        return with(handle -> Native.optionsSetTimeout(handle, seconds));
    }

    /**
     * Sets how far apart two floating-point weights may be and still count as equal: relative for
     * real and viterbi, absolute for costs. It is at least 0, which means exact, and below 1. The
     * default is 1e-10 for merging states and 1e-7 for comparing automata.
     */
    public Options tolerance(double tolerance) {
        return with(handle -> Native.optionsSetTolerance(handle, tolerance));
    }

    /** Allows up to this many threads; 0 means one for each core. Results do not depend on it. */
    public Options threads(int threads) {
        return with(handle -> Native.optionsSetThreads(handle, threads));
    }

    /** Lets another thread stop operations through a switch. */
    public Options cancellation(Cancellation cancellation) {
        return new Options(settings, Objects.requireNonNull(cancellation), listener);
    }

    /**
     * Calls the listener about ten times a second, on the thread of the operation. If it throws,
     * the operation stops and throws the same.
     */
    public Options onProgress(Consumer<? super Progress> listener) {
        return new Options(settings, cancellation, Objects.requireNonNull(listener));
    }

    private Options with(Consumer<Handle> setting) {
        Handle changed = copy();
        setting.accept(changed);
        return new Options(changed, cancellation, listener);
    }

    Handle copy() {
        return Native.optionsClone(settings);
    }

    /** Makes one native call, which gets the handle of these options. */
    <T> T run(Function<Handle, T> call) {
        try (Watch watch = new Watch(this)) {
            return watch.run(call);
        }
    }
}
