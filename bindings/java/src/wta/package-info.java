/**
 * Weighted tree automata: determinize, minimize, compare, shrink and search grammars and forests.
 * Start at {@link wta.Automaton} and {@link wta.Builder}.
 *
 * <p>Whatever can hold much native memory is {@link AutoCloseable}, and is freed by a cleaner if it
 * is never closed. Use after close throws {@link IllegalStateException}. Closing during a call on
 * another thread is safe: the call finishes first. Every class can be used from several threads.
 *
 * <p>A failure is a {@link wta.WtaException}. {@link Thread#interrupt} stops any operation that can
 * take {@link wta.Options}.
 *
 * <p>The native library is extracted from the jar to the folder in the property {@code wta.tmpdir},
 * or else {@code java.io.tmpdir}, loaded and deleted. The property {@code wta.library.path} names a
 * library, or its folder, to load instead.
 */
package wta;
