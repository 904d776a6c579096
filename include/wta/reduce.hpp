// The choices of determinization, pushing and reduction, and simulations.

#ifndef WTA_REDUCE_HPP
#define WTA_REDUCE_HPP

#include "transitions.hpp"

namespace wta {

/// How much of a subset's weights determinization moves onto the transition that enters it: see
/// wta_factorization.
enum class Factorization : wta_factorization {
    maximal = WTA_FACTORIZATION_MAXIMAL,
    trivial = WTA_FACTORIZATION_TRIVIAL,
};

/// What to push by: see wta_potential.
enum class Potential : wta_potential {
    inside = WTA_POTENTIAL_INSIDE,
    outside = WTA_POTENTIAL_OUTSIDE,
};

/// A way to reduce an automaton: see wta_method.
enum class Method : wta_method {
    mix = WTA_METHOD_MIX,
    backward_simulation = WTA_METHOD_BACKWARD_SIMULATION,
    forward_simulation = WTA_METHOD_FORWARD_SIMULATION,
    backward_bisimulation = WTA_METHOD_BACKWARD_BISIMULATION,
    forward_bisimulation = WTA_METHOD_FORWARD_BISIMULATION,
    linear = WTA_METHOD_LINEAR,
};

/// The side of a state that a simulation looks at: see wta_direction.
enum class Direction : wta_direction {
    backward = WTA_DIRECTION_BACKWARD,
    forward = WTA_DIRECTION_FORWARD,
};

/// A preorder on the states of an automaton: an upper state simulates a lower one.
class Simulation : public detail::Shared<wta_simulation, wta_simulation_free> {
public:
    using Shared::Shared;

    /// Whether `upper` simulates `lower`.
    bool contains(State lower, State upper) const {
        return detail::call<bool>(wta_simulation_contains, *this, lower, upper);
    }
    /// The number of pairs, each state with itself included.
    std::size_t pair_count() const {
        return detail::call<std::size_t>(wta_simulation_pair_count, *this);
    }

    /// Every (lower, upper) in ascending order.
    std::vector<std::pair<State, State>> pairs() const {
        std::vector<State> lowers(pair_count()), uppers(lowers.size());
        detail::run(wta_simulation_pairs, *this, lowers.data(), uppers.data(), lowers.size());
        std::vector<std::pair<State, State>> all;
        for (std::size_t i = 0; i < lowers.size(); i++) {
            all.emplace_back(lowers[i], uppers[i]);
        }
        return all;
    }
};

} // namespace wta

#endif
