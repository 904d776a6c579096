//! Deterministic equivalence.
