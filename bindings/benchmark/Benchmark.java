import wta.Automaton;
import wta.Builder;
import wta.Result;
import wta.Results;
import wta.Semiring;

/** The job of native.rs in Java. */
public final class Benchmark {
    private static final int LAYERS = 5;
    private static final int WIDTH = 10_000;
    private static final int RULES_PER_STATE = 20;
    private static final int LABELS = 100;
    private static final int ROUNDS = 10;
    private static final int BINARY = LAYERS * WIDTH * RULES_PER_STATE;

    private final int[] symbols = new int[WIDTH + BINARY];
    private final int[] children = new int[2 * BINARY];
    private final int[] targets = new int[symbols.length];
    private final double[] costs = new double[symbols.length];
    private final long[] tags = new long[symbols.length];
    private long seed = 1;

    private Benchmark() {
        for (int i = 0, child = 0; i < symbols.length; i++) {
            targets[i] = i < WIDTH ? i : WIDTH + (i - WIDTH) / RULES_PER_STATE;
            int layer = targets[i] / WIDTH;
            symbols[i] = below(LABELS) + (layer == 0 ? 0 : LABELS);
            for (int place = 0; layer > 0 && place < 2; place++) {
                children[child++] = (layer - 1) * WIDTH + below(WIDTH);
            }
            costs[i] = below(1 << 20);
            tags[i] = i;
        }
    }

    private int below(int limit) {
        seed = seed * 48_271 % 0x7fff_ffff;
        return (int) (seed % limit);
    }

    private long job() {
        long checksum = 0;
        try (Builder builder = new Builder(Semiring.TROPICAL)) {
            for (int symbol = 0; symbol < 2 * LABELS; symbol++) {
                builder.symbol("s" + symbol, symbol < LABELS ? 0 : 2);
            }
            builder.addStates((LAYERS + 1) * WIDTH);
            builder.addTransitions(symbols, children, targets, costs, tags);
            builder.addFinal(LAYERS * WIDTH, 0);
            try (Automaton forest = builder.build(); Results best = forest.best(10_000)) {
                for (Result result : best) {
                    checksum += (long) result.weight().doubleValue() + result.tree().size();
                    for (long tag : result.tags()) {
                        checksum += tag;
                    }
                }
            }
        }
        return checksum;
    }

    public static void main(String[] arguments) {
        Benchmark benchmark = new Benchmark();
        long fastest = Long.MAX_VALUE;
        long checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            checksum = benchmark.job();
            fastest = Math.min(fastest, System.nanoTime() - start);
        }
        System.out.println(fastest / 1e9 + " " + checksum);
    }
}
