//! The one place that chooses among the methods.
//!
//! A tiny graph goes to `small`. In any other, `greedy` finds a first cycle, and the share of the edges that *gain*
//! at its value, which is to say that `cost - value * time <= 0`, tells what to try:
//!
//! | share | meaning | methods, in turn |
//! |---|---|---|
//! | high | the graph is *deep*: long paths matter | `howard` along those edges, then `waves` |
//! | low | the optimum shows in a small part | `parametric`, `probing`, `waves`, then `howard` |
//! | about half | the costs are retimed, and show nothing | `waves`, then `howard` |
//!
//! On long rows, `sifting` stands in for `probing` and `waves`. Each method goes on while it makes progress, and hands
//! on its best cycle and its potentials. `bisection` is the last resort. Each is capped, at a constant number of
//! passes or of O(nm) probes, so the worst case is that of the exact step that follows.

use super::howard::{self, Patience};
use super::waves::Waves;
use super::{Outcome, bisection, greedy, parametric, probing, sifting, tour};
use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::host::memory::{collect, zeroed};
use crate::kernel::best::Best;
use crate::kernel::gather::has_long_rows;
use crate::kernel::order::Order;
use crate::kernel::sample::{FORBIDDEN, forbidding_cost, share_of_edges, usual_cost};
use crate::number::{Scalar, power_of_two};
use crate::proof::Guess;

/// Shares of the edges that gain. Below the first, half a pass of waves may be enough.
const RARE: f64 = 0.03;
const LOW: f64 = 0.38;
const HIGH: f64 = 0.65;
/// Half of what policy iteration takes on a scattered graph.
const PROBING_PASSES: u64 = 20;
/// No graph of the benchmark takes half of these.
const WAVE_PASSES: u64 = 200;
/// On fewer edges the exact detector is done before a search has begun.
const FEWEST_TO_SEARCH: usize = 256;
/// With this share of a usual cost to spare on each edge, rounding leaves no slack negative.
const SPARE_SLACK: f64 = power_of_two(-24);

/// Searches from a cycle, which may be empty, and perhaps from the potentials of an earlier search.
pub fn resume<W: Scalar>(run: &Run, net: &Net<W>, cycle: &[u32], start: Option<Vec<f64>>) -> Fallible<Guess> {
    let (mut best, mut order) = (Best::NONE, None);
    best.consider(run, net, cycle)?;
    let potentials = search(run, net, &mut best, start, &mut order)?;
    Ok(Guess::Unproved { cycle: best.edges, potentials, order })
}

/// A cycle whose value seems to be below `level`, or else potentials that seem to show that there is none.
pub fn below<W: Scalar>(run: &Run, net: &Net<W>, level: f64) -> Fallible<(Vec<u32>, Option<Vec<f64>>)> {
    if net.rough_floor() > level || level == 0.0 && net.rough_floor() == 0.0 {
        return Ok((Vec::new(), Some(zeroed(net.num_vertices())?)));
    }
    if net.num_edges() <= FEWEST_TO_SEARCH {
        return Ok((Vec::new(), None));
    }
    let is_whole = net.cost_extent.whole && level == 0.0;
    let spare = if is_whole { 0.0 } else { SPARE_SLACK * usual_cost(net).max(level.abs()) };
    let mut best = Best::below(level, level + spare);
    let potentials = search(run, net, &mut best, None, &mut None)?;
    Ok((best.edges, potentials))
}

/// Leaves an `order` if sweeps in it settled the potentials.
fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    mut start: Option<Vec<f64>>,
    order: &mut Option<Order>,
) -> Fallible<Option<Vec<f64>>> {
    if best.edges.is_empty() {
        greedy::offer_cycles(run, net, best)?;
    }
    if !best.ensure(run, net)? || best.edges.len() == net.num_edges() || reaches_floor(run, net, best)? {
        return Ok(None);
    }
    if let Some(potentials) = tour::potentials(run, net, best)? {
        return Ok(Some(potentials));
    }
    *order = deep_order(run, net, best)?;
    if order.is_none() {
        match search_shallow(run, net, best, start)? {
            Outcome::GaveUp(potentials) => start = Some(potentials),
            outcome => return Ok(outcome.potentials()),
        }
    }
    // An ordered sweep that finds no better cycle changes little, and waves touch only what changes.
    let patience = Patience { iterations: 100, idle_iterations: if order.is_some() { 3 } else { 40 } };
    let potentials = match howard::search(run, net, best, start, order.as_mut(), patience)? {
        Outcome::GaveUp(potentials) => potentials,
        outcome => return Ok(outcome.potentials()),
    };
    let mut waves = Waves::new(run, net, best, Some(potentials), order.take(), false)?;
    match waves.advance(best, WAVE_PASSES * net.size(), false)? {
        true => Ok(Some(waves.potentials)),
        false if best.value == f64::NEG_INFINITY => Ok(None),
        false => bisection::search_from(run, net, best, waves.potentials),
    }
}

/// The methods that need not sweep the whole graph again and again.
fn search_shallow<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    start: Option<Vec<f64>>,
) -> Fallible<Outcome> {
    let (share, pass) = (gaining_share(net, best.value), net.size());
    let (is_local, has_long_rows) = (share < LOW && start.is_none(), has_long_rows(net));
    let mut waves = Waves::new(run, net, best, start, None, is_local)?;
    if is_local && share < RARE && !has_long_rows && waves.advance(best, pass / 2, true)? {
        return Ok(Outcome::Converged(waves.potentials));
    }
    // Roads and images need up to 1.4 passes' work of pivots. Beyond the cache, each pivot waits for memory.
    let work = (pass + pass / 2).min((3 << 18) + pass / 8);
    // Where costs vary smoothly, few pivots each move much. Many small ones are slower than probing.
    let pivots = if share < LOW / 2.0 || has_long_rows { usize::MAX } else { net.num_vertices() / 256 };
    let mut found = if is_local { parametric::search(run, net, best, (work, pivots))? } else { None };
    if found.is_none() && best.value.is_finite() {
        if has_long_rows {
            found = sifting::search(run, net, best, howard::PATIENT)?;
        } else if is_local {
            found = probing::search(run, net, best, PROBING_PASSES * pass)?;
        }
    }
    Ok(match found {
        Some(potentials) => Outcome::Converged(potentials),
        None if waves.advance(best, WAVE_PASSES * pass, true)? => Outcome::Converged(waves.potentials),
        None if best.value.is_finite() => Outcome::GaveUp(waves.potentials),
        None => Outcome::NoValue,
    })
}

/// An order for policy iteration, if the graph is deep.
pub fn deep_order<W: Scalar>(run: &Run, net: &Net<W>, best: &Best) -> Fallible<Option<Order>> {
    let (roots, times) = ((0..net.num_vertices()).rev(), net.times.as_deref().unwrap_or_default());
    let is_instant = |edge: usize| times.get(edge) == Some(&W::zeroed());
    let instant = share_of_edges(net, |edge| Some(is_instant(edge)));
    // Edges that gain at a far better value than that of a first cycle close few cycles.
    let far_better = if best.value > 0.0 { best.value / FORBIDDEN } else { best.value * FORBIDDEN };
    let shares = [far_better, best.value].map(|value| (value, gaining_share(net, value)));
    let order = match shares.into_iter().find(|&(_, share)| share > HIGH) {
        _ if has_long_rows(net) => return Ok(None),
        Some((value, share)) if share > instant => Order::along_gains(run, net, roots, value),
        // No retiming hides a time of zero.
        _ if instant > HIGH / 2.0 && shares[1].1 > LOW => {
            Order::depth_first(run, net, roots, |_, edge, _| is_instant(edge))
        }
        // A walk in a random graph meets itself after about sqrt(n) steps.
        _ if best.edges.len() > 4 * net.num_vertices().isqrt() => {
            Order::depth_first(run, net, roots, |_, _, _| true)
        }
        _ => return Ok(None),
    };
    order.map(Some)
}

/// Forbidden and absent edges do not count.
fn gaining_share<W: Scalar>(net: &Net<W>, value: f64) -> f64 {
    let forbidding = forbidding_cost(net, net.largest_shift(value));
    share_of_edges(net, |edge| (net.cost(edge) < forbidding).then(|| net.weight(edge, value) <= 0.0))
}

fn reaches_floor<W: Scalar>(run: &Run, net: &Net<W>, best: &Best) -> Fallible<bool> {
    let is_near = best.value - net.rough_floor() <= f64::EPSILON * best.value.abs() && best.value.is_finite();
    Ok(is_near && net.cycle(run, collect(best.edges.iter().copied())?)?.value <= net.floor())
}
