//! Decisions on automata of any built-in semiring.

use std::fmt;
use std::str::FromStr;

use super::{AnyAutomaton, AnyWeight, SemiringKind};
use crate::automaton::{StateId, TransitionId, Tree};
use crate::decide::{Ambiguity, Conflict, Difference, Gap, Pump};
use crate::determinize::{AmbiguousCycle, Siblings};
use crate::semiring::{Named, Wide};
use crate::support::error::excerpt;
use crate::{Error, Options, Result};

/// A tree that two automata weigh differently: a [`Difference`] of any semiring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnyDifference {
    /// The tree.
    pub tree: Tree,
    /// Its weight in the first automaton.
    pub first: AnyWeight,
    /// Its weight in the second.
    pub second: AnyWeight,
}

impl<W> From<Difference<W>> for AnyDifference
where
    AnyWeight: From<Wide<W>>,
{
    fn from(Difference { tree, first, second }: Difference<W>) -> Self {
        Self { tree, first: first.into(), second: second.into() }
    }
}

/// What [`AnyAutomaton::check`] can test. Each says what its [`Evidence`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The transitions and states of a [`Conflict`].
    Deterministic,
    /// The transitions and states of a [`Conflict`].
    TopDownDeterministic,
    /// The states of a [`Gap`]; the text has its symbol.
    Complete,
    /// One tree, whose weight is not zero.
    Empty,
    /// The trees of a [`Pump`]: tree, context, cycle and subtree.
    Finite,
    /// The trees of an [`Ambiguity`]: the tree and its two runs.
    Unambiguous,
    /// The state of an [`AmbiguousCycle`], and its trees: the context and its two runs.
    CycleUnambiguous,
    /// The states and weights of [`Siblings`], and their trees: the tree and the context.
    Twins,
}

impl Property {
    /// Every property.
    pub const ALL: &[Self] = &[
        Self::Deterministic,
        Self::TopDownDeterministic,
        Self::Complete,
        Self::Empty,
        Self::Finite,
        Self::Unambiguous,
        Self::CycleUnambiguous,
        Self::Twins,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deterministic => "deterministic",
            Self::TopDownDeterministic => "top-down-deterministic",
            Self::Complete => "complete",
            Self::Empty => "empty",
            Self::Finite => "finite",
            Self::Unambiguous => "unambiguous",
            Self::CycleUnambiguous => "cycle-unambiguous",
            Self::Twins => "twins",
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|property| property.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|property| property.name()).collect();
            Error::invalid_argument(format!("there is no property `{}`", excerpt(name)))
                .with_note(format!("use one of {}", names.join(", ")))
        })
    }
}

/// Why an automaton lacks a [`Property`], which tells what the lists hold. `Display` writes it all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Evidence {
    /// Trees, contexts and runs. The hole of a context is the leaf `□`, and its first node.
    pub trees: Vec<Tree>,
    /// The names of states.
    pub states: Vec<String>,
    /// Transitions of the automaton.
    pub transitions: Vec<TransitionId>,
    /// Weights.
    pub weights: Vec<AnyWeight>,
    text: String,
}

impl Evidence {
    fn new(text: &dyn fmt::Display, trees: &[&Tree]) -> Self {
        let trees = trees.iter().map(|&tree| tree.clone()).collect();
        Self { text: text.to_string(), trees, ..Self::default() }
    }

    fn of_siblings<W: Named>(siblings: Siblings<W>) -> Self
    where
        AnyWeight: From<Wide<W>>,
    {
        let evidence = Self::new(&siblings, &[&siblings.tree, siblings.context.as_tree()]);
        let (states, weights) = (siblings.states.into(), siblings.weights.map(Into::into).into());
        Self { states, weights, ..evidence }
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl AnyAutomaton {
    /// [`Automaton::equivalent`](crate::Automaton::equivalent): `None` if they are equivalent. Both
    /// are of one semiring.
    pub fn equivalent(&self, other: &Self, options: &Options) -> Result<Option<AnyDifference>> {
        dispatch_pair!(all, "equivalence", self, other, a, b => Ok(a.equivalent(b, options)?.map(Into::into)))
    }

    /// `None` if the automaton has `property`; else the evidence. This is the typed automaton's
    /// `check_` method of that name. The twins property is not for `set`.
    pub fn check(&self, property: Property, options: &Options) -> Result<Option<Evidence>> {
        let skeleton = || dispatch!(self, a => a.unweighted());
        let names = |states: &[StateId]| -> Vec<String> {
            states.iter().map(|&state| self.graph().state_label(state).into()).collect()
        };
        let of_conflict = |conflict: Conflict| {
            let evidence = Evidence::new(&conflict, &[]);
            Evidence {
                states: names(&conflict.states),
                transitions: conflict.transitions,
                ..evidence
            }
        };
        Ok(match property {
            Property::Deterministic => skeleton().check_deterministic().map(of_conflict),
            Property::TopDownDeterministic => {
                skeleton().check_top_down_deterministic().map(of_conflict)
            }
            Property::Complete => skeleton().check_complete(options)?.map(|gap: Gap| Evidence {
                states: names(&gap.children),
                ..Evidence::new(&gap, &[])
            }),
            Property::Empty => dispatch!(self, a => a.check_empty(options))?
                .map(|tree| Evidence::new(&tree.summary(), &[&tree])),
            Property::Finite => dispatch!(self, a => a.check_finite(options))?.map(|pump: Pump| {
                let (context, cycle) = (pump.context.as_tree(), pump.cycle.as_tree());
                Evidence::new(&pump, &[&pump.tree, context, cycle, &pump.subtree])
            }),
            Property::Unambiguous => {
                skeleton().check_unambiguous(options)?.map(|found: Ambiguity| {
                    Evidence::new(&found, &[&found.tree, &found.runs[0], &found.runs[1]])
                })
            }
            Property::CycleUnambiguous => {
                skeleton().check_cycle_unambiguous(options)?.map(|cycle: AmbiguousCycle| {
                    let trees = [cycle.context.as_tree(), &cycle.runs[0], &cycle.runs[1]];
                    Evidence { states: vec![cycle.state.clone()], ..Evidence::new(&cycle, &trees) }
                })
            }
            Property::Twins => self.check_twins(options)?,
        })
    }

    fn check_twins(&self, options: &Options) -> Result<Option<Evidence>> {
        if self.semiring() != SemiringKind::Counting {
            return dispatch!(semifield, "the twins test", self, a => {
                Ok(a.check_twins(options)?.map(Evidence::of_siblings))
            });
        }
        // The test divides, so counts take it as fractions, and its weights become counts again.
        let evidence = self.to_semiring(SemiringKind::Rational)?.check_twins(options)?;
        let count =
            |weight: &AnyWeight| AnyWeight::parse(SemiringKind::Counting, &weight.to_string());
        let recount = |evidence: Evidence| {
            Ok(Evidence {
                weights: evidence.weights.iter().map(count).collect::<Result<_>>()?,
                ..evidence
            })
        };
        evidence.map(recount).transpose()
    }
}
