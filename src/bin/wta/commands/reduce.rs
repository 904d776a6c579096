//! Commands that shrink an automaton without determinizing it, and that show its simulations.

use std::path::PathBuf;

use clap::Subcommand;
use wta::Result;
use wta::reduce::{Direction, Method};

use super::Answer;
use crate::choice::one_of;
use crate::listing::{write_pairs, write_with_map};
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Shrink an automaton without determinizing it, keeping every tree's weight
    #[command(after_help = "Example:\n  wta reduce forest.rtg --map states.tsv -o small.rtg")]
    Reduce {
        /// The automaton
        file: PathBuf,
        /// The method; `mix` alternates all that the semiring allows, except `linear`
        #[arg(long, value_name = "METHOD", default_value_t, value_parser = one_of(Method::ALL, Method::name))]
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
        #[arg(long, default_value_t = Direction::Backward, value_parser = one_of(Direction::ALL, Direction::name))]
        direction: Direction,
    },
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        match self {
            Self::Reduce { file, by, map: map_file } => {
                let automaton = session.read(&file)?;
                let (reduced, map) = automaton.reduce_with_map(by, &session.options)?;
                match map_file {
                    Some(path) => write_with_map(session, &reduced, &path, &map, &automaton),
                    None => session.write(&reduced),
                }
            }
            Self::Simulation { file, direction } => {
                let automaton = session.read(&file)?;
                let simulation = automaton.simulation(direction, &session.options)?;
                let pairs = simulation.pairs().filter(|(lower, upper)| lower != upper);
                session.print(|out| write_pairs(out, pairs, [&automaton; 2]))?;
                Ok(Answer::Yes)
            }
        }
    }
}
