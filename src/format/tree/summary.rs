//! Text for a tree that may be too large to write out.

use std::fmt;

use crate::automaton::{Tree, Visit, push_label};
use crate::format::limits::MAX_PRINTED_NODES;

/// A summary shows about this many bytes of the tree.
const SHOWN_BYTES: usize = 200;

impl Tree {
    /// The tree's text if it has at most [ten million](MAX_PRINTED_NODES) nodes. Else one line with
    /// its size, its height and how its text begins, in time linear in the stored nodes.
    pub fn summary(&self) -> impl fmt::Display {
        fmt::from_fn(|f| match self.size() {
            ..=MAX_PRINTED_NODES => fmt::Display::fmt(self, f),
            size => write!(
                f,
                "a tree too large to print, with {}{size} nodes and height {}, that begins {}…",
                if size == u64::MAX { "at least " } else { "" },
                self.height(),
                self.beginning(),
            ),
        })
    }

    fn beginning(&self) -> String {
        let mut text = String::new();
        for visit in self.visits() {
            match visit {
                _ if text.len() >= SHOWN_BYTES => break,
                Visit::Enter { node, first } => {
                    text.push_str(if first { "" } else { " " });
                    push_label(&mut text, self.label(node));
                    text.push_str(if self.children(node).is_empty() { "" } else { "(" });
                }
                Visit::Leave(node) if self.children(node).is_empty() => {}
                Visit::Leave(_) => text.push(')'),
            }
        }
        text
    }
}
