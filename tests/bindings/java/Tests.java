package tests;

import static tests.Checks.*;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import wta.*;

/**
 * What Java adds to C: text, arrays, exceptions, cursors and serialization. It runs all the tests.
 */
public final class Tests {
    private Tests() {}

    public static void main(String[] arguments) throws Exception {
        values();
        text();
        building();
        files();
        cursors();
        serialization();
        Operations.run();
        Threads.run();
    }

    private static void values() {
        check(Wta.version().matches("\\d+\\.\\d+\\.\\d+.*"));
        for (Semiring semiring : Semiring.values()) {
            same(Semiring.named(semiring.name()), semiring);
            check(semiring.toString().equalsIgnoreCase(semiring.name()));
        }
        Weight tenth = Weight.parse(Semiring.RATIONAL, "2/20");
        check(Set.of(tenth).contains(Weight.of(Semiring.RATIONAL, 0.1)) && !tenth.isZero());
        same(tenth + " " + tenth.semiring(), "1/10 rational");
        same(Weight.of(Semiring.TROPICAL, 2).ln(), -2.0);
        try (Weights costs = Weights.parse(Semiring.TROPICAL, "1", "2")) {
            same(costs, Weights.of(Semiring.TROPICAL, costs.toDoubles()));
            check(Arrays.equals(costs.ln(), new double[] {-1, -2}));
        }
        try (TreeBuilder builder = new TreeBuilder()) {
            int dog = builder.addNode("🐕");
            Tree tree = builder.build(builder.addNode("S", builder.addNode("@X", dog), dog));
            check(tree.size() == 4 && tree.height() == 3
                    && Set.of(tree).contains(Tree.parse(tree.toString())));
            same(tree.label(tree.children(tree.root())[1]), "🐕");
            same(tree.format(Style.PENN, Style.SPLICE), "(S 🐕 🐕)");
        }
    }

    private static void text() {
        for (String label : List.of("🌲", "👩‍👩‍👧", "a\0b", "größe", "木", "")) {
            try (Builder builder = new Builder(Semiring.VITERBI)) {
                int state = builder.state("q" + label);
                builder.addTransition(builder.symbol(label, 0), new int[0], state, 1);
                builder.addFinal(state, 1);
                Automaton automaton = Automaton.fromText(builder.build().toText());
                same(automaton.alphabet(), List.of(new Symbol(label, 0)));
                same(automaton.stateName(0), "q" + label);
                same(automaton.best(1).next().tree().leaves(), List.of(label));
            }
        }
        check(thrown(WtaException.class, () -> forest(Semiring.REAL).parse(List.of("🦓")))
                        .getMessage()
                        .contains("🦓"));
        thrown(WtaException.InvalidArgument.class, () -> Tree.parse("\ud83c"));
        thrown(WtaException.InvalidArgument.class, () -> Tree.parse("a\udf32"));
        thrown(WtaException.InvalidArgument.class, () -> Weights.parse(Semiring.REAL, "1\0"));
        thrown(NullPointerException.class, () -> Tree.parse(null));
    }

    private static void building() {
        Builder builder = new Builder(Semiring.RATIONAL);
        int a = builder.symbol("a", 0);
        int f = builder.symbol("f", 2);
        int q = builder.addStates(2);
        int[] none = {};
        builder.addTransition(a, none, q, "1/3");
        builder.addTransitions(new int[] {Transitions.EPSILON, f}, new int[] {0, 0, 0},
                new int[] {1, 0}, new double[] {1, 0.5}, new long[] {Transitions.NO_TAG, 1L << 40});
        builder.addTransitionsText(
                new int[] {f}, new int[] {0, 1}, new int[] {0}, new String[] {"1/4"}, null);
        builder.addFinal(1, "2");
        int[] two = {a, a};
        thrown(WtaException.InvalidArgument.class,
                () -> builder.addTransitions(two, none, new int[1], null, null));
        thrown(WtaException.InvalidArgument.class,
                () -> builder.addTransitions(two, none, null, null, null));
        thrown(WtaException.InvalidArgument.class,
                () -> builder.addTransitions(two, none, new int[] {0, -1}, null, null));
        thrown(WtaException.InvalidArgument.class, () -> builder.addStates(-1));
        same(builder.stateCount(), 2);
        Automaton built = builder.build();
        builder.close();
        thrown(IllegalStateException.class, builder::stateCount);

        Automaton automaton = built.share();
        built.close();
        built.close();
        thrown(IllegalStateException.class, built::minimize);
        thrown(IllegalStateException.class, () -> automaton.union(built));
        check(automaton.semiring() == Semiring.RATIONAL && automaton.hasTags()
                && !automaton.isAcyclic());
        check(automaton.transitionCount() == 4 && automaton.epsilonCount() == 1
                && automaton.finalStates()[0] == 1);
        same(automaton.findSymbol("f", 2), OptionalInt.of(f));
        same(automaton.findState("q"), OptionalInt.empty());
        same(automaton.transitionWeight(0) + " " + automaton.finalWeight(1), "1/3 2");
        Transitions all = automaton.transitions();
        check(Arrays.equals(all.symbols, new int[] {a, Transitions.EPSILON, f, f}));
        check(Arrays.equals(all.tags, new long[] {-1, -1, 1L << 40, -1}));
        check(Arrays.equals(all.childrenOf(3), new int[] {0, 1}) && all.weights[2] == 0.5
                && all.targets[1] == 1);
    }

    private static void files() throws Exception {
        Automaton forest = forest(Semiring.REAL);
        forest.write(Path.of("forest.wtb.gz"));
        same(Automaton.read(Path.of("forest.wtb.gz")).toText(), forest.toText());
        same(Automaton.read(forest.toBytes(Format.RTG, true, Options.DEFAULT)).toText(),
                forest.toText());
        byte[] latin = "S\nS -> café\n".getBytes(StandardCharsets.ISO_8859_1);
        weighs(Automaton.read(latin, ReadOptions.DEFAULT.encoding("Latin-1")), "café", 1);
        ReadOptions berkeley =
                ReadOptions.DEFAULT.format(Format.BERKELEY)
                        .lexicon(Files.writeString(Path.of("words"), "N rain [0.5]\n"));
        weighs(Automaton.read(Files.writeString(Path.of("rules"), "ROOT_0 -> N_0 1.0\n"), berkeley),
                "ROOT(N(rain))", 0.5);

        Path bad = Files.writeString(Path.of("bad.rtg"), "S\nS -> a # NaN\n");
        WtaException error = thrown(WtaException.InvalidWeight.class, () -> Automaton.read(bad));
        same(List.of(error.file(), error.line(), error.column()),
                List.of(Optional.of("bad.rtg"), OptionalLong.of(2), OptionalLong.of(10)));
        same(error.status().description(), "invalid weight");
        thrown(WtaException.Io.class, () -> Automaton.read(Path.of("absent")));
        thrown(WtaException.Unsupported.class, () -> forest.toBytes(Format.TIMBUK));
        Automaton divergent = Automaton.fromText("S\nS -> g(S) # 2\nS -> a\n");
        same(thrown(WtaException.Diverges.class, divergent::total).states(), List.of("S"));
    }

    private static void cursors() throws Exception {
        Results best;
        try (Automaton forest = forest(Semiring.REAL)) {
            best = forest.best(Long.MAX_VALUE, Distinct.RUNS);
        }
        same(best.next().toString(), "f(a a) # 0.3");
        check(best.hasNext());
        same(best.takeText(5, Style.WORDS), "a a # 0.2\na b # 0.1\n");
        thrown(NoSuchElementException.class, best::next);
        Results endless = twoLoops().best(Long.MAX_VALUE);
        try (Stream<Result> stream = endless.stream()) {
            same(stream.limit(3)
                            .map(result -> result.weight().doubleValue())
                            .collect(Collectors.toList()),
                    List.of(0.0, 0.0, 1.0));
        }
        thrown(IllegalStateException.class, endless::hasNext);

        String forest = "sentence 1 :\nrain\nN[0,0] => rain ||| %s\nROOT[0,0] => N[0,0] ||| 0\n\n";
        Path egret = Files.writeString(
                Path.of("forests"), String.format(forest + forest + forest, "-1", "heavy", "-2"));
        ReadOptions costs = ReadOptions.DEFAULT.semiring(Semiring.TROPICAL);
        for (Cursor<Automaton> forests : List.of(Automaton.readAll(egret, costs),
                     Automaton.readAll(Files.readAllBytes(egret), costs))) {
            near(forests.next().total(), 1);
            same(thrown(WtaException.class, forests::next).line(), OptionalLong.of(8));
            near(forests.next().total(), 2);
            check(!forests.hasNext());
        }
        near(Automaton.read(egret, costs.forest(3)).total(), 2);
        Path trees = Files.writeString(Path.of("trees"), "a\n(S\n x)\n");
        same(Tree.readAll(trees, ReadOptions.DEFAULT).stream().collect(Collectors.toList()),
                List.of(Tree.parse("a"), Tree.parse("S(x)")));
        same(Tree.readAll(Files.readAllBytes(trees), ReadOptions.DEFAULT).stream().count(), 2L);
    }

    private static void serialization() throws Exception {
        Automaton tagged = Automaton.fromText("% semiring: rational\nS\nS -> 🌲 # 1/3 @ 7\n");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(tagged);
        }
        byte[] stored = bytes.toByteArray();
        Result result =
                ((Automaton) new ObjectInputStream(new ByteArrayInputStream(stored)).readObject())
                        .best(1)
                        .next();
        same(result + " " + Arrays.toString(result.tags()), "🌲 # 1/3 [7]");
        stored[stored.length - 9] ^= 1;
        thrown(InvalidObjectException.class,
                () -> new ObjectInputStream(new ByteArrayInputStream(stored)).readObject());
    }
}
