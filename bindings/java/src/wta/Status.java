package wta;

import java.util.function.Function;

/** Why a call failed. */
public enum Status {
    /** An argument breaks the rules of the call. */
    INVALID_ARGUMENT(Native.ERROR_INVALID_ARGUMENT, WtaException.InvalidArgument::new),
    /** A file could not be read or written. */
    IO(Native.ERROR_IO, WtaException.Io::new),
    /** Input is not valid in its format or encoding. */
    SYNTAX(Native.ERROR_SYNTAX, WtaException.Syntax::new),
    /** A weight is not an element of its semiring. */
    INVALID_WEIGHT(Native.ERROR_INVALID_WEIGHT, WtaException.InvalidWeight::new),
    /** Two operands are over different semirings. */
    SEMIRING_MISMATCH(Native.ERROR_SEMIRING_MISMATCH, WtaException.SemiringMismatch::new),
    /** The semiring lacks a law that the operation needs, or a format cannot hold the automaton. */
    UNSUPPORTED(Native.ERROR_UNSUPPORTED, WtaException.Unsupported::new),
    /** A sum has no limit, or a cycle improves without end. */
    DIVERGES(Native.ERROR_DIVERGES, WtaException.Diverges::new),
    /** A weight of the result is too large or too small for the semiring to store. */
    OUT_OF_RANGE(Native.ERROR_OUT_OF_RANGE, WtaException.OutOfRange::new),
    /** Input or a result is past one of the library's fixed limits. */
    LIMIT(Native.ERROR_LIMIT, WtaException.Limit::new),
    /** The budget of states ran out. */
    BUDGET_STATES(Native.ERROR_BUDGET_STATES, WtaException.Budget::new),
    /** The budget of bytes ran out. */
    BUDGET_BYTES(Native.ERROR_BUDGET_BYTES, WtaException.Budget::new),
    /** The budget of time ran out. */
    BUDGET_TIME(Native.ERROR_BUDGET_TIME, WtaException.Budget::new),
    /** The thread was interrupted, and still is; or a {@link Cancellation} was thrown. */
    CANCELLED(Native.ERROR_CANCELLED, WtaException.Cancelled::new),
    /** The library has a bug. */
    INTERNAL(Native.ERROR_INTERNAL, WtaException::new);

    final int code;
    final Function<WtaException.Details, WtaException> exception;

    Status(int code, Function<WtaException.Details, WtaException> exception) {
        this.code = code;
        this.exception = exception;
    }

    /** A few words for the status. */
    public String description() {
        return Native.statusDescription(code);
    }

    static Status of(int code) {
        for (Status status : values()) {
            if (status.code == code) {
                return status;
            }
        }
        return INTERNAL;
    }
}
