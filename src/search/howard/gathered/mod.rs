//! Policy iteration for graphs with no useful order. Every vertex is improved from the same potentials, so
//! many memory accesses are in flight at once, and threads can share a sweep.

mod evaluation;
mod improvement;

use self::evaluation::Evaluation;
use self::improvement::improve;
use super::{Outcome, Progress, Start, TOLERANCE, has_changed_scale};
use crate::error::Fallible;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::kernel::best::Best;
use crate::number::{Extent, Scalar};

struct Policy {
    /// Each vertex's edge, or `NONE` for a root, and that edge's target.
    edges: Vec<u32>,
    next: Vec<u32>,
    /// Those edges' costs, and their times if the net has any. These copies spare each evaluation two passes
    /// over the whole graph.
    costs: Vec<f64>,
    times: Vec<f64>,
    potentials: Vec<f64>,
    /// The least of the potentials.
    lowest: f64,
}

impl Policy {
    #[inline(always)]
    fn time(&self, vertex: usize) -> f64 {
        self.times.get(vertex).copied().unwrap_or(1.0)
    }
}

pub fn iterate<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    start: Start,
    mut progress: Progress,
) -> Fallible<Outcome> {
    let n = net.num_vertices();
    let mut policy = first_policy(run, net, start)?;
    let mut evaluation = Evaluation::new(n)?;
    let mut last_value = best.value;
    while progress.goes_on(best.value) {
        run.count_iteration();
        evaluation.find_cycles(run, net, &mut policy, best)?;
        if !best.ensure(run, net)? {
            return Ok(Outcome::NoValue);
        }
        if has_changed_scale(last_value, best.value) {
            policy.potentials.fill(0.0);
        }
        last_value = best.value;
        evaluation.set_potentials(run, &mut policy, best.value)?;
        let extent = Extent::of(run, &policy.potentials)?;
        let size = net.largest_shift(best.value) + extent.magnitude();
        if extent.has_nan || !(4.0 * size).is_finite() {
            return Ok(Outcome::NoValue);
        }
        policy.lowest = extent.min;
        if improve(run, net, &mut policy, best.value, TOLERANCE * size)? == 0 {
            return Ok(Outcome::Converged(policy.potentials));
        }
        best.report_lower_bound(run, net, last_value, || Ok(&policy.potentials[..]))?;
    }
    Ok(Outcome::GaveUp(policy.potentials))
}

fn first_policy<W: Scalar>(run: &Run, net: &Net<W>, start: Start) -> Fallible<Policy> {
    let (n, Start { value, potentials, dearest }) = (net.num_vertices(), start);
    let (edges, next) = (tabulate(run, n, |_| NONE)?, tabulate(run, n, |vertex| vertex as u32)?);
    let (costs, times) = (zeroed(n)?, zeroed(if net.times.is_some() { n } else { 0 })?);
    let lowest = Extent::of(run, &potentials)?.min;
    let mut policy = Policy { edges, next, costs, times, potentials, lowest };
    improve(run, net, &mut policy, value, -dearest)?;
    debug_assert!(policy.edges.iter().all(|&edge| edge == NONE || net.is_present(edge as usize)));
    Ok(policy)
}
