//! A stream of trees.

use std::collections::VecDeque;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::parser::TreeParser;
use crate::Options;
use crate::automaton::{Automaton, Tree};
use crate::format::ReadOptions;
use crate::format::collector::Number;
use crate::format::read::{in_file, open_file};
use crate::format::scanner::Scanner;
use crate::format::stream::{Text, unpack};
use crate::semiring::Named;
use crate::support::error::{Error, Result};

/// The trees of a file, read as they are asked for.
///
/// A tree has a line to itself, or in Penn brackets any number of lines. A `# weight` after it is
/// passed over, and so are blank lines and comments from `%` on. The first error is the last item.
///
/// ```
/// use wta::format::{ReadOptions, Trees};
///
/// let text = "f(a b) # 0.5\n( (S (NP dogs)\n     (VP bark)) )\n";
/// let trees = Trees::new(text.as_bytes(), &ReadOptions::new())?.collect::<wta::Result<Vec<_>>>()?;
/// assert_eq!(trees[1].to_string(), "S(NP(dogs) VP(bark))");
/// # Ok::<(), wta::Error>(())
/// ```
pub struct Trees<'a> {
    /// `None` after the end or an error.
    text: Option<Text<'a>>,
    path: Option<PathBuf>,
    ready: VecDeque<Tree>,
    error: Option<Error>,
}

impl<'a> Trees<'a> {
    /// The trees in the file at `path`. Of the options, the encoding and the cancellation apply.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let trees = Self::new(open_file(path)?, options).map_err(|error| error.in_file(path))?;
        Ok(Self { path: Some(path.into()), ..trees })
    }

    /// The trees that `reader` gives, which needs no buffer.
    pub fn new(reader: impl Read + 'a, options: &ReadOptions) -> Result<Self> {
        let (start, source) = unpack(Box::new(reader))?;
        let text = Text::new(&start, source, &options.without_timeout())?;
        Ok(Self { text: Some(text), path: None, ready: VecDeque::new(), error: None })
    }
}

impl Iterator for Trees<'_> {
    type Item = Result<Tree>;

    fn next(&mut self) -> Option<Self::Item> {
        while let (true, Some(text)) = (self.ready.is_empty(), &mut self.text) {
            let outcome = read_some(text, &mut |tree, _, _| {
                self.ready.push_back(tree);
                Ok(())
            });
            if !matches!(outcome, Ok(true)) {
                self.text = None;
                self.error = in_file(outcome, self.path.as_deref()).err();
            }
        }
        self.ready.pop_front().map(Ok).or_else(|| self.error.take().map(Err))
    }
}

/// The automaton of the trees in `text`, each with its weight, which is one if it has none.
pub(crate) fn read_automaton<W: Named>(text: &mut Text, options: &Options) -> Result<Automaton<W>> {
    let mut ready = VecDeque::new();
    let mut next = || {
        while ready.is_empty()
            && read_some(text, &mut |tree, weight, line| {
                weight.weight(line).map(|weight| ready.push_back((tree, weight)))
            })?
        {}
        Ok(ready.pop_front())
    };
    Automaton::try_from_trees(std::iter::from_fn(|| next().transpose()), options)
}

/// Reads lines up to one that leaves no tree open. Returns false at the end of the text.
fn read_some(
    text: &mut Text,
    found: &mut dyn FnMut(Tree, Number, &Scanner) -> Result<()>,
) -> Result<bool> {
    let (mut parser, mut first_line) = (TreeParser::default(), 0);
    while let Some(mut line) = text.line()? {
        while !line.is_done() && (parser.is_within_tree() || !line.sees("%")) {
            if !parser.is_within_tree() {
                first_line = line.number;
            }
            let is_penn = parser.is_within_tree() || line.sees("(");
            let Some(tree) = parser.resume(&mut line)? else { break };
            let weight =
                line.eat("#").then(|| line.require("a weight", |c| c == '%')).transpose()?;
            if !(line.is_done() || line.sees("%") || is_penn && line.sees("(")) {
                return Err(line.expected("the end of the tree"));
            }
            found(tree, weight.into(), &line)?;
        }
        if !parser.is_within_tree() {
            return Ok(true);
        }
    }
    match parser.is_within_tree() {
        true => Err(text.ends_before("the tree that begins here is closed").at_line(first_line)),
        false => Ok(false),
    }
}
