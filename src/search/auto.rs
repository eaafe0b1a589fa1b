//! The default search: three methods under work budgets, handing the best cycle on.
//!
//! Probing wins when the optimum shows in a small part of the graph, policy iteration when long paths
//! matter, and the detector when a narrow wave has far to go. Each is capped, at a constant number of
//! passes or of O(nm) probes, so the worst case is that of the exact step that follows.

use super::howard::{self, Outcome, Patience};
use super::{bisection, probing, small};
use crate::error::Fallible;
use crate::graph::components::runs_one_way;
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::kernel::best::Best;
use crate::number::Scalar;
use crate::proof::Guess;

const PATIENCE: Patience = Patience { iterations: 200, narrow_iterations: 16 };

#[inline(always)]
pub fn guess<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Guess> {
    if let Some(cycle) = small::optimum(run, net)? {
        return Ok(Guess::Proved(cycle));
    }
    if runs_one_way(run, net)? {
        return Ok(Guess::Proved(Cycle::NONE));
    }
    resume(run, net, &[], None)
}

fn search<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<Option<Vec<f64>>> {
    let size = (net.num_vertices() + net.num_edges()) as u64;
    // Policy iteration needs few sweeps where edges are local, so there it is worth less to avoid it.
    let budget = if howard::edges_are_local(net) { size } else { 20 * size };
    if let Some(potentials) = probing::search(run, net, best, budget)? {
        return Ok(Some(potentials));
    }
    iterate_policies(run, net, best, None)
}

/// Searches again after the weights have changed, from an earlier cycle and its potentials.
pub fn resume<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    cycle: &[u32],
    potentials: Option<Vec<f64>>,
) -> Fallible<Guess> {
    let mut best = Best::NONE;
    best.consider(run, net, cycle)?;
    let potentials = match potentials {
        Some(start) => iterate_policies(run, net, &mut best, Some(start))?,
        None => search(run, net, &mut best)?,
    };
    Ok(Guess::Unproved { cycle: best.edges, potentials })
}

fn iterate_policies<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    start: Option<Vec<f64>>,
) -> Fallible<Option<Vec<f64>>> {
    if best.value == f64::NEG_INFINITY {
        return Ok(None);
    }
    match howard::search(run, net, best, start, PATIENCE)? {
        Outcome::GaveUp(potentials) => bisection::search_from(run, net, best, potentials),
        outcome => Ok(outcome.potentials()),
    }
}
