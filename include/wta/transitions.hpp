// Ids, and transitions as parallel arrays.

#ifndef WTA_TRANSITIONS_HPP
#define WTA_TRANSITIONS_HPP

#include "detail.hpp"

namespace wta {

/// A state of one automaton or builder. Ids count from 0 without gaps.
using State = wta_state;
/// A symbol of one automaton or builder: a name with a rank.
using Symbol = wta_symbol;
/// A transition of one automaton.
using TransitionId = wta_transition;
/// The caller's own id for a transition, which a best run hands back.
using Tag = wta_tag;

/// The symbol of an epsilon transition, whose one child is the state that it leaves.
inline constexpr Symbol epsilon = WTA_EPSILON;
/// The tag of a transition that has none.
inline constexpr Tag no_tag = WTA_NO_TAG;
/// Stands for a state where there is none.
inline constexpr State no_state = WTA_NONE;

/// Transitions as parallel arrays, as Builder takes them and Automaton gives them back.
struct Transitions {
    std::vector<Symbol> symbols;
    /// The children of all transitions in order, and where those of each begin.
    std::vector<State> children;
    std::vector<std::uint32_t> child_starts;
    std::vector<State> targets;
    std::vector<double> weights;
    std::vector<Tag> tags;

    /// The number of transitions.
    std::size_t size() const noexcept { return symbols.size(); }

    /// The children of one transition.
    Span<State> children_of(std::size_t index) const {
        std::size_t start = child_starts.at(index);
        std::size_t end =
            index + 1 < child_starts.size() ? child_starts[index + 1] : children.size();
        return {children.data() + start, end - start};
    }

    /// Appends the transition symbol(below) -> target.
    void push_back(Symbol symbol, Span<State> below, State target, double weight,
                   Tag tag = no_tag) {
        symbols.push_back(symbol);
        child_starts.push_back(static_cast<std::uint32_t>(children.size()));
        children.insert(children.end(), below.begin(), below.end());
        targets.push_back(target);
        weights.push_back(weight);
        tags.push_back(tag);
    }
};

} // namespace wta

#endif
