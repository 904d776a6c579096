//! Weights of trees, sums over them, the best of them, and parsing.

use std::io::Write;
use std::iter::FusedIterator;

use super::{AnyAutomaton, AnyWeight};
use crate::automaton::push_label;
use crate::search::{Count, Distinct, Potential, TreeStyle, Trees, Weigher, WeightedTree};
use crate::semiring::Wide;
use crate::{Error, Options, Result, StateId, TransitionId, Tree};

any_enum! {
    /// A [`Weigher`] over one of the built-in semirings.
    #[non_exhaustive]
    pub enum AnyWeigher(Weigher)
}

impl AnyWeigher {
    /// The weight of `tree`.
    pub fn weight(&mut self, tree: &Tree, options: &Options) -> Result<AnyWeight> {
        dispatch_on!(AnyWeigher, self, weigher => weigher.weight(tree, options).map(Into::into))
    }
}

any_enum! {
    /// A lazy list of [`Trees`] over one of the built-in semirings.
    #[derive(Debug)]
    #[non_exhaustive]
    pub enum AnyTrees(Trees)
}

impl AnyTrees {
    /// Writes up to `count` further trees as lines `TREE # WEIGHT`, and returns how many.
    pub fn write(&mut self, count: usize, style: TreeStyle, out: &mut dyn Write) -> Result<usize> {
        dispatch_on!(AnyTrees, self, trees => trees.write(count, style, out))
    }
}

impl Iterator for AnyTrees {
    type Item = Result<WeightedTree<AnyWeight>>;

    fn next(&mut self) -> Option<Self::Item> {
        dispatch_on!(AnyTrees, self, trees => {
            Some(trees.next()?.map(|found| found.map_weight(Into::into)))
        })
    }
}

impl FusedIterator for AnyTrees {}

impl AnyAutomaton {
    /// The weight of `tree`: the sum over its runs.
    pub fn weight(&self, tree: &Tree, options: &Options) -> Result<AnyWeight> {
        dispatch!(self, a => a.weight(tree, options).map(Into::into))
    }

    /// Prepares to weigh many trees.
    pub fn weigher(&self, options: &Options) -> Result<AnyWeigher> {
        dispatch!(self, a => a.weigher(options).map(Into::into))
    }

    /// All runs, trees or yields, best first. Needs ordered weights.
    pub fn best(&self, distinct: Distinct, options: &Options) -> Result<AnyTrees> {
        dispatch!(ordered, "ranking", self, a => a.best(distinct, options).map(Into::into))
    }

    /// Random trees without end. Needs ordered weights.
    pub fn sample(&self, seed: u64, options: &Options) -> Result<AnyTrees> {
        dispatch!(ordered, "sampling", self, a => a.sample(seed, options).map(Into::into))
    }

    /// The number of accepting runs, or of accepted trees.
    pub fn count(&self, distinct: Distinct, options: &Options) -> Result<Count> {
        dispatch!(self, a => a.count(distinct, options))
    }

    /// The forest of a sentence. A word that is no leaf here is parsed as the leaf `unknown`.
    pub fn parse(&self, words: &[&str], unknown: Option<&str>, options: &Options) -> Result<Self> {
        dispatch!(self, a => a.parse(words, unknown, options).map(Into::into))
    }

    /// The forest of a word lattice: an automaton of unary trees over the same semiring.
    pub fn parse_lattice(
        &self,
        lattice: &Self,
        unknown: Option<&str>,
        options: &Options,
    ) -> Result<Self> {
        dispatch_pair!(all, "parsing", self, lattice, a, b => {
            a.parse_lattice(b, unknown, options).map(Into::into)
        })
    }

    /// The sum of the weights of all trees.
    pub fn total(&self, options: &Options) -> Result<AnyWeight> {
        dispatch!(self, a => a.total(options).map(Into::into))
    }

    /// For each state, the sum over all runs into it.
    pub fn inside(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(self, a => a.inside(options).map(erase))
    }

    /// For each state, the sum over all ways to complete a run into it.
    pub fn outside(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(self, a => a.outside(options).map(erase))
    }

    /// For each transition, its share of the total. Needs a semifield.
    pub fn posteriors(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(semifield, "a posterior", self, a => a.posteriors(options).map(erase))
    }

    /// Writes a line `STATE # WEIGHT` for each state, such as with its [`inside`](Self::inside) weight.
    pub fn write_by_state(&self, weights: &[AnyWeight], out: &mut dyn Write) -> Result<()> {
        write_table(weights, self.state_count(), out, |line, number| {
            push_label(line, &self.graph().state_label(StateId::at(number)));
        })
    }

    /// Writes a line `STATE -> SYMBOL(CHILDREN) # WEIGHT` for each transition, such as with its
    /// [`posteriors`](Self::posteriors).
    pub fn write_by_transition(&self, weights: &[AnyWeight], out: &mut dyn Write) -> Result<()> {
        let graph = self.graph();
        write_table(weights, self.transition_count(), out, |line, number| {
            let row = graph.row(TransitionId::at(number));
            push_label(line, &graph.state_label(row.target));
            line.push_str(" -> ");
            if row.is_epsilon() {
                return push_label(line, &graph.state_label(row.children[0]));
            }
            push_label(line, graph.alphabet.name(row.symbol));
            for (position, &child) in row.children.iter().enumerate() {
                line.push(if position == 0 { '(' } else { ' ' });
                push_label(line, &graph.state_label(child));
            }
            line.extend(row.children.first().map(|_| ')'));
        })
    }

    /// The potential of each state, ready for pushing. Needs a semifield.
    pub fn potentials(&self, potential: Potential, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(semifield, "pushing", self, a => a.potentials(potential, options).map(erase))
    }

    /// The equivalent automaton in which the transitions into each state sum to one. Needs a
    /// semifield.
    pub fn normalize(&self, options: &Options) -> Result<Self> {
        dispatch!(semifield, "normalization", self, a => a.normalize(options).map(Into::into))
    }

    /// [`normalize`](Self::normalize), with the final weights divided by the total.
    pub fn distribution(&self, options: &Options) -> Result<Self> {
        dispatch!(semifield, "normalization", self, a => a.distribution(options).map(Into::into))
    }

    /// The transitions on runs within `beam`, a cost, of the best run. Needs ordered weights.
    pub fn prune(&self, beam: f64, options: &Options) -> Result<Self> {
        dispatch!(ordered, "pruning", self, a => a.prune(beam, options).map(Into::into))
    }
}

fn write_table(
    weights: &[AnyWeight],
    count: usize,
    out: &mut dyn Write,
    describe: impl Fn(&mut String, usize),
) -> Result<()> {
    if weights.len() != count {
        let message = format!("{} weights were given for {count} lines", weights.len());
        return Err(Error::invalid_argument(message));
    }
    let mut line = String::new();
    for (number, weight) in weights.iter().enumerate() {
        line.clear();
        describe(&mut line, number);
        writeln!(out, "{line} # {weight}")?;
    }
    Ok(())
}

fn erase<W>(weights: Vec<Wide<W>>) -> Vec<AnyWeight>
where
    AnyWeight: From<Wide<W>>,
{
    weights.into_iter().map(Into::into).collect()
}
