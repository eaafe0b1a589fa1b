//! Any cycle of negative cost, or potentials that show that there is none.
//!
//! The search for the least mean stops at the first such cycle, and never looks above zero. Whatever it leaves
//! in doubt, the detector decides in exact arithmetic.

use super::certificate;
use super::dual::Dual;
use crate::error::Fallible;
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::host::memory::tabulate;
use crate::number::{Extent, Ratio, Scalar, with_integer};
use crate::proof::{Slacks, whole_potentials};
use crate::search;

pub enum Finding {
    /// The cycle's value is its total cost.
    Cycle(Cycle),
    None {
        potentials: Vec<f64>,
        certificate: Option<Vec<i64>>,
    },
}

/// Only a cycle whose mean is below minus `threshold` counts.
pub fn detect<W: Scalar>(run: &Run, net: &Net<W>, threshold: f64, certify: bool) -> Fallible<Finding> {
    let level = Ratio::quotient(-threshold, 1.0);
    let (edges, hint) = search::below(run, net, level.round())?;
    let guess = net.cycle(run, edges)?;
    if guess.value < level && net.is_simple_cycle(run, &guess.edges)? {
        return with_total_cost(run, net, guess.edges);
    }
    if let Some(hint) = hint.as_deref().filter(|_| !certify)
        && has_slack_to_spare(run, net, hint, &level)?
    {
        let sign = if net.is_reversed { -1.0 } else { 1.0 };
        let potentials = tabulate(run, hint.len(), |vertex| net.objective.orient(sign * hint[vertex]))?;
        return Ok(Finding::None { potentials, certificate: None });
    }
    let scale = Scale::new(net, Grids::new(run, net)?, &level);
    run.count_iteration();
    with_integer!(scale.bits, Exact => match Dual::<Exact>::new(run, net, &scale, &level, hint.as_deref())? {
        Ok(dual) => {
            let round = |vertex: usize| net.objective.orient(scale.to_double(&dual.potentials[vertex]));
            Ok(Finding::None {
                potentials: tabulate(run, net.num_vertices(), round)?,
                certificate: certify.then(|| certificate::of_bound(run, net, &dual, &level, None)).transpose()?,
            })
        }
        Err(edges) => with_total_cost(run, net, edges),
    })
}

fn with_total_cost<W: Scalar>(run: &Run, net: &Net<W>, edges: Vec<u32>) -> Fallible<Finding> {
    let (cost, exponent) = net.total_cost(run, &edges)?;
    Ok(Finding::Cycle(Cycle { edges, value: Ratio::new(cost, 1.into(), exponent) }))
}

/// Whether the doubles, just as they are, leave no slack negative.
fn has_slack_to_spare<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    potentials: &[f64],
    level: &Ratio,
) -> Fallible<bool> {
    let extent = Extent::of(run, potentials)?;
    if extent.min == extent.max {
        return Ok(!extent.has_nan && extent.min == 0.0 && net.floor() >= *level);
    }
    // Whole costs are to get whole potentials.
    if net.cost_extent.whole && *level == Ratio::ZERO {
        return Ok(extent.whole && whole_potentials(run, net, level, (potentials, extent), false)?.is_some());
    }
    let Some(mut slacks) = Slacks::new(net, potentials, extent, level) else { return Ok(false) };
    slacks.reach(0.0);
    Ok(slacks.scan_all(run)?.0.is_empty())
}
