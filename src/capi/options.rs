//! Budgets, tolerance, threads, cancellation and progress.

use std::ffi::{CString, c_char, c_void};
use std::time::Duration;

use super::guard::{guard, produce};
use super::handle::{change, get, null};
use super::status::wta_status;
use crate::{Cancellation, Error, Options, Progress};

/// The budget, tolerance and threads of an operation. An operation that runs out of budget fails;
/// it never returns part of a result.
pub struct wta_options(Options);
handle!(wta_options(Options), "options");

/// The options behind a handle, or for NULL the defaults.
pub(super) fn or_default(options: Option<&wta_options>) -> Options {
    options.map_or_else(Options::new, |options| options.0.clone())
}

/// The defaults: one thread, 2 GiB of memory and no other limit.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_options_new(out: *mut *mut wta_options) -> wta_status {
    unsafe { produce(out, || Ok(Options::new())) }
}

/// A copy, which shares the cancellation switch and the progress callback. `options` may be NULL.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_options_clone(
    options: Option<&wta_options>,
    out: *mut *mut wta_options,
) -> wta_status {
    unsafe { produce(out, || Ok(or_default(options))) }
}

/// Limits the states that a construction may create.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_max_states(
    options: Option<&mut wta_options>,
    states: usize,
) -> wta_status {
    guard(|| change(options, |options| Ok(options.max_states(states))))
}

/// Limits the memory that an operation may hold besides its input. SIZE_MAX is no limit.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_max_bytes(
    options: Option<&mut wta_options>,
    bytes: usize,
) -> wta_status {
    guard(|| change(options, |options| Ok(options.max_bytes(bytes))))
}

/// Limits the time of each call. Infinity is no limit.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_timeout(
    options: Option<&mut wta_options>,
    seconds: f64,
) -> wta_status {
    guard(|| {
        change(options, |options| {
            if seconds.is_nan() || seconds < 0.0 {
                let message = format!("the timeout must be 0 seconds or more, not {seconds}");
                return Err(Error::invalid_argument(message));
            }
            Ok(options.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
        })
    })
}

/// Sets how far apart two floating-point weights may be and still count as equal: relative for real
/// and viterbi, absolute for costs. It is at least 0, which means exact, and below 1. The default
/// is 1e-10 for merging states and 1e-7 for comparing automata.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_tolerance(
    options: Option<&mut wta_options>,
    tolerance: f64,
) -> wta_status {
    guard(|| {
        change(options, |options| {
            let options = options.tolerance(tolerance);
            options.merge_tolerance().map(|_| options)
        })
    })
}

/// Allows up to this many threads; 0 means one for each core. Results do not depend on it.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_threads(
    options: Option<&mut wta_options>,
    threads: usize,
) -> wta_status {
    guard(|| change(options, |options| Ok(options.threads(threads))))
}

/// Makes operations watch a cancellation switch.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_set_cancellation(
    options: Option<&mut wta_options>,
    cancellation: Option<&wta_cancellation>,
) -> wta_status {
    guard(|| change(options, |options| Ok(options.cancellation(get(cancellation)?))))
}

/// Hears how far an operation has come: the step under way, which is a C string that lasts for this
/// call, the states that the step has created, the bytes in use, and the time since the operation
/// began. It must return normally; to stop the operation, it calls wta_cancellation_cancel.
pub type wta_progress_callback = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        operation: *const c_char,
        states: usize,
        bytes: usize,
        seconds: f64,
    ),
>;

/// Hears that the library has no more use for `user_data`.
pub type wta_release_callback = Option<unsafe extern "C" fn(user_data: *mut c_void)>;

struct Listener {
    callback: wta_progress_callback,
    user_data: *mut c_void,
    release: wta_release_callback,
}

// SAFETY: the header makes the callbacks answer for every thread that uses the options.
unsafe impl Send for Listener {}
unsafe impl Sync for Listener {}

impl Listener {
    fn report(&self, progress: &Progress) {
        let Progress { operation, states, bytes, elapsed } = *progress;
        let (operation, seconds) =
            (CString::new(operation).unwrap_or_default(), elapsed.as_secs_f64());
        if let Some(callback) = self.callback {
            unsafe { callback(self.user_data, operation.as_ptr(), states, bytes, seconds) };
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            unsafe { release(self.user_data) };
        }
    }
}

/// Makes operations call `callback` about ten times a second, on the thread that called them.
/// The library keeps `user_data` until these options and all that was made with them are freed, and
/// then passes it to `release`. Both `user_data` and `release` may be NULL.
///
/// Ownership: none passes. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_options_set_progress(
    options: Option<&mut wta_options>,
    callback: wta_progress_callback,
    user_data: *mut c_void,
    release: wta_release_callback,
) -> wta_status {
    guard(|| {
        change(options, |options| {
            callback.ok_or_else(|| null("callback"))?;
            let listener = Listener { callback, user_data, release };
            Ok(options.on_progress(move |progress| listener.report(progress)))
        })
    })
}

/// Frees options.
///
/// Ownership: takes `options`. Threads: one at a time on `options`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_options_free(options: Option<Box<wta_options>>) {
    drop(options);
}

/// A switch that stops operations from another thread.
pub struct wta_cancellation(Cancellation);
handle!(wta_cancellation(Cancellation), "cancellation");

/// A switch that is not thrown.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_cancellation_new(out: *mut *mut wta_cancellation) -> wta_status {
    unsafe { produce(out, || Ok(Cancellation::new())) }
}

/// Makes every operation that watches the switch fail with WTA_ERROR_CANCELLED, now and later.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn wta_cancellation_cancel(cancellation: Option<&wta_cancellation>) -> wta_status {
    guard(|| get(cancellation).map(Cancellation::cancel))
}

/// Whether the switch was thrown.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_cancellation_is_cancelled(
    cancellation: Option<&wta_cancellation>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(cancellation)?.is_cancelled())) }
}

/// Frees the handle of a switch. Options that watch the switch keep it.
///
/// Ownership: takes `cancellation`. Threads: one at a time on `cancellation`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_cancellation_free(cancellation: Option<Box<wta_cancellation>>) {
    drop(cancellation);
}
