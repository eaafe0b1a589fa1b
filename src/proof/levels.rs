//! Finds the few vertices that tight cycles can pass through, by one sweep and with no list of all tight edges.
//!
//! The search gives an order, and a *level* for each vertex. Every cycle has a *feedback vertex*: one that an edge
//! enters before the sweep has come to it. The sweep gives each vertex the highest level among the feedback vertices
//! that its tight paths come to first. On a tight cycle, the feedback vertex of least level so gets one no lower than
//! its own. Good levels make such vertices few, but any levels are safe, and an order that is none is noticed.

use std::hint::select_unpredictable;

use super::tight::Slacks;
use crate::error::Fallible;
use crate::graph::bits::Bits;
use crate::host::memory::Grow;
use crate::host::simd::{prefetch, vectorized};
use crate::host::{Run, blocks};
use crate::number::Scalar;
use crate::paths::order::{LOOKAHEAD, Order, prefetch_row};

const BLOCK: usize = 1024;

/// Vertices of which every tight cycle has one, and the deficit; or `None` if the order lists a vertex twice.
pub fn suspects<W: Scalar>(
    run: &Run,
    slacks: &Slacks<W>,
    order: &Order,
    mut levels: Vec<u32>,
) -> Fallible<Option<(Vec<u32>, f64)>> {
    let (net, n) = (slacks.scan.net, slacks.scan.net.num_vertices());
    let sweep = match (order.is_scattered(net), net.times.is_some()) {
        (true, true) => sweep::<W, true, true>,
        (true, false) => sweep::<W, true, false>,
        (false, true) => sweep::<W, false, true>,
        (false, false) => sweep::<W, false, false>,
    };
    let (mut room, mut seen, mut suspects, mut violation) =
        ([0; BLOCK + LOOKAHEAD], Bits::new(n)?, Vec::new(), 0.0);
    for places in blocks(n, net.rows_holding(8 * BLOCK).min(BLOCK)) {
        let coming = order.copy_into(&mut room, places.start, n);
        if order.is_listed()
            && !coming[..places.len()].iter().fold(true, |all, &vertex| all & seen.insert(vertex))
        {
            return Ok(None);
        }
        suspects.make_room(places.len())?;
        violation += sweep(run, slacks, (coming, places.len()), &mut levels, &mut suspects);
        run.tick(places.len() + net.edges_of(places).len())?;
    }
    Ok(Some((suspects, slacks.deficit(net.num_edges(), violation))))
}

/// Sweeps the first `count` vertices, and returns the total violation of their edges.
#[inline(never)]
fn sweep<W: Scalar, const SCATTERED: bool, const TIMED: bool>(
    run: &Run,
    slacks: &Slacks<W>,
    (coming, count): (&[u32], usize),
    levels: &mut [u32],
    suspects: &mut Vec<u32>,
) -> f64 {
    vectorized!(run.simd, |_| {
        let (net, n, limit) = (slacks.scan.net, levels.len(), slacks.scan.limit);
        let (targets, potentials, levels) =
            (net.targets.listed(), &slacks.scan.potentials[..n], &mut levels[..n]);
        let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
        let weigher = slacks.scan.weigher.known::<TIMED>().up_to(targets.len());
        let (mut violation, mut ahead) = (0.0, coming.windows(LOOKAHEAD));
        for vertex in coming[..count].iter().map(|&vertex| vertex as usize) {
            if SCATTERED && let Some(ahead) = ahead.next() {
                let far = prefetch_row(ahead, (starts, targets, weigher));
                prefetch(potentials, far);
                prefetch(levels, far);
            }
            let (own, mut highest) = (potentials[vertex], 0);
            #[expect(clippy::needless_range_loop, reason = "one bound serves the targets and the weights")]
            for edge in starts[vertex] as usize..targets.len().min(ends[vertex] as usize) {
                let target = targets[edge] as usize;
                let slack = weigher.one(edge) + potentials[target] - own;
                highest = highest.max(select_unpredictable(slack < limit, levels[target], 0));
                violation -= if slack < 0.0 { slack } else { 0.0 };
            }
            if highest >= std::mem::replace(&mut levels[vertex], highest)
                && suspects.len() < suspects.capacity()
            {
                suspects.push(vertex as u32);
            }
        }
        violation
    })
}
