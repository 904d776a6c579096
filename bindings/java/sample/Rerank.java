import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import wta.Automaton;
import wta.Result;
import wta.Tree;

/**
 * Reranks a forest: it takes the best distinct trees, and scores each again with a feature that no
 * automaton of that size could hold, since it looks at the whole tree.
 *
 * <p>Usage: java -cp wta.jar Rerank.java FOREST [K]
 */
public final class Rerank {
    /** What each node on the way down to the last word adds to the log probability. */
    private static final double RIGHT_BRANCHING = 0.75;

    private final Tree tree;
    private final double before;
    private final double after;

    private Rerank(Result result) {
        tree = result.tree();
        before = result.weight().ln();
        after = before + RIGHT_BRANCHING * rightmostDepth(tree);
    }

    private static int rightmostDepth(Tree tree) {
        int depth = 0;
        for (int[] below = tree.children(tree.root()); below.length > 0; depth++) {
            below = tree.children(below[below.length - 1]);
        }
        return depth;
    }

    public static void main(String[] arguments) {
        if (arguments.length == 0) {
            System.err.println("usage: Rerank FOREST [K]");
            System.exit(2);
        }
        long k = arguments.length > 1 ? Long.parseLong(arguments[1]) : 50;
        List<Rerank> candidates;
        try (Automaton forest = Automaton.read(Path.of(arguments[0]));
                Stream<Result> best = forest.best(k).stream()) {
            candidates = best.map(Rerank::new).collect(Collectors.toList());
        }
        candidates.stream()
                .sorted(Comparator.comparingDouble(candidate -> - candidate.after))
                .limit(3)
                .forEach(candidate
                        -> System.out.printf(Locale.ROOT, "%.3f (was %.3f, rank %d) %s%n",
                                candidate.after, candidate.before,
                                candidates.indexOf(candidate) + 1, candidate.tree));
    }
}
