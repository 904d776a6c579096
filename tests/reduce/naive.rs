//! The definitions of simulation, bisimulation and inclusion, taken literally.

use std::collections::{BTreeMap, BTreeSet};

use wta::automaton::Transition;
use wta::reduce::Direction;
use wta::semiring::{Boolean, Idempotent, Semiring};
use wta::{Automaton, StateId, SymbolId};

pub type Relation = BTreeSet<(StateId, StateId)>;

fn all_pairs<W: Semiring>(automaton: &Automaton<W>) -> Relation {
    automaton.states().flat_map(|p| automaton.states().map(move |q| (p, q))).collect()
}

/// Removes the pairs that break the definition until none does.
pub fn simulation<W: Idempotent>(automaton: &Automaton<W>, direction: Direction) -> Relation {
    let mut relation = all_pairs(automaton);
    loop {
        let has_match = |t: &Transition<W>, fits: &dyn Fn(&Transition<W>) -> bool| {
            let mut others = automaton.transitions();
            others.any(|u| u.symbol == t.symbol && t.weight.is_below(u.weight) && fits(&u))
        };
        let backward = |p: StateId, q: StateId| {
            automaton.transitions().filter(|t| t.target == p).all(|t| {
                has_match(&t, &|u| {
                    let mut children = t.children.iter().zip(u.children);
                    u.target == q && children.all(|(&a, &b)| relation.contains(&(a, b)))
                })
            })
        };
        let forward = |p: StateId, q: StateId| {
            automaton.final_weight(p).is_below(automaton.final_weight(q))
                && automaton.transitions().all(|t| {
                    (0..t.children.len()).filter(|&hole| t.children[hole] == p).all(|hole| {
                        let mut children = t.children.to_vec();
                        children[hole] = q;
                        has_match(&t, &|u| {
                            u.children == children && relation.contains(&(t.target, u.target))
                        })
                    })
                })
        };
        let holds = |&(p, q): &(StateId, StateId)| match direction {
            Direction::Backward => backward(p, q),
            _ => forward(p, q),
        };
        let next: Relation = relation.iter().copied().filter(holds).collect();
        if next == relation {
            return relation;
        }
        relation = next;
    }
}

/// For each state, the least one that is bisimilar to it. Weights must be exact.
pub fn bisimulation<W: Semiring>(automaton: &Automaton<W>, direction: Direction) -> Vec<usize> {
    type Key = (Option<SymbolId>, Vec<Option<usize>>, Option<usize>);
    let mut class = vec![0; automaton.state_count()];
    loop {
        let signature = |state: StateId| {
            let mut sums: BTreeMap<Key, W> = BTreeMap::new();
            let mut add = |key: Key, weight: &W| {
                let sum = sums.entry(key).or_insert_with(W::zero);
                *sum = sum.plus(weight);
            };
            for t in automaton.transitions() {
                if direction == Direction::Backward && t.target == state {
                    let classes = t.children.iter().map(|child| Some(class[child.index()]));
                    add((t.symbol, classes.collect(), None), t.weight);
                }
                for hole in 0..t.children.len() {
                    if direction == Direction::Forward && t.children[hole] == state {
                        let mut context: Vec<_> =
                            t.children.iter().map(|q| Some(q.index())).collect();
                        context[hole] = None;
                        add((t.symbol, context, Some(class[t.target.index()])), t.weight);
                    }
                }
            }
            if direction == Direction::Forward {
                add((None, Vec::new(), None), automaton.final_weight(state));
            }
            sums.retain(|_, sum| !sum.is_zero());
            (class[state.index()], sums)
        };
        let signatures: Vec<_> = automaton.states().map(signature).collect();
        let first = |own| signatures.iter().position(|other| other == own).unwrap();
        let next: Vec<usize> = signatures.iter().map(first).collect();
        if next == class {
            return class;
        }
        class = next;
    }
}

/// Determinizes both automata together, and looks for a tree that only the first accepts.
pub fn is_included(a: &Automaton<Boolean>, b: &Automaton<Boolean>) -> bool {
    type Subsets = [BTreeSet<StateId>; 2];
    let step = |side: usize, name: &str, below: &[&Subsets]| {
        let automaton = [a, b][side];
        let symbol = automaton.alphabet().find(name, below.len());
        let fits = |t: &Transition<Boolean>| {
            let mut children = t.children.iter().zip(below);
            symbol.is_some()
                && t.symbol == symbol
                && children.all(|(q, sets)| sets[side].contains(q))
        };
        let mut set: BTreeSet<_> = automaton.transitions().filter(fits).map(|t| t.target).collect();
        for _ in 0..automaton.epsilon_count() {
            for t in automaton.transitions().filter(|t| t.symbol.is_none()) {
                set.extend(set.contains(&t.children[0]).then_some(t.target));
            }
        }
        set
    };
    let mut reached: BTreeSet<Subsets> = BTreeSet::new();
    loop {
        let mut next = reached.clone();
        for symbol in a.alphabet().symbols() {
            let mut tuples: Vec<Vec<&Subsets>> = vec![Vec::new()];
            for _ in 0..a.alphabet().rank(symbol) {
                let longer = |tuple: &Vec<_>| {
                    reached.iter().map(|last| [&tuple[..], &[last]].concat()).collect::<Vec<_>>()
                };
                tuples = tuples.iter().flat_map(longer).collect();
            }
            let name = a.alphabet().name(symbol);
            next.extend(tuples.iter().map(|below| [0, 1].map(|side| step(side, name, below))));
        }
        let accepts = |side: usize, sets: &Subsets| {
            [a, b][side].final_states().iter().any(|state| sets[side].contains(state))
        };
        if next.iter().any(|sets| accepts(0, sets) && !accepts(1, sets)) {
            return false;
        }
        if next == reached {
            return true;
        }
        reached = next;
    }
}
