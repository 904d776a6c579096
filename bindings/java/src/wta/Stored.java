package wta;

import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;

/**
 * The serial form of an {@link Automaton}: its binary format, which is validated when it is read.
 */
final class Stored implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] binary;

    Stored(Automaton automaton) {
        binary = automaton.toBytes(Format.BINARY);
    }

    private Object readResolve() throws ObjectStreamException {
        try {
            return Automaton.read(binary, ReadOptions.DEFAULT.format(Format.BINARY));
        } catch (WtaException cause) {
            throw(InvalidObjectException) new InvalidObjectException(cause.getMessage())
                    .initCause(cause);
        }
    }
}
