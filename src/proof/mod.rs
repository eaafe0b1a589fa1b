//! From a floating-point guess to the exact optimum. Nothing here trusts the search.
//!
//! The slacks round a cycle sum to its weight, so those of a better cycle sum to less than zero. If all
//! negative slacks together come to no more than a *deficit*, each edge of a better cycle has a slack of at
//! most that deficit. One pass finds these *tight* edges, and the exact step runs on their cycles alone.

mod core;
pub mod local;
mod tight;

use self::tight::Slacks;
use crate::algorithm::{Guess, exact, search, small};
use crate::error::Step;
use crate::graph::components::{Components, cyclic_part, runs_one_way};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::number::{Extent, Ratio, Stored};
use crate::options::Algorithm;

pub struct Optimum {
    pub cycle: Cycle,
    /// The search's potentials: a good start for exact ones, and no more.
    pub potentials: Option<Vec<f64>>,
    /// A bound on the sum of their negative slacks at the optimum, if one was computed.
    pub deficit: Option<f64>,
}

/// Searches with `algorithm`, and proves the outcome.
#[inline(always)]
pub fn optimum<W: Stored>(run: &Run, net: &Net<W>, algorithm: Algorithm) -> Step<Optimum> {
    if algorithm == Algorithm::Auto
        && let Some(cycle) = small::optimum(run, net)?
    {
        return Ok(Optimum { cycle, potentials: None, deficit: None });
    }
    if algorithm == Algorithm::Auto && runs_one_way(run, net)? {
        return Ok(Optimum { cycle: Cycle::NONE, potentials: None, deficit: None });
    }
    settle(run, net, search(run, net, algorithm)?)
}

pub fn settle<W: Stored>(run: &Run, net: &Net<W>, guess: Guess) -> Step<Optimum> {
    let mut optimum =
        Optimum { cycle: net.cycle(run, guess.cycle)?, potentials: guess.potentials, deficit: None };
    let cycle = &mut optimum.cycle;
    if cycle.value <= net.floor() || cycle.value.is_unbounded() {
        return Ok(optimum);
    }
    if let Some(potentials) = &optimum.potentials
        && let Some(slacks) = Slacks::new(run, net, potentials, Extent::of(run, potentials)?, &cycle.value)
        && let Some((arcs, deficit)) = slacks.all_tight(run)?
    {
        optimum.deficit = Some(deficit);
        if !gap_exceeds(net, &cycle.value, deficit) {
            // The cycle's own slacks sum to at most zero, so its edges are among the tight ones.
            core::improve_within(run, net, arcs, cycle.edges.len(), cycle)?;
        }
    } else {
        improve_on(run, &cyclic_part(run, net)?, net, cycle)?;
    }
    Ok(optimum)
}

/// With whole weights, a cycle better than `a / b` weighs at most `-1 / b`, which a small deficit rules out.
fn gap_exceeds<W: Stored>(net: &Net<W>, value: &Ratio, deficit: f64) -> bool {
    let gap = || Ratio::new(1.into(), value.denominator.clone(), value.exponent.min(0));
    net.cost_extent.whole && net.time_extent.whole && Ratio::quotient(deficit, 1.0) < gap()
}

/// Replaces `cycle` with the best cycle of `part`, if that is better. `part` is cut from `net`, at any depth.
fn improve_on<W: Stored>(run: &Run, part: &Net<W>, net: &Net<W>, cycle: &mut Cycle) -> Step<()> {
    let (better, steps) = exact::improve(run, part, &Components::new(run, part)?.order, &cycle.value)?;
    run.repairs.set(run.repairs.get() + steps);
    if let Some(mut better) = better {
        part.lift_to(Some(net), &mut better.edges);
        *cycle = better;
    }
    Ok(())
}
