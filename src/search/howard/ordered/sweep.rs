//! One sweep, which gives each vertex its best edge in turn.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Iteration, Path, ROOT};
use crate::error::Fallible;
use crate::graph::{NONE, Weigher};
use crate::kernel::gather::{Gather, LONG_ROW};
use crate::kernel::order::prefetch_row;
use crate::number::Scalar;

const NO_EDGE: usize = usize::MAX;

/// Plain slices of one length, so that the loop keeps them in registers and checks a vertex once.
struct Sweep<'a, W> {
    weigher: Weigher<'a, W>,
    potentials: &'a mut [f64],
    paths: &'a mut [Path],
    highest: f64,
    allowed_rise: f64,
    inertia: Option<f64>,
}

impl<W: Scalar> Iteration<'_, W> {
    /// A head whose potential its best edge would raise too far becomes a root.
    pub(super) fn improve(&mut self, value: f64, allowed_rise: f64) -> Fallible<()> {
        let short_rows = match (self.is_scattered, self.net.times.is_some()) {
            (true, true) => Self::short_rows::<true, true>,
            (true, false) => Self::short_rows::<true, false>,
            (false, true) => Self::short_rows::<false, true>,
            (false, false) => Self::short_rows::<false, false>,
        };
        for mut places in self.net.row_blocks() {
            // Over all blocks, this adds up to the whole net in any order.
            self.run.tick(places.len() + self.net.edges_of(places.clone()).len())?;
            loop {
                places.start += short_rows(self, places.clone(), value, allowed_rise);
                let Some(place) = places.next() else { break };
                self.any_row(self.order.vertices[place] as usize, value, allowed_rise)?;
            }
        }
        Ok(())
    }

    /// Sweeps as far as a long row, and returns how far that was. Out of line and free of calls, so that the
    /// loop has the registers to itself.
    #[inline(never)]
    fn short_rows<const SCATTERED: bool, const TIMED: bool>(
        &mut self,
        places: Range<usize>,
        value: f64,
        allowed_rise: f64,
    ) -> usize {
        let (net, n) = (self.net, self.potentials.len());
        let (order, targets) = (&self.order.vertices[places.start..], net.targets.listed());
        let (starts, ends) = (&net.offsets[..n], &net.offsets[1..][..n]);
        let mut sweep = Sweep {
            weigher: net.weigher(value).known::<TIMED>().up_to(targets.len()),
            potentials: &mut self.potentials,
            paths: &mut self.paths[..n],
            highest: self.highest,
            allowed_rise,
            inertia: self.inertia,
        };
        for (done, &vertex) in order[..places.len()].iter().enumerate() {
            if SCATTERED {
                prefetch_row(&order[done..], (starts, targets, sweep.weigher), sweep.potentials, sweep.paths);
            }
            let vertex = vertex as usize;
            let row = starts[vertex] as usize..ends[vertex] as usize;
            if row.end > targets.len() || row.end - row.start >= LONG_ROW {
                return done;
            }
            let (mut least, mut chosen) = (sweep.ceiling(vertex), NO_EDGE);
            for edge in row {
                let through = sweep.weigher.one(edge) + sweep.potentials[targets[edge] as usize];
                chosen = select_unpredictable(through < least, edge, chosen);
                least = if through < least { through } else { least };
            }
            sweep.adopt(vertex, (least, chosen), |edge| targets.get(edge).copied());
        }
        places.len()
    }

    fn any_row(&mut self, vertex: usize, value: f64, allowed_rise: f64) -> Fallible<()> {
        let Iteration { run, net, highest, inertia, ref mut potentials, ref mut paths, .. } = *self;
        let weigher = net.weigher(value);
        let mut sweep = Sweep { weigher, potentials, paths, highest, allowed_rise, inertia };
        let (row, ceiling) = (net.row(vertex), sweep.ceiling(vertex));
        let gather = Gather { net, value, potentials: sweep.potentials, lowest: f64::NEG_INFINITY };
        let choice = gather.lightest_with(run.simd, row.clone(), ceiling).unwrap_or((ceiling, NO_EDGE));
        sweep.adopt(vertex, choice, |edge| row.contains(&edge).then(|| net.targets[edge]));
        run.tick(row.len() / 8)
    }
}

impl<W: Scalar> Sweep<'_, W> {
    /// An edge must give the vertex a potential below this.
    #[inline(always)]
    fn ceiling(&self, vertex: usize) -> f64 {
        let is_head = self.paths[vertex].time.is_sign_negative();
        // On doubles, this choice would compile to a branch.
        let rise = select_unpredictable(is_head, self.allowed_rise.to_bits(), f64::INFINITY.to_bits());
        let raised = self.potentials[vertex] + f64::from_bits(rise);
        if raised < self.highest { raised } else { self.highest }
    }

    /// Gives the vertex this potential and edge, unless inertia keeps its old ones. `target` is `None` for no edge.
    #[inline(always)]
    fn adopt(
        &mut self,
        vertex: usize,
        (mut least, mut chosen): (f64, usize),
        target: impl Fn(usize) -> Option<u32>,
    ) {
        if let Some(inertia) = self.inertia
            && let old = self.paths[vertex].first_edge as usize
            && let Some(old_target) = target(old)
        {
            let through = self.weigher.one(old) + self.potentials[old_target as usize];
            let stays = (through <= least + inertia) & (chosen != NO_EDGE);
            chosen = select_unpredictable(stays, old, chosen);
            least = f64::from_bits(select_unpredictable(stays, through.to_bits(), least.to_bits()));
        }
        if let Some(target) = target(chosen) {
            let Path { time, end, .. } = self.paths[target as usize];
            self.paths[vertex] =
                Path { time: time + self.weigher.time(chosen), end, first_edge: chosen as u32 };
            self.potentials[vertex] = least;
        } else {
            self.paths[vertex] = Path { time: -0.0, end: ROOT, first_edge: NONE };
        }
    }
}
