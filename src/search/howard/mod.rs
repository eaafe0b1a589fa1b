//! Howard's policy iteration.
//!
//! R. A. Howard, "Dynamic Programming and Markov Processes" (1960), with one value for all chains as in
//! A. Dasdan, ACM TODAES 9(4), 2004. A policy gives each vertex one edge, or none: a *root* keeps the
//! potential it has. Roots make sinks and many components no special case. An iteration takes O(n + m)
//! time, and their number is capped; the space is O(n).

mod evaluation;
mod improvement;

use self::evaluation::Evaluation;
use self::improvement::Sweep;
use crate::error::Fallible;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::{collect, zeroed};
use crate::kernel::best::Best;
use crate::kernel::sample;
use crate::number::{Extent, Scalar, power_of_two};

pub use self::improvement::edges_are_local;

/// A gain below this share of the numbers involved is taken for rounding error.
const TOLERANCE: f64 = power_of_two(-46);

/// When to give up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub iterations: usize,
    /// Iterations that change under a 64th of the policy: a narrow wave, which others follow for less.
    pub narrow_iterations: usize,
}

pub const PATIENT: Patience = Patience { iterations: 1000, narrow_iterations: 1000 };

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

struct Policy {
    /// Each vertex's edge, or `NONE` for a root, and that edge's target.
    edges: Vec<u32>,
    next: Vec<u32>,
    /// Those edges' costs, and their times if the net has any. These copies spare each evaluation two passes
    /// over the whole graph.
    costs: Vec<f64>,
    times: Vec<f64>,
    potentials: Vec<f64>,
    /// The least of the potentials.
    lowest: f64,
}

impl Policy {
    #[inline(always)]
    fn time(&self, vertex: usize) -> f64 {
        self.times.get(vertex).copied().unwrap_or(1.0)
    }
}

/// Starts from the edges that are best under `start`, or else from the cheapest.
pub fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    start: Option<Vec<f64>>,
    mut patience: Patience,
) -> Fallible<Outcome> {
    let n = net.num_vertices();
    let mut sweep = Sweep::new(net);
    let mut policy = first_policy(run, net, &mut sweep, best, start)?;
    let mut evaluation = Evaluation::new(n)?;
    let mut last_value = best.value;
    while patience.iterations > 0 && patience.narrow_iterations > 0 {
        run.count_iteration();
        evaluation.find_cycles(run, net, &mut policy, best)?;
        if !best.ensure(run, net)? {
            return Ok(Outcome::NoValue);
        }
        if last_value.is_finite() && last_value.abs() > 1e6 * best.value.abs() {
            // Roots still hold potentials on the scale of the old value, which would swamp the weights.
            policy.potentials.fill(0.0);
        }
        last_value = best.value;
        evaluation.set_potentials(run, &mut policy, best.value)?;
        let extent = Extent::of(run, &policy.potentials)?;
        let tolerance = TOLERANCE * (net.largest_shift(best.value) + extent.magnitude());
        if extent.has_nan || !(4.0 * tolerance / TOLERANCE).is_finite() {
            return Ok(Outcome::NoValue);
        }
        policy.lowest = extent.min;
        let changes = sweep.improve(run, net, &mut policy, best.value, tolerance)?;
        if changes == 0 {
            return Ok(Outcome::Converged(policy.potentials));
        }
        patience.iterations -= 1;
        patience.narrow_iterations -= usize::from(changes < n / 64);
    }
    Ok(Outcome::GaveUp(policy.potentials))
}

fn first_policy<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    sweep: &mut Sweep,
    best: &Best,
    start: Option<Vec<f64>>,
) -> Fallible<Policy> {
    let n = net.num_vertices();
    // A sweep must meet no NaN, which an infinite shift or potential could make.
    let value = if net.largest_shift(best.value).is_finite() { best.value } else { 0.0 };
    let extent = Extent::of(run, start.as_deref().unwrap_or(&[]))?;
    let (potentials, lowest) = match start {
        Some(start) if !extent.has_nan && extent.magnitude().is_finite() => (start, extent.min),
        _ => (zeroed(n)?, 0.0),
    };
    let (costs, times) = (zeroed(n)?, zeroed(if net.times.is_some() { n } else { 0 })?);
    let mut policy = Policy { edges: zeroed(n)?, next: zeroed(n)?, costs, times, potentials, lowest };
    // A vertex with nothing but a huge "forbidden" cost starts as a root, to keep the potentials small.
    let heaviest = 1e6 * typical_least_weight(net, value)?;
    sweep.choose_first(run, net, &mut policy, value, if heaviest > 0.0 { heaviest } else { f64::MAX })?;
    debug_assert!(policy.edges.iter().all(|&edge| edge == NONE || net.is_present(edge as usize)));
    Ok(policy)
}

fn typical_least_weight<W: Scalar>(net: &Net<W>, value: f64) -> Fallible<f64> {
    let least =
        |vertex| net.row(vertex).map(|edge| net.weight(edge, value)).fold(f64::INFINITY, f64::min).abs();
    let mut sample = collect(sample::positions(net.num_vertices(), 15).map(least))?;
    sample.retain(|weight| weight.is_finite());
    sample.sort_unstable_by(f64::total_cmp);
    Ok(sample.get(sample.len() / 2).copied().unwrap_or(0.0))
}
