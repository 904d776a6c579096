package wta;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/** The arguments of one native call: it holds their handles, and checks what C cannot. */
final class Call implements AutoCloseable {
    private final List<Handle> held = new ArrayList<>(3);

    /** The address of a handle, valid until this call is closed; or NULL for null. */
    long use(Handle handle) {
        if (handle == null) {
            return 0;
        }
        long address = handle.acquire();
        held.add(handle);
        return address;
    }

    long[] use(Handle[] handles) {
        long[] addresses = new long[handles.length];
        for (int i = 0; i < handles.length; i++) {
            addresses[i] = use(handles[i]);
        }
        return addresses;
    }

    static long size(long size) {
        if (size < 0) {
            throw WtaException.invalidArgument(
                    "a count or an index cannot be negative, as " + size + " is");
        }
        return size;
    }

    /** The one length of parallel arrays. Those that are null have no say. */
    static long length(Object first, Object... others) {
        int length = first == null ? -1 : Array.getLength(first);
        for (Object array : others) {
            if (array != null) {
                if (length >= 0 && Array.getLength(array) != length) {
                    throw WtaException.invalidArgument("parallel arrays have the lengths " + length
                            + " and " + Array.getLength(array));
                }
                length = Array.getLength(array);
            }
        }
        return Math.max(length, 0);
    }

    @Override
    public void close() {
        held.forEach(Handle::release);
    }
}
