//! Runs a plan. Its engines take turns on budgets that double, so a wrong choice costs a constant multiple of the
//! best engine's work. They share the best cycle, and each goes on where it paused.

use super::howard::Howard;
use super::labels::Correction;
use super::parametric::Parametric;
use super::plan::{Method, Plan};
use super::state::{Engine, Outcome, State};
use crate::error::Fallible;
use crate::graph::Net;
use crate::host::{Run, trace};
use crate::kernel::tuning::FINISHING_SHARE;
use crate::number::{Scalar, power_of_two};

/// Each engine is built when it is first needed.
pub struct Driver<'a, W: Scalar> {
    run: &'a Run<'a>,
    net: &'a Net<'a, W>,
    howard: Option<Howard<'a, W>>,
    labels: Option<Correction<'a, W>>,
    parametric: Option<Parametric<'a, W>>,
}

impl<'a, W: Scalar> Driver<'a, W> {
    pub fn new(run: &'a Run<'a>, net: &'a Net<'a, W>) -> Self {
        Driver { run, net, howard: None, labels: None, parametric: None }
    }

    /// Ends when an engine converges, all decline, or the plan's work is spent.
    pub fn drive(mut self, plan: &Plan, state: &mut State) -> Fallible<()> {
        let (run, pass) = (self.run, self.net.size() as f64);
        let deadline = |passes: f64| run.work().saturating_add((passes * pass) as u64);
        trace!(run, "plan: {plan}");
        let limit = deadline(plan.most_passes);
        'rounds: for round in 0..24 {
            let mut declined = 0;
            for &(method, passes) in plan.turns() {
                let outcome = self.turn(plan, method, state, deadline(passes * power_of_two(round)))?;
                declined += usize::from(outcome == Outcome::Declined);
                if outcome == Outcome::Converged
                    || state.best.is_final()
                    || declined == plan.turns().len()
                    || run.work() > limit
                {
                    break 'rounds;
                }
            }
        }
        state.levels = self.howard.map(Howard::into_levels);
        Ok(())
    }

    /// Where policy iteration has nearly converged, label correcting may finish in a share of the work so far.
    fn turn(&mut self, plan: &Plan, method: Method, state: &mut State, deadline: u64) -> Fallible<Outcome> {
        loop {
            let outcome = self.advance(plan, method, state, deadline)?;
            let Outcome::NearlyConverged { work } = outcome else { return Ok(outcome) };
            self.labels = None;
            let budget = self.net.size() + (work as f64 * FINISHING_SHARE) as u64;
            if self.advance(plan, Method::Labels { climbs: false }, state, self.run.work() + budget)?
                == Outcome::Converged
            {
                return Ok(Outcome::Converged);
            } else if state.best.is_final() {
                return Ok(Outcome::Declined);
            }
        }
    }

    pub fn advance(
        &mut self,
        plan: &Plan,
        method: Method,
        state: &mut State,
        deadline: u64,
    ) -> Fallible<Outcome> {
        let (run, net, started, iterations) =
            (self.run, self.net, self.run.work(), self.run.iterations.get());
        let outcome = match method {
            Method::Howard(ordering) => {
                let howard = built(&mut self.howard, || Howard::new(run, net, plan))?;
                howard.sweep_in(ordering)?;
                howard.advance(state, deadline)?
            }
            Method::Labels { .. } if !state.best.ensure(run, net)? => Outcome::Declined,
            Method::Labels { climbs } => {
                built(&mut self.labels, || Correction::new(run, net, state, climbs))?
                    .advance(state, deadline)?
            }
            Method::Parametric => {
                built(&mut self.parametric, || Parametric::new(run, net))?.advance(state, deadline)?
            }
        };
        trace!(
            run,
            "{method}: {outcome} at {} after {} iterations and {:.1} passes",
            net.objective.orient(state.best.value),
            run.iterations.get() - iterations,
            net.passes(run.work() - started)
        );
        Ok(outcome)
    }
}

fn built<T>(engine: &mut Option<T>, build: impl FnOnce() -> Fallible<T>) -> Fallible<&mut T> {
    Ok(match engine {
        Some(engine) => engine,
        none => none.insert(build()?),
    })
}
