// The job of native.rs in C++.

#include <algorithm>
#include <chrono>
#include <iostream>
#include <numeric>

#include <wta.hpp>

constexpr std::uint32_t layers = 5, width = 10'000, rules_per_state = 20, labels = 100;
constexpr int rounds = 10;

static wta::Transitions forest() {
    auto below = [seed = std::uint64_t{1}](std::uint32_t limit) mutable {
        seed = seed * 48'271 % 0x7fff'ffff;
        return static_cast<std::uint32_t>(seed % limit);
    };
    wta::Transitions all;
    for (wta::State state = 0; state < (layers + 1) * width; state++) {
        std::uint32_t layer = state / width;
        for (std::uint32_t rule = 0; rule < (layer == 0 ? 1 : rules_per_state); rule++) {
            wta::Symbol symbol = below(labels) + (layer == 0 ? 0 : labels);
            std::vector<wta::State> children(layer == 0 ? 0 : 2);
            for (wta::State &child : children) {
                child = (layer - 1) * width + below(width);
            }
            all.push_back(symbol, children, state, below(1 << 20), all.size());
        }
    }
    return all;
}

static std::uint64_t job(const wta::Transitions &transitions) {
    wta::Builder builder(wta::Semiring::tropical);
    for (std::uint32_t symbol = 0; symbol < 2 * labels; symbol++) {
        builder.symbol("s" + std::to_string(symbol), symbol < labels ? 0 : 2);
    }
    builder.add_states((layers + 1) * width);
    builder.add_transitions(transitions);
    builder.add_final(layers * width, 0.0);
    std::uint64_t checksum = 0;
    for (const wta::Result &result : builder.build().best(10'000)) {
        checksum += static_cast<std::uint64_t>(result.weight().to_double()) + result.tree().size();
        wta::Span<wta::Tag> tags = result.tags();
        checksum = std::accumulate(tags.begin(), tags.end(), checksum);
    }
    return checksum;
}

int main() {
    wta::Transitions transitions = forest();
    auto fastest = std::chrono::duration<double>::max();
    std::uint64_t checksum = 0;
    for (int round = 0; round < rounds; round++) {
        auto start = std::chrono::steady_clock::now();
        checksum = job(transitions);
        fastest = std::min<decltype(fastest)>(fastest, std::chrono::steady_clock::now() - start);
    }
    std::cout << fastest.count() << ' ' << checksum << '\n';
}
