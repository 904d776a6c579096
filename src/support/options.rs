//! What a caller sets for any operation: budget, tolerance, threads, cancellation and progress.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, Result};

type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The budget, tolerance and threads of an operation.
///
/// An operation that runs out of budget fails with [`ErrorKind::Budget`](crate::ErrorKind::Budget);
/// it never returns part of a result.
///
/// ```
/// use std::time::Duration;
/// let options = wta::Options::new().max_states(1_000_000).timeout(Duration::from_secs(10));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) max_states: usize,
    pub(crate) max_bytes: usize,
    pub(crate) timeout: Option<Duration>,
    pub(crate) threads: usize,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) progress: Option<ProgressCallback>,
    tolerance: Option<f64>,
    /// When the outermost operation began, so that its steps share one timeout.
    pub(crate) started: Option<Instant>,
    /// What the earlier steps of the outermost operation still hold of the byte budget.
    pub(crate) held_bytes: usize,
}

impl Options {
    /// The byte budget unless one is set: 2 GiB.
    pub const DEFAULT_MAX_BYTES: usize = 2 << 30;
    /// The tolerance for merging states unless one is set.
    pub const MERGE_TOLERANCE: f64 = 1e-10;
    /// The tolerance for comparing automata unless one is set. It is the looser of the two, or a
    /// minimized automaton would differ from its input.
    pub const COMPARE_TOLERANCE: f64 = 1e-7;

    /// The defaults: one thread, the default byte budget and no other limit.
    pub fn new() -> Self {
        Self {
            max_states: usize::MAX,
            max_bytes: Self::DEFAULT_MAX_BYTES,
            timeout: None,
            threads: 1,
            cancellation: None,
            progress: None,
            tolerance: None,
            started: None,
            held_bytes: 0,
        }
    }

    /// Limits the states that a construction may create.
    pub fn max_states(mut self, states: usize) -> Self {
        self.max_states = states;
        self
    }

    /// Limits the memory that an operation may hold besides its input. `usize::MAX` is no limit.
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// Limits the time of each call.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Sets how far apart two floating-point weights may be and still count as equal: relative for
    /// `real` and `viterbi`, absolute for the costs of `log` and `tropical`. Zero means exact.
    /// An operation refuses a tolerance that is not at least 0 and below 1.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Allows up to this many threads; 0 means one for each core. Results do not depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            _ => threads,
        };
        self
    }

    /// Lets another thread stop the operation through `cancellation`.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.cancellation = Some(cancellation.clone());
        self
    }

    /// Calls `callback` about ten times a second, on the thread that called the operation.
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        const INTERVAL: Duration = Duration::from_millis(100);
        // The steps of an operation each have a meter, so the pace is kept here.
        let (made, due) = (Instant::now(), AtomicU64::new(0));
        self.progress = Some(Arc::new(move |progress| {
            let now = made.elapsed().as_millis() as u64;
            if progress.elapsed >= INTERVAL && now >= due.load(Ordering::Relaxed) {
                due.store(now + INTERVAL.as_millis() as u64, Ordering::Relaxed);
                callback(progress);
            }
        }));
        self
    }

    pub(crate) fn merge_tolerance(&self) -> Result<f64> {
        self.tolerance_or(Self::MERGE_TOLERANCE)
    }

    pub(crate) fn compare_tolerance(&self) -> Result<f64> {
        self.tolerance_or(Self::COMPARE_TOLERANCE)
    }

    fn tolerance_or(&self, default: f64) -> Result<f64> {
        match self.tolerance.unwrap_or(default) {
            tolerance if (0.0..1.0).contains(&tolerance) => Ok(tolerance),
            tolerance => Err(Error::invalid_argument(format!(
                "the tolerance must be at least 0 and below 1, not {tolerance}"
            ))),
        }
    }

    /// These options for the steps of an operation that starts now: they share its timeout.
    pub(crate) fn start(&self) -> Self {
        Self { started: self.started.or_else(|| Some(Instant::now())), ..self.clone() }
    }

    /// These options for a step that runs while `bytes` of the budget are in use elsewhere.
    pub(crate) fn holding(&self, bytes: usize) -> Self {
        Self { held_bytes: self.held_bytes.saturating_add(bytes), ..self.clone() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("max_states", &self.max_states)
            .field("max_bytes", &self.max_bytes)
            .field("timeout", &self.timeout)
            .field("tolerance", &self.tolerance)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}

/// A switch that stops operations from another thread. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that is not thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every operation that watches this switch fail with
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled), now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far an operation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way, such as `determinization`.
    pub operation: &'static str,
    /// The states that the step has created.
    pub states: usize,
    /// The bytes in use of the budget.
    pub bytes: usize,
    /// The time since the call began.
    pub elapsed: Duration,
}
