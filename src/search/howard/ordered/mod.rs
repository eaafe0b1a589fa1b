//! Policy iteration in which each vertex sees the gains of those swept before it.
//!
//! One sweep then carries a gain through any depth of logic. It also sums each vertex's path as far as the
//! first edge that runs against the order. Only the *heads* of such edges are read before they are swept,
//! so only they need evaluating.

mod sweep;

use bytemuck::Zeroable;

use super::{Outcome, Progress, Start, TOLERANCE, has_changed_scale};
use crate::error::Fallible;
use crate::graph::{Arc, NONE, Net};
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::kernel::best::Best;
use crate::kernel::order::Order;
use crate::number::{Extent, Scalar};

/// Below this many edges the graph stays in the cache, and prefetching only costs.
const CACHED_EDGES: usize = 1 << 16;
/// Switching between tied edges can go on for ever. Preventing it slows a sweep, and most solves end by now.
const CARELESS_SWEEPS: usize = 4;

/// The policy's path from a vertex to a head or a root. Its weight is the difference of their potentials.
#[derive(Clone, Copy, Zeroable)]
struct Path {
    time: f64,
    end: u32,
    /// `NONE` for a root.
    first_edge: u32,
}

/// What evaluation knows of a head or a root.
#[derive(Clone, Copy, Zeroable)]
struct Head {
    /// Its potential before the sweep.
    before: f64,
    /// The walk that came to it, or 0.
    walk: u32,
}

/// A head, and the weight of its path.
#[derive(Clone, Copy, Zeroable)]
struct Step {
    weight: f64,
    head: u32,
}

struct Iteration<'a, W: Scalar> {
    run: &'a Run<'a>,
    net: &'a Net<'a, W>,
    order: &'a Order,
    is_scattered: bool,
    /// No potential rises above this.
    highest: f64,
    /// Once this is set, a vertex keeps its edge unless another is better by more.
    inertia: Option<f64>,
    potentials: Vec<f64>,
    paths: Vec<Path>,
    heads: Vec<Head>,
    /// The first `steps` are the heads to evaluate, each after the end of its path.
    sequence: Vec<Step>,
    steps: usize,
}

pub fn iterate<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    Start { mut value, potentials, dearest }: Start,
    order: &Order,
    mut progress: Progress,
) -> Fallible<Outcome> {
    let n = net.num_vertices();
    let is_scattered = net.num_edges() > CACHED_EDGES;
    let highest = (dearest * (1 + n / 1024) as f64).min(f64::MAX);
    let (paths, heads, sequence) = (zeroed(n)?, zeroed(n)?, zeroed(order.heads.len())?);
    let mut iteration = Iteration {
        run,
        net,
        order,
        is_scattered,
        highest,
        inertia: None,
        potentials,
        paths,
        heads,
        sequence,
        steps: 0,
    };
    let (mut allowed_rise, mut was_within_rounding, mut sweeps) = (f64::INFINITY, false, 0);
    loop {
        run.count_iteration();
        iteration.start_paths()?;
        iteration.improve(value, allowed_rise)?;
        let extent = Extent::of(run, &iteration.potentials)?;
        let size = net.largest_shift(value) + extent.magnitude();
        if extent.has_nan || !(4.0 * size).is_finite() {
            return Ok(Outcome::NoValue);
        }
        // Rounding builds up along a path: that of the best cycle as a rule, and of n edges at worst.
        let rounding = |edges: usize| TOLERANCE * size * (1 + edges / 64) as f64;
        let noise = rounding(best.edges.len());
        let lack = iteration.lack_of_slack(value, noise)?;
        if value == best.value {
            if lack <= if was_within_rounding { rounding(n) } else { noise } {
                return Ok(Outcome::Converged(iteration.potentials));
            }
            if !progress.goes_on(value) {
                return Ok(Outcome::GaveUp(iteration.potentials));
            }
            best.report_lower_bound(run, net, value, || Ok(&iteration.potentials[..]))?;
        }
        iteration.find_cycles(best, value, noise)?;
        if !best.ensure(run, net)? {
            return Ok(Outcome::NoValue);
        }
        allowed_rise = rounding(best.edges.len());
        if has_changed_scale(value, best.value) {
            iteration.potentials.fill(0.0);
            allowed_rise = f64::INFINITY;
        } else {
            iteration.evaluate(value - best.value)?;
        }
        value = best.value;
        sweeps += 1;
        iteration.inertia = (sweeps >= CARELESS_SWEEPS && allowed_rise.is_finite()).then_some(rounding(0));
        was_within_rounding = lack <= rounding(n);
    }
}

impl<W: Scalar> Iteration<'_, W> {
    /// Until a head is swept, a path that comes to it ends there.
    fn start_paths(&mut self) -> Fallible<()> {
        let n = self.potentials.len();
        let (paths, heads, potentials) = (&mut self.paths[..n], &mut self.heads[..n], &self.potentials[..]);
        for block in self.order.heads.chunks(4096) {
            self.run.tick(block.len())?;
            for &head in block {
                let path = &mut paths[head as usize];
                (path.time, path.end) = (0.0, head);
                heads[head as usize] = Head { before: potentials[head as usize], walk: 0 };
            }
        }
        Ok(())
    }

    /// A bound on how far any slack is below zero.
    fn lack_of_slack(&self, value: f64, noise: f64) -> Fallible<f64> {
        let (potentials, mut lack) = (&self.potentials, 0.0);
        for heads in self.order.heads.chunks(4096) {
            self.run.tick(heads.len() / 2)?;
            for &head in heads {
                let fall = self.heads[head as usize].before - potentials[head as usize];
                lack = if fall > lack { fall } else { lack };
            }
        }
        // A fall does no harm if the edges back have slack to spare, and that saves a sweep.
        let lacks = |arc: &Arc| {
            let ends = potentials[arc.source as usize] - potentials[arc.target as usize];
            ends - self.net.weight(arc.edge as usize, value) > noise
        };
        let is_harmless = self.order.back_arcs.as_ref().is_some_and(|arcs| !arcs.iter().any(lacks));
        Ok(if is_harmless { 0.0 } else { lack })
    }

    /// Offers the policy's best cycle to `best`, and lists the heads in the order of evaluation. One head of
    /// each cycle is left out, and keeps its potential.
    #[inline(never)]
    fn find_cycles(&mut self, best: &mut Best, value: f64, noise: f64) -> Fallible<()> {
        let (run, n) = (self.run, self.paths.len());
        let (paths, heads, potentials) = (&self.paths[..], &mut self.heads[..n], &self.potentials[..n]);
        let (sequence, mut count) = (&mut self.sequence[..], 0);
        let (mut least, mut on_least, mut work) = (best.value - value, None, 0);
        for starts in self.order.heads.chunks(4096) {
            run.tick(starts.len())?;
            for &start in starts {
                let (first, mut at, walk) = (count, start as usize, start + 1);
                while heads[at].walk == 0 && paths[at].first_edge != NONE {
                    let end = paths[at].end as usize;
                    heads[at].walk = walk;
                    sequence[count] = Step { head: at as u32, weight: potentials[at] - heads[end].before };
                    (count, at) = (count + 1, end);
                    run.tick_lazily(&mut work, 2)?;
                }
                if heads[at].walk == walk {
                    let (mut weight, mut time) = (noise, 0.0);
                    for step in sequence[first..count].iter().rev() {
                        (weight, time) = (weight + step.weight, time + paths[step.head as usize].time);
                        if step.head as usize == at {
                            break;
                        }
                    }
                    if weight / time < least {
                        (least, on_least) = (weight / time, Some(at));
                    }
                    count -= 1;
                }
                if count > first + 1 {
                    sequence[first..count].reverse();
                }
            }
        }
        self.steps = count;
        run.tick(work)?;
        let Some(start) = on_least else { return Ok(()) };
        best.consider_owned(run, self.net, self.cycle_through(start)?).map(drop)
    }

    fn cycle_through(&self, start: usize) -> Fallible<Vec<u32>> {
        let (paths, targets) = (&self.paths[..], self.net.targets.view());
        let (mut edges, mut vertex) = (Vec::new(), start);
        loop {
            let mut block = [0; 256];
            let closing = block.iter_mut().position(|edge| {
                *edge = paths[vertex].first_edge;
                vertex = targets[*edge as usize] as usize;
                vertex == start
            });
            let block = &block[..closing.map_or(block.len(), |last| last + 1)];
            edges.make_room(block.len())?;
            edges.extend_from_slice(block);
            self.run.tick(block.len())?;
            if closing.is_some() {
                return Ok(edges);
            }
        }
    }

    /// Sets the heads' potentials for a value that is lower by `fall`.
    fn evaluate(&mut self, fall: f64) -> Fallible<()> {
        let (paths, potentials) = (&self.paths[..], &mut self.potentials[..self.paths.len()]);
        for steps in self.sequence[..self.steps].chunks(4096) {
            self.run.tick(steps.len())?;
            for &Step { head, weight } in steps {
                let Path { time, end, .. } = paths[head as usize];
                potentials[head as usize] = weight + fall * time + potentials[end as usize];
            }
        }
        Ok(())
    }
}
