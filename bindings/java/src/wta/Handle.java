package wta;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;

/**
 * Owns one native object. It is freed once it is closed and no call uses it, or else when the
 * handle is unreachable. So closing never waits for a call on another thread, and never pulls the
 * object from under it.
 */
final class Handle implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();
    private static final int CLOSED = Integer.MIN_VALUE;

    private final long address;
    private final String kind;
    private final Cleaner.Cleanable cleanable;
    /** The number of calls under way, and the bit {@link #CLOSED}. */
    private final AtomicInteger state = new AtomicInteger();
    /** Makes calls take turns on an object that they change; null for an immutable one. */
    private final ReentrantLock turn;

    private Handle(long address, String kind, LongConsumer free, boolean isMutable) {
        this.address = address;
        this.kind = kind;
        turn = isMutable ? new ReentrantLock() : null;
        cleanable = CLEANER.register(this, () -> free.accept(address));
    }

    /** The handle of an address, or null for NULL. */
    static Handle of(long address, String kind, LongConsumer free, boolean isMutable) {
        return address == 0 ? null : new Handle(address, kind, free, isMutable);
    }

    /** The address, which stays valid until {@link #release}. */
    long acquire() {
        if (turn != null && turn.isHeldByCurrentThread()) {
            throw new IllegalStateException(
                    "a progress listener cannot use the " + kind + " that it hears from");
        }
        if (state.getAndUpdate(calls -> calls < 0 ? calls : calls + 1) < 0) {
            throw new IllegalStateException("the " + kind + " is closed");
        }
        if (turn != null) {
            turn.lock();
        }
        return address;
    }

    void release() {
        if (turn != null) {
            turn.unlock();
        }
        if (state.decrementAndGet() == CLOSED) {
            cleanable.clean();
        }
        Reference.reachabilityFence(this);
    }

    @Override
    public void close() {
        if (state.getAndUpdate(calls -> calls | CLOSED) == 0) {
            cleanable.clean();
        }
    }
}
