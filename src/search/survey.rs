//! What a few samples and one walk tell of a graph's shape.

use crate::error::Fallible;
use crate::graph::Net;
use crate::graph::bits::Bits;
use crate::host::Run;
use crate::host::memory::with_capacity;
use crate::kernel::sample;
use crate::number::{Extent, Scalar, power_of_two};

/// Costs this near the best one, relative to its size, share an offset.
const COMMON_DIGITS: f64 = power_of_two(-8);
/// On fewer edges the digits of a double are enough in spite of an offset, or the exact step is quick.
const FEWEST_TO_CENTRE: usize = 256;
/// Rows that differ by an evenly spread potential reach 0.5. Measured correlations, which are heavy-tailed, reach 0.3.
const MIDDLE_SPREAD: f64 = 0.4;

/// A cost this many times the usual one is taken for "forbidden".
pub const FORBIDDEN: f64 = 1e6;

/// Shares of a sample of edges.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// Those that lead to a higher vertex number.
    pub up: f64,
    /// Those that lead only a short way up, and down.
    pub near_up: f64,
    pub near_down: f64,
    /// Those of zero time and negative cost.
    pub instant_gain: f64,
}

impl Survey {
    pub fn of<W: Scalar>(net: &Net<W>) -> Survey {
        let (reach, mut survey, mut total) = (net.num_vertices() / 64 + 2, Survey::default(), 0.0);
        for vertex in sample::positions(net.num_vertices(), (reach / 2).clamp(8, 64)) {
            let row = net.row(vertex);
            for edge in row.clone().step_by(row.len() / 8 + 1) {
                let (target, is_instant) = (net.target(edge), net.time(edge) == 0.0);
                let is_near = target.abs_diff(vertex) < reach;
                survey.up += f64::from(target > vertex);
                survey.near_up += f64::from(target > vertex && is_near);
                survey.near_down += f64::from(target < vertex && is_near);
                survey.instant_gain += f64::from(is_instant && net.cost(edge) < 0.0);
                total += 1.0;
            }
        }
        let Survey { up, near_up, near_down, instant_gain } = &mut survey;
        for count in [up, near_up, near_down, instant_gain] {
            *count /= f64::max(total, 1.0);
        }
        survey
    }
}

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

/// Whether long rows differ from one another about as much as the costs within one row do. It looks at the middle
/// half of their least costs, as a few unusual rows tell nothing of the others.
pub fn rows_differ<W: Scalar>(net: &Net<W>) -> bool {
    const ROWS: usize = 64;
    let (mut minima, mut count, mut within) = ([0.0; ROWS], 0, 0.0);
    for vertex in sample::positions(net.num_vertices(), ROWS) {
        let finite = net.row(vertex).take(64).map(|edge| net.cost(edge)).filter(|cost| cost.is_finite());
        let costs = finite.map(Extent::single).fold(Extent::EMPTY, Extent::join);
        if costs.min <= costs.max {
            (minima[count], count, within) = (costs.min, count + 1, within + (costs.max - costs.min));
        }
    }
    minima[..count].sort_unstable_by(f64::total_cmp);
    (minima[3 * count / 4] - minima[count / 4]) * count as f64 > MIDDLE_SPREAD * within
}

/// The cost from which an edge counts as forbidden, where weights may be shifted by up to `shift`.
pub fn forbidding_cost<W: Scalar>(net: &Net<W>, shift: f64) -> f64 {
    let usual = usual_cost(net).max(shift);
    if usual > 0.0 { (FORBIDDEN * usual).min(f64::MAX) } else { f64::MAX }
}

/// The usual magnitude of a row's least cost, or 0.
pub fn usual_cost<W: Scalar>(net: &Net<W>) -> f64 {
    let (mut sample, mut count) = ([0.0; 15], 0);
    for vertex in sample::positions(net.num_vertices(), sample.len()) {
        let least = net.row(vertex).take(64).map(|edge| net.cost(edge)).fold(f64::INFINITY, f64::min).abs();
        sample[count] = least;
        count += usize::from(least.is_finite() && least > 0.0);
    }
    sample[..count].sort_unstable_by(f64::total_cmp);
    if count > 0 { sample[count / 2] } else { 0.0 }
}

/// Follows the cheapest edges from the middle vertex round a cycle. It backs out of a few dead ends.
#[derive(Default)]
pub struct Walk {
    pub length: usize,
    /// No edges if the walk gave up.
    pub cycle: Vec<u32>,
}

impl Walk {
    pub fn greedy<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Walk> {
        let (n, weigher, forbidding) = (net.num_vertices(), net.weigher(0.0), forbidding_cost(net, 0.0));
        let (mut visited, mut dead, mut edges) = (Bits::new(n)?, Bits::new(n)?, with_capacity(n)?);
        let (mut vertex, mut retreats, mut work) = (n as u32 / 2, 0, 0);
        let deadline = run.work() + net.size();
        visited.insert(vertex);
        loop {
            let row = net.row(vertex as usize);
            run.tick_lazily(&mut work, 1 + row.len())?;
            let (mut least, mut cheapest) = (forbidding, row.start);
            for edge in row.filter(|&edge| retreats == 0 || !dead.contains(net.targets[edge])) {
                cheapest = std::hint::select_unpredictable(weigher.cost(edge) < least, edge, cheapest);
                least = if weigher.cost(edge) < least { weigher.cost(edge) } else { least };
            }
            if least < forbidding {
                edges.push(cheapest as u32);
                vertex = net.targets[cheapest];
                if !visited.insert(vertex) {
                    break;
                }
                continue;
            }
            dead.insert(vertex);
            retreats += 1;
            if edges.pop().is_none() || retreats > 4 + edges.len() / 8 || run.work() > deadline {
                return Ok(Walk { length: edges.len(), cycle: Vec::new() });
            }
            vertex = edges.last().map_or(n as u32 / 2, |&edge| net.targets[edge as usize]);
        }
        let (length, last_row) = (edges.len(), net.row(vertex as usize));
        edges.drain(..edges.iter().position(|&edge| last_row.contains(&(edge as usize))).unwrap_or(0));
        Ok(Walk { length, cycle: edges })
    }
}
