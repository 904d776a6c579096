//! Commands that inspect and convert files.

use std::io::Write;
use std::path::PathBuf;

use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;
use wta::format::Format;
use wta::{AnyAutomaton, Result, SemiringKind};

use super::Answer;
use crate::choice::one_of;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Print the size and the properties of an automaton, or of each forest in a file
    #[command(after_help = "Example:\n  wta info forest.rtg --json")]
    Info {
        /// The automaton, or - for standard input
        file: PathBuf,
        /// Print a JSON object, on one line for each automaton
        #[arg(long)]
        json: bool,
    },

    /// Write an automaton in another format or semiring
    #[command(
        after_help = "Example:\n  wta convert english.grammar --to-semiring log -o english.wtb"
    )]
    Convert {
        /// The automaton, or - for standard input
        file: PathBuf,
        /// Convert the weights: a probability p becomes the cost -ln p, and back
        #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(SemiringKind::ALL, SemiringKind::name))]
        to_semiring: Option<SemiringKind>,
        /// Keep only the weighted strings: make the grammar of the yields, which `--to cfg` can hold
        #[arg(long)]
        yields: bool,
    },

    /// Draw an automaton for Graphviz, with its transitions as hyperedges
    #[command(after_help = "Example:\n  wta draw forest.rtg | dot -Tsvg -o forest.svg")]
    Draw {
        /// The automaton, or - for standard input
        file: PathBuf,
    },

    /// Print a script that lets a shell complete commands and options
    #[command(
        after_help = "Example:\n  wta completions bash > ~/.local/share/bash-completion/completions/wta"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        let Session { files, options, .. } = session;
        match self {
            Self::Info { file, json: true } => {
                files.for_each_automaton(&file, options, |automaton, _, output| {
                    print_info(automaton, true, output)
                })?
            }
            Self::Info { file, json: false } => {
                files.for_each_paragraph(&file, options, |automaton, _, output| {
                    print_info(automaton, false, output)
                })?
            }
            Self::Convert { file, to_semiring, yields } => {
                let mut automaton = session.read(&file)?;
                if let Some(semiring) = to_semiring {
                    automaton = automaton.to_semiring(semiring)?;
                }
                if yields {
                    automaton = automaton.to_derivations(options)?;
                }
                session.write(&automaton)?;
            }
            Self::Draw { file } => files.write_as(Format::Dot, &session.read(&file)?, options)?,
            Self::Completions { shell } => {
                // The generator panics if its writer fails, so it gets one that cannot.
                let mut script = Vec::new();
                clap_complete::generate(
                    shell,
                    &mut crate::Arguments::command(),
                    "wta",
                    &mut script,
                );
                session.print(|output| Ok(output.write_all(&script)?))?;
            }
        }
        Ok(Answer::Yes)
    }
}

fn print_info(automaton: &AnyAutomaton, json: bool, output: &mut dyn Write) -> Result<()> {
    let (alphabet, quote) = (automaton.alphabet(), if json { "\"" } else { "" });
    let max_rank = alphabet.symbols().map(|symbol| alphabet.rank(symbol)).max();
    let facts = [
        ("semiring", format!("{quote}{}{quote}", automaton.semiring())),
        ("states", automaton.state_count().to_string()),
        ("transitions", automaton.transition_count().to_string()),
        ("epsilon_transitions", automaton.epsilon_count().to_string()),
        ("final_states", automaton.final_states().len().to_string()),
        ("symbols", alphabet.len().to_string()),
        ("max_rank", max_rank.unwrap_or(0).to_string()),
        ("deterministic", automaton.is_deterministic().to_string()),
        ("acyclic", automaton.is_acyclic().to_string()),
    ];
    if json {
        let members = facts.map(|(key, value)| format!("\"{key}\": {value}"));
        return Ok(writeln!(output, "{{{}}}", members.join(", "))?);
    }
    Ok(facts.iter().try_for_each(|(key, value)| writeln!(output, "{key:<20} {value}"))?)
}
