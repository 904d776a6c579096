//! Applies the methods of reduction, alone or in turn.

use super::{Direction, Method, Reducible, bisimulation, simulation};
use crate::automaton::Automaton;
use crate::minimize::StateMap;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Resource, Result};

impl<W: Reducible> Automaton<W> {
    /// An equivalent trim automaton with no more states and no more transitions, found without
    /// determinizing.
    ///
    /// It applies the bisimulations, and over an idempotent semiring the simulations, in turn until
    /// nothing shrinks. A simulation is left out while its n² bits do not fit the byte budget.
    ///
    /// ```
    /// use wta::{Automaton, Options, semiring::Real};
    /// let text = "s\n s -> f(p q)\n s -> f(q p)\n p -> a # 0.5\n q -> a # 0.25";
    /// let reduced = text.parse::<Automaton<Real>>()?.reduce(&Options::new())?;
    /// assert_eq!((reduced.state_count(), reduced.transition_count()), (2, 2));
    /// # Ok::<(), wta::Error>(())
    /// ```
    pub fn reduce(&self, options: &Options) -> Result<Self> {
        self.reduce_by(Method::Mix, options)
    }

    /// An equivalent trim automaton, reduced by one [`Method`].
    ///
    /// Bisimulation runs on partition refinement: a state moves O(log n) times, and each move sums
    /// anew the transitions that share a state and a symbol, or a context, with one of its own. See
    /// Högberg, Maletti and May, *Bisimulation Minimisation for Weighted Tree Automata*. For the other
    /// costs, see [`simulation`](Self::simulation) and [`reduce_linear`](Self::reduce_linear).
    ///
    /// Except under `Linear`, a merged state has the name of its least member, transitions keep their
    /// tags, and ε counts as a symbol of rank one.
    ///
    /// # Errors
    /// [`Unsupported`](ErrorKind::Unsupported) if the semiring lacks the laws of the method.
    pub fn reduce_by(&self, method: Method, options: &Options) -> Result<Self> {
        Ok(self.reduce_with_map(method, options)?.0)
    }

    /// [`reduce_by`](Self::reduce_by), and for each old state the new one that it was merged into.
    /// A state that was or became useless has none.
    pub fn reduce_with_map(&self, method: Method, options: &Options) -> Result<(Self, StateMap)> {
        let meter = Meter::new(options, "reduction")?;
        options.merge_tolerance()?;
        let lacks = |law: &str| {
            let message = format!("the method {method} needs {law}, which this semiring is not");
            Error::new(ErrorKind::Unsupported, message)
        };
        let is_below = || W::LAWS.is_below.ok_or_else(|| lacks("an idempotent semiring"));
        let mut reduction = Reduction::new(self, &meter);
        match method {
            Method::Mix => reduction.mix()?,
            Method::BackwardSimulation => reduction.simulate(Direction::Backward, is_below()?)?,
            Method::ForwardSimulation => reduction.simulate(Direction::Forward, is_below()?)?,
            Method::BackwardBisimulation => reduction.bisimulate(Direction::Backward)?,
            Method::ForwardBisimulation => reduction.bisimulate(Direction::Forward)?,
            Method::Linear => {
                return W::LAWS.linear.ok_or_else(|| lacks("a field"))?(self, &meter.options());
            }
        }
        Ok((reduction.current, reduction.map))
    }
}

/// An automaton on its way from the input to the result.
struct Reduction<'a, W> {
    input: &'a Automaton<W>,
    meter: &'a Meter,
    /// It is trim.
    current: Automaton<W>,
    map: StateMap,
    /// The number of steps that have shrunk it.
    gains: usize,
}

impl<'a, W: Reducible> Reduction<'a, W> {
    fn new(input: &'a Automaton<W>, meter: &'a Meter) -> Self {
        let (current, map) = input.trim_with_map();
        Self { input, meter, current, map: StateMap(map), gains: 0 }
    }

    /// Takes the directions in turn until both have failed in a row. Bisimulation goes first in each,
    /// as it is cheap and leaves the simulation a smaller matrix.
    fn mix(&mut self) -> Result<()> {
        let mut failures = 0;
        for &direction in Direction::ALL.iter().cycle() {
            let before = self.gains;
            self.bisimulate(direction)?;
            // With one run for each tree, nothing is dominated and similar states are bisimilar.
            if let Some(is_below) = W::LAWS.is_below
                && !self.current.is_deterministic()
            {
                let outcome = self.simulate(direction, is_below);
                tolerate(ErrorKind::Budget(Resource::Bytes), outcome)?;
            }
            failures = if self.gains == before { failures + 1 } else { 0 };
            if failures == Direction::ALL.len() {
                break;
            }
        }
        Ok(())
    }

    fn simulate(&mut self, direction: Direction, is_below: fn(&W, &W) -> bool) -> Result<()> {
        if !self.is_settled(direction) {
            self.adopt(simulation::reduce(&self.current, direction, is_below, &self.options()?)?);
        }
        Ok(())
    }

    fn bisimulate(&mut self, direction: Direction) -> Result<()> {
        if self.is_settled(direction) {
            return Ok(());
        }
        if let Some(divide) = W::LAWS.divide {
            // States whose ratio no double can hold stay apart.
            let step =
                bisimulation::reduce(&self.current, direction, Some(divide), &self.options()?);
            tolerate(ErrorKind::OutOfRange, step.map(|step| self.adopt(step)))?;
        }
        // Potentials can part bisimilar states: by rounding, or where signed weights cancel.
        self.adopt(bisimulation::reduce(&self.current, direction, None, &self.options()?)?);
        Ok(())
    }

    /// Whether nothing can be gained in a direction: the states of a deterministic automaton have no
    /// tree in common.
    fn is_settled(&self, direction: Direction) -> bool {
        direction == Direction::Backward && self.current.is_deterministic()
    }

    /// The options for a step, which has the bytes that this reduction does not hold.
    fn options(&self) -> Result<Options> {
        self.meter.bytes(self.current.bytes_beyond(self.input) + 8 * self.map.len())?;
        Ok(self.meter.options())
    }

    /// Goes on with the result of a step, if that has shrunk the automaton.
    fn adopt(&mut self, step: Option<(Automaton<W>, StateMap)>) {
        if let Some((smaller, merged)) = step {
            let (trimmed, kept) = smaller.trim_with_map();
            self.current = trimmed;
            self.map = self.map.then(&merged.then(&StateMap(kept)));
            self.gains += 1;
        }
    }
}

/// Passes on every error but those of one `kind`.
fn tolerate(kind: ErrorKind, outcome: Result<()>) -> Result<()> {
    outcome.or_else(|error| if error.kind() == kind { Ok(()) } else { Err(error) })
}
