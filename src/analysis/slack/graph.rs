//! The edges that may still lie on a cycle of interest, with their exact slacks.

use std::cmp::Reverse;

use crate::analysis::dual::Dual;
use crate::error::Fallible;
use crate::graph::links::{Link, Links};
use crate::graph::{Arc, NONE};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, with_capacity};
use crate::number::Integer;
use crate::paths::heap::Heap;

pub struct SlackGraph<I> {
    /// Each with its edge of the net, and this graph's own vertex numbers.
    pub arcs: Vec<Arc>,
    pub slacks: Vec<I>,
    /// The links hold positions in `arcs`.
    pub leaving: Links,
    pub entering: Links,
    /// The net's number of each vertex, ascending.
    pub origins: Vec<u32>,
    pub is_removed: Vec<bool>,
}

impl<I: Integer> SlackGraph<I> {
    /// Of the present `arcs`, those on a cycle whose edges each have a slack of at most `cap`.
    pub fn new(run: &Run, dual: &Dual<I>, arcs: Vec<Arc>, cap: &I) -> Fallible<Self> {
        let slacks = tabulate(run, arcs.len(), |at| dual.slack(arcs[at]).unwrap_or(I::ZERO))?;
        let origins = tabulate(run, dual.potentials.len(), |vertex| vertex as u32)?;
        SlackGraph::cyclic(run, arcs, slacks, &origins, &|_, slack| slack <= cap, &|_| true)
    }

    pub fn size(&self) -> usize {
        self.arcs.len() + self.origins.len()
    }

    /// What is left without the removed vertices and the slacks that do not `fit`, in the strong components
    /// that have an arc that `matters`.
    pub fn shrink(
        self,
        run: &Run,
        fits: &dyn Fn(&I) -> bool,
        matters: &dyn Fn(&Arc) -> bool,
    ) -> Fallible<Self> {
        let SlackGraph { arcs, slacks, origins, is_removed, .. } = self;
        let keep = |arc: &Arc, slack: &I| {
            !is_removed[arc.source as usize] && !is_removed[arc.target as usize] && fits(slack)
        };
        SlackGraph::cyclic(run, arcs, slacks, &origins, &keep, matters)
    }

    /// A copy of what lies on a cycle whose edges each have a slack of at most `radius`.
    pub fn within(&self, run: &Run, radius: &I) -> Fallible<Self> {
        let (mut arcs, mut slacks, mut work) = (Vec::new(), Vec::new(), 0);
        for (arc, slack) in self.arcs.iter().zip(&self.slacks) {
            if slack <= radius {
                arcs.try_push(*arc)?;
                slacks.try_push(slack.clone())?;
            }
            run.tick_lazily(&mut work, 1)?;
        }
        SlackGraph::cyclic(run, arcs, slacks, &self.origins, &|_, _| true, &|_| true)
    }

    fn cyclic(
        run: &Run,
        mut arcs: Vec<Arc>,
        mut slacks: Vec<I>,
        origins: &[u32],
        keep: &dyn Fn(&Arc, &I) -> bool,
        matters: &dyn Fn(&Arc) -> bool,
    ) -> Fallible<Self> {
        retain(run, &mut arcs, &mut slacks, keep)?;
        let components = Links::by_source(run, origins.len(), &arcs)?.components(run)?;
        let mut is_kept = tabulate(run, components.count, |_| false)?;
        for arc in &arcs {
            is_kept[components.of[arc.source as usize] as usize] |=
                components.joins(arc.source, arc.target) && matters(arc);
            run.tick(1)?;
        }
        let mut members = with_capacity(origins.len())?;
        let numbers = tabulate(run, origins.len(), |vertex| match is_kept[components.of[vertex] as usize] {
            true => {
                members.push(origins[vertex]);
                members.len() as u32 - 1
            }
            false => NONE,
        })?;
        let stays = |arc: &Arc, _: &I| {
            components.joins(arc.source, arc.target) && numbers[arc.source as usize] != NONE
        };
        retain(run, &mut arcs, &mut slacks, &stays)?;
        let placed = tabulate(run, arcs.len(), |at| {
            let arc = &mut arcs[at];
            (arc.source, arc.target) = (numbers[arc.source as usize], numbers[arc.target as usize]);
            Arc { edge: at as u32, ..*arc }
        })?;
        let n = members.len();
        let (leaving, entering) = (Links::by_source(run, n, &placed)?, Links::by_target(run, n, &placed)?);
        Ok(SlackGraph {
            arcs,
            slacks,
            leaving,
            entering,
            origins: members,
            is_removed: tabulate(run, n, |_| false)?,
        })
    }

    /// The links of a vertex to those that are not removed, with their slacks.
    #[inline(always)]
    pub fn steps<'a>(&'a self, links: &'a Links, vertex: u32) -> impl Iterator<Item = (Link, &'a I)> {
        let open = links.of(vertex).iter().filter(|link| !self.is_removed[link.vertex as usize]);
        open.map(|&link| (link, &self.slacks[link.edge as usize]))
    }

    /// Every vertex, first those that are likely to lie on the most cycles. Ties are scattered, which cuts long
    /// chains near their middles.
    pub fn hubs(&self, run: &Run) -> Fallible<Heap<Reverse<u64>, u32>> {
        let mut hubs = Heap::new();
        for (vertex, origin) in (0..).zip(&self.origins) {
            let ways =
                (self.leaving.of(vertex).len() as u32).saturating_mul(self.entering.of(vertex).len() as u32);
            hubs.push(Reverse(u64::from(ways) << 32 | u64::from(origin.wrapping_mul(0x9e37_79b9))), vertex)?;
            run.tick(2)?;
        }
        Ok(hubs)
    }
}

fn retain<I>(
    run: &Run,
    arcs: &mut Vec<Arc>,
    slacks: &mut Vec<I>,
    keep: &dyn Fn(&Arc, &I) -> bool,
) -> Fallible<()> {
    let (mut kept, mut work) = (0, 0);
    for at in 0..arcs.len() {
        if keep(&arcs[at], &slacks[at]) {
            arcs[kept] = arcs[at];
            slacks.swap(kept, at);
            kept += 1;
        }
        run.tick_lazily(&mut work, 1)?;
    }
    arcs.truncate(kept);
    slacks.truncate(kept);
    run.tick(work)
}
