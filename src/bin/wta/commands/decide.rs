//! Commands that answer yes or no.

use clap::Subcommand;
use wta::Result;

use super::Answer;
use crate::session::Session;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _session: &Session) -> Result<Answer> {
        match self {}
    }
}
