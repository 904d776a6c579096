package wta;

import java.time.Duration;

/** How far an operation has come. */
public final class Progress {
    private final String operation;
    private final long states;
    private final long bytes;
    private final Duration elapsed;

    Progress(String operation, long states, long bytes, Duration elapsed) {
        this.operation = operation;
        this.states = states;
        this.bytes = bytes;
        this.elapsed = elapsed;
    }

    /** The step under way, such as {@code determinization}. */
    public String operation() {
        return operation;
    }

    /** The states that the step has created. */
    public long states() {
        return states;
    }

    /** The bytes in use of the budget. */
    public long bytes() {
        return bytes;
    }

    /** The time since the call began. */
    public Duration elapsed() {
        return elapsed;
    }

    @Override
    public String toString() {
        return operation + ": " + states + " states, " + bytes + " bytes, " + elapsed.toMillis()
                + " ms";
    }
}
