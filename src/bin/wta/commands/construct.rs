//! Commands that make an automaton from others.

use std::collections::HashMap;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use wta::automaton::Alphabet;
use wta::{AnyAutomaton, AnyWeight, Error, ErrorKind, Options, Result};

use super::Answer;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Add two automata: each tree weighs the sum of its two weights
    #[command(after_help = "Example:\n  wta union a.rtg b.rtg -o sum.rtg")]
    Union(Operands),

    /// Add two deterministic automata, with a deterministic result
    ///
    /// With weights there may be none; then the budget runs out.
    #[command(after_help = "Example:\n  wta union-product a.rtg b.rtg --max-states 100000")]
    UnionProduct(Operands),

    /// Multiply two automata: each tree weighs the product of its two weights
    ///
    /// An unweighted automaton goes with any semiring, as a filter.
    #[command(after_help = "Example:\n  wta intersect forest.rtg model.rtg | wta best - -k 10")]
    Intersect(Operands),

    /// Remove from A the trees that B accepts; the others keep their weights
    #[command(after_help = "Example:\n  wta difference forest.rtg banned.rtg")]
    Difference(Operands),

    /// Add a sink state and the transitions into it, so that every tree has a run
    #[command(after_help = "Example:\n  wta complete a.rtg --alphabet 'b:0 f:2'")]
    Complete(OverAlphabet),

    /// Make the unweighted automaton of the trees that are not accepted
    #[command(after_help = "Example:\n  wta complement a.rtg --alphabet 'a:0 b:0 f:2'")]
    Complement(OverAlphabet),

    /// Drop the weights: make the unweighted automaton of the accepted trees
    #[command(after_help = "Example:\n  wta support forest.rtg --to timbuk")]
    Support {
        /// The automaton
        file: PathBuf,
    },

    /// Multiply the weight of every tree by a constant
    #[command(after_help = "Example:\n  wta scale a.rtg --by 0.5 | wta union - b.rtg")]
    Scale {
        /// The automaton
        file: PathBuf,
        /// The constant, a weight of the automaton's semiring
        #[arg(long, value_name = "WEIGHT", allow_hyphen_values = true)]
        by: String,
    },

    /// Rename symbols; trees that become equal add up
    #[command(after_help = "Example:\n  wta relabel forest.rtg --map NNS NN --map NNP NN")]
    Relabel {
        /// The automaton
        file: PathBuf,
        /// Give the symbols named OLD, of any rank, the name NEW
        #[arg(long, required = true, num_args = 2, value_names = ["OLD", "NEW"], allow_hyphen_values = true)]
        map: Vec<String>,
    },

    /// Print the top-down view: the initial weights, and the rules of each state
    #[command(after_help = "Example:\n  wta top-down a.rtg")]
    TopDown {
        /// The automaton
        file: PathBuf,
    },
}

/// The two automata of a command.
#[derive(Args)]
pub struct Operands {
    /// The first automaton
    a: PathBuf,
    /// The second automaton
    b: PathBuf,
}

impl Operands {
    pub fn read(&self, session: &Session) -> Result<[AnyAutomaton; 2]> {
        session.read_both(&self.a, &self.b)
    }

    fn combine(
        &self,
        session: &Session,
        operation: fn(&AnyAutomaton, &AnyAutomaton, &Options) -> Result<AnyAutomaton>,
    ) -> Result<AnyAutomaton> {
        let [first, second] = self.read(session)?;
        operation(&first, &second, &session.options)
    }
}

/// An automaton, and the symbols that trees are made of.
#[derive(Args)]
pub struct OverAlphabet {
    /// The automaton
    file: PathBuf,
    /// The symbols, as NAME:RANK with spaces between [default: those of the automaton]
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    alphabet: Vec<String>,
    /// Take the symbols of this automaton, besides any of --alphabet
    #[arg(long, value_name = "FILE")]
    alphabet_of: Vec<PathBuf>,
}

impl OverAlphabet {
    fn apply(
        &self,
        session: &Session,
        operation: fn(&AnyAutomaton, &Alphabet, &Options) -> Result<AnyAutomaton>,
    ) -> Result<AnyAutomaton> {
        let mut alphabet = Alphabet::new();
        for symbol in self.alphabet.iter().flat_map(|list| list.split_whitespace()) {
            let parts =
                symbol.rsplit_once(':').and_then(|(name, rank)| Some((name, rank.parse().ok()?)));
            let (name, rank) = parts.ok_or_else(|| {
                usage(format!("`{symbol}` in --alphabet is not a name and a rank, as in f:2"))
            })?;
            alphabet.insert(name, rank)?;
        }
        for path in &self.alphabet_of {
            let other = session.read(path)?;
            for symbol in other.alphabet().symbols() {
                alphabet.insert(other.alphabet().name(symbol), other.alphabet().rank(symbol))?;
            }
        }
        let automaton = session.read(&self.file)?;
        let is_stated = !self.alphabet.is_empty() || !self.alphabet_of.is_empty();
        operation(
            &automaton,
            if is_stated { &alphabet } else { automaton.alphabet() },
            &session.options,
        )
    }
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        session.write(&match self {
            Self::Union(operands) => operands.combine(session, AnyAutomaton::union)?,
            Self::UnionProduct(operands) => {
                operands.combine(session, AnyAutomaton::union_product)?
            }
            Self::Intersect(operands) => operands.combine(session, AnyAutomaton::intersect)?,
            Self::Difference(operands) => operands.combine(session, AnyAutomaton::difference)?,
            Self::Complete(operand) => operand.apply(session, AnyAutomaton::complete)?,
            Self::Complement(operand) => operand.apply(session, AnyAutomaton::complement)?,
            Self::Support { file } => session.read(&file)?.support(&session.options)?,
            Self::Scale { file, by } => {
                let automaton = session.read(&file)?;
                automaton.scale(&AnyWeight::parse(automaton.semiring(), &by)?)?
            }
            Self::Relabel { file, map } => {
                let names = renaming(&map)?;
                session.read(&file)?.relabel(|name, _| names.get(name).map(|&new| new.into()))?
            }
            Self::TopDown { file } => {
                let automaton = session.read(&file)?;
                session.print(|out| Ok(write!(out, "{}", automaton.top_down())?))?;
                return Ok(Answer::Yes);
            }
        })
    }
}

fn renaming(pairs: &[String]) -> Result<HashMap<&str, &str>> {
    let mut names = HashMap::new();
    for [old, new] in pairs.as_chunks().0 {
        if let Some(other) = names.insert(old.as_str(), new.as_str()).filter(|other| other != new) {
            return Err(usage(format!("--map gives `{old}` two names, `{other}` and `{new}`")));
        }
    }
    Ok(names)
}

fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
