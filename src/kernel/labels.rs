//! Label correcting in rounds (Bellman-Ford-Moore), which touches only the vertices it must.
//!
//! Each round passes through the vertices in order and scans those whose potential has risen. A cycle among
//! the parent edges lowers the value. That only adds slack, so the rounds go on where they were. The time is
//! capped by a budget; the space is O(n).

use std::hint::select_unpredictable;

use super::best::Best;
use super::sample;
use crate::error::Fallible;
use crate::graph::bits::{Bits, members_of};
use crate::graph::{Arc, Net};
use crate::host::memory::{Grow, extend_to, zeroed};
use crate::host::simd::{prefetch, vectorized};
use crate::host::{Run, blocks};
use crate::kernel::scan::{Relaxation, Scan};
use crate::number::{Scalar, power_of_two};

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);
const BATCH_EDGES: usize = 1 << 20;
const PIECE_EDGES: usize = 1 << 12;
const WALKS_PER_CHECK: usize = 8;

pub struct Labels {
    pub potentials: Vec<f64>,
    /// No potential lies outside these.
    pub lowest: f64,
    pub highest: f64,
    /// The vertices that have been scanned since this was last cleared.
    pub scanned: Bits,
    /// The source of the edge that last raised the vertex, and that edge plus one; 0 for no edge.
    parents: Vec<[u32; 2]>,
    frontier: Bits,
    frontier_size: usize,
    descending: bool,
    /// The source of each edge, once a plain restart has needed it.
    sources: Vec<u32>,
}

/// What it took to bring every slack to zero or above.
pub struct Settled {
    pub rounds: usize,
    pub first_frontier: usize,
}

/// Where the graph fits the cache and its rows are short, batches and vectors do not pay.
pub fn suits_plain_rounds<W: Scalar>(net: &Net<W>) -> bool {
    net.num_edges() <= (1 << 16).min(8 * net.num_vertices())
}

/// The labels as plain slices, which a hot loop can keep in registers.
struct Relaxer<'a> {
    potentials: &'a mut [f64],
    parents: &'a mut [[u32; 2]],
    frontier: &'a mut [u64],
    limit: f64,
}

impl<'a> Relaxer<'a> {
    #[inline(always)]
    fn new(
        potentials: &'a mut [f64],
        parents: &'a mut [[u32; 2]],
        frontier: &'a mut Bits,
        limit: f64,
    ) -> Self {
        Relaxer { parents: &mut parents[..potentials.len()], potentials, frontier: &mut frontier.0, limit }
    }

    /// Raises the target to `demand` if it is short of that. A branch here would be as good as random.
    #[inline(always)]
    fn relax(&mut self, arc: Arc, demand: f64) {
        let target = arc.target as usize;
        let (potential, parent) = (&mut self.potentials[target], &mut self.parents[target]);
        let rises = *potential - demand < self.limit;
        *potential = f64::from_bits(select_unpredictable(rises, demand.to_bits(), potential.to_bits()));
        *parent = select_unpredictable(rises, [arc.source, arc.edge + 1], *parent);
        self.frontier[target / 64] |= u64::from(rises) << (target % 64);
    }
}

impl Labels {
    pub fn new(potentials: Vec<f64>, lowest: f64, highest: f64) -> Fallible<Labels> {
        let n = potentials.len();
        let (parents, scanned, frontier) = (zeroed(n)?, Bits::new(n)?, Bits::new(n)?);
        Ok(Labels {
            potentials,
            lowest,
            highest,
            scanned,
            parents,
            frontier,
            frontier_size: 0,
            descending: true,
            sources: Vec::new(),
        })
    }

    /// Takes in more vertices, at the lowest potential.
    pub fn grow(&mut self, num_vertices: usize) -> Fallible<()> {
        let words = num_vertices.div_ceil(64);
        extend_to(&mut self.potentials, num_vertices, self.lowest)?;
        extend_to(&mut self.parents, num_vertices, [0, 0])?;
        extend_to(&mut self.scanned.0, words, 0)?;
        extend_to(&mut self.frontier.0, words, 0)
    }

    /// Forgets every edge number, as it must once the net has renumbered them.
    pub fn forget_edges(&mut self) {
        self.parents.fill([0, 0]);
        self.sources.clear();
    }

    pub fn enqueue(&mut self, vertex: u32) {
        self.frontier_size += usize::from(self.frontier.insert(vertex));
    }

    /// Looks at every edge anew, as it must after the value has risen. The frontier must be empty.
    pub fn restart<W: Scalar>(&mut self, run: &Run, net: &Net<W>, value: f64) -> Fallible<()> {
        self.frontier.0.copy_from_slice(&self.scanned.0);
        if suits_plain_rounds(net) {
            return self.relax_negative_edges(run, net, value);
        }
        self.frontier_size = self.frontier.len();
        let mut found = Vec::new();
        let scan = self.scan(run, net, value);
        let pieces = blocks(net.num_edges(), 1 << 16);
        run.map(net.num_edges() / 8, pieces, |edges| scan.at_lowest(edges), |piece| found.try_push(piece))?;
        found.iter().try_for_each(|piece| self.raise(run, piece))
    }

    /// Runs rounds until no edge lacks slack at `value`, which falls to that of any better cycle. Returns
    /// `None` if the run's work passes `deadline` first, or a cycle is unbounded.
    pub fn settle<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        best: &mut Best,
        value: &mut f64,
        deadline: u64,
    ) -> Fallible<Option<Settled>> {
        let mut settled = Settled { rounds: 0, first_frontier: self.frontier_size };
        let mut next_check = 0;
        while self.frontier_size > 0 {
            run.count_iteration();
            settled.rounds += 1;
            // Turning round carries a gain far in one round, whichever way its path runs.
            self.descending = !self.descending;
            if suits_plain_rounds(net) {
                self.plain_round(run, net, *value)?;
            } else {
                self.batched_round(run, net, *value)?;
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

    /// The word of the frontier that a round comes to after `step` others.
    fn word_at(&self, step: usize) -> usize {
        if self.descending { self.frontier.0.len() - 1 - step } else { step }
    }

    /// Of the edges that leave a vertex at the lowest potential, only these can lack slack.
    fn relax_negative_edges<W: Scalar>(&mut self, run: &Run, net: &Net<W>, value: f64) -> Fallible<()> {
        let (limit, weigher) = (self.scan(run, net, value).limit, net.weigher(value));
        if self.sources.is_empty() {
            self.sources = net.sources(run)?;
        }
        let (sources, targets, mut work) = (&self.sources[..], net.targets.view(), net.num_edges() / 8);
        let mut labels = Relaxer::new(&mut self.potentials, &mut self.parents, &mut self.frontier, limit);
        vectorized!(run.simd, |lanes| for first in (0..net.num_edges()).step_by(64) {
            let negative = |first| u64::from(weigher.lighter(lanes, first..net.num_edges(), 0.0));
            let upper = if first + 32 < net.num_edges() { negative(first + 32) } else { 0 };
            let edges = members_of(first / 64, negative(first) | upper << 32);
            work += 2 * edges.len();
            for edge in edges {
                let arc = Arc { edge, source: sources[edge as usize], target: targets[edge as usize] };
                labels.relax(arc, labels.potentials[arc.source as usize] - weigher.one(edge as usize));
            }
        });
        self.frontier_size = self.frontier.len();
        run.tick(work)
    }

    fn plain_round<W: Scalar>(&mut self, run: &Run, net: &Net<W>, value: f64) -> Fallible<()> {
        let (limit, weigher) = (self.scan(run, net, value).limit, net.weigher(value));
        let (offsets, targets) = (&*net.offsets, net.targets.view());
        let (mut highest, mut work) = (self.highest, 0);
        for step in 0..self.frontier.0.len() {
            let word = self.word_at(step);
            let mut labels = Relaxer::new(&mut self.potentials, &mut self.parents, &mut self.frontier, limit);
            self.scanned.0[word] |= labels.frontier[word];
            for source in members_of(word, labels.frontier[word]) {
                labels.frontier[word] &= !(1 << (source % 64));
                let own = labels.potentials[source as usize];
                let (first, end) = (offsets[source as usize], offsets[source as usize + 1]);
                highest = if own > highest { own } else { highest };
                work += 4 + 2 * (end - first) as usize;
                for (edge, &target) in (first..).zip(&targets[first as usize..end as usize]) {
                    labels.relax(Arc { edge, source, target }, own - weigher.one(edge as usize));
                }
            }
        }
        (self.highest, self.frontier_size) = (highest, self.frontier.len());
        run.tick(work + self.frontier.0.len() / 4)
    }

    /// Each batch sees the potentials that the last one left, and its pieces are scanned independently.
    fn batched_round<W: Scalar>(&mut self, run: &Run, net: &Net<W>, value: f64) -> Fallible<()> {
        let batch_rows = (net.num_vertices() / 16).clamp(1, net.rows_holding(BATCH_EDGES));
        let (mut batch, mut found, mut step) = (Vec::new(), Vec::new(), 0);
        while step < self.frontier.0.len() && self.frontier_size > 0 {
            let (wanted, first_step) = (batch_rows.min(self.frontier_size), step);
            batch.clear();
            batch.make_room(wanted + 64)?;
            while batch.len() < wanted && step < self.frontier.0.len() {
                let word = self.word_at(step);
                if self.frontier.0[word] != 0 {
                    self.scanned.0[word] |= self.frontier.0[word];
                    batch.extend(members_of(word, std::mem::take(&mut self.frontier.0[word])));
                }
                step += 1;
            }
            self.frontier_size -= batch.len();
            run.tick((step - first_step) / 4)?;
            let scan = self.scan(run, net, value);
            let (work, pieces) =
                (batch.len() * scan.work_per_row(), batch.chunks(net.rows_holding(PIECE_EDGES)));
            run.map(work, pieces, |vertices| scan.rows(vertices), |piece| found.try_push(piece))?;
            found.drain(..).try_for_each(|piece| self.raise(run, &piece))?;
        }
        Ok(())
    }

    fn scan<'a, W: Scalar>(&'a self, run: &Run, net: &'a Net<W>, value: f64) -> Scan<'a, W> {
        let limit = -TOLERANCE * (net.largest_shift(value) + self.highest.max(-self.lowest));
        Scan {
            net,
            simd: run.simd,
            weigher: net.weigher(value),
            potentials: &self.potentials,
            lowest: self.lowest,
            limit,
        }
    }

    fn raise(&mut self, run: &Run, demands: &[Relaxation]) -> Fallible<()> {
        let (potentials, parents, mut highest) =
            (&mut self.potentials[..], &mut self.parents[..], self.highest);
        for (index, &Relaxation { arc, potential }) in demands.iter().enumerate() {
            if let Some(ahead) = demands.get(index + 16) {
                prefetch(potentials, ahead.arc.target as usize);
                prefetch(parents, ahead.arc.target as usize);
            }
            let target = arc.target as usize;
            if potential > potentials[target] {
                (potentials[target], parents[target]) = (potential, [arc.source, arc.edge + 1]);
                highest = if potential > highest { potential } else { highest };
                self.frontier_size += usize::from(self.frontier.insert(arc.target));
            }
        }
        self.highest = highest;
        run.tick(2 * demands.len())
    }

    /// Follows the parents from a few vertices of the frontier. A negative cycle keeps raising its
    /// descendants, so in time they are all of the frontier.
    fn look_for_cycles<W: Scalar>(&mut self, run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<()> {
        let mut edges = Vec::new();
        let mut last_start = None;
        for word in sample::positions(self.frontier.0.len(), WALKS_PER_CHECK.min(self.frontier_size)) {
            let start = self.frontier.members_from(word).next();
            run.tick(
                start.map_or(self.frontier.0.len(), |start| start as usize / 64).saturating_sub(word) / 4,
            )?;
            let Some(start) = start.filter(|_| std::mem::replace(&mut last_start, start) != start) else {
                continue;
            };
            let Some(first) = self.vertex_on_cycle_behind(run, start)? else { continue };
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
    fn vertex_on_cycle_behind(&self, run: &Run, mut vertex: u32) -> Fallible<Option<u32>> {
        // In a large graph each step waits for memory.
        let (mut stride, work_per_step) = (4, if self.parents.len() > 1 << 16 { 8 } else { 2 });
        loop {
            let anchor = vertex;
            for _ in 0..stride {
                run.tick(work_per_step)?;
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
