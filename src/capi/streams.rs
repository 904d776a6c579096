//! Files that hold many trees or many forests, read one at a time.

use std::ffi::{c_char, c_void};
use std::io::Cursor;

use super::arguments::{bytes, c_string};
use super::automaton::wta_automaton;
use super::guard::produce;
use super::handle::get_mut;
use super::io::{reading, wta_read_options};
use super::options::wta_options;
use super::status::wta_status;
use super::tree::wta_tree;
use crate::Result;
use crate::any::Forests;
use crate::format::Trees;

/// A copy of the caller's bytes, since a stream outlives the call that opens it.
unsafe fn copy(data: *const c_void, length: usize) -> Result<Cursor<Vec<u8>>> {
    Ok(Cursor::new(unsafe { bytes(data.cast(), length, "data") }?.to_vec()))
}

/// The forests of a file, read as they are asked for. A file of one automaton gives that one.
pub struct wta_forests(Forests<'static>);
handle!(wta_forests(Forests<'static>), "forests");

/// Opens a file of forests, such as Egret writes. `how` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_forests_open_file(
    path: *const c_char,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_forests,
) -> wta_status {
    unsafe { produce(out, || Forests::open(c_string(path, "path")?, &reading(how, options))) }
}

/// Opens a copy of the content of such a file. `how` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_forests_open_buffer(
    data: *const c_void,
    length: usize,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_forests,
) -> wta_status {
    unsafe { produce(out, || Forests::new(copy(data, length)?, &reading(how, options))) }
}

/// The next forest, or NULL after the last. A bad forest fails this call alone, and the next call
/// goes on with the one after it.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `forests`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_forests_next(
    forests: Option<&mut wta_forests>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get_mut(forests)?.next().transpose()) }
}

/// Frees a stream of forests.
///
/// Ownership: takes `forests`. Threads: one at a time on `forests`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_forests_free(forests: Option<Box<wta_forests>>) {
    drop(forests);
}

/// The trees of a file, read as they are asked for.
pub struct wta_trees(Trees<'static>);
handle!(wta_trees(Trees<'static>), "trees");

/// Opens a file that has a tree on each line, or a treebank in Penn brackets. `how` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_trees_open_file(
    path: *const c_char,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_trees,
) -> wta_status {
    unsafe { produce(out, || Trees::open(c_string(path, "path")?, &reading(how, options))) }
}

/// Opens a copy of the content of such a file. `how` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_trees_open_buffer(
    data: *const c_void,
    length: usize,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_trees,
) -> wta_status {
    unsafe { produce(out, || Trees::new(copy(data, length)?, &reading(how, options))) }
}

/// The next tree, or NULL after the last. A failure ends the stream.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `trees`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_trees_next(
    trees: Option<&mut wta_trees>,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || get_mut(trees)?.next().transpose()) }
}

/// Frees a stream of trees.
///
/// Ownership: takes `trees`. Threads: one at a time on `trees`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_trees_free(trees: Option<Box<wta_trees>>) {
    drop(trees);
}
