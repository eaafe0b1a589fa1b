//! Waves: label correcting in sweeps, at the value of the best cycle so far.
//!
//! A sweep goes through the vertices in one order, and scans only those whose potential has risen (J. Y. Yen, 1970).
//! Then the paths behind the vertices that still wait are traced. A cycle there lowers the value, which only adds
//! slack, so the sweeps go on where they were. A gain passes down those paths at once, as in policy iteration.
//! The vertices on them are *hot*: better cycles are likely among them, so between two sweeps of all vertices they
//! are swept alone. If progress is slow, the vertices are ordered again, along the tight edges (A. V. Goldberg and
//! T. Radzik, 1993). The time is capped by a budget; the space is O(n).

mod paths;
mod sweep;

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::memory::zeroed;
use crate::host::{Run, blocks};
use crate::kernel::best::Best;
use crate::kernel::order::Order;
use crate::kernel::sample::FORBIDDEN;
use crate::number::{Extent, Scalar, power_of_two};

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);
/// Ordering the vertices costs about half as many passes as this.
const PASSES_PER_ORDER: u64 = 5;

/// Weights below this cannot add up to an overflow.
const LARGEST: f64 = power_of_two(900);

const WAITS: u8 = 1;
const HOT: u8 = 2;
/// Flags that are looked at together.
const BLOCK: usize = 32;

pub struct Waves<'a, W: Scalar> {
    run: &'a Run<'a>,
    net: &'a Net<'a, W>,
    value: f64,
    /// None is negative.
    pub potentials: Vec<f64>,
    /// The source of the edge that last raised the vertex, and that edge plus one; 0 for no edge.
    parents: Vec<[u32; 2]>,
    /// The vertex at each place, and the place of each vertex. Both are empty while the numbers serve.
    vertices: Vec<u32>,
    places: Vec<u32>,
    /// The work on sweeps and traces since the last ordering.
    work_in_order: u64,
    /// Then a scan finds the vertices to start from, in place of a first sweep of all.
    has_few_gains: bool,
    descending: bool,
    /// Unless nearly all paths run one way through the numbers, turning round carries a gain furthest.
    turns_round: bool,
    /// By place.
    flags: Vec<u8>,
    hot_vertices: usize,
    /// The vertices that the last sweep of all of them scanned.
    last_scanned: usize,
    /// Rounding builds up round a cycle, so this grows with the longest one seen.
    tolerance: f64,
    tracer: paths::Tracer,
}

impl<'a, W: Scalar> Waves<'a, W> {
    /// Starts from the `given` potentials, if there are any. The best cycle's value must be finite.
    pub fn new(
        run: &'a Run<'a>,
        net: &'a Net<'a, W>,
        best: &Best,
        given: Option<Vec<f64>>,
        order: Option<Order>,
        has_few_gains: bool,
    ) -> Fallible<Self> {
        let (n, extent) = (net.num_vertices(), Extent::of(run, given.as_deref().unwrap_or(&[]))?);
        let potentials = match given {
            Some(mut given) if !extent.has_nan && extent.magnitude() < LARGEST => {
                given.iter_mut().for_each(|potential| *potential -= extent.min);
                given
            }
            _ => zeroed(n)?,
        };
        let mut waves = Waves {
            run,
            net,
            value: best.value,
            potentials,
            parents: Vec::new(),
            vertices: Vec::new(),
            places: Vec::new(),
            work_in_order: 0,
            has_few_gains,
            descending: false,
            turns_round: true,
            flags: zeroed(n.next_multiple_of(BLOCK))?,
            hot_vertices: 0,
            last_scanned: if has_few_gains { 0 } else { n },
            tolerance: TOLERANCE,
            tracer: paths::Tracer::new(n)?,
        };
        order.map_or(Ok(()), |order| waves.adopt(order))?;
        Ok(waves)
    }

    /// Goes on for about `budget`. Returns whether the potentials now suit the best cycle. If it `yields`, it
    /// also stops once sweeps stay wide, as policy iteration does those faster.
    pub fn advance(&mut self, best: &mut Best, budget: u64, yields: bool) -> Fallible<bool> {
        let (run, net, deadline) = (self.run, self.net, self.run.work() + budget);
        let (mut old_value, mut next_trace) = (std::mem::replace(&mut self.value, best.value), 0);
        while run.work() < deadline && self.is_in_range() {
            if self.parents.is_empty() || self.is_swamped(old_value, &best.edges) {
                self.start(&best.edges)?;
            } else if self.work_in_order > PASSES_PER_ORDER * net.size() {
                if yields && 2 * self.last_scanned > net.num_vertices() {
                    break;
                }
                self.order_again()?;
            }
            let started = run.work();
            old_value = self.value;
            let scanned = self.sweep(WAITS)?;
            self.last_scanned = scanned;
            if scanned == 0 {
                return Ok(true);
            }
            let swept = run.work();
            if swept >= next_trace {
                self.trace(best, WAITS)?;
                // Tracing gets at most a third of the work.
                next_trace = run.work() + 2 * (run.work() - swept);
                let due = run.work() + (swept - started);
                while 2 * self.hot_vertices < scanned && run.work() < due && self.is_in_range() {
                    if self.sweep(WAITS | HOT)? == 0 {
                        break;
                    }
                    self.trace(best, WAITS | HOT)?;
                }
            }
            self.descending ^= self.turns_round && self.places.is_empty();
            self.work_in_order += run.work() - started;
            if self.is_in_range() {
                best.report_lower_bound(run, net, self.value, || Ok(&self.potentials[..]))?;
            }
        }
        Ok(false)
    }

    /// Whether no potential can overflow within any budget.
    fn is_in_range(&self) -> bool {
        let gain = -self.net.objective.sign() * self.net.best_pair().0.approximate();
        self.net.largest_shift(self.value) + gain.max(0.0) < LARGEST
    }

    /// Whether potentials from the old value would drown the weights of the best cycle.
    fn is_swamped(&self, old_value: f64, cycle: &[u32]) -> bool {
        let costs = cycle.iter().take(64).map(|&edge| self.net.cost(edge as usize).abs());
        self.net.largest_shift(old_value)
            > FORBIDDEN * costs.fold(self.net.largest_shift(self.value), f64::max)
    }

    /// What the new edges leave open stays as it was.
    fn order_again(&mut self) -> Fallible<()> {
        let (net, n, weigher) = (self.net, self.net.num_vertices(), self.net.weigher(self.value));
        let roots = (0..n).map(|at| self.vertex_at(if self.descending { at } else { n - 1 - at }));
        let (potentials, shift) = (&self.potentials[..], net.largest_shift(self.value));
        let order = Order::depth_first(self.run, net, roots, |source, edge, target| {
            let own = potentials[source];
            own - weigher.one(edge) + self.tolerance * (own + shift) >= potentials[target]
        })?;
        self.adopt(order)
    }

    fn adopt(&mut self, Order { vertices, .. }: Order) -> Fallible<()> {
        let n = vertices.len();
        let (mut flags, mut places): (Vec<u8>, Vec<u32>) = (zeroed(self.flags.len())?, zeroed(n)?);
        for block in blocks(n, 4096) {
            self.run.tick(block.len())?;
            for place in block {
                let vertex = vertices[place] as usize;
                (flags[place], places[vertex]) = (self.flags[self.place_of(vertex)], place as u32);
            }
        }
        (self.vertices, self.places, self.flags) = (vertices, places, flags);
        (self.descending, self.work_in_order) = (true, 0);
        Ok(())
    }

    #[inline(always)]
    fn vertex_at(&self, place: usize) -> usize {
        self.vertices.get(place).map_or(place, |&vertex| vertex as usize)
    }

    #[inline(always)]
    fn place_of(&self, vertex: usize) -> usize {
        self.places.get(vertex).map_or(vertex, |&place| place as usize)
    }
}
