package wta;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A failure of the library. Each {@link Status} has a subclass, to catch it by. */
public class WtaException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What is known besides the stack. */
    private final Details details;

    static final class Details implements Serializable {
        private static final long serialVersionUID = 1;

        private final Status status;
        /** The message, the file or "", and then the states at fault. */
        private final String[] texts;
        private final long line;
        private final long column;

        Details(Status status, String[] texts, long line, long column) {
            this.status = status;
            this.texts = texts;
            this.line = line;
            this.column = column;
        }
    }

    WtaException(Details details) {
        super(details.texts[0]);
        this.details = details;
    }

    /** Why the call failed. */
    public Status status() {
        return details.status;
    }

    /** The file at fault. */
    public Optional<String> file() {
        return Optional.of(details.texts[1]).filter(file -> !file.isEmpty());
    }

    /** The line at fault, from 1. */
    public OptionalLong line() {
        return details.line == 0 ? OptionalLong.empty() : OptionalLong.of(details.line);
    }

    /** The column at fault, in characters from 1. */
    public OptionalLong column() {
        return details.column == 0 ? OptionalLong.empty() : OptionalLong.of(details.column);
    }

    /** The names of the states at fault. */
    public List<String> states() {
        return List.of(details.texts).subList(2, details.texts.length);
    }

    static WtaException invalidArgument(String message) {
        return new InvalidArgument(
                new Details(Status.INVALID_ARGUMENT, new String[] {message, ""}, 0, 0));
    }

    /** Called from native code. */
    private static void raise(int code, byte[][] texts, long line, long column) {
        Status status = Status.of(code);
        String[] decoded = Arrays.stream(texts).map(Text::decode).toArray(String[] ::new);
        throw status.exception.apply(new Details(status, decoded, line, column));
    }

    /** An argument breaks the rules of the call. */
    public static final class InvalidArgument extends WtaException {
        private static final long serialVersionUID = 1;

        InvalidArgument(Details details) {
            super(details);
        }
    }

    /** A file could not be read or written. */
    public static final class Io extends WtaException {
        private static final long serialVersionUID = 1;

        Io(Details details) {
            super(details);
        }
    }

    /** Input is not valid in its format or encoding. */
    public static final class Syntax extends WtaException {
        private static final long serialVersionUID = 1;

        Syntax(Details details) {
            super(details);
        }
    }

    /** A weight is not an element of its semiring. */
    public static final class InvalidWeight extends WtaException {
        private static final long serialVersionUID = 1;

        InvalidWeight(Details details) {
            super(details);
        }
    }

    /** Two operands are over different semirings. */
    public static final class SemiringMismatch extends WtaException {
        private static final long serialVersionUID = 1;

        SemiringMismatch(Details details) {
            super(details);
        }
    }

    /** The semiring lacks a law that the operation needs, or a format cannot hold the automaton. */
    public static final class Unsupported extends WtaException {
        private static final long serialVersionUID = 1;

        Unsupported(Details details) {
            super(details);
        }
    }

    /** A sum has no limit, or a cycle improves without end. */
    public static final class Diverges extends WtaException {
        private static final long serialVersionUID = 1;

        Diverges(Details details) {
            super(details);
        }
    }

    /** A weight of the result is too large or too small for the semiring to store. */
    public static final class OutOfRange extends WtaException {
        private static final long serialVersionUID = 1;

        OutOfRange(Details details) {
            super(details);
        }
    }

    /** Input or a result is past one of the library's fixed limits. */
    public static final class Limit extends WtaException {
        private static final long serialVersionUID = 1;

        Limit(Details details) {
            super(details);
        }
    }

    /** A limit of the {@link Options} was reached. The status tells which. */
    public static final class Budget extends WtaException {
        private static final long serialVersionUID = 1;

        Budget(Details details) {
            super(details);
        }
    }

    /** The thread was interrupted, and still is; or a {@link Cancellation} was thrown. */
    public static final class Cancelled extends WtaException {
        private static final long serialVersionUID = 1;

        Cancelled(Details details) {
            super(details);
        }
    }
}
