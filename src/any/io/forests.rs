//! The stream of forests in a file that holds many.

use std::io::Read;
use std::path::Path;

use super::{read, semiring_of};
use crate::format::{Forest, Input, ReadOptions, in_order};
use crate::{AnyAutomaton, ErrorKind, Options, Resource, Result, SemiringKind};

/// The automata of a file, read one at a time: each forest of an Egret file, or the one automaton
/// of any other. Memory does not grow with the file.
///
/// A bad forest is an error among the items, and the next one follows it. An error of the stream
/// itself is the last item.
///
/// ```
/// use wta::{any::Forests, format::ReadOptions};
///
/// let text = "sentence 1 :\nyes\nROOT[0,0] => yes ||| nonsense\n\n\
///             sentence 2 :\nno\nROOT[0,0] => no ||| -0.5\n";
/// let mut forests = Forests::new(text.as_bytes(), &ReadOptions::new())?;
/// assert_eq!(forests.next().unwrap().unwrap_err().line(), Some(3));
/// assert_eq!(forests.next().unwrap()?.transition_count(), 2);
/// # Ok::<(), wta::Error>(())
/// ```
pub struct Forests<'a> {
    /// `None` after the last item.
    input: Option<Input<'a>>,
    semiring: SemiringKind,
}

impl<'a> Forests<'a> {
    /// The automata in the file at `path`. The timeout of the options does not apply.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Self::of(Input::open(path.as_ref(), &options.without_timeout())?, options)
    }

    /// The automata that `reader` gives, which needs no buffer.
    pub fn new(reader: impl Read + 'a, options: &ReadOptions) -> Result<Self> {
        Self::of(Input::new(Box::new(reader), None, &options.without_timeout())?, options)
    }

    fn of(input: Input<'a>, options: &ReadOptions) -> Result<Self> {
        Ok(Self { semiring: semiring_of(&input, options)?, input: Some(input) })
    }

    /// Whether more than one automaton may still come.
    pub fn is_series(&self) -> bool {
        self.input.as_ref().is_some_and(Input::is_series)
    }

    /// Reads the automata and runs `job` on them, on the threads of `options`, and gives each
    /// outcome to `consume` in order and on the calling thread.
    ///
    /// Each job has the whole timeout. Jobs side by side share half of the byte budget, and one that
    /// needs more than its share runs again with all of it, so no outcome depends on the threads.
    ///
    /// # Errors
    /// The first error of `consume`, or of the stream itself.
    pub fn for_each_parallel<R: Send>(
        mut self,
        options: &Options,
        job: impl Fn(&AnyAutomaton, &Options) -> Result<R> + Sync,
        mut consume: impl FnMut(Result<R>) -> Result<()>,
    ) -> Result<()> {
        let Some(mut input) = self.input.take_if(|input| input.is_series()) else {
            return self
                .try_for_each(|automaton| consume(automaton.and_then(|a| job(&a, options))));
        };
        let (threads, semiring) = (options.threads, self.semiring);
        let mut alone = options.clone().threads(1);
        alone.progress = None;
        let share = if threads > 1 { options.max_bytes / 2 / threads } else { options.max_bytes };
        let beside = alone.clone().max_bytes(share);
        let run = |forest: &Forest, options: &Options| {
            forest.blame(job(&read_forest(forest, semiring)?, options))
        };
        let work = |forest| (run(&forest, &beside), forest);
        in_order(
            threads,
            &mut || input.next_forest(),
            &work,
            &mut |(outcome, forest)| match outcome {
                Err(error) if threads > 1 && error.kind() == ErrorKind::Budget(Resource::Bytes) => {
                    consume(run(&forest, &alone))
                }
                outcome => consume(outcome),
            },
        )
    }
}

impl Iterator for Forests<'_> {
    type Item = Result<AnyAutomaton>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut input = self.input.take()?;
        if !input.is_series() {
            return Some(read(input, &ReadOptions::new().semiring(self.semiring)));
        }
        let forest = input.next_forest().transpose()?;
        self.input = forest.is_ok().then_some(input);
        Some(forest.and_then(|forest| read_forest(&forest, self.semiring)))
    }
}

fn read_forest(forest: &Forest, semiring: SemiringKind) -> Result<AnyAutomaton> {
    with_semiring!(semiring, W => forest.read::<W>().map(Into::into))
}
