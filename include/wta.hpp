// wta for C++17: weighted tree automata. It is a header-only layer over wta.h, which documents each
// operation in full.
//
// Every class frees what it holds. Immutable ones, such as Automaton, Tree and Weight, are cheap to
// copy and safe to share between threads. The others only move, and serve one thread at a time. A
// failure throws wta::Error, and so does the use of a value that was moved from.

#ifndef WTA_HPP
#define WTA_HPP

#include "wta/automaton.hpp"
#include "wta/builder.hpp"
#include "wta/readers.hpp"

#endif
