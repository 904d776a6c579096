//! The one guard around every call: no panic crosses, and outputs are written only on success.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::handle::{Output, null};
use super::status::{self, wta_status};
use crate::Result;

/// Runs a call that has no result.
pub(super) fn guard(call: impl FnOnce() -> Result<()>) -> wta_status {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(())) => wta_status::WTA_OK,
        Ok(Err(error)) => status::record(&error),
        Err(panic) => status::record_panic(&*panic),
    }
}

/// Runs a call and stores its result.
///
/// # Safety
/// `out` is NULL or can be written.
pub(super) unsafe fn produce<Raw, T: Output<Raw>>(
    out: *mut Raw,
    call: impl FnOnce() -> Result<T>,
) -> wta_status {
    guard(|| {
        if out.is_null() {
            return Err(null("output"));
        }
        unsafe { out.write(call()?.into_raw()) };
        Ok(())
    })
}

/// Runs a call and points C at the slice that it returns.
///
/// # Safety
/// `out` and `out_length` are NULL or can be written, and a `T` has the layout of a `Raw`.
pub(super) unsafe fn lend<'a, Raw, T: 'a>(
    out: *mut *const Raw,
    out_length: *mut usize,
    call: impl FnOnce() -> Result<&'a [T]>,
) -> wta_status {
    const { assert!(size_of::<T>() == size_of::<Raw>()) };
    guard(|| {
        if out.is_null() || out_length.is_null() {
            return Err(null("output"));
        }
        let items = call()?;
        unsafe {
            out.write(items.as_ptr().cast());
            out_length.write(items.len());
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let mut out = 7u32;
        let status = unsafe { produce::<_, u32>(&mut out, || panic!("index {}", 3 + 1)) };
        assert!(matches!(status, wta_status::WTA_ERROR_INTERNAL));
        assert_eq!(unsafe { CStr::from_ptr(status::wta_last_error()) }, c"a bug in wta: index 4");
        assert_eq!(out, 7);
    }
}
