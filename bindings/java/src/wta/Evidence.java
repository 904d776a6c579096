package wta;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Why an automaton lacks a {@link Property}, which tells what the lists hold. */
public final class Evidence {
    private final Handle handle;

    Evidence(Handle handle) {
        this.handle = handle;
    }

    /** Trees, contexts and runs. The hole of a context is its node 0. */
    public List<Tree> trees() {
        return LongStream.range(0, Native.evidenceTreeCount(handle))
                .mapToObj(index -> new Tree(Native.evidenceTree(handle, index)))
                .collect(Collectors.toUnmodifiableList());
    }

    /** The names of states. */
    public List<String> states() {
        return Text.list(Native.evidenceStates(handle));
    }

    /** Transitions of the automaton. */
    public int[] transitions() {
        return Native.evidenceTransitions(handle);
    }

    /** Weights. */
    public List<Weight> weights() {
        return new Weights(Native.evidenceWeights(handle));
    }

    /** All of the evidence, for a person to read. */
    @Override
    public String toString() {
        return Text.decode(Native.evidenceToText(handle));
    }
}
