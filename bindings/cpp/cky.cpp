// A small CKY decoder. It fills its own chart, hands the edges to wta in one call, takes the k best
// distinct trees, and replays its own features from the edge ids that come back.
//
// Usage: cky [K [WORD...]]

#include <cmath>
#include <iostream>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include <wta.hpp>

namespace {

// A category such as NP_1 prints as NP, so one tree can have several derivations.
struct Rule {
    std::string parent;
    // One word, or two categories.
    std::vector<std::string> right;
    double probability;
    // A feature that wta knows nothing of.
    int attachments_to_verb = 0;
};

const std::vector<Rule> grammar = {
    {"S", {"NP_1", "VP"}, 0.7},    {"S", {"NP_2", "VP"}, 0.3}, {"VP", {"V", "NP_2"}, 0.6},
    {"VP", {"VP", "PP"}, 0.4, 1},  {"PP", {"P", "NP_2"}, 1.0}, {"NP_2", {"NP_2", "PP"}, 0.2},
    {"NP_1", {"we"}, 1.0},         {"NP_2", {"we"}, 0.1},      {"NP_2", {"otters"}, 0.3},
    {"NP_2", {"telescopes"}, 0.2}, {"NP_2", {"boats"}, 0.2},   {"V", {"watch"}, 1.0},
    {"P", {"with"}, 0.6},          {"P", {"from"}, 0.4},
};

struct Edge {
    const Rule *rule;
    std::size_t begin, end;
};

class Chart {
public:
    explicit Chart(const std::vector<std::string> &words) : length_(words.size()) {
        for (std::size_t i = 0; i < length_; i++) {
            scan(words[i], i);
        }
        for (std::size_t width = 2; width <= length_; width++) {
            for (std::size_t begin = 0; begin + width <= length_; begin++) {
                for (std::size_t middle = begin + 1; middle < begin + width; middle++) {
                    combine(begin, middle, begin + width);
                }
            }
        }
    }

    // The forest, with each edge's number as the tag of its transition.
    wta::Automaton forest() {
        builder_.add_transitions(transitions_);
        if (std::optional<wta::State> goal = find("S", 0, length_)) {
            builder_.add_final(*goal, 0.0);
        }
        return builder_.build();
    }

    std::vector<Edge> edges;

private:
    void scan(const std::string &word, std::size_t place) {
        wta::State leaf = builder_.add_states(1);
        transitions_.push_back(builder_.symbol(word, 0), {}, leaf, 0.0);
        for (const Rule &rule : grammar) {
            if (rule.right.size() == 1 && rule.right[0] == word) {
                add({&rule, place, place + 1}, {leaf});
            }
        }
    }

    void combine(std::size_t begin, std::size_t middle, std::size_t end) {
        for (const Rule &rule : grammar) {
            std::optional<wta::State> left = find(rule.right.front(), begin, middle);
            std::optional<wta::State> right = find(rule.right.back(), middle, end);
            if (rule.right.size() == 2 && left && right) {
                add({&rule, begin, end}, {*left, *right});
            }
        }
    }

    void add(Edge edge, wta::Span<wta::State> children) {
        const std::string &category = edge.rule->parent;
        auto [item, is_new] = items_.try_emplace({category, edge.begin, edge.end});
        if (is_new) {
            item->second = builder_.add_states(1);
        }
        wta::Symbol label =
            builder_.symbol(category.substr(0, category.find('_')), children.size());
        double cost = -std::log(edge.rule->probability);
        transitions_.push_back(label, children, item->second, cost, edges.size());
        edges.push_back(edge);
    }

    std::optional<wta::State> find(const std::string &category, std::size_t begin,
                                   std::size_t end) const {
        auto item = items_.find({category, begin, end});
        return item == items_.end() ? std::nullopt : std::optional(item->second);
    }

    std::size_t length_;
    wta::Builder builder_{wta::Semiring::tropical};
    wta::Transitions transitions_;
    std::map<std::tuple<std::string, std::size_t, std::size_t>, wta::State> items_;
};

} // namespace

int main(int count, char **arguments) try {
    std::size_t k = count > 1 ? std::stoul(arguments[1]) : 4;
    std::vector<std::string> words = {"we",         "watch", "otters", "with",
                                      "telescopes", "from",  "boats"};
    if (count > 2) {
        words.assign(arguments + 2, arguments + count);
    }
    Chart chart(words);
    wta::Automaton forest = chart.forest();
    if (forest.final_states().empty()) {
        std::cerr << "cky: the sentence has no parse\n";
        return 1;
    }
    for (const wta::Result &result : forest.best(k)) {
        double probability = 1;
        int attachments = 0;
        for (wta::Tag id : result.tags()) {
            probability *= chart.edges[id].rule->probability;
            attachments += chart.edges[id].rule->attachments_to_verb;
        }
        std::cout << result.tree() << "\n  cost " << result.weight().to_double() << "; from its "
                  << result.tags().size() << " edges: cost " << -std::log(probability) << ", "
                  << attachments << " attached to the verb\n";
    }
} catch (const std::exception &error) {
    std::cerr << "cky: " << error.what() << '\n';
    return 2;
}
