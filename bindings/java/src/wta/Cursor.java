package wta;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Items that the library finds as they are asked for. It is read once: as an iterator, in a
 * for-each loop, or as a stream. It stays usable when its automaton is closed, and frees its native
 * memory by itself after the last item.
 *
 * @param <T> the type of the items
 */
public class Cursor<T> implements Iterator<T>, Iterable<T>, AutoCloseable {
    private final Watch watch;
    private final Handle source;
    private final UnaryOperator<Handle> step;
    private final Function<Handle, T> wrap;
    private T ahead;
    private boolean isDone;
    private volatile boolean isClosed;

    /**
     * @param open makes the native source from the handle of the options
     * @param step takes the next item from the source, or null at its end
     */
    Cursor(Options options, UnaryOperator<Handle> open, UnaryOperator<Handle> step,
            Function<Handle, T> wrap) {
        watch = new Watch(options);
        source = watch.run(open);
        this.step = step;
        this.wrap = wrap;
    }

    /**
     * Finds the next item, if there is one.
     *
     * @throws WtaException if finding it fails
     */
    @Override
    public synchronized boolean hasNext() {
        if (peek() == null && !isDone) {
            Handle item = call(step);
            isDone = item == null;
            if (isDone) {
                free();
            } else {
                ahead = wrap.apply(item);
            }
        }
        return ahead != null;
    }

    @Override
    public synchronized T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return poll();
    }

    /** This cursor. */
    @Override
    public Iterator<T> iterator() {
        return this;
    }

    /** The remaining items. Closing the stream closes the cursor. */
    public Stream<T> stream() {
        int traits = Spliterator.ORDERED | Spliterator.NONNULL;
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(this, traits), false)
                .onClose(this::close);
    }

    /** Frees the native memory. A search under way on another thread is cancelled. */
    @Override
    public void close() {
        isClosed = true;
        watch.cancel();
        free();
    }

    /** Takes the item that {@link #hasNext} found, if there is one. */
    synchronized T poll() {
        T item = peek();
        ahead = null;
        return item;
    }

    /** Makes a native call on the source, or gives null if that has ended. */
    synchronized<R> R call(Function<Handle, R> function) {
        return isDone ? null : watch.run(options -> function.apply(source));
    }

    private T peek() {
        if (isClosed) {
            throw new IllegalStateException("the cursor is closed");
        }
        return ahead;
    }

    private void free() {
        source.close();
        watch.close();
    }
}
