//! Each method that `auto` can reach, forced on one graph. Each must come to the optimum without the exact step.

use super::howard::{self, PATIENT, Patience};
use super::waves::Waves;
use super::{Outcome, bisection, greedy, parametric, probing, sifting, small, tour};
use crate::Graph;
use crate::error::Fallible;
use crate::graph::{AnyNet, Net, Vertices, prepare};
use crate::host::Run;
use crate::kernel::best::Best;
use crate::kernel::order::Order;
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
        let proved =
            settle(run, net, Guess::Unproved { cycle: best.edges, potentials, order: None }).unwrap();
        assert_eq!((proved.cycle.value.fraction(), run.repairs.get()), (Some(optimum), 0));
    })
}

/// No order, and those along all edges and along none.
fn order(run: &Run, net: &Net<i64>, follows: Option<bool>) -> Fallible<Option<Order>> {
    follows.map(|all| Order::depth_first(run, net, 0..net.num_vertices(), |_, _, _| all)).transpose()
}

#[test]
fn policy_iteration_in_any_order() {
    for follows in [None, Some(true), Some(false)] {
        assert_finds(3, (53, 6), |run, net, best| {
            Ok(howard::search(run, net, best, None, order(run, net, follows)?.as_mut(), PATIENT)?
                .potentials())
        });
    }
}

#[test]
fn waves_in_any_order_and_after_a_pause() {
    for (follows, has_few_gains) in [(None, false), (None, true), (Some(true), false), (Some(false), false)] {
        assert_finds(3, (53, 6), |run, net, best| {
            best.consider(run, net, &net.offsets[..net.num_vertices()])?;
            let mut waves = Waves::new(run, net, best, None, order(run, net, follows)?, has_few_gains)?;
            assert!(!waves.advance(best, 1, false)?);
            Ok(waves.advance(best, 1 << 30, false)?.then_some(waves.potentials))
        });
    }
}

#[test]
fn greedy_walks_follow_the_cheapest_edges() {
    on_ring(2000, 11, |run, net| {
        let mut best = Best::NONE;
        greedy::offer_cycles(run, net, &mut best).unwrap();
        assert_eq!((best.value, best.edges.len()), (10.0, 2000));
    });
}

#[test]
fn bisection_after_policy_iteration_gives_up() {
    assert_finds(3, (53, 6), |run, net, best| {
        let hasty = Patience { iterations: 2, idle_iterations: 2 };
        let misleading = (0..2000).map(|vertex| f64::from(vertex * 7919 % 1009)).collect();
        match howard::search(run, net, best, Some(misleading), None, hasty)? {
            Outcome::GaveUp(potentials) => bisection::search_from(run, net, best, potentials),
            _ => panic!("one iteration was enough"),
        }
    });
}

#[test]
fn probing_and_parametric_end_within_an_ample_budget_only() {
    let pivot = |run: &Run, net: &Net<i64>, best: &mut Best, work| {
        parametric::search(run, net, best, (work, usize::MAX))
    };
    for search in [probing::search::<i64>, pivot] {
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
