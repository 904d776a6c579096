package wta;

import java.nio.file.Path;
import java.util.List;

/**
 * An immutable tree of labels, which has nothing to close. Its nodes are numbers: each comes after
 * its children, and the root is last. A node may be the child of many, so a tree that an operation
 * made can be exponentially larger than its memory.
 */
public final class Tree {
    final Handle handle;

    Tree(Handle handle) {
        this.handle = handle;
    }

    /** Parses {@code S(NP(dogs) VP(bark))}, or the same in Penn brackets. */
    public static Tree parse(String text) {
        return new Tree(Native.treeParse(text));
    }

    /** The trees of a file that has one on each line, or of a treebank in Penn brackets. */
    public static Cursor<Tree> readAll(Path path, ReadOptions how) {
        return how.open(
                (h, o) -> Native.treesOpenFile(Text.of(path), h, o), Native::treesNext, Tree::new);
    }

    /** The trees in the content of such a file. */
    public static Cursor<Tree> readAll(byte[] data, ReadOptions how) {
        return how.open((h, o) -> Native.treesOpenBuffer(data, h, o), Native::treesNext, Tree::new);
    }

    /** The root. */
    public int root() {
        return Native.treeRoot(handle);
    }

    /** The label of a node. */
    public String label(int node) {
        return Native.treeLabel(handle, node);
    }

    /** The children of a node, from left to right. */
    public int[] children(int node) {
        return Native.treeChildren(handle, node);
    }

    /** The number of nodes when written out, or {@link Long#MAX_VALUE} if that is more. */
    public long size() {
        long size = Native.treeSize(handle);
        return size < 0 ? Long.MAX_VALUE : size;
    }

    /** The number of nodes on the longest path from the root to a leaf. */
    public int height() {
        return (int) Native.treeHeight(handle);
    }

    /** The labels of the leaves, from left to right. The tree has at most ten million nodes. */
    public List<String> leaves() {
        return Text.list(Native.treeLeaves(handle));
    }

    /** The tree as text, or a summary if it has more than ten million nodes. */
    public String format(Style... styles) {
        return Text.decode(Native.treeToText(handle, Style.combine(styles)));
    }

    @Override
    public String toString() {
        return format();
    }

    /** Whether the other is the same tree when written out. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Tree && Native.treeEquals(handle, ((Tree) other).handle);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(Native.treeHash(handle));
    }
}
