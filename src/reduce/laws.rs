//! Tells a reduction which further laws a semiring has.

use crate::automaton::Automaton;
use crate::minimize::StateMap;
use crate::semiring::{
    Boolean, Closed, Commutative, Counting, Field, Idempotent, Log, Rational, Real, Semifield, Set,
    Tropical, Viterbi, Wide,
};
use crate::{Options, Result};

pub(super) type Divide<W> = fn(&Wide<W>, &Wide<W>) -> Wide<W>;
type Linear<W> = fn(&Automaton<W>, &Options) -> Result<(Automaton<W>, StateMap)>;

/// A semiring whose automata can be [reduced](Automaton::reduce).
///
/// Bisimulation needs nothing more, so an empty `impl` will do. Each law that the semiring declares
/// opens a further method: `const LAWS: Laws<Self> = Laws::new().idempotent().semifield();`.
pub trait Reducible: Commutative {
    /// The laws that reductions may use.
    const LAWS: Laws<Self> = Laws::new();
}

/// The laws of a [`Reducible`] semiring. Each can be declared only where its trait is implemented.
#[derive(Debug)]
#[must_use]
pub struct Laws<W> {
    pub(super) is_below: Option<fn(&W, &W) -> bool>,
    pub(super) divide: Option<Divide<W>>,
    pub(super) linear: Option<Linear<W>>,
}

impl<W> Laws<W> {
    /// No law besides commutativity.
    pub const fn new() -> Self {
        Self { is_below: None, divide: None, linear: None }
    }

    /// Allows simulation.
    pub const fn idempotent(self) -> Self
    where
        W: Idempotent,
    {
        Self { is_below: Some(W::is_below), ..self }
    }

    /// Lets bisimulation merge states that agree up to a factor.
    pub const fn semifield(self) -> Self
    where
        W: Semifield,
    {
        Self { divide: Some(Wide::divide), ..self }
    }

    /// Allows the linear method, and all that a semifield does.
    pub const fn field(self) -> Self
    where
        W: Field + Closed,
    {
        Self { linear: Some(Automaton::reduce_linear_with_map), ..self.semifield() }
    }
}

impl<W> Default for Laws<W> {
    fn default() -> Self {
        Self::new()
    }
}

/// Its only factor is one, so it gains nothing from being a semifield.
impl Reducible for Boolean {
    const LAWS: Laws<Self> = Laws::new().idempotent();
}

impl Reducible for Real {
    const LAWS: Laws<Self> = Laws::new().field();
}

impl Reducible for Log {
    const LAWS: Laws<Self> = Laws::new().semifield();
}

impl Reducible for Viterbi {
    const LAWS: Laws<Self> = Laws::new().idempotent().semifield();
}

impl Reducible for Tropical {
    const LAWS: Laws<Self> = Laws::new().idempotent().semifield();
}

impl Reducible for Rational {
    const LAWS: Laws<Self> = Laws::new().field();
}

impl Reducible for Counting {}

impl Reducible for Set {
    const LAWS: Laws<Self> = Laws::new().idempotent();
}
