// Builds automata.

#ifndef WTA_BUILDER_HPP
#define WTA_BUILDER_HPP

#include "automaton.hpp"

namespace wta {

/// Collects states and transitions, and checks them. A weight of zero is no transition, and
/// parallel transitions add up. A call that throws adds nothing.
class Builder : public detail::Unique<wta_builder, wta_builder_free> {
public:
    /// A builder with no symbols and no states.
    explicit Builder(Semiring semiring) : Unique(detail::call<Raw>(wta_builder_new, semiring)) {}

    /// The symbol with this name and rank, added if it is new.
    Symbol symbol(std::string_view name, std::size_t rank) {
        return detail::call<Symbol>(wta_builder_symbol, *this, name, rank);
    }
    /// The state with this name, added if it is new.
    State state(std::string_view name) {
        return detail::call<State>(wta_builder_state, *this, name);
    }
    /// Adds states without names, and returns the first. The others follow it in number.
    State add_states(std::size_t count) {
        return detail::call<State>(wta_builder_add_states, *this, count);
    }
    /// The number of states so far.
    std::size_t state_count() const {
        return detail::call<std::size_t>(wta_builder_state_count, *this);
    }

    /// Adds the transition symbol(children) -> target. The symbol may be `epsilon`.
    void add_transition(Symbol symbol, Span<State> children, State target, double weight,
                        Tag tag = no_tag) {
        detail::run(wta_builder_add_transition, *this, symbol, children, target, weight, tag);
    }

    /// The same with the weight as text, such as "1/3".
    void add_transition(Symbol symbol, Span<State> children, State target, std::string_view weight,
                        Tag tag = no_tag) {
        detail::run(wta_builder_add_transition_text, *this, symbol, children, target, weight, tag);
    }

    /// Adds transitions from parallel arrays. Each takes as many of the children as its symbol's
    /// rank, in order. Without weights, each weighs the semiring's one.
    void add_transitions(Span<Symbol> symbols, Span<State> children, Span<State> targets,
                         Span<double> weights = {}, Span<Tag> tags = {}) {
        std::size_t count = symbols.size();
        detail::run(wta_builder_add_transitions, *this, symbols.data(),
                    detail::parallel(targets, count), detail::parallel(weights, count),
                    detail::parallel(tags, count), count, children);
    }

    /// The same from one value.
    void add_transitions(const Transitions &all) {
        add_transitions(all.symbols, all.children, all.targets, all.weights, all.tags);
    }

    /// The same with the weights as texts.
    void add_transitions_text(Span<Symbol> symbols, Span<State> children, Span<State> targets,
                              Span<std::string> weights, Span<Tag> tags = {}) {
        std::size_t count = symbols.size();
        detail::run(wta_builder_add_transitions_text, *this, symbols.data(),
                    detail::parallel(targets, count),
                    detail::parallel(detail::c_strings(weights), count),
                    detail::parallel(tags, count), count, children);
    }

    /// Adds to the final weight of a state, which starts at zero.
    void add_final(State state, double weight) {
        detail::run(wta_builder_add_final, *this, state, weight);
    }
    /// The same with the weight as text.
    void add_final(State state, std::string_view weight) {
        detail::run(wta_builder_add_final_text, *this, state, weight);
    }

    /// Moves all that was added into an automaton, and leaves the builder as new.
    Automaton build() { return detail::call<Automaton>(wta_builder_build, *this); }
};

} // namespace wta

#endif
