//! Beam pruning against the runs that it must keep.

use std::collections::HashSet;

use wta::Options;
use wta::semiring::{Real, Tropical};

use crate::common::{Rng, Shape, rtg};
use crate::naive::{ANY_SIZE, accepting_runs};

#[test]
fn exactly_the_transitions_of_runs_within_the_beam_stay() {
    let shape = Shape { states: 4, epsilons: 3, ..Shape::ACYCLIC };
    for seed in 0..100 {
        let costs = shape.draw(&mut Rng::new(seed), |rng| Tropical(rng.below(6) as f64 - 2.0));
        let probabilities = costs.map_weights(|cost| Ok(Real((-cost.0).exp()))).unwrap();
        let runs = accepting_runs(&costs, ANY_SIZE);
        let best = runs.iter().map(|run| run.weight.0).fold(f64::INFINITY, f64::min);
        for beam in [0.0, 1.0, 3.0, f64::INFINITY] {
            let close: Vec<_> = runs.iter().filter(|run| run.weight.0 <= best + beam).collect();
            let used: HashSet<_> = close.iter().flat_map(|run| &run.transitions).collect();
            let finals: HashSet<_> = close.iter().map(|run| run.state).collect();
            let pruned = costs.prune(beam, &Options::new()).unwrap();
            assert_eq!(
                (pruned.transition_count(), pruned.final_states().len()),
                (used.len(), finals.len())
            );
            let left = accepting_runs(&pruned, ANY_SIZE);
            assert_eq!(left.iter().filter(|run| run.weight.0 <= best + beam).count(), close.len());
            let pruned = probabilities.prune(beam, &Options::new()).unwrap();
            assert_eq!(pruned.transition_count(), used.len(), "seed {seed}");
        }
    }
}

#[test]
fn a_cycle_stays_if_one_turn_fits_the_beam() {
    let automaton = rtg::<Real>("s; s -> f(s s) # 0.6; s -> a # 0.6");
    let count = |beam| automaton.prune(beam, &Options::new()).map(|left| left.transition_count());
    assert_eq!((count(1.0).unwrap(), count(1.1).unwrap()), (1, 2));
    assert!(count(-1.0).is_err() && count(f64::NAN).is_err());
}
