//! Conversion between the built-in semirings.

use crate::automaton::{Automaton, StateId};
use crate::semiring::{
    Boolean, Counting, Log, Named, Rational, Real, Semiring, Set, Tropical, Viterbi, Wide,
};
use crate::support::error::excerpt;
use crate::{AnyAutomaton, Error, ErrorKind, Options, Result, SemiringKind};

impl AnyAutomaton {
    /// The same automaton with each weight converted to another semiring, in linear time.
    ///
    /// A weight keeps its meaning: the probability `p` of `real`, `viterbi`, `rational` and
    /// `counting` is the cost −ln `p` of `log` and `tropical`. A double becomes the fraction of its
    /// shortest decimal form, so 0.1 is 1/10. `boolean` takes the [support](Automaton::support),
    /// and gives each transition the weight one. The runs of a tree are then summed by the new ⊕.
    ///
    /// # Errors
    /// [`InvalidWeight`](ErrorKind::InvalidWeight) where a weight has no image, such as a negative
    /// number as a cost; [`OutOfRange`](ErrorKind::OutOfRange) where no double holds it.
    pub fn to_semiring(&self, semiring: SemiringKind) -> Result<Self> {
        match semiring {
            _ if semiring == self.semiring() => Ok(self.clone()),
            SemiringKind::Boolean => dispatch!(self, a => Ok(a.support(&Options::new())?.into())),
            _ => {
                let source: &dyn Source = dispatch!(self, a => a);
                with_semiring!(semiring, W => Ok(convert::<W>(source)?.into()))
            }
        }
    }
}

/// A weight other than zero, in the form that loses nothing.
enum Meaning {
    One,
    Number(f64),
    Cost(f64),
    Fraction(Rational),
    Elements,
}

/// Why a weight has no image.
type Refusal = (ErrorKind, &'static str);

const NEGATIVE: Refusal = (ErrorKind::InvalidWeight, "it is negative");
const NOT_WHOLE: Refusal = (ErrorKind::InvalidWeight, "it is not a whole number, 0 or more");
const NOT_A_NUMBER: Refusal = (ErrorKind::InvalidWeight, "a set is not a number");
const NOT_A_SET: Refusal = (ErrorKind::InvalidWeight, "only one stands for a set, the full one");
const BEYOND_RANGE: Refusal = (ErrorKind::OutOfRange, "it is beyond that semiring's range");

impl Meaning {
    fn number(self) -> Result<Wide<Real>, Refusal> {
        match self {
            Self::One => Ok(Wide::one()),
            Self::Number(number) => Ok(Wide::new(Real(number))),
            // From here on the exponent is no longer a whole double.
            Self::Cost(cost) if cost.abs() > 1e15 => Err(BEYOND_RANGE),
            Self::Cost(cost) => Ok(Wide::from_ln(-cost)),
            Self::Fraction(fraction) => Ok(fraction.to_real()),
            Self::Elements => Err(NOT_A_NUMBER),
        }
    }

    fn double(self) -> Result<f64, Refusal> {
        self.number()?.narrow().map(|number| number.0).ok_or(BEYOND_RANGE)
    }

    fn cost(self) -> Result<f64, Refusal> {
        match self {
            Self::Cost(cost) => Ok(cost),
            Self::Number(number) if number > 0.0 => Ok(0.0 - number.ln()),
            other => Wide::<Log>::from_real(other.number()?)
                .and_then(|cost| Some(cost.narrow()?.0))
                .ok_or(NEGATIVE),
        }
    }

    fn fraction(self) -> Result<Rational, Refusal> {
        match self {
            Self::Fraction(fraction) => Ok(fraction),
            other => other.number()?.to_string().parse().map_err(|_| BEYOND_RANGE),
        }
    }

    fn count(self) -> Result<Counting, Refusal> {
        // The cost of a count went through a logarithm, and comes back a few bits off.
        if let Self::Cost(cost) = self {
            let count = (-cost).exp();
            if count.round() >= 1.0 && (count - count.round()).abs() <= 1e-14 * count {
                return Self::Number(count.round()).count();
            }
        }
        Counting::from_rational(&self.fraction()?).ok_or(NOT_WHOLE)
    }
}

trait Convertible: Named {
    fn meaning(&self) -> Meaning;

    fn image(meaning: Meaning) -> Result<Self, Refusal>;
}

/// Implements [`Convertible`] from lines `Semiring: weight => its meaning, meaning => its image;`.
/// One means [`Meaning::One`] in every semiring, so the first half is for the other weights.
macro_rules! convertible {
    ($($semiring:ident: $weight:pat => $meaning:expr, $from:pat => $image:expr;)+) => {$(
        impl Convertible for $semiring {
            fn meaning(&self) -> Meaning {
                let $weight = self;
                if self.is_one() { Meaning::One } else { $meaning }
            }

            fn image($from: Meaning) -> Result<Self, Refusal> {
                $image
            }
        }
    )+};
}

convertible! {
    Boolean: _ => Meaning::Number(0.0), _ => Ok(Self(true));
    Real: weight => Meaning::Number(weight.0), from => from.double().map(Self);
    Viterbi: weight => Meaning::Number(weight.0),
        from => from.double().and_then(|p| if p < 0.0 { Err(NEGATIVE) } else { Ok(Self(p)) });
    Log: weight => Meaning::Cost(weight.0), from => from.cost().map(Self);
    Tropical: weight => Meaning::Cost(weight.0), from => from.cost().map(Self);
    Rational: weight => Meaning::Fraction(weight.clone()), from => from.fraction();
    Counting: weight => Meaning::Fraction(weight.to_rational()), from => from.count();
    Set: _ => Meaning::Elements, from => matches!(from, Meaning::One).then(Self::one).ok_or(NOT_A_SET);
}

/// Where a weight is.
#[derive(Clone, Copy)]
enum Place {
    Transition(crate::TransitionId),
    Final(StateId),
}

/// An automaton to convert. The indirection spares a copy of the code for each pair of semirings.
trait Source {
    fn skeleton(&self) -> Automaton<Boolean>;

    fn meaning(&self, place: Place) -> Meaning;

    fn refuse(&self, place: Place, semiring: &str, refusal: Refusal) -> Error;
}

impl<W: Convertible> Source for Automaton<W> {
    fn skeleton(&self) -> Automaton<Boolean> {
        self.unweighted()
    }

    fn meaning(&self, place: Place) -> Meaning {
        weight_at(self, place).0.meaning()
    }

    fn refuse(&self, place: Place, semiring: &str, (kind, reason): Refusal) -> Error {
        let (weight, state) = weight_at(self, place);
        let (from, weight) = (W::NAME, excerpt(&weight.to_string()));
        Error::new(kind, format!("the {from} weight {weight} has no {semiring} form: {reason}"))
            .with_states([self.graph().state_label(state)])
    }
}

fn weight_at<W: Semiring>(automaton: &Automaton<W>, place: Place) -> (&W, StateId) {
    match place {
        Place::Transition(id) => (automaton.weights().get(id), automaton.graph().target(id)),
        Place::Final(state) => (automaton.final_weight(state), state),
    }
}

fn convert<W: Convertible>(source: &dyn Source) -> Result<Automaton<W>> {
    let image = |place| {
        W::image(source.meaning(place)).map_err(|refusal| source.refuse(place, W::NAME, refusal))
    };
    source.skeleton().reweigh(|row| image(Place::Transition(row.id)), |q| image(Place::Final(q)))
}
