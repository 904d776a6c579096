//! Commands that answer yes or no.

use std::path::PathBuf;

use clap::Subcommand;
use wta::any::Property;
use wta::{Result, Tree};

use super::Answer;
use super::construct::Operands;
use crate::choice::one_of;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Test whether every tree weighs the same in two automata
    ///
    /// Prints `yes`; or `no`, a tree, and its two weights. For nondeterministic viterbi and tropical
    /// automata the budget can run out before the answer is known.
    #[command(after_help = "Example:\n  wta minimize forest.rtg | wta equivalent forest.rtg -")]
    Equivalent(Operands),

    /// Test whether B accepts every tree that A does, at any weight
    ///
    /// Prints `yes`; or `no`, and a tree of A that B rejects.
    #[command(after_help = "Example:\n  wta included reachable.timbuk safe.timbuk")]
    Included {
        /// The automaton whose trees are in question
        a: PathBuf,
        /// The automaton that should accept them
        b: PathBuf,
    },

    /// Test a property of an automaton
    ///
    /// Prints `yes`; or `no` and the evidence, in which `□` is the hole of a context.
    #[command(after_help = "Example:\n  wta check twins grammar.rtg -s viterbi")]
    Check {
        /// The property
        #[arg(value_parser = one_of(Property::ALL, Property::name))]
        property: Property,
        /// The automaton
        file: PathBuf,
    },
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        match self {
            Self::Equivalent(operands) => {
                let [first, second] = operands.read(session)?;
                let difference = first.equivalent(&second, &session.options)?;
                let lines = difference.map(|found| {
                    format!("{}\n{} {}", found.tree.summary(), found.first, found.second)
                });
                session.answer(lines)
            }
            Self::Included { a, b } => {
                let [a, b] = session.read_both(&a, &b)?;
                let counterexample = a.included_in(&b, &session.options)?;
                session.answer(counterexample.as_ref().map(Tree::summary))
            }
            Self::Check { property, file } => {
                session.answer(session.read(&file)?.check(property, &session.options)?)
            }
        }
    }
}
