//! Trees: walked node by node, parsed, printed and built.

use std::ffi::c_char;

use super::arguments::{array, check_index, utf8};
use super::buffer::{wta_buffer, wta_strings};
use super::guard::{lend, produce};
use super::handle::{get, get_mut};
use super::status::wta_status;
use crate::automaton::{NodeId, TreeBuilder, limits};
use crate::format::limits::MAX_PRINTED_NODES;
use crate::search::TreeStyle;
use crate::support::hash::hash_of;
use crate::{Error, Result, Tree};

/// A node of one tree or tree builder. A node comes after its children, and the root is last.
pub type wta_node = u32;

/// An immutable tree of labels, which meets an automaton by the names of its symbols. A node may be
/// the child of many, so a tree that an operation made can be exponentially larger than its memory.
pub struct wta_tree(Tree);
handle!(wta_tree(Tree), "tree");

fn checked_node(tree: &Tree, node: wta_node) -> Result<NodeId> {
    check_index(node as usize, tree.nodes().len(), "node").map(|()| NodeId::new(node))
}

/// Fails if a tree or a run of this size, whose parts are shared, is too large to write out.
pub(super) fn check_size(size: u64) -> Result<()> {
    if size <= MAX_PRINTED_NODES {
        return Ok(());
    }
    Err(limits::exceeded(MAX_PRINTED_NODES as usize, "nodes of a tree that is written out"))
}

/// How to write a tree: WTA_STYLE_PLAIN, or any of the other WTA_STYLE_ values joined by `|`.
pub type wta_style = u32;

/// The library's own syntax, with every node: S(NP(dogs) VP(bark)).
pub const WTA_STYLE_PLAIN: wta_style = 0;
/// Penn brackets: (S (NP dogs) (VP bark)).
pub const WTA_STYLE_PENN: wta_style = 1;
/// The children of a binarization node, whose label starts with an at sign, stand in its place.
pub const WTA_STYLE_SPLICE: wta_style = 2;
/// Only the yield: dogs bark.
pub const WTA_STYLE_WORDS: wta_style = 4;

pub(super) fn checked_style(style: wta_style) -> Result<TreeStyle> {
    let flags = [WTA_STYLE_PENN, WTA_STYLE_SPLICE, WTA_STYLE_WORDS];
    if flags.iter().fold(style, |rest, flag| rest & !flag) != WTA_STYLE_PLAIN {
        return Err(Error::invalid_argument(format!("{style} is not a value of wta_style")));
    }
    let [penn, splice, words] = flags.map(|flag| style & flag != 0);
    Ok(TreeStyle::new().penn(penn).splice(splice).words(words))
}

/// Parses "S(NP(dogs) VP(bark))", or the same in Penn brackets.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_parse(
    text: *const c_char,
    length: usize,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || utf8(text, length, "text")?.parse::<Tree>()) }
}

/// The root, which is the last of the stored nodes.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_root(tree: Option<&wta_tree>, out: *mut wta_node) -> wta_status {
    unsafe { produce(out, || Ok(get(tree)?.root())) }
}

/// The label of a node.
///
/// Ownership: `*out` is borrowed from `tree`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_label(
    tree: Option<&wta_tree>,
    node: wta_node,
    out: *mut *const c_char,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let tree = get(tree)?;
            Ok(tree.label(checked_node(tree, node)?).as_bytes())
        })
    }
}

/// The children of a node, from left to right.
///
/// Ownership: `*out` is borrowed from `tree`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_children(
    tree: Option<&wta_tree>,
    node: wta_node,
    out: *mut *const wta_node,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let tree = get(tree)?;
            Ok(tree.children(checked_node(tree, node)?))
        })
    }
}

/// The number of nodes when written out, or UINT64_MAX if that is more.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_size(tree: Option<&wta_tree>, out: *mut u64) -> wta_status {
    unsafe { produce(out, || Ok(get(tree)?.size())) }
}

/// The number of nodes on the longest path from the root to a leaf.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_height(tree: Option<&wta_tree>, out: *mut usize) -> wta_status {
    unsafe { produce(out, || Ok(get(tree)?.height())) }
}

/// Whether two trees are the same when written out.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_equals(
    tree: Option<&wta_tree>,
    other: Option<&wta_tree>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(tree)? == get(other)?)) }
}

/// A number that is the same for equal trees within one process.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_hash(tree: Option<&wta_tree>, out: *mut u64) -> wta_status {
    unsafe { produce(out, || get(tree).map(hash_of)) }
}

/// The tree as text, or a summary if it has more than ten million nodes.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_to_text(
    tree: Option<&wta_tree>,
    style: wta_style,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || Ok(checked_style(style)?.format(get(tree)?))) }
}

/// The labels of the leaves, from left to right: the tree's yield. The tree has at most ten million
/// nodes.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_leaves(
    tree: Option<&wta_tree>,
    out: *mut *mut wta_strings,
) -> wta_status {
    unsafe {
        produce(out, || {
            let tree = get(tree)?;
            check_size(tree.size())?;
            Ok(tree.leaves().map(String::from).collect::<Vec<_>>())
        })
    }
}

/// Frees a tree.
///
/// Ownership: takes `tree`. Threads: one at a time on `tree`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_tree_free(tree: Option<Box<wta_tree>>) {
    drop(tree);
}

/// A pool of nodes, from which any number of trees can be taken.
pub struct wta_tree_builder(TreeBuilder);
handle!(wta_tree_builder(TreeBuilder), "tree builder");

/// A tree builder without nodes.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_builder_new(out: *mut *mut wta_tree_builder) -> wta_status {
    unsafe { produce(out, || Ok(TreeBuilder::new())) }
}

/// Adds a node above `children`, which are earlier nodes of this builder.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_builder_add_node(
    builder: Option<&mut wta_tree_builder>,
    label: *const c_char,
    length: usize,
    children: *const wta_node,
    child_count: usize,
    out: *mut wta_node,
) -> wta_status {
    unsafe {
        produce(out, || {
            get_mut(builder)?
                .node(utf8(label, length, "label")?, array(children, child_count, "children")?)
        })
    }
}

/// The tree under `root`. Its nodes are numbered afresh.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_tree_builder_build(
    builder: Option<&wta_tree_builder>,
    root: wta_node,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || get(builder)?.tree(NodeId::new(root))) }
}

/// Frees a tree builder.
///
/// Ownership: takes `builder`. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_tree_builder_free(builder: Option<Box<wta_tree_builder>>) {
    drop(builder);
}
