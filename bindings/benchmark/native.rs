//! The job of the bindings' benchmark in Rust: build a forest of a million transitions, and take its
//! 10,000 best trees with their weights and tags. `benchmark.cpp` and `Benchmark.java` do the same.
//!
//! It prints the seconds of the fastest round, and a checksum.

use std::time::Instant;

use wta::search::Distinct;
use wta::semiring::Tropical;
use wta::{Builder, Options, Result, StateId, SymbolId};

/// The forest has this many layers above its leaves, each with `WIDTH` states.
const LAYERS: u32 = 5;
const WIDTH: u32 = 10_000;
const RULES_PER_STATE: u32 = 20;
/// The number of words, which are the first symbols, and of binary labels.
const LABELS: u32 = 100;
const ROUNDS: usize = 10;

#[derive(Default)]
struct Forest {
    symbols: Vec<SymbolId>,
    children: Vec<StateId>,
    targets: Vec<StateId>,
    costs: Vec<f64>,
}

fn forest() -> Forest {
    let mut seed = 1u64;
    let mut below = |limit: u32| {
        seed = seed * 48_271 % 0x7fff_ffff;
        seed as u32 % limit
    };
    let mut forest = Forest::default();
    for state in 0..(LAYERS + 1) * WIDTH {
        let layer = state / WIDTH;
        for _ in 0..if layer == 0 { 1 } else { RULES_PER_STATE } {
            forest.symbols.push(SymbolId::new(below(LABELS) + layer.min(1) * LABELS));
            for _ in 0..2 * layer.min(1) {
                forest.children.push(StateId::new((layer - 1) * WIDTH + below(WIDTH)));
            }
            forest.targets.push(StateId::new(state));
            forest.costs.push(f64::from(below(1 << 20)));
        }
    }
    forest
}

fn job(forest: &Forest) -> Result<u64> {
    let mut builder = Builder::new();
    for symbol in 0..2 * LABELS {
        builder.symbol(&format!("s{symbol}"), if symbol < LABELS { 0 } else { 2 })?;
    }
    builder.add_states(((LAYERS + 1) * WIDTH) as usize)?;
    let mut children = &forest.children[..];
    for (tag, &symbol) in forest.symbols.iter().enumerate() {
        let own;
        (own, children) = children.split_at(builder.alphabet().rank(symbol));
        let (target, cost) = (forest.targets[tag], Tropical(forest.costs[tag]));
        builder.add_tagged_transition(symbol, own, target, cost, tag as u64)?;
    }
    builder.add_final(StateId::new(LAYERS * WIDTH), Tropical(0.0))?;
    let mut checksum = 0;
    for found in builder.build()?.best(Distinct::Trees, &Options::new())?.take(10_000) {
        let found = found?;
        checksum += found.weight.narrow().map_or(0, |cost| cost.0 as u64) + found.tree.size();
        checksum += found.run.map_or(0, |run| run.tags().sum::<u64>());
    }
    Ok(checksum)
}

fn main() -> Result<()> {
    let forest = forest();
    let (mut fastest, mut checksum) = (f64::INFINITY, 0);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        checksum = job(&forest)?;
        fastest = fastest.min(start.elapsed().as_secs_f64());
    }
    println!("{fastest} {checksum}");
    Ok(())
}
