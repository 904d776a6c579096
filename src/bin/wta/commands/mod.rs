//! The commands, in groups.

mod construct;
mod decide;
mod files;
mod minimize;
mod reduce;
mod search;

use clap::Subcommand;
use wta::Result;

use crate::session::Session;

/// How a command that did not fail ends. One that asks no question ends in `Yes`.
pub enum Answer {
    Yes,
    No,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Minimize(minimize::Command),
    #[command(flatten)]
    Reduce(reduce::Command),
    #[command(flatten)]
    Search(search::Command),
    #[command(flatten)]
    Construct(construct::Command),
    #[command(flatten)]
    Decide(decide::Command),
}

impl Command {
    pub fn run(self, session: &Session) -> Result<Answer> {
        match self {
            Self::Files(command) => command.run(session),
            Self::Minimize(command) => command.run(session),
            Self::Reduce(command) => command.run(session),
            Self::Search(command) => command.run(session),
            Self::Construct(command) => command.run(session),
            Self::Decide(command) => command.run(session),
        }
    }
}
