package wta;

import java.util.HashSet;
import java.util.Set;

/**
 * A switch that stops operations from another thread. {@link Thread#interrupt} needs none, and
 * stops the one operation of its thread; a switch stops all that have it in their {@link Options}.
 */
public final class Cancellation {
    private final Set<Watch> running = new HashSet<>();
    private boolean isCancelled;

    /** A switch that is not thrown. */
    public Cancellation() {}

    /**
     * Makes every operation that watches the switch throw {@link WtaException.Cancelled}, now and
     * later.
     */
    public synchronized void cancel() {
        isCancelled = true;
        running.forEach(Watch::cancel);
    }

    /** Whether {@link #cancel} was called. */
    public synchronized boolean isCancelled() {
        return isCancelled;
    }

    synchronized void add(Watch watch) {
        running.add(watch);
        if (isCancelled) {
            watch.cancel();
        }
    }

    synchronized void remove(Watch watch) {
        running.remove(watch);
    }
}
