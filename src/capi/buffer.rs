//! Text and bytes that the library makes for the caller.

use std::ffi::c_char;

use super::arguments::check_index;
use super::guard::{lend, produce};
use super::handle::{Output, get};
use super::status::wta_status;

/// Bytes that the library made, followed by a NUL so that text is a C string.
pub struct wta_buffer(Vec<u8>);

impl Output<*mut wta_buffer> for Vec<u8> {
    fn into_raw(mut self) -> *mut wta_buffer {
        self.push(0);
        Box::into_raw(Box::new(wta_buffer(self)))
    }
}

impl Output<*mut wta_buffer> for String {
    fn into_raw(self) -> *mut wta_buffer {
        self.into_bytes().into_raw()
    }
}

/// The bytes, which last until the buffer is freed. NULL counts as an empty buffer.
///
/// Ownership: the result is borrowed. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_buffer_data(buffer: Option<&wta_buffer>) -> *const c_char {
    buffer.map_or(c"".as_ptr(), |buffer| buffer.0.as_ptr().cast())
}

/// The number of bytes, without the NUL after them. NULL counts as an empty buffer.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_buffer_length(buffer: Option<&wta_buffer>) -> usize {
    buffer.map_or(0, |buffer| buffer.0.len() - 1)
}

/// Frees a buffer.
///
/// Ownership: takes `buffer`. Threads: one at a time on `buffer`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_buffer_free(buffer: Option<Box<wta_buffer>>) {
    drop(buffer);
}

/// A list of texts.
pub struct wta_strings(Vec<String>);
handle!(wta_strings(Vec<String>), "strings");

/// The number of texts.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_strings_count(
    strings: Option<&wta_strings>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(strings)?.len())) }
}

/// One of the texts.
///
/// Ownership: `*out` is borrowed from `strings`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_strings_get(
    strings: Option<&wta_strings>,
    index: usize,
    out: *mut *const c_char,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let strings = get(strings)?;
            check_index(index, strings.len(), "string")?;
            Ok(strings[index].as_bytes())
        })
    }
}

/// Frees a list of texts.
///
/// Ownership: takes `strings`. Threads: one at a time on `strings`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_strings_free(strings: Option<Box<wta_strings>>) {
    drop(strings);
}
