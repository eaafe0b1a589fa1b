//! The searches, one a file. Each minimizes over a [`Net`] in floating point and returns a [`Guess`],
//! which `proof` then settles exactly.

mod auto;
mod bisection;
mod greedy;
mod howard;
mod karp;
mod lp;
mod parametric;
mod probing;
mod sifting;
mod small;
mod survey;
#[cfg(test)]
mod tests;
mod tour;
mod waves;

pub use auto::{below, resume};

use crate::error::Fallible;
use crate::graph::components::{Components, runs_one_way};
use crate::graph::{Cycle, Net, Partition};
use crate::host::{Run, trace};
use crate::kernel::best::Best;
use crate::number::Scalar;
use crate::proof::{self, Guess, Optimum};

/// The search to run. Every one ends in the same exact proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest: it chooses among the others by what a sample of the graph shows, and by how the solve goes.
    #[default]
    Auto,
    /// Howard's policy iteration.
    Howard,
    /// Bisection on the value, with a negative-cycle detector.
    Bisection,
    /// A linear program, solved by the simplex method.
    Lp,
    /// Karp's algorithm. Means only.
    Karp,
    /// Parametric shortest paths.
    Parametric,
}

/// How a method with a budget ends.
enum Outcome {
    Converged(Vec<f64>),
    GaveUp(Vec<f64>),
    /// There is no finite value to go on from.
    NoValue,
}

impl Outcome {
    fn potentials(self) -> Option<Vec<f64>> {
        if let Outcome::Converged(potentials) = self { Some(potentials) } else { None }
    }
}

/// Searches and proves.
#[inline]
pub fn optimum<W: Scalar>(run: &Run, net: &Net<W>, algorithm: Algorithm) -> Fallible<Optimum> {
    if let Some(offset) = survey::common_offset(net)
        && let Some(optimum) = optimum_without_offset(run, net, offset, algorithm)?
    {
        return Ok(optimum);
    }
    if survey::has_huge_costs(net)
        && let Some(optimum) = optimum_without_retiming(run, net, algorithm)?
    {
        return Ok(optimum);
    }
    proof::settle(run, net, guess(run, net, algorithm)?)
}

#[inline(never)]
fn optimum_without_retiming<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    algorithm: Algorithm,
) -> Fallible<Option<Optimum>> {
    let mut first = Best::NONE;
    greedy::offer_cycles(run, net, &mut first)?;
    if !survey::costs_cancel(net, &first.edges) {
        return Ok(None);
    }
    let Some((levelled, heights)) = net.levelled(run)? else { return Ok(None) };
    let Optimum { cycle, mut potentials, order, .. } =
        proof::settle(run, &levelled, guess(run, &levelled, algorithm)?)?;
    for (potential, height) in potentials.iter_mut().flatten().zip(heights) {
        *potential += net.objective.sign() * height;
    }
    Ok(Some(Optimum { cycle, potentials, deficit: None, order }))
}

#[inline(never)]
fn optimum_without_offset<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    offset: W,
    algorithm: Algorithm,
) -> Fallible<Option<Optimum>> {
    let Some(centred) = net.centred(run, offset)? else { return Ok(None) };
    let Optimum { cycle, potentials, order, .. } =
        proof::settle(run, &centred, guess(run, &centred, algorithm)?)?;
    Ok(Some(Optimum { cycle: net.cycle(run, cycle.edges)?, potentials, deficit: None, order }))
}

#[inline(always)]
fn guess<W: Scalar>(run: &Run, net: &Net<W>, algorithm: Algorithm) -> Fallible<Guess> {
    let mut best = Best::NONE;
    trace!(run, "plan: {algorithm:?}");
    let potentials = match algorithm {
        Algorithm::Auto => {
            return match small::optimum(run, net)? {
                Some(cycle) => Ok(Guess::Proved(cycle)),
                None if runs_one_way(run, net)? => Ok(Guess::Proved(Cycle::NONE)),
                None => auto::resume(run, net, &[], None),
            };
        }
        _ if net.num_edges() == 0 => None,
        Algorithm::Howard => {
            greedy::offer_cycles(run, net, &mut best)?;
            let mut order = auto::deep_order(run, net, &best)?;
            howard::search(run, net, &mut best, None, order.as_mut(), howard::PATIENT)?.potentials()
        }
        Algorithm::Parametric => parametric::search(run, net, &mut best, (u64::MAX, usize::MAX))?,
        Algorithm::Bisection => bisection::search(run, net, &mut best)?,
        Algorithm::Lp => lp::search(run, net, &mut best).map(|()| None)?,
        Algorithm::Karp => karp::search(run, net, &mut best).map(|()| None)?,
    };
    Ok(Guess::Unproved { cycle: best.edges, potentials, order: None })
}

/// Calls `visit` with each strong component that has an edge.
fn for_each_component<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    mut visit: impl FnMut(&Net<W>) -> Fallible<()>,
) -> Fallible<()> {
    let components = Components::new(run, net)?;
    let mut parts = Partition::new(run, net, &components.of, components.count)?;
    for part in 0..components.count {
        if let Some(component) = parts.net(run, part)? {
            visit(component)?;
        }
    }
    Ok(())
}
