// Properties, and the evidence for a no.

#ifndef WTA_DECIDE_HPP
#define WTA_DECIDE_HPP

#include "transitions.hpp"
#include "tree.hpp"
#include "weight.hpp"

namespace wta {

/// A tree that two automata weigh differently.
class Difference : public detail::Shared<wta_difference, wta_difference_free> {
public:
    using Shared::Shared;

    /// The tree.
    Tree tree() const { return detail::call<Tree>(wta_difference_tree, *this); }
    /// Its weight in the first automaton.
    Weight first() const { return detail::call<Weight>(wta_difference_first, *this); }
    /// Its weight in the second.
    Weight second() const { return detail::call<Weight>(wta_difference_second, *this); }
};

/// What an automaton can be checked for. Each says what its evidence holds: see wta_property.
enum class Property : wta_property {
    deterministic = WTA_PROPERTY_DETERMINISTIC,
    top_down_deterministic = WTA_PROPERTY_TOP_DOWN_DETERMINISTIC,
    complete = WTA_PROPERTY_COMPLETE,
    empty = WTA_PROPERTY_EMPTY,
    finite = WTA_PROPERTY_FINITE,
    unambiguous = WTA_PROPERTY_UNAMBIGUOUS,
    cycle_unambiguous = WTA_PROPERTY_CYCLE_UNAMBIGUOUS,
    twins = WTA_PROPERTY_TWINS,
};

/// Why an automaton lacks a Property.
class Evidence : public detail::Shared<wta_evidence, wta_evidence_free> {
public:
    using Shared::Shared;

    /// Trees, contexts and runs. The hole of a context is its node 0.
    std::vector<Tree> trees() const {
        std::vector<Tree> all;
        while (all.size() < detail::call<std::size_t>(wta_evidence_tree_count, *this)) {
            all.push_back(detail::call<Tree>(wta_evidence_tree, *this, all.size()));
        }
        return all;
    }

    /// The names of states.
    std::vector<std::string> states() const {
        return detail::call<std::vector<std::string>>(wta_evidence_states, *this);
    }
    /// Transitions of the automaton.
    Span<TransitionId> transitions() const {
        return detail::call<Span<TransitionId>>(wta_evidence_transitions, *this);
    }
    /// Weights.
    Weights weights() const { return detail::call<Weights>(wta_evidence_weights, *this); }
    /// All of the evidence, for a person to read.
    std::string to_string() const { return detail::call<std::string>(wta_evidence_to_text, *this); }

    friend std::ostream &operator<<(std::ostream &out, const Evidence &evidence) {
        return out << evidence.to_string();
    }
};

} // namespace wta

#endif
