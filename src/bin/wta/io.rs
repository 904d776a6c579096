//! The command line's files: options for reading and writing, and the streams behind them.

use std::cell::Cell;
use std::io::{BufWriter, IsTerminal, Write, stdin, stdout};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wta::any::Forests;
use wta::format::{Format, OutputFile, ReadOptions, Trees, WriteOptions};
use wta::{AnyAutomaton, Error, ErrorKind, Options, Result, SemiringKind, Tree};

use crate::progress::Clearing;

/// What messages call the file `-`.
const STANDARD_INPUT: &str = "<stdin>";

/// Prints what a command has to say about one automaton.
pub trait Job: Fn(&AnyAutomaton, &Options, &mut dyn Write) -> Result<()> + Sync {}

impl<F: Fn(&AnyAutomaton, &Options, &mut dyn Write) -> Result<()> + Sync> Job for F {}

#[derive(Args)]
#[command(next_help_heading = "Files")]
pub struct Files {
    /// How to read the weights [default: the file's own word, else real, or boolean for Timbuk]
    #[arg(short, long, global = true, value_name = "NAME", ignore_case = true, value_parser = semiring_parser())]
    semiring: Option<SemiringKind>,

    /// The format of the input [default: detected from the content]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true, value_parser = format_parser())]
    from: Option<Format>,

    /// The format of the output [default: that of the extension, else rtg]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true, value_parser = format_parser())]
    to: Option<Format>,

    /// Write to FILE, through gzip if it ends in .gz [default: standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The encoding of input that is not UTF-8 or UTF-16: GBK, EUC-JP, Latin-1 and the like
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<String>,

    /// The lexicon of a Berkeley grammar [default: NAME.lexicon beside NAME.grammar]
    #[arg(long, global = true, value_name = "FILE")]
    lexicon: Option<PathBuf>,

    /// Read only the Nth forest of a file that holds many, counting from 1
    #[arg(long, global = true, value_name = "N")]
    forest: Option<usize>,

    #[arg(skip)]
    has_read_standard_input: Cell<bool>,
}

/// Takes the name of a semiring, and offers the names in help and completions.
pub fn semiring_parser() -> impl TypedValueParser<Value = SemiringKind> {
    let names = SemiringKind::ALL.iter().map(|kind| kind.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| format.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Files {
    /// Reads the automaton in a file, or for `-` on standard input.
    pub fn read(&self, path: &Path, options: &Options) -> Result<AnyAutomaton> {
        let options = self.read_options(options);
        match self.claim_standard_input(path)? {
            true => AnyAutomaton::read(stdin(), &options).map_err(in_standard_input),
            false => AnyAutomaton::read_file(path, &options),
        }
    }

    /// The trees in a file, or for `-` on standard input, read as they are asked for.
    pub fn trees(&self, path: &Path) -> Result<impl Iterator<Item = Result<Tree>> + use<>> {
        let options = self.read_options(&Options::new());
        let trees = match self.claim_standard_input(path)? {
            true => Trees::new(stdin(), &options).map_err(in_standard_input)?,
            false => Trees::open(path, &options)?,
        };
        Ok(trees.map(|tree| tree.map_err(in_standard_input)))
    }

    /// Lets `job` print its text for each automaton in a file: for many forests in parallel, with
    /// the texts in order. A forest that fails is reported, and fails the command only at the end.
    pub fn for_each_automaton(&self, path: &Path, options: &Options, job: impl Job) -> Result<()> {
        self.for_each_separated(path, options, "", &job)
    }

    /// [`for_each_automaton`](Self::for_each_automaton) for texts of several lines: a blank line
    /// stands between them.
    pub fn for_each_paragraph(&self, path: &Path, options: &Options, job: impl Job) -> Result<()> {
        self.for_each_separated(path, options, "\n", &job)
    }

    fn for_each_separated(
        &self,
        path: &Path,
        options: &Options,
        separator: &str,
        job: &dyn Job,
    ) -> Result<()> {
        let name = |error: Error| if path == "-" { in_standard_input(error) } else { error };
        let mut forests = match self.claim_standard_input(path)? {
            true => Forests::new(stdin(), &self.read_options(options)).map_err(name)?,
            false => Forests::open(path, &self.read_options(options))?,
        };
        if !forests.is_series() {
            return forests.try_for_each(|automaton| {
                let automaton = automaton.map_err(name)?;
                self.print(|output| job(&automaton, options, output))
            });
        }
        let to_text = |automaton: &AnyAutomaton, options: &Options| {
            let mut text = Vec::new();
            job(automaton, options, &mut text).map(|()| text)
        };
        let (mut count, mut failures, mut first_failure) = (0, 0, None);
        self.print(|output| {
            let consume = |text: Result<Vec<u8>>| {
                output.write_all(if count > 0 { separator.as_bytes() } else { b"" })?;
                count += 1;
                match text {
                    Ok(text) => output.write_all(&text)?,
                    Err(error) => {
                        failures += 1;
                        first_failure.get_or_insert(error.kind());
                        warn(name(error));
                    }
                }
                Ok(())
            };
            forests.for_each_parallel(options, to_text, consume).map_err(name)?;
            // The output is kept if it has the result of any forest.
            let outcome = first_failure.map_or(Ok(()), |kind| {
                Err(Error::new(kind, format!("{failures} of {count} forests failed")))
            });
            if failures == count { outcome.map(Ok) } else { Ok(outcome) }
        })?
    }

    /// Writes an automaton to `-o` or standard output.
    pub fn write(&self, automaton: &AnyAutomaton, options: &Options) -> Result<()> {
        let format = self.to.or_else(|| Format::of_path(self.output.as_ref()?));
        self.write_as(format.unwrap_or(Format::Rtg), automaton, options)
    }

    /// Writes an automaton in `format`, whatever `--to` and the extension say.
    pub fn write_as(
        &self,
        format: Format,
        automaton: &AnyAutomaton,
        options: &Options,
    ) -> Result<()> {
        if format == Format::Binary && self.output_path().is_none() && stdout().is_terminal() {
            let message = "binary output would garble the terminal; name a file with -o";
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let options = WriteOptions::new().format(format).options(options);
        self.print(|output| automaton.write(output, &options))?;
        if automaton.has_tags() && !format.holds_tags() {
            warn(format_args!("the {format} format has no place for ties, so they are left out"));
        }
        Ok(())
    }

    /// Lets `print` write to standard output, or to the file of `-o`, which it replaces only if it
    /// succeeds.
    pub fn print<T>(&self, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        if let Some(path) = self.output_path() {
            let mut file = OutputFile::create(path)?;
            let result = print(&mut file)?;
            return file.commit().map(|()| result);
        }
        // A terminal gets each line at once.
        let capacity = if stdout().is_terminal() { 0 } else { 1 << 16 };
        let mut output = BufWriter::with_capacity(capacity, Clearing(stdout().lock()));
        let result = print(&mut output)?;
        output.flush()?;
        Ok(result)
    }

    fn output_path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    fn read_options(&self, options: &Options) -> ReadOptions {
        let options = ReadOptions::new().options(options);
        let options = self.semiring.into_iter().fold(options, ReadOptions::semiring);
        let options = self.from.into_iter().fold(options, ReadOptions::format);
        let options = self.encoding.iter().fold(options, ReadOptions::encoding);
        let options = self.lexicon.iter().fold(options, ReadOptions::lexicon);
        self.forest.into_iter().fold(options, ReadOptions::forest)
    }

    /// Whether `path` stands for standard input, which can be read only once.
    fn claim_standard_input(&self, path: &Path) -> Result<bool> {
        if path == "-" && self.has_read_standard_input.replace(true) {
            let message = "two inputs cannot both come from standard input; name a file for one";
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        Ok(path == "-")
    }
}

fn in_standard_input(error: Error) -> Error {
    error.in_file(STANDARD_INPUT)
}

fn warn(message: impl std::fmt::Display) {
    // There is nowhere to report a failure to write to standard error.
    let _ = writeln!(Clearing(std::io::stderr()), "wta: {message}");
}
