//! Writes one of the benchmarks' automata to a file, in the format of its extension.
//!
//! `cargo run --release --example generate -- SHAPE SIZE GAUGE FILE`

#[path = "operations/generators.rs"]
mod generators;

use std::error::Error;
use std::num::NonZeroUsize;

use generators::{Shape, costs, forest, lattice, probabilities};
use wta::AnyAutomaton;
use wta::format::WriteOptions;

const USAGE: &str = "usage: generate dense|wide|deep|string|hub|lattice|forest SIZE GAUGE FILE";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [shape, size, gauge, file] = &arguments[..] else { return Err(USAGE.into()) };
    let (size, gauge) = (size.parse::<NonZeroUsize>()?.get(), gauge.parse()?);
    let automaton: AnyAutomaton = match shape.as_str() {
        "dense" => probabilities(Shape::Dense, size, gauge)?.into(),
        "wide" => probabilities(Shape::Wide, size, gauge)?.into(),
        "deep" => probabilities(Shape::Deep, size, gauge)?.into(),
        "hub" => probabilities(Shape::Hub, size, gauge)?.into(),
        "string" => costs(Shape::String, size, gauge)?.into(),
        "lattice" => lattice(size)?.into(),
        "forest" => forest(size, 8)?.into(),
        _ => return Err(USAGE.into()),
    };
    Ok(automaton.write_file(file, &WriteOptions::new())?)
}
