package wta;

/** A file format. */
public enum Format {
    /**
     * In reading, what the content looks like. In writing, what the extension says, or else RTG.
     */
    AUTOMATIC(Native.FORMAT_AUTOMATIC),
    /** Tiburon's regular tree grammars, and this library's own text format. */
    RTG(Native.FORMAT_RTG),
    /** Unweighted automata, as libvata has them. */
    TIMBUK(Native.FORMAT_TIMBUK),
    /** Context-free grammars, read in Tiburon's form or NLTK's and written in Tiburon's. */
    CFG(Native.FORMAT_CFG),
    /** The Berkeley parser's text grammars, each with a lexicon beside it. Only read. */
    BERKELEY(Native.FORMAT_BERKELEY),
    /** The Egret parser's packed forests, many to a file. Only read. */
    EGRET(Native.FORMAT_EGRET),
    /** Alto's tree automata. */
    ALTO(Native.FORMAT_ALTO),
    /** String acceptors in the text format of OpenFst, as unary trees. */
    ATT(Native.FORMAT_ATT),
    /** This library's binary format. */
    BINARY(Native.FORMAT_BINARY),
    /** A Graphviz picture. Only written. */
    DOT(Native.FORMAT_DOT),
    /** A list of trees, such as a treebank in Penn brackets. Only read. */
    TREES(Native.FORMAT_TREES);

    final int code;

    Format(int code) {
        this.code = code;
    }
}
