//! Algorithm 1 of Lozovanu and Petic (1998): the least cycle is a basic solution of a linear program.
//!
//! Minimize `sum(cost * z)` over circulations `z >= 0` with `sum(time * z) = 1`: program (3), or program
//! (1) when every time is 1. By their Lemma 1 an extreme point is one simple cycle, and the simplex method
//! ends at an extreme point. Each strong component is contracted, scaled and solved on its own.
//! The time and space are those of the simplex method, so the size is capped.

mod contraction;

use std::time::Duration;

use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem, SolveOutcome, Variable};

use self::contraction::{Contraction, Path};
use super::for_each_component;
use crate::error::{Fallible, fail};
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::{Grow, ensure_available, tabulate};
use crate::kernel::best::Best;
use crate::number::Scalar;

/// The most variables in one program.
const MOST_PATHS: usize = 50_000;
/// More than microlp needs for each variable. It aborts the process if it cannot allocate.
const BYTES_PER_PATH: usize = 4096;
/// How long microlp runs between two polls.
const SLICE: Duration = Duration::from_millis(10);

pub fn search<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<()> {
    // A negative cycle of zero time makes program (3) unbounded, with no basic solution to read it from.
    // The least mean over the zero-time edges finds it.
    if net.time_extent.min == W::zeroed() {
        let mut instant =
            net.of_arcs(run, &net.arcs_where(run, |arc| net.time(arc.edge as usize) == 0.0)?)?;
        instant.times = None;
        for_each_component(run, &instant, |component| {
            let mut cycle = least_cycle(run, component)?;
            component.lift(&mut cycle);
            instant.lift(&mut cycle);
            best.consider(run, net, &cycle).map(drop)
        })?;
    }
    if best.value == f64::NEG_INFINITY {
        return Ok(());
    }
    for_each_component(run, net, |component| {
        let mut cycle = least_cycle(run, component)?;
        component.lift(&mut cycle);
        best.consider(run, net, &cycle).map(drop)
    })
}

/// No edges if the program is infeasible, or beyond floating point.
fn least_cycle<W: Scalar>(run: &Run, component: &Net<W>) -> Fallible<Vec<u32>> {
    let contraction = Contraction::new(run, component)?;
    let paths = &contraction.paths;
    if paths.len() > MOST_PATHS {
        fail!(
            Limit,
            "the LP algorithm takes up to {MOST_PATHS} edges in a strong component after contracting chains, \
             and this graph has one with {}; choose another algorithm",
            paths.len()
        );
    }
    ensure_available((1 << 16) + paths.len() * BYTES_PER_PATH)?;
    let mut edges = Vec::new();
    if let Some((program, variables)) = form_program(run, component.num_vertices(), paths)?
        && let Some(flows) = basic_solution(run, program, &variables)?
    {
        for path in cycle_of_flow(run, component.num_vertices(), paths, &flows)? {
            contraction.expand(run, &paths[path as usize], &mut edges)?;
        }
    }
    Ok(edges)
}

fn form_program(run: &Run, n: usize, paths: &[Path]) -> Fallible<Option<(Problem, Vec<Variable>)>> {
    let largest = |weight: fn(&Path) -> f64| paths.iter().map(weight).fold(0.0, |top, x| x.abs().max(top));
    let (cost_scale, time_scale) =
        (largest(|path| path.cost).max(f64::MIN_POSITIVE), largest(|path| path.time));
    if time_scale == 0.0 || paths.iter().any(|path| !path.cost.is_finite() || !path.time.is_finite()) {
        return Ok(None);
    }
    let mut program = Problem::new(OptimizationDirection::Minimize);
    let (mut row_of, mut balances) = (tabulate(run, n, |_| NONE)?, Vec::new());
    let (mut variables, mut total_time) = (Vec::new(), LinearExpr::empty());
    for path in paths {
        let flow = program.add_var(path.cost / cost_scale, (0.0, f64::INFINITY));
        variables.try_push(flow)?;
        total_time.add(flow, path.time / time_scale);
        for (vertex, sign) in path.ends.into_iter().zip([-1.0, 1.0]).filter(|_| path.ends[0] != path.ends[1])
        {
            if row_of[vertex as usize] == NONE {
                row_of[vertex as usize] = balances.len() as u32;
                balances.try_push(LinearExpr::empty())?;
            }
            balances[row_of[vertex as usize] as usize].add(flow, sign);
        }
        run.tick(16)?;
    }
    // The balances sum to zero, so the first follows from the rest.
    balances.into_iter().skip(1).for_each(|balance| program.add_constraint(balance, ComparisonOp::Eq, 0.0));
    program.add_constraint(total_time, ComparisonOp::Eq, 1.0);
    Ok(Some((program, variables)))
}

fn basic_solution(run: &Run, mut program: Problem, variables: &[Variable]) -> Fallible<Option<Vec<f64>>> {
    if run.can_stop() {
        program.set_time_limit(SLICE);
    }
    let mut outcome = program.solve();
    loop {
        match outcome {
            Ok(SolveOutcome::Solution(solution)) => {
                run.iterations.set(run.iterations.get() + solution.stats().lp_iterations);
                return tabulate(run, variables.len(), |at| solution.var_value(variables[at])).map(Some);
            }
            Ok(interrupted) => {
                run.poll()?;
                outcome = interrupted.resume();
            }
            Err(_) => return Ok(None),
        }
    }
}

/// Follows the largest flows from the path that carries the most time, until a vertex repeats.
fn cycle_of_flow(run: &Run, n: usize, paths: &[Path], flows: &[f64]) -> Fallible<Vec<u32>> {
    let mut largest_out = tabulate(run, n, |_| NONE)?;
    for (index, path) in paths.iter().enumerate() {
        let largest = &mut largest_out[path.ends[0] as usize];
        if *largest == NONE || flows[index] > flows[*largest as usize] {
            *largest = index as u32;
        }
    }
    let carried = |index: &usize| flows[*index] * paths[*index].time;
    let start = (0..paths.len()).max_by(|a, b| carried(a).total_cmp(&carried(b))).unwrap_or(0);
    let (mut walk, mut vertex) = (Vec::new(), paths[start].ends[0]);
    while let path = std::mem::replace(&mut largest_out[vertex as usize], NONE)
        && path != NONE
    {
        walk.try_push(path)?;
        vertex = paths[path as usize].ends[1];
    }
    let lead_in = walk.iter().position(|&path| paths[path as usize].ends[0] == vertex).unwrap_or(walk.len());
    walk.drain(..lead_in);
    Ok(walk)
}
