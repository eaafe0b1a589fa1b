//! Algorithm 2 of Lozovanu and Petic (1998) and its generalization to ratios: bisection on the value.
//!
//! A negative cycle under `cost - trial * time` shows that the optimum is below the trial; none, that it is
//! not. The upper end is always the value of a cycle, and the search stops when the detector proves that
//! value optimal, so it needs no stopping width. At most a fixed number of O(nm) probes; O(n) space.

use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::components::Components;
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::kernel::best::Best;
use crate::number::{Extent, Scalar, power_of_two};
use crate::paths::labels::find_negative_cycle;

/// Enough to run through the digits of a double several times. Past it, the exact step takes over.
const MOST_PROBES: usize = 400;

pub fn search<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<Option<Vec<f64>>> {
    let mut prober = Prober::new(run, net)?;
    if !best.ensure(run, net)? {
        // No cycle takes time, but one may be unbounded.
        return prober.probe(best, 0.0).map(|_| None);
    }
    prober.bisect(best)
}

struct Prober<'a, W: Scalar> {
    run: &'a Run<'a>,
    net: &'a Net<'a, W>,
    order: Vec<u32>,
    /// From the last probe that found no cycle.
    potentials: Vec<f64>,
    /// This share of the numbers involved is added to each weight, so that rounding makes no zero cycle
    /// look negative.
    cushion: f64,
    magnitude: f64,
}

enum Probe {
    NoCycle,
    Better,
    /// The cycle was negative by rounding alone.
    Spurious,
}

impl<'a, W: Scalar> Prober<'a, W> {
    fn new(run: &'a Run<'a>, net: &'a Net<'a, W>) -> Fallible<Self> {
        let (order, potentials) = (Components::new(run, net)?.order, zeroed(net.num_vertices())?);
        Ok(Prober { run, net, order, potentials, cushion: power_of_two(-50), magnitude: 0.0 })
    }

    fn bisect(mut self, best: &mut Best) -> Fallible<Option<Vec<f64>>> {
        let (mut low, mut stride) = (self.net.rough_floor(), best.value.abs().max(1.0));
        let mut try_upper_end = false;
        for _ in 0..MOST_PROBES {
            // With zero times there may be no lower end at first. Then step down, further each time.
            let middle = if low.is_finite() { low / 2.0 + best.value / 2.0 } else { best.value - stride };
            let trial = if try_upper_end { best.value } else { middle.min(best.value) };
            if !trial.is_finite() || self.cushion > power_of_two(-30) {
                break;
            }
            match self.probe(best, trial)? {
                Probe::NoCycle if trial == best.value => return Ok(Some(self.potentials)),
                // Each time the lower end moves, the upper end may be the optimum already.
                Probe::NoCycle => (low, try_upper_end) = (trial, true),
                Probe::Better => (stride, try_upper_end) = (stride * 4.0, false),
                Probe::Spurious => self.cushion *= 16.0,
            }
        }
        Ok(None)
    }

    fn probe(&mut self, best: &mut Best, trial: f64) -> Fallible<Probe> {
        let (run, net) = (self.run, self.net);
        run.count_iteration();
        let cushion = self.cushion * (net.largest_shift(trial) + self.magnitude);
        let weight = |edge| Some(net.weight(edge, trial) + cushion);
        let mut potentials = tabulate(run, net.num_vertices(), |vertex| self.potentials[vertex])?;
        let cycle = find_negative_cycle(run, net.rows(), weight, &mut potentials, &self.order)?;
        let (magnitude, before) = (Extent::of(run, &potentials)?.magnitude(), best.value);
        if let Some(cycle) = &cycle
            && best.consider(run, net, cycle)? < before
        {
            return Ok(Probe::Better);
        }
        self.magnitude = self.magnitude.max(magnitude);
        if cycle.is_some() {
            return Ok(Probe::Spurious);
        }
        self.potentials = potentials;
        Ok(Probe::NoCycle)
    }
}
