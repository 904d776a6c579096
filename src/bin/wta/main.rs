//! The `wta` command line: a thin layer over [`wta::any`].

mod budget;
mod choice;
mod commands;
mod io;
mod listing;
mod output;
mod progress;
mod session;

use std::process::ExitCode;

use clap::Parser;
use wta::{Error, ErrorKind, Resource};

use commands::{Answer, Command};
use session::Session;

/// Determinize, minimize, compare, shrink and search weighted tree automata.
#[derive(Parser)]
#[command(name = "wta", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    files: io::Files,
    #[command(flatten)]
    budget: budget::Budget,
}

const AFTER_HELP: &str = "\
A file may be `-` for standard input, so commands pipe:
  wta minimize forest.rtg | wta best - -k 10

Exit status: 0 done or yes; 1 no; 2 bad input or usage, or no answer exists; 3 out of budget.";

fn main() -> ExitCode {
    let Arguments { command, files, budget } = Arguments::parse();
    let outcome = command.run(&Session::new(files, &budget));
    progress::clear();
    ExitCode::from(match outcome {
        Ok(Answer::Yes) => 0,
        Ok(Answer::No) => 1,
        Err(error) if output::reader_has_left(&error) => 0,
        Err(error) => report(&error),
    })
}

/// Prints `error` and returns its exit status.
fn report(error: &Error) -> u8 {
    let (status, advice) = match error.kind() {
        ErrorKind::Budget(Resource::States) => (3, "\nwta: --max-states raises the budget"),
        ErrorKind::Budget(Resource::Bytes) => (3, "\nwta: --max-memory raises the budget"),
        ErrorKind::Budget(_) => (3, "\nwta: --timeout raises the budget"),
        _ => (2, ""),
    };
    output::warn(format_args!("{error}{advice}"));
    status
}
