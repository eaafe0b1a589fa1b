//! Howard's policy iteration.
//!
//! R. A. Howard, "Dynamic Programming and Markov Processes" (1960), with one value for all chains as in
//! A. Dasdan, ACM TODAES 9(4), 2004. A policy gives each vertex one edge, or none: a *root* keeps the
//! potential it has. Roots make sinks and many components no special case. An iteration takes O(n + m)
//! time, and their number is capped; the space is O(n).

mod gathered;
mod ordered;

use super::Outcome;
use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::zeroed;
use crate::kernel::best::Best;
use crate::kernel::order::Order;
use crate::kernel::sample::{FORBIDDEN, forbidding_cost};
use crate::number::{Extent, Scalar, power_of_two};

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);

/// When to give up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub iterations: usize,
    /// Iterations in a row that find no better cycle.
    pub idle_iterations: usize,
}

pub const PATIENT: Patience = Patience { iterations: 1000, idle_iterations: 1000 };

/// Counts iterations against a patience.
struct Progress {
    left: Patience,
    idle: usize,
    value: f64,
}

impl Progress {
    /// Takes note of an iteration at `value`, and returns whether to go on.
    fn goes_on(&mut self, value: f64) -> bool {
        self.idle = if std::mem::replace(&mut self.value, value) == value { self.idle + 1 } else { 0 };
        self.left.iterations = self.left.iterations.saturating_sub(1);
        self.left.iterations > 0 && self.idle < self.left.idle_iterations
    }
}

/// What the first policy is chosen by.
struct Start {
    value: f64,
    potentials: Vec<f64>,
    /// A vertex with nothing but dearer edges starts as a root, to keep the potentials small.
    dearest: f64,
}

/// Starts from the edges that are best under `potentials`, or else from the cheapest. It sweeps the vertices in
/// `order`, or without one all at once. If it converges, each head is then listed after the end of its path.
pub fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    potentials: Option<Vec<f64>>,
    order: Option<&mut Order>,
    patience: Patience,
) -> Fallible<Outcome> {
    let start = Start::new(run, net, best, potentials)?;
    let progress = Progress { left: patience, idle: 0, value: f64::NAN };
    match order {
        None => gathered::iterate(run, net, best, start, progress),
        Some(order) => ordered::iterate(run, net, best, start, order, progress),
    }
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
