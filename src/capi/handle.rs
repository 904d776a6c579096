//! How Rust values become C's handles and numbers.

use crate::automaton::{NodeId, StateId, SymbolId};
use crate::{Error, Result};

/// An opaque type of the header, around one Rust value.
pub(super) trait Handle {
    type Inner;
    /// What messages call it.
    const NAME: &str;

    fn inner(&self) -> &Self::Inner;
    fn inner_mut(&mut self) -> &mut Self::Inner;
}

/// A result, and what C gets for it.
pub(super) trait Output<Raw> {
    fn into_raw(self) -> Raw;
}

/// Makes `$handle` the handle of `$inner`. The struct is declared apart, where cbindgen can see it.
macro_rules! handle {
    ($handle:ident($inner:ty), $name:literal) => {
        impl $crate::capi::handle::Handle for $handle {
            type Inner = $inner;
            const NAME: &str = $name;

            fn inner(&self) -> &$inner {
                &self.0
            }

            fn inner_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }

        impl $crate::capi::handle::Output<*mut $handle> for $inner {
            fn into_raw(self) -> *mut $handle {
                Box::into_raw(Box::new($handle(self)))
            }
        }
    };
}

/// The value behind a handle that must not be NULL.
pub(super) fn get<H: Handle>(handle: Option<&H>) -> Result<&H::Inner> {
    handle.map(H::inner).ok_or_else(|| null(H::NAME))
}

/// The value behind a handle that must not be NULL, to change.
pub(super) fn get_mut<H: Handle>(handle: Option<&mut H>) -> Result<&mut H::Inner> {
    handle.map(H::inner_mut).ok_or_else(|| null(H::NAME))
}

/// Applies a builder method to the value behind a handle, which a failure leaves as it was.
pub(super) fn change<H: Handle<Inner: Clone>>(
    handle: Option<&mut H>,
    method: impl FnOnce(H::Inner) -> Result<H::Inner>,
) -> Result<()> {
    let value = get_mut(handle)?;
    *value = method(value.clone())?;
    Ok(())
}

#[cold]
pub(super) fn null(name: &str) -> Error {
    Error::invalid_argument(format!("NULL was given for the {name}"))
}

impl<H, T: Output<*mut H>> Output<*mut H> for Option<T> {
    fn into_raw(self) -> *mut H {
        self.map_or(std::ptr::null_mut(), T::into_raw)
    }
}

macro_rules! numbers {
    ($($number:ty),+) => {$(
        impl Output<$number> for $number {
            fn into_raw(self) -> $number {
                self
            }
        }
    )+};
}
numbers!(bool, u32, u64, usize, f64);

macro_rules! ids {
    ($($id:ty),+) => {$(
        impl Output<u32> for $id {
            fn into_raw(self) -> u32 {
                self.into()
            }
        }

        impl Output<u32> for Option<$id> {
            fn into_raw(self) -> u32 {
                self.map_or(u32::MAX, u32::from)
            }
        }
    )+};
}
ids!(StateId, SymbolId, NodeId);
