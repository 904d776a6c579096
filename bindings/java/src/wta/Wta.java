package wta;

/** The library itself. */
public final class Wta {
    private Wta() {}

    /** The version of the native library, such as {@code 0.1.0}. */
    public static String version() {
        return Native.version();
    }
}
