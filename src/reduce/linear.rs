//! The automaton with the fewest states over a field.
