//! A cycle through every vertex fixes every potential, so one pass shows whether it is optimal.
//! O(n + m) time and O(n) space.

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::zeroed;
use crate::kernel::best::Best;
use crate::number::Scalar;

/// Potentials for the best cycle, if it is a tour that no edge improves on.
pub fn potentials<W: Scalar>(run: &Run, net: &Net<W>, best: &Best) -> Fallible<Option<Vec<f64>>> {
    if best.edges.len() < net.num_vertices() || !best.value.is_finite() {
        return Ok(None);
    }
    let (weigher, mut potentials): (_, Vec<f64>) = (net.weigher(best.value), zeroed(net.num_vertices())?);
    let mut potential = 0.0;
    for edges in best.edges.chunks(4096) {
        run.tick(edges.len())?;
        for &edge in edges {
            potential -= weigher.one(edge as usize);
            potentials[net.target(edge as usize)] = potential;
        }
    }
    // The last potential would be zero but for rounding.
    let noise = 2.0 * potential.abs() + f64::EPSILON * best.value.abs();
    for rows in net.row_blocks() {
        run.tick(rows.len() + net.edges_of(rows.clone()).len())?;
        for source in rows {
            let lacks = |edge| potentials[source] - weigher.one(edge) - potentials[net.target(edge)] > noise;
            if net.row(source).any(lacks) {
                return Ok(None);
            }
        }
    }
    Ok(Some(potentials))
}
