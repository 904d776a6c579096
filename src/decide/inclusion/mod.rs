//! Unweighted inclusion of nondeterministic automata, without determinizing.

mod downward;
mod goals;
mod samples;
mod sets;
mod subsets;
mod upward;

use downward::Downward;
use samples::{Operands, Samples};
use upward::Upward;

use crate::automaton::{Automaton, Graph, SymbolId, Tree};
use crate::construct::Support;
use crate::reduce::{BitMatrix, IndexedMoves, Moves, WeightOrder, greatest_simulation};
use crate::semiring::Boolean;
use crate::support::meter::Meter;
use crate::{ErrorKind, Options, Resource, Result};

/// The length of the first turn, besides one step for each byte of the simulation.
const WORK_PER_TRANSITION: usize = 32;

impl<W: Support> Automaton<W> {
    /// `None` if `other` accepts every tree that this automaton accepts, or else a tree that it does
    /// not.
    ///
    /// It compares the [supports](Self::support), and symbols meet by name and rank. The problem is
    /// EXPTIME-complete, so two searches take turns, and share the trees that they find: one upward
    /// with antichains (Bouajjani et al., *Antichain-Based Universality and Inclusion Testing over
    /// Nondeterministic Finite Tree Automata*), and one downward with simulation (Holík et al.,
    /// *Efficient Inclusion Checking on Explicit and Semi-Symbolic Tree Automata*). Turns are
    /// counted in steps, so equal input gives the same tree. Each pair of a state and a set that a
    /// search keeps counts as a state of the budget.
    ///
    /// ```
    /// use wta::{Automaton, Options, semiring::Boolean};
    /// let even: Automaton<Boolean> = "q\n q -> a\n q -> g(g(q))".parse()?;
    /// let all: Automaton<Boolean> = "q\n q -> a\n q -> g(q)".parse()?;
    /// assert_eq!(even.included_in(&all, &Options::new())?, None);
    /// assert_eq!(all.included_in(&even, &Options::new())?.unwrap().to_string(), "g(a)");
    /// # Ok::<(), wta::Error>(())
    /// ```
    pub fn included_in<V: Support>(
        &self,
        other: &Automaton<V>,
        options: &Options,
    ) -> Result<Option<Tree>> {
        let options = options.start();
        counterexample([self.support(&options)?, other.support(&options)?], &options)
    }
}

fn counterexample(
    [first, second]: [Automaton<Boolean>; 2],
    options: &Options,
) -> Result<Option<Tree>> {
    let meter = Meter::new(options, "inclusion")?;
    let prepare = |input: &Automaton<Boolean>| {
        let prepared = input.remove_epsilon(&meter.options())?;
        meter.more_bytes(prepared.bytes_beyond(input)).map(|()| prepared)
    };
    let (first, second) = (prepare(&first)?, prepare(&second)?);
    let graphs = [first.graph(), second.graph()];
    let index = |graph: &Graph| {
        let alphabet = &graphs[0].alphabet;
        let labels = graph.alphabet.translate(alphabet);
        let label = |symbol: SymbolId| labels[symbol.index()].map(u32::from);
        IndexedMoves::new(Moves::backward(graph, alphabet.len(), label, &meter)?, &meter)
    };
    let operands = Operands { graphs, first: &index(graphs[0])?, second: &index(graphs[1])? };
    let meter = Meter::new(&meter.options(), "inclusion")?;
    let mut samples = Samples::new(operands, &meter);
    take_turns(&mut samples, &meter)?;
    samples.counterexample()
}

/// Searches until the inclusion is proved or the samples hold a counterexample.
///
/// The upward search goes first, for less time than the simulation would take. That settles most
/// cases of "no", and automata that are nearly deterministic. Then both searches get equal turns. These
/// grow, as the downward search has to start an interrupted task afresh.
fn take_turns(samples: &mut Samples, meter: &Meter) -> Result<()> {
    let [first, second] = samples.operands.graphs;
    let matrix_bytes = BitMatrix::bytes_for(first.state_count, second.state_count);
    let transitions = first.transition_count() + second.transition_count();
    let mut turn = matrix_bytes.saturating_add(WORK_PER_TRANSITION * (1 + transitions));
    let mut upward = Upward::new(samples)?;
    if upward.run(samples, turn, (0, 0))? || samples.has_counterexample() {
        return Ok(());
    }
    let simulation = simulate(samples.operands, meter)?;
    let mut downward = Downward::new(simulation, samples)?;
    while !samples.has_counterexample() {
        if downward.run(samples, samples.work().saturating_add(turn))?
            || upward.run(samples, samples.work().saturating_add(turn), downward.size())?
        {
            break;
        }
        turn = turn.saturating_add(turn / 4);
    }
    Ok(())
}

/// The backward simulation from the first automaton to the second, unless it would take more than
/// half of the bytes that are left: it only speeds the search up.
fn simulate(operands: Operands, meter: &Meter) -> Result<Option<BitMatrix>> {
    let options = meter.options();
    let half = options.max_bytes.saturating_sub(options.held_bytes) / 2;
    let meter = Meter::new(&options.holding(half), "inclusion")?;
    match greatest_simulation(operands.first, operands.second, &WeightOrder::unweighted(), &meter) {
        Err(error) if error.kind() == ErrorKind::Budget(Resource::Bytes) => Ok(None),
        outcome => outcome.map(Some),
    }
}
