// The automaton and all its operations.

#ifndef WTA_AUTOMATON_HPP
#define WTA_AUTOMATON_HPP

#include "decide.hpp"
#include "format.hpp"
#include "reduce.hpp"
#include "search.hpp"

namespace wta {

/// A symbol apart from any automaton.
struct RankedName {
    std::string name;
    std::uint32_t rank;
};

struct Quotient;

/// An immutable bottom-up weighted tree automaton. Views into it last as long as a copy of it does.
class [[nodiscard]] Automaton : public detail::Shared<wta_automaton, wta_automaton_free> {
public:
    using Shared::Shared;

    /// Shares an automaton whose handle stays with C code.
    static Automaton share(const wta_automaton *handle) {
        return detail::call<Automaton>(wta_automaton_clone, handle);
    }

    // Reading and writing

    /// Reads a file in any format, and undoes gzip.
    static Automaton read_file(const std::filesystem::path &path, const ReadOptions &how = {},
                               const Options &options = {}) {
        return detail::call<Automaton>(wta_automaton_read_file,
                                       detail::c_string(detail::utf8(path)), detail::native(how),
                                       options);
    }

    /// Reads the content of a file from memory.
    static Automaton read_buffer(std::string_view data, const ReadOptions &how = {},
                                 const Options &options = {}) {
        return detail::call<Automaton>(wta_automaton_read_buffer, data, detail::native(how),
                                       options);
    }

    /// Writes a file, through gzip if the path ends in ".gz". A failure leaves the file as it was.
    void write_file(const std::filesystem::path &path, Format format = Format::automatic,
                    const Options &options = {}) const {
        detail::run(wta_automaton_write_file, *this, detail::c_string(detail::utf8(path)), format,
                    options);
    }

    /// The content of a file, in memory.
    std::string write_buffer(Format format = Format::rtg, bool gzip = false,
                             const Options &options = {}) const {
        return detail::call<std::string>(wta_automaton_write_buffer, *this, format, gzip, options);
    }

    friend std::ostream &operator<<(std::ostream &out, const Automaton &automaton) {
        return out << automaton.write_buffer();
    }

    // Contents

    /// The semiring.
    Semiring semiring() const { return detail::call<Semiring>(wta_automaton_semiring, *this); }
    /// The number of states.
    std::size_t state_count() const {
        return detail::call<std::size_t>(wta_automaton_state_count, *this);
    }
    /// The number of symbols, which may include some that no transition has.
    std::size_t symbol_count() const {
        return detail::call<std::size_t>(wta_automaton_symbol_count, *this);
    }
    /// The number of transitions, epsilon transitions included.
    std::size_t transition_count() const {
        return detail::call<std::size_t>(wta_automaton_transition_count, *this);
    }
    /// The number of epsilon transitions.
    std::size_t epsilon_count() const {
        return detail::call<std::size_t>(wta_automaton_epsilon_count, *this);
    }
    /// Whether there is no epsilon transition, and no two have the same symbol and children.
    bool is_deterministic() const {
        return detail::call<bool>(wta_automaton_is_deterministic, *this);
    }
    /// Whether no state lies on a cycle.
    bool is_acyclic() const { return detail::call<bool>(wta_automaton_is_acyclic, *this); }
    /// Whether a transition has a tag.
    bool has_tags() const { return detail::call<bool>(wta_automaton_has_tags, *this); }
    /// The name of a symbol.
    std::string_view symbol_name(Symbol symbol) const {
        return detail::call<std::string_view>(wta_automaton_symbol_name, *this, symbol);
    }
    /// The number of children of a symbol.
    std::size_t symbol_rank(Symbol symbol) const {
        return detail::call<std::size_t>(wta_automaton_symbol_rank, *this, symbol);
    }
    /// The symbol with this name and rank.
    std::optional<Symbol> find_symbol(std::string_view name, std::size_t rank) const {
        return detail::call<std::optional<Symbol>>(wta_automaton_find_symbol, *this, name, rank);
    }
    /// The name of a state, which is empty if it has none.
    std::string_view state_name(State state) const {
        return detail::call<std::string_view>(wta_automaton_state_name, *this, state);
    }
    /// The state with this name. It takes time linear in the number of states.
    std::optional<State> find_state(std::string_view name) const {
        return detail::call<std::optional<State>>(wta_automaton_find_state, *this, name);
    }
    /// The states whose final weight is not zero, in ascending order.
    Span<State> final_states() const {
        return detail::call<Span<State>>(wta_automaton_final_states, *this);
    }
    /// The final weight of a state.
    Weight final_weight(State state) const {
        return detail::call<Weight>(wta_automaton_final_weight, *this, state);
    }
    /// The weight of a transition, exact where the semiring is.
    Weight transition_weight(TransitionId id) const {
        return detail::call<Weight>(wta_automaton_transition_weight, *this, id);
    }
    /// The transitions into a state, which are its rules in the top-down view.
    Span<TransitionId> rules(State parent) const {
        return detail::call<Span<TransitionId>>(wta_automaton_rules, *this, parent);
    }

    /// A copy of all transitions.
    Transitions transitions() const {
        std::size_t count = transition_count();
        Transitions all;
        all.symbols.resize(count);
        all.children.resize(detail::call<std::size_t>(wta_automaton_child_count, *this));
        all.child_starts.resize(count);
        all.targets.resize(count);
        all.weights.resize(count);
        all.tags.resize(count);
        detail::run(wta_automaton_transitions, *this, all.symbols.data(), all.child_starts.data(),
                    all.targets.data(), all.weights.data(), all.tags.data(), count);
        detail::run(wta_automaton_children, *this, all.children.data(), all.children.size());
        return all;
    }

    // Determinization and minimization

    /// The automaton without the states that no accepting run uses.
    Automaton trim() const { return detail::call<Automaton>(wta_automaton_trim, *this); }

    /// An equivalent trim automaton without epsilon transitions.
    Automaton remove_epsilon(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_remove_epsilon, *this, options);
    }

    /// An equivalent automaton in which every tree has at most one run. It can be exponentially
    /// larger, and with weighted cycles there may be none: then the budget runs out.
    Automaton determinize(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_determinize, *this, options);
    }

    /// Determinizes with a choice of factorization.
    Automaton determinize(Factorization factorization, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_determinize_by, *this, factorization, options);
    }

    /// The equivalent deterministic automaton with the fewest states. An automaton that is not
    /// deterministic is determinized first.
    Automaton minimize(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_minimize, *this, options);
    }

    /// Minimizes a deterministic automaton, and tells where each state went.
    Quotient minimize_with_map(const Options &options = {}) const;

    /// For each state of a deterministic automaton, the weight of its sign of life. It needs
    /// division.
    Weights signs_of_life(const Options &options = {}) const {
        return detail::call<Weights>(wta_automaton_signs_of_life, *this, options);
    }

    /// For each state, its potential of the given kind, ready for pushing. It needs division.
    Weights potentials(Potential potential, const Options &options = {}) const {
        return detail::call<Weights>(wta_automaton_potentials, *this, potential, options);
    }

    /// The equivalent automaton in which each transition is multiplied by the potential of its
    /// target and divided by those of its children. There is one potential for each state, and none
    /// is zero.
    Automaton push(const Weights &potentials) const {
        return detail::call<Automaton>(wta_automaton_push, *this, potentials);
    }

    // Constructions

    /// The automaton in which each of the trees has its weight, by default one, and all others
    /// zero.
    static Automaton from_trees(Semiring semiring, Span<Tree> trees,
                                const std::optional<Weights> &weights = {},
                                const Options &options = {}) {
        std::vector<const wta_tree *> handles;
        for (const Tree &tree : trees) {
            handles.push_back(tree.get());
        }
        return detail::call<Automaton>(wta_automaton_from_trees, semiring, handles.data(),
                                       handles.size(), weights ? weights->get() : nullptr, options);
    }

    /// The automaton with each weight converted to another semiring. A weight keeps its meaning:
    /// the probability p is the cost -ln p.
    Automaton to_semiring(Semiring semiring) const {
        return detail::call<Automaton>(wta_automaton_to_semiring, *this, semiring);
    }

    /// The automaton in which each tree weighs the sum of its weights in the two.
    Automaton union_with(const Automaton &other, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_union, *this, other, options);
    }

    /// The union of two deterministic automata, as a deterministic one.
    Automaton union_product(const Automaton &other, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_union_product, *this, other, options);
    }

    /// The automaton in which each tree weighs the product of its weights in the two. Both are of
    /// one semiring, or one is boolean and filters the other.
    Automaton intersect(const Automaton &other, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_intersect, *this, other, options);
    }

    /// The automaton without the trees that the other accepts, which may be of any semiring.
    Automaton difference(const Automaton &other, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_difference, *this, other, options);
    }

    /// The automaton in which each tree weighs what it did times a factor.
    Automaton scale(const Weight &factor) const {
        return detail::call<Automaton>(wta_automaton_scale, *this, factor);
    }

    /// The boolean automaton of the trees that have an accepting run whose weight is not zero.
    Automaton support(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_support, *this, options);
    }

    /// The automaton of the derivation trees of the context-free grammar in which a string weighs
    /// the sum over the trees that yield it. Each inner label is a nonterminal.
    Automaton to_derivations(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_to_derivations, *this, options);
    }

    /// The top-down view as text: the initial weights, and then each state's rules.
    std::string top_down() const {
        return detail::call<std::string>(wta_automaton_top_down, *this);
    }

    /// The automaton with each symbol renamed by a function of its name and rank.
    Automaton
    relabel(const std::function<std::string(std::string_view, std::size_t)> &rename) const {
        std::vector<std::string> names;
        for (Symbol symbol = 0; symbol < symbol_count(); symbol++) {
            names.push_back(rename(symbol_name(symbol), symbol_rank(symbol)));
        }
        return detail::call<Automaton>(wta_automaton_relabel, *this,
                                       detail::c_strings(names).data(), names.size());
    }

    /// The equivalent automaton with a transition for every left side, over its own symbols and
    /// these.
    Automaton complete(Span<RankedName> alphabet = {}, const Options &options = {}) const {
        return over(wta_automaton_complete, alphabet, options);
    }

    /// The boolean automaton of the trees that are not in the support: over these symbols, or if
    /// there are none, over its own.
    Automaton complement(Span<RankedName> alphabet = {}, const Options &options = {}) const {
        return over(wta_automaton_complement, alphabet, options);
    }

    // Search

    /// The best trees, runs or yields, best first. Each is found when it is asked for.
    Results best(std::size_t count, Distinct distinct = Distinct::trees,
                 const Options &options = {}) const {
        return detail::call<Results>(wta_automaton_best, *this, count, distinct, options);
    }

    /// Random trees, each drawn in proportion to its weight. The same seed gives the same trees.
    Results sample(std::size_t count, std::uint64_t seed, const Options &options = {}) const {
        return detail::call<Results>(wta_automaton_sample, *this, count, seed, options);
    }

    /// The number of accepted trees or accepting runs as a counting weight, or nothing if it is
    /// infinite.
    std::optional<Weight> count(Distinct distinct = Distinct::trees,
                                const Options &options = {}) const {
        return detail::call<std::optional<Weight>>(wta_automaton_count, *this, distinct, options);
    }

    /// The weight of a tree: the sum over its runs.
    Weight weight(const Tree &tree, const Options &options = {}) const {
        return detail::call<Weight>(wta_automaton_weight, *this, tree, options);
    }

    /// Prepares to weigh many trees.
    Weigher weigher(const Options &options = {}) const {
        return detail::call<Weigher>(wta_automaton_weigher, *this, options);
    }

    /// The sum of the weights of all trees.
    Weight total(const Options &options = {}) const {
        return detail::call<Weight>(wta_automaton_total, *this, options);
    }

    /// For each state, the sum over all runs into it.
    Weights inside(const Options &options = {}) const {
        return detail::call<Weights>(wta_automaton_inside, *this, options);
    }

    /// For each state, the sum over all ways to complete a run into it to an accepting one.
    Weights outside(const Options &options = {}) const {
        return detail::call<Weights>(wta_automaton_outside, *this, options);
    }

    /// For each transition, its share of the total. It needs division.
    Weights posteriors(const Options &options = {}) const {
        return detail::call<Weights>(wta_automaton_posteriors, *this, options);
    }

    /// The equivalent automaton in which the transitions into each state sum to one. It needs
    /// division.
    Automaton normalize(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_normalize, *this, options);
    }

    /// Normalizes, and divides by the total so that all trees together weigh one.
    Automaton distribution(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_distribution, *this, options);
    }

    /// The transitions on runs within `beam` of the best run. The beam is a cost in every semiring:
    /// 0 keeps only the best runs, and 6.9 those within a factor of 1,000.
    Automaton prune(double beam, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_prune, *this, beam, options);
    }

    /// A line "STATE # WEIGHT" for each state, from one weight of any semiring for each.
    std::string state_table(const Weights &weights) const {
        return detail::call<std::string>(wta_automaton_state_table, *this, weights);
    }

    /// A line "STATE -> SYMBOL(CHILDREN) # WEIGHT" for each transition, from one weight of any
    /// semiring for each.
    std::string transition_table(const Weights &weights) const {
        return detail::call<std::string>(wta_automaton_transition_table, *this, weights);
    }

    /// The forest of a sentence. A word that is no leaf of this grammar is parsed as the leaf
    /// `unknown`, and without that is an error.
    Automaton parse(Span<std::string> words, const std::optional<std::string> &unknown = {},
                    const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_parse, *this, detail::c_strings(words).data(),
                                       words.size(), unknown ? detail::c_string(*unknown) : nullptr,
                                       options);
    }

    /// The forest of a word lattice, in which the string "a b c" is the tree c(b(a)).
    Automaton parse_lattice(const Automaton &lattice,
                            const std::optional<std::string> &unknown = {},
                            const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_parse_lattice, *this, lattice,
                                       unknown ? detail::c_string(*unknown) : nullptr, options);
    }

    // Decisions

    /// Nothing if every tree weighs the same in both automata, and else a tree that does not. For
    /// nondeterministic viterbi and tropical automata the budget may run out before the answer is
    /// known.
    std::optional<Difference> equivalent(const Automaton &other,
                                         const Options &options = {}) const {
        return detail::call<std::optional<Difference>>(wta_automaton_equivalent, *this, other,
                                                       options);
    }

    /// Nothing if the other accepts every tree that this automaton does, and else a tree that it
    /// rejects. Weights play no part.
    std::optional<Tree> included_in(const Automaton &other, const Options &options = {}) const {
        return detail::call<std::optional<Tree>>(wta_automaton_included_in, *this, other, options);
    }

    /// Nothing if the automaton has the property, and else the evidence.
    std::optional<Evidence> check(Property property, const Options &options = {}) const {
        return detail::call<std::optional<Evidence>>(wta_automaton_check, *this, property, options);
    }

    // Reduction

    /// An equivalent automaton with no more states and transitions, found without determinizing.
    Automaton reduce(const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_reduce, *this, options);
    }

    /// Reduces by one method.
    Automaton reduce(Method method, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_reduce_by, *this, method, options);
    }

    /// Reduces by one method, and tells where each state went.
    Quotient reduce_with_map(Method method, const Options &options = {}) const;

    /// Merges the states that simulate each other. It needs an idempotent semiring.
    Quotient simulation_quotient(Direction direction, const Options &options = {}) const;

    /// The equivalent automaton without the transitions that a simulation shows to be dominated. It
    /// needs an idempotent semiring.
    Automaton remove_dominated(Direction direction, const Options &options = {}) const {
        return detail::call<Automaton>(wta_automaton_remove_dominated, *this, direction, options);
    }

    /// The greatest simulation, which takes a bit for each pair of states. It needs an idempotent
    /// semiring.
    Simulation simulation(Direction direction, const Options &options = {}) const {
        return detail::call<Simulation>(wta_automaton_simulation, *this, direction, options);
    }

private:
    Automaton over(decltype(wta_automaton_complete) *function, Span<RankedName> alphabet,
                   const Options &options) const {
        std::vector<const char *> names;
        std::vector<std::uint32_t> ranks;
        for (const RankedName &symbol : alphabet) {
            names.push_back(detail::c_string(symbol.name));
            ranks.push_back(symbol.rank);
        }
        return detail::call<Automaton>(function, *this, names.data(), ranks.data(), names.size(),
                                       options);
    }
};

/// An automaton whose states were merged, and for each old state the new one or `no_state`.
struct Quotient {
    Automaton automaton;
    std::vector<State> map;
};

namespace detail {

template <class Function, class... Arguments>
Quotient quotient(Function function, const Automaton &automaton, const Arguments &...all) {
    std::vector<State> map(automaton.state_count());
    return {call<Automaton>(function, automaton, all..., map.data(), map.size()), std::move(map)};
}

} // namespace detail

inline Quotient Automaton::minimize_with_map(const Options &options) const {
    return detail::quotient(wta_automaton_minimize_with_map, *this, options);
}

inline Quotient Automaton::reduce_with_map(Method method, const Options &options) const {
    return detail::quotient(wta_automaton_reduce_with_map, *this, method, options);
}

inline Quotient Automaton::simulation_quotient(Direction direction, const Options &options) const {
    return detail::quotient(wta_automaton_simulation_quotient, *this, direction, options);
}

} // namespace wta

#endif
