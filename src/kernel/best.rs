//! The best cycle that a floating-point search has seen.

use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::components::any_timed_cycle;
use crate::host::Run;
use crate::host::memory::collect;
use crate::number::Scalar;

pub struct Best {
    pub edges: Vec<u32>,
    /// Good to a few units in the last place, unless the sums overflow.
    pub value: f64,
}

impl Best {
    pub const NONE: Best = Best { edges: Vec::new(), value: f64::INFINITY };

    /// Keeps the cycle if it is better. Returns its value.
    pub fn consider<W: Scalar>(&mut self, run: &Run, net: &Net<W>, edges: &[u32]) -> Fallible<f64> {
        let mut totals = Totals::default();
        for block in edges.chunks(256) {
            block.iter().for_each(|&edge| net.weigher(0.0).prefetch(edge as usize));
            block.iter().for_each(|&edge| totals.add(net.cost(edge as usize), net.time(edge as usize)));
            run.tick(block.len())?;
        }
        self.consider_summed(run, net, edges, &totals)
    }

    pub fn consider_summed<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        edges: &[u32],
        totals: &Totals,
    ) -> Fallible<f64> {
        // An absent edge, 0/0 and overflow all give NaN, which is never better.
        let value = totals.cost.total() / totals.time.total();
        if value < self.value {
            *self = Best { edges: collect(edges.iter().copied())?, value };
            if run.can_stop() {
                net.offer(run, &net.cycle(run, collect(edges.iter().copied())?)?)?;
            }
        }
        Ok(if value.is_nan() { f64::INFINITY } else { value })
    }

    /// Finds some cycle if none is known. Returns whether there is now a finite value to search from.
    pub fn ensure<W: Scalar>(&mut self, run: &Run, net: &Net<W>) -> Fallible<bool> {
        if self.edges.is_empty() {
            self.consider(run, net, &any_timed_cycle(run, net, |_, _| true)?)?;
        }
        Ok(self.value.is_finite())
    }
}

/// The cost and time of a cycle.
#[derive(Default)]
pub struct Totals {
    cost: Sum,
    time: Sum,
}

impl Totals {
    #[inline]
    pub fn add(&mut self, cost: f64, time: f64) {
        self.cost.add(cost);
        self.time.add(time);
    }
}

/// A compensated sum (Knuth's two-sum), so that a long cycle's value is as good as a short one's.
#[derive(Default)]
struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        let sum = self.rounded + term;
        let taken = sum - self.rounded;
        self.lost += (self.rounded - (sum - taken)) + (term - taken);
        self.rounded = sum;
    }

    fn total(&self) -> f64 {
        self.rounded + self.lost
    }
}
