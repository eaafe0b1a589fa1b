//! Policy improvement: one sweep in which each vertex takes its best edge.
//!
//! Blocks of vertices are swept independently, so the outcome is the same on any number of threads.

use std::hint::select_unpredictable;

use super::Policy;
use crate::algorithm::sample;
use crate::error::Step;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::collect;
use crate::host::simd::{Lanes, vectorized};
use crate::number::Stored;

const BLOCK_EDGES: usize = 1 << 17;
const WINDOW: usize = 512;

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
}

/// Whether so many edges join vertices with near numbers that one sweep can carry a gain a long way.
pub fn edges_are_local<W: Stored>(net: &Net<W>) -> bool {
    Sweep::new(net).is_local()
}

impl Sweep {
    pub fn new<W: Stored>(net: &Net<W>) -> Sweep {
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
    pub fn choose_first<W: Stored>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        policy: &mut Policy,
        value: f64,
        heaviest: f64,
    ) -> Step<()> {
        for (vertex, (edge, next)) in (0..).zip(policy.edges.iter_mut().zip(&mut policy.next)) {
            (*edge, *next) = (NONE, vertex);
            run.tick(0)?;
        }
        self.improve(run, net, policy, value, -heaviest).map(drop)
    }

    /// Switches each vertex that can lower its potential by more than `tolerance`. Returns how many did.
    pub fn improve<W: Stored>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        policy: &mut Policy,
        value: f64,
        tolerance: f64,
    ) -> Step<usize> {
        let (up, down) = self.local;
        self.count += 1;
        let descending = up > 4.0 * down || down <= 4.0 * up && self.count.is_multiple_of(2);
        let (in_place, simd) = (self.is_local(), run.simd);
        let improver = Improver { net, potentials: &policy.potentials, value, tolerance };
        let size = net.rows_holding(BLOCK_EDGES);
        let blocks = policy.edges.chunks_mut(size).zip(policy.next.chunks_mut(size)).enumerate();
        let sweep_block = |(index, (edges, next))| {
            let block = Block { first: index * size, edges, next };
            match in_place {
                true => improver.sweep_in_place(block, descending),
                false => Ok(vectorized!(simd, |lanes| improver.sweep_gathered(lanes, block))),
            }
        };
        let mut changes = 0;
        run.map(net.num_edges() + net.num_vertices(), blocks, sweep_block, |count| {
            changes += count;
            Ok(())
        })?;
        Ok(changes)
    }
}

struct Improver<'a, W: Stored> {
    net: &'a Net<'a, W>,
    potentials: &'a [f64],
    value: f64,
    tolerance: f64,
}

impl<W: Stored> Improver<'_, W> {
    /// Gauss-Seidel: a vertex sees the gains of those swept before it in its block.
    fn sweep_in_place(&self, mut block: Block, descending: bool) -> Step<usize> {
        let (net, length) = (self.net, block.edges.len());
        let mut own = collect(self.potentials[block.first..][..length].iter().copied())?;
        let mut changes = 0;
        for step in 0..length {
            let index = if descending { length - 1 - step } else { step };
            let (mut least, mut best_edge) = (f64::INFINITY, 0);
            for edge in net.row(block.first + index) {
                let target = net.target(edge);
                let beyond =
                    own.get(target.wrapping_sub(block.first)).unwrap_or_else(|| &self.potentials[target]);
                let through = net.weight(edge, self.value) + beyond;
                best_edge = select_unpredictable(through < least, edge, best_edge);
                least = if through < least { through } else { least };
            }
            changes += self.adopt(&mut block, index, least, best_edge);
            if least < own[index] - self.tolerance {
                own[index] = least;
            }
        }
        Ok(changes)
    }

    /// Jacobi: gather a window of edges with no dependence between them, then reduce each row in vectors.
    #[inline(always)]
    fn sweep_gathered(&self, lanes: impl Lanes, mut block: Block) -> usize {
        let net = self.net;
        let block_end = net.offsets[block.first + block.edges.len()] as usize;
        let mut window = [0.0; WINDOW + 8];
        let (mut window_start, mut window_end, mut changes) = (0, 0, 0);
        for index in 0..block.edges.len() {
            let row = net.row(block.first + index);
            let (mut least, mut best_edge, mut first) = (f64::INFINITY, 0, row.start);
            while first < row.end {
                if row.end.min(first + 8) > window_end {
                    (window_start, window_end) = (first, block_end.min(first + WINDOW));
                    self.gather(first, &mut window[..window_end - first]);
                }
                let group = window[first - window_start..].first_chunk().expect("the window has 8 to spare");
                let (through, position) = lanes.least(group, row.end - first);
                best_edge = select_unpredictable(through < least, first + position as usize, best_edge);
                least = if through < least { through } else { least };
                first += 8;
            }
            changes += self.adopt(&mut block, index, least, best_edge);
        }
        changes
    }

    #[inline(always)]
    fn gather(&self, first: usize, through: &mut [f64]) {
        self.net.fill_weights(first, self.value, through);
        for (sum, &target) in through.iter_mut().zip(&self.net.targets[first..]) {
            *sum += self.potentials[target as usize];
        }
    }

    #[inline(always)]
    fn adopt(&self, block: &mut Block, index: usize, least: f64, edge: usize) -> usize {
        let gains = least < self.potentials[block.first + index] - self.tolerance;
        let switches = gains & (edge as u32 != block.edges[index]);
        block.edges[index] = select_unpredictable(switches, edge as u32, block.edges[index]);
        block.next[index] = select_unpredictable(switches, self.net.targets[edge], block.next[index]);
        usize::from(switches)
    }
}
