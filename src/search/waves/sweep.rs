//! One sweep, in which each vertex that waits raises the potentials of its targets.

use std::ops::Range;

use super::{BLOCK, HOT, WAITS, Waves};
use crate::error::Fallible;
use crate::host::blocks;
use crate::host::memory::zeroed;
use crate::host::simd::{Lanes, prefetch, vectorized};
use crate::kernel::gather::{LONG_ROW, each_short_of_slack};
use crate::kernel::order::CACHED_EDGES;
use crate::kernel::scan::Scan;
use crate::number::Scalar;

/// Whether any of the flags has all the `wanted` bits.
#[inline(always)]
pub fn any_has(flags: &[u8], wanted: u8) -> bool {
    flags.iter().fold(false, |any, flag| any | (flag & wanted == wanted))
}

#[inline(always)]
fn place(places: &[u32], vertex: usize) -> usize {
    places.get(vertex).map_or(vertex, |&place| place as usize)
}

/// How far a sweep has come.
struct Progress {
    steps: Range<usize>,
    scanned: usize,
    work: usize,
}

impl<W: Scalar> Waves<'_, W> {
    /// Makes a cycle tight, and has every vertex wait that may raise another. Any earlier work is dropped.
    pub(super) fn start(&mut self, cycle: &[u32]) -> Fallible<()> {
        let (net, weigher, n) = (self.net, self.net.weigher(self.value), self.net.num_vertices());
        if !std::mem::replace(&mut self.parents, zeroed(n)?).is_empty() {
            self.potentials.fill(0.0);
        }
        self.flags[..n].fill(if self.has_few_gains { 0 } else { WAITS });
        self.hot_vertices = 0;
        if self.has_few_gains {
            let Waves { run, potentials, places, flags, .. } = self;
            let scan = Scan { net, simd: run.simd, weigher, potentials, lowest: 0.0, limit: 0.0 };
            run.map(
                net.num_edges() / 8,
                blocks(net.num_edges(), 1 << 14),
                |edges| scan.at_lowest(edges),
                |found| {
                    found.iter().for_each(|demand| flags[place(places, demand.arc.source as usize)] = WAITS);
                    Ok(())
                },
            )?;
        }
        self.allow_for_a_cycle_of(cycle.len());
        let (targets, potentials) = (net.targets.view(), &mut self.potentials[..]);
        let mut source = cycle.last().map_or(0, |&edge| targets[edge as usize]);
        let mut own = potentials[source as usize];
        let noise = self.tolerance * net.largest_shift(self.value);
        for (step, &edge) in cycle.iter().chain(cycle).enumerate() {
            let (target, demand) = (targets[edge as usize], own - weigher.one(edge as usize));
            own = potentials[target as usize];
            if demand > own + noise {
                (own, potentials[target as usize]) = (demand, demand);
                self.parents[target as usize] = [source, edge + 1];
                self.flags[place(&self.places, target as usize)] = WAITS;
            } else if step >= cycle.len() {
                break;
            }
            source = target;
            self.run.tick(1)?;
        }
        Ok(())
    }

    pub(super) fn allow_for_a_cycle_of(&mut self, edges: usize) {
        self.tolerance = self.tolerance.max(f64::EPSILON * edges as f64);
    }

    /// Scans the vertices that have the `wanted` flags when their turn comes. Returns how many those were.
    pub(super) fn sweep(&mut self, wanted: u8) -> Fallible<usize> {
        self.run.count_iteration();
        let is_ordered = !self.places.is_empty();
        let short_rows = match (is_ordered, self.net.times.is_some()) {
            (true, true) => Self::short_rows::<true, true>,
            (true, false) => Self::short_rows::<true, false>,
            (false, true) => Self::short_rows::<false, true>,
            (false, false) => Self::short_rows::<false, false>,
        };
        let mut scanned = 0;
        for steps in blocks(self.flags.len(), 32 * BLOCK) {
            let mut progress = Progress { work: steps.len() / BLOCK, steps, scanned: 0 };
            while let Some(vertex) = short_rows(self, &mut progress, wanted) {
                vectorized!(self.run.simd, |lanes| self.long_row(lanes, vertex))?;
            }
            scanned += progress.scanned;
            self.run.tick(progress.work)?;
        }
        Ok(scanned)
    }

    /// Sweeps as far as a long row, and returns its vertex. Out of line and free of calls, so that the loop has the
    /// registers to itself.
    #[inline(never)]
    fn short_rows<const ORDERED: bool, const TIMED: bool>(
        &mut self,
        progress: &mut Progress,
        wanted: u8,
    ) -> Option<usize> {
        let (net, n, targets) = (self.net, self.potentials.len(), self.net.targets.listed());
        // Slices of one length, so that a vertex is checked once.
        let (potentials, parents, flags) =
            (&mut self.potentials[..], &mut self.parents[..n], &mut self.flags[..]);
        let (vertices, places) = (&self.vertices[..], &self.places[..if ORDERED { n } else { 0 }]);
        let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
        let weigher = net.weigher(self.value).known::<TIMED>().up_to(targets.len());
        let (shift, is_large) = (net.largest_shift(self.value), targets.len() > CACHED_EDGES);
        let (descending, last) = (ORDERED || self.descending, flags.len() - 1);
        let Progress { steps: Range { start: mut step, end }, mut scanned, mut work } = *progress;
        let mut long_row = None;
        let is_streaming = !ORDERED && n > CACHED_EDGES && wanted == WAITS && self.last_scanned > n / 4;
        let lookahead = if descending { 0usize.wrapping_sub(32) } else { 32 };
        while step < end {
            let place = if descending { last - step } else { step };
            if step % BLOCK == 0 && !any_has(&flags[place / BLOCK * BLOCK..][..BLOCK], wanted) {
                step += BLOCK;
                continue;
            }
            step += 1;
            if flags[place] & wanted != wanted {
                continue;
            }
            flags[place] &= HOT;
            if ORDERED
                && is_large
                && let Some(ahead) = vertices.get(place.wrapping_sub(24)..place)
            {
                prefetch(starts, ahead[0] as usize);
                prefetch(potentials, ahead[0] as usize);
                let row = starts[ahead[12] as usize] as usize;
                prefetch(targets, row);
                weigher.prefetch(row);
                weigher.prefetch(row + 4);
            }
            let vertex = if ORDERED { vertices[place] as usize } else { place };
            let row = starts[vertex] as usize..ends[vertex] as usize;
            scanned += 1;
            if row.end > targets.len() || row.end - row.start >= LONG_ROW {
                long_row = Some(vertex);
                break;
            }
            work += 1 + row.len();
            let own = potentials[vertex];
            let noise = self.tolerance * (own + shift);
            for edge in row {
                if is_streaming && let Some(&ahead) = targets.get(edge.wrapping_add(lookahead)) {
                    prefetch(potentials, ahead as usize);
                    prefetch(parents, ahead as usize);
                }
                let (target, demand) = (targets[edge] as usize, own - weigher.one(edge));
                if demand - noise > potentials[target] {
                    potentials[target] = demand;
                    parents[target] = [vertex as u32, edge as u32 + 1];
                    flags[if ORDERED { places[target] as usize } else { target }] |= WAITS;
                }
            }
        }
        *progress = Progress { steps: step..end, scanned, work };
        long_row
    }

    #[inline(always)]
    fn long_row(&mut self, lanes: impl Lanes, vertex: usize) -> Fallible<()> {
        let (net, own) = (self.net, self.potentials[vertex]);
        let (weigher, limit) =
            (net.weigher(self.value), own - self.tolerance * (own + net.largest_shift(self.value)));
        let Waves { potentials, parents, flags, places, .. } = self;
        let mut work = net.row(vertex).len() / 2;
        each_short_of_slack(
            lanes,
            (net, weigher),
            net.row(vertex),
            limit,
            potentials,
            |potentials, edge, target| {
                // An earlier edge may have raised the same target.
                let demand = own - weigher.one(edge);
                if demand > potentials[target] {
                    (potentials[target], parents[target]) = (demand, [vertex as u32, edge as u32 + 1]);
                    flags[place(places, target)] |= WAITS;
                    work += 1;
                }
            },
        );
        self.run.tick(work)
    }
}
