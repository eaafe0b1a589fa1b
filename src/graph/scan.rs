//! The hot scans: find the edges whose slack is below a limit.
//!
//! Under potentials `p` and a value, the slack of an edge from `v` to `u` is `p[u] - (p[v] - weight)`.
//! An edge can only be short of slack if its *demand*, `p[v] - weight`, comes near the lowest potential.
//! Most fail that test, which needs no look at `p[u]`.

use std::ops::Range;

use super::net::Net;
use super::subnet::Arc;
use crate::error::Step;
use crate::host::memory::Grow;
use crate::host::simd::{Lanes, Simd, prefetch, vectorized};
use crate::number::Stored;

/// An edge, and the potential that its target needs for its slack to be zero.
#[derive(Clone, Copy, Default)]
pub struct Demand {
    pub arc: Arc,
    pub potential: f64,
}

pub struct Scan<'a, W: Stored> {
    pub net: &'a Net<'a, W>,
    pub simd: Simd,
    pub value: f64,
    pub potentials: &'a [f64],
    /// No potential is below this.
    pub lowest: f64,
    /// Edges whose slack is below this are found.
    pub limit: f64,
}

/// How many vertices ahead a scan of scattered rows prefetches.
const LOOKAHEAD: usize = 12;

impl<W: Stored> Scan<'_, W> {
    /// Scans the edges that leave `vertices`.
    pub fn rows(&self, vertices: &[u32]) -> Step<Vec<Demand>> {
        let mut found = Vec::new();
        found.make_room(2 * vertices.len() + 8)?;
        vectorized!(self.simd, |lanes| self.gather_rows(lanes, vertices, &mut found))?;
        self.keep_short(&mut found);
        Ok(found)
    }

    /// Scans those of `edges` whose source is at the lowest potential.
    pub fn at_lowest(&self, edges: Range<usize>) -> Step<Vec<Demand>> {
        let mut found = Vec::new();
        vectorized!(self.simd, |lanes| self.gather_light_edges(lanes, edges, &mut found))?;
        self.keep_short(&mut found);
        Ok(found)
    }

    /// The weight below which an edge from a vertex at `potential` may be short of slack. It errs on the
    /// high side by more than the rounding of a slack.
    #[inline(always)]
    fn heaviest(&self, potential: f64) -> f64 {
        (potential - self.lowest)
            + self.limit
            + 4.0 * f64::EPSILON * (potential.abs() + self.lowest.abs() + self.limit.abs())
    }

    /// Bit `i` is set if the weight of edge `first + i` is below `heaviest`, for the edges before `end`.
    #[inline(always)]
    fn light_edges(&self, lanes: impl Lanes, first: usize, end: usize, heaviest: f64) -> u32 {
        let mut weights = [f64::INFINITY; 8];
        if first + 8 <= self.net.num_edges() {
            self.net.fill_weights(first, self.value, &mut weights);
        } else {
            self.net.fill_weights(first, self.value, &mut weights[..end - first]);
        }
        u32::from(lanes.below(&weights, heaviest)) & ((1 << (end - first).min(8)) - 1)
    }

    #[inline(always)]
    fn gather_rows(&self, lanes: impl Lanes, vertices: &[u32], found: &mut Vec<Demand>) -> Step<()> {
        let net = self.net;
        for (index, &source) in vertices.iter().enumerate() {
            if let Some(&far) = vertices.get(index + 2 * LOOKAHEAD) {
                prefetch(&net.offsets, far as usize);
                prefetch(self.potentials, far as usize);
            }
            if let Some(&near) = vertices.get(index + LOOKAHEAD) {
                let first = net.offsets[near as usize] as usize;
                prefetch(&net.targets, first);
                for weights in [Some(&net.costs), net.times.as_ref()].into_iter().flatten() {
                    prefetch(weights, first);
                    prefetch(weights, first + 7);
                }
            }
            let (row, potential) = (net.row(source as usize), self.potentials[source as usize]);
            let heaviest = self.heaviest(potential);
            let mut first = row.start;
            while first < row.end {
                let mut light = self.light_edges(lanes, first, row.end, heaviest);
                while light != 0 {
                    found.try_push(self.demand(
                        source,
                        potential,
                        first + light.trailing_zeros() as usize,
                    ))?;
                    light &= light - 1;
                }
                first += 8;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn gather_light_edges(
        &self,
        lanes: impl Lanes,
        edges: Range<usize>,
        found: &mut Vec<Demand>,
    ) -> Step<()> {
        let (net, heaviest) = (self.net, self.heaviest(self.lowest));
        let mut source = net.source(edges.start);
        for first in edges.clone().step_by(64) {
            let mut light = 0u64;
            if first + 64 <= edges.end {
                let mut weights = [[0.0; 8]; 8];
                net.fill_weights(first, self.value, weights.as_flattened_mut());
                for (group, weights) in weights.iter().enumerate() {
                    light |= u64::from(lanes.below(weights, heaviest)) << (8 * group);
                }
            } else {
                for group in (first..edges.end).step_by(8) {
                    light |=
                        u64::from(self.light_edges(lanes, group, edges.end, heaviest)) << (group - first);
                }
            }
            while light != 0 {
                let edge = first + light.trailing_zeros() as usize;
                source = advance_to_row(&net.offsets, source, edge as u32);
                found.try_push(self.demand(source as u32, self.lowest, edge))?;
                light &= light - 1;
            }
        }
        retain(found, |demand| self.potentials[demand.arc.source as usize] == self.lowest);
        Ok(())
    }

    /// What scanning a row of average length costs, in the units of `Run::tick`.
    pub fn work_per_row(&self) -> usize {
        4 + self.net.num_edges() / (8 * self.net.num_vertices()).max(1)
    }

    pub fn demand_of(&self, edge: usize) -> Demand {
        let source = self.net.source(edge);
        self.demand(source as u32, self.potentials[source], edge)
    }

    #[inline(always)]
    fn demand(&self, source: u32, potential: f64, edge: usize) -> Demand {
        let arc = Arc { edge: edge as u32, source, target: self.net.targets[edge] };
        prefetch(self.potentials, arc.target as usize);
        Demand { arc, potential: potential - self.net.weight(edge, self.value) }
    }

    #[inline(always)]
    pub fn slack(&self, demand: &Demand) -> f64 {
        self.potentials[demand.arc.target as usize] - demand.potential
    }

    fn keep_short(&self, found: &mut Vec<Demand>) {
        retain(found, |demand| self.slack(demand) < self.limit);
    }
}

/// The row that holds `edge`, which is `row` or a later one.
#[inline(always)]
fn advance_to_row(offsets: &[u32], mut row: usize, edge: u32) -> usize {
    while let Some(ends) = offsets[row + 1..].first_chunk::<16>() {
        if ends[15] > edge {
            return row + ends.iter().map(|&end| u32::from(end <= edge)).sum::<u32>() as usize;
        }
        row += 16;
    }
    row + offsets[row + 1..].partition_point(|&end| end <= edge)
}

/// `Vec::retain` without a branch on `keep`, which is as good as random in a scan.
#[inline(always)]
pub fn retain<T: Copy>(items: &mut Vec<T>, mut keep: impl FnMut(&T) -> bool) {
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        items[kept] = item;
        kept += usize::from(keep(&item));
    }
    items.truncate(kept);
}
