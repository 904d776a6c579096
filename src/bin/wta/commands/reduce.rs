//! Commands that shrink and compare nondeterministic automata by simulation.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Subcommand;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wta::minimize::StateMap;
use wta::reduce::{Direction, Method};
use wta::{AnyAutomaton, Error, Result, StateId};

use super::Answer;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Shrink an automaton without determinizing it, keeping every tree's weight
    #[command(after_help = "Example:\n  wta reduce forest.rtg --map states.tsv -o small.rtg")]
    Reduce {
        /// The automaton
        file: PathBuf,
        /// The method; `mix` alternates all that the semiring allows, except `linear`
        #[arg(long, value_name = "METHOD", default_value_t, value_parser = method_parser())]
        by: Method,
        /// Write a line `OLD<tab>NEW` to this file for each state that is kept or merged
        #[arg(long, value_name = "FILE")]
        map: Option<PathBuf>,
    },

    /// Print the greatest simulation: a line `P<tab>Q` for each other state Q that simulates P
    #[command(after_help = "Example:\n  wta simulation -s viterbi forest.rtg --direction forward")]
    Simulation {
        /// The automaton, over boolean, viterbi, tropical or set
        file: PathBuf,
        /// Whether to compare the trees below the states, or the contexts above them
        #[arg(long, default_value_t = Direction::Backward, value_parser = direction_parser())]
        direction: Direction,
    },

    /// Decide whether B accepts every tree that A does, at any weight; if not, print such a tree
    #[command(after_help = "Example:\n  wta included reachable.timbuk safe.timbuk")]
    Included {
        /// The automaton whose trees are in question
        a: PathBuf,
        /// The automaton that should accept them
        b: PathBuf,
    },
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|method| method.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn direction_parser() -> impl TypedValueParser<Value = Direction> {
    let names = Direction::ALL.iter().map(|direction| direction.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        match self {
            Self::Reduce { file, by, map: map_file } => {
                let automaton = session.read(&file)?;
                let (reduced, map) = automaton.reduce_with_map(by, &session.options)?;
                if let Some(path) = map_file {
                    write_map(&path, &map, &automaton, &reduced)?;
                }
                session.write(&reduced)
            }
            Self::Simulation { file, direction } => {
                let automaton = session.read(&file)?;
                let simulation = automaton.simulation(direction, &session.options)?;
                let pairs = simulation.pairs().filter(|(lower, upper)| lower != upper);
                session.print(|out| write_pairs(out, pairs, [&automaton; 2]))?;
                Ok(Answer::Yes)
            }
            Self::Included { a, b } => {
                let (a, b) = (session.read(&a)?, session.read(&b)?);
                let counterexample = a.included_in(&b, &session.options)?;
                session.print(|out| match counterexample {
                    None => Ok(writeln!(out, "yes").map(|()| Answer::Yes)?),
                    Some(tree) => Ok(writeln!(out, "no\n{}", tree.summary()).map(|()| Answer::No)?),
                })
            }
        }
    }
}

/// Writes a line for each state of `old` that has an image in `new`.
pub(super) fn write_map(
    path: &Path,
    map: &StateMap,
    old: &AnyAutomaton,
    new: &AnyAutomaton,
) -> Result<()> {
    let pairs = (0..).zip(map.iter()).filter_map(|(from, to)| Some((StateId::new(from), to?)));
    let write = || {
        let mut out = BufWriter::new(File::create(path)?);
        write_pairs(&mut out, pairs, [old, new])?;
        Ok(out.flush()?)
    };
    write().map_err(|error: Error| error.in_file(path))
}

fn write_pairs(
    out: &mut dyn Write,
    pairs: impl Iterator<Item = (StateId, StateId)>,
    [left, right]: [&AnyAutomaton; 2],
) -> Result<()> {
    for (first, second) in pairs {
        writeln!(out, "{}\t{}", left.state_label(first), right.state_label(second))?;
    }
    Ok(())
}
