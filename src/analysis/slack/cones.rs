//! Margins from the gates that meet every cycle.
//!
//! A cycle comes to an edge from some gate, by a path with no other gate. Those paths make the gate's *cone*, which is
//! acyclic, so one sweep forwards and one back serve all its edges. The ways back to the gate come from a search in
//! the small graph of the gates alone. With g gates, that is O(g (n + m)) time and g searches.

use super::cut::{Cut, Step};
use super::dijkstra::Dijkstra;
use crate::error::Fallible;
use crate::graph::Arc;
use crate::graph::bits::Bits;
use crate::graph::links::Links;
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, with_capacity};
use crate::kernel::sample;
use crate::number::Integer;

/// The graph of the gates may have this many edges for each edge and vertex, which keeps the space linear.
const MOST_PATHS: usize = 4;
/// A step of a sweep is this many times quicker than one of a search.
const SWEEPS_PER_SEARCH: usize = 8;

pub struct Cones<I> {
    cut: Cut<I>,
    /// No margin of interest is greater, so it stands for infinity.
    radius: I,
    /// The least slack from the gate, and back to it.
    there: Vec<I>,
    back: Vec<I>,
    waiting: Bits,
    /// The vertices of the last cone, ascending.
    cone: Vec<u32>,
}

impl<I: Integer> Cones<I> {
    pub fn new(run: &Run, cut: Cut<I>, radius: &I) -> Fallible<Self> {
        let count = cut.first_end() + cut.gates;
        let far = || tabulate(run, count, |_| radius.clone());
        let (waiting, cone) = (Bits::new(count)?, with_capacity(count)?);
        Ok(Cones { cut, radius: radius.clone(), there: far()?, back: far()?, waiting, cone })
    }

    /// From a few cones, about how many steps of a search take as long as all of them. `None` if there is no room.
    pub fn expected_work(&mut self, run: &Run) -> Fallible<Option<u64>> {
        let (gates, sample, started) = (self.cut.gates, sample::positions(self.cut.gates, 16), run.work());
        let (count, mut paths) = (sample.len().max(1) as u64, 0);
        for gate in sample {
            self.sweep_from(run, gate)?;
            paths += self.ends().len() as u64;
        }
        let all = |sampled: u64| (sampled / count + 1).saturating_mul(gates as u64);
        let quick_steps = all(3 * (run.work() - started)).saturating_add(all(paths).saturating_mul(gates as u64));
        let work = (quick_steps / SWEEPS_PER_SEARCH as u64).saturating_add(4 * (gates as u64).pow(2));
        Ok((all(paths) <= self.most_paths() as u64).then_some(work))
    }

    fn most_paths(&self) -> usize {
        MOST_PATHS.saturating_mul(self.cut.steps.len() + self.cut.first_end()).min(i32::MAX as usize / 2)
    }

    /// Lowers each edge's margin to the least slack of a cycle through it. Returns `false` if there is no room.
    pub fn lower(&mut self, run: &Run, margins: &mut [I]) -> Fallible<bool> {
        let Some((entering, lengths)) = self.graph_of_gates(run)? else { return Ok(false) };
        let (mut search, first_end) = (Dijkstra::new(run, self.cut.gates)?, self.cut.first_end());
        for gate in 0..self.cut.gates {
            self.sweep_from(run, gate)?;
            for at in self.cone.len() - self.ends().len()..self.cone.len() {
                self.back[self.cone[at] as usize] = self.radius.clone();
            }
            let mut open_ends = self.ends().len();
            search.start(gate as u32)?;
            while let Some((other, total)) = search.settle().filter(|_| open_ends > 0) {
                open_ends -= usize::from(self.there[first_end + other as usize] < self.radius);
                for (&link, length) in entering.of(other).iter().zip(&lengths[entering.range(other)]) {
                    search.relax((other, &total), link, length, &self.radius)?;
                }
                self.back[first_end + other as usize] = total;
                run.tick(I::WORK * (4 + entering.of(other).len()))?;
            }
            self.sweep_back(run, margins)?;
        }
        Ok(true)
    }

    /// The lightest path with no gate on its way between each two gates, by its end.
    fn graph_of_gates(&mut self, run: &Run) -> Fallible<Option<(Links, Vec<I>)>> {
        let (mut arcs, mut lengths) = (Vec::new(), Vec::new());
        for gate in 0..self.cut.gates {
            self.sweep_from(run, gate)?;
            if arcs.len() + self.ends().len() > 2 * self.most_paths() {
                return Ok(None);
            }
            for &end in self.ends() {
                let target = end - self.cut.first_end() as u32;
                arcs.try_push(Arc { edge: arcs.len() as u32, source: gate as u32, target })?;
                lengths.try_push(self.there[end as usize].clone())?;
            }
        }
        let entering = Links::by_target(run, self.cut.gates, &arcs)?;
        let lengths = tabulate(run, arcs.len(), |at| lengths[entering.all[at].edge as usize].clone())?;
        Ok(Some((entering, lengths)))
    }

    fn ends(&self) -> &[u32] {
        &self.cone[self.cone.partition_point(|&vertex| (vertex as usize) < self.cut.first_end())..]
    }

    fn sweep_from(&mut self, run: &Run, gate: usize) -> Fallible<()> {
        let Cones { cut, radius, there, waiting, cone, .. } = self;
        cone.drain(..).for_each(|vertex| there[vertex as usize] = radius.clone());
        there[gate] = I::ZERO;
        waiting.insert(gate as u32);
        let mut work = waiting.0.len() / 4;
        for word in gate / 64..waiting.0.len() {
            while waiting.0[word] != 0 {
                let vertex = 64 * word + waiting.0[word].trailing_zeros() as usize;
                waiting.0[word] &= waiting.0[word] - 1;
                let total = there[vertex].clone();
                if total >= *radius {
                    continue;
                }
                cone.push(vertex as u32);
                let steps = if vertex < cut.first_end() { cut.steps_from(vertex) } else { &[] };
                for Step { target, slack, .. } in steps {
                    there[*target as usize] = total.plus(slack).min(there[*target as usize].clone());
                    waiting.insert(*target);
                }
                run.tick_lazily(&mut work, I::WORK * (1 + steps.len()))?;
            }
        }
        run.tick(work)
    }

    /// Beyond the cone `back` is stale, but a path there has already passed the radius.
    fn sweep_back(&mut self, run: &Run, margins: &mut [I]) -> Fallible<()> {
        let (inner, mut work) = (self.cone.len() - self.ends().len(), 0);
        for vertex in self.cone[..inner].iter().rev().map(|&vertex| vertex as usize) {
            let (steps, mut least) = (self.cut.steps_from(vertex), self.radius.clone());
            for Step { target, edge, slack } in steps {
                let (rest, margin) = (slack.plus(&self.back[*target as usize]), &mut margins[*edge as usize]);
                let round = self.there[vertex].plus(&rest);
                if round < *margin && round < self.radius {
                    *margin = round;
                }
                least = least.min(rest);
            }
            self.back[vertex] = least;
            run.tick_lazily(&mut work, I::WORK * (1 + steps.len()))?;
        }
        run.tick(work)
    }
}
