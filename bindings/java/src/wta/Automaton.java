package wta;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An immutable bottom-up weighted tree automaton, with final weights and optional ε-transitions.
 * States, symbols and transitions are numbers that count from 0.
 *
 * <p>Any number of threads may use one at once. Each operation that makes an automaton makes a new
 * one, which is closed on its own.
 */
public final class Automaton implements AutoCloseable, Serializable {
    private static final long serialVersionUID = 1;

    private final transient Handle handle;

    Automaton(Handle handle) {
        this.handle = handle;
    }

    /** The same automaton, to be closed on its own. Nothing is copied. */
    public Automaton share() {
        return new Automaton(Native.automatonClone(handle));
    }

    /** Frees the native memory, once the calls that are under way have returned. */
    @Override
    public void close() {
        handle.close();
    }

    // Reading and writing

    /** Reads a file in any format, and undoes gzip. */
    public static Automaton read(Path path) {
        return read(path, ReadOptions.DEFAULT);
    }

    /** {@link #read(Path)} with options. */
    public static Automaton read(Path path, ReadOptions how) {
        return new Automaton(how.run((h, o) -> Native.automatonReadFile(Text.of(path), h, o)));
    }

    /** Reads the content of a file from memory. */
    public static Automaton read(byte[] data) {
        return read(data, ReadOptions.DEFAULT);
    }

    /** {@link #read(byte[])} with options. */
    public static Automaton read(byte[] data, ReadOptions how) {
        return new Automaton(how.run((h, o) -> Native.automatonReadBuffer(data, h, o)));
    }

    /** Reads any text format from a string. */
    public static Automaton fromText(String text) {
        return read(Text.encode(text));
    }

    /** The forests of a file, such as Egret writes. After a bad one throws, the cursor goes on. */
    public static Cursor<Automaton> readAll(Path path, ReadOptions how) {
        return forests(how, (h, o) -> Native.forestsOpenFile(Text.of(path), h, o));
    }

    /** The forests in the content of such a file. */
    public static Cursor<Automaton> readAll(byte[] data, ReadOptions how) {
        return forests(how, (h, o) -> Native.forestsOpenBuffer(data, h, o));
    }

    private static Cursor<Automaton> forests(
            ReadOptions how, BiFunction<Handle, Handle, Handle> open) {
        return how.open(open, Native::forestsNext, Automaton::new);
    }

    /** Writes a file in the format of its extension, or else RTG. A failure leaves it as it was. */
    public void write(Path path) {
        write(path, Format.AUTOMATIC, Options.DEFAULT);
    }

    /** Writes a file in this format, through gzip if the name ends in {@code .gz}. */
    public void write(Path path, Format format, Options options) {
        options.run(o -> {
            Native.automatonWriteFile(handle, Text.of(path), format.code, o);
            return null;
        });
    }

    /** The content of a file, in memory. */
    public byte[] toBytes(Format format) {
        return toBytes(format, false, Options.DEFAULT);
    }

    /** {@link #toBytes(Format)} with gzip and options. */
    public byte[] toBytes(Format format, boolean gzip, Options options) {
        return options.run(o -> Native.automatonWriteBuffer(handle, format.code, gzip, o));
    }

    /** The automaton in RTG. */
    public String toText() {
        return Text.decode(toBytes(Format.RTG));
    }

    private Object writeReplace() {
        return new Stored(this);
    }

    private void readObject(ObjectInputStream stream) throws InvalidObjectException {
        throw new InvalidObjectException("an automaton is stored in its binary format");
    }

    // Contents

    /** The semiring. */
    public Semiring semiring() {
        return Semiring.of(Native.automatonSemiring(handle));
    }

    /** The number of states. */
    public int stateCount() {
        return (int) Native.automatonStateCount(handle);
    }

    /** The number of symbols, which may include some that no transition has. */
    public int symbolCount() {
        return (int) Native.automatonSymbolCount(handle);
    }

    /** The number of transitions, ε-transitions included. */
    public int transitionCount() {
        return (int) Native.automatonTransitionCount(handle);
    }

    /** The number of ε-transitions. */
    public int epsilonCount() {
        return (int) Native.automatonEpsilonCount(handle);
    }

    /** Whether there is no ε-transition, and no two have the same symbol and children. */
    public boolean isDeterministic() {
        return Native.automatonIsDeterministic(handle);
    }

    /** Whether no state lies on a cycle. */
    public boolean isAcyclic() {
        return Native.automatonIsAcyclic(handle);
    }

    /** Whether a transition has a tag, which not every format holds. */
    public boolean hasTags() {
        return Native.automatonHasTags(handle);
    }

    /** The name and rank of a symbol. */
    public Symbol symbol(int symbol) {
        return new Symbol(Native.automatonSymbolName(handle, symbol),
                (int) Native.automatonSymbolRank(handle, symbol));
    }

    /** All symbols, in the order of their numbers. */
    public List<Symbol> alphabet() {
        return IntStream.range(0, symbolCount())
                .mapToObj(this::symbol)
                .collect(Collectors.toList());
    }

    /** The symbol with this name and rank. */
    public OptionalInt findSymbol(String name, int rank) {
        return found(Native.automatonFindSymbol(handle, name, rank));
    }

    /** The name of a state, which is empty if it has none. */
    public String stateName(int state) {
        return Native.automatonStateName(handle, state);
    }

    /** The state with this name. It takes time linear in the number of states. */
    public OptionalInt findState(String name) {
        return found(Native.automatonFindState(handle, name));
    }

    private static OptionalInt found(int id) {
        return id < 0 ? OptionalInt.empty() : OptionalInt.of(id);
    }

    /** The states whose final weight is not zero, in ascending order. */
    public int[] finalStates() {
        return Native.automatonFinalStates(handle);
    }

    /** The final weight of a state. */
    public Weight finalWeight(int state) {
        return new Weight(Native.automatonFinalWeight(handle, state));
    }

    /** The weight of a transition, exact where the semiring is. */
    public Weight transitionWeight(int transition) {
        return new Weight(Native.automatonTransitionWeight(handle, transition));
    }

    /** The transitions into a state, which are its rules in the top-down view. */
    public int[] rules(int parent) {
        return Native.automatonRules(handle, parent);
    }

    /** A copy of all transitions. */
    public Transitions transitions() {
        return new Transitions(handle);
    }

    // Determinization and minimization

    /** The automaton without the states that no accepting run uses. */
    public Automaton trim() {
        return new Automaton(Native.automatonTrim(handle));
    }

    /** An equivalent trim automaton without ε-transitions. */
    public Automaton removeEpsilon() {
        return removeEpsilon(Options.DEFAULT);
    }

    /** {@link #removeEpsilon()} with options. */
    public Automaton removeEpsilon(Options options) {
        return new Automaton(options.run(o -> Native.automatonRemoveEpsilon(handle, o)));
    }

    /**
     * An equivalent automaton in which every tree has at most one run. It can be exponentially
     * larger, and with weighted cycles there may be none: then the budget runs out.
     */
    public Automaton determinize() {
        return determinize(Options.DEFAULT);
    }

    /** {@link #determinize()} with options. */
    public Automaton determinize(Options options) {
        return new Automaton(options.run(o -> Native.automatonDeterminize(handle, o)));
    }

    /** Determinizes with a choice of factorization. */
    public Automaton determinize(Factorization factorization) {
        return determinize(factorization, Options.DEFAULT);
    }

    /** {@link #determinize(Factorization)} with options. */
    public Automaton determinize(Factorization factorization, Options options) {
        return new Automaton(
                options.run(o -> Native.automatonDeterminizeBy(handle, factorization.code, o)));
    }

    /**
     * The equivalent deterministic automaton with the fewest states. An automaton that is not
     * deterministic is determinized first.
     */
    public Automaton minimize() {
        return minimize(Options.DEFAULT);
    }

    /** {@link #minimize()} with options. */
    public Automaton minimize(Options options) {
        return new Automaton(options.run(o -> Native.automatonMinimize(handle, o)));
    }

    /** Minimizes a deterministic automaton, and tells where each state went. */
    public Quotient minimizeWithMap() {
        return minimizeWithMap(Options.DEFAULT);
    }

    /** {@link #minimizeWithMap()} with options. */
    public Quotient minimizeWithMap(Options options) {
        return quotient(options, (o, map) -> Native.automatonMinimizeWithMap(handle, o, map));
    }

    /** Makes a native call that merges states, which gets the options and the map to fill. */
    private Quotient quotient(Options options, BiFunction<Handle, int[], Handle> call) {
        int[] map = new int[stateCount()];
        return new Quotient(new Automaton(options.run(o -> call.apply(o, map))), map);
    }

    /**
     * For each state of a deterministic automaton, the weight of its sign of life. It needs
     * division.
     */
    public Weights signsOfLife() {
        return signsOfLife(Options.DEFAULT);
    }

    /** {@link #signsOfLife()} with options. */
    public Weights signsOfLife(Options options) {
        return new Weights(options.run(o -> Native.automatonSignsOfLife(handle, o)));
    }

    /** For each state, its potential of the given kind, ready for pushing. It needs division. */
    public Weights potentials(Potential potential) {
        return potentials(potential, Options.DEFAULT);
    }

    /** {@link #potentials(Potential)} with options. */
    public Weights potentials(Potential potential, Options options) {
        return new Weights(options.run(o -> Native.automatonPotentials(handle, potential.code, o)));
    }

    /**
     * The equivalent automaton in which each transition is multiplied by the potential of its
     * target and divided by those of its children. There is one potential for each state, and none
     * is zero.
     */
    public Automaton push(Weights potentials) {
        return new Automaton(Native.automatonPush(handle, potentials.handle));
    }

    // Constructions

    /** The automaton in which a tree weighs the sum of one for each time that it is listed. */
    public static Automaton fromTrees(Semiring semiring, List<Tree> trees) {
        return fromTrees(semiring, trees, null, Options.DEFAULT);
    }

    /** The automaton in which each of the trees has its weight, or for null one. */
    public static Automaton fromTrees(
            Semiring semiring, List<Tree> trees, Weights weights, Options options) {
        Handle[] all = trees.stream().map(tree -> tree.handle).toArray(Handle[] ::new);
        Handle each = weights == null ? null : weights.handle;
        return new Automaton(
                options.run(o -> Native.automatonFromTrees(semiring.code, all, each, o)));
    }

    /**
     * The automaton with each weight converted to another semiring. A weight keeps its meaning: the
     * probability p is the cost -ln p.
     */
    public Automaton toSemiring(Semiring semiring) {
        return new Automaton(Native.automatonToSemiring(handle, semiring.code));
    }

    /** The automaton in which each tree weighs the sum of its weights in the two. */
    public Automaton union(Automaton other) {
        return union(other, Options.DEFAULT);
    }

    /** {@link #union(Automaton)} with options. */
    public Automaton union(Automaton other, Options options) {
        return new Automaton(options.run(o -> Native.automatonUnion(handle, other.handle, o)));
    }

    /** The union of two deterministic automata, as a deterministic one. */
    public Automaton unionProduct(Automaton other) {
        return unionProduct(other, Options.DEFAULT);
    }

    /** {@link #unionProduct(Automaton)} with options. */
    public Automaton unionProduct(Automaton other, Options options) {
        return new Automaton(
                options.run(o -> Native.automatonUnionProduct(handle, other.handle, o)));
    }

    /**
     * The automaton in which each tree weighs the product of its weights in the two. Both are of
     * one semiring, or one is boolean and filters the other.
     */
    public Automaton intersect(Automaton other) {
        return intersect(other, Options.DEFAULT);
    }

    /** {@link #intersect(Automaton)} with options. */
    public Automaton intersect(Automaton other, Options options) {
        return new Automaton(options.run(o -> Native.automatonIntersect(handle, other.handle, o)));
    }

    /** The automaton without the trees that the other accepts, which may be of any semiring. */
    public Automaton difference(Automaton other) {
        return difference(other, Options.DEFAULT);
    }

    /** {@link #difference(Automaton)} with options. */
    public Automaton difference(Automaton other, Options options) {
        return new Automaton(options.run(o -> Native.automatonDifference(handle, other.handle, o)));
    }

    /** The automaton in which each tree weighs what it did times a factor. */
    public Automaton scale(Weight factor) {
        return new Automaton(Native.automatonScale(handle, factor.handle));
    }

    /** The boolean automaton of the trees that have an accepting run whose weight is not zero. */
    public Automaton support() {
        return support(Options.DEFAULT);
    }

    /** {@link #support()} with options. */
    public Automaton support(Options options) {
        return new Automaton(options.run(o -> Native.automatonSupport(handle, o)));
    }

    /**
     * The automaton of the derivation trees of the context-free grammar in which a string weighs
     * the sum over the trees that yield it. Each inner label is a nonterminal.
     */
    public Automaton toDerivations() {
        return toDerivations(Options.DEFAULT);
    }

    /** {@link #toDerivations()} with options. */
    public Automaton toDerivations(Options options) {
        return new Automaton(options.run(o -> Native.automatonToDerivations(handle, o)));
    }

    /** The top-down view as text: the initial weights, and then each state's rules. */
    public String topDown() {
        return Text.decode(Native.automatonTopDown(handle));
    }

    /** The automaton with each symbol renamed. Trees that become one add up their weights. */
    public Automaton relabel(Function<? super Symbol, String> rename) {
        String[] names = alphabet().stream().map(rename).toArray(String[] ::new);
        return new Automaton(Native.automatonRelabel(handle, names));
    }

    /** The equivalent automaton with a transition for every left side. */
    public Automaton complete() {
        return complete(List.of(), Options.DEFAULT);
    }

    /** Completes over its own symbols and these. */
    public Automaton complete(Collection<Symbol> alphabet, Options options) {
        String[] names = Symbol.names(alphabet);
        int[] ranks = Symbol.ranks(alphabet);
        return new Automaton(options.run(o -> Native.automatonComplete(handle, names, ranks, o)));
    }

    /** The boolean automaton of the trees over its own symbols that are not in the support. */
    public Automaton complement() {
        return complement(List.of(), Options.DEFAULT);
    }

    /** The complement over these symbols, or if there are none, over its own. */
    public Automaton complement(Collection<Symbol> alphabet, Options options) {
        String[] names = Symbol.names(alphabet);
        int[] ranks = Symbol.ranks(alphabet);
        return new Automaton(options.run(o -> Native.automatonComplement(handle, names, ranks, o)));
    }

    // Search

    /** The best distinct trees, best first. Each is found when it is asked for. */
    public Results best(long count) {
        return best(count, Distinct.TREES);
    }

    /** The best trees, runs or yields. */
    public Results best(long count, Distinct distinct) {
        return best(count, distinct, Options.DEFAULT);
    }

    /** {@link #best(long, Distinct)} with options. */
    public Results best(long count, Distinct distinct, Options options) {
        return new Results(options, o -> Native.automatonBest(handle, count, distinct.code, o));
    }

    /** Random trees, each drawn in proportion to its weight. The same seed gives the same trees. */
    public Results sample(long count, long seed) {
        return sample(count, seed, Options.DEFAULT);
    }

    /** {@link #sample(long, long)} with options. */
    public Results sample(long count, long seed, Options options) {
        return new Results(options, o -> Native.automatonSample(handle, count, seed, o));
    }

    /** The number of accepted trees or accepting runs, or nothing if it is infinite. */
    public Optional<BigInteger> count(Distinct distinct) {
        return count(distinct, Options.DEFAULT);
    }

    /** {@link #count(Distinct)} with options. */
    public Optional<BigInteger> count(Distinct distinct, Options options) {
        return Optional
                .ofNullable(options.run(o -> Native.automatonCount(handle, distinct.code, o)))
                .map(count -> new BigInteger(new Weight(count).toString()));
    }

    /** The weight of a tree: the sum over its runs. */
    public Weight weight(Tree tree) {
        return weight(tree, Options.DEFAULT);
    }

    /** {@link #weight(Tree)} with options. */
    public Weight weight(Tree tree, Options options) {
        return new Weight(options.run(o -> Native.automatonWeight(handle, tree.handle, o)));
    }

    /** Prepares to weigh many trees. */
    public Weigher weigher() {
        return weigher(Options.DEFAULT);
    }

    /** {@link #weigher()} with options. */
    public Weigher weigher(Options options) {
        return new Weigher(options.run(o -> Native.automatonWeigher(handle, o)));
    }

    /** The sum of the weights of all trees. */
    public Weight total() {
        return total(Options.DEFAULT);
    }

    /** {@link #total()} with options. */
    public Weight total(Options options) {
        return new Weight(options.run(o -> Native.automatonTotal(handle, o)));
    }

    /** For each state, the sum over all runs into it. */
    public Weights inside() {
        return inside(Options.DEFAULT);
    }

    /** {@link #inside()} with options. */
    public Weights inside(Options options) {
        return new Weights(options.run(o -> Native.automatonInside(handle, o)));
    }

    /** For each state, the sum over all ways to complete a run into it to an accepting one. */
    public Weights outside() {
        return outside(Options.DEFAULT);
    }

    /** {@link #outside()} with options. */
    public Weights outside(Options options) {
        return new Weights(options.run(o -> Native.automatonOutside(handle, o)));
    }

    /** For each transition, its share of the total. It needs division. */
    public Weights posteriors() {
        return posteriors(Options.DEFAULT);
    }

    /** {@link #posteriors()} with options. */
    public Weights posteriors(Options options) {
        return new Weights(options.run(o -> Native.automatonPosteriors(handle, o)));
    }

    /**
     * The equivalent automaton in which the transitions into each state sum to one. It needs
     * division.
     */
    public Automaton normalize() {
        return normalize(Options.DEFAULT);
    }

    /** {@link #normalize()} with options. */
    public Automaton normalize(Options options) {
        return new Automaton(options.run(o -> Native.automatonNormalize(handle, o)));
    }

    /** Normalizes, and divides by the total so that all trees together weigh one. */
    public Automaton distribution() {
        return distribution(Options.DEFAULT);
    }

    /** {@link #distribution()} with options. */
    public Automaton distribution(Options options) {
        return new Automaton(options.run(o -> Native.automatonDistribution(handle, o)));
    }

    /**
     * The transitions on runs within {@code beam} of the best run. The beam is a cost in every
     * semiring: 0 keeps only the best runs, and 6.9 those within a factor of 1,000.
     */
    public Automaton prune(double beam) {
        return prune(beam, Options.DEFAULT);
    }

    /** {@link #prune(double)} with options. */
    public Automaton prune(double beam, Options options) {
        return new Automaton(options.run(o -> Native.automatonPrune(handle, beam, o)));
    }

    /** A line "STATE # WEIGHT" for each state, from one weight of any semiring for each. */
    public String stateTable(Weights weights) {
        return Text.decode(Native.automatonStateTable(handle, weights.handle));
    }

    /**
     * A line "STATE -> SYMBOL(CHILDREN) # WEIGHT" for each transition, from one weight of any
     * semiring for each.
     */
    public String transitionTable(Weights weights) {
        return Text.decode(Native.automatonTransitionTable(handle, weights.handle));
    }

    /** The forest of a sentence, which is empty if there is no parse. */
    public Automaton parse(List<String> words) {
        return parse(words, null, Options.DEFAULT);
    }

    /**
     * Parses, and takes a word that is no leaf for the leaf {@code unknown}, unless that is null.
     */
    public Automaton parse(List<String> words, String unknown, Options options) {
        String[] sentence = words.toArray(String[] ::new);
        return new Automaton(options.run(o -> Native.automatonParse(handle, sentence, unknown, o)));
    }

    /** The forest of a word lattice, in which the string "a b c" is the tree c(b(a)). */
    public Automaton parseLattice(Automaton lattice) {
        return parseLattice(lattice, null, Options.DEFAULT);
    }

    /** {@link #parseLattice(Automaton)} with a leaf for unknown words, or null, and options. */
    public Automaton parseLattice(Automaton lattice, String unknown, Options options) {
        return new Automaton(
                options.run(o -> Native.automatonParseLattice(handle, lattice.handle, unknown, o)));
    }

    // Decisions

    /**
     * Nothing if every tree weighs the same in both automata, and else a tree that does not. For
     * nondeterministic viterbi and tropical automata the budget may run out before the answer is
     * known.
     */
    public Optional<Difference> equivalent(Automaton other) {
        return equivalent(other, Options.DEFAULT);
    }

    /** {@link #equivalent(Automaton)} with options. */
    public Optional<Difference> equivalent(Automaton other, Options options) {
        return Optional
                .ofNullable(options.run(o -> Native.automatonEquivalent(handle, other.handle, o)))
                .map(Difference::new);
    }

    /**
     * Nothing if the other accepts every tree that this automaton does, and else a tree that it
     * rejects. Weights play no part.
     */
    public Optional<Tree> includedIn(Automaton other) {
        return includedIn(other, Options.DEFAULT);
    }

    /** {@link #includedIn(Automaton)} with options. */
    public Optional<Tree> includedIn(Automaton other, Options options) {
        return Optional
                .ofNullable(options.run(o -> Native.automatonIncludedIn(handle, other.handle, o)))
                .map(Tree::new);
    }

    /** Nothing if the automaton has the property, and else the evidence. */
    public Optional<Evidence> check(Property property) {
        return check(property, Options.DEFAULT);
    }

    /** {@link #check(Property)} with options. */
    public Optional<Evidence> check(Property property, Options options) {
        return Optional
                .ofNullable(options.run(o -> Native.automatonCheck(handle, property.code, o)))
                .map(Evidence::new);
    }

    // Reduction

    /** An equivalent automaton with no more states and transitions, found without determinizing. */
    public Automaton reduce() {
        return reduce(Options.DEFAULT);
    }

    /** {@link #reduce()} with options. */
    public Automaton reduce(Options options) {
        return new Automaton(options.run(o -> Native.automatonReduce(handle, o)));
    }

    /** Reduces by one method. */
    public Automaton reduce(Method method) {
        return reduce(method, Options.DEFAULT);
    }

    /** {@link #reduce(Method)} with options. */
    public Automaton reduce(Method method, Options options) {
        return new Automaton(options.run(o -> Native.automatonReduceBy(handle, method.code, o)));
    }

    /** Reduces by one method, and tells where each state went. */
    public Quotient reduceWithMap(Method method) {
        return reduceWithMap(method, Options.DEFAULT);
    }

    /** {@link #reduceWithMap(Method)} with options. */
    public Quotient reduceWithMap(Method method, Options options) {
        return quotient(
                options, (o, map) -> Native.automatonReduceWithMap(handle, method.code, o, map));
    }

    /** Merges the states that simulate each other. It needs an idempotent semiring. */
    public Quotient simulationQuotient(Direction direction) {
        return simulationQuotient(direction, Options.DEFAULT);
    }

    /** {@link #simulationQuotient(Direction)} with options. */
    public Quotient simulationQuotient(Direction direction, Options options) {
        return quotient(options,
                (o, map) -> Native.automatonSimulationQuotient(handle, direction.code, o, map));
    }

    /**
     * The equivalent automaton without the transitions that a simulation shows to be dominated. It
     * needs an idempotent semiring.
     */
    public Automaton removeDominated(Direction direction) {
        return removeDominated(direction, Options.DEFAULT);
    }

    /** {@link #removeDominated(Direction)} with options. */
    public Automaton removeDominated(Direction direction, Options options) {
        return new Automaton(
                options.run(o -> Native.automatonRemoveDominated(handle, direction.code, o)));
    }

    /**
     * The greatest simulation, which takes a bit for each pair of states. It needs an idempotent
     * semiring.
     */
    public Simulation simulation(Direction direction) {
        return simulation(direction, Options.DEFAULT);
    }

    /** {@link #simulation(Direction)} with options. */
    public Simulation simulation(Direction direction, Options options) {
        return new Simulation(
                options.run(o -> Native.automatonSimulation(handle, direction.code, o)));
    }
}
