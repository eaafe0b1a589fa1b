//! The hot scans: find the edges whose slack is below a limit.
//!
//! Under potentials `p` and a value, the slack of an edge from `v` to `u` is `p[u] - (p[v] - weight)`.
//! An edge can only be short of slack if its *demand*, `p[v] - weight`, comes near the lowest potential.
//! Most fail that test, which needs no look at `p[u]`.

use std::ops::Range;

use super::gather::gather_four;
use crate::error::Fallible;
use crate::graph::bits::members_of;
use crate::graph::{Arc, Net, Weigher};
use crate::host::memory::Grow;
use crate::host::simd::{Lanes, Simd, prefetch, vectorized};
use crate::number::Scalar;

/// An edge, and the potential that its target needs for its slack to be zero.
#[derive(Clone, Copy, Default)]
pub struct Relaxation {
    pub arc: Arc,
    pub potential: f64,
}

pub struct Scan<'a, W: Scalar> {
    pub net: &'a Net<'a, W>,
    pub simd: Simd,
    pub weigher: Weigher<'a, W>,
    pub potentials: &'a [f64],
    /// No potential is below this.
    pub lowest: f64,
    /// Edges whose slack is below this are found.
    pub limit: f64,
}

/// Takes some edges with their slacks.
type Take<'a> = &'a mut dyn FnMut(&[Arc], &[f64]) -> Fallible<()>;

/// How many vertices ahead a scan of scattered rows prefetches.
const LOOKAHEAD: usize = 12;
/// Edges that a scan of every edge takes at once.
const WINDOW: usize = 256;

/// Up to 32 edges from `first` on, with a bit for each that is light enough to be short of slack.
#[derive(Clone, Copy, Default)]
struct Group {
    source: u32,
    first: u32,
    light: u32,
}

impl<W: Scalar> Scan<'_, W> {
    /// Scans the edges that leave `vertices`.
    pub fn rows(&self, vertices: &[u32]) -> Fallible<Vec<Relaxation>> {
        let mut found = Vec::new();
        found.make_room(2 * vertices.len() + 8)?;
        vectorized!(self.simd, |lanes| self.gather_rows(lanes, vertices, &mut found))?;
        self.keep_short(&mut found);
        Ok(found)
    }

    /// Scans those of `edges` whose source is at the lowest potential.
    pub fn at_lowest(&self, edges: Range<usize>) -> Fallible<Vec<Relaxation>> {
        let mut found = Vec::new();
        vectorized!(self.simd, |lanes| self.gather_light_edges(lanes, edges, &mut found))?;
        self.keep_short(&mut found);
        Ok(found)
    }

    /// Scans every edge of some consecutive rows, and calls `take` with those that it finds, a few at a time.
    /// It is the fastest where most demands are high.
    pub fn every_edge(&self, vertices: Range<usize>, take: Take) -> Fallible<()> {
        vectorized!(self.simd, |lanes| self.every_window(lanes, vertices, take))
    }

    /// No branch here depends on the length of a row.
    #[inline(always)]
    fn every_window(&self, lanes: impl Lanes, vertices: Range<usize>, take: Take) -> Fallible<()> {
        let (weigher, offsets, potentials) = (self.weigher, &*self.net.offsets, self.potentials);
        let (mut row, mut source, all) = (vertices.start, 0, self.net.edges_of(vertices));
        let (mut arcs, mut slacks) = ([Arc::default(); WINDOW], [0.0; WINDOW]);
        let (mut own, mut beyond) = ([0.0; WINDOW], [0.0; WINDOW]);
        for first in all.clone().step_by(WINDOW) {
            let targets = &self.net.targets[first..all.end.min(first + WINDOW)];
            let mut sources = [0; WINDOW];
            while (offsets[row] as usize) < first + targets.len() {
                sources[(offsets[row] as usize - first) % WINDOW] = row as u32;
                row += 1;
            }
            let ahead = self
                .net
                .targets
                .listed()
                .get(first + 32..)
                .filter(|_| potentials.len() > 1 << 16)
                .unwrap_or(&[]);
            for (at, &target) in targets.iter().enumerate().take(WINDOW) {
                ahead.get(at).into_iter().for_each(|&ahead| prefetch(potentials, ahead as usize));
                source = sources[at].max(source);
                (sources[at], own[at], beyond[at]) =
                    (source, potentials[source as usize], potentials[target as usize]);
            }
            let mut count = 0;
            for (word, start) in (0..targets.len()).step_by(64).enumerate() {
                let mut short = 0;
                for at in (start..targets.len().min(start + 64)).step_by(8) {
                    let (own, beyond) = (&own.as_chunks().0[at / 8], &mut beyond.as_chunks_mut().0[at / 8]);
                    let demand = lanes.subtract(lanes.load(own), weigher.eight(lanes, first + at));
                    let slack = lanes.subtract(lanes.load(beyond), demand);
                    *beyond = lanes.to_array(slack);
                    short |= u64::from(lanes.below(slack, self.limit, targets.len() - at)) << (at - start);
                }
                for at in members_of(word, short).map(|at| at as usize % WINDOW) {
                    arcs[count % WINDOW] =
                        Arc { edge: (first + at) as u32, source: sources[at], target: targets[at] };
                    slacks[count % WINDOW] = beyond[at];
                    count += 1;
                }
            }
            take(&arcs[..count], &slacks[..count])?;
        }
        Ok(())
    }

    /// The weight below which an edge from a vertex at `potential` may be short of slack. It errs on the
    /// high side by more than the rounding of a slack.
    #[inline(always)]
    fn heaviest(&self, potential: f64) -> f64 {
        (potential - self.lowest)
            + self.limit
            + 4.0 * f64::EPSILON * (potential.abs() + self.lowest.abs() + self.limit.abs())
    }

    /// Nothing here branches on a weight, as such a branch is as good as random.
    #[inline(always)]
    fn gather_rows(&self, lanes: impl Lanes, vertices: &[u32], found: &mut Vec<Relaxation>) -> Fallible<()> {
        let (offsets, targets, potentials) = (&*self.net.offsets, self.net.targets.listed(), self.potentials);
        let (weigher, is_large) = (self.weigher, targets.len() > 1 << 16);
        let (mut groups, mut count) = ([Group::default(); 64], 0);
        for (index, &source) in vertices.iter().enumerate() {
            if let Some(&far) = vertices.get(index + 2 * LOOKAHEAD).filter(|_| is_large) {
                prefetch(offsets, far as usize);
                prefetch(potentials, far as usize);
                let first = offsets[vertices[index + LOOKAHEAD] as usize] as usize;
                prefetch(targets, first);
                weigher.prefetch(first);
                weigher.prefetch(first + 7);
            }
            let (mut first, end) = (offsets[source as usize], offsets[source as usize + 1]);
            let heaviest = self.heaviest(potentials[source as usize]);
            loop {
                let mut light = weigher.lighter(lanes, first as usize..end as usize, heaviest);
                if end - first >= 32 && light.count_ones() > 2 {
                    light &= self.short_of_slack(lanes, source, first as usize);
                }
                groups[count] = Group { source, first, light };
                count += usize::from(light != 0);
                if count == groups.len() {
                    self.expand(&mut groups, found)?;
                    count = 0;
                }
                first += 32;
                if first >= end {
                    break;
                }
            }
        }
        self.expand(&mut groups[..count], found)
    }

    /// A bit for each of 32 edges that is short of slack.
    #[inline(always)]
    fn short_of_slack(&self, lanes: impl Lanes, source: u32, first: usize) -> u32 {
        let targets = &self.net.targets[first..first + 32].as_chunks().0[0];
        let beyond = gather_four(lanes, self.net, self.potentials, targets);
        let (own, weights, mut short) =
            (lanes.splat(self.potentials[source as usize]), self.weigher.thirty_two(lanes, first), 0);
        for at in 0..4 {
            let slacks = lanes.subtract(beyond[at], lanes.subtract(own, weights[at]));
            short |= lanes.below(slacks, self.limit, 8) << (8 * at);
        }
        short
    }

    /// Takes one edge from every group, again and again.
    #[inline(always)]
    fn expand(&self, mut groups: &mut [Group], found: &mut Vec<Relaxation>) -> Fallible<()> {
        let (weigher, targets, potentials) = (self.weigher, self.net.targets.view(), self.potentials);
        while !groups.is_empty() {
            found.make_room(groups.len())?;
            found.extend(groups.iter().map(|&Group { source, first, light }| {
                let edge = first + light.trailing_zeros();
                let target = targets[edge as usize];
                prefetch(potentials, target as usize);
                Relaxation {
                    arc: Arc { edge, source, target },
                    potential: potentials[source as usize] - weigher.one(edge as usize),
                }
            }));
            let mut kept = 0;
            for index in 0..groups.len() {
                let light = groups[index].light & (groups[index].light - 1);
                groups[kept] = Group { light, ..groups[index] };
                kept += usize::from(light != 0);
            }
            groups = &mut groups[..kept];
        }
        Ok(())
    }

    #[inline(always)]
    fn gather_light_edges(
        &self,
        lanes: impl Lanes,
        edges: Range<usize>,
        found: &mut Vec<Relaxation>,
    ) -> Fallible<()> {
        let (offsets, weigher) = (&*self.net.offsets, self.weigher);
        let (heaviest, mut source) = (self.heaviest(self.lowest), self.net.source(edges.start));
        let mut groups = [Group::default(); 64];
        for start in edges.clone().step_by(32 * groups.len()) {
            let mut count = 0;
            for first in (start..edges.end.min(start + 32 * groups.len())).step_by(32) {
                let light = weigher.lighter(lanes, first..edges.end, heaviest);
                groups[count] = Group { source: 0, first: first as u32, light };
                count += usize::from(light != 0);
            }
            found.make_room(groups[..count].iter().map(|group| group.light.count_ones() as usize).sum())?;
            for &Group { first, mut light, .. } in &groups[..count] {
                source = advance_to_row(lanes, offsets, source, first);
                prefetch(offsets, source + 256);
                prefetch(self.net.targets.listed(), first as usize + 512);
                while light != 0 {
                    let edge = first + light.trailing_zeros();
                    let row = advance_to_row(lanes, offsets, source, edge);
                    found.push(self.demand(row as u32, self.lowest, edge as usize));
                    light &= light - 1;
                }
            }
        }
        retain(found, |demand| self.potentials[demand.arc.source as usize] == self.lowest);
        Ok(())
    }

    /// What scanning a row of average length costs, in the units of `Run::tick`.
    pub fn work_per_row(&self) -> usize {
        8 + self.net.num_edges() / (4 * self.net.num_vertices()).max(1)
    }

    pub fn demand_of(&self, edge: usize) -> Relaxation {
        let source = self.net.source(edge);
        self.demand(source as u32, self.potentials[source], edge)
    }

    #[inline(always)]
    fn demand(&self, source: u32, potential: f64, edge: usize) -> Relaxation {
        let arc = Arc { edge: edge as u32, source, target: self.net.targets[edge] };
        prefetch(self.potentials, arc.target as usize);
        Relaxation { arc, potential: potential - self.weigher.one(edge) }
    }

    #[inline(always)]
    pub fn slack(&self, demand: &Relaxation) -> f64 {
        self.potentials[demand.arc.target as usize] - demand.potential
    }

    fn keep_short(&self, found: &mut Vec<Relaxation>) {
        retain(found, |demand| self.slack(demand) < self.limit);
    }
}

/// The row that holds `edge`, which is `row` or a later one.
#[inline(always)]
fn advance_to_row(lanes: impl Lanes, offsets: &[u32], mut row: usize, edge: u32) -> usize {
    while let Some(ends) = offsets[row + 1..].first_chunk::<32>() {
        if ends[31] > edge {
            let (halves, _) = ends.as_chunks();
            return row + lanes.count_at_most(&halves[0], edge) + lanes.count_at_most(&halves[1], edge);
        }
        row += 32;
    }
    row + offsets[row + 1..].partition_point(|&end| end <= edge)
}

/// `Vec::retain` without a branch on `keep`, which is as good as random in a scan.
#[inline(always)]
pub fn retain<T: Copy>(items: &mut Vec<T>, mut keep: impl FnMut(&T) -> bool) {
    let (slice, mut kept) = (&mut items[..], 0);
    for index in 0..slice.len() {
        let item = slice[index];
        slice[kept] = item;
        kept += usize::from(keep(&item));
    }
    items.truncate(kept);
}
