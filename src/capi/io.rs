//! Reading and writing files and memory.

use std::ffi::{c_char, c_void};

use super::arguments::{Enumeration, bytes, c_string};
use super::automaton::wta_automaton;
use super::buffer::wta_buffer;
use super::guard::{guard, produce};
use super::handle::{change, get};
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::weight::{SEMIRINGS, wta_semiring};
use crate::format::{Format, ReadOptions, WriteOptions};
use crate::{AnyAutomaton, Result};

/// One of the WTA_FORMAT_ values.
pub type wta_format = u32;

/// In reading, what the content looks like. In writing, what the extension says, or else RTG.
pub const WTA_FORMAT_AUTOMATIC: wta_format = 0;
/// Tiburon's regular tree grammars, and this library's own text format.
pub const WTA_FORMAT_RTG: wta_format = 1;
/// Unweighted automata, as libvata has them.
pub const WTA_FORMAT_TIMBUK: wta_format = 2;
/// Context-free grammars, read in Tiburon's form or NLTK's and written in Tiburon's.
pub const WTA_FORMAT_CFG: wta_format = 3;
/// The Berkeley parser's text grammars, each with a lexicon beside it. Only read.
pub const WTA_FORMAT_BERKELEY: wta_format = 4;
/// The Egret parser's packed forests, many to a file. Only read.
pub const WTA_FORMAT_EGRET: wta_format = 5;
/// Alto's tree automata.
pub const WTA_FORMAT_ALTO: wta_format = 6;
/// String acceptors in the text format of OpenFst, as unary trees.
pub const WTA_FORMAT_ATT: wta_format = 7;
/// This library's binary format.
pub const WTA_FORMAT_BINARY: wta_format = 8;
/// A Graphviz picture. Only written.
pub const WTA_FORMAT_DOT: wta_format = 9;
/// A list of trees, such as a treebank in Penn brackets. Only read.
pub const WTA_FORMAT_TREES: wta_format = 10;

const FORMATS: Enumeration<Option<Format>> = Enumeration {
    name: "wta_format",
    values: &[
        (WTA_FORMAT_AUTOMATIC, None),
        (WTA_FORMAT_RTG, Some(Format::Rtg)),
        (WTA_FORMAT_TIMBUK, Some(Format::Timbuk)),
        (WTA_FORMAT_CFG, Some(Format::Cfg)),
        (WTA_FORMAT_BERKELEY, Some(Format::Berkeley)),
        (WTA_FORMAT_EGRET, Some(Format::Egret)),
        (WTA_FORMAT_ALTO, Some(Format::Alto)),
        (WTA_FORMAT_ATT, Some(Format::Att)),
        (WTA_FORMAT_BINARY, Some(Format::Binary)),
        (WTA_FORMAT_DOT, Some(Format::Dot)),
        (WTA_FORMAT_TREES, Some(Format::Trees)),
    ],
};

/// How to read a file, where detection is not enough. NULL stands for the defaults.
pub struct wta_read_options(ReadOptions);
handle!(wta_read_options(ReadOptions), "read options");

pub(super) fn reading(
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
) -> ReadOptions {
    how.map_or_else(ReadOptions::new, |how| how.0.clone()).options(&or_default(options))
}

fn writing(format: wta_format, options: Option<&wta_options>) -> Result<WriteOptions> {
    let how = WriteOptions::new().options(&or_default(options));
    Ok(FORMATS.value(format)?.into_iter().fold(how, WriteOptions::format))
}

/// The defaults: everything is detected.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_read_options_new(out: *mut *mut wta_read_options) -> wta_status {
    unsafe { produce(out, || Ok(ReadOptions::new())) }
}

/// Reads this format, whatever the content looks like. WTA_FORMAT_AUTOMATIC changes nothing.
///
/// Ownership: none passes. Threads: one at a time on `how`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_read_options_set_format(
    how: Option<&mut wta_read_options>,
    format: wta_format,
) -> wta_status {
    guard(|| {
        change(how, |how| Ok(FORMATS.value(format)?.into_iter().fold(how, ReadOptions::format)))
    })
}

/// Takes the file's numbers as weights of this semiring, without converting them. By default it is
/// the one that the file names, else real, or boolean for Timbuk.
///
/// Ownership: none passes. Threads: one at a time on `how`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_read_options_set_semiring(
    how: Option<&mut wta_read_options>,
    semiring: wta_semiring,
) -> wta_status {
    guard(|| change(how, |how| Ok(how.semiring(SEMIRINGS.value(semiring)?))))
}

/// Decodes text from this encoding, a C string such as "GBK", "EUC-JP" or "Latin-1". UTF-8 and UTF-16
/// need no naming. Reading fails if the name is unknown.
///
/// Ownership: none passes. Threads: one at a time on `how`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_read_options_set_encoding(
    how: Option<&mut wta_read_options>,
    encoding: *const c_char,
) -> wta_status {
    guard(|| unsafe { change(how, |how| Ok(how.encoding(c_string(encoding, "encoding")?))) })
}

/// Takes the lexicon of a Berkeley grammar from this file, not from the one beside the grammar.
///
/// Ownership: none passes. Threads: one at a time on `how`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_read_options_set_lexicon(
    how: Option<&mut wta_read_options>,
    path: *const c_char,
) -> wta_status {
    guard(|| unsafe { change(how, |how| Ok(how.lexicon(c_string(path, "path")?))) })
}

/// Reads only this forest of a file that holds many, counting from 1.
///
/// Ownership: none passes. Threads: one at a time on `how`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_read_options_set_forest(
    how: Option<&mut wta_read_options>,
    number: usize,
) -> wta_status {
    guard(|| change(how, |how| Ok(how.forest(number))))
}

/// Frees read options.
///
/// Ownership: takes `options`. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_read_options_free(options: Option<Box<wta_read_options>>) {
    drop(options);
}

/// Reads a file in any format, and undoes gzip. `how` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_read_file(
    path: *const c_char,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || AnyAutomaton::read_file(c_string(path, "path")?, &reading(how, options)))
    }
}

/// Reads the content of a file from memory. For text, the length can be WTA_TERMINATED. `how`
/// may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_read_buffer(
    data: *const c_void,
    length: usize,
    how: Option<&wta_read_options>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            AnyAutomaton::from_bytes(bytes(data.cast(), length, "data")?, &reading(how, options))
        })
    }
}

/// Writes a file, through gzip if the path ends in ".gz". A failure leaves the file as it was.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_write_file(
    automaton: Option<&wta_automaton>,
    path: *const c_char,
    format: wta_format,
    options: Option<&wta_options>,
) -> wta_status {
    guard(|| unsafe {
        get(automaton)?.write_file(c_string(path, "path")?, &writing(format, options)?)
    })
}

/// The content of a file, in memory.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_write_buffer(
    automaton: Option<&wta_automaton>,
    format: wta_format,
    gzip: bool,
    options: Option<&wta_options>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.to_bytes(&writing(format, options)?.gzip(gzip))) }
}

/// Whether a transition has a tag, which not every format holds.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_has_tags(
    automaton: Option<&wta_automaton>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.has_tags())) }
}
