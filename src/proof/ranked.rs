//! Finds the tight cycles of a deep graph by one sweep, in place of a list of all its tight edges.
//!
//! Every cycle has an edge that runs against the search's order, into a *head*. The sweep gives each vertex the highest
//! rank among the heads that its tight paths come to first. On a tight cycle, the head of least rank gets a rank no
//! lower than its own. So only what such heads reach can matter. Good ranks make them few, but any ranks are safe,
//! and an order that is none is noticed.

use std::borrow::Cow;
use std::hint::select_unpredictable;

use super::tight::{MARGIN, Slacks};
use crate::error::Fallible;
use crate::graph::Arc;
use crate::graph::bits::Bits;
use crate::graph::group::sort_by_key;
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, with_capacity};
use crate::kernel::order::{CACHED_EDGES, Order, prefetch_row};
use crate::number::Scalar;

const UNSWEPT: u32 = u32::MAX;

/// Tight arcs among which are all that lie on tight cycles, and the deficit. A head's rank is its place in the list.
/// `None` if the deficit is unusual, or the order is false.
pub fn tight_core<W: Scalar>(
    run: &Run,
    slacks: &mut Slacks<W>,
    order: &Order,
    cycle: &[u32],
) -> Fallible<Option<(Vec<Arc>, f64)>> {
    let (net, expected) = (slacks.scan.net, slacks.usual_deficit());
    if order.vertices.len() != net.num_vertices() || net.targets.is_matrix() {
        return Ok(None);
    }
    slacks.reach(expected);
    // A tie may lead to a head of higher rank, and from there to much. A second sweep then has better ranks.
    let (mut heads, mut most) = (Cow::Borrowed(&order.heads[..]), 2 * cycle.len() + net.num_vertices() / 8);
    loop {
        let Some((ranks, deficit)) = sweep_all(run, slacks, &order.vertices, &heads, expected)? else {
            return Ok(None);
        };
        // With the best cycle among them, many rows can be loaded at once.
        let mut starts = tabulate(run, cycle.len(), |at| net.targets[cycle[at] as usize])?;
        for (rank, &head) in (1..).zip(heads.iter()) {
            if ranks[head as usize] >= rank {
                starts.try_push(head)?;
            }
            run.tick(1)?;
        }
        if let Some(arcs) = reached_from(run, slacks, starts, most)? {
            return Ok(Some((arcs, deficit)));
        }
        let key = |at: usize| ranks[heads[at] as usize].max(at as u32);
        (heads, most) =
            (sort_by_key(run, heads.len() + 1, heads.len(), key, |at| heads[at])?.1.into(), usize::MAX);
    }
}

/// The highest rank that each vertex comes to, and the deficit.
fn sweep_all<W: Scalar>(
    run: &Run,
    slacks: &Slacks<W>,
    order: &[u32],
    heads: &[u32],
    most_deficit: f64,
) -> Fallible<Option<(Vec<u32>, f64)>> {
    let net = slacks.scan.net;
    let (mut ranks, mut seen) = (tabulate(run, order.len(), |_| UNSWEPT)?, Bits::new(order.len())?);
    for (rank, &head) in (1..).zip(heads) {
        ranks[head as usize] = rank;
        run.tick(1)?;
    }
    let (sweep, mut deficit) = (if net.times.is_some() { sweep::<W, true> } else { sweep::<W, false> }, 0.0);
    for places in net.row_blocks() {
        run.tick(places.len() + net.edges_of(places.clone()).len())?;
        let is_new = order[places.clone()].iter().fold(true, |all, &vertex| all & seen.insert(vertex));
        deficit += MARGIN * sweep(slacks, &order[places.start..], places.len(), &mut ranks);
        if !is_new || deficit > most_deficit {
            return Ok(None);
        }
    }
    Ok(Some((ranks, deficit)))
}

/// Sweeps the first `count` vertices. Returns their part of the deficit, or infinity if a tight edge leads to a vertex
/// that has no rank.
#[inline(never)]
fn sweep<W: Scalar, const TIMED: bool>(
    slacks: &Slacks<W>,
    order: &[u32],
    count: usize,
    ranks: &mut [u32],
) -> f64 {
    let (net, n, limit, error) = (slacks.scan.net, ranks.len(), slacks.scan.limit, slacks.error);
    let (targets, potentials) = (net.targets.listed(), &slacks.scan.potentials[..n]);
    let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
    let weigher = slacks.scan.weigher.known::<TIMED>().up_to(targets.len());
    let (mut deficit, mut highest_of_all) = (0.0, 0);
    for (done, &vertex) in order[..count].iter().enumerate() {
        if targets.len() > CACHED_EDGES {
            prefetch_row(&order[done..], (starts, targets, weigher), potentials, ranks);
        }
        let (vertex, mut highest) = (vertex as usize, 0);
        let own = potentials[vertex];
        let row = starts[vertex] as usize..ends[vertex] as usize;
        for (edge, target) in row.clone().zip(targets[row].iter().map(|&target| target as usize)) {
            let slack = potentials[target] - (own - weigher.one(edge));
            highest = highest.max(select_unpredictable(slack < limit, ranks[target], 0));
            deficit += error - if slack < error { slack } else { error };
        }
        (ranks[vertex], highest_of_all) = (highest, highest_of_all.max(highest));
    }
    if highest_of_all == UNSWEPT { f64::INFINITY } else { deficit }
}

/// `None` if they reach over `most` vertices.
fn reached_from<W: Scalar>(
    run: &Run,
    slacks: &Slacks<W>,
    mut queue: Vec<u32>,
    most: usize,
) -> Fallible<Option<Vec<Arc>>> {
    let (net, potentials, weigher) = (slacks.scan.net, slacks.scan.potentials, slacks.scan.weigher);
    let (offsets, targets, mut seen) = (&*net.offsets, net.targets.listed(), Bits::new(net.num_vertices())?);
    queue.retain(|&vertex| seen.insert(vertex));
    let (mut arcs, mut done, mut work) = (with_capacity(queue.len())?, 0, 0);
    while let Some(&source) = queue.get(done).filter(|_| queue.len() <= most) {
        if targets.len() > CACHED_EDGES {
            prefetch_row(&queue[done..], (offsets, targets, weigher), potentials, offsets);
        }
        let (row, own) = (
            offsets[source as usize] as usize..offsets[source as usize + 1] as usize,
            potentials[source as usize],
        );
        for (edge, &target) in row.clone().zip(&targets[row.clone()]) {
            if potentials[target as usize] - (own - weigher.one(edge)) < slacks.scan.limit {
                arcs.try_push(Arc { edge: edge as u32, source, target })?;
                if seen.insert(target) {
                    queue.try_push(target)?;
                }
            }
        }
        done += 1;
        run.tick_lazily(&mut work, 1 + row.len())?;
    }
    Ok((done == queue.len()).then_some(arcs))
}
