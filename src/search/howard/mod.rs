//! Howard's policy iteration.
//!
//! R. A. Howard, "Dynamic Programming and Markov Processes" (1960), with one value for all chains as in
//! A. Dasdan, ACM TODAES 9(4), 2004. A policy gives each vertex one edge, or none: a *root* keeps the
//! potential it has. Roots make sinks and many components no special case. An iteration takes O(n + m)
//! time, and their number is capped; the space is O(n).

mod gathered;
mod ordered;

use super::survey::{FORBIDDEN, forbidding_cost};
use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::zeroed;
use crate::kernel::best::Best;
use crate::kernel::order::Order;
use crate::number::{Extent, Scalar, power_of_two};

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);

/// How to go through the vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    /// All at once, from the potentials of the last evaluation.
    Gathered,
    /// By their numbers.
    Numbered { descending: bool },
    /// Each after the vertices that its edges lead to: those of zero time, or all.
    DepthFirst { descending: bool, zero_time_only: bool },
}

/// When to give up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub iterations: usize,
    /// Iterations that change under a 64th of the policy: a narrow wave, which others follow for less.
    pub narrow_iterations: usize,
}

pub const PATIENT: Patience = Patience { iterations: 1000, narrow_iterations: 1000 };

impl Patience {
    /// Returns whether any is left.
    fn spend(&mut self, changes: usize, num_vertices: usize) -> bool {
        self.iterations = self.iterations.saturating_sub(1);
        self.narrow_iterations = self.narrow_iterations.saturating_sub((changes < num_vertices / 64).into());
        self.iterations > 0 && self.narrow_iterations > 0
    }
}

pub enum Outcome {
    Converged(Vec<f64>),
    GaveUp(Vec<f64>),
    /// There is no finite value to iterate at.
    NoValue,
}

impl Outcome {
    pub fn potentials(self) -> Option<Vec<f64>> {
        if let Outcome::Converged(potentials) = self { Some(potentials) } else { None }
    }
}

/// What the first policy is chosen by.
struct Start {
    value: f64,
    potentials: Vec<f64>,
    /// A vertex with nothing but dearer edges starts as a root, to keep the potentials small.
    dearest: f64,
}

/// Starts from the edges that are best under `potentials`, or else from the cheapest.
pub fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    potentials: Option<Vec<f64>>,
    sweep: Sweep,
    patience: Patience,
) -> Fallible<Outcome> {
    let start = Start::new(run, net, best, potentials)?;
    let order = match sweep {
        Sweep::Gathered => return gathered::iterate(run, net, best, start, patience),
        Sweep::Numbered { descending } => Order::numbered(run, net, descending)?,
        Sweep::DepthFirst { descending, zero_time_only } => {
            let times = net.times.as_deref().filter(|_| zero_time_only).unwrap_or_default();
            Order::depth_first(run, net, descending, |edge| {
                times.get(edge).is_none_or(|&time| time == W::zeroed())
            })?
        }
    };
    ordered::iterate(run, net, best, start, (order, sweep), patience)
}

impl Start {
    fn new<W: Scalar>(run: &Run, net: &Net<W>, best: &Best, given: Option<Vec<f64>>) -> Fallible<Start> {
        // A sweep must meet no NaN, which an infinite shift or potential could make.
        let value = if net.largest_shift(best.value).is_finite() { best.value } else { 0.0 };
        let extent = Extent::of(run, given.as_deref().unwrap_or(&[]))?;
        let potentials = match given {
            Some(given) if !extent.has_nan && extent.magnitude().is_finite() => given,
            _ => zeroed(net.num_vertices())?,
        };
        Ok(Start { value, potentials, dearest: forbidding_cost(net, net.largest_shift(value)) })
    }
}

/// Whether potentials from the old value would swamp the weights at the new one.
fn has_changed_scale(old_value: f64, new_value: f64) -> bool {
    old_value.is_finite() && old_value.abs() > FORBIDDEN * new_value.abs()
}
