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
use crate::host::memory::{Grow, resident, tabulate, zeroed};
use crate::kernel::best::Best;
use crate::kernel::order::{CACHED_EDGES, Order};
use crate::number::{Extent, Scalar};

/// Switching between tied edges can go on for ever. Preventing it slows a sweep, and most solves end by now.
const CARELESS_SWEEPS: usize = 4;

/// Heads are numbered from 1, as the order lists them. This stands for any root, with a potential of zero.
const ROOT: u32 = 0;

/// The policy's path from a vertex to a head or a root.
#[derive(Clone, Copy, Zeroable)]
struct Path {
    /// Minus zero marks a root, or a head that is yet to be swept.
    time: f64,
    end: u32,
    /// `NONE` for a root.
    first_edge: u32,
}

/// What evaluation knows of a head.
#[derive(Clone, Copy, Zeroable)]
struct Head {
    /// Its potential before the sweep, or once it is evaluated its new one.
    potential: f64,
    /// The walk that came to it, or 0.
    walk: u32,
}

/// A head, and its path.
#[derive(Clone, Copy, Zeroable)]
struct Step {
    weight: f64,
    time: f64,
    head: u32,
    end: u32,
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
    /// Every head, after the end of its path.
    sequence: Vec<Step>,
}

pub fn iterate<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    Start { mut value, potentials, dearest }: Start,
    order: &mut Order,
    mut progress: Progress,
) -> Fallible<Outcome> {
    let n = net.num_vertices();
    let is_scattered = net.num_edges() > CACHED_EDGES;
    let highest = (dearest * (1 + n / 1024) as f64).min(f64::MAX);
    let (paths, heads, sequence) =
        (resident(run, zeroed(n)?)?, zeroed(order.heads.len() + 1)?, zeroed(order.heads.len())?);
    let mut iteration = Iteration {
        run,
        net,
        order,
        is_scattered,
        highest,
        inertia: None,
        potentials: resident(run, potentials)?,
        paths,
        heads,
        sequence,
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
                iteration.find_cycles(noise, f64::NEG_INFINITY)?;
                let head = |at: usize| iteration.vertex_of(iteration.sequence[at].head) as u32;
                let (heads, potentials) = (tabulate(run, order.heads.len(), head)?, iteration.potentials);
                order.heads = heads;
                return Ok(Outcome::Converged(potentials));
            }
            if !progress.goes_on(value) {
                return Ok(Outcome::GaveUp(iteration.potentials));
            }
            best.report_lower_bound(run, net, value, || Ok(&iteration.potentials[..]))?;
        }
        if let Some(start) = iteration.find_cycles(noise, best.value - value)? {
            best.consider_owned(run, net, iteration.cycle_through(start)?)?;
        }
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
    fn vertex_of(&self, head: u32) -> usize {
        self.order.heads[head as usize - 1] as usize
    }

    /// Until a head is swept, a path that comes to it ends there.
    fn start_paths(&mut self) -> Fallible<()> {
        let (paths, heads, potentials) = (&mut self.paths[..], &mut self.heads[..], &self.potentials[..]);
        heads[ROOT as usize].walk = NONE;
        for (first, block) in (1..).step_by(4096).zip(self.order.heads.chunks(4096)) {
            self.run.tick(block.len())?;
            for (head, &vertex) in (first..).zip(block) {
                let path = &mut paths[vertex as usize];
                (path.time, path.end) = (-0.0, head);
                heads[head as usize] = Head { potential: potentials[vertex as usize], walk: 0 };
            }
        }
        Ok(())
    }

    /// A bound on how far any slack is below zero.
    fn lack_of_slack(&self, value: f64, noise: f64) -> Fallible<f64> {
        let (potentials, mut lack) = (&self.potentials, 0);
        for (heads, vertices) in self.heads[1..].chunks(4096).zip(self.order.heads.chunks(4096)) {
            self.run.tick(heads.len() / 2)?;
            let falls = heads
                .iter()
                .zip(vertices)
                .map(|(head, &vertex)| head.potential - potentials[vertex as usize]);
            // Doubles that are not negative order as their bits, and so need no register that a call would spill.
            lack = falls.map(|fall| fall.to_bits() as i64).fold(lack, i64::max);
        }
        // A fall does no harm if the edges back have slack to spare, and that saves a sweep.
        let lacks = |arc: &Arc| {
            let ends = potentials[arc.source as usize] - potentials[arc.target as usize];
            ends - self.net.weight(arc.edge as usize, value) > noise
        };
        let is_harmless = self.order.back_arcs.as_ref().is_some_and(|arcs| !arcs.iter().any(lacks));
        Ok(if is_harmless { 0.0 } else { f64::from_bits(lack as u64) })
    }

    /// Lists the heads in the order of evaluation. One head of each cycle keeps its potential. Returns a vertex of the
    /// policy's best cycle, if its value exceeds that of the sweep by less than `least`.
    #[inline(never)]
    fn find_cycles(&mut self, noise: f64, mut least: f64) -> Fallible<Option<usize>> {
        let (paths, heads, potentials) = (&self.paths[..], &mut self.heads[..], &self.potentials[..]);
        let (vertices, sequence, mut count) = (&self.order.heads[..], &mut self.sequence[..], 0);
        let (mut on_least, mut work) = (None, 0);
        let vertex_of = |head: u32| vertices[head as usize - 1] as usize;
        for walk in 1..heads.len() as u32 {
            let (first, mut head) = (count, walk);
            while heads[head as usize].walk == 0 {
                let Path { time, end, .. } = paths[vertex_of(head)];
                let weight = potentials[vertex_of(head)] - heads[end as usize].potential;
                (heads[head as usize].walk, sequence[count]) = (walk, Step { weight, time, head, end });
                (count, head) = (count + 1, end);
                self.run.tick_lazily(&mut work, 3)?;
            }
            if heads[head as usize].walk == walk {
                let (mut weight, mut time) = (noise, 0.0);
                for step in sequence[first..count].iter().rev() {
                    (weight, time) = (weight + step.weight, time + step.time);
                    if step.head == head {
                        break;
                    }
                }
                if weight / time < least {
                    (least, on_least) = (weight / time, Some(vertex_of(head)));
                }
                let last = &mut sequence[count - 1];
                (last.weight, last.time, last.end) = (potentials[vertex_of(last.head)], 0.0, ROOT);
            }
            if count > first + 1 {
                sequence[first..count].reverse();
            }
        }
        self.run.tick(work).map(|()| on_least)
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
        let (heads, vertices, potentials) =
            (&mut self.heads[..], &self.order.heads[..], &mut self.potentials[..]);
        for steps in self.sequence.chunks(4096) {
            self.run.tick(steps.len())?;
            for &Step { weight, time, head, end } in steps {
                let potential = weight + fall * time + heads[end as usize].potential;
                heads[head as usize].potential = potential;
                potentials[vertices[head as usize - 1] as usize] = potential;
            }
        }
        Ok(())
    }
}
