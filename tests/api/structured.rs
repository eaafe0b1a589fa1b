//! Graphs past the small solver's size with the structure that real ones have: mostly zero times, long chains,
//! constant costs, costs that vary smoothly, and numbers with a common offset.

use std::cell::Cell;
use std::ops::ControlFlow;

use cyclemean::{Algorithm, Objective, Progress, Status, verify};
use proptest::prelude::*;

use crate::cases::{Case, Number, Random, Shape, for_both_types};

/// Actors that each fire many times in a chain, at a constant cost. Only edges that wrap round take time.
fn dataflow(random: &mut Random, edges: &mut Vec<[usize; 4]>) -> usize {
    let (actors, firings) = (2 + random.below(6), 200 + random.below(300));
    for actor in 0..actors {
        let (cost, others) = (1 + random.below(4), [(); 2].map(|()| (random.below(actors), random.below(4))));
        for firing in 0..firings {
            for (other, lag) in [(actor, 0), others[0], others[1]] {
                let next = firing + lag + usize::from(other <= actor);
                edges.push([
                    actor * firings + firing,
                    other * firings + next % firings,
                    cost,
                    next / firings,
                ]);
            }
        }
    }
    actors * firings
}

/// Gates of no time that lead forward, registers that lead anywhere, and sinks.
fn circuit(random: &mut Random, edges: &mut Vec<[usize; 4]>) -> usize {
    let n = 1200 + random.below(800);
    for gate in 0..n - 1 {
        for _ in 0..random.below(4) {
            let ahead = (gate + 1 + random.below(20)).min(n - 1);
            edges.push(if random.below(8) == 0 {
                [gate, random.below(n), 0, 1]
            } else {
                [gate, ahead, 1, 0]
            });
        }
    }
    n
}

/// A grid with smooth costs, whose streets are chains of vertices.
fn roads(random: &mut Random, edges: &mut Vec<[usize; 4]>) -> usize {
    let (side, centre) = (12 + random.below(6), random.below(12));
    let mut n = side * side;
    for corner in 0..side * side {
        let level = (corner % side).abs_diff(centre) + (corner / side).abs_diff(centre);
        for step in [1, side, side * side - 1, side * side - side] {
            let (mut from, bends) = (corner, random.below(4));
            for to in (n..n + bends).chain([(corner + step) % (side * side)]) {
                edges.push([std::mem::replace(&mut from, to), to, 10 * level + random.below(5), 1]);
            }
            n += bends;
        }
    }
    n
}

/// Setup edges that take time, each with a hold edge back that takes none.
fn long_rows(random: &mut Random, edges: &mut Vec<[usize; 4]>) -> usize {
    let n = 70 + random.below(30);
    for (from, to) in (0..n * n).map(|pair| (pair / n, pair % n)) {
        edges.push(if random.below(2) == 0 { [from, to, 1 + random.below(50), 1] } else { [from, to, 0, 0] });
    }
    n
}

pub fn structured<W: Number>(seed: u64) -> Case<W> {
    let (mut random, mut edges) = (Random(seed), Vec::new());
    let n = [dataflow, circuit, roads, long_rows][random.below(4)](&mut random, &mut edges);
    // Edges of no time at random can close cycles that are unbounded, or free.
    for _ in 0..random.below(8).saturating_sub(4) {
        let [from, to, ..] = edges[random.below(edges.len())];
        edges.push([to, from, random.below(2), 0]);
    }
    let (stride, reversed) = ([1, 1, 7919][random.below(3)], random.below(2));
    let ends = |end: usize| edges.iter().map(|edge| edge[end] * stride % n).collect();
    let column = |at: usize, unit| edges.iter().map(|edge| W::in_units(edge[at] as i64, unit)).collect();
    Case {
        n,
        sources: ends(reversed),
        targets: ends(1 - reversed),
        costs: column(2, [1.0, 0.001][random.below(2)]),
        times: (random.below(4) > 0).then(|| column(3, 1.0)),
        objective: if random.below(4) > 0 { Objective::Maximize } else { Objective::Minimize },
    }
}

fn every_method_is_proved_right<W: Number>(seed: u64) {
    let case = structured::<W>(seed);
    for algorithm in [Algorithm::Auto, Algorithm::Howard, Algorithm::Parametric, Algorithm::Bisection] {
        let options = case.options().algorithm(algorithm).certificate(true);
        let solution = case.solve(options);
        verify(&case.graph(), &options, &solution).unwrap();
        // With whole weights, a repair would be hiding a search that is broken.
        let is_whole = case.edges().all(|edge| case.cost(edge).is_integer());
        assert!(solution.repairs == 0 || !is_whole || solution.status != Status::Found, "{algorithm:?}");
    }
}
for_both_types!(every_method_is_proved_right, 100, any::<u64>());

fn bounds_are_true_all_along<W: Number>(seed: u64) {
    let case = structured::<W>(seed);
    let optimum = case.solve(case.options()).value;
    let check = |progress: &Progress| {
        assert!(progress.lower_bound <= optimum && optimum <= progress.upper_bound, "{progress:?}");
        ControlFlow::Continue(())
    };
    for algorithm in [Algorithm::Howard, Algorithm::Parametric] {
        assert_eq!(case.solve(case.options().algorithm(algorithm).progress(&check)).value, optimum);
    }
}
for_both_types!(bounds_are_true_all_along, 60, any::<u64>());

#[test]
fn the_lower_bound_comes_near_the_optimum_before_the_end() {
    let case = Shape::Hidden.case(20_000, false);
    let floor = case.costs.iter().copied().fold(0.0, f64::min);
    for algorithm in [Algorithm::Auto, Algorithm::Parametric] {
        let last = Cell::new(floor);
        let watch = |progress: &Progress| {
            last.set(progress.lower_bound);
            ControlFlow::Continue(())
        };
        let optimum = case.solve(case.options().algorithm(algorithm).progress(&watch)).value;
        assert!(last.get() <= optimum && optimum - last.get() < (optimum - floor) / 10.0, "{algorithm:?}");
    }
}

#[test]
fn an_offset_or_a_forbidding_cost_adds_little_work() {
    for shape in Shape::ALL {
        let plain = shape.case(20_000, false);
        let whole = Case { costs: plain.costs.iter().map(|cost| (1000.0 * cost).round()).collect(), ..plain };
        let is_forbidden = |edge: usize| edge * 7919 % 1009 < 300;
        let allowed = || (0..whole.costs.len()).filter(|&edge| !is_forbidden(edge));
        let without = Case {
            sources: allowed().map(|edge| whole.sources[edge]).collect(),
            targets: allowed().map(|edge| whole.targets[edge]).collect(),
            costs: allowed().map(|edge| whole.costs[edge]).collect(),
            ..whole.clone()
        };
        let forbid = |(edge, &cost)| if is_forbidden(edge) { f64::MAX } else { cost };
        let offset = whole.costs.iter().map(|cost| cost + 1e15).collect();
        // Each is compared with the plain graph that has the same answer.
        for (plain, costs) in
            [(&whole, offset), (&without, whole.costs.iter().enumerate().map(forbid).collect())]
        {
            let (case, work) = (Case { costs, ..whole.clone() }, plain.solve(plain.options()).work);
            let changed = case.solve(case.options()).work;
            assert!(changed < 3 * work + 200_000, "{shape:?}: {changed} against {work}");
            let options = case.options().certificate(true);
            verify(&case.graph(), &options, &case.solve(options)).unwrap();
        }
    }
}

/// Policy iteration that switches between tied edges goes round for ever here, at a value of 268.
#[test]
fn ties_do_not_stall_policy_iteration() {
    let case = structured::<i64>(13036614679900445468);
    let solution = case.solve(case.options().algorithm(Algorithm::Howard));
    assert_eq!((solution.fraction, solution.repairs), (Some((1336, 5)), 0));
}
