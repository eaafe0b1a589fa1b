//! Repairs and proves an optimum after a few edges have changed, without a pass over the graph.
//!
//! If the old cycle got no worse, a better one must use a changed edge. So label correcting starts from
//! those edges alone, and the proof looks only at the tight edges that can be reached from them.

use super::tight::Slacks;
use super::{Optimum, core};
use crate::error::Fallible;
use crate::graph::bits::Bits;
use crate::graph::growth::Addition;
use crate::graph::{Arc, Cycle, Net};
use crate::host::Run;
use crate::host::memory::{Grow, collect};
use crate::kernel::best::Best;
use crate::kernel::labels::Labels;
use crate::number::{Extent, Scalar};

/// A proved optimum with finite value, and potentials that show it.
pub struct Proved {
    pub cycle: Cycle,
    pub labels: Labels,
    deficit: f64,
}

impl Proved {
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>, optimum: Optimum) -> Fallible<Option<Proved>> {
        let Optimum { cycle, potentials: Some(potentials), mut deficit, .. } = optimum else {
            return Ok(None);
        };
        let extent = Extent::of(run, &potentials)?;
        if deficit.is_none()
            && let Some(slacks) = Slacks::new(run, net, &potentials, extent, &cycle.value)
        {
            deficit = slacks.all_tight(run)?.map(|(_, deficit)| deficit);
        }
        let Some(deficit) = deficit.filter(|_| cycle.value.is_finite()) else { return Ok(None) };
        Ok(Some(Proved { cycle, labels: Labels::new(potentials, extent.min, extent.max)?, deficit }))
    }

    /// Whether these edges, which the net's extents cover, have too much slack to lie on a better cycle.
    pub fn can_ignore<W: Scalar>(&self, run: &Run, net: &Net<W>, additions: &[Addition<W>]) -> bool {
        let Some(mut slacks) =
            Slacks::new(run, net, &self.labels.potentials, extent_of(&self.labels), &self.cycle.value)
        else {
            return false;
        };
        slacks.reach(self.deficit);
        let (value, potentials) = (self.cycle.value.round().next_up(), &self.labels.potentials);
        additions.iter().all(|Addition { arc, cost, time }| {
            let weight = net.objective.sign() * cost.approximate() - value * time.approximate();
            potentials[arc.target as usize] - (potentials[arc.source as usize] - weight) >= slacks.scan.limit
        })
    }

    /// Brings the optimum up to date within `budget`. After `false`, the cycle and potentials are hints only.
    pub fn repair<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        changed: &[u32],
        budget: u64,
    ) -> Fallible<bool> {
        let deadline = run.work() + budget;
        if !self.cycle.edges.iter().all(|&edge| net.is_present(edge as usize)) {
            return Ok(false);
        }
        let now = net.cycle(run, collect(self.cycle.edges.iter().copied())?)?;
        if now.value > self.cycle.value || !now.value.is_finite() {
            return Ok(false);
        }
        self.cycle = now;

        let mut best = Best::NONE;
        let mut value = best.consider(run, net, &self.cycle.edges)?;
        self.labels.scanned.0.fill(0);
        for &edge in changed {
            self.labels.enqueue(net.source(edge as usize) as u32);
            run.tick(1)?;
        }
        let settled =
            value.is_finite() && self.labels.settle(run, net, &mut best, &mut value, deadline)?.is_some();
        if best.edges != self.cycle.edges {
            let found = net.cycle(run, best.edges)?;
            if found.value < self.cycle.value {
                self.cycle = found;
            }
        }
        Ok(settled && self.prove(run, net, changed, deadline)? && self.cycle.value.is_finite())
    }

    fn prove<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        changed: &[u32],
        deadline: u64,
    ) -> Fallible<bool> {
        let labels = &self.labels;
        let Some(mut slacks) =
            Slacks::new(run, net, &labels.potentials, extent_of(labels), &self.cycle.value)
        else {
            return Ok(false);
        };
        // Slack has fallen only on the changed edges and those that leave a raised vertex: all in scanned rows.
        let mut scanned = Vec::new();
        labels.scanned.members_from(0).try_for_each(|vertex| scanned.try_push(vertex))?;
        for vertices in scanned.chunks(net.rows_holding(1 << 12)) {
            self.deficit = (self.deficit + slacks.deficit(&slacks.scan.rows(vertices)?)).next_up();
            run.tick(vertices.len() * slacks.scan.work_per_row())?;
        }
        if self.deficit > 16.0 * slacks.usual_deficit() {
            return Ok(false);
        }
        slacks.reach(self.deficit);
        let mut changed = collect(changed.iter().map(|&edge| slacks.scan.demand_of(edge as usize)))?;
        changed.retain(|demand| slacks.scan.slack(demand) < slacks.scan.limit);
        if changed.is_empty() {
            return Ok(true);
        }
        let starts = collect(changed.iter().map(|demand| demand.arc.target))?;
        let Some(arcs) = tight_arcs_from(run, &slacks, starts, deadline)? else { return Ok(false) };
        core::improve_within(run, net, arcs, 0, &mut self.cycle)?;
        Ok(true)
    }
}

fn extent_of(labels: &Labels) -> Extent<f64> {
    Extent::single(labels.lowest).join(Extent::single(labels.highest))
}

fn tight_arcs_from<W: Scalar>(
    run: &Run,
    slacks: &Slacks<W>,
    mut frontier: Vec<u32>,
    deadline: u64,
) -> Fallible<Option<Vec<Arc>>> {
    let net = slacks.scan.net;
    let mut seen = Bits::new(net.num_vertices())?;
    let mut arcs = Vec::new();
    while !frontier.is_empty() {
        frontier.retain(|&vertex| seen.insert(vertex));
        let known = arcs.len();
        for vertices in frontier.chunks(net.rows_holding(1 << 12)) {
            slacks.scan.rows(vertices)?.iter().try_for_each(|demand| arcs.try_push(demand.arc))?;
            run.tick(vertices.len() * slacks.scan.work_per_row())?;
        }
        if run.work() > deadline {
            return Ok(None);
        }
        frontier = collect(arcs[known..].iter().map(|arc| arc.target))?;
    }
    Ok(Some(arcs))
}
