//! Budgets, cancellation and progress.

use std::time::Duration;

use wta::semiring::{Rational, Real, Tropical};
use wta::{Cancellation, ErrorKind, Options, Resource};

use crate::common::rtg;

/// Two loops on one symbol with different weights: no deterministic automaton is equivalent.
pub const RUNAWAY: &str =
    "s\ns -> p\ns -> h(q)\np -> a\nq -> a\np -> g(p) # 0.25\nq -> g(q) # 0.5\n";

#[test]
fn each_budget_stops_a_runaway_determinization() {
    let budgets = [
        (Options::new().max_states(5000), Resource::States),
        (Options::new().max_bytes(1 << 20), Resource::Bytes),
        (Options::new().timeout(Duration::from_millis(20)), Resource::Time),
    ];
    for (options, resource) in budgets {
        // Under `real` the lighter run soon underflows, which must not end the construction.
        let errors = [
            rtg::<Tropical>(RUNAWAY).minimize(&options).unwrap_err(),
            rtg::<Real>(RUNAWAY).minimize(&options).unwrap_err(),
        ];
        for error in errors {
            assert_eq!(error.kind(), ErrorKind::Budget(resource));
            assert!(error.message().contains("try"), "{error}");
        }
    }
}

#[test]
fn exact_weights_that_grow_along_epsilon_paths_count_against_the_budget() {
    let rules: String = (0..5000).map(|q| format!("q{} -> q{q} # 0.999\n", q + 1)).collect();
    let chain = rtg::<Rational>(&format!("q5000\nq0 -> a\n{rules}"));
    let error = chain.remove_epsilon(&Options::new().max_bytes(4 << 20)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::Bytes));
}

#[test]
fn progress_is_reported_and_another_thread_can_cancel() {
    let (cancellation, (sender, receiver)) = (Cancellation::new(), std::sync::mpsc::channel());
    let options = Options::new().cancellation(&cancellation).on_progress(move |progress| {
        sender.send(*progress).unwrap();
    });
    let worker = std::thread::spawn(move || rtg::<Tropical>(RUNAWAY).determinize(&options));
    let progress = receiver.recv().unwrap();
    cancellation.cancel();
    assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(progress.operation, "determinization");
    assert!(progress.states > 0 && progress.bytes > 0);
}

#[test]
fn threads_do_not_change_the_budget_that_a_comparison_needs() {
    let rules = (0..20_000).map(|q| format!("s -> q{q}\nq{} -> g(q{q})\n", (q + 1) % 20_000));
    let ring = rtg::<Tropical>(&format!("s\nq0 -> a\n{}", rules.collect::<String>()));
    assert!(ring.is_deterministic());
    let fits = |threads| {
        [1, 2, 3, 8].map(|mebibytes| {
            let options = Options::new().max_bytes(mebibytes << 20).threads(threads);
            ring.equivalent(&ring, &options).map(|found| found.is_none()).map_err(|e| e.kind())
        })
    };
    let expected = [Err(ErrorKind::Budget(Resource::Bytes)), Ok(true), Ok(true), Ok(true)];
    assert_eq!([fits(1), fits(2)], [expected; 2]);
}
