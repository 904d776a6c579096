//! Finds a context that tells two states of one deterministic automaton apart.

use crate::automaton::{Automaton, Occurrence, StateId, TransitionId};
use crate::minimize::{Congruence, SignsOfLife};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::error::Result;
use crate::support::meter::Meter;

/// The steps of a context, from the hole up.
pub(super) type Context = Vec<Occurrence>;

/// Hopcroft and Karp's test on the automaton of one-step contexts, with weights pushed by signs of
/// life.
///
/// It assumes that two states are alike, and follows every context from both. States that were
/// assumed alike are never compared again, so all calls together take almost linear time.
pub(super) struct Separator<'a, W> {
    automaton: &'a Automaton<W>,
    tolerance: f64,
    congruence: Congruence,
    signs: SignsOfLife,
    scales: Vec<Wide<W>>,
    /// A union-find forest of the states that are assumed alike.
    parents: Vec<StateId>,
}

/// Two states, and the earlier pair and the step that led to them.
struct Pair {
    states: [StateId; 2],
    origin: Option<(usize, Occurrence)>,
}

impl<'a, W: Semifield> Separator<'a, W> {
    pub(super) fn new(automaton: &'a Automaton<W>, tolerance: f64, meter: &Meter) -> Result<Self> {
        let meter = Meter::new(&meter.options(), "the equivalence test")?;
        let congruence = Congruence::of(automaton.graph(), &meter)?;
        let signs = SignsOfLife::new(automaton.graph(), &congruence, &meter)?;
        let scales = signs.scales(automaton, &meter)?;
        Ok(Self {
            automaton,
            tolerance,
            congruence,
            signs,
            scales,
            parents: automaton.states().collect(),
        })
    }

    /// Offers `judge` the contexts in which two weighted states seem to differ, until it accepts
    /// one. Returns whether it did.
    pub(super) fn separate(
        &mut self,
        (p, p_weight): &(StateId, Wide<W>),
        (q, q_weight): &(StateId, Wide<W>),
        meter: &Meter,
        mut judge: impl FnMut(Context) -> Result<bool>,
    ) -> Result<bool> {
        let (automaton, graph) = (self.automaton, self.automaton.graph());
        let [left, right] = [(p, p_weight), (q, q_weight)]
            .map(|(state, weight)| weight.times(&self.scales[state.index()]));
        if self.have_one_sign([*p, *q])
            && !left.is_close(&right, self.tolerance)
            && judge(self.signs.path(graph, *p).collect())?
        {
            return Ok(true);
        }
        let mut pairs =
            Vec::from_iter(self.unite([*p, *q]).then_some(Pair { states: [*p, *q], origin: None }));
        let mut next = 0;
        while let Some(&Pair { states: [mut x, mut y], .. }) = pairs.get(next) {
            let is_final = |state| !automaton.final_weight(state).is_zero();
            if is_final(x) != is_final(y) && judge(context_of(&pairs, next))? {
                return Ok(true);
            }
            // If one state fits more contexts, one of those is the difference.
            if graph.occurrences(x).len() < graph.occurrences(y).len() {
                (x, y) = (y, x);
            }
            meter.work(8 * graph.occurrences(x).len())?;
            for &step in graph.occurrences(x) {
                let row = graph.row(step.transition);
                let mut children = row.children.to_vec();
                children[step.position as usize] = y;
                let twin = graph.with_left_side(row.symbol, &children).first().copied();
                if !twin.is_some_and(|twin| self.steps_agree([x, y], [row.id, twin])) {
                    let below = context_of(&pairs, next).into_iter();
                    let through =
                        below.clone().chain([step]).chain(self.signs.path(graph, row.target));
                    if judge(through.collect())?
                        || judge(below.chain(self.signs.path(graph, x)).collect())?
                    {
                        return Ok(true);
                    }
                }
                if let Some(states) = twin.map(|twin| [row.target, graph.target(twin)])
                    && self.unite(states)
                {
                    pairs.push(Pair { states, origin: Some((next, step)) });
                }
            }
            next += 1;
        }
        Ok(false)
    }

    /// Whether the states accept the same contexts. If not, the search will come upon one that only
    /// one accepts, and their weights need no look.
    fn have_one_sign(&self, [x, y]: [StateId; 2]) -> bool {
        self.congruence.representative(x) == self.congruence.representative(y)
    }

    /// Whether the transitions of two states in one context have the same pushed weight.
    fn steps_agree(&self, states: [StateId; 2], transitions: [TransitionId; 2]) -> bool {
        let [left, right] = [0, 1].map(|side| {
            let (id, other) = (transitions[side], states[1 - side]);
            let target = self.automaton.graph().target(id);
            self.scales[target.index()]
                .times(&self.scales[other.index()])
                .times_weight(self.automaton.weights().get(id))
        });
        !self.have_one_sign(states) || left.is_close(&right, self.tolerance)
    }

    /// Assumes that two states are alike, and returns whether that is new.
    fn unite(&mut self, states: [StateId; 2]) -> bool {
        let [x, y] = states.map(|mut state| {
            while self.parents[state.index()] != state {
                self.parents[state.index()] = self.parents[self.parents[state.index()].index()];
                state = self.parents[state.index()];
            }
            state
        });
        self.parents[x.index()] = y;
        x != y
    }
}

/// The context that led from the first pair to the one at `place`.
fn context_of(pairs: &[Pair], place: usize) -> Context {
    let origins = std::iter::successors(pairs[place].origin, |&(earlier, _)| pairs[earlier].origin);
    let mut context: Context = origins.map(|(_, step)| step).collect();
    context.reverse();
    context
}
