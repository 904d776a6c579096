//! The choices of a reduction, and their names.

use std::fmt;
use std::str::FromStr;

use crate::support::error::{Error, Result, excerpt};

/// The side of a state that a relation looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// The trees below it. Also known as downward.
    Backward,
    /// The contexts above it. Also known as upward.
    Forward,
}

/// A way to [reduce](crate::Automaton::reduce_by) an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Every simulation and bisimulation that the semiring allows, in turn, until nothing shrinks.
    #[default]
    Mix,
    /// Removes what the backward simulation shows to be dominated, and merges states that simulate
    /// each other. It needs an idempotent semiring.
    BackwardSimulation,
    /// The same by the forward simulation.
    ForwardSimulation,
    /// Merges states into which each symbol leads with the same weight from each tuple of classes;
    /// over a semifield, also where the weights agree up to a factor.
    BackwardBisimulation,
    /// Merges states with the same final weight, from which each one-step context leads with the same
    /// weight into each class; over a semifield, also where the weights agree up to a factor.
    ForwardBisimulation,
    /// The fewest states that any equivalent automaton has. It needs a field, and can add transitions.
    Linear,
}

impl Direction {
    /// Both directions.
    pub const ALL: &[Self] = &[Self::Backward, Self::Forward];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Backward => "backward",
            Self::Forward => "forward",
        }
    }
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Mix,
        Self::BackwardSimulation,
        Self::ForwardSimulation,
        Self::BackwardBisimulation,
        Self::ForwardBisimulation,
        Self::Linear,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mix => "mix",
            Self::BackwardSimulation => "backward-simulation",
            Self::ForwardSimulation => "forward-simulation",
            Self::BackwardBisimulation => "backward-bisimulation",
            Self::ForwardBisimulation => "forward-bisimulation",
            Self::Linear => "linear",
        }
    }
}

/// Implements `Display` and `FromStr` by `name` and `ALL`.
macro_rules! named_choice {
    ($choice:ident, $noun:literal) => {
        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
                    let names: Vec<&str> = Self::ALL.iter().map(|choice| choice.name()).collect();
                    Error::invalid_argument(format!("there is no {} `{}`", $noun, excerpt(name)))
                        .with_note(format!("use one of {}", names.join(", ")))
                })
            }
        }
    };
}

named_choice!(Direction, "direction");
named_choice!(Method, "method of reduction");
