//! Taking a common offset out of the costs. It moves every cycle's mean alike, and would otherwise use up the
//! digits that a search in doubles works with.

use super::net::Net;
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::with_capacity;
use crate::host::simd::vectorized;
use crate::number::{Extent, Scalar};

impl<'a, W: Scalar> Net<'a, W> {
    /// The same edges with `offset` off each cost, unless some difference is inexact.
    pub fn centred(&'a self, run: &Run, offset: W) -> Fallible<Option<Net<'a, W>>> {
        let mut costs = with_capacity(self.num_edges())?;
        for block in self.costs.chunks(4096) {
            run.tick(block.len() / 4)?;
            let is_exact = vectorized!(run.simd, |_| {
                costs.extend(block.iter().map(|cost| cost.less(offset).0));
                block.iter().fold(true, |all, cost| all & cost.less(offset).1)
            });
            if !is_exact {
                return Ok(None);
            }
        }
        let Extent { min, max, .. } = self.cost_extent;
        let ((min, low_is_exact), (max, high_is_exact)) = (min.less(offset), max.less(offset));
        Ok((low_is_exact && high_is_exact).then(|| Net {
            offsets: (&*self.offsets).into(),
            targets: self.targets.borrowed(),
            costs: costs.into(),
            times: None,
            cost_extent: Extent { min, max, ..self.cost_extent },
            parent: Some(self),
            edge_origins: None,
            vertex_origins: None,
            incumbent: Default::default(),
            ..*self
        }))
    }
}
