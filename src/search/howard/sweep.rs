//! Policy improvement: each vertex in turn takes its best edge, and sees the gains of those swept before it.
//!
//! The sweep also joins that edge to its target's path. So a path ends only at a root, or at a vertex that had not yet
//! been swept, and evaluation has few links left to follow.

use std::hint::select_unpredictable;

use super::{Howard, Path};
use crate::error::Fallible;
use crate::graph::Weigher;
use crate::host::simd::{Lanes, prefetch, vectorized};
use crate::kernel::rows;
use crate::kernel::tuning::{EDGES_PER_UNIT_IN_A_LONG_ROW, LONG_ROW};
use crate::number::Scalar;
use crate::paths::order::{LOOKAHEAD, prefetch_row};

/// Vertices that are swept between two ticks, at most.
const BLOCK: usize = 1024;

/// Plain slices of one length, so that the loop keeps them in registers and checks a vertex once.
struct Sweep<'a, W> {
    weigher: Weigher<'a, W>,
    potentials: &'a mut [f64],
    policy: &'a mut [u32],
    paths: &'a mut [Path],
    limits: Limits,
    /// The greatest fall of a potential.
    fall: f64,
}

#[derive(Clone, Copy)]
pub struct Limits {
    /// An edge may raise a potential by this much, but not above `highest`.
    pub rise: f64,
    pub highest: f64,
    pub tolerance: f64,
}

impl<W: Scalar> Howard<'_, W> {
    /// Returns whether any potential fell by more than the tolerance.
    pub(super) fn sweep(&mut self, limits: Limits) -> Fallible<bool> {
        let (run, net, n) = (self.run, self.net, self.net.num_vertices());
        let short_rows = match (self.order.is_scattered(net), net.times.is_some()) {
            (true, true) => Self::short_rows::<true, true>,
            (true, false) => Self::short_rows::<true, false>,
            (false, true) => Self::short_rows::<false, true>,
            (false, false) => Self::short_rows::<false, false>,
        };
        let (mut room, mut fall) = ([0; BLOCK + LOOKAHEAD], 0.0);
        for places in crate::host::blocks(n, BLOCK) {
            let (coming, mut done) = (self.order.copy_into(&mut room, places.start, n), 0);
            while done < places.len() {
                let count = short_rows(self, &coming[done..], places.len() - done, limits, &mut fall);
                run.tick(count * (2 + (net.num_edges() / n).min(LONG_ROW)))?;
                done += count;
                if done < places.len() {
                    done += vectorized!(run.simd, |lanes| self.long_rows(
                        lanes,
                        &coming[done..places.len()],
                        limits,
                        &mut fall
                    ))?;
                }
            }
        }
        Ok(fall > limits.tolerance)
    }

    /// Sweeps `count` vertices, or as far as a long row, and returns how far that was. Out of line and free
    /// of calls, so that the loop has the registers to itself.
    #[inline(never)]
    fn short_rows<const SCATTERED: bool, const TIMED: bool>(
        &mut self,
        coming: &[u32],
        count: usize,
        limits: Limits,
        fall: &mut f64,
    ) -> usize {
        vectorized!(self.run.simd, |_| {
            let (net, n, targets) = (self.net, self.potentials.len(), self.net.targets.listed());
            let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
            let mut sweep = Sweep {
                weigher: net.weigher(self.value).known::<TIMED>().up_to(targets.len()),
                potentials: &mut self.potentials,
                policy: &mut self.policy[..n],
                paths: &mut self.paths[..n],
                limits,
                fall: *fall,
            };
            let mut rest = coming[..count].iter();
            let mut ahead = coming.windows(LOOKAHEAD);
            let mut left = 0;
            while let Some(&vertex) = rest.next() {
                if SCATTERED && let Some(ahead) = ahead.next() {
                    let far = prefetch_row(ahead, (starts, targets, sweep.weigher));
                    prefetch(sweep.paths, far);
                    prefetch(sweep.potentials, far);
                    prefetch(sweep.policy, far);
                }
                let vertex = vertex as usize;
                let row = starts[vertex] as usize..ends[vertex] as usize;
                if row.end > targets.len() || row.end - row.start >= LONG_ROW {
                    left = rest.len() + 1;
                    break;
                }
                let ceiling = sweep.ceiling(vertex);
                let (mut least, mut chosen) = (ceiling, 0);
                for edge in row {
                    let offer = sweep.weigher.one(edge) + sweep.potentials[targets[edge] as usize];
                    chosen = select_unpredictable(offer < least, edge, chosen);
                    least = if offer < least { offer } else { least };
                }
                sweep.adopt(vertex, ceiling, (least, chosen), |edge| targets.get(edge).copied());
            }
            *fall = sweep.fall;
            count - left
        })
    }

    /// Sweeps as far as a row that `short_rows` can take, and returns how far that was.
    #[inline(always)]
    fn long_rows(
        &mut self,
        lanes: impl Lanes,
        vertices: &[u32],
        limits: Limits,
        fall: &mut f64,
    ) -> Fallible<usize> {
        let Howard { run, net, value, potentials, policy, paths, .. } = self;
        let (weigher, targets, mut done) = (net.weigher(*value), net.targets.view(), 0);
        let mut sweep = Sweep { weigher, potentials, policy, paths, limits, fall: *fall };
        for vertex in vertices.iter().map(|&vertex| vertex as usize) {
            let (row, ceiling) = (net.row(vertex), sweep.ceiling(vertex));
            if row.len() < LONG_ROW {
                break;
            }
            let (least, chosen) =
                rows::least(lanes, weigher, row.start, &targets[row.clone()], sweep.potentials);
            sweep.adopt(vertex, ceiling, (least.min(ceiling), chosen), |edge| {
                (edge < row.end).then(|| targets[edge])
            });
            done += 1;
            run.tick(8 + row.len() / EDGES_PER_UNIT_IN_A_LONG_ROW)?;
        }
        *fall = sweep.fall;
        Ok(done)
    }
}

impl<W: Scalar> Sweep<'_, W> {
    /// An edge must offer the vertex less than this.
    #[inline(always)]
    fn ceiling(&self, vertex: usize) -> f64 {
        let raised = self.potentials[vertex] + self.limits.rise;
        if raised < self.limits.highest { raised } else { self.limits.highest }
    }

    /// Gives the vertex the `chosen` edge, if its offer is clearly below the ceiling. Switching between tied edges could
    /// go on for ever. `target` is `None` for no edge.
    #[inline(always)]
    fn adopt(
        &mut self,
        vertex: usize,
        ceiling: f64,
        (offer, chosen): (f64, usize),
        target: impl Fn(usize) -> Option<u32>,
    ) {
        let fall = ceiling - offer;
        let edge = select_unpredictable(fall > self.limits.tolerance, chosen as u32, self.policy[vertex]);
        (self.policy[vertex], self.fall) = (edge, if fall > self.fall { fall } else { self.fall });
        let Some(target) = target(edge as usize) else { return };
        let Path { weight, time, end } = self.paths[target as usize];
        let (weight, time) =
            (weight + self.weigher.one(edge as usize), time + self.weigher.time(edge as usize));
        (self.potentials[vertex], self.paths[vertex]) = (offer, Path { weight, time, end });
    }
}
