package wta;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * How to read a file, where detection is not enough. It is immutable, and holds nothing to close.
 */
public final class ReadOptions {
    /** Everything is detected. */
    public static final ReadOptions DEFAULT = new ReadOptions(handle -> {}, Options.DEFAULT);

    private final Consumer<Handle> settings;
    private final Options options;

    private ReadOptions(Consumer<Handle> settings, Options options) {
        this.settings = settings;
        this.options = options;
    }

    /** Reads this format, whatever the content looks like. */
    public ReadOptions format(Format format) {
        return with(handle -> Native.readOptionsSetFormat(handle, format.code));
    }

    /**
     * Takes the file's numbers as weights of this semiring, without converting them. By default it
     * is the one that the file names, else real, or boolean for Timbuk.
     */
    public ReadOptions semiring(Semiring semiring) {
        return with(handle -> Native.readOptionsSetSemiring(handle, semiring.code));
    }

    /**
     * Decodes text from this encoding, such as GBK, EUC-JP or Latin-1. UTF-8 and UTF-16 need no
     * naming.
     */
    public ReadOptions encoding(String name) {
        return with(handle -> Native.readOptionsSetEncoding(handle, name));
    }

    /**
     * Takes the lexicon of a Berkeley grammar from this file, not from the one beside the grammar.
     */
    public ReadOptions lexicon(Path path) {
        return with(handle -> Native.readOptionsSetLexicon(handle, Text.of(path)));
    }

    /** Reads only this forest of a file that holds many, counting from 1. */
    public ReadOptions forest(int number) {
        return with(handle -> Native.readOptionsSetForest(handle, number));
    }

    /** Takes the threads, timeout, cancellation and progress listener of these options. */
    public ReadOptions options(Options chosen) {
        return new ReadOptions(settings, chosen);
    }

    private ReadOptions with(Consumer<Handle> setting) {
        return new ReadOptions(settings.andThen(setting), options);
    }

    /** Makes one native call, which gets the handles of the read options and of the options. */
    Handle run(BiFunction<Handle, Handle, Handle> call) {
        return options.run(handle -> apply(call, handle));
    }

    /** Opens a stream by such a call. */
    <T> Cursor<T> open(BiFunction<Handle, Handle, Handle> call, UnaryOperator<Handle> step,
            Function<Handle, T> wrap) {
        return new Cursor<>(options, handle -> apply(call, handle), step, wrap);
    }

    private Handle apply(BiFunction<Handle, Handle, Handle> call, Handle nativeOptions) {
        try (Handle how = Native.readOptionsNew()) {
            settings.accept(how);
            return call.apply(how, nativeOptions);
        }
    }
}
