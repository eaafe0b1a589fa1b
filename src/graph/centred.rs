//! Taking out of the costs what tells no cycle from another, and would use up the digits that a search in doubles
//! works with: a common offset, or a retiming.

use super::net::Net;
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{tabulate, with_capacity};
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
        let extent = Extent { min, max, ..self.cost_extent };
        Ok((low_is_exact && high_is_exact).then(|| self.with_costs(costs, extent)))
    }

    /// The same edges with `height[target] - height[source]` added to each cost, which makes those of a spanning
    /// forest about zero; and the heights. `None` if some sum is inexact, or the costs are not far smaller.
    pub fn levelled(&'a self, run: &Run) -> Fallible<Option<(Net<'a, W>, Vec<f64>)>> {
        let heights = self.forest_heights(run)?;
        let (mut costs, mut is_exact, targets) =
            (with_capacity(self.num_edges())?, true, self.targets.view());
        for rows in self.row_blocks() {
            run.tick(rows.len() + self.edges_of(rows.clone()).len())?;
            for source in rows {
                costs.extend(self.row(source).map(|edge| {
                    let [own, other] = [source, targets[edge] as usize].map(|end| W::near(heights[end]));
                    let (fall, fall_is_exact) = own.less(other);
                    let (cost, cost_is_exact) = self.costs[edge].less(fall);
                    is_exact &= fall_is_exact & cost_is_exact;
                    cost
                }));
            }
        }
        let extent = Extent::of(run, &costs)?;
        let pays = is_exact && 64.0 * extent.magnitude() < self.cost_extent.magnitude();
        Ok(pays.then(|| (self.with_costs(costs, extent), heights)))
    }

    /// Union-find, in which each vertex holds its parent and its height above that. All heights are whole.
    fn forest_heights(&self, run: &Run) -> Fallible<Vec<f64>> {
        let mut forest = tabulate(run, self.num_vertices(), |vertex| (vertex, 0.0))?;
        let mut trees = forest.len();
        for rows in self.row_blocks() {
            if trees == 1 {
                break;
            }
            run.tick(2 * (rows.len() + self.edges_of(rows.clone()).len()))?;
            for source in rows {
                let (mut root, mut height) = find(&mut forest, source);
                for edge in self.row(source) {
                    let (other, above) = find(&mut forest, self.target(edge));
                    if other != root {
                        trees -= 1;
                        let gap = height - (self.costs[edge].approximate() as i64 as f64) - above;
                        if other > root {
                            forest[other] = (root, gap);
                        } else {
                            forest[root] = (other, -gap);
                            (root, height) = (other, height - gap);
                        }
                    }
                }
            }
        }
        tabulate(run, forest.len(), |vertex| find(&mut forest, vertex).1)
    }

    fn with_costs(&'a self, costs: Vec<W>, cost_extent: Extent<W>) -> Net<'a, W> {
        Net {
            offsets: (&*self.offsets).into(),
            targets: self.targets.borrowed(),
            costs: costs.into(),
            times: self.times.as_deref().map(Into::into),
            cost_extent,
            parent: Some(self),
            edge_origins: None,
            vertex_origins: None,
            incumbent: Default::default(),
            ..*self
        }
    }
}

/// The root of a vertex, and its height above that. It halves the path.
#[inline(always)]
fn find(forest: &mut [(usize, f64)], mut vertex: usize) -> (usize, f64) {
    let mut height = 0.0;
    loop {
        let (parent, step) = forest[vertex];
        let (grandparent, further) = forest[parent];
        if grandparent == parent {
            return (parent, height + step);
        }
        forest[vertex] = (grandparent, step + further);
        (vertex, height) = (grandparent, height + (step + further));
    }
}
