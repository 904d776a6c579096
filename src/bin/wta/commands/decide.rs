//! Commands that answer yes or no.

use std::path::PathBuf;

use clap::Subcommand;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wta::Result;
use wta::any::Property;

use super::Answer;
use super::construct::Operands;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Test whether every tree weighs the same in two automata
    ///
    /// Prints `yes`; or `no`, a tree, and its two weights. For nondeterministic viterbi and tropical
    /// automata the budget can run out before the answer is known.
    #[command(after_help = "Example:\n  wta minimize forest.rtg | wta equivalent forest.rtg -")]
    Equivalent(Operands),

    /// Test a property of an automaton
    ///
    /// Prints `yes`; or `no` and the evidence, in which `□` is the hole of a context.
    #[command(after_help = "Example:\n  wta check twins grammar.rtg -s viterbi")]
    Check {
        /// The property
        #[arg(value_parser = property())]
        property: Property,
        /// The automaton
        file: PathBuf,
    },
}

fn property() -> impl TypedValueParser<Value = Property> {
    let names = Property::ALL.iter().map(|property| property.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Property>())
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
            Self::Check { property, file } => {
                session.answer(session.read(&file)?.check(property, &session.options)?)
            }
        }
    }
}
