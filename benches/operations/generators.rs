//! Large automata of known shape, from a seed.

use std::collections::HashSet;

use wta::semiring::{Real, Semifield, Tropical};
use wta::{Automaton, Builder, Result, StateId, SymbolId};

#[path = "../../tests/common/rng.rs"]
mod rng;
use rng::Rng;

/// How many states stand for each state of the minimal automaton.
const COPIES: usize = 3;

/// The form of a minimal deterministic automaton. Each has a chain through all its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// 3.32 n² transitions over 16 binary symbols, as in a latent-variable grammar.
    Dense,
    /// One binary transition for each state.
    Wide,
    /// The chain alone, with small weights: the worst case for rounds of refinement.
    Deep,
    /// Three more unary transitions for each state, so that a string toolkit can read it.
    String,
    /// The chain, and one state that is a sibling of every other: the worst case for signatures.
    Hub,
}

/// A transition of the minimal automaton.
struct Rule {
    symbol: SymbolId,
    children: Vec<usize>,
    target: usize,
}

/// A [`planted`] automaton with probabilities.
pub fn probabilities(shape: Shape, classes: usize, gauge: u64) -> Result<Automaton<Real>> {
    let highest = if shape == Shape::Deep { 0.01 } else { 1.0 };
    planted(shape, classes, gauge, |x| Real(0.001 + x * highest), |x| Real(0.5 + 1.5 * x))
}

/// A [`planted`] automaton with costs.
pub fn costs(shape: Shape, classes: usize, gauge: u64) -> Result<Automaton<Tropical>> {
    planted(shape, classes, gauge, |x| Tropical(2.0 + 7.0 * x), |x| Tropical(0.5 + 1.5 * x))
}

/// An automaton whose minimal form has `classes` states. Each is planted three times, under factors
/// that are drawn from `gauge`, so only a minimizer that moves weights finds the copies. All gauges
/// are equivalent. `weight` and `factor` take a number from 0 to 1.
fn planted<W: Semifield>(
    shape: Shape,
    classes: usize,
    gauge: u64,
    weight: impl Fn(f64) -> W,
    factor: impl Fn(f64) -> W,
) -> Result<Automaton<W>> {
    let (mut rng, mut gauge) = (Rng::new(0), Rng::new(gauge));
    let mut builder = Builder::new();
    builder.add_states(classes * COPIES)?;
    let factors: Vec<W> = (0..classes * COPIES).map(|_| factor(gauge.unit())).collect();
    let copy = |class: usize, which: usize| StateId::new((class * COPIES + which % COPIES) as u32);

    let first = weight(rng.unit());
    for which in 0..COPIES {
        let (leaf, last) = (builder.symbol(&format!("a{which}"), 0)?, copy(classes - 1, which));
        builder.add_transition(leaf, &[], copy(0, which), first.times(&factors[which]))?;
        builder.add_final(last, W::one().divide(&factors[last.index()]))?;
    }
    let mut children = Vec::new();
    for (number, rule) in rules(shape, classes, &mut builder, &mut rng)?.iter().enumerate() {
        let weight = weight(rng.unit());
        for choice in 0..COPIES.pow(rule.children.len() as u32) {
            let digits = std::iter::successors(Some(choice), |rest| Some(rest / COPIES));
            children.clear();
            children
                .extend(rule.children.iter().zip(digits).map(|(&class, which)| copy(class, which)));
            // The chain keeps to its copy, so that all copies are reached.
            let target =
                copy(rule.target, if number + 1 < classes { choice } else { gauge.below(COPIES) });
            let charged = weight.times(&factors[target.index()]);
            let weight =
                children.iter().fold(charged, |weight, q| weight.divide(&factors[q.index()]));
            builder.add_transition(rule.symbol, &children, target, weight)?;
        }
    }
    builder.build()
}

/// The transitions of the minimal automaton, the chain first.
fn rules<W: Semifield>(
    shape: Shape,
    classes: usize,
    builder: &mut Builder<W>,
    rng: &mut Rng,
) -> Result<Vec<Rule>> {
    let mut rules = Vec::new();
    let mut add = |name: String, children: Vec<usize>, target: usize| -> Result<()> {
        rules.push(Rule { symbol: builder.symbol(&name, children.len())?, children, target });
        Ok(())
    };
    (1..classes).try_for_each(|class| add("g".into(), vec![class - 1], class))?;
    match shape {
        Shape::Dense => {
            let mut taken = HashSet::new();
            while taken.len() + classes < (3.32 * (classes * classes) as f64) as usize {
                let (symbol, children) =
                    (rng.below(16), vec![rng.below(classes), rng.below(classes)]);
                if taken.insert((symbol, children.clone())) {
                    add(format!("f{symbol}"), children, rng.below(classes))?;
                }
            }
        }
        Shape::Wide => (0..classes).try_for_each(|class| {
            add(format!("f{}", rng.below(4)), vec![class, rng.below(classes)], rng.below(classes))
        })?,
        Shape::String => (0..3 * classes)
            .try_for_each(|arc| add(format!("h{}", arc % 3), vec![arc / 3], rng.below(classes)))?,
        Shape::Hub => (0..classes).try_for_each(|class| add("f".into(), vec![0, class], class))?,
        Shape::Deep => {}
    }
    Ok(rules)
}

/// An acyclic word lattice of about `states` states, as unary trees.
///
/// It has ten states for each step in time and one at every pause, so a string has several paths.
/// Costs are multiples of 1/16, which single precision adds without rounding.
pub fn lattice(states: usize) -> Result<Automaton<Tropical>> {
    const STEPS_BETWEEN_PAUSES: usize = 6;
    const WORDS_PER_STEP: usize = 6;
    let (mut rng, mut builder) = (Rng::new(0), Builder::new());
    let mut before = vec![builder.add_state()?];
    let start = builder.symbol("start", 0)?;
    builder.add_transition(start, &[], before[0], Tropical(0.0))?;
    for step in 1.. {
        let is_pause = step % STEPS_BETWEEN_PAUSES == 0;
        let now = (0..if is_pause { 1 } else { 10 }).map(|_| builder.add_state());
        let now: Vec<StateId> = now.collect::<Result<_>>()?;
        for arc in 0..3 * before.len().max(now.len()) {
            let word = (step * WORDS_PER_STEP + rng.below(WORDS_PER_STEP)) % 5000;
            let word = builder.symbol(&format!("w{word}"), 1)?;
            let to = if arc < now.len() { now[arc] } else { *rng.pick(&now) };
            let cost = Tropical(rng.below(160) as f64 / 16.0);
            builder.add_transition(word, &[before[arc % before.len()]], to, cost)?;
        }
        before = now;
        if is_pause && builder.state_count() >= states {
            break;
        }
    }
    builder.add_final(before[0], Tropical(0.0))?;
    builder.build()
}

/// The parse forest of `words` words under a grammar with two categories of `latent` annotations
/// each. Every tree has very many runs, and the transitions come in dense blocks.
pub fn forest(words: usize, latent: usize) -> Result<Automaton<Real>> {
    let (mut rng, mut builder) = (Rng::new(0), Builder::new());
    let block = 2 * latent;
    builder.add_states(words * words * block)?;
    let state = |first: usize, last: usize, which: usize| {
        StateId::new(((first * words + last) * block + which) as u32)
    };
    let categories = [builder.symbol("NP", 2)?, builder.symbol("VP", 2)?];
    for last in 0..words {
        let word = builder.symbol(&format!("w{last}"), 0)?;
        for which in 0..block {
            builder.add_transition(word, &[], state(last, last, which), Real(rng.unit()))?;
        }
        for (first, split) in
            (0..last).rev().flat_map(|first| (first..last).map(move |split| (first, split)))
        {
            for choice in 0..block.pow(3) {
                let (parent, left, right) =
                    (choice / (block * block), choice / block % block, choice % block);
                let children = [state(first, split, left), state(split + 1, last, right)];
                let weight = Real(rng.unit().powi(8));
                builder.add_transition(
                    categories[parent / latent],
                    &children,
                    state(first, last, parent),
                    weight,
                )?;
            }
        }
    }
    builder.add_final(state(0, words - 1, 0), Real(1.0))?;
    Ok(builder.build()?.trim())
}
