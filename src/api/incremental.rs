//! Solving one graph again and again as its weights change.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use crate::api::options::Options;
use crate::api::pipeline::{check_algorithm, stoppable};
use crate::api::report::report_with_outputs;
use crate::api::solution::Solution;
use crate::error::{Error, Fallible, fail};
use crate::graph::{
    AnyNet, Graph, Input, Net, Vertices, Weight, Weights, check_costs, check_length, check_times, prepare,
};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate};
use crate::number::Scalar;
use crate::proof::local::Proved;
use crate::proof::{self, Optimum};
use crate::search::{self, Algorithm};

/// A copy of a graph that takes new weights and solves again from its last state.
///
/// Each solve gives the status and value that [`solve`](crate::solve) would. Where several cycles tie, it
/// may give another of them. A call that fails changes no weight and leaves the solver usable.
///
/// ```
/// use cyclemean::{Graph, Options, Solver};
///
/// let mut solver = Solver::new(&Graph::edge_list(2, &[0, 1, 1], &[1, 0, 1], &[3.0, 4.0, 9.0]))?;
/// assert_eq!(solver.solve(&Options::new())?.value, 3.5);
/// solver.update(Some(&[2]), Some(&[1.0]), None)?;
/// assert_eq!(solver.solve(&Options::new())?.cycle_edges, [2]);
/// # Ok::<(), cyclemean::Error>(())
/// ```
pub struct Solver<W> {
    inner: AnySolver,
    weight_type: PhantomData<W>,
}

impl<W: Weight> Solver<W> {
    /// Checks and copies the graph.
    pub fn new(graph: &Graph<'_, W>) -> Result<Self, Error> {
        Ok(Solver { inner: AnySolver::new(&graph.input())?, weight_type: PhantomData })
    }

    /// Gives `edges[i]` the cost `costs[i]` and the time `times[i]`. Without `edges`, every edge gets new
    /// weights, in order. Where an edge is listed twice, the later weights hold.
    pub fn update(
        &mut self,
        edges: Option<&[usize]>,
        costs: Option<&[W]>,
        times: Option<&[W]>,
    ) -> Result<(), Error> {
        let position = |at: usize| edges.map_or(at, |edges| edges[at]) as i128;
        self.inner.update(edges.map(<[usize]>::len), &position, costs.map(W::erase), times.map(W::erase))
    }

    /// Solves with the current weights. Only [`Algorithm::Auto`] uses the last state.
    pub fn solve(&mut self, options: &Options<'_>) -> Result<Solution, Error> {
        self.inner.solve(options)
    }
}

impl<W> fmt::Debug for Solver<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solver").finish_non_exhaustive()
    }
}

pub(crate) enum AnySolver {
    Real(Typed<f64>),
    Whole(Typed<i64>),
}

impl AnySolver {
    pub fn new(input: &Input) -> Result<AnySolver, Error> {
        Run::with(Default::default(), |run| {
            Ok(match prepare(run, input, None, Vertices::All)? {
                AnyNet::Real(net) => AnySolver::Real(Typed::new(run, net, input.base)?),
                AnyNet::Whole(net) => AnySolver::Whole(Typed::new(run, net, input.base)?),
            })
        })
    }

    /// Updates `count` edges, the caller's `position(0)` and so on; or without a count, all of them.
    pub fn update(
        &mut self,
        count: Option<usize>,
        position: &dyn Fn(usize) -> i128,
        costs: Option<Weights>,
        times: Option<Weights>,
    ) -> Result<(), Error> {
        Ok(Run::with(Default::default(), |run| match self {
            AnySolver::Real(solver) => solver.update(run, count, position, [costs, times], Weights::reals),
            AnySolver::Whole(solver) => solver.update(run, count, position, [costs, times], Weights::wholes),
        })?)
    }

    pub fn solve(&mut self, options: &Options) -> Result<Solution, Error> {
        options.run(|run| match self {
            AnySolver::Real(solver) => solver.solve(run, options),
            AnySolver::Whole(solver) => solver.solve(run, options),
        })
    }
}

pub(crate) struct Typed<W: Scalar> {
    net: Net<'static, W>,
    base: u32,
    edges_by_origin: Option<Vec<u32>>,
    last: Option<Last>,
}

struct Last {
    proved: Proved,
    /// The edges changed since, or `None` if they are too many to list.
    changed: Option<Vec<u32>>,
    /// The work of the last solve from nothing, and the spread of the potentials that it left.
    cold_work: u64,
    cold_spread: f64,
}

impl<W: Scalar> Typed<W> {
    fn new(run: &Run, net: Net<W>, base: u32) -> Fallible<Self> {
        Ok(Typed { edges_by_origin: net.edges_by_origin(run)?, net: net.into_owned(run)?, base, last: None })
    }

    fn update<'a>(
        &mut self,
        run: &Run,
        count: Option<usize>,
        position: &dyn Fn(usize) -> i128,
        weights: [Option<Weights<'a>>; 2],
        widen: impl Fn(Weights<'a>, &Run) -> Fallible<Cow<'a, [W]>>,
    ) -> Fallible<()> {
        let (net, base) = (&mut self.net, i128::from(self.base));
        let (length, end) = (count.unwrap_or(net.num_edges()), base + net.num_edges() as i128);
        if weights[1].is_some() && net.times.is_none() {
            fail!(Argument, "times were given, but the solver's graph has none");
        }
        for (name, values) in ["costs", "times"].into_iter().zip(weights) {
            let expected = if count.is_some() { "edges" } else { "the graph's costs" };
            values.map_or(Ok(()), |values| check_length((name, values.len()), (expected, length)))?;
        }
        if let Some(at) = (0..count.unwrap_or(0)).find(|&at| !(base..end).contains(&position(at))) {
            fail!(Argument, "edges[{at}] is {}, but edges run from {base} to {}", position(at), end - 1);
        }
        let edges = tabulate(run, length, |at| {
            let origin = if count.is_some() { (position(at) - base) as usize } else { at };
            self.edges_by_origin.as_ref().map_or(origin as u32, |edges| edges[origin])
        })?;
        let [costs, times] = weights.map(|values| values.map(|values| widen(values, run)).transpose());
        let (costs, times) = (costs?.unwrap_or_default(), times?.unwrap_or_default());
        let (cost_extent, time_extent) =
            (check_costs(run, &costs, None, |at| at)?, check_times(run, &times)?);

        // Nothing can fail from here on.
        net.cost_extent = net.cost_extent.join(cost_extent);
        net.time_extent = net.time_extent.join(time_extent);
        for (stored, new) in [(Some(&mut net.costs), costs), (net.times.as_mut(), times)] {
            if let Some(stored) = stored.map(Cow::to_mut) {
                edges.iter().zip(&*new).for_each(|(&edge, &weight)| stored[edge as usize] = weight);
            }
        }
        if let Some(last) = &mut self.last {
            last.changed = last.changed.take().and_then(|mut changed| {
                let few = changed.len() + length <= 16 + net.num_edges() / 64;
                (few && changed.make_room(length).is_ok()).then(|| changed.extend(edges)).map(|()| changed)
            });
        }
        Ok(())
    }

    /// The last state is taken out first, so an early end leaves none that is half updated.
    fn solve(&mut self, run: &Run, options: &Options) -> Result<Solution, Error> {
        check_algorithm(options, self.net.times.is_some())?;
        let goes_on = self.net.objective == options.objective && options.algorithm == Algorithm::Auto;
        let last = self.last.take().filter(|_| goes_on);
        self.net.objective = options.objective;
        if last.as_ref().is_none_or(|last| last.changed.is_none()) || self.net.has_forbidden_cost() {
            // Not under the caller's limits: a stop here would leave the weights unchecked.
            Run::with(Default::default(), |run| self.check_weights(run))?;
        }
        let (net, kept) = (&self.net, &mut self.last);
        stoppable(run, net, || {
            let (solution, last) = solve_from(run, net, options, last)?;
            *kept = last;
            Ok(solution)
        })
    }

    /// Holds the costs to the objective, and tightens the extents, which updates only widen.
    fn check_weights(&mut self, run: &Run) -> Fallible<()> {
        let net = &mut self.net;
        net.cost_extent = check_costs(run, &net.costs, Some(net.objective), |edge| net.edge_origin(edge))?;
        if let Some(times) = &net.times {
            net.time_extent = check_times(run, times)?;
        }
        Ok(())
    }
}

fn solve_from<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    options: &Options,
    mut last: Option<Last>,
) -> Fallible<(Solution, Option<Last>)> {
    if let Some(Last { proved, changed: Some(changed), cold_work, .. }) = &mut last
        && proved.repair(run, net, changed, 256 + *cold_work / 12)?
    {
        changed.clear();
        let solution =
            report_with_outputs(run, net, options, &proved.cycle, Some(&proved.labels.potentials))?;
        return Ok((solution, last));
    }
    let (optimum, cold) = search_all(run, net, options.algorithm, last)?;
    let work = run.work();
    let solution = report_with_outputs(run, net, options, &optimum.cycle, optimum.potentials.as_deref())?;
    let last = Proved::new(run, net, optimum)?.map(|proved| {
        let (cold_work, cold_spread) = cold.unwrap_or((work, proved.labels.highest - proved.labels.lowest));
        Last { proved, changed: Some(Vec::new()), cold_work, cold_spread }
    });
    Ok((solution, last))
}

/// Also returns the old cold figures, if the search went on from the old potentials.
fn search_all<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    algorithm: Algorithm,
    last: Option<Last>,
) -> Fallible<(Optimum, Option<(u64, f64)>)> {
    let Some(Last { proved: Proved { cycle, labels, .. }, cold_work, cold_spread, .. }) = last else {
        return Ok((search::optimum(run, net, algorithm)?, None));
    };
    // Old potentials save sweeps of policy iteration, unless weights of another scale have passed through them.
    let warm = labels.highest.max(-labels.lowest) <= 1e3 * cold_spread;
    let was_slow = warm && cold_work > 16 * net.size();
    let guess = search::resume(run, net, &cycle.edges, warm.then_some(labels.potentials), was_slow)?;
    Ok((proof::settle(run, net, guess)?, was_slow.then_some((cold_work, cold_spread))))
}
