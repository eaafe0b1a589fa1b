//! Graphs large enough for threads, for stopping, and to overflow a recursive solver's stack.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Duration;

use cyclemean::{Algorithm, Objective, Progress, Status, verify};

use crate::cases::{Case, Shape, is_quick};

#[test]
fn the_thread_count_changes_nothing() {
    for (index, shape) in Shape::ALL.into_iter().enumerate() {
        let case = shape.case(150_000, index % 2 == 1);
        let options = case.options().certificate(true);
        let alone = case.solve(options);
        verify(&case.graph(), &options, &alone).unwrap();
        assert!(
            alone == case.solve(options.threads(2)) && alone == case.solve(options.all_cores()),
            "{shape:?}"
        );
    }
}

#[test]
fn equal_costs_and_edges_that_run_one_way_need_no_search() {
    let case = Shape::Scattered.case(20_000, false);
    let equal = Case { costs: vec![0.1; case.costs.len()], ..case.clone() }.solve(case.options());
    assert_eq!((equal.value, equal.iterations, equal.repairs), (0.1, 0, 0));

    let lower = case.sources.iter().zip(&case.targets).map(|(&source, &target)| target % (source + 1));
    let higher = case.sources.iter().map(|source| source + 1);
    let (lower, higher): (Vec<_>, Vec<_>) = lower.zip(higher).unzip();
    for (sources, targets) in [(lower.clone(), higher.clone()), (higher, lower)] {
        let mut case = Case { n: case.n + 1, sources, targets, ..case.clone() };
        let acyclic = case.solve(case.options());
        assert_eq!((acyclic.status, acyclic.iterations), (Status::NoCycle, 0));
        case.targets[40_000] = case.sources[40_000];
        assert_eq!(case.solve(case.options()).cycle_edges, [40_000]);
    }
}

#[test]
fn watching_changes_nothing() {
    for shape in Shape::ALL {
        let case = shape.case(20_000, false);
        let watched = case.solve(case.options().progress(&|_| ControlFlow::Continue(())));
        assert_eq!(watched.cycle_edges, case.solve(case.options()).cycle_edges, "{shape:?}");
    }
}

#[test]
fn a_stop_at_any_point_gives_a_true_cycle_and_true_bounds() {
    for (shape, objective) in [(Shape::Hidden, Objective::Minimize), (Shape::Components, Objective::Maximize)]
    {
        let case = Case { objective, ..shape.case(1000, false) };
        let optimum = case.solve(case.options()).value;
        for algorithm in case.algorithms() {
            let (mut calls_allowed, mut stops_with_a_cycle) = (0, 0);
            loop {
                let (calls, work) = (Cell::new(0), Cell::new(0));
                let callback = |progress: &Progress| {
                    assert!(progress.lower_bound <= optimum && optimum <= progress.upper_bound);
                    assert!(work.replace(progress.work) <= progress.work && calls.get() <= calls_allowed);
                    if calls.replace(calls.get() + 1) < calls_allowed {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                };
                let solution = case.solve(case.every_output().algorithm(algorithm).progress(&callback));
                if solution.status != Status::Stopped {
                    assert_eq!(solution.value, optimum);
                    break;
                }
                case.assert_simple_cycle(&solution);
                assert_eq!(solution.value, case.rounded(&case.value_of(&solution.cycle_edges)));
                assert!(solution.lower_bound <= optimum && optimum <= solution.upper_bound);
                assert!(solution.potentials.is_none() && solution.certificate.is_none());
                stops_with_a_cycle += usize::from(!solution.cycle_edges.is_empty());
                calls_allowed += 1 + calls_allowed / 2;
            }
            assert!(calls_allowed > 0 && (stops_with_a_cycle > 0 || algorithm != Algorithm::Auto));
        }
    }
}

#[test]
fn a_time_limit_ends_a_solve_of_hours() {
    let case = Shape::Band.case(400_000, false);
    let solution =
        case.solve(case.options().algorithm(Algorithm::Karp).time_limit(Duration::from_millis(100)));
    assert_eq!(solution.status, Status::Stopped);
}

#[test]
fn progress_runs_on_the_calling_thread_only() {
    let (case, caller, calls) =
        (Shape::Hidden.case(100_000, false), std::thread::current().id(), Cell::new(0));
    case.solve(case.options().threads(2).progress(&|_| {
        assert_eq!(std::thread::current().id(), caller);
        calls.set(calls.get() + 1);
        ControlFlow::Continue(())
    }));
    assert!(calls.get() > 10);
}

fn long() -> usize {
    if is_quick() { 500_000 } else { 5_000_000 }
}

fn solve_on_a_small_stack(edges: impl Iterator<Item = (usize, usize)>, status: Status, length: usize) {
    let (sources, targets): (Vec<_>, Vec<_>) = edges.unzip();
    let costs = (0..sources.len() as i64).map(|edge| edge % 1009 + edge / 1_000_000).collect();
    let case = Case { n: long(), sources, targets, costs, times: None, objective: Objective::Minimize };
    let work = move || {
        let solution = case.solve(case.every_output());
        assert_eq!((solution.status, solution.cycle_edges.len()), (status, length));
        verify(&case.graph(), &case.options(), &solution).unwrap();
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_ring_needs_little_stack() {
    solve_on_a_small_stack((0..long()).map(|vertex| (vertex, (vertex + 1) % long())), Status::Found, long());
}

#[test]
fn a_path_needs_little_stack() {
    solve_on_a_small_stack((1..long()).map(|vertex| (vertex - 1, vertex)), Status::NoCycle, 0);
}

/// Its edges do not all run one way through the vertex numbers, so it reaches the search.
#[test]
fn a_path_that_wraps_round_needs_little_stack() {
    solve_on_a_small_stack((1..long()).map(|vertex| (vertex, (vertex + 1) % long())), Status::NoCycle, 0);
}

#[test]
fn a_chain_of_components_needs_little_stack() {
    let backward = (1..long()).step_by(2).map(|vertex| (vertex, vertex - 1));
    solve_on_a_small_stack((1..long()).map(|vertex| (vertex - 1, vertex)).chain(backward), Status::Found, 2);
}
