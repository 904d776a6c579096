//! Writes many trees quickly, by keeping the text of the subtrees that they share.

use std::sync::Arc;

use crate::automaton::{Alphabet, NodeId, SymbolId, Tree, push_label, push_quoted};
use crate::construct::EMPTY_WORD;

/// How to write a tree. The default is `S(NP(dogs) VP(bark))`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct TreeStyle {
    penn: bool,
    splice: bool,
    words: bool,
}

impl TreeStyle {
    /// The library's own syntax, with every node.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to use Penn brackets: `(S (NP dogs) (VP bark))`.
    pub fn penn(self, penn: bool) -> Self {
        Self { penn, ..self }
    }

    /// Whether to put the children of a binarization node in its place. That is a node whose label
    /// starts with `@`, other than the root or a leaf.
    pub fn splice(self, splice: bool) -> Self {
        Self { splice, ..self }
    }

    /// Whether to write only the yield: `dogs bark`. [`EMPTY_WORD`] is left out unless it is all.
    pub fn words(self, words: bool) -> Self {
        Self { words, ..self }
    }

    /// The text of `tree`, or its [`summary`](Tree::summary) if it has over ten million nodes.
    pub fn format(self, tree: &Tree) -> String {
        if tree.size() > u64::from(MAX_PRINTED) {
            return tree.summary().to_string();
        }
        let view = |node| (tree.symbol(NodeId::new(node)), tree.children(NodeId::new(node)));
        let mut text = String::new();
        Printer::new(self, tree.alphabet(), 0).print(tree.root().into(), view, &mut text);
        text
    }
}

/// The most nodes of a tree that is written out.
pub(super) const MAX_PRINTED: u32 = 10_000_000;
/// Longer text is put together from its parts again.
const MAX_CACHED: usize = 1 << 12;

/// A part of a buffer of text.
#[derive(Clone, Copy, PartialEq)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    const UNSEEN: Self = Self { start: u32::MAX, end: 0 };
    /// Most nodes are printed just once, so their text is kept only when they come again.
    const SEEN: Self = Self { start: u32::MAX, end: 1 };

    #[inline]
    fn of(self, text: &str) -> Option<&str> {
        text.get(self.start as usize..self.end as usize)
    }
}

enum Step {
    Enter(u32),
    /// After the children of a node whose text began at `start`.
    Leave {
        node: u32,
        start: usize,
        is_bracketed: bool,
    },
}

/// The text of every node ends in a space, which a closing bracket takes back.
pub(super) struct Printer {
    style: TreeStyle,
    alphabet: Arc<Alphabet>,
    /// What each symbol writes before its children: below the root, and as the root.
    openings: [Vec<Option<Box<str>>>; 2],
    spans: Vec<Span>,
    cache: String,
    capacity: usize,
    steps: Vec<Step>,
}

impl Printer {
    /// A printer that keeps up to `capacity` bytes of text. With any, a number must mean the same
    /// node in every call.
    pub(super) fn new(style: TreeStyle, alphabet: &Arc<Alphabet>, capacity: usize) -> Self {
        let (openings, spans, cache, steps) = Default::default();
        Self { style, alphabet: alphabet.clone(), openings, spans, cache, capacity, steps }
    }

    /// Appends the tree under `root`. `view` gives the symbol and the children of a node, which
    /// have lower numbers.
    pub(super) fn print<'a, Child: Copy + Into<u32> + 'a>(
        &mut self,
        mut root: u32,
        view: impl Fn(u32) -> (SymbolId, &'a [Child]),
        text: &mut String,
    ) {
        while let (SymbolId::EPSILON, below) = view(root) {
            root = below[0].into();
        }
        if self.capacity > 0 && self.spans.len() < root as usize {
            self.spans.resize(root as usize, Span::UNSEEN);
        }
        // The root is never spliced, so its text may differ from what the same node has elsewhere.
        let beginning = text.len();
        self.steps.push(Step::Enter(root));
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Enter(node) => {
                    let span = self.spans.get(node as usize).filter(|_| node != root);
                    if let Some(known) = span.and_then(|span| span.of(&self.cache)) {
                        text.push_str(known);
                        continue;
                    }
                    let (symbol, children) = view(node);
                    let start = text.len();
                    let is_bracketed =
                        self.open(symbol, node == root, text) && !children.is_empty();
                    self.steps.push(Step::Leave { node, start, is_bracketed });
                    self.steps
                        .extend(children.iter().rev().map(|&child| Step::Enter(child.into())));
                }
                Step::Leave { node, start, is_bracketed } => {
                    if is_bracketed {
                        text.pop();
                        text.push_str(") ");
                    }
                    if self.capacity > 0 && node != root {
                        self.remember(node, &text[start..]);
                    }
                }
            }
        }
        if text.len() == beginning {
            text.push_str(EMPTY_WORD)
        } else {
            text.truncate(text.len() - 1)
        }
    }

    /// Appends what stands before the children of `symbol`, and tells whether that is anything.
    #[inline]
    fn open(&mut self, symbol: SymbolId, is_root: bool, text: &mut String) -> bool {
        if symbol == SymbolId::EPSILON {
            return false;
        }
        let start = text.len();
        let openings = &mut self.openings[usize::from(is_root)];
        if openings.len() <= symbol.index() {
            openings.resize(symbol.index() + 1, None);
        }
        text.push_str(openings[symbol.index()].get_or_insert_with(|| {
            // A lone leaf has no brackets to show that it is in Penn's syntax.
            let penn = self.style.penn && self.alphabet.rank(symbol) > 0;
            let style = if is_root { self.style.splice(false).penn(penn) } else { self.style };
            opening(style, &self.alphabet, symbol).into()
        }));
        text.len() > start
    }

    #[inline]
    fn remember(&mut self, node: u32, text: &str) {
        let span = std::mem::replace(&mut self.spans[node as usize], Span::SEEN);
        if span == Span::UNSEEN || text.len() > MAX_CACHED {
            return;
        }
        if self.cache.len() > self.capacity {
            self.cache.clear();
            self.spans.fill(Span::UNSEEN);
        }
        let start = self.cache.len() as u32;
        self.cache.push_str(text);
        self.spans[node as usize] = Span { start, end: self.cache.len() as u32 };
    }
}

fn opening(style: TreeStyle, alphabet: &Alphabet, symbol: SymbolId) -> String {
    let (label, is_leaf) = (alphabet.name(symbol), alphabet.rank(symbol) == 0);
    let mut text = String::new();
    let is_left_out = match is_leaf {
        true => style.words && label == EMPTY_WORD,
        false => style.words || style.splice && label.starts_with('@'),
    };
    if is_left_out {
        return text;
    }
    text.extend((style.penn && !is_leaf).then_some('('));
    // Other tools read words and Penn brackets, so only what would break them is quoted.
    let breaks = |c: char| c.is_whitespace() || c.is_control() || !style.words && "()".contains(c);
    if !style.penn && !style.words {
        push_label(&mut text, label);
    } else if label.is_empty() || label.contains(breaks) || !style.words && label.starts_with('"') {
        push_quoted(&mut text, label);
    } else {
        text.push_str(label);
    }
    text.push(if is_leaf || style.penn { ' ' } else { '(' });
    text
}
