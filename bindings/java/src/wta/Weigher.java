package wta;

/** Weighs many trees, and keeps what one tree's work can spare the next. */
public final class Weigher implements AutoCloseable {
    private final Handle handle;

    Weigher(Handle handle) {
        this.handle = handle;
    }

    /** The weight of a tree. */
    public Weight weight(Tree tree) {
        return weight(tree, Options.DEFAULT);
    }

    /** {@link #weight(Tree)} with options. */
    public Weight weight(Tree tree, Options options) {
        return new Weight(options.run(o -> Native.weigherWeight(handle, tree.handle, o)));
    }

    @Override
    public void close() {
        handle.close();
    }
}
