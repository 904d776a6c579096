package wta;

/** The side of a state that a simulation looks at. */
public enum Direction {
    /** The trees below a state. */
    BACKWARD(Native.DIRECTION_BACKWARD),
    /** The contexts above a state. */
    FORWARD(Native.DIRECTION_FORWARD);

    final int code;

    Direction(int code) {
        this.code = code;
    }
}
