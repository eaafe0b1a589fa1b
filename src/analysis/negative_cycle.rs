//! The detector on its own, in exact arithmetic.

use super::certificate;
use super::dual::Dual;
use crate::error::Fallible;
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::host::memory::tabulate;
use crate::number::{Ratio, Scalar, with_integer};

pub enum Finding {
    /// The cycle's value is its total cost.
    Cycle(Cycle),
    None {
        potentials: Vec<f64>,
        certificate: Option<Vec<i64>>,
    },
}

pub fn detect<W: Scalar>(run: &Run, net: &Net<W>, certify: bool) -> Fallible<Finding> {
    let scale = Scale::new(net, Grids::new(run, net)?, &Ratio::ZERO);
    run.count_iteration();
    with_integer!(scale.bits, Exact => Ok(match Dual::<Exact, W>::new(run, net, &scale, &Ratio::ZERO, None)? {
        Ok(dual) => Finding::None {
            potentials: tabulate(run, net.num_vertices(), |vertex| dual.round(&dual.potentials[vertex]))?,
            certificate: certify.then(|| certificate::of_optimum(run, net, &dual)).transpose()?,
        },
        Err(edges) => {
            let (cost, exponent) = net.total_cost(run, &edges)?;
            Finding::Cycle(Cycle { edges, value: Ratio::new(cost, 1.into(), exponent) })
        }
    }))
}
