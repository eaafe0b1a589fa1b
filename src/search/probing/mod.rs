//! Label correcting at rising trial values.
//!
//! Below the optimum few edges have negative weight, and label correcting from zero potentials touches
//! little of the graph. Far above it, it touches everything many times. So the trials climb through the
//! quantiles of `cost / time`, more slowly as the rounds grow longer, until one meets a cycle.
//! The time is capped by a budget; the space is O(n).

mod ties;

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::{with_capacity, zeroed};
use crate::kernel::best::Best;
use crate::kernel::labels::{Labels, Settled, suits_plain_rounds};
use crate::kernel::sample;
use crate::number::Scalar;

/// Returns potentials for the best cycle, or `None` if the work would pass `budget`.
pub fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    budget: u64,
) -> Fallible<Option<Vec<f64>>> {
    let deadline = run.work() + budget;
    let mut quantiles = Quantiles::new(net)?;
    let mut labels = Labels::new(zeroed(net.num_vertices())?, 0.0, 0.0)?;
    let vertices_per_edge = (net.num_vertices() as f64 / net.num_edges() as f64).min(1.0);
    // With this share of negative edges, paths of independent weights still die out fast.
    let safe_share = vertices_per_edge / 4.0;
    // If more than one edge a vertex ties at the floor, those are likely to hold a cycle.
    if quantiles.share_at_floor() > vertices_per_edge {
        let cycle = ties::cycle_at(run, net, quantiles.floor, run.work() + net.num_edges() as u64 / 4)?;
        best.consider(run, net, &cycle)?;
    }
    // Chains average their costs, so the fewer the edges, the further the optimum is from the floor.
    let mut share =
        if suits_plain_rounds(net) { safe_share * (1.0 + vertices_per_edge) } else { safe_share / 8.0 };
    let (mut last_trial, mut last_work) = (f64::NEG_INFINITY, 0);
    // Past this share, negative edges are too many for any part of the graph to be left alone.
    while share <= vertices_per_edge {
        let mut trial = quantiles.at(share).min(best.value);
        // A probe is seldom cheaper than the one before.
        let (started, expected) = (run.work(), last_work.max((4.0 * share * net.num_edges() as f64) as u64));
        if !trial.is_finite() || started + expected + expected / 2 > deadline {
            break;
        }
        if trial <= last_trial {
            share *= 2.0;
            continue;
        }
        labels.restart(run, net, trial)?;
        let Some(settled) = labels.settle(run, net, best, &mut trial, deadline)? else { break };
        if trial == best.value {
            return Ok(Some(labels.potentials));
        }
        share *= growth(&settled).clamp(1.2, (safe_share / share).max(1.7));
        (last_trial, last_work) = (trial, run.work() - started);
    }
    Ok(None)
}

/// By how much to multiply the share of negative edges. If the frontier shrank by some factor a round,
/// then about that many times more negative edges will sustain it.
fn growth(settled: &Settled) -> f64 {
    let bits_per_round = f64::from((settled.first_frontier + 2).ilog2()) / settled.rounds.max(1) as f64;
    // No `exp`, whose last bit differs between machines.
    1.0 + 0.6 * bits_per_round + 0.3 * bits_per_round * bits_per_round
}

struct Quantiles {
    sample: Vec<f64>,
    floor: f64,
}

impl Quantiles {
    fn new<W: Scalar>(net: &Net<W>) -> Fallible<Quantiles> {
        let positions = sample::positions(net.num_edges(), (net.num_edges() / 64).clamp(64, 2048));
        let mut sample = with_capacity(positions.len())?;
        let ratios = positions.map(|edge| net.cost(edge) / net.time(edge));
        sample.extend(ratios.filter(|ratio| ratio.is_finite()));
        Ok(Quantiles { sample, floor: net.rough_floor() })
    }

    fn share_at_floor(&self) -> f64 {
        self.sample.iter().filter(|&&ratio| ratio <= self.floor).count() as f64 / self.sample.len() as f64
    }

    /// A value that about `share` of the edges' ratios are below.
    fn at(&mut self, share: f64) -> f64 {
        const LEAST_RANK: usize = 8;
        let Some(last) = self.sample.len().checked_sub(1) else { return f64::INFINITY };
        let wanted = share * self.sample.len() as f64;
        let rank = (wanted as usize).max(LEAST_RANK).min(last);
        let value = *self.sample.select_nth_unstable_by(rank, f64::total_cmp).1;
        // The lowest ranks are too noisy to use, so draw a line down to the floor.
        let is_low = wanted < rank as f64 && self.floor.is_finite();
        let value = if is_low { self.floor + (value - self.floor) * (wanted / rank as f64) } else { value };
        // A little more, so that edges that tie at the quantile count as below it.
        value + (value.abs() + (value - self.floor).min(value.abs())) / f64::from(1 << 20)
    }
}
