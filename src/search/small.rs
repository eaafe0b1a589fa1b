//! Policy iteration with its own proof, for graphs so small that the general methods would spend their time
//! setting up. It declines whatever is unusual. A capped number of O(n + m) iterations; O(n + m) space.
//!
//! It is the method of `howard`, with weights scaled by the best cycle's time. Small whole numbers are then
//! exact in doubles. With others, the edges of any cycle as good as the best are all within a margin of
//! tight. If those are the policy's forest and one more, they hold just one cycle.

use std::hint::select_unpredictable;

use crate::error::Fallible;
use crate::graph::{Cycle, NONE, Net};
use crate::host::Run;
use crate::host::memory::{Scratch, with_capacity};
use crate::kernel::tuning::{SMALL_EDGES, SMALL_ITERATIONS};
use crate::number::{Ratio, Scalar, power_of_two};

#[derive(Clone, Copy, Default)]
struct Edge {
    cost: f64,
    time: f64,
    weight: f64,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    potential: f64,
    /// `NONE` for a root.
    edge: u32,
    /// The walk that last came here, and the vertex it came from.
    walk: u32,
    previous: u32,
}

struct Iteration<'a> {
    offsets: &'a [u32],
    targets: &'a [u32],
    edges: &'a mut [Edge],
    vertices: &'a mut [Vertex],
    walks: u32,
    /// The best cycle's cost and time. At first, an infinite ratio.
    best: (f64, f64),
    best_cycle: Vec<u32>,
    /// A bound on the error of a slack.
    error: f64,
}

/// An optimal cycle, or `None` if the graph is left to the general methods.
#[inline]
pub fn optimum<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Option<Cycle>> {
    let (n, m) = (net.num_vertices(), net.num_edges());
    let Some(error) = slack_error(net).filter(|_| n.max(m) <= SMALL_EDGES) else { return Ok(None) };
    let (mut edge_room, mut vertex_room) = (Scratch::<Edge, 12>::new(), Scratch::<Vertex, 6>::new());
    let (edges, vertices) = (edge_room.take(m)?, vertex_room.take(n)?);
    let (sign, costs, times) = (net.objective.sign(), &*net.costs, net.times.as_deref());
    for (vertex, ends) in vertices.iter_mut().zip(net.offsets.windows(2)) {
        let mut cheapest = f64::INFINITY;
        vertex.edge = NONE;
        for at in ends[0] as usize..ends[1] as usize {
            let (cost, time) =
                (sign * costs[at].approximate(), times.map_or(1.0, |times| times[at].approximate()));
            edges[at] = Edge { cost, time, weight: -time };
            let ratio = if times.is_some() { cost / time } else { cost };
            vertex.edge = select_unpredictable(ratio < cheapest, at as u32, vertex.edge);
            cheapest = if ratio < cheapest { ratio } else { cheapest };
        }
    }
    let (offsets, targets, best_cycle) = (&*net.offsets, net.targets.listed(), with_capacity(n)?);
    let mut iteration =
        Iteration { offsets, targets, edges, vertices, walks: 0, best: (1.0, 0.0), best_cycle, error };
    for _ in 0..SMALL_ITERATIONS {
        run.count_iteration();
        run.tick(m)?;
        if iteration.open_cycles() {
            iteration.reweigh();
        }
        iteration.evaluate();
        if !iteration.improve() {
            return match iteration.best {
                (_, 0.0) => Ok(None),
                (cost, time) if error == 0.0 => {
                    Ok(Some(Cycle { edges: iteration.best_cycle, value: Ratio::quotient(cost, time) }))
                }
                _ if iteration.has_one_tight_cycle() => net.cycle(run, iteration.best_cycle).map(Some),
                _ => Ok(None),
            };
        }
    }
    Ok(None)
}

/// `None` if the weights are too large or too small for the bound to hold.
#[inline(always)]
fn slack_error<W: Scalar>(net: &Net<W>) -> Option<f64> {
    // A weight is the difference of two products of at most this size, and errs by 2 (n + 4) roundings of it.
    let n = net.num_vertices() as f64;
    let product = n * net.cost_extent.magnitude() * net.time_extent.magnitude();
    // An iteration lowers a potential by at most 2n weights, and a slack adds two roundings of this size.
    let largest = 4.0 * n * (SMALL_ITERATIONS + 1) as f64 * product;
    let is_exact = net.cost_extent.whole && net.time_extent.whole && largest < power_of_two(52);
    let in_range = |magnitude: f64| (power_of_two(-400)..power_of_two(400)).contains(&magnitude);
    let error = if is_exact { 0.0 } else { power_of_two(-51) * largest };
    (in_range(net.cost_extent.magnitude()) && in_range(net.time_extent.magnitude())).then_some(error)
}

impl Iteration<'_> {
    /// Follows the policy from `start` to a root, or to a vertex that a walk after `since` has passed.
    /// Returns the last new vertex, and the one beyond.
    #[inline(always)]
    fn walk(&mut self, start: u32, since: u32) -> (u32, u32) {
        self.walks += 1;
        let (mut last, mut at) = (NONE, start);
        while let Some(vertex) =
            Some(&mut self.vertices[at as usize]).filter(|vertex| vertex.walk <= since && vertex.edge != NONE)
        {
            (vertex.walk, vertex.previous) = (self.walks, last);
            (last, at) = (at, self.targets[vertex.edge as usize]);
        }
        (last, at)
    }

    /// Makes a root on each cycle of the policy. Returns whether one was the best so far.
    fn open_cycles(&mut self) -> bool {
        let (since, mut improved) = (self.walks, false);
        for start in 0..self.vertices.len() as u32 {
            let (last, beyond) = self.walk(start, since);
            if self.vertices[beyond as usize].walk != self.walks {
                continue;
            }
            let next_edge = |&edge: &u32| {
                Some(self.targets[edge as usize])
                    .filter(|&to| to != beyond)
                    .map(|to| self.vertices[to as usize].edge)
            };
            let cycle = std::iter::successors(Some(self.vertices[beyond as usize].edge), next_edge);
            let terms = cycle.clone().map(|edge| self.edges[edge as usize]);
            let (cost, time) =
                terms.fold((0.0, 0.0), |(cost, time), edge| (cost + edge.cost, time + edge.time));
            if cost * self.best.1 < self.best.0 * time {
                (self.best, improved) = ((cost, time), true);
                self.best_cycle.clear();
                self.best_cycle.extend(cycle);
            }
            self.vertices[last as usize].edge = NONE;
        }
        improved
    }

    fn reweigh(&mut self) {
        let (cost, time) = self.best;
        self.edges.iter_mut().for_each(|edge| edge.weight = edge.cost * time - cost * edge.time);
        self.vertices.iter_mut().for_each(|vertex| vertex.potential = 0.0);
    }

    fn evaluate(&mut self) {
        let since = self.walks;
        for start in 0..self.vertices.len() as u32 {
            let (mut at, beyond) = self.walk(start, since);
            let mut potential = self.vertices[beyond as usize].potential;
            while let Some(vertex) = self.vertices.get_mut(at as usize) {
                potential += self.edges[vertex.edge as usize].weight;
                (vertex.potential, at) = (potential, vertex.previous);
            }
        }
    }

    /// The potential that each edge of a row would give its source.
    #[inline(always)]
    fn through(&self, ends: &[u32]) -> impl Iterator<Item = f64> {
        let row = ends[0] as usize..ends[1] as usize;
        let edges = self.edges[row.clone()].iter().zip(&self.targets[row]);
        edges.map(|(edge, &target)| edge.weight + self.vertices[target as usize].potential)
    }

    /// Returns whether any potential fell by more than the error.
    fn improve(&mut self) -> bool {
        let mut fell = false;
        for (at, ends) in self.offsets.windows(2).enumerate() {
            let (mut least, mut chosen) = (self.vertices[at].potential - self.error, NONE);
            for (edge, through) in (ends[0]..).zip(self.through(ends)) {
                chosen = select_unpredictable(through < least, edge, chosen);
                least = if through < least { through } else { least };
            }
            if chosen != NONE {
                (self.vertices[at].potential, self.vertices[at].edge, fell) = (least, chosen, true);
            }
        }
        fell
    }

    /// No true slack is below minus twice the error, so none on a cycle as good as the best is above 2n times it.
    fn has_one_tight_cycle(&self) -> bool {
        let margin = (2 * self.vertices.len() + 2) as f64 * self.error;
        // A policy edge has just given its source that very potential, so it is among the tight ones.
        let tight_beside_policy = |(vertex, ends): (&Vertex, &[u32])| {
            let tight = self.through(ends).filter(|&through| through <= vertex.potential + margin);
            tight.count() - usize::from(vertex.edge != NONE)
        };
        self.vertices.iter().zip(self.offsets.windows(2)).map(tight_beside_policy).sum::<usize>() == 1
    }
}
