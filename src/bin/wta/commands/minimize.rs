//! Commands that keep every tree's weight and change the automaton's form.

use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};
use wta::Result;
use wta::determinize::Factorization;
use wta::search::Potential;

use super::Answer;
use crate::listing::{parse_potentials, write_with_map};
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Remove the states that no accepting run uses
    #[command(after_help = "Example:\n  wta trim forest.rtg -o trim.rtg")]
    Trim {
        /// The automaton
        file: PathBuf,
    },

    /// Remove ε-transitions, summing over their cycles
    #[command(after_help = "Example:\n  wta remove-epsilon grammar.rtg")]
    RemoveEpsilon {
        /// The automaton
        file: PathBuf,
    },

    /// Make an equivalent automaton in which each tree has one run
    #[command(after_help = "Example:\n  wta determinize forest.rtg --max-states 1000000")]
    Determinize {
        /// The automaton
        file: PathBuf,
        /// How much weight moves onto the transitions
        #[arg(long, value_enum, default_value_t = FactorizationName::Maximal)]
        factorization: FactorizationName,
    },

    /// Make the smallest equivalent deterministic automaton
    #[command(after_help = "Example:\n  wta minimize forest.rtg -o minimal.rtg")]
    Minimize {
        /// The automaton; it is determinized first if need be
        file: PathBuf,
        /// Write a line `OLD<tab>NEW` to this file for each useful state; needs a deterministic input
        #[arg(long, value_name = "FILE")]
        map: Option<PathBuf>,
    },

    /// Move weight along the runs, by a potential for each state
    #[command(after_help = "Example:\n  wta determinize forest.rtg | wta push -")]
    Push {
        /// The automaton
        file: PathBuf,
        /// Which potentials to compute
        #[arg(long, value_enum, default_value_t = PotentialName::SignsOfLife)]
        by: PotentialName,
        /// Take the potentials from lines `STATE # WEIGHT`; a state without a line gets one
        #[arg(long, value_name = "FILE", conflicts_with = "by")]
        potentials: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FactorizationName {
    /// As much as the semiring allows, for the fewest states
    Maximal,
    /// None: all weight ends up in the final weights
    Trivial,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PotentialName {
    /// The weight of one context for each state, as in minimization; needs a deterministic automaton
    SignsOfLife,
    /// Inside weights: the transitions into each state then sum to one
    Inside,
    /// Outside weights: the contexts of each state then sum to one
    Outside,
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        let options = &session.options;
        let result = match self {
            Self::Trim { file } => session.read(&file)?.trim(),
            Self::RemoveEpsilon { file } => session.read(&file)?.remove_epsilon(options)?,
            Self::Determinize { file, factorization } => {
                let factorization = match factorization {
                    FactorizationName::Maximal => Factorization::Maximal,
                    FactorizationName::Trivial => Factorization::Trivial,
                };
                session.read(&file)?.determinize_by(factorization, options)?
            }
            Self::Minimize { file, map: None } => session.read(&file)?.minimize(options)?,
            Self::Minimize { file, map: Some(path) } => {
                let automaton = session.read(&file)?;
                let (minimal, map) = automaton.minimize_with_map(options)?;
                return write_with_map(session, &minimal, &path, &map, &automaton);
            }
            Self::Push { file, potentials: Some(path), .. } => {
                let automaton = session.read(&file)?;
                let parse = |text: &str| parse_potentials(text, &automaton);
                automaton.push(&session.files.parse_text(&path, parse)?)?
            }
            Self::Push { file, by, potentials: None } => {
                let automaton = session.read(&file)?;
                automaton.push(&match by {
                    PotentialName::SignsOfLife => automaton.signs_of_life(options)?,
                    PotentialName::Inside => automaton.potentials(Potential::Inside, options)?,
                    PotentialName::Outside => automaton.potentials(Potential::Outside, options)?,
                })?
            }
        };
        session.write(&result)
    }
}
