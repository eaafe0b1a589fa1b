//! Sifting, for full rows: policy iteration on a pool of a few edges a vertex, which one pass at a time tops up.
//!
//! R. E. Bixby and others, Operations Research 40(5), 1992. It takes far fewer passes than policy iteration on
//! all edges. Their number is capped, and the space is O(n).

use super::howard::{self, Patience};
use crate::error::Fallible;
use crate::graph::{Arc, Net, Weighted};
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::host::simd::{Lanes, vectorized};
use crate::kernel::best::Best;
use crate::kernel::gather::Gather;
use crate::number::{Extent, Scalar, power_of_two};

const MOST_PASSES: usize = 12;
/// Twice the tolerance of policy iteration, so that no edge of the pool is found again.
const TOLERANCE: f64 = power_of_two(-45);

/// Returns potentials for the best cycle, or `None` if it gives up.
pub fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    patience: Patience,
) -> Fallible<Option<Vec<f64>>> {
    let (mut potentials, mut pool) = (zeroed(net.num_vertices())?, Vec::new());
    for pass in 0..MOST_PASSES {
        let value = if best.value.is_finite() { best.value } else { 0.0 };
        let size = net.largest_shift(value) + Extent::of(run, &potentials)?.magnitude();
        if !(4.0 * size).is_finite() {
            return Ok(None);
        }
        let (known, allowed_rise) = (pool.len(), if pass == 0 { f64::INFINITY } else { -TOLERANCE * size });
        let gather = Gather { net, value, potentials: &potentials, lowest: f64::NEG_INFINITY };
        let simd = run.simd;
        run.map(
            net.num_edges() / 4,
            net.row_blocks(),
            |rows| vectorized!(simd, |lanes| best_edges(lanes, &gather, rows, allowed_rise)),
            |arcs| arcs.into_iter().try_for_each(|arc| pool.try_push(arc)),
        )?;
        if pool.len() == known && pass > 0 {
            return Ok(Some(potentials));
        }
        let (part, mut found) = (net.spanning(run, &pool)?, best.for_a_part());
        let outcome = howard::search(run, &part, &mut found, Some(potentials), None, patience)?;
        part.lift(&mut found.edges);
        best.consider(run, net, &found.edges)?;
        match outcome.potentials() {
            Some(better) if best.value.is_finite() => potentials = better,
            _ => return Ok(None),
        }
    }
    Ok(None)
}

/// The best few edges of each row whose best would change its potential by less than `allowed_rise`.
#[inline(always)]
fn best_edges<W: Scalar>(
    lanes: impl Lanes,
    gather: &Gather<W>,
    rows: std::ops::Range<usize>,
    allowed_rise: f64,
) -> Fallible<Vec<Weighted<W>>> {
    let (net, mut arcs) = (gather.net, Vec::new());
    for source in rows {
        let lightest = gather.lightest_by_position(lanes, net.row(source));
        let limit = gather.potentials[source] + allowed_rise;
        arcs.make_room(lightest.len())?;
        for (_, edge) in lightest.into_iter().filter(|&(through, _)| through < limit) {
            arcs.push(net.weighted(Arc {
                edge: edge as u32,
                source: source as u32,
                target: net.targets[edge],
            }));
        }
    }
    Ok(arcs)
}
