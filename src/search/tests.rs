//! Each method that `auto` can reach, forced on one graph. Each must come to the optimum without the exact step.

use super::howard::{self, Outcome, PATIENT, Patience, Sweep};
use super::{bisection, parametric, probing, sifting, small, tour};
use crate::Graph;
use crate::error::Fallible;
use crate::graph::{AnyNet, Net, Vertices, prepare};
use crate::host::Run;
use crate::kernel::best::Best;
use crate::proof::{Guess, settle};

type Potentials = Fallible<Option<Vec<f64>>>;

/// A ring of edges costing 10 with dearer chords. `shortcut` is the cost of one more edge, from vertex 5 to 0.
fn on_ring(n: usize, shortcut: i64, check: impl Fn(&Run, &Net<i64>)) {
    let ring = (0..n).map(|vertex| (vertex, (vertex + 1) % n, 10));
    let chords = (0..3 * n).map(|at| (at / 3, at * 7919 % n, 100 + (at * 31 % 97) as i64));
    let (sources, targets, costs): (Vec<_>, Vec<_>, Vec<_>) =
        ring.chain(chords).chain([(5, 0, shortcut)]).collect();
    let graph = Graph::edge_list(n, &sources, &targets, &costs);
    Run::with(Default::default(), |run| match prepare(run, &graph.input(), None, Vertices::All) {
        Ok(AnyNet::Whole(net)) => check(run, &net),
        _ => panic!("the graph is refused"),
    })
}

fn assert_finds(
    shortcut: i64,
    optimum: (i64, i64),
    method: impl Fn(&Run, &Net<i64>, &mut Best) -> Potentials,
) {
    on_ring(2000, shortcut, |run, net| {
        let mut best = Best::NONE;
        let potentials = method(run, net, &mut best).unwrap();
        assert!(potentials.is_some());
        let proved = settle(run, net, Guess::Unproved { cycle: best.edges, potentials }).unwrap();
        assert_eq!((proved.cycle.value.fraction(), run.repairs.get()), (Some(optimum), 0));
    })
}

#[test]
fn every_sweep_of_policy_iteration() {
    for descending in [false, true] {
        let depth_first = |zero_time_only| Sweep::DepthFirst { descending, zero_time_only };
        for sweep in [Sweep::Gathered, Sweep::Numbered { descending }, depth_first(false), depth_first(true)]
        {
            assert_finds(3, (53, 6), |run, net, best| {
                Ok(howard::search(run, net, best, None, sweep, PATIENT)?.potentials())
            });
        }
    }
}

#[test]
fn bisection_after_policy_iteration_gives_up() {
    assert_finds(3, (53, 6), |run, net, best| {
        let hasty = Patience { iterations: 1, narrow_iterations: 1 };
        let misleading = (0..2000).map(|vertex| f64::from(vertex * 7919 % 1009)).collect();
        match howard::search(run, net, best, Some(misleading), Sweep::Gathered, hasty)? {
            Outcome::GaveUp(potentials) => bisection::search_from(run, net, best, potentials),
            _ => panic!("one iteration was enough"),
        }
    });
}

#[test]
fn probing_and_parametric_end_within_an_ample_budget_only() {
    for search in [probing::search::<i64>, parametric::search::<i64>] {
        assert_finds(-20, (5, 1), |run, net, best| {
            assert!(search(run, net, best, 0)?.is_none());
            search(run, net, best, 1 << 30)
        });
    }
}

#[test]
fn sifting() {
    assert_finds(3, (53, 6), |run, net, best| sifting::search(run, net, best, PATIENT));
}

#[test]
fn a_tour_is_accepted_only_if_it_is_optimal() {
    let try_ring = |run: &Run, net: &Net<i64>, best: &mut Best| {
        best.consider(run, net, &net.offsets[..net.num_vertices()])?;
        tour::potentials(run, net, best)
    };
    assert_finds(11, (10, 1), try_ring);
    on_ring(2000, 9, |run, net| assert!(try_ring(run, net, &mut { Best::NONE }).unwrap().is_none()));
}

#[test]
fn the_small_solver() {
    on_ring(50, 3, |run, net| {
        assert_eq!(small::optimum(run, net).unwrap().unwrap().value.fraction(), Some((53, 6)));
    });
}
