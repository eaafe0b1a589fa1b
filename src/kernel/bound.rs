//! A true lower bound on the optimum, from any potentials at any value.
//!
//! A cycle's weight is the sum of its slacks. So if each edge that takes time has a slack of at least
//! `-shortfall * time`, and the others together lack at most a deficit, then no cycle's ratio is below
//! `value - shortfall - deficit / time`. O(n + m) time.

use crate::error::Fallible;
use crate::graph::Net;
use crate::host::Run;
use crate::number::{Scalar, power_of_two};

/// Covers the rounding in a sum of up to 2^31 positive terms, and in a few quotients.
const MARGIN: f64 = 1.001;

pub fn lower_bound<W: Scalar>(run: &Run, net: &Net<W>, value: f64, potentials: &[f64]) -> Fallible<f64> {
    let (mut shortfall, mut deficit, mut least_time) = (0f64, 0.0, f64::INFINITY);
    let (mut may_gain_for_nothing, mut is_finite) = (false, true);
    for rows in net.row_blocks() {
        run.tick(rows.len() + net.edges_of(rows.clone()).len())?;
        for source in rows {
            for edge in net.row(source).filter(|&edge| net.is_present(edge)) {
                let (cost, time) = (net.cost(edge), net.time(edge));
                let terms = [cost, -value * time, potentials[net.target(edge)], -potentials[source]];
                let error = power_of_two(-50) * terms.iter().map(|term| term.abs()).sum::<f64>();
                let lack = error + f64::MIN_POSITIVE - terms.iter().sum::<f64>();
                is_finite &= lack < f64::INFINITY;
                if time > 0.0 {
                    (shortfall, least_time) = (shortfall.max(lack / time), least_time.min(time));
                } else {
                    deficit += lack.max(0.0);
                    may_gain_for_nothing |= cost < 0.0;
                }
            }
        }
    }
    // With whole costs, an unbounded cycle would lack at least 1.
    let is_bounded = !may_gain_for_nothing || net.cost_extent.whole && MARGIN * deficit < 1.0;
    let distance = (MARGIN * (shortfall + deficit / least_time) + f64::MIN_POSITIVE).next_up();
    Ok(if is_finite && is_bounded { (value - distance).next_down() } else { f64::NEG_INFINITY })
}
