//! Looks for a cycle of the square whose two runs weigh differently.
//!
//! There is none exactly if all runs into each state beside a cycle have one ratio of their two
//! weights, and each strongly connected component has a potential that explains all its steps.

use std::collections::VecDeque;

use super::Siblings;
use super::square::{Detours, Square};
use crate::automaton::{Automaton, Draft, Occurrence, Row, StateId, Tree};
use crate::construct::{HOLE, RunId, Runs, component_numbers, cyclic_steps, path_between};
use crate::semiring::{Closed, Factorizable, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// Other runs can make up for an unequal pair. After so many such cycles the search gives up.
const MAX_ATTEMPTS: usize = 32;

/// What the cycles of the square are like.
pub(super) enum Finding<W> {
    /// The two runs of every cycle weigh the same.
    Equal,
    /// Some do not, but the sums over all runs on those contexts that were tried do.
    Unclear,
    Unequal(Box<Siblings<W>>),
}

/// A numerator and a denominator, which spares the semiring from having division.
type Ratio<W> = [Wide<W>; 2];

/// For each state, a step up from it.
type Steps = Vec<Option<Occurrence>>;

fn times<W: Semiring>(a: &Ratio<W>, b: &Ratio<W>) -> Ratio<W> {
    [a[0].times(&b[0]), a[1].times(&b[1])]
}

fn over<W: Semiring>(a: &Ratio<W>, b: &Ratio<W>) -> Ratio<W> {
    [a[0].times(&b[1]), a[1].times(&b[0])]
}

/// The search, with the runs of the square from which it makes its evidence.
pub(super) struct Ratios<'a, W> {
    automaton: &'a Automaton<W>,
    square: &'a Square,
    meter: &'a Meter,
    tolerance: f64,
    runs: Runs<'a>,
    /// For each state of the square, the ratio of its smallest run.
    smallest: Vec<Ratio<W>>,
}

impl<'a, W: Closed + Factorizable> Ratios<'a, W> {
    /// `automaton` is trim and has no ε-transitions, and `square` is its square.
    pub(super) fn examine(
        automaton: &'a Automaton<W>,
        square: &'a Square,
        tolerance: f64,
        meter: &'a Meter,
    ) -> Result<Finding<W>> {
        let graph = square.graph();
        meter.more_bytes(2 * graph.state_count * size_of::<Ratio<W>>())?;
        let runs = Runs::new(graph, meter)?;
        let smallest = vec![[Wide::one(), Wide::one()]; graph.state_count];
        let mut ratios = Self { automaton, square, meter, tolerance, runs, smallest };
        for place in 0..graph.state_count {
            let state = ratios.runs.trees.order[place];
            let last = graph.row(ratios.runs.trees.last[state.index()]);
            ratios.smallest[state.index()] = ratios.reduced(ratios.through(last)?)?;
        }
        ratios.search()
    }

    /// The ratio of the run that ends in `row`, above the smallest runs.
    fn through(&self, row: Row) -> Result<Ratio<W>> {
        let weights = self.automaton.weights();
        let mut ratio =
            self.square.origins[row.id.index()].map(|id| Wide::new(weights.get(id).clone()));
        for child in row.children {
            ratio = times(&ratio, &self.smallest[child.index()]);
            self.meter.work(4 + ratio[0].heap_bytes() + ratio[1].heap_bytes())?;
        }
        Ok(ratio)
    }

    /// `ratio` in lowest terms, to be kept.
    fn reduced(&self, mut ratio: Ratio<W>) -> Result<Ratio<W>> {
        if !ratio.iter().any(Wide::is_zero) {
            Wide::factorize(&mut ratio);
        }
        self.meter.more_bytes(ratio[0].heap_bytes() + ratio[1].heap_bytes())?;
        Ok(ratio)
    }

    /// Whether two ratios are so far apart that they cannot both be within the tolerance of one.
    fn differ(&self, a: &Ratio<W>, b: &Ratio<W>) -> bool {
        let [numerator, denominator] = over(a, b);
        !numerator.is_close(&denominator, (2.0 + self.tolerance) * self.tolerance + 1e-13)
    }

    /// Looks at each step on a cycle that the potentials do not explain, or that has a child beside
    /// it with runs of two ratios.
    fn search(mut self) -> Result<Finding<W>> {
        let graph = self.square.graph();
        let components = component_numbers(graph);
        let detours = Detours::new(graph, self.meter, &mut |row| {
            Ok(self.differ(&self.through(row)?, &self.smallest[row.target.index()]))
        })?;
        let (potentials, steps) = self.potentials(&components)?;
        let (mut attempts, mut is_unclear) = (0, false);
        for (row, position) in cyclic_steps(graph, &components) {
            let child = row.children[position as usize];
            let step = over(&self.through(row)?, &self.smallest[child.index()]);
            let onward = times(&step, &potentials[row.target.index()]);
            let beside = detours.beside(row, position);
            if beside.is_none() && !self.differ(&onward, &potentials[child.index()]) {
                continue;
            }
            is_unclear = true;
            // A state is its own twin, whatever its single runs weigh.
            if self.square.is_diagonal(child) {
                continue;
            }
            let home = StateId(graph.components()[components[child.index()] as usize][0]);
            let detour =
                beside.map(|(place, sibling)| (place, detours.run(sibling, &mut self.runs)));
            for cycle in self.suspect_cycles(row, position, detour, home, &steps) {
                if let Some(siblings) = self.confirm(child, cycle)? {
                    return Ok(Finding::Unequal(siblings.into()));
                }
            }
            attempts += 1;
            if attempts == MAX_ATTEMPTS {
                break;
            }
        }
        Ok(if is_unclear { Finding::Unclear } else { Finding::Equal })
    }

    /// Cycles by way of `home` from the child of `row` at `position` back to it: one through `row`, one
    /// that need not take it, and one through `row` with `detour` beside the path. If the step is not
    /// explained, two of them have different ratios, so one of them is unequal.
    fn suspect_cycles(
        &mut self,
        row: Row,
        position: u32,
        detour: Option<(u32, RunId)>,
        home: StateId,
        steps: &Steps,
    ) -> Vec<RunId> {
        let (graph, runs) = (self.square.graph(), &mut self.runs);
        let child = row.children[position as usize];
        let mut starts = vec![(runs.through(row.id, &[(position, HOLE)]), row.target)];
        starts.extend((child != home).then_some((HOLE, child)));
        if let Some(detour) = detour {
            starts.push((runs.through(row.id, &[(position, HOLE), detour]), row.target));
        }
        let outward = path_between(graph, home, child);
        let close = |(start, state): (RunId, StateId)| {
            let next = |step: &Occurrence| steps[graph.target(step.transition).index()];
            let homeward = std::iter::successors(steps[state.index()], next);
            runs.extend(start, homeward.chain(outward.iter().copied()))
        };
        starts.into_iter().map(close).collect()
    }

    /// For each state the ratio of a path to its home, the first state of its component, and the
    /// first step of that path.
    fn potentials(&self, components: &[u32]) -> Result<(Vec<Ratio<W>>, Steps)> {
        let graph = self.square.graph();
        let mut potentials = vec![[Wide::one(), Wide::one()]; graph.state_count];
        let mut steps = vec![None; graph.state_count];
        let mut queue = VecDeque::new();
        for component in graph.components().iter().filter(|component| component.len() > 1) {
            let home = StateId(component[0]);
            queue.push_back(home);
            while let Some(state) = queue.pop_front() {
                self.meter.work(graph.incoming(state).len())?;
                for row in graph.incoming(state).iter().map(|&id| graph.row(id)) {
                    for (position, &child) in (0..).zip(row.children) {
                        let is_inner = components[child.index()] == components[home.index()];
                        if is_inner && child != home && steps[child.index()].is_none() {
                            let step = over(&self.through(row)?, &self.smallest[child.index()]);
                            potentials[child.index()] =
                                self.reduced(times(&step, &potentials[state.index()]))?;
                            steps[child.index()] =
                                Some(Occurrence { transition: row.id, position });
                            queue.push_back(child);
                        }
                    }
                }
            }
        }
        Ok((potentials, steps))
    }

    /// Holds a cycle through `pair` to the definition, which sums over all runs.
    fn confirm(&self, pair: StateId, cycle: RunId) -> Result<Option<Siblings<W>>> {
        let states = self.square.pairs[pair.index()];
        let (tree, context) =
            (self.runs.tree(self.runs.smallest(pair))?, self.runs.context(cycle)?);
        let hole = context.as_tree().label(context.hole());
        let options = self.meter.options();
        let mut weights = [Wide::zero(), Wide::zero()];
        for (weight, state) in weights.iter_mut().zip(states) {
            let rooted = rooted_in(self.automaton, state, hole)?;
            *weight = weigh_if_reached(&rooted, &tree, context.as_tree(), &options)?;
        }
        if weights.iter().any(Wide::is_zero) || weights[0].is_close(&weights[1], self.tolerance) {
            return Ok(None);
        }
        let states = states.map(|state| self.automaton.graph().state_label(state).into());
        Ok(Some(Siblings { states, tree, context, weights }))
    }
}

/// `automaton` with `state` as its only final state, and as the state of the new leaf `hole`.
fn rooted_in<W: Semiring>(
    automaton: &Automaton<W>,
    state: StateId,
    hole: &str,
) -> Result<Automaton<W>> {
    let mut alphabet = automaton.alphabet().clone();
    let hole = alphabet.insert(hole, 0)?;
    let mut draft = Draft::new(alphabet.into(), 0);
    draft.append(automaton, |symbol| symbol);
    draft.push(hole, [], state, W::one());
    draft.finals = vec![(state, W::one())];
    draft.finish_distinct()
}

/// The weight of `context`, or zero if the runs of `tree` cancel.
fn weigh_if_reached<W: Closed>(
    rooted: &Automaton<W>,
    tree: &Tree,
    context: &Tree,
    options: &Options,
) -> Result<Wide<W>> {
    match rooted.weight(tree, options)?.is_zero() {
        true => Ok(Wide::zero()),
        false => rooted.weight(context, options),
    }
}
