//! The command line's files: options for reading and writing, and the streams behind them.

use std::io::{self, IsTerminal, Write, stdin, stdout};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use clap::builder::PossibleValue;
use wta::any::Forests;
use wta::format::{Format, ReadOptions, Trees, WriteOptions};
use wta::{AnyAutomaton, Error, ErrorKind, Options, Result, SemiringKind, Tree};

use crate::choice::one_of;
use crate::output::{print_to, warn};

/// What messages call the file `-`.
const STANDARD_INPUT: &str = "<stdin>";

/// Prints what a command has to say about one automaton.
pub trait Job: Fn(&AnyAutomaton, &Options, &mut dyn Write) -> Result<()> + Sync {}

impl<F: Fn(&AnyAutomaton, &Options, &mut dyn Write) -> Result<()> + Sync> Job for F {}

#[derive(Args)]
#[command(next_help_heading = "Files")]
pub struct Files {
    /// How to read the weights [default: the file's own word, else real, or boolean for Timbuk]
    #[arg(short, long, global = true, value_name = "NAME", ignore_case = true, value_parser = one_of(SemiringKind::ALL, SemiringKind::name))]
    semiring: Option<SemiringKind>,

    /// The format of the input [default: detected from the content]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL, input_format))]
    from: Option<Format>,

    /// The format of the output [default: that of the extension, else rtg]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL, output_format))]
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
    has_read_standard_input: AtomicBool,
}

// A format that goes only the other way is hidden, not refused, so that the library says why.
fn input_format(format: Format) -> PossibleValue {
    PossibleValue::new(format.name()).hide(format == Format::Dot)
}

fn output_format(format: Format) -> PossibleValue {
    let is_only_read = matches!(format, Format::Berkeley | Format::Egret | Format::Trees);
    PossibleValue::new(format.name()).hide(is_only_read)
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

    /// Lets `parse` read the text of a file, or for `-` of standard input. Errors name the file.
    pub fn parse_text<T>(&self, path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let (text, name) = match self.claim_standard_input(path)? {
            true => (io::read_to_string(stdin()), Path::new(STANDARD_INPUT)),
            false => (std::fs::read_to_string(path), path),
        };
        text.map_err(Error::from).and_then(|text| parse(&text)).map_err(|error| error.in_file(name))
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
        let mut tally = Tally::default();
        self.print(|output| {
            let consume = |text: Result<Vec<u8>>| {
                if tally.forests > 0 {
                    output.write_all(separator.as_bytes())?;
                }
                tally.record(&text);
                match text {
                    Ok(text) => output.write_all(&text)?,
                    Err(error) => warn(name(error)),
                }
                Ok(())
            };
            forests.for_each_parallel(options, to_text, consume).map_err(name)?;
            // To fail here discards the output, which is kept if it has the result of any forest.
            if tally.failures == tally.forests { tally.outcome() } else { Ok(()) }
        })?;
        tally.outcome()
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
        if format == Format::Binary && self.output() == "-" && stdout().is_terminal() {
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

    /// [Prints](print_to) to the file of `-o`, or standard output.
    pub fn print<T>(&self, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        print_to(self.output(), print)
    }

    /// The file of `-o`, or `-` for standard output.
    pub fn output(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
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
        if path == "-" && self.has_read_standard_input.swap(true, Ordering::Relaxed) {
            let message = "two inputs cannot both come from standard input; name a file for one";
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        Ok(path == "-")
    }
}

/// How the forests of a file have fared.
#[derive(Default)]
struct Tally {
    forests: usize,
    failures: usize,
    first_failure: Option<ErrorKind>,
}

impl Tally {
    fn record<T>(&mut self, outcome: &Result<T>) {
        self.forests += 1;
        if let Err(error) = outcome {
            self.failures += 1;
            self.first_failure.get_or_insert(error.kind());
        }
    }

    fn outcome(&self) -> Result<()> {
        let Some(kind) = self.first_failure else { return Ok(()) };
        Err(Error::new(kind, format!("{} of {} forests failed", self.failures, self.forests)))
    }
}

fn in_standard_input(error: Error) -> Error {
    error.in_file(STANDARD_INPUT)
}
