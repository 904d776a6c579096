//! The command line's files: options for reading and writing, and the streams behind them.

use std::io::Write;
use std::path::Path;

use clap::Args;
use wta::{AnyAutomaton, Error, ErrorKind, Options, Result};

#[derive(Args)]
pub struct Files {}

impl Files {
    pub fn read(&self, _: &Path, _: &Options) -> Result<AnyAutomaton> {
        Err(Error::new(ErrorKind::Unsupported, "no format can be read yet"))
    }

    pub fn write(&self, _: &AnyAutomaton, _: &Options) -> Result<()> {
        Err(Error::new(ErrorKind::Unsupported, "no format can be written yet"))
    }

    pub fn print<T>(&self, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        print(&mut std::io::stdout())
    }
}
