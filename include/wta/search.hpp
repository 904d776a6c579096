// What searches give.

#ifndef WTA_SEARCH_HPP
#define WTA_SEARCH_HPP

#include "options.hpp"
#include "stream.hpp"
#include "transitions.hpp"
#include "tree.hpp"
#include "weight.hpp"

namespace wta {

/// What makes two results the same: see wta_distinct.
enum class Distinct : wta_distinct {
    trees = WTA_DISTINCT_TREES,
    runs = WTA_DISTINCT_RUNS,
    yields = WTA_DISTINCT_YIELDS,
};

/// A count without a limit.
inline constexpr std::size_t unlimited = SIZE_MAX;

/// A tree with its weight and, as a rule, its run. Views into it last as long as a copy of it does.
class Result : public detail::Shared<wta_result, wta_result_free> {
public:
    using Shared::Shared;

    /// The tree.
    Tree tree() const { return detail::call<Tree>(wta_result_tree, *this); }
    /// The weight of the tree, the run or the yield, whichever was asked for.
    Weight weight() const { return detail::call<Weight>(wta_result_weight, *this); }
    /// The tree's leaves from left to right, without the empty word.
    std::vector<std::string> words() const {
        return detail::call<std::vector<std::string>>(wta_result_words, *this);
    }
    /// Whether there is a run. The best trees of a nondeterministic automaton whose sum adds have
    /// none.
    bool has_run() const { return detail::call<bool>(wta_result_has_run, *this); }
    /// The state that the run ends in.
    State final_state() const { return detail::call<State>(wta_result_final_state, *this); }
    /// The transitions of the run, in postorder.
    Span<TransitionId> transitions() const {
        return detail::call<Span<TransitionId>>(wta_result_transitions, *this);
    }
    /// The caller's ids on the transitions of the run that have one, in postorder.
    Span<Tag> tags() const { return detail::call<Span<Tag>>(wta_result_tags, *this); }
    /// "TREE # WEIGHT".
    std::string to_string(Style style = Style::plain) const {
        return detail::call<std::string>(wta_result_to_text, *this, style);
    }

    friend std::ostream &operator<<(std::ostream &out, const Result &result) {
        return out << result.to_string();
    }
};

/// The best trees, or random ones. A failure ends the list.
class Results : public Stream<Result, wta_results, wta_results_next, wta_results_free> {
public:
    using Stream::Stream;

    /// Takes up to `count` further results as lines of text, faster than printing each.
    std::string take_text(std::size_t count = unlimited, Style style = Style::plain) {
        return detail::call<std::string>(wta_results_take_text, *this, count, style);
    }
};

/// Weighs many trees, and keeps what one tree's work can spare the next.
class Weigher : public detail::Unique<wta_weigher, wta_weigher_free> {
public:
    using Unique::Unique;

    /// The weight of a tree.
    Weight weight(const Tree &tree, const Options &options = {}) {
        return detail::call<Weight>(wta_weigher_weight, *this, tree, options);
    }
};

} // namespace wta

#endif
