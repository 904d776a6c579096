package wta;

import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** The native form of {@link Options}, which stops its calls when their thread is interrupted. */
final class Watch implements AutoCloseable {
    private final Handle options;
    private final Handle stop = Native.cancellationNew();
    private final Cancellation cancellation;
    private final Consumer<? super Progress> listener;
    private final Interrupts interrupts = new Interrupts();
    private boolean isClosed;
    private Throwable thrown;

    /** A channel is the one thing that Thread.interrupt notifies at once, with no polling. */
    private final class Interrupts extends AbstractInterruptibleChannel {
        void arm() {
            begin();
        }

        void disarm() {
            try {
                end(true);
            } catch (AsynchronousCloseException interrupted) {
                // The native call reports it, if it was not done by then.
            }
        }

        @Override
        protected void implCloseChannel() {
            cancel();
        }
    }

    Watch(Options settings) {
        cancellation = settings.cancellation;
        listener = settings.listener;
        options = settings.copy();
        Native.optionsSetCancellation(options, stop);
        if (listener != null) {
            try (Call call = new Call()) {
                listen(call.use(options));
            }
        }
    }

    /** Makes a native call, which gets the handle of the options. */
    <T> T run(Function<Handle, T> call) {
        if (cancellation != null) {
            cancellation.add(this);
        }
        interrupts.arm();
        try {
            return call.apply(options);
        } finally {
            interrupts.disarm();
            if (cancellation != null) {
                cancellation.remove(this);
            }
            rethrow();
        }
    }

    synchronized void cancel() {
        if (!isClosed && !Native.cancellationIsCancelled(stop)) {
            Native.cancellationCancel(stop);
        }
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        options.close();
        stop.close();
    }

    private native void listen(long address);

    /** Called from native code, which an exception must not unwind. */
    private void report(byte[] operation, long states, long bytes, double seconds) {
        try {
            Duration elapsed = Duration.ofNanos((long) (seconds * 1e9));
            listener.accept(new Progress(Text.decode(operation), states, bytes, elapsed));
        } catch (Throwable throwable) {
            thrown = throwable;
            cancel();
        }
        // A thread notifies one channel, and the listener may have used another.
        interrupts.arm();
    }

    private void rethrow() {
        Throwable throwable = thrown;
        thrown = null;
        if (throwable instanceof Error) {
            throw (Error) throwable;
        } else if (throwable instanceof RuntimeException) {
            throw (RuntimeException) throwable;
        } else if (throwable != null) {
            throw new IllegalStateException("the progress listener failed", throwable);
        }
    }
}
