package wta;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Strings to and from real UTF-8. */
final class Text {
    private Text() {}

    static byte[] encode(String text) {
        // getBytes would turn half of a surrogate pair into a question mark without a word.
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (Character.isSurrogate(text.charAt(i))
                    && Character.isBmpCodePoint(text.codePointAt(i))) {
                throw WtaException.invalidArgument(
                        "the text has half of a surrogate pair at index " + i);
            }
        }
        return text.getBytes(UTF_8);
    }

    /** A C string, or null for null. */
    static byte[] terminated(String text) {
        return text == null ? null : terminated(new String[] {text});
    }

    /** C strings, one after another; or null for null. */
    static byte[] terminated(String[] texts) {
        if (texts == null) {
            return null;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String text : texts) {
            if (text.indexOf('\0') >= 0) {
                throw WtaException.invalidArgument(
                        "a path, a name or an item of a list cannot hold NUL");
            }
            bytes.writeBytes(encode(text));
            bytes.write(0);
        }
        return bytes.toByteArray();
    }

    /**
     * The name of a file. toFile refuses a path that the native code cannot open, as in a zip
     * file.
     */
    static String of(Path path) {
        return path.toFile().getPath();
    }

    static String decode(byte[] bytes) {
        return new String(bytes, UTF_8);
    }

    /** Copies a native list of texts, and frees it. */
    static List<String> list(Handle strings) {
        try (strings) {
            List<String> texts = new ArrayList<>();
            for (long i = 0, count = Native.stringsCount(strings); i < count; i++) {
                texts.add(Native.stringsGet(strings, i));
            }
            return Collections.unmodifiableList(texts);
        }
    }
}
