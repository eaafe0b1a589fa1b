//! Label correcting in rounds (Bellman-Ford-Moore), which touches only the vertices it must.
//!
//! Each round scans the vertices whose potential rose in the last one. A cycle among the parent edges
//! lowers the value. That only adds slack, so the rounds go on where they were. The time is capped by a
//! budget; the space is O(n).

use super::best::Best;
use super::sample;
use crate::error::Step;
use crate::graph::Net;
use crate::graph::scan::{Demand, Scan};
use crate::host::memory::{Grow, zeroed};
use crate::host::simd::prefetch;
use crate::host::{Run, blocks};
use crate::number::{Stored, power_of_two};

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);
/// A round is scanned in batches of about this many edges. Each sees the potentials that the last one left.
const BATCH_EDGES: usize = 1 << 18;
const PIECE_EDGES: usize = 1 << 12;
const WALKS_PER_CHECK: usize = 8;

pub struct Labels {
    pub potentials: Vec<f64>,
    /// No potential lies outside these.
    pub lowest: f64,
    pub highest: f64,
    /// The vertices that have a parent, or have had one since `forget_raised`.
    pub raised: Vec<u32>,
    /// The source of the edge that last raised the vertex, and that edge plus one; 0 for no edge.
    parents: Vec<[u32; 2]>,
    flags: Vec<u8>,
    frontier: Vec<u32>,
}

const QUEUED: u8 = 1;
const RAISED: u8 = 2;

/// What it took to bring every slack to zero or above.
pub struct Settled {
    pub rounds: usize,
    pub first_frontier: usize,
}

impl Labels {
    pub fn new(potentials: Vec<f64>, lowest: f64, highest: f64) -> Step<Labels> {
        let (parents, flags) = (zeroed(potentials.len())?, zeroed(potentials.len())?);
        Ok(Labels { potentials, lowest, highest, raised: Vec::new(), parents, flags, frontier: Vec::new() })
    }

    pub fn forget_raised(&mut self) {
        self.raised.drain(..).for_each(|vertex| self.flags[vertex as usize] &= !RAISED);
    }

    pub fn enqueue(&mut self, vertex: u32) -> Step<()> {
        if self.flags[vertex as usize] & QUEUED == 0 {
            self.frontier.try_push(vertex)?;
            self.flags[vertex as usize] |= QUEUED;
        }
        Ok(())
    }

    /// Looks at every edge anew, as it must after the value has risen.
    pub fn restart<W: Stored>(&mut self, run: &Run, net: &Net<W>, value: f64) -> Step<()> {
        for index in 0..self.raised.len() {
            self.enqueue(self.raised[index])?;
        }
        let mut found = Vec::new();
        let scan = self.scan(run, net, value);
        let pieces = blocks(net.num_edges(), 1 << 16);
        run.map(net.num_edges() / 8, pieces, |edges| scan.at_lowest(edges), |piece| found.try_push(piece))?;
        found.iter().try_for_each(|piece| self.raise(run, piece))
    }

    /// Runs rounds until no edge lacks slack at `value`, which falls to that of any better cycle. Returns
    /// `None` if the run's work passes `deadline` first, or a cycle is unbounded.
    pub fn settle<W: Stored>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        best: &mut Best,
        value: &mut f64,
        deadline: u64,
    ) -> Step<Option<Settled>> {
        let mut settled = Settled { rounds: 0, first_frontier: self.frontier.len() };
        let (mut current, mut found, mut next_check) = (Vec::new(), Vec::new(), 0);
        let (batch_rows, piece_rows) = (net.rows_holding(BATCH_EDGES), net.rows_holding(PIECE_EDGES));
        while !self.frontier.is_empty() {
            run.count_iteration();
            settled.rounds += 1;
            std::mem::swap(&mut current, &mut self.frontier);
            self.frontier.clear();
            for batch in current.chunks(batch_rows) {
                batch.iter().for_each(|&vertex| self.flags[vertex as usize] &= !QUEUED);
                let scan = self.scan(run, net, *value);
                let (work, pieces) = (batch.len() * scan.work_per_row(), batch.chunks(piece_rows));
                run.map(work, pieces, |vertices| scan.rows(vertices), |piece| found.try_push(piece))?;
                found.drain(..).try_for_each(|piece| self.raise(run, &piece))?;
            }
            if run.work() >= next_check {
                let before = run.work();
                self.look_for_cycles(run, net, best)?;
                next_check = run.work() + 8 * (run.work() - before);
                *value = value.min(best.value);
            }
            if run.work() > deadline || !value.is_finite() {
                return Ok(None);
            }
        }
        Ok(Some(settled))
    }

    fn scan<'a, W: Stored>(&'a self, run: &Run, net: &'a Net<W>, value: f64) -> Scan<'a, W> {
        let limit = -TOLERANCE * (net.largest_shift(value) + self.highest.max(-self.lowest));
        Scan { net, simd: run.simd, value, potentials: &self.potentials, lowest: self.lowest, limit }
    }

    fn raise(&mut self, run: &Run, demands: &[Demand]) -> Step<()> {
        self.frontier.make_room(demands.len())?;
        self.raised.make_room(demands.len())?;
        for (index, &Demand { arc, potential }) in demands.iter().enumerate() {
            if let Some(ahead) = demands.get(index + 16) {
                prefetch(&self.potentials, ahead.arc.target as usize);
                prefetch(&self.parents, ahead.arc.target as usize);
                prefetch(&self.flags, ahead.arc.target as usize);
            }
            let target = arc.target as usize;
            if potential > self.potentials[target] {
                self.potentials[target] = potential;
                self.parents[target] = [arc.source, arc.edge + 1];
                self.highest = if potential > self.highest { potential } else { self.highest };
                let flags = std::mem::replace(&mut self.flags[target], QUEUED | RAISED);
                push_if(&mut self.frontier, arc.target, flags & QUEUED == 0);
                push_if(&mut self.raised, arc.target, flags & RAISED == 0);
            }
        }
        run.tick(demands.len())
    }

    /// Follows the parents from a few vertices of the frontier. A negative cycle keeps raising its
    /// descendants, so in time they are all of the frontier.
    fn look_for_cycles<W: Stored>(&mut self, run: &Run, net: &Net<W>, best: &mut Best) -> Step<()> {
        let mut edges = Vec::new();
        for position in sample::positions(self.frontier.len(), WALKS_PER_CHECK) {
            let Some(first) = self.vertex_on_cycle_behind(run, self.frontier[position])? else { continue };
            edges.clear();
            let mut vertex = first;
            while edges.is_empty() || vertex != first {
                let [source, edge_plus_one] = self.parents[vertex as usize];
                edges.try_push(edge_plus_one - 1)?;
                vertex = source;
                run.tick(1)?;
            }
            edges.reverse();
            best.consider(run, net, &edges)?;
            // Open the cycle, or it would be found again.
            self.parents[first as usize] = [0, 0];
        }
        Ok(())
    }

    /// Brent's cycle finding, which needs no marks.
    fn vertex_on_cycle_behind(&self, run: &Run, mut vertex: u32) -> Step<Option<u32>> {
        let mut stride = 4;
        loop {
            let anchor = vertex;
            for _ in 0..stride {
                run.tick(1)?;
                match self.parents[vertex as usize] {
                    [_, 0] => return Ok(None),
                    [source, _] if source == anchor => return Ok(Some(anchor)),
                    [source, _] => vertex = source,
                }
            }
            stride *= 2u64;
        }
    }
}

/// Pushes without a branch. There must be room.
#[inline(always)]
fn push_if(items: &mut Vec<u32>, item: u32, wanted: bool) {
    let length = items.len() + usize::from(wanted);
    items.push(item);
    items.truncate(length);
}
