//! Commands that keep every tree's weight and change the automaton's form.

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
