//! Holds a running operation to its budget.

use std::cell::Cell;
use std::time::Duration;

use super::error::{Error, ErrorKind, Resource, Result};
use super::options::{Options, Progress};

/// Units of work (each some nanoseconds) between looks at the clock and the cancellation switch.
const WORK_PER_CHECK: usize = 1 << 13;

/// One operation's account of time, states and bytes.
///
/// Every loop that can run long calls [`work`](Self::work), and whatever grows calls
/// [`size`](Self::size). A meter stays on its thread: a worker makes its own from
/// [`worker_options`](Self::worker_options).
pub(crate) struct Meter {
    options: Options,
    operation: &'static str,
    work_left: Cell<usize>,
    states: Cell<usize>,
    bytes: Cell<usize>,
}

impl Meter {
    /// Starts to meter `operation`, a noun that begins the message: "determinization ran out of…".
    pub(crate) fn new(options: &Options, operation: &'static str) -> Result<Self> {
        let meter = Self {
            options: options.start(),
            operation,
            work_left: Cell::new(WORK_PER_CHECK),
            states: Cell::new(0),
            bytes: Cell::new(0),
        };
        meter.check()?;
        Ok(meter)
    }

    /// The options for a step of this operation: the same deadline, and the bytes that are left.
    pub(crate) fn options(&self) -> Options {
        self.options.holding(self.bytes.get())
    }

    /// The options for a step on another thread, which must not report progress.
    pub(crate) fn worker_options(&self) -> Options {
        let mut options = self.options().threads(1);
        options.progress = None;
        options
    }

    /// The number of threads that the caller allows.
    pub(crate) fn threads(&self) -> usize {
        self.options.threads
    }

    /// Counts `amount` small steps, and now and then checks the time and the cancellation switch.
    #[inline]
    pub(crate) fn work(&self, amount: usize) -> Result<()> {
        match self.work_left.get().checked_sub(amount) {
            Some(left) => {
                self.work_left.set(left);
                Ok(())
            }
            None => self.check(),
        }
    }

    /// Records the states created and the bytes held so far, both as totals.
    #[inline]
    pub(crate) fn size(&self, states: usize, bytes: usize) -> Result<()> {
        self.states.set(states);
        if states > self.options.max_states {
            return Err(self.exhausted(Resource::States));
        }
        self.bytes(bytes)
    }

    /// Records the total of bytes held. Call it before a large allocation, not after.
    #[inline]
    pub(crate) fn bytes(&self, bytes: usize) -> Result<()> {
        self.bytes.set(bytes);
        if bytes.saturating_add(self.options.held_bytes) > self.options.max_bytes {
            return Err(self.exhausted(Resource::Bytes));
        }
        Ok(())
    }

    /// Checks that `bytes` more would fit for a moment, without recording them.
    #[inline]
    pub(crate) fn briefly(&self, bytes: usize) -> Result<()> {
        let held = self.bytes.get();
        self.bytes(held.saturating_add(bytes)).and_then(|()| self.bytes(held))
    }

    /// Adds to the total of bytes held.
    pub(crate) fn more_bytes(&self, bytes: usize) -> Result<()> {
        self.bytes(self.bytes.get().saturating_add(bytes))
    }

    /// Checks the time and the cancellation switch now, and reports progress.
    #[cold]
    pub(crate) fn check(&self) -> Result<()> {
        self.work_left.set(WORK_PER_CHECK);
        let elapsed = self.options.started.map_or(Duration::ZERO, |started| started.elapsed());
        if let Some(callback) = &self.options.progress {
            let bytes = self.bytes.get().saturating_add(self.options.held_bytes);
            callback(&Progress {
                operation: self.operation,
                states: self.states.get(),
                bytes,
                elapsed,
            });
        }
        if self.options.cancellation.as_ref().is_some_and(|switch| switch.is_cancelled()) {
            return Err(Error::new(
                ErrorKind::Cancelled,
                format!("{} was cancelled", self.operation),
            ));
        }
        if self.options.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Err(self.exhausted(Resource::Time));
        }
        Ok(())
    }

    #[cold]
    fn exhausted(&self, resource: Resource) -> Error {
        let Options { max_states, max_bytes, timeout, .. } = self.options;
        let limit = match resource {
            Resource::States => format!("{max_states} states"),
            Resource::Bytes if max_bytes >= 1 << 20 => format!("{} MiB of memory", max_bytes >> 20),
            Resource::Bytes => format!("{max_bytes} bytes of memory"),
            Resource::Time => format!("{} seconds", timeout.unwrap_or_default().as_secs_f64()),
        };
        let message = format!("{} ran out of its budget of {limit}", self.operation);
        Error::new(ErrorKind::Budget(resource), message)
    }
}
