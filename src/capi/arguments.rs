//! Checks what C passes in: texts, arrays, ids and the values of enumerations.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::slice;

use super::handle::{Handle, get, null};
use crate::{Error, Result};

/// The array of `length` items at `items`.
///
/// # Safety
/// `items` is NULL or has that many items, and a `T` has the layout of a `Raw`.
pub(super) unsafe fn array<'a, Raw, T>(
    items: *const Raw,
    length: usize,
    name: &str,
) -> Result<&'a [T]> {
    const { assert!(size_of::<T>() == size_of::<Raw>()) };
    if length == 0 {
        Ok(&[])
    } else if items.is_null() {
        Err(null(name))
    } else if length > isize::MAX as usize / size_of::<T>() {
        Err(Error::invalid_argument(format!("the {name} cannot have the length {length}")))
    } else {
        Ok(unsafe { slice::from_raw_parts(items.cast(), length) })
    }
}

/// The array at `items`, or `None` for NULL.
///
/// # Safety
/// As for [`array()`].
pub(super) unsafe fn optional_array<'a, T>(
    items: *const T,
    length: usize,
    name: &str,
) -> Result<Option<&'a [T]>> {
    (!items.is_null()).then(|| unsafe { array(items, length, name) }).transpose()
}

/// The `length` bytes at `data`, or for `WTA_TERMINATED` those up to the first NUL.
///
/// # Safety
/// `data` is NULL or has those bytes.
pub(super) unsafe fn bytes<'a>(data: *const c_char, length: usize, name: &str) -> Result<&'a [u8]> {
    match length {
        usize::MAX if !data.is_null() => Ok(unsafe { CStr::from_ptr(data) }.to_bytes()),
        _ => unsafe { array(data, length, name) },
    }
}

/// Those [`bytes`] as text.
///
/// # Safety
/// As for [`bytes`].
pub(super) unsafe fn utf8<'a>(text: *const c_char, length: usize, name: &str) -> Result<&'a str> {
    str::from_utf8(unsafe { bytes(text, length, name) }?).map_err(|error| {
        let place = error.valid_up_to();
        Error::invalid_argument(format!("invalid UTF-8 at byte {place} of the {name}"))
    })
}

/// The text of a C string.
///
/// # Safety
/// `text` is NULL or ends in a NUL.
pub(super) unsafe fn c_string<'a>(text: *const c_char, name: &str) -> Result<&'a str> {
    unsafe { utf8(text, usize::MAX, name) }
}

/// The texts of an array of C strings.
///
/// # Safety
/// As for [`array()`], and for each item as for [`c_string`].
pub(super) unsafe fn c_strings<'a>(
    texts: *const *const c_char,
    count: usize,
    name: &str,
) -> Result<Vec<&'a str>> {
    unsafe { array(texts, count, name)?.iter().map(|&text| c_string(text, name)).collect() }
}

/// The values behind an array of handles.
///
/// # Safety
/// As for [`array()`], and each item is NULL or a live handle.
pub(super) unsafe fn handles<'a, H: Handle + 'a>(
    handles: *const *const H,
    count: usize,
) -> Result<Vec<&'a H::Inner>> {
    unsafe { array::<_, Option<&H>>(handles, count, H::NAME) }?.iter().copied().map(get).collect()
}

/// An array of the caller's that is known to be long enough, or that is not wanted.
///
/// Making one can fail and filling it cannot, so a call makes all of its own before it fills any.
pub(super) struct Destination<'a, T>(&'a mut [MaybeUninit<T>]);

impl<T> Destination<'_, T> {
    /// The array at `items`, for `needed` results.
    ///
    /// # Safety
    /// `items` is NULL or has room for `length` items, which nothing else refers to.
    pub(super) unsafe fn new(
        items: *mut T,
        length: usize,
        needed: usize,
        name: &str,
    ) -> Result<Self> {
        if items.is_null() {
            return Ok(Self(&mut []));
        }
        if length < needed {
            let message = format!("the array of {name} has room for {length}, but needs {needed}");
            return Err(Error::invalid_argument(message));
        }
        Ok(Self(unsafe { slice::from_raw_parts_mut(items.cast(), needed) }))
    }

    pub(super) fn fill<I: IntoIterator<Item = T>>(self, results: impl FnOnce() -> I) {
        if !self.0.is_empty() {
            for (slot, result) in self.0.iter_mut().zip(results()) {
                slot.write(result);
            }
        }
    }
}

/// Fails unless `index` is one of the `count` things of its kind.
pub(super) fn check_index(index: usize, count: usize, thing: &str) -> Result<()> {
    if index < count {
        return Ok(());
    }
    Err(Error::invalid_argument(format!("there is no {thing} {index}: the count is {count}")))
}

/// An enumeration of the header: each of its numbers, with the Rust value for it.
pub(super) struct Enumeration<T: 'static> {
    pub(super) name: &'static str,
    pub(super) values: &'static [(u32, T)],
}

impl<T: Copy + PartialEq> Enumeration<T> {
    pub(super) fn value(&self, number: u32) -> Result<T> {
        let found = self.values.iter().find(|&&(known, _)| known == number);
        found.map(|&(_, value)| value).ok_or_else(|| {
            Error::invalid_argument(format!("{number} is not a value of {}", self.name))
        })
    }

    pub(super) fn number(&self, value: T) -> u32 {
        let found = self.values.iter().find(|&&(_, known)| known == value);
        found.expect("the header has a number for every value").0
    }
}
