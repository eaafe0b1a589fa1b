//! The one place that chooses among the methods.
//!
//! | if the graph | then |
//! |---|---|
//! | is tiny | `small`, which proves its own answer |
//! | has all edges running one way | there is no cycle |
//! | has a tour of all vertices by their cheapest edges | `tour` checks whether that is optimal |
//! | is *deep*: it gains on edges of zero time, or its cheapest edges close only a long cycle | `howard` at once |
//! | has full rows | `parametric` if the rows look alike, then `sifting` and `howard` |
//! | has long rows, or is like a map | `parametric`, then `howard` |
//! | fits the cache | `probing`, then `howard` |
//! | is any other | a glance by `probing`, then `parametric`, `probing` and `howard` |
//!
//! Each goes on while its budget lasts, and hands its best cycle on. `parametric` and `probing` win when the
//! optimum shows in a small part of the graph. The first never overshoots, which suits costs that are correlated;
//! the second does less for each edge. Policy iteration wins when long paths matter. If it runs out of patience,
//! `bisection` follows what is then a narrow wave. Each is capped, at a constant number of passes or of O(nm)
//! probes, so the worst case is that of the exact step that follows.

use super::howard::{self, Outcome, Patience, Sweep};
use super::survey::{Survey, Walk, rows_differ, usual_cost};
use super::{bisection, parametric, probing, sifting, small, tour};
use crate::error::Fallible;
use crate::graph::components::runs_one_way;
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::host::memory::{collect, zeroed};
use crate::kernel::best::Best;
use crate::number::{Scalar, power_of_two};
use crate::proof::Guess;

/// Circuits and dataflow graphs have over half their edges so. With fewer than this, they form no long chains.
const DEEP_SHARE_OF_INSTANT_GAINS: f64 = 0.05;
/// A walk in a random graph meets itself after about sqrt(n) steps, and after 6 sqrt(n) once in 10^7 tries.
const LONG_WALK: f64 = 6.0;
/// With this share of edges going a short way in one direction, the vertex numbers serve as an order.
const ONE_WAY_SHARE: f64 = 0.8;
/// With this share going a short way, the graph is like a map. Its costs are then seldom independent.
const LOCAL_SHARE: f64 = 0.4;
/// From this many edges a vertex on, vector instructions make a pass cheap.
const LONG_ROWS: usize = 32;
/// From this many on, in rows that reach half the vertices, a pool of edges is far smaller than the graph.
const FULL_ROW: usize = 200;
/// Up to this many edges the graph is in the cache, where an ordered sweep costs no more than a gathered one.
const CACHED_EDGES: usize = 1 << 16;
/// Roads, images, games and full matrices need up to 1.4 passes' work of pivots.
const PARAMETRIC_PASSES: f64 = 1.5;
/// Beyond the cache each pivot waits for memory, so past this much work the budget grows an eighth as fast.
const CACHED_PIVOT_WORK: u64 = 3 << 18;
/// Enough where a few very cheap edges close a cycle.
const GLANCE_PASSES: u64 = 1;
/// Half of what policy iteration takes on a scattered graph.
const PROBING_PASSES: u64 = 20;
/// No graph of the benchmark takes a quarter of these iterations, or half of the narrow ones.
const PATIENCE: Patience = Patience { iterations: 200, narrow_iterations: 32 };
/// On fewer edges the exact detector is done before a search has begun.
const FEWEST_TO_SEARCH: usize = 256;
/// With this share of a usual cost to spare on each edge, rounding leaves no slack negative.
const SPARE_SLACK: f64 = power_of_two(-24);

#[inline(always)]
pub fn guess<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Guess> {
    if let Some(cycle) = small::optimum(run, net)? {
        return Ok(Guess::Proved(cycle));
    }
    if runs_one_way(run, net)? {
        return Ok(Guess::Proved(Cycle::NONE));
    }
    resume(run, net, &[], None, false)
}

/// Searches again after the weights have changed, from an earlier cycle and its potentials. If the last
/// search `was_slow`, it goes straight to policy iteration.
pub fn resume<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    cycle: &[u32],
    start: Option<Vec<f64>>,
    was_slow: bool,
) -> Fallible<Guess> {
    let mut best = Best::NONE;
    best.consider(run, net, cycle)?;
    let potentials = search(run, net, &mut best, start, was_slow)?;
    Ok(Guess::Unproved { cycle: best.edges, potentials })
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
    let potentials = search(run, net, &mut best, None, false)?;
    Ok((best.edges, potentials))
}

fn search<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    best: &mut Best,
    start: Option<Vec<f64>>,
    was_slow: bool,
) -> Fallible<Option<Vec<f64>>> {
    let plan = Plan::new(run, net, best)?;
    if best.edges.len() == net.num_edges() || reaches_floor(run, net, best)? {
        return Ok(None);
    }
    if let Some(potentials) = tour::potentials(run, net, best)? {
        return Ok(Some(potentials));
    }
    for step in plan.steps.iter().filter(|_| !was_slow) {
        let potentials = match *step {
            _ if best.value == f64::NEG_INFINITY => None,
            Step::Probing { passes } => probing::search(run, net, best, passes * net.size())?,
            Step::Sifting => sifting::search(run, net, best, PATIENCE)?,
            Step::Parametric { passes } => {
                let budget = (passes * net.size() as f64) as u64;
                parametric::search(run, net, best, budget.min(CACHED_PIVOT_WORK + net.size() / 8))?
            }
        };
        if potentials.is_some() {
            return Ok(potentials);
        }
    }
    if best.value == f64::NEG_INFINITY {
        return Ok(None);
    }
    match howard::search(run, net, best, start, plan.sweep, PATIENCE)? {
        Outcome::GaveUp(potentials) => bisection::search_from(run, net, best, potentials),
        outcome => Ok(outcome.potentials()),
    }
}

fn reaches_floor<W: Scalar>(run: &Run, net: &Net<W>, best: &Best) -> Fallible<bool> {
    let is_near = best.value - net.rough_floor() <= f64::EPSILON * best.value.abs() && best.value.is_finite();
    Ok(is_near && net.cycle(run, collect(best.edges.iter().copied())?)?.value <= net.floor())
}

/// A method to try before policy iteration.
enum Step {
    Parametric { passes: f64 },
    Sifting,
    Probing { passes: u64 },
}

pub struct Plan {
    steps: &'static [Step],
    pub sweep: Sweep,
}

impl Plan {
    /// Offers `best` any long cycle that it comes upon.
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>, best: &mut Best) -> Fallible<Plan> {
        let survey = Survey::of(net);
        let depth_first = |zero_time_only| Sweep::DepthFirst { descending: survey.up > 0.5, zero_time_only };
        if survey.instant_gain > DEEP_SHARE_OF_INSTANT_GAINS {
            return Ok(Plan { steps: &[], sweep: depth_first(true) });
        }
        let has_long_rows = net.num_edges() >= LONG_ROWS * net.num_vertices();
        let is_full = net.num_edges() / net.num_vertices() >= FULL_ROW.max(net.num_vertices() / 2);
        let is_local = survey.near_up + survey.near_down > LOCAL_SHARE;
        let walk = if has_long_rows { Walk::default() } else { Walk::greedy(run, net)? };
        let is_long = |length: usize| length as f64 > LONG_WALK * (net.num_vertices() as f64).sqrt();
        let sweep = match () {
            _ if has_long_rows => Sweep::Gathered,
            _ if survey.near_up.max(survey.near_down) > ONE_WAY_SHARE => {
                Sweep::Numbered { descending: survey.up > 0.5 }
            }
            _ if is_long(walk.length) && is_local => Sweep::Gathered,
            _ if is_long(walk.length) || net.num_edges() <= CACHED_EDGES => depth_first(false),
            _ => Sweep::Gathered,
        };
        if is_long(walk.cycle.len()) {
            best.consider_owned(run, net, walk.cycle)?;
            return Ok(Plan { steps: &[], sweep });
        }
        const GLANCE: Step = Step::Probing { passes: GLANCE_PASSES };
        const PARAMETRIC: Step = Step::Parametric { passes: PARAMETRIC_PASSES };
        const PROBING: Step = Step::Probing { passes: PROBING_PASSES };
        let steps: &[Step] = match () {
            _ if is_full && rows_differ(net) => &[Step::Sifting],
            _ if is_full => &[Step::Parametric { passes: PARAMETRIC_PASSES / 2.0 }, Step::Sifting],
            _ if has_long_rows || is_local => &[PARAMETRIC],
            _ if net.num_edges() <= CACHED_EDGES => &[PROBING],
            _ => &[GLANCE, PARAMETRIC, PROBING],
        };
        Ok(Plan { steps, sweep })
    }
}
