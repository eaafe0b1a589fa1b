//! Re-solving, against fresh solves.

use std::ops::ControlFlow;

use cyclemean::{Graph, Options, Solver, verify};
use proptest::prelude::*;

use crate::cases::{Case, Number, Random, Shape, cases, for_both_types};
use crate::layouts::{Arranged, Layout};

/// Adds a few edges, between ends of old ones and perhaps a new vertex.
fn grow<W: Number>(solver: &mut Solver<W>, case: &mut Case<W>, pool: &Case<W>, random: &mut Random) {
    let (m, added) = (case.costs.len(), random.below(2));
    solver.add_vertices(added).unwrap();
    case.n += added;
    for _ in 0..random.below(4) {
        for ends in [&mut case.sources, &mut case.targets] {
            ends.push(if random.below(4) == 0 { case.n - 1 } else { ends[random.below(m)] });
        }
        let like = random.below(pool.costs.len());
        case.costs.push(pool.costs[like]);
        case.times.iter_mut().zip(&pool.times).for_each(|(times, pool)| times.push(pool[like]));
    }
    let times = case.times.as_ref().map(|times| &times[m..]);
    solver.add_edges(&case.sources[m..], &case.targets[m..], &case.costs[m..], times).unwrap();
}

/// New weights come from the graph's own, which keeps their kind and makes many ties.
fn follow_updates<W: Number>(mut case: Case<W>, seed: u64, rounds: usize) {
    let (mut random, original, m) = (Random(seed), case.clone(), case.costs.len());
    let arranged = Arranged::new(&case, if case.n <= 12 { Layout::ColumnMajor } else { Layout::Csc });
    let mut solver = Solver::new(&if seed % 3 == 1 { arranged.graph() } else { case.graph() }).unwrap();
    if seed % 3 == 1 {
        case = arranged.case.clone();
    }
    let mut cycle: Vec<usize> = Vec::new();
    for _ in 0..if m == 0 { 0 } else { rounds } {
        let grows = random.below(3) == 0;
        if grows {
            grow(&mut solver, &mut case, &original, &mut random);
        }
        let (pool_size, m) = (m, case.costs.len());
        let edges: Vec<usize> = match random.below(12) {
            2.. if grows => Vec::new(),
            0 => (0..m).collect(),
            1..4 if !cycle.is_empty() => vec![cycle[random.below(cycle.len())]],
            _ => (0..random.below(4)).map(|_| random.below(m)).collect(),
        };
        let mut change = |now: &mut Vec<W>, pool: &[W]| {
            let new: Vec<W> = edges.iter().map(|_| pool[random.below(pool_size)]).collect();
            edges.iter().zip(&new).for_each(|(&edge, &weight)| now[edge] = weight);
            new
        };
        let costs = change(&mut case.costs, &original.costs);
        let times = case.times.as_mut().zip(original.times.as_ref()).map(|(now, pool)| change(now, pool));
        let listed = Some(&edges[..]).filter(|edges| !edges.iter().copied().eq(0..m));
        if !edges.is_empty() {
            solver.update(listed, Some(&costs), times.as_deref()).unwrap();
        }
        match random.below(16) {
            0 => continue,
            1 => drop(solver.solve(&case.options().progress(&|_| ControlFlow::Break(()))).unwrap()),
            _ => {}
        }
        let options = if random.below(4) == 0 { case.every_output() } else { case.options() };
        let (again, fresh) = (solver.solve(&options).unwrap(), case.solve(options));
        case.assert_solves(&again, &case.value_of(&fresh.cycle_edges));
        if again.certificate.is_some() {
            verify(&case.graph(), &options, &again).unwrap();
            assert_eq!(again.policy.unwrap().values, fresh.policy.unwrap().values);
        }
        cycle = again.cycle_edges;
    }
}

fn long_sequences_match_fresh_solves<W: Number>((case, seed): (Case<W>, u64)) {
    // Spare vertices take the graph past the solver for small graphs, which keeps no state.
    follow_updates(Case { n: if seed % 4 == 0 { case.n } else { 1100 }, ..case }, seed, 60);
}
for_both_types!(long_sequences_match_fresh_solves, 250, (cases(40), any::<u64>()));

#[test]
fn large_graphs_match_fresh_solves() {
    for (seed, shape) in (0..).zip(Shape::ALL) {
        follow_updates(shape.case(2000, seed % 2 == 0), seed, 100);
    }
}

#[test]
fn a_small_change_takes_little_work() {
    let case = Shape::Hidden.case(20_000, false);
    let mut solver = Solver::new(&case.graph()).unwrap();
    let first = solver.solve(&Options::new()).unwrap();
    solver.update(Some(&[17]), Some(&[case.costs[17] - 0.1]), None).unwrap();
    assert!(solver.solve(&Options::new()).unwrap().work < first.work / 100);
    solver.add_edges(&[5], &[77], &[150.0], None).unwrap();
    assert!(solver.solve(&Options::new()).unwrap().work < first.work / 100);
}

#[test]
fn a_refused_update_changes_nothing_and_the_objective_may_change() {
    let mut solver = Solver::new(&Graph::edge_list(1, &[0, 0], &[0, 0], &[1.0, 2.0])).unwrap();
    let mut refusal = |edges, costs, times| solver.update(edges, costs, times).unwrap_err().to_string();
    assert_eq!(refusal(Some(&[0, 2]), Some(&[0.0, 0.0]), None), "edges[1] is 2, but edges run from 0 to 1");
    assert_eq!(refusal(None, Some(&[0.0, f64::NAN]), None), "costs[1] is NaN, but a cost must be a number");
    assert_eq!(refusal(None, Some(&[0.0]), None), "costs has 1 entries, but the graph's costs has 2");
    assert_eq!(
        refusal(None, Some(&[0.0; 2]), Some(&[1.0; 2])),
        "times were given, but the solver's graph has none"
    );
    let mut refusal =
        |target, times| solver.add_edges(&[0], &[target], &[0.0], times).unwrap_err().to_string();
    assert_eq!(refusal(1, None), "targets[0] is 1, but vertices run from 0 to 0");
    assert_eq!(refusal(0, Some(&[1.0])), "times were given, but the solver's graph has none");
    assert!(solver.add_vertices(usize::MAX).unwrap_err().to_string().contains("the limit is"));
    assert_eq!(solver.solve(&Options::new()).unwrap().value, 1.0);
    assert_eq!(solver.solve(&Options::new().maximize()).unwrap().value, 2.0);
    solver.update(Some(&[1]), Some(&[f64::INFINITY]), None).unwrap();
    assert!(solver.solve(&Options::new().maximize()).unwrap_err().to_string().starts_with("costs[1] is inf"));
    assert_eq!(solver.solve(&Options::new()).unwrap().value, 1.0);
}

/// At the old cycle's new value, an absent edge of huge time weighs infinity minus infinity.
#[test]
fn an_old_cycle_may_become_dear_enough_to_overflow_the_weights() {
    for spacing in [2, 3, 5, 50] {
        // Rows of sixteen edges fill every lane of a vector.
        let mut case = Case { n: 500, ..Shape::Hidden.case(2000, true) };
        case.sources.iter_mut().chain(&mut case.targets).for_each(|vertex| *vertex /= 4);
        let mut solver = Solver::new(&case.graph()).unwrap();
        let old = solver.solve(&case.options()).unwrap().cycle_edges;
        for edge in (0..case.costs.len()).step_by(spacing).filter(|edge| !old.contains(edge)) {
            (case.costs[edge], case.times.as_mut().unwrap()[edge]) = (f64::INFINITY, 1e300);
        }
        case.costs[old[0]] = 1e300;
        solver.update(None, Some(&case.costs), case.times.as_deref()).unwrap();
        assert_eq!(solver.solve(&case.options()).unwrap().value, case.solve(case.options()).value);
    }
}
