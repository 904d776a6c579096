//! Random trees.

use super::inside::product;
use super::nodes::{Nodes, tree_of};
use super::summable::{Summable, refuse_negative, to_cost};
use super::trees::{Kind, Source, Trees};
use super::weight::Weigher;
use crate::automaton::{Automaton, Graph, StateId, TransitionId};
use crate::semiring::{Log, Ordered, Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

impl<W: Summable + Ordered> Automaton<W> {
    /// Random trees without end, each with its [`weight`](Self::weight) and the run that was drawn.
    /// The same seed gives the same trees.
    ///
    /// A run is drawn in proportion to its weight, where a cost `c` counts as e^−c. So where ⊕
    /// adds, a tree comes in proportion to its weight, and the automaton need not be normalized.
    /// After one [`total`](Self::total), a draw takes O(log m) for each node, and its weighing.
    ///
    /// # Errors
    /// If no tree is accepted, if a weight is negative, and [`Diverges`](ErrorKind::Diverges) if
    /// the weights of the runs have no sum.
    pub fn sample(&self, seed: u64, options: &Options) -> Result<Trees<W>> {
        let meter = Meter::new(options, "sampling")?;
        refuse_negative(self, "sampling")?;
        let bytes = 12 * self.transition_count() + 32 * self.state_count();
        meter.bytes(bytes + 8 * self.transition_count())?;
        let costs = self.map_weights(|weight| to_cost(weight).map(Log))?;
        let sampler = Sampler {
            choices: Choices::new(&costs, &meter)?,
            weigher: self.weigher(&meter.options())?,
            automaton: self.clone(),
            nodes: Nodes::default(),
            random: Random(seed),
        };
        Ok(Trees::new(sampler, Kind::Samples, &options.holding(bytes)))
    }
}

/// Running sums of probabilities, in the order of the graph's lists.
struct Choices {
    finals: Vec<f64>,
    incoming: Buckets<f64>,
}

impl Choices {
    fn new(costs: &Automaton<Log>, meter: &Meter) -> Result<Self> {
        let inside = costs.inside(&meter.options()).map_err(|error| match error.kind() {
            ErrorKind::Diverges => error.with_note("sampling needs runs whose weights have a sum"),
            _ => error,
        })?;
        let graph = costs.graph();
        let finals = graph.final_states.iter();
        let finals =
            running_sums(finals.map(|&q| inside[q.index()].times_weight(costs.final_weight(q))));
        if finals.is_empty() {
            return Err(Error::invalid_argument("there is no tree to sample: none is accepted"));
        }
        let mut incoming = Buckets::new();
        for state in graph.states() {
            let runs =
                |&id| product(Wide::new(*costs.weights().get(id)), graph.children(id), &inside);
            incoming.push(running_sums(graph.incoming(state).iter().map(runs)));
            meter.work(8 * graph.incoming(state).len())?;
        }
        Ok(Self { finals, incoming })
    }
}

/// The running sums of `weights` in units of the greatest, or nothing if all are zero.
fn running_sums(weights: impl Iterator<Item = Wide<Log>> + Clone) -> Vec<f64> {
    let Some(unit) = weights.clone().max_by(Ordered::compare).filter(|unit| !unit.is_zero()) else {
        return Vec::new();
    };
    let mut sum = 0.0;
    let running = weights.map(|weight| {
        sum += weight.divide(&unit).ln().map_or(0.0, f64::exp);
        sum
    });
    running.collect()
}

struct Sampler<W> {
    automaton: Automaton<W>,
    choices: Choices,
    weigher: Weigher<W>,
    nodes: Nodes,
    random: Random,
}

impl<W: Summable> Source<W> for Sampler<W> {
    fn advance(&mut self, meter: &Meter) -> Result<Option<(u32, Wide<W>)>> {
        /// What a node takes in the run, the tree and the text that are made of it.
        const BYTES_PER_NODE: usize = 96;
        let Self { automaton, choices, weigher, nodes, random } = self;
        let graph = automaton.graph();
        let root = graph.final_states[random.choose(&choices.finals)];
        let mut draw = |state: StateId| -> (TransitionId, usize) {
            (graph.incoming(state)[random.choose(&choices.incoming[state.index()])], 0)
        };
        nodes.clear();
        let (mut path, mut done) = (vec![draw(root)], Vec::new());
        while let Some((id, next)) = path.pop() {
            meter.work(4)?;
            meter.bytes(BYTES_PER_NODE * (path.len() + nodes.len() as usize))?;
            if let Some(&child) = graph.children(id).get(next) {
                path.extend([(id, next + 1), draw(child)]);
            } else {
                let record = nodes.write(id, done.drain(done.len() - next..));
                done.push(nodes.keep(record));
                nodes.check_size()?;
            }
        }
        let tree = tree_of(&nodes.run(done[0], graph), graph);
        Ok(Some((done[0], weigher.weight(&tree, &meter.options())?)))
    }

    fn nodes(&self) -> (&Nodes, &Graph) {
        (&self.nodes, self.automaton.graph())
    }
}

/// SplitMix64, written out so that a seed means the same in every release.
struct Random(u64);

impl Random {
    /// A place in `running_sums`, in proportion to what is added there.
    fn choose(&mut self, running_sums: &[f64]) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
            .into_iter()
            .fold(self.0, |bits, (shift, factor)| (bits ^ (bits >> shift)).wrapping_mul(factor));
        // Above 0 and up to 1, so that a choice of weight zero is never made.
        let share = ((bits >> 11) + 1) as f64 / (1u64 << 53) as f64;
        let point = share * running_sums[running_sums.len() - 1];
        running_sums.partition_point(|&sum| sum < point)
    }
}
