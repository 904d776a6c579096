//! Statuses, and the last error of each thread.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};

use crate::{Error, ErrorKind, Resource};

/// How a call ended. The numbers never change, and later versions may add more.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum wta_status {
    /// It succeeded.
    WTA_OK = 0,
    /// An argument breaks the rules of the call.
    WTA_ERROR_INVALID_ARGUMENT = 1,
    /// A file could not be read or written.
    WTA_ERROR_IO = 2,
    /// Input is not valid in its format or encoding.
    WTA_ERROR_SYNTAX = 3,
    /// A weight is not an element of its semiring.
    WTA_ERROR_INVALID_WEIGHT = 4,
    /// Two operands are over different semirings.
    WTA_ERROR_SEMIRING_MISMATCH = 5,
    /// The semiring lacks a law that the operation needs, or a format cannot hold the automaton.
    WTA_ERROR_UNSUPPORTED = 6,
    /// A sum has no limit, or a cycle improves without end.
    WTA_ERROR_DIVERGES = 7,
    /// A weight of the result is too large or too small for the semiring to store.
    WTA_ERROR_OUT_OF_RANGE = 8,
    /// Input or a result is past one of the library's fixed limits.
    WTA_ERROR_LIMIT = 9,
    /// The budget of states ran out.
    WTA_ERROR_BUDGET_STATES = 10,
    /// The budget of bytes ran out.
    WTA_ERROR_BUDGET_BYTES = 11,
    /// The budget of time ran out.
    WTA_ERROR_BUDGET_TIME = 12,
    /// The call was stopped through a wta_cancellation.
    WTA_ERROR_CANCELLED = 13,
    /// The library has a bug. Free any handle that the call took without `const`.
    WTA_ERROR_INTERNAL = 14,
}

use wta_status::*;

impl From<ErrorKind> for wta_status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::InvalidArgument => WTA_ERROR_INVALID_ARGUMENT,
            ErrorKind::Io => WTA_ERROR_IO,
            ErrorKind::Syntax => WTA_ERROR_SYNTAX,
            ErrorKind::InvalidWeight => WTA_ERROR_INVALID_WEIGHT,
            ErrorKind::SemiringMismatch => WTA_ERROR_SEMIRING_MISMATCH,
            ErrorKind::Unsupported => WTA_ERROR_UNSUPPORTED,
            ErrorKind::Diverges => WTA_ERROR_DIVERGES,
            ErrorKind::OutOfRange => WTA_ERROR_OUT_OF_RANGE,
            ErrorKind::Limit => WTA_ERROR_LIMIT,
            ErrorKind::Budget(Resource::States) => WTA_ERROR_BUDGET_STATES,
            ErrorKind::Budget(Resource::Bytes) => WTA_ERROR_BUDGET_BYTES,
            ErrorKind::Budget(Resource::Time) => WTA_ERROR_BUDGET_TIME,
            ErrorKind::Cancelled => WTA_ERROR_CANCELLED,
        }
    }
}

/// By the number of the status.
const DESCRIPTIONS: [&CStr; WTA_ERROR_INTERNAL as usize + 1] = [
    c"success",
    c"invalid argument",
    c"input or output failed",
    c"syntax error",
    c"invalid weight",
    c"different semirings",
    c"unsupported",
    c"no limit",
    c"weight out of range",
    c"past a fixed limit",
    c"out of states",
    c"out of memory budget",
    c"out of time",
    c"cancelled",
    c"internal error",
];

#[derive(Default)]
struct LastError {
    message: CString,
    file: CString,
    line: u64,
    column: u64,
    states: Vec<CString>,
}

thread_local! {
    static LAST_ERROR: RefCell<LastError> = RefCell::default();
}

/// Makes `error` the last one of this thread.
pub(super) fn record(error: &Error) -> wta_status {
    store(LastError {
        message: c_text(&error.to_string()),
        file: error.file().map(|file| c_text(&file.to_string_lossy())).unwrap_or_default(),
        line: error.line().unwrap_or(0),
        column: error.column().unwrap_or(0),
        states: error.states().iter().map(|state| c_text(state)).collect(),
    });
    error.kind().into()
}

pub(super) fn record_panic(panic: &(dyn Any + Send)) -> wta_status {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(panic.downcast_ref().copied()).unwrap_or("a panic");
    store(LastError { message: c_text(&format!("a bug in wta: {cause}")), ..LastError::default() });
    WTA_ERROR_INTERNAL
}

fn store(error: LastError) {
    // A destructor may call in while its thread ends, when there is nowhere to keep a message.
    let _ = LAST_ERROR.try_with(|last| last.replace(error));
}

fn last<T>(otherwise: T, read: impl FnOnce(&LastError) -> Option<T>) -> T {
    LAST_ERROR.try_with(|last| read(&last.borrow())).ok().flatten().unwrap_or(otherwise)
}

fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// The version of the library, such as "0.1.0". The string is static.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A few words for a wta_status. The string is static.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_status_description(status: c_int) -> *const c_char {
    let known = usize::try_from(status).ok().and_then(|number| DESCRIPTIONS.get(number));
    known.unwrap_or(&c"unknown status").as_ptr()
}

/// The cause and place of the last failure on this thread, or "" if there was none. The string is
/// the library's, and lasts until the next failure on this thread.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_last_error() -> *const c_char {
    last(c"".as_ptr(), |error| Some(error.message.as_ptr()))
}

/// The file at fault in this thread's last failure, or "". It lasts as wta_last_error() does.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_last_error_file() -> *const c_char {
    last(c"".as_ptr(), |error| Some(error.file.as_ptr()))
}

/// The line at fault in this thread's last failure, from 1; or 0.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_last_error_line() -> u64 {
    last(0, |error| Some(error.line))
}

/// The column at fault in this thread's last failure, in characters from 1; or 0.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_last_error_column() -> u64 {
    last(0, |error| Some(error.column))
}

/// The name of one of the states at fault in this thread's last failure, or NULL past the last of
/// them. It lasts as wta_last_error() does.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_last_error_state(index: usize) -> *const c_char {
    last(std::ptr::null(), |error| Some(error.states.get(index)?.as_ptr()))
}
