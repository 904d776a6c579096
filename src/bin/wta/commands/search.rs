//! Commands that weigh, sum, rank and sample trees, and that make and prune forests.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, Subcommand, ValueEnum};
use wta::search::{Distinct, TreeStyle};
use wta::{AnyAutomaton, Options, Result};

use super::Answer;
use crate::output::warn;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Print the weight of each tree
    #[command(after_help = "Example:\n  echo 'S(NP(dogs) VP(bark))' | wta weight grammar.rtg")]
    Weight {
        /// The automaton
        file: PathBuf,
        /// The trees, one a line, in either syntax
        #[arg(default_value = "-")]
        trees: PathBuf,
    },

    /// Print the sum over all trees, or over those through each state or transition
    #[command(after_help = "Example:\n  wta total forest.rtg\n  wta total forest.rtg --posteriors")]
    Total {
        /// The automaton, or a file of many forests
        file: PathBuf,
        #[command(flatten)]
        detail: Detail,
    },

    /// Print the number of trees or runs, or `infinite`
    #[command(after_help = "Example:\n  wta count forest.rtg --distinct runs")]
    Count {
        /// The automaton, or a file of many forests
        file: PathBuf,
        /// What to count
        #[arg(long, value_enum, default_value_t = Counted::Trees)]
        distinct: Counted,
    },

    /// Print the best trees, runs or yields with their weights, best first
    #[command(after_help = "Example:\n  wta best forest.rtg -k 10 -s viterbi --penn --splice")]
    Best {
        /// The automaton, or a file of many forests
        file: PathBuf,
        /// How many to print, if there are that many
        #[arg(short, value_name = "N", default_value_t = 1)]
        k: usize,
        /// What makes two results the same
        #[arg(long, value_enum, default_value_t = Ranked::Trees)]
        distinct: Ranked,
        #[command(flatten)]
        style: Style,
    },

    /// Print random trees with their weights
    #[command(after_help = "Example:\n  wta sample grammar.rtg -n 100 --seed 7")]
    Sample {
        /// The automaton
        file: PathBuf,
        /// How many to draw
        #[arg(short, value_name = "N", default_value_t = 1)]
        n: usize,
        /// The same seed draws the same trees
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        #[command(flatten)]
        style: Style,
    },

    /// Make an equivalent automaton in which each state's rules sum to one
    #[command(after_help = "Example:\n  wta normalize forest.rtg --distribution")]
    Normalize {
        /// The automaton
        file: PathBuf,
        /// Also divide by the total, so that all trees together weigh one
        #[arg(long)]
        distribution: bool,
    },

    /// Keep only the transitions on runs that come close to the best run
    #[command(after_help = "Example:\n  wta prune forest.rtg --beam 6.9")]
    Prune {
        /// The automaton
        file: PathBuf,
        /// How much more than the best a run may cost; for probabilities, the natural logarithm
        /// of their ratio, so that 6.9 is a factor of 1,000
        #[arg(long, value_name = "X", value_parser = parse_beam, allow_negative_numbers = true)]
        beam: f64,
    },

    /// Make the forest of a sentence or a word lattice
    #[command(
        group = ArgGroup::new("words").required(true),
        after_help = "Example:\n  wta parse grammar.rtg --sentence \"dogs bark\" | wta best -"
    )]
    Parse {
        /// The automaton whose leaves are words
        grammar: PathBuf,
        /// The words, with white space between them
        #[arg(long, value_name = "WORDS", group = "words", allow_hyphen_values = true)]
        sentence: Option<String>,
        /// A string automaton, such as an AT&T acceptor
        #[arg(long, value_name = "FILE", group = "words")]
        lattice: Option<PathBuf>,
        /// Parse each word that the grammar lacks as this leaf
        #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
        unknown: Option<String>,
        /// Prune the forest before it is written, as `wta prune` does
        #[arg(long, value_name = "X", value_parser = parse_beam, allow_negative_numbers = true)]
        beam: Option<f64>,
    },
}

#[derive(Args, Clone, Copy)]
#[group(multiple = false)]
pub struct Detail {
    /// Print lines `STATE # WEIGHT`: the sum over the runs into each state
    #[arg(long)]
    inside: bool,
    /// Print lines `STATE # WEIGHT`: the sum over the contexts of each state
    #[arg(long)]
    outside: bool,
    /// Print lines `RULE # WEIGHT`: the share of the total that goes through each transition
    #[arg(long)]
    posteriors: bool,
}

#[derive(Args)]
pub struct Style {
    /// Print trees in Penn brackets
    #[arg(long)]
    penn: bool,
    /// Put the children of binarization nodes, such as @NP, in their place
    #[arg(long)]
    splice: bool,
    /// Print only the words of each tree
    #[arg(long, conflicts_with_all = ["penn", "splice"])]
    words: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Counted {
    /// Each tree once
    Trees,
    /// Each tree once for each of its runs
    Runs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Ranked {
    /// Each tree once, with the sum of its runs in the semiring
    Trees,
    /// Each tree once for each of its runs
    Runs,
    /// Each string of words once; needs viterbi, tropical or boolean
    Yields,
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        let options = &session.options;
        match self {
            Self::Weight { file, trees } => weigh(session, &file, &trees),
            Self::Total { file, detail } => {
                session.files.for_each_automaton(&file, options, |automaton, options, out| {
                    detail.print(automaton, options, out)
                })?;
                Ok(Answer::Yes)
            }
            Self::Count { file, distinct } => {
                let distinct = match distinct {
                    Counted::Trees => Distinct::Trees,
                    Counted::Runs => Distinct::Runs,
                };
                session.files.for_each_automaton(&file, options, |automaton, options, out| {
                    Ok(writeln!(out, "{}", automaton.count(distinct, options)?)?)
                })?;
                Ok(Answer::Yes)
            }
            Self::Best { file, k, distinct, style } => {
                let (distinct, style) = match distinct {
                    Ranked::Trees => (Distinct::Trees, style.get()),
                    Ranked::Runs => (Distinct::Runs, style.get()),
                    Ranked::Yields => (Distinct::Yields, style.get().words(true)),
                };
                session.files.for_each_paragraph(&file, options, |automaton, options, out| {
                    automaton.best(distinct, options)?.write(k, style, out).map(drop)
                })?;
                Ok(Answer::Yes)
            }
            Self::Sample { file, n, seed, style } => {
                let mut trees = session.read(&file)?.sample(seed, options)?;
                session.print(|out| trees.write(n, style.get(), out)).map(|_| Answer::Yes)
            }
            Self::Normalize { file, distribution: false } => {
                session.write(&session.read(&file)?.normalize(options)?)
            }
            Self::Normalize { file, distribution: true } => {
                session.write(&session.read(&file)?.distribution(options)?)
            }
            Self::Prune { file, beam } => {
                session.write(&session.read(&file)?.prune(beam, options)?)
            }
            Self::Parse { grammar, sentence, lattice, unknown, beam } => {
                let (grammar, unknown) = (session.read(&grammar)?, unknown.as_deref());
                let forest = match lattice {
                    Some(path) => {
                        let lattice = session.read(&path)?.to_semiring(grammar.semiring())?;
                        grammar.parse_lattice(&lattice, unknown, options)?
                    }
                    None => {
                        let words = sentence.iter().flat_map(|words| words.split_whitespace());
                        grammar.parse(&words.collect::<Vec<_>>(), unknown, options)?
                    }
                };
                if forest.state_count() == 0 {
                    warn("there is no parse; the forest is empty");
                }
                match beam {
                    Some(beam) => session.write(&forest.prune(beam, options)?),
                    None => session.write(&forest),
                }
            }
        }
    }
}

fn weigh(session: &Session, file: &Path, trees: &Path) -> Result<Answer> {
    let mut weigher = session.read(file)?.weigher(&session.options)?;
    let mut trees = session.files.trees(trees)?;
    session.print(|out| {
        trees.try_for_each(|tree| {
            Ok(writeln!(out, "{}", weigher.weight(&tree?, &session.options)?)?)
        })
    })?;
    Ok(Answer::Yes)
}

impl Detail {
    fn print(self, automaton: &AnyAutomaton, options: &Options, out: &mut dyn Write) -> Result<()> {
        match self {
            Self { inside: true, .. } => automaton.write_by_state(&automaton.inside(options)?, out),
            Self { outside: true, .. } => {
                automaton.write_by_state(&automaton.outside(options)?, out)
            }
            Self { posteriors: true, .. } => {
                automaton.write_by_transition(&automaton.posteriors(options)?, out)
            }
            _ => Ok(writeln!(out, "{}", automaton.total(options)?)?),
        }
    }
}

impl Style {
    fn get(&self) -> TreeStyle {
        TreeStyle::new().penn(self.penn).splice(self.splice).words(self.words)
    }
}

fn parse_beam(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&beam| beam >= 0.0).ok_or("expected a cost of 0 or more, such as 6.9")
}
