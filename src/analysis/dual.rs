//! The dual solution (Theorem 2 of Lozovanu and Petic), in exact integers, and what it decides.

use super::paths::{Paths, shortest_paths};
use crate::algorithm::detector::find_negative_cycle;
use crate::error::{Step, fail};
use crate::graph::Net;
use crate::graph::components::Components;
use crate::graph::scaled::{Scale, Scaled};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, zeroed};
use crate::number::{Extent, Integer, Ratio, Stored, power_of_two};

/// Exact potentials under which no edge has negative slack.
pub struct Dual<'a, I, W: Stored> {
    pub net: &'a Net<'a, W>,
    pub potentials: Vec<I>,
    scale: &'a Scale,
    weights: Scaled<'a, I, W>,
}

impl<'a, I: Integer, W: Stored> Dual<'a, I, W> {
    /// Potentials at `value`, or else a cycle that beats it. `hint` is rough potentials to start from.
    pub fn new(
        run: &Run,
        net: &'a Net<W>,
        scale: &'a Scale,
        value: &Ratio,
        hint: Option<&[f64]>,
    ) -> Step<Result<Self, Vec<u32>>> {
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
    ) -> Step<Self> {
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
    pub fn critical_edges(&self, run: &Run) -> Step<Vec<u32>> {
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

    /// Potentials that are tight along a path from every vertex that can reach a critical edge, with zero at
    /// `origin`, and the first edge of each path. Followed for ever, the paths end in optimal cycles.
    pub fn eigenvector(&self, run: &Run, critical: &[u32], origin: usize) -> Step<(Vec<f64>, Vec<u32>)> {
        let net = self.net;
        let mut paths = Paths::unreached(run, net)?;
        // Only edges that take time start a path, so no path can end in a cycle of zero time.
        for &edge in critical {
            if net.time(edge as usize) > 0.0 {
                paths.start(edge, I::ZERO);
            }
            run.tick(1)?;
        }
        let farthest = shortest_paths(run, self, &mut paths)?;
        // Vertices that reach no critical edge all rise alike, and far enough for the edges into them.
        let raised =
            |vertex: usize| self.potentials[vertex].plus(paths.slacks[vertex].as_ref().unwrap_or(&farthest));
        let zero = raised(origin);
        let potentials =
            tabulate(run, net.num_vertices(), |vertex| self.round(&raised(vertex).minus(&zero)))?;
        Ok((potentials, paths.first_edges))
    }
}
