//! Schedules: what is asked, what is answered, and the steps between.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::api::options::Options;
use crate::api::pipeline::check_options;
use crate::api::solution::Status;
use crate::api::timing::{Exact, Request, Timing};
use crate::error::{Error, Fallible, Halt, fail};
use crate::graph::{AnyNet, Graph, Input, Layout, Net, Vertices, Weight, Weights, check_length, prepare};
use crate::host::Run;
use crate::host::memory::{tabulate, with_capacity};
use crate::number::{Extent, Objective, Ratio, Scalar};
use crate::schedule::{Bounds, Demand, Periods, System, starts};
use crate::search::Algorithm;

/// A cycle, or a path from one vertex's `not_before` to another's `not_after`. It demands `cost <= period * time`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chain {
    /// In walking order.
    pub edges: Vec<usize>,
    /// The source of each edge. A path has one more, where it ends.
    pub vertices: Vec<usize>,
    /// The total cost. That of a path includes its `not_before`, less its `not_after`.
    pub cost: f64,
    /// The total time.
    pub time: f64,
}

/// The answer of [`schedule`]. Each number is exact, and then rounded once.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// [`Status::Found`], [`Status::Infeasible`] or [`Status::Stopped`]. Only the first has a period and starts.
    pub status: Status,
    /// NaN if there is none.
    pub period: f64,
    /// The period in lowest terms, if it fits.
    pub fraction: Option<(i64, i64)>,
    /// The greatest feasible period, whatever was asked. It may be infinite, and is NaN if no period is feasible.
    pub max_period: f64,
    /// The least feasible start of each vertex.
    pub earliest: Vec<f64>,
    /// The greatest, which is infinite where nothing bounds it.
    pub latest: Vec<f64>,
    /// How far each edge's demand is exceeded under `earliest`. It is infinite for an absent edge.
    pub slack: Vec<f64>,
    /// What rules out a shorter period, unless the request itself does.
    pub limit: Option<Chain>,
    /// If it is infeasible: a chain that the request cannot meet; or one that asks for a longer period, and one that
    /// asks for a shorter.
    pub conflict: Vec<Chain>,
    /// The work done, roughly in edges visited.
    pub work: u64,
}

impl Schedule {
    fn empty(status: Status) -> Schedule {
        let (earliest, latest, slack, conflict) = Default::default();
        let (period, max_period) = (f64::NAN, f64::NAN);
        Schedule {
            status,
            period,
            fraction: None,
            max_period,
            earliest,
            latest,
            slack,
            limit: None,
            conflict,
            work: 0,
        }
    }
}

/// Finds starts under which each edge from `v` to `u` has `start[u] >= start[v] + cost - period * time`, exactly.
///
/// Times may have either sign, and are 1 if there are none. A cost of minus infinity marks an absent edge. Of the
/// options, the algorithm, the threads and the ways to stop apply; the objective makes no difference.
///
/// ```
/// use cyclemean::{Graph, Options, Timing, schedule};
///
/// let graph = Graph::edge_list(2, &[0, 1], &[1, 0], &[3i64, 4]).with_times(&[0, 2]);
/// let plan = schedule(&graph, &Timing::new().whole(true), &Options::new())?;
/// assert_eq!((plan.period, plan.earliest), (4.0, vec![0.0, 3.0]));
/// # Ok::<(), cyclemean::Error>(())
/// ```
pub fn schedule<W: Weight>(
    graph: &Graph<'_, W>,
    timing: &Timing<'_, W>,
    options: &Options<'_>,
) -> Result<Schedule, Error> {
    schedule_input(&graph.input(), &timing.request, options)
}

pub(crate) fn schedule_input(input: &Input, request: &Request, options: &Options) -> Result<Schedule, Error> {
    options.objective(Objective::Maximize).run(|run| {
        if options.outputs.any() || options.threshold != 0.0 {
            fail!(Argument, "a schedule has no extra outputs and no threshold");
        }
        check_options(options, true)?;
        let call = Call::new(run, input, request, options.algorithm)?;
        let narrow = [i32::MIN.into(), i32::MAX.into()];
        let outcome =
            prepare(run, &Input { times: None, ..*input }, Some(Objective::Maximize), Vertices::All)
                .and_then(|any| match any {
                    AnyNet::Real(net) => call.on(net, Weights::reals, [f64::NEG_INFINITY, f64::INFINITY]),
                    AnyNet::Whole(net) if matches!(input.costs, Weights::I32(_)) => {
                        call.on(net, Weights::wholes, narrow)
                    }
                    AnyNet::Whole(net) => call.on(net, Weights::wholes, [i64::MIN, i64::MAX]),
                });
        let found = outcome.or_else(|halt| {
            if matches!(halt, Halt::Stopped) { Ok(Schedule::empty(Status::Stopped)) } else { Err(halt) }
        })?;
        Ok(Schedule { work: run.work(), ..found })
    })
}

type Widen<'a, W> = fn(Weights<'a>, &Run) -> Fallible<Cow<'a, [W]>>;

struct Call<'a, 'r> {
    run: &'r Run<'r>,
    input: &'r Input<'a>,
    request: &'r Request<'a>,
    algorithm: Algorithm,
    /// The period or else the least allowed, and the units of costs and times.
    period: Ratio,
    units: [Ratio; 2],
}

impl<'a, 'r> Call<'a, 'r> {
    fn new(
        run: &'r Run<'r>,
        input: &'r Input<'a>,
        request: &'r Request<'a>,
        algorithm: Algorithm,
    ) -> Result<Self, Error> {
        let period = match (request.period, request.min_period, request.is_whole) {
            (Some(period), None, false) => period.ratio("period", false)?,
            (Some(_), ..) => fail!(Argument, "period is given, so whole and min_period must not be"),
            (None, least, _) => least.unwrap_or(Exact::from(0)).ratio("min_period", true)?,
        };
        let units = [request.scales[0].ratio("a scale", false)?, request.scales[1].ratio("a scale", false)?];
        if units.iter().any(|unit| *unit <= Ratio::ZERO) {
            fail!(Argument, "a scale must be positive");
        }
        Ok(Call { run, input, request, algorithm, period, units })
    }

    fn on<W: Scalar>(
        &self,
        mut net: Net<'a, W>,
        widen: Widen<'a, W>,
        infinities: [W; 2],
    ) -> Fallible<Schedule> {
        let (run, request, n) = (self.run, self.request, net.num_vertices());
        if let Some(times) = self.input.times {
            check_length(("times", times.len()), ("costs", net.num_edges()))?;
            self.give_times(&mut net, widen(times, run)?)?;
        }
        let side = |given: Option<Weights<'a>>, is_upper| {
            Bounds::new(
                run,
                given.map_or(Ok(Cow::default()), |given| widen(given, run))?,
                is_upper,
                infinities,
                n,
            )
        };
        let bounds = [side(request.not_before, false)?, side(request.not_after, true)?];
        run.poll()?;
        self.solve(&net, &bounds)
    }

    /// They may have either sign.
    fn give_times<W: Scalar>(&self, net: &mut Net<'a, W>, mut times: Cow<'a, [W]>) -> Fallible<()> {
        let is_bad = |extent: Extent<W>| extent.has_nan || extent.magnitude().is_infinite();
        let mut extent = Extent::of(self.run, &times)?;
        // A matrix must hold something where it has no edge.
        if is_bad(extent) && matches!(self.input.layout, Layout::RowMajor | Layout::ColumnMajor) {
            times = tabulate(
                self.run,
                times.len(),
                |edge| if net.is_present(edge) { times[edge] } else { W::ONE },
            )?
            .into();
            extent = Extent::of(self.run, &times)?;
        }
        if is_bad(extent)
            && let Some(at) = times.iter().position(|time| time.is_nan() || time.is_infinite())
        {
            fail!(Graph, "times[{at}] is {:?}, but a time must be finite", times[at]);
        }
        if let Some(origins) = &net.edge_origins {
            times = tabulate(self.run, origins.len(), |edge| times[origins[edge] as usize])?.into();
        }
        (net.times, net.time_extent) = (Some(times), extent);
        Ok(())
    }

    fn solve<W: Scalar>(&self, net: &Net<W>, bounds: &[Bounds<W>; 2]) -> Fallible<Schedule> {
        let (run, [cost_unit, time_unit]) = (self.run, &self.units);
        let (system, unit) = (System::new(run, net, bounds)?, cost_unit.over(time_unit));
        let (periods, asked) =
            (Periods { run, net: system.net(), algorithm: self.algorithm }, self.period.times(&unit));
        let outcome = match self.request.period {
            Some(_) => periods.at(asked)?,
            None => match periods.least(asked)? {
                Ok(least) if self.request.is_whole => {
                    let whole = -least.period.over(&unit).oriented(Objective::Maximize).floor_at(0);
                    periods.raised(least, Ratio::new(whole, IBig::ONE, 0).times(&unit))?
                }
                other => other,
            },
        };
        let max_period =
            periods.greatest(outcome.is_ok())?.map_or(f64::NAN, |greatest| greatest.over(&unit).round());
        let chain = |demand: &Demand| -> Fallible<Chain> {
            let (edges, vertices) = system.walk(&demand.edges)?;
            Ok(Chain {
                edges,
                vertices,
                cost: demand.cost.over(cost_unit).round(),
                time: demand.time.over(time_unit).round(),
            })
        };
        let feasible = match outcome {
            Ok(feasible) => feasible,
            Err(demands) => {
                let mut conflict = with_capacity(2)?;
                for demand in demands.iter().flatten() {
                    conflict.push(chain(demand)?);
                }
                return Ok(Schedule { max_period, conflict, ..Schedule::empty(Status::Infeasible) });
            }
        };
        let (found, period) = (starts(run, net, bounds, &feasible, cost_unit)?, feasible.period.over(&unit));
        Ok(Schedule {
            period: period.round(),
            fraction: period.fraction(),
            max_period,
            earliest: found.earliest,
            latest: found.latest,
            slack: found.slack,
            limit: feasible.limit.as_ref().map(chain).transpose()?,
            ..Schedule::empty(Status::Found)
        })
    }
}
