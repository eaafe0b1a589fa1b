//! The dual solution (Theorem 2 of Lozovanu and Petic), in exact integers, and what it decides.

use crate::error::{Fallible, fail};
use crate::graph::Net;
use crate::graph::components::Components;
use crate::graph::scaled::{Scale, Scaled};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, zeroed};
use crate::kernel::detector::find_negative_cycle;
use crate::number::{Extent, Integer, Ratio, Scalar, power_of_two};

/// Exact potentials under which no edge has negative slack.
pub struct Dual<'a, I, W: Scalar> {
    pub net: &'a Net<'a, W>,
    pub potentials: Vec<I>,
    scale: &'a Scale,
    weights: Scaled<'a, I, W>,
}

impl<'a, I: Integer, W: Scalar> Dual<'a, I, W> {
    /// Potentials at `value`, or else a cycle that beats it. `hint` is rough potentials to start from.
    pub fn new(
        run: &Run,
        net: &'a Net<W>,
        scale: &'a Scale,
        value: &Ratio,
        hint: Option<&[f64]>,
    ) -> Fallible<Result<Self, Vec<u32>>> {
        let n = net.num_vertices();
        let weights = scale.weights::<I, W>(net, 3 * n + net.num_edges())?;
        let extent = Extent::of(run, hint.unwrap_or(&[]))?;
        let (order, mut potentials) = match hint
            .filter(|_| !extent.has_nan && scale.holds(extent.magnitude()))
        {
            None => (Components::new(run, net)?.order, tabulate(run, n, |_| I::ZERO)?),
            // Rounding errors travel along the tight edges, so one pass in their order mends nearly all.
            Some(hint) => {
                let value = value.round();
                let limit = power_of_two(-30) * (extent.magnitude() + net.largest_shift(value));
                let is_tight =
                    |vertex, edge| net.weight(edge, value) + hint[net.target(edge)] - hint[vertex] <= limit;
                let start = tabulate(run, n, |vertex| I::from_big(&scale.to_scaled(hint[vertex])))?;
                (Components::over(run, net, is_tight)?.order, start)
            }
        };
        let cycle = find_negative_cycle(run, net, |edge| weights.get(edge), &mut potentials, &order)?;
        Ok(cycle.map_or(Ok(Dual { net, potentials, scale, weights }), Err))
    }

    /// As [`Dual::new`], at a value that no cycle beats.
    pub fn of_optimum(
        run: &Run,
        net: &'a Net<W>,
        scale: &'a Scale,
        value: &Ratio,
        hint: Option<&[f64]>,
    ) -> Fallible<Self> {
        match Dual::new(run, net, scale, value, hint)? {
            Ok(dual) => Ok(dual),
            Err(_) => fail!(Internal, "a cycle beats the proved optimum"),
        }
    }

    /// The slack of an edge that leaves `source`, unless it is absent.
    #[inline]
    pub fn slack(&self, source: usize, edge: usize) -> Option<I> {
        Some(
            self.weights
                .get(edge)?
                .plus(&self.potentials[self.net.target(edge)])
                .minus(&self.potentials[source]),
        )
    }

    /// A scaled potential as the caller sees it.
    pub fn round(&self, potential: &I) -> f64 {
        self.net.objective.orient(self.scale.to_double(potential.to_big()))
    }

    /// The edges on a closed walk of optimal value: those of zero slack whose strong component among such
    /// edges takes time.
    pub fn critical_edges(&self, run: &Run) -> Fallible<Vec<u32>> {
        let net = self.net;
        let components =
            Components::over(run, net, |source, edge| self.slack(source, edge) == Some(I::ZERO))?;
        let (mut takes_time, mut edges): (Vec<bool>, _) = (zeroed(components.count)?, Vec::new());
        for source in 0..net.num_vertices() {
            for edge in net.row(source) {
                if components.joins(source as u32, net.targets[edge])
                    && self.slack(source, edge) == Some(I::ZERO)
                {
                    takes_time[components.of[source] as usize] |= net.time(edge) > 0.0;
                    edges.try_push(edge as u32)?;
                }
                run.tick(I::WORK)?;
            }
            run.tick(1)?;
        }
        edges.retain(|&edge| takes_time[components.of[net.target(edge as usize)] as usize]);
        Ok(edges)
    }
}
