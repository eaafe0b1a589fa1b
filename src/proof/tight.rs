//! Slacks in floating point, with a rigorous bound on their error.

use std::ops::Range;

use crate::error::Fallible;
use crate::graph::{Arc, Net};
use crate::host::memory::{Grow, collect, with_capacity};
use crate::host::{Run, blocks};
use crate::kernel::scan::{Relaxation, Scan, retain};
use crate::number::{Extent, Ratio, Scalar, power_of_two};

/// Covers the rounding in a sum of up to 2^31 positive terms, and in a slack relative to its own size.
pub const MARGIN: f64 = 1.001;

pub struct Slacks<'a, W: Scalar> {
    pub scan: Scan<'a, W>,
    /// A true slack is at least the computed one less this, and less 2^-51 of the computed one's size.
    pub error: f64,
}

impl<'a, W: Scalar> Slacks<'a, W> {
    /// Slacks at a double no lower than `value`, or `None` if they might overflow.
    pub fn new(
        run: &Run,
        net: &'a Net<W>,
        potentials: &'a [f64],
        extent: Extent<f64>,
        value: &Ratio,
    ) -> Option<Self> {
        let value = value.round().next_up();
        // Converting the cost and the time, one product and three differences round six times. With P the
        // largest potential and S the largest shift, they err by 2^-53 (7P + 3S + 4 |slack|) at most, plus
        // an underflow. This takes twice that.
        let size = extent.magnitude() + net.largest_shift(value);
        let error = power_of_two(-49) * size + f64::MIN_POSITIVE;
        let scan = Scan {
            net,
            simd: run.simd,
            weigher: net.weigher(value),
            potentials,
            lowest: extent.min,
            limit: error,
        };
        (size < power_of_two(1000) && !extent.has_nan).then_some(Slacks { scan, error })
    }

    /// The deficit that a converged search leaves, with room to spare.
    pub fn usual_deficit(&self) -> f64 {
        2.0 * self.error * (self.scan.net.num_edges() + 16) as f64
    }

    /// Makes the scan find every edge whose true slack is at most `deficit`.
    pub fn reach(&mut self, deficit: f64) {
        self.scan.limit = MARGIN * (deficit + self.error);
    }

    /// A bound on the sum of the true negative slacks among `found`.
    pub fn deficit(&self, found: &[Relaxation]) -> f64 {
        MARGIN * found.iter().map(|demand| (self.error - self.scan.slack(demand)).max(0.0)).sum::<f64>()
    }

    /// The tight edges of the whole net and its deficit, unless that is infinite.
    pub fn all_tight(mut self, run: &Run) -> Fallible<Option<(Vec<Arc>, f64)>> {
        let mut expected = self.usual_deficit();
        // The deficit does not depend on the limit, so a second pass is the last.
        while expected < power_of_two(1000) {
            self.reach(expected);
            let (arcs, deficit) = self.scan_all(run)?;
            if deficit <= expected {
                return Ok(Some((arcs, deficit)));
            }
            expected = MARGIN * deficit;
        }
        Ok(None)
    }

    pub fn scan_all(&self, run: &Run) -> Fallible<(Vec<Arc>, f64)> {
        let net = self.scan.net;
        let (mut arcs, mut deficit) = (Vec::new(), 0.0);
        let work = net.num_edges() / 4 + net.num_vertices();
        let pieces = blocks(net.num_vertices(), net.rows_holding(1 << 14));
        run.map(
            work,
            pieces,
            |vertices| self.scan_block(vertices),
            |(tight, part)| {
                deficit += part;
                if arcs.is_empty() {
                    arcs = tight;
                } else {
                    arcs.make_room(tight.len())?;
                    arcs.extend(tight);
                }
                Ok(())
            },
        )?;
        Ok((arcs, deficit))
    }

    /// Picks the scan that suits the block: all find the same edges.
    fn scan_block(&self, vertices: Range<usize>) -> Fallible<(Vec<Arc>, f64)> {
        let scan = &self.scan;
        let edges = scan.net.offsets[vertices.start] as usize..scan.net.offsets[vertices.end] as usize;
        let raised =
            scan.potentials[vertices.clone()].iter().filter(|&&potential| potential > scan.lowest).count();
        let is_mostly_raised = 2 * raised > vertices.len();
        let found = if raised == 0 {
            [scan.at_lowest(edges)?, Vec::new()]
        } else if 8 * raised > edges.len() || is_mostly_raised && edges.len() < 32 * vertices.len() {
            let (mut arcs, mut deficit) = (with_capacity(vertices.len() + vertices.len() / 4)?, 0.0);
            scan.every_edge(vertices, &mut |found, slacks| {
                arcs.make_room(found.len())?;
                arcs.extend_from_slice(found);
                deficit += MARGIN * slacks.iter().map(|slack| (self.error - slack).max(0.0)).sum::<f64>();
                Ok(())
            })?;
            return Ok((arcs, deficit));
        } else if is_mostly_raised {
            [scan.rows(&collect(vertices.start as u32..vertices.end as u32)?)?, Vec::new()]
        } else {
            let mut rows = collect(vertices.start as u32..vertices.end as u32)?;
            retain(&mut rows, |&vertex| scan.potentials[vertex as usize] > scan.lowest);
            [scan.at_lowest(edges)?, scan.rows(&rows)?]
        };
        let mut arcs = with_capacity(found[0].len() + found[1].len())?;
        found.iter().for_each(|part| arcs.extend(part.iter().map(|demand| demand.arc)));
        Ok((arcs, self.deficit(&found[0]) + self.deficit(&found[1])))
    }
}
