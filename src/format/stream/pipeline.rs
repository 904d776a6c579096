//! Works on a stream of items with several threads, and keeps their order.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::support::error::Result;

/// Passes each item of `produce` through `work` to `consume`, in order, until one of them fails.
///
/// Only `work` runs on other threads, so the streams at either end need not be `Send`. A few items
/// for each thread are under way at once, and one item alone starts no thread. An error of
/// `produce` comes after all earlier items are consumed, as it would on one thread.
pub(crate) fn in_order<T: Send, R: Send>(
    threads: usize,
    produce: &mut dyn FnMut() -> Result<Option<T>>,
    work: &(dyn Fn(T) -> R + Sync),
    consume: &mut dyn FnMut(R) -> Result<()>,
) -> Result<()> {
    if threads < 2 {
        // Even an empty scope of threads allocates what Valgrind reports as lost in a C program.
        while let Some(item) = produce()? {
            consume(work(item))?;
        }
        return Ok(());
    }
    let window = threads.saturating_mul(4);
    let state =
        State { waiting: VecDeque::new(), results: VecDeque::new(), consumed: 0, closed: false };
    let queue = Queue { state: Mutex::new(state), changed: Condvar::new() };
    thread::scope(|scope| {
        let _close = CloseOnDrop(&queue);
        let (mut under_way, mut started, mut ending) = (0, 1, None);
        loop {
            while ending.is_none() && under_way < window {
                match produce() {
                    Ok(Some(item)) => queue.submit(item),
                    end => {
                        ending = Some(end.map(drop));
                        break;
                    }
                }
                under_way += 1;
                if started < threads.min(under_way) {
                    started += 1;
                    // If the system refuses a thread, this one does the work.
                    let _ = thread::Builder::new().spawn_scoped(scope, || queue.serve(work));
                }
            }
            if under_way == 0 {
                return ending.unwrap_or(Ok(()));
            }
            if let Some(result) = queue.advance(work) {
                under_way -= 1;
                consume(result.unwrap_or_else(|panic| resume_unwind(panic)))?;
            }
        }
    })
}

struct Queue<T, R> {
    state: Mutex<State<T, R>>,
    changed: Condvar,
}

struct State<T, R> {
    /// The items that no thread has taken, with their numbers.
    waiting: VecDeque<(usize, T)>,
    /// A place for the result of each item from the number `consumed` on.
    results: VecDeque<Option<thread::Result<R>>>,
    consumed: usize,
    closed: bool,
}

type Guard<'a, T, R> = MutexGuard<'a, State<T, R>>;

impl<T, R> Queue<T, R> {
    fn lock(&self) -> Guard<'_, T, R> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn submit(&self, item: T) {
        let mut state = self.lock();
        let number = state.consumed + state.results.len();
        state.waiting.push_back((number, item));
        state.results.push_back(None);
        drop(state);
        self.changed.notify_all();
    }

    /// Returns the next result if it is ready, and else helps it along.
    fn advance(&self, work: &dyn Fn(T) -> R) -> Option<thread::Result<R>> {
        let mut state = self.lock();
        if let Some(Some(_)) = state.results.front() {
            state.consumed += 1;
            return state.results.pop_front().flatten();
        }
        self.work_or_wait(state, work);
        None
    }

    fn serve(&self, work: &dyn Fn(T) -> R) {
        while let Some(state) = Some(self.lock()).filter(|state| !state.closed) {
            self.work_or_wait(state, work);
        }
    }

    fn work_or_wait(&self, mut state: Guard<T, R>, work: &dyn Fn(T) -> R) {
        let Some((number, item)) = state.waiting.pop_front() else {
            return drop(self.changed.wait(state));
        };
        drop(state);
        // A panic goes to the caller's thread, which would else wait for this result for ever.
        let result = catch_unwind(AssertUnwindSafe(|| work(item)));
        let mut state = self.lock();
        let place = number - state.consumed;
        state.results[place] = Some(result);
        drop(state);
        self.changed.notify_all();
    }
}

/// Ends the workers however the caller's thread leaves.
struct CloseOnDrop<'a, T, R>(&'a Queue<T, R>);

impl<T, R> Drop for CloseOnDrop<'_, T, R> {
    fn drop(&mut self) {
        self.0.lock().closed = true;
        self.0.changed.notify_all();
    }
}
