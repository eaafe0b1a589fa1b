//! Orders of the vertices in which most edges lead to an earlier one, so that one sweep carries a gain along many
//! edges. O(n + m) time and O(n) space.

use crate::error::Fallible;
use crate::graph::{Net, Weigher};
use crate::host::memory::{Grow, with_capacity, zeroed};
use crate::host::simd::{prefetch, vectorized};
use crate::host::{Run, blocks};
use crate::kernel::tuning::{CACHED_EDGES, HUB_FACTOR};
use crate::number::Scalar;

/// How many of the coming vertices a sweep looks at, to load their rows early.
pub const LOOKAHEAD: usize = 24;

/// The order of a sweep.
#[derive(Default)]
pub struct Order {
    /// Empty for the numbering.
    pub listed: Vec<u32>,
    pub is_backwards: bool,
}

impl Order {
    pub fn is_listed(&self) -> bool {
        !self.listed.is_empty()
    }

    /// Whether a sweep would wait for memory at each row, unless it prefetches.
    pub fn is_scattered<W: Scalar>(&self, net: &Net<W>) -> bool {
        self.is_listed() && net.num_edges() > CACHED_EDGES
    }

    /// As many of the `n` vertices from place `first` on as there is room for.
    pub fn copy_into<'a>(&self, room: &'a mut [u32], first: usize, n: usize) -> &'a [u32] {
        let count = room.len().min(n - first);
        let (room, first) = (&mut room[..count], if self.is_backwards { n - first - count } else { first });
        match self.is_listed() {
            true => room.copy_from_slice(&self.listed[first..first + count]),
            false => (first as u32..).zip(&mut *room).for_each(|(vertex, slot)| *slot = vertex),
        }
        if self.is_backwards {
            room.reverse();
        }
        room
    }
}

/// Starts to load a row from the middle of the `coming` vertices, and where the last one's is. Returns that vertex.
#[inline(always)]
pub fn prefetch_row<W: Scalar>(
    coming: &[u32],
    (starts, targets, weigher): (&[u32], &[u32], Weigher<W>),
) -> usize {
    let (far, row) = (coming[LOOKAHEAD - 1] as usize, starts[coming[LOOKAHEAD / 2] as usize] as usize);
    prefetch(starts, far);
    prefetch(targets, row);
    weigher.prefetch(row);
    weigher.prefetch(row + 4);
    far
}

/// The postorder along the edges whose weight is not positive. A bit for each spares the search two cache misses a step.
pub fn along_gains<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    roots: impl Iterator<Item = usize>,
    weigher: Weigher<W>,
) -> Fallible<Vec<u32>> {
    let m = net.num_edges();
    let mut gaining: Vec<u32> = with_capacity(m.div_ceil(32))?;
    for block in blocks(m, 1 << 14) {
        run.tick(block.len() / 8)?;
        vectorized!(run.simd, |lanes| for first in block.step_by(32) {
            gaining.push(weigher.lighter(lanes, first..m, f64::MIN_POSITIVE));
        });
    }
    depth_first(run, net, roots, |_, edge, _| gaining[edge / 32] >> (edge % 32) & 1 == 1)
}

/// The postorder of a depth-first search from each of `roots`, along the edges for which
/// `follow(source, edge, target)` holds.
#[inline(never)]
pub fn depth_first<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    roots: impl Iterator<Item = usize>,
    follow: impl Fn(usize, usize, usize) -> bool,
) -> Fallible<Vec<u32>> {
    let (n, targets) = (net.num_vertices(), net.targets.view());
    let (mut all_seen, mut vertices): (Vec<bool>, Vec<u32>) = (zeroed(n)?, zeroed(n)?);
    // Slices of one length, so that a vertex is checked once.
    let (is_seen, order) = (&mut all_seen[..n], &mut vertices[..n]);
    let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
    let (mut next_edges, mut finished, mut work) = (Vec::new(), 0, 0);
    for root in roots {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let (mut vertex, mut edge) = (root, starts[root] as usize);
        'search: loop {
            let rest = &targets[edge..ends[vertex] as usize];
            for (skipped, target) in rest.iter().map(|&target| target as usize).enumerate() {
                if !is_seen[target] && follow(vertex, edge + skipped, target) {
                    is_seen[target] = true;
                    next_edges.try_push((vertex as u32, (edge + skipped + 1) as u32))?;
                    (vertex, edge) = (target, starts[target] as usize);
                    run.tick_lazily(&mut work, 3 + skipped)?;
                    continue 'search;
                }
            }
            order[finished] = vertex as u32;
            finished += 1;
            run.tick_lazily(&mut work, 1 + rest.len())?;
            let Some(step) = next_edges.pop() else { break };
            (vertex, edge) = (step.0 as usize, step.1 as usize);
        }
    }
    run.tick(work)?;
    Ok(vertices)
}

/// Kahn's topological order, reversed. When every vertex left has an edge in, it takes the one that it came to first.
/// So it moves through a ring of layers as one front, whatever their numbers. Also returns how often it was stuck.
pub fn breadth_first<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<(Vec<u32>, usize)> {
    /// Set beside a vertex's count of edges in, once it is among those that wait.
    const LISTED: u32 = 1 << 31;
    let (n, targets, offsets) = (net.num_vertices(), net.targets.view(), &*net.offsets);
    let mut entering: Vec<u32> = zeroed(n)?;
    for edges in blocks(net.num_edges(), 2048) {
        targets[edges.clone()].iter().for_each(|&target| entering[target as usize] += 1);
        run.tick(edges.len() / 2)?;
    }
    let (mut order, mut waiting): (Vec<u32>, Vec<u32>) = (zeroed(n + 1)?, zeroed(n + 1)?);
    let (mut count, mut num_waiting, mut stuck, mut work) = (0, 0, 0, 0);
    for (vertex, &edges_in) in (0..).zip(&entering) {
        order[count] = vertex;
        count += usize::from(edges_in == 0);
    }
    let (mut next_waiting, mut next_number, longest) = (0, 0, HUB_FACTOR * net.usual_degree());
    for done in 0..n {
        while done == count {
            let vertex = if next_waiting < num_waiting { waiting[next_waiting] } else { next_number };
            if next_waiting < num_waiting {
                next_waiting += 1
            } else {
                next_number += 1
            }
            if entering[vertex as usize] & !LISTED != 0 {
                (entering[vertex as usize], order[count], count, stuck) = (0, vertex, count + 1, stuck + 1);
            }
        }
        if done + 4 < count {
            prefetch(offsets, order[count.min(done + 9) - 1] as usize);
            prefetch(targets.listed(), offsets[order[done + 4] as usize] as usize);
        }
        let row = &targets[net.row(order[done] as usize)];
        let listed = if stuck > 0 && row.len() <= longest { LISTED } else { 0 };
        for &target in row {
            let old = entering[target as usize];
            let is_open = old & !LISTED != 0;
            entering[target as usize] = (old - u32::from(is_open)) | listed;
            (order[count], waiting[num_waiting]) = (target, target);
            count += usize::from(old & !LISTED == 1);
            num_waiting += usize::from(is_open & (old < listed));
            prefetch(offsets, target as usize);
        }
        run.tick_lazily(&mut work, 4 + 2 * row.len())?;
    }
    order.pop();
    order.reverse();
    run.tick(work).map(|()| (order, stuck))
}
