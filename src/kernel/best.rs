//! The best cycle that a floating-point search has seen.

use std::borrow::Cow;
use std::ops::Deref;

use super::bound::lower_bound;
use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::components::any_timed_cycle;
use crate::host::Run;
use crate::host::memory::owned;
use crate::number::Scalar;

pub struct Best {
    pub edges: Vec<u32>,
    /// Good to a few units in the last place, unless the sums overflow.
    pub value: f64,
    /// The run's work when a lower bound was last worked out.
    bounded_at: u64,
    /// If set, any cycle below this will do.
    enough: Option<f64>,
    is_final: bool,
}

/// A lower bound takes a pass. This many passes' work, and a quarter more, go by between two of them.
const PASSES_PER_BOUND: u64 = 4;

impl Best {
    pub const NONE: Best =
        Best { edges: Vec::new(), value: f64::INFINITY, bounded_at: 0, enough: None, is_final: false };

    /// For a search that wants any cycle below `enough`, or else potentials for `ceiling`, which is no lower.
    pub fn below(enough: f64, ceiling: f64) -> Best {
        Best { value: ceiling, enough: Some(enough), ..Best::NONE }
    }

    /// Whether the search is over: the cycle is unbounded, reaches the floor, is the whole graph,
    /// or is as good as was asked for.
    pub fn is_final(&self) -> bool {
        self.is_final
    }

    /// Keeps the cycle if it is better. Returns its value.
    pub fn consider<W: Scalar>(&mut self, run: &Run, net: &Net<W>, edges: &[u32]) -> Fallible<f64> {
        self.consider_any(run, net, edges.into())
    }

    /// As [`Best::consider`], without a copy.
    pub fn consider_owned<W: Scalar>(&mut self, run: &Run, net: &Net<W>, edges: Vec<u32>) -> Fallible<f64> {
        self.consider_any(run, net, edges.into())
    }

    fn consider_any<W: Scalar>(&mut self, run: &Run, net: &Net<W>, edges: Cow<[u32]>) -> Fallible<f64> {
        let totals = Totals::of(run, net, &edges)?;
        // An absent edge, 0/0 and overflow all give NaN, which is never better.
        let value = totals.cost.total() / totals.time.total();
        if value < self.value {
            (self.edges, self.value) = (owned(run, edges)?, value);
            let is_near_floor = value - net.rough_floor() <= f64::EPSILON * value.abs();
            self.is_final = match self.enough {
                _ if value == f64::NEG_INFINITY => true,
                Some(enough) => value < enough,
                None if self.edges.len() == net.num_edges() => true,
                None => is_near_floor && net.value_of(run, &self.edges)? <= net.floor(),
            };
            if self.enough.is_none() {
                net.offer(run, &self.edges)?;
            }
        }
        Ok(if value.is_nan() { f64::INFINITY } else { value })
    }

    /// Now and then, if the solve can be stopped, raises its lower bound to what some potentials show.
    pub fn report_lower_bound<W: Scalar, P: Deref<Target = [f64]>>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        value: f64,
        potentials: impl FnOnce() -> Fallible<P>,
    ) -> Fallible<()> {
        let due = self.bounded_at + self.bounded_at / 4 + PASSES_PER_BOUND * net.size();
        if run.is_watched() && net.parent.is_none() && self.enough.is_none() && run.work() >= due {
            self.bounded_at = run.work();
            let bound = run.uncounted(|| lower_bound(run, net, value, &potentials()?))?;
            run.raise_lower_bound(bound);
        }
        Ok(())
    }

    /// Finds some cycle if none is known. Returns whether there is now a finite value to search from.
    pub fn ensure<W: Scalar>(&mut self, run: &Run, net: &Net<W>) -> Fallible<bool> {
        if self.value == f64::INFINITY {
            self.consider(run, net, &any_timed_cycle(run, net, |_, _| true)?)?;
        }
        Ok(self.value.is_finite())
    }
}

/// The cost and time of a cycle.
#[derive(Default)]
struct Totals {
    cost: Sum,
    time: Sum,
}

impl Totals {
    fn of<W: Scalar>(run: &Run, net: &Net<W>, edges: &[u32]) -> Fallible<Totals> {
        let (weigher, mut totals) = (net.weigher(0.0), Totals::default());
        for block in edges.chunks(256) {
            block.iter().for_each(|&edge| weigher.prefetch(edge as usize));
            block
                .iter()
                .for_each(|&edge| totals.add(weigher.cost(edge as usize), weigher.time(edge as usize)));
            run.tick(block.len())?;
        }
        Ok(totals)
    }

    #[inline]
    fn add(&mut self, cost: f64, time: f64) {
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
