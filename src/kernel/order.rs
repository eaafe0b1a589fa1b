//! Orders in which one sweep carries a gain along many edges. O(n + m) time and O(n) space.

use crate::error::Fallible;
use crate::graph::{Arc, Net, Weigher};
use crate::host::memory::{Grow, with_capacity, zeroed};
use crate::host::simd::{prefetch, vectorized};
use crate::host::{Run, blocks};
use crate::number::Scalar;

/// Every vertex once. An edge leads to an earlier vertex, or else to a *head*.
pub struct Order {
    pub vertices: Vec<u32>,
    pub heads: Vec<u32>,
    /// If they are few, arcs among which are all that lead to no earlier vertex.
    pub back_arcs: Option<Vec<Arc>>,
}

/// Below this many edges the graph stays in the cache, and prefetching only costs.
pub const CACHED_EDGES: usize = 1 << 16;

const ENTERED: u8 = 1;
const LEFT: u8 = 2;
const HEAD: u8 = 4;

impl Order {
    /// Along the edges that gain at `value`. A bit for each spares the search two cache misses a step.
    pub fn along_gains<W: Scalar>(
        run: &Run,
        net: &Net<W>,
        roots: impl Iterator<Item = usize>,
        value: f64,
    ) -> Fallible<Order> {
        let (weigher, m) = (net.weigher(value), net.num_edges());
        let mut gaining: Vec<u32> = with_capacity(m.div_ceil(32))?;
        for block in blocks(m, 1 << 14) {
            run.tick(block.len() / 8)?;
            vectorized!(run.simd, |lanes| for first in block.step_by(32) {
                gaining.push(weigher.lighter(lanes, first..m, f64::MIN_POSITIVE));
            });
        }
        Order::depth_first(run, net, roots, |_, edge, _| gaining[edge / 32] >> (edge % 32) & 1 == 1)
    }

    /// The postorder of a depth-first search from each of `roots`, along the edges for which
    /// `follow(source, edge, target)` holds.
    #[inline(never)]
    pub fn depth_first<W: Scalar>(
        run: &Run,
        net: &Net<W>,
        roots: impl Iterator<Item = usize>,
        follow: impl Fn(usize, usize, usize) -> bool,
    ) -> Fallible<Order> {
        let (n, targets) = (net.num_vertices(), net.targets.view());
        let (mut all_marks, mut vertices): (Vec<u8>, Vec<u32>) = (zeroed(n)?, zeroed(n)?);
        // Slices of one length, so that a vertex is checked once.
        let (marks, order) = (&mut all_marks[..n], &mut vertices[..n]);
        let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
        let (mut path, mut back) = (Vec::<(u32, u32)>::new(), BackArcs::new(net)?);
        let (mut finished, mut work) = (0, 0);
        for root in roots {
            if marks[root] & ENTERED != 0 {
                continue;
            }
            marks[root] |= ENTERED;
            let (mut vertex, mut edge) = (root, starts[root] as usize);
            'search: loop {
                let rest = &targets[edge..ends[vertex] as usize];
                for (skipped, target) in rest.iter().map(|&target| target as usize).enumerate() {
                    let mark = marks[target];
                    if mark & LEFT != 0 {
                        continue;
                    }
                    if mark & ENTERED == 0 && follow(vertex, edge + skipped, target) {
                        marks[target] = mark | ENTERED;
                        path.try_push((vertex as u32, (edge + skipped + 1) as u32))?;
                        (vertex, edge) = (target, starts[target] as usize);
                        run.tick_lazily(&mut work, 3 + skipped)?;
                        continue 'search;
                    }
                    marks[target] = mark | HEAD;
                    back.add((edge + skipped) as u32, vertex, target);
                }
                marks[vertex] |= LEFT;
                order[finished] = vertex as u32;
                finished += 1;
                run.tick_lazily(&mut work, 1 + rest.len())?;
                let Some(step) = path.pop() else { break };
                (vertex, edge) = (step.0 as usize, step.1 as usize);
            }
        }
        run.tick(work)?;
        Ok(Order { heads: marked_heads(run, marks)?, vertices, back_arcs: back.all() })
    }
}

/// Starts loading what a sweep needs for the vertices that come soon: their rows, and their entries of two arrays.
#[inline(always)]
pub fn prefetch_row<W: Scalar, T>(
    coming: &[u32],
    (starts, targets, weigher): (&[u32], &[u32], Weigher<W>),
    potentials: &[f64],
    more: &[T],
) {
    if let Some(ahead) = coming.first_chunk::<25>() {
        prefetch(starts, ahead[24] as usize);
        prefetch(more, ahead[24] as usize);
        prefetch(potentials, ahead[24] as usize);
        let row = starts[ahead[12] as usize] as usize;
        prefetch(targets, row);
        weigher.prefetch(row);
        weigher.prefetch(row + 4);
    }
}

/// Lists arcs until there are too many.
struct BackArcs(Vec<Arc>);

impl BackArcs {
    fn new<W: Scalar>(net: &Net<W>) -> Fallible<BackArcs> {
        with_capacity((16 + net.num_edges() / 16).min(1 << 16)).map(BackArcs)
    }

    #[inline(always)]
    fn add(&mut self, edge: u32, source: usize, target: usize) {
        if self.0.len() < self.0.capacity() {
            self.0.push(Arc { edge, source: source as u32, target: target as u32 });
        }
    }

    fn all(self) -> Option<Vec<Arc>> {
        (self.0.len() < self.0.capacity()).then_some(self.0)
    }
}

fn marked_heads(run: &Run, marks: &[u8]) -> Fallible<Vec<u32>> {
    let mut heads = Vec::new();
    for (block, marks) in marks.chunks(64).enumerate() {
        if marks.iter().fold(0, |any, mark| any | mark) & HEAD != 0 {
            heads.make_room(64)?;
            let (mut marked, mut count) = ([0; 64], 0);
            for (vertex, mark) in (64 * block as u32..).zip(marks) {
                marked[count % 64] = vertex;
                count += usize::from(mark & HEAD != 0);
            }
            heads.extend_from_slice(&marked[..count]);
        }
        run.tick(8)?;
    }
    Ok(heads)
}
