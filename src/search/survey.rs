//! What a few samples tell of a graph's numbers.

use crate::graph::Net;
use crate::kernel::sample;
use crate::number::{Scalar, power_of_two};

/// Costs this near the best one, relative to its size, share an offset.
const COMMON_DIGITS: f64 = power_of_two(-8);
/// On fewer edges the digits of a double are enough in spite of an offset, or the exact step is quick.
const FEWEST_TO_CENTRE: usize = 256;

/// The best cost, if most others are so near it that their leading digits say nothing.
#[inline(always)]
pub fn common_offset<W: Scalar>(net: &Net<W>) -> Option<W> {
    const SAMPLE: usize = 15;
    let best = net.best_pair().0;
    let reach = best.approximate().abs() * COMMON_DIGITS;
    let is_near = |&edge: &usize| (net.costs[edge].approximate() - best.approximate()).abs() < reach;
    let may_pay = net.times.is_none() && net.num_edges() > FEWEST_TO_CENTRE && reach.is_finite();
    let differ = net.cost_extent.min < net.cost_extent.max;
    (may_pay && differ && sample::positions(net.num_edges(), SAMPLE).filter(is_near).count() > SAMPLE / 2)
        .then_some(best)
}

/// Whether the costs are so large that a retiming could use up the digits of a double.
#[inline(always)]
pub fn has_huge_costs<W: Scalar>(net: &Net<W>) -> bool {
    net.num_edges() > FEWEST_TO_CENTRE
        && (power_of_two(32)..power_of_two(62)).contains(&net.cost_extent.magnitude())
}

/// Whether the costs round a cycle nearly cancel, as those of a retimed graph do.
pub fn costs_cancel<W: Scalar>(net: &Net<W>, cycle: &[u32]) -> bool {
    let total: f64 = cycle.iter().map(|&edge| net.cost(edge as usize)).sum();
    let limit = total.abs() / cycle.len() as f64 * power_of_two(16);
    !cycle.is_empty()
        && sample::share_of_edges(net, |edge| Some(net.cost(edge).abs() > limit.max(power_of_two(24)))) > 0.5
}
