//! Inclusion.
