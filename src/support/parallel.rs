//! Scoped threads, started only when the caller allows more than one.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

/// Runs `first` on this thread and `second` beside it, or after it when `threads` is 1.
pub(crate) fn join<A, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads < 2 {
        return (first(), second());
    }
    // If the system refuses a thread, the job is still here to run on this one.
    let job = Mutex::new(Some(second));
    let run = || job.lock().ok().and_then(|mut job| job.take()).map(|job| job());
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, run);
        let first = first();
        let second = match worker {
            Ok(worker) => worker.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => run(),
        };
        (first, second.expect("the job runs exactly once"))
    })
}

/// Applies `job` to every item on up to `threads` threads. The results keep the items' order.
pub(crate) fn map<T: Send, R: Send>(
    threads: usize,
    mut items: Vec<T>,
    job: &(impl Fn(T) -> R + Sync),
) -> Vec<R> {
    if threads < 2 || items.len() < 2 {
        return items.into_iter().map(job).collect();
    }
    let threads = threads.min(items.len());
    let here = threads / 2;
    let rest = items.split_off(items.len() * here / threads);
    let (mut results, more) =
        join(threads, || map(here, items, job), || map(threads - here, rest, job));
    results.extend(more);
    results
}

/// Cuts `output` into a run for each thread, and has `job` fill each, given where it starts.
/// A short output stays whole, since a thread costs more than it would save.
pub(crate) fn fill<T: Send, R: Send>(
    threads: usize,
    output: &mut [T],
    job: impl Fn(usize, &mut [T]) -> R + Sync,
) -> Vec<R> {
    const SHORTEST_RUN: usize = 1 << 15;
    let length = output.len().div_ceil(threads).max(SHORTEST_RUN);
    let runs = output.chunks_mut(length).enumerate().collect();
    map(threads, runs, &|(number, run)| job(number * length, run))
}
