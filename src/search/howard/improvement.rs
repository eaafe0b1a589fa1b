//! Policy improvement: one sweep in which each vertex takes its best edge.
//!
//! Blocks of vertices are swept independently, so the outcome is the same on any number of threads.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Policy;
use crate::error::Fallible;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::collect;
use crate::host::simd::{Lanes, prefetch, vectorized};
use crate::kernel::sample;
use crate::number::Scalar;

const BLOCK_EDGES: usize = 1 << 17;
/// Edges and rows that are gathered at once.
const WINDOW: usize = 1024;
const WINDOW_ROWS: usize = 256;
const LONG_ROW: usize = 64;
const LOOKAHEAD: usize = 48;

pub struct Sweep {
    /// The shares of edges that lead a short way up, and down, the vertex numbers.
    local: (f64, f64),
    count: usize,
}

/// One block's share of the policy.
struct Block<'a> {
    first: usize,
    edges: &'a mut [u32],
    next: &'a mut [u32],
    costs: &'a mut [f64],
    times: &'a mut [f64],
}

/// Whether so many edges join vertices with near numbers that one sweep can carry a gain a long way.
pub fn edges_are_local<W: Scalar>(net: &Net<W>) -> bool {
    Sweep::new(net).is_local()
}

impl Sweep {
    pub fn new<W: Scalar>(net: &Net<W>) -> Sweep {
        let reach = net.num_vertices() / 64;
        let (mut up, mut down, mut total) = (0, 0, 1);
        for vertex in sample::positions(net.num_vertices(), (reach / 4).min(64)) {
            for target in net.row(vertex).take(8).map(|edge| net.target(edge)) {
                up += usize::from(target > vertex && target - vertex < reach);
                down += usize::from(target < vertex && vertex - target < reach);
                total += 1;
            }
        }
        Sweep { local: (up as f64 / total as f64, down as f64 / total as f64), count: 0 }
    }

    fn is_local(&self) -> bool {
        self.local.0 + self.local.1 > 0.4
    }

    /// Gives each vertex its best edge, unless that weighs more than `heaviest`.
    pub fn choose_first<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        policy: &mut Policy,
        value: f64,
        heaviest: f64,
    ) -> Fallible<()> {
        for (vertex, (edge, next)) in (0..).zip(policy.edges.iter_mut().zip(&mut policy.next)) {
            (*edge, *next) = (NONE, vertex);
            run.tick(0)?;
        }
        self.improve(run, net, policy, value, -heaviest).map(drop)
    }

    /// Switches each vertex that can lower its potential by more than `tolerance`. Returns how many did.
    pub fn improve<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        policy: &mut Policy,
        value: f64,
        tolerance: f64,
    ) -> Fallible<usize> {
        let (up, down) = self.local;
        self.count += 1;
        let descending = up > 4.0 * down || down <= 4.0 * up && self.count.is_multiple_of(2);
        let (in_place, simd) = (self.is_local(), run.simd);
        let improver =
            Improver { net, potentials: &policy.potentials, lowest: policy.lowest, value, tolerance };
        let size = net.rows_holding(BLOCK_EDGES);
        let mut times = policy.times.chunks_mut(size);
        let parts = policy
            .edges
            .chunks_mut(size)
            .zip(policy.next.chunks_mut(size))
            .zip(policy.costs.chunks_mut(size));
        let blocks = parts.enumerate().map(|(index, ((edges, next), costs))| Block {
            first: index * size,
            edges,
            next,
            costs,
            times: times.next().unwrap_or_default(),
        });
        let sweep_block = |block| match in_place {
            true => improver.sweep_in_place(block, descending),
            false => Ok(vectorized!(simd, |lanes| improver.sweep_gathered(lanes, block))),
        };
        let mut changes = 0;
        run.map(net.num_edges() + net.num_vertices(), blocks, sweep_block, |count| {
            changes += count;
            Ok(())
        })?;
        Ok(changes)
    }
}

struct Improver<'a, W: Scalar> {
    net: &'a Net<'a, W>,
    potentials: &'a [f64],
    /// No potential is below this.
    lowest: f64,
    value: f64,
    tolerance: f64,
}

impl<W: Scalar> Improver<'_, W> {
    /// Gauss-Seidel: a vertex sees the gains of those swept before it in its block.
    fn sweep_in_place(&self, mut block: Block, descending: bool) -> Fallible<usize> {
        let length = block.edges.len();
        let mut own = collect(self.potentials[block.first..][..length].iter().copied())?;
        let rows = self.net.offsets[block.first..=block.first + length].windows(2).enumerate();
        Ok(match descending {
            true => self.sweep_rows::<-256>(rows.rev(), &mut own, &mut block),
            false => self.sweep_rows::<256>(rows, &mut own, &mut block),
        })
    }

    /// Prefetches `AHEAD` edges on. Out of line, so that the loop has the registers to itself.
    #[inline(never)]
    fn sweep_rows<'o, const AHEAD: isize>(
        &self,
        rows: impl Iterator<Item = (usize, &'o [u32])>,
        own: &mut [f64],
        block: &mut Block,
    ) -> usize {
        let (weigher, targets) = (self.net.weigher(self.value), &*self.net.targets);
        let (first, tolerance, mut changes) = (block.first, self.tolerance, 0);
        for (index, ends) in rows {
            let row = ends[0] as usize..ends[1] as usize;
            weigher.prefetch(row.start.wrapping_add_signed(AHEAD));
            prefetch(targets, row.start.wrapping_add_signed(AHEAD));
            let (mut least, mut best) = (f64::INFINITY, 0);
            weigher.each(row.clone(), &targets[row.clone()], |at, weight, target| {
                let beyond = own.get((target as usize).wrapping_sub(first));
                let through = weight + beyond.unwrap_or_else(|| &self.potentials[target as usize]);
                best = select_unpredictable(through < least, at, best);
                least = if through < least { through } else { least };
            });
            if least < own[index] - tolerance {
                own[index] = least;
                changes += block.adopt(index, row.start + best, self.net);
            }
        }
        changes
    }

    /// Jacobi: gather a window of edges with no dependence between them, list the rows that gain, and find
    /// the best edge of only those.
    #[inline(always)]
    fn sweep_gathered(&self, lanes: impl Lanes, mut block: Block) -> usize {
        let (length, tolerance) = (block.edges.len(), self.tolerance);
        let (offsets, own) =
            (&self.net.offsets[block.first..=block.first + length], &self.potentials[block.first..]);
        let (mut window, mut gaining) = ([0.0; WINDOW + 8], [0; WINDOW_ROWS]);
        let (mut index, mut changes) = (0, 0);
        while index < length {
            let (start, ends) =
                (offsets[index] as usize, &offsets[index + 1..=length.min(index + WINDOW_ROWS)]);
            if ends[0] as usize - start >= LONG_ROW {
                let best_edge = self.best_of_long_row(lanes, start..ends[0] as usize, own[index] - tolerance);
                changes += best_edge.map_or(0, |edge| block.adopt(index, edge, self.net));
                index += 1;
                continue;
            }
            let rows = ends.partition_point(|&end| end as usize - start <= WINDOW);
            self.gather(lanes, start, ends[rows - 1] as usize - start, &mut window);
            let (mut count, mut first) = (0, 0);
            for (row, (&end, &potential)) in (index as u32..).zip(ends[..rows].iter().zip(&own[index..])) {
                let (end, mut lower) = (end as usize - start, 0);
                loop {
                    lower |= lanes.below(load_at(lanes, &window, first), potential - tolerance, end - first);
                    first += 8;
                    if first >= end {
                        break;
                    }
                }
                gaining[count % WINDOW_ROWS] = row;
                (count, first) = (count + usize::from(lower != 0), end);
            }
            for row in gaining[..count].iter().map(|&row| row as usize) {
                let edges = offsets[row] as usize - start..offsets[row + 1] as usize - start;
                changes += block.adopt(row, start + position_of_least(lanes, &window, edges), self.net);
            }
            index += rows;
        }
        changes
    }

    /// The edge that gives the least potential below `least`. Most edges of a long row are too heavy for that
    /// whatever their target, which shows without a look at it.
    #[inline(always)]
    fn best_of_long_row(&self, lanes: impl Lanes, row: Range<usize>, mut least: f64) -> Option<usize> {
        let (weigher, targets, mut best_edge) = (self.net.weigher(self.value), &*self.net.targets, None);
        for first in row.clone().step_by(8) {
            weigher.prefetch(first + 256);
            let weights = weigher.eight(lanes, first);
            if lanes.below(weights, least - self.lowest, row.end - first) == 0 {
                continue;
            }
            let targets = &targets[first..row.end];
            let beyond = |lane| targets.get(lane).map_or(0.0, |&target| self.potentials[target as usize]);
            let through = lanes.add(weights, lanes.load(&std::array::from_fn(beyond)));
            if lanes.below(through, least, targets.len()) != 0 {
                let lane;
                (least, lane) = lanes.least(through, targets.len());
                best_edge = Some(first + lane as usize);
            }
        }
        best_edge
    }

    /// The potential that each of `count` edges from `first` on would give its source.
    #[inline(always)]
    fn gather(&self, lanes: impl Lanes, first: usize, count: usize, window: &mut [f64; WINDOW + 8]) {
        let (weigher, targets, potentials) =
            (self.net.weigher(self.value), &self.net.targets[first..], self.potentials);
        if potentials.len() > 1 << 16
            && let Some(ahead) = targets.get(LOOKAHEAD..LOOKAHEAD + count)
        {
            for ((beyond, &target), &ahead) in window.iter_mut().zip(targets).zip(ahead) {
                prefetch(potentials, ahead as usize);
                *beyond = potentials[target as usize];
            }
        } else {
            window
                .iter_mut()
                .zip(&targets[..count])
                .for_each(|(beyond, &target)| *beyond = potentials[target as usize]);
        }
        for (skip, eight) in (0..count).step_by(8).zip(window.as_chunks_mut::<8>().0) {
            weigher.prefetch(first + skip + WINDOW);
            prefetch(targets, skip + WINDOW);
            *eight = lanes.to_array(lanes.add(weigher.eight(lanes, first + skip), lanes.load(eight)));
        }
    }
}

#[inline(always)]
fn load_at<L: Lanes>(lanes: L, window: &[f64; WINDOW + 8], first: usize) -> L::Eight {
    lanes.load(window[first.min(WINDOW)..].first_chunk().expect("the window has 8 to spare"))
}

/// The first position of the least of some entries of the window.
#[inline(always)]
fn position_of_least(lanes: impl Lanes, window: &[f64; WINDOW + 8], entries: Range<usize>) -> usize {
    let (mut least, mut position) = (f64::INFINITY, entries.start);
    for first in entries.clone().step_by(8) {
        let eight = load_at(lanes, window, first);
        if first == entries.start || lanes.below(eight, least, entries.end - first) != 0 {
            let lane;
            (least, lane) = lanes.least(eight, entries.end - first);
            position = first + lane as usize;
        }
    }
    position
}

impl Block<'_> {
    /// Returns 1 if that is a change.
    #[inline(always)]
    fn adopt<W: Scalar>(&mut self, index: usize, edge: usize, net: &Net<W>) -> usize {
        debug_assert!(net.row(self.first + index).contains(&edge));
        (self.next[index], self.costs[index]) = (net.targets[edge], net.cost(edge));
        if let Some(time) = self.times.get_mut(index) {
            *time = net.time(edge);
        }
        usize::from(std::mem::replace(&mut self.edges[index], edge as u32) != edge as u32)
    }
}
