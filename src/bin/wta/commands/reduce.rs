//! Commands that shrink and compare nondeterministic automata by simulation.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Subcommand;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wta::format::OutputFile;
use wta::minimize::StateMap;
use wta::reduce::{Direction, Method};
use wta::{AnyAutomaton, Error, Result, StateId, Tree};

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
                session.answer(counterexample.as_ref().map(Tree::summary))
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
        let mut out = OutputFile::create(path)?;
        write_pairs(&mut out, pairs, [old, new])?;
        out.commit()
    };
    write().map_err(|error: Error| error.in_file(path))
}

fn write_pairs(
    out: &mut dyn Write,
    pairs: impl Iterator<Item = (StateId, StateId)>,
    automata: [&AnyAutomaton; 2],
) -> Result<()> {
    let [left, right] = automata.map(state_labels);
    for (first, second) in pairs {
        writeln!(out, "{}\t{}", left[first.index()], right[second.index()])?;
    }
    Ok(())
}

/// The label of each state. As in RTG, one without a name steps aside for states and leaves.
fn state_labels(automaton: &AnyAutomaton) -> Vec<String> {
    let states = (0..).map(StateId::new).take(automaton.state_count());
    let names: HashSet<&str> = states.clone().filter_map(|q| automaton.state_name(q)).collect();
    let is_taken =
        |label: &str| names.contains(label) || automaton.alphabet().find(label, 0).is_some();
    let label = |state| {
        let mut label = automaton.state_label(state);
        while automaton.state_name(state).is_none() && is_taken(&label) {
            label.push('_');
        }
        label
    };
    states.map(label).collect()
}
