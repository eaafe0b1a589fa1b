//! Policy improvement: one sweep in which each vertex takes its best edge.
//!
//! Blocks of vertices are swept independently, so the outcome is the same on any number of threads.

use std::ops::Range;

use super::Policy;
use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::simd::{Lanes, prefetch, vectorized};
use crate::kernel::gather::{Gather, LONG_ROW};
use crate::number::Scalar;

const BLOCK_EDGES: usize = 1 << 17;
/// Edges and rows that are gathered at once.
const WINDOW: usize = 1024;
const WINDOW_ROWS: usize = 256;
const LOOKAHEAD: usize = 48;

/// One block's share of the policy.
struct Block<'a> {
    first: usize,
    edges: &'a mut [u32],
    next: &'a mut [u32],
    costs: &'a mut [f64],
    times: &'a mut [f64],
}

/// Switches each vertex that can lower its potential by more than `tolerance`. Returns how many did.
pub fn improve<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    policy: &mut Policy,
    value: f64,
    tolerance: f64,
) -> Fallible<usize> {
    let improver = Improver { net, potentials: &policy.potentials, lowest: policy.lowest, value, tolerance };
    let (size, simd) = (net.rows_holding(BLOCK_EDGES), run.simd);
    let mut times = policy.times.chunks_mut(size);
    let parts =
        policy.edges.chunks_mut(size).zip(policy.next.chunks_mut(size)).zip(policy.costs.chunks_mut(size));
    let blocks = parts.enumerate().map(|(index, ((edges, next), costs))| Block {
        first: index * size,
        edges,
        next,
        costs,
        times: times.next().unwrap_or_default(),
    });
    let sweep_block = |block| Ok(vectorized!(simd, |lanes| improver.sweep(lanes, block)));
    let mut changes = 0;
    run.map(net.num_edges() + net.num_vertices(), blocks, sweep_block, |count| {
        changes += count;
        Ok(())
    })?;
    Ok(changes)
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
    /// Gathers a window of edges, lists the rows that gain, and finds the best edge of only those.
    #[inline(always)]
    fn sweep(&self, lanes: impl Lanes, mut block: Block) -> usize {
        let (length, tolerance) = (block.edges.len(), self.tolerance);
        let (offsets, own) =
            (&self.net.offsets[block.first..=block.first + length], &self.potentials[block.first..]);
        let (mut window, mut gaining) = ([0.0; WINDOW + 8], [0; WINDOW_ROWS]);
        let (mut index, mut changes) = (0, 0);
        let long_rows =
            Gather { net: self.net, value: self.value, potentials: self.potentials, lowest: self.lowest };
        while index < length {
            let (start, ends) =
                (offsets[index] as usize, &offsets[index + 1..=length.min(index + WINDOW_ROWS)]);
            if ends[0] as usize - start >= LONG_ROW {
                let best_edge = long_rows.lightest(lanes, start..ends[0] as usize, own[index] - tolerance);
                changes += best_edge.map_or(0, |(_, edge)| block.adopt(index, edge, self.net));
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

    /// The potential that each of `count` edges from `first` on would give its source.
    #[inline(always)]
    fn gather(&self, lanes: impl Lanes, first: usize, count: usize, window: &mut [f64; WINDOW + 8]) {
        let (weigher, targets, potentials) =
            (self.net.weigher(self.value), &self.net.targets[first..first + count], self.potentials);
        let listed = self.net.targets.listed();
        if potentials.len() > 1 << 16
            && let Some(ahead) = listed.get(first + LOOKAHEAD..first + LOOKAHEAD + count)
        {
            for ((beyond, &target), &ahead) in window.iter_mut().zip(targets).zip(ahead) {
                prefetch(potentials, ahead as usize);
                *beyond = potentials[target as usize];
            }
        } else {
            window
                .iter_mut()
                .zip(targets)
                .for_each(|(beyond, &target)| *beyond = potentials[target as usize]);
        }
        for (skip, eight) in (0..count).step_by(8).zip(window.as_chunks_mut::<8>().0) {
            weigher.prefetch(first + skip + WINDOW);
            prefetch(listed, first + skip + WINDOW);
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
