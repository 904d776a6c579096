//! The two syntaxes of a tree, parsed without recursion.

use std::borrow::Cow;

use crate::automaton::{NodeId, Tree, TreeBuilder};
use crate::format::scanner::{Scanner, is_space};
use crate::support::error::Result;

/// What a parser meets next.
pub(crate) enum Step<'a> {
    Leaf(&'a str),
    /// A node whose children follow.
    Open(&'a str),
    Close,
}

/// Takes one tree of the form `f(a g(b))` from `line`, and tells `visit` of its parts.
///
/// A bare label is taken wherever its meaning is clear, also with characters that a writer would
/// quote. Only `in_rule` does a `%` begin a comment within the tree.
pub(crate) fn walk_term(
    line: &mut Scanner,
    in_rule: bool,
    visit: &mut dyn FnMut(Step) -> Result<()>,
) -> Result<()> {
    let (mut depth, mut after_open) = (0usize, false);
    loop {
        line.skip_space();
        let mut before = *line;
        let outcome = if depth > 0 && !after_open && line.eat(")") {
            depth -= 1;
            visit(Step::Close)
        } else {
            let quoted = line.quoted()?;
            let is_bare = quoted.is_none();
            let ends = |c| matches!(c, '(' | ')' | '"') || c == '%' && (in_rule || depth == 0);
            let mut label = quoted.unwrap_or_else(|| line.token(ends).into());
            after_open = line.eat("(");
            // What follows a tree may touch it, as in `a#0.5`.
            if let (true, 0, false, Some(end)) =
                (is_bare, depth, after_open, label.find(['#', '@']))
            {
                *line = before;
                label = line.take(end).into();
            }
            if is_bare && label.is_empty() {
                return Err(match (depth, before.sees("%"), before.sees(")")) {
                    (1.., true, _) => {
                        before.expected("`)`").with_note("a label with `%` needs quotes")
                    }
                    (1.., _, false) => before.expected("a label or `)`"),
                    _ => before.expected("a label"),
                });
            }
            depth += usize::from(after_open);
            visit(if after_open { Step::Open(&label) } else { Step::Leaf(&label) })
        };
        outcome.map_err(|error| before.locate(error, before.rest()))?;
        if depth == 0 {
            return Ok(());
        }
    }
}

/// Builds one tree after another. One in Penn brackets may go on over several lines.
#[derive(Default)]
pub(super) struct TreeParser {
    builder: TreeBuilder,
    /// For each open node, where its label and its children begin. A Penn bracket may have no label.
    open: Vec<(Option<usize>, usize)>,
    labels: String,
    children: Vec<NodeId>,
    /// Whether a Penn bracket has opened, and its label is still to come.
    awaits_label: bool,
}

impl TreeParser {
    /// Whether a tree has begun and not ended.
    pub(super) fn is_within_tree(&self) -> bool {
        self.awaits_label || !self.open.is_empty()
    }

    /// Goes on through `line` to the end of a tree. `None` if the line ends first.
    pub(super) fn resume(&mut self, line: &mut Scanner) -> Result<Option<Tree>> {
        if !self.is_within_tree() && !line.sees("(") {
            walk_term(line, false, &mut |step| self.step(step))?;
            return Ok(Some(self.finish()));
        }
        while !line.is_done() {
            let before = *line;
            self.penn_token(line).map_err(|error| before.locate(error, before.rest()))?;
            if !self.is_within_tree() {
                return Ok(Some(self.finish()));
            }
        }
        Ok(None)
    }

    fn penn_token(&mut self, line: &mut Scanner) -> Result<()> {
        if line.sees("(") {
            if self.awaits_label && !self.open.is_empty() {
                return Err(line.expected("a label"));
            } else if self.awaits_label {
                // The treebank puts a bracket without a label around each tree.
                self.open.push((None, 0));
            }
            self.awaits_label = line.eat("(");
            Ok(())
        } else if !self.awaits_label && line.sees(")") {
            if self.open.last() == Some(&(None, 0)) && self.children.len() > 1 {
                return Err(line.error("a bracket without a label holds more than one tree"));
            }
            line.eat(")");
            self.step(Step::Close)
        } else {
            let label = penn_label(line)?;
            let is_node = std::mem::take(&mut self.awaits_label);
            self.step(if is_node { Step::Open(&label) } else { Step::Leaf(&label) })
        }
    }

    fn step(&mut self, step: Step) -> Result<()> {
        match step {
            Step::Leaf(label) => self.children.push(self.builder.node(label, &[])?),
            Step::Open(label) => {
                self.open.push((Some(self.labels.len()), self.children.len()));
                self.labels.push_str(label);
            }
            Step::Close => {
                if let Some((Some(label), children)) = self.open.pop() {
                    let node =
                        self.builder.node(&self.labels[label..], &self.children[children..])?;
                    self.labels.truncate(label);
                    self.children.truncate(children);
                    self.children.push(node);
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Tree {
        self.children.clear();
        std::mem::take(&mut self.builder).finish()
    }
}

/// A treebank has `"` as a word, so a quote begins a label only where it cannot be that word.
fn penn_label<'a>(line: &mut Scanner<'a>) -> Result<Cow<'a, str>> {
    let is_bracket = |c| c == '(' || c == ')';
    let ends_here = |rest: &str| rest.chars().next().is_none_or(|c| is_space(c) || is_bracket(c));
    let is_word = |rest: &str| {
        rest.starts_with(is_space) || rest.starts_with(')') && !rest.starts_with(")\"")
    };
    let mut after = *line;
    if line.rest().strip_prefix('"').is_some_and(|rest| !is_word(rest))
        && let Ok(Some(label)) = after.quoted()
        && ends_here(after.rest())
    {
        *line = after;
        return Ok(label);
    }
    line.require("a label", is_bracket).map(Cow::from)
}
