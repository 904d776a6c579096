package wta;

import java.util.Objects;

/** A pool of nodes, from which any number of trees can be taken. */
public final class TreeBuilder implements AutoCloseable {
    private final Handle handle = Native.treeBuilderNew();

    /** A builder without nodes. */
    public TreeBuilder() {}

    /** Adds a node above earlier nodes of this builder, and returns it. */
    public int addNode(String label, int... children) {
        return Native.treeBuilderAddNode(handle, label, Objects.requireNonNull(children));
    }

    /** The tree under a node. Its nodes are numbered afresh. */
    public Tree build(int root) {
        return new Tree(Native.treeBuilderBuild(handle, root));
    }

    @Override
    public void close() {
        handle.close();
    }
}
