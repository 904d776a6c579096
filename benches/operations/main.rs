//! Times each operation in memory: `cargo bench`, or `cargo bench -- minimize` for some.
//!
//! The planted automata come in two sizes, the second ten times the first.

mod generators;

use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use generators::{Shape, costs, forest, lattice, probabilities};
use wta::format::{Format, ReadOptions, WriteOptions};
use wta::search::Distinct;
use wta::{AnyAutomaton, Options, Result};

const PLANTED: [(Shape, [usize; 2]); 5] = [
    (Shape::Dense, [120, 378]),
    (Shape::Wide, [30_000, 300_000]),
    (Shape::Deep, [10_000, 100_000]),
    (Shape::String, [30_000, 300_000]),
    (Shape::Hub, [11_000, 110_000]),
];

fn planted(shape: Shape, classes: usize, gauge: u64) -> AnyAutomaton {
    match shape {
        Shape::String => costs(shape, classes, gauge).unwrap().into(),
        _ => probabilities(shape, classes, gauge).unwrap().into(),
    }
}

/// Times `run` under the name `operation/input`. `prepare` runs only if that name is selected.
fn time<I, O>(
    criterion: &mut Criterion,
    (operation, input): (&str, &str),
    prepare: impl Fn() -> I,
    run: impl Fn(&I) -> Result<O>,
) {
    let mut group = criterion.benchmark_group(operation);
    group.sampling_mode(SamplingMode::Flat);
    let prepared = std::cell::LazyCell::new(prepare);
    group.bench_function(input, |bencher| {
        let prepared = &*prepared;
        bencher.iter(|| run(prepared).unwrap());
    });
    group.finish();
}

/// The path of a deterministic automaton: read, minimize, compare.
fn deterministic(criterion: &mut Criterion) {
    let options = Options::new().threads(0);
    for (shape, classes) in
        PLANTED.into_iter().flat_map(|(shape, sizes)| sizes.map(|size| (shape, size)))
    {
        let input = format!("{shape:?}-{classes}").to_lowercase();
        let gauge = |gauge| planted(shape, classes, gauge);
        for (operation, format) in [("read-rtg", Format::Rtg), ("read-binary", Format::Binary)] {
            let bytes = || gauge(1).to_bytes(&WriteOptions::new().format(format)).unwrap();
            let reading = ReadOptions::new().options(&options);
            time(criterion, (operation, &input), bytes, |bytes| {
                AnyAutomaton::from_bytes(bytes, &reading)
            });
        }
        time(
            criterion,
            ("minimize", &input),
            || gauge(1),
            |automaton| automaton.minimize(&options),
        );
        time(
            criterion,
            ("equivalent", &input),
            || [1, 2].map(gauge),
            |[a, b]| a.equivalent(b, &options),
        );
    }
}

type Make = fn() -> AnyAutomaton;

/// What is done to ambiguous forests and lattices.
fn ambiguous(criterion: &mut Criterion) {
    let options = Options::new().threads(0);
    let inputs: [(&str, Make); 2] = [
        ("forest", || forest(8, 8).unwrap().into()),
        ("lattice", || lattice(100_000).unwrap().into()),
    ];
    for (input, make) in inputs {
        let best = |automaton: &AnyAutomaton, distinct| {
            automaton.best(distinct, &options)?.take(100).collect::<Result<Vec<_>>>()
        };
        time(criterion, ("determinize", input), make, |a| a.determinize(&options));
        time(criterion, ("total", input), make, |a| a.total(&options));
        time(criterion, ("best-runs", input), make, |a| best(a, Distinct::Runs));
        time(criterion, ("best-trees", input), make, |a| best(a, Distinct::Trees));
        time(criterion, ("prune", input), make, |a| a.prune(5.0, &options));
        time(criterion, ("reduce", input), make, |a| a.reduce(&options));
        let with_tree = || {
            let automaton = make();
            (best(&automaton, Distinct::Runs).unwrap().swap_remove(0).tree, automaton)
        };
        time(criterion, ("weight", input), with_tree, |(tree, a)| a.weight(tree, &options));
    }
    let lattice = inputs[1].1;
    time(criterion, ("intersect", "lattice"), lattice, |a| a.intersect(a, &options));
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    deterministic(&mut criterion);
    ambiguous(&mut criterion);
    criterion.final_summary();
}
