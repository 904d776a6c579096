package wta;

/** A way to write a tree. Several can be combined. */
public enum Style {
    /** The library's own syntax, with every node: S(NP(dogs) VP(bark)). */
    PLAIN(Native.STYLE_PLAIN),
    /** Penn brackets: (S (NP dogs) (VP bark)). */
    PENN(Native.STYLE_PENN),
    /**
     * The children of a binarization node, whose label starts with an at sign, stand in its place.
     */
    SPLICE(Native.STYLE_SPLICE),
    /** Only the yield: dogs bark. */
    WORDS(Native.STYLE_WORDS);

    final int code;

    Style(int code) {
        this.code = code;
    }

    static int combine(Style... styles) {
        int flags = 0;
        for (Style style : styles) {
            flags |= style.code;
        }
        return flags;
    }
}
