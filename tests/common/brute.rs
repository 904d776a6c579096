//! The definitions, taken literally.

use wta::automaton::{NodeId, TreeBuilder};
use wta::semiring::Semiring;
use wta::{Automaton, Tree};

/// A tree as a plain recursive value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub label: String,
    pub children: Vec<Term>,
}

impl Term {
    pub fn new(label: &str, children: impl IntoIterator<Item = Term>) -> Self {
        Self { label: label.into(), children: children.into_iter().collect() }
    }

    pub fn from_tree(tree: &Tree) -> Self {
        fn under(tree: &Tree, node: NodeId) -> Term {
            Term::new(tree.label(node), tree.children(node).iter().map(|&child| under(tree, child)))
        }
        under(tree, tree.root())
    }

    pub fn to_tree(&self) -> Tree {
        fn add(term: &Term, builder: &mut TreeBuilder) -> NodeId {
            let children: Vec<_> = term.children.iter().map(|child| add(child, builder)).collect();
            builder.node(&term.label, &children).unwrap()
        }
        let mut builder = TreeBuilder::new();
        let root = add(self, &mut builder);
        builder.tree(root).unwrap()
    }

    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Term::size).sum::<usize>()
    }
}

/// Every tree over `symbols` with at most `max_size` nodes, smallest first.
pub fn all_trees(symbols: &[(&str, usize)], max_size: usize) -> Vec<Term> {
    /// Every sequence of `count` trees with `size` nodes in all.
    fn sequences(by_size: &[Vec<Term>], count: usize, size: usize) -> Vec<Vec<Term>> {
        if count == 0 {
            return if size == 0 { vec![vec![]] } else { vec![] };
        }
        let mut all = Vec::new();
        for last_size in 1..=size {
            for start in sequences(by_size, count - 1, size - last_size) {
                for last in &by_size[last_size] {
                    all.push(start.iter().chain([last]).cloned().collect());
                }
            }
        }
        all
    }
    let mut by_size = vec![Vec::new()];
    for size in 1..=max_size {
        let with_symbol = |&(label, rank): &(&str, usize)| -> Vec<Term> {
            sequences(&by_size, rank, size - 1)
                .into_iter()
                .map(|below| Term::new(label, below))
                .collect()
        };
        by_size.push(symbols.iter().flat_map(with_symbol).collect());
    }
    by_size.concat()
}

/// The weight of `term` in each state. ε-paths are summed by iterating, which must come to an end:
/// they are acyclic, or their cycles are absorbed.
pub fn state_weights<W: Semiring>(automaton: &Automaton<W>, term: &Term) -> Vec<W> {
    let below: Vec<Vec<W>> =
        term.children.iter().map(|child| state_weights(automaton, child)).collect();
    let symbol = automaton.alphabet().find(&term.label, term.children.len());
    let mut direct = vec![W::zero(); automaton.state_count()];
    for transition in automaton.transitions().filter(|t| symbol.is_some() && t.symbol == symbol) {
        let children = transition.children.iter().zip(&below);
        let product =
            children.fold(W::one(), |product, (q, weights)| product.times(&weights[q.index()]));
        let sum = &mut direct[transition.target.index()];
        *sum = sum.plus(&product.times(transition.weight));
    }
    let mut weights = direct.clone();
    for _ in 0..10_000 {
        let mut next = direct.clone();
        for epsilon in automaton.transitions().filter(|t| t.symbol.is_none()) {
            let sum = &mut next[epsilon.target.index()];
            *sum = sum.plus(&weights[epsilon.children[0].index()].times(epsilon.weight));
        }
        if next == weights {
            return weights;
        }
        weights = next;
    }
    panic!("the ε-paths have no finite sum");
}

/// The weight of `term`.
pub fn naive_weight<W: Semiring>(automaton: &Automaton<W>, term: &Term) -> W {
    let weights = automaton.states().zip(state_weights(automaton, term));
    weights.fold(W::zero(), |sum, (state, weight)| {
        sum.plus(&weight.times(automaton.final_weight(state)))
    })
}

/// Asserts that each of `terms` weighs the same in both: exactly, or for doubles to nine digits.
#[track_caller]
pub fn assert_same_weights<W: Semiring>(
    a: &Automaton<W>,
    b: &Automaton<W>,
    terms: &[Term],
    seed: u64,
) {
    for term in terms {
        let (x, y) = (naive_weight(a, term), naive_weight(b, term));
        assert!(x.is_close(&y, 1e-9), "seed {seed}: {} weighs {x:?} and {y:?}", term.to_tree());
    }
}
