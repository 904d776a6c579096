// What the C++ tests share. A check that fails ends the process.

#ifndef CHECK_HPP
#define CHECK_HPP

#include <cmath>
#include <cstdlib>
#include <iostream>

#include <wta.hpp>

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

inline void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        std::cerr << file << ':' << line << ": " << condition << '\n';
        std::exit(1);
    }
}

// The exception that a call must throw.
template <class Exception = wta::Error, class Call> Exception thrown(Call call) {
    try {
        static_cast<void>(call());
    } catch (const Exception &error) {
        return error;
    }
    std::cerr << "nothing was thrown\n";
    std::exit(1);
}

inline bool is_near(const wta::Weight &weight, double expected) {
    return std::abs(weight.to_double() - expected) < 1e-9;
}

inline bool weighs(const wta::Automaton &automaton, std::string_view tree, double expected) {
    return is_near(automaton.weight(wta::Tree(tree)), expected);
}

// f(a a) has the runs 0.2 and 0.3, and f(a b) the run 0.1.
inline wta::Automaton forest(wta::Semiring semiring = wta::Semiring::real) {
    return wta::Automaton::read_buffer(
        "s\ns -> f(p p) # 0.2\ns -> f(q q) # 0.3\ns -> f(p r) # 0.1\np -> a\nq -> a\nr -> b\n",
        semiring);
}

// Determinization never ends.
inline wta::Automaton two_loops() {
    return wta::Automaton::read_buffer(
        "s\ns -> b(p)\ns -> c(q)\np -> a\nq -> a\np -> g(p) # 1\nq -> g(q) # 2\n",
        wta::Semiring::tropical);
}

void test_operations();

#endif
