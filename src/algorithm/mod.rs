//! The searches, one a file. Each minimizes over a [`Net`] in floating point and returns a [`Guess`],
//! which `proof` then settles exactly.

mod auto;
mod best;
mod bisection;
mod contraction;
pub mod detector;
pub mod exact;
mod howard;
mod karp;
pub mod labels;
mod lp;
mod probing;
mod sample;
pub mod small;
mod ties;

pub use auto::resume;
pub use best::Best;

use crate::error::Step;
use crate::graph::components::Components;
use crate::graph::{Net, Partition};
use crate::host::Run;
use crate::number::Stored;
use crate::options::Algorithm;

pub struct Guess {
    /// The best cycle found, or no edges.
    pub cycle: Vec<u32>,
    /// Potentials under which, the search believes, no edge has negative slack at that cycle's value.
    pub potentials: Option<Vec<f64>>,
}

pub fn search<W: Stored>(run: &Run, net: &Net<W>, algorithm: Algorithm) -> Step<Guess> {
    if net.num_edges() == 0 {
        return Ok(Guess { cycle: Vec::new(), potentials: None });
    }
    let mut best = Best::NONE;
    let potentials = match algorithm {
        Algorithm::Auto => auto::search(run, net, &mut best)?,
        Algorithm::Howard => howard::search(run, net, &mut best, None, howard::PATIENT)?.potentials(),
        Algorithm::Bisection => bisection::search(run, net, &mut best)?,
        Algorithm::Lp => lp::search(run, net, &mut best).map(|()| None)?,
        Algorithm::Karp => karp::search(run, net, &mut best).map(|()| None)?,
    };
    Ok(Guess { cycle: best.edges, potentials })
}

/// Calls `visit` with each strong component that has an edge.
fn for_each_component<W: Stored>(
    run: &Run,
    net: &Net<W>,
    mut visit: impl FnMut(&Net<W>) -> Step<()>,
) -> Step<()> {
    let components = Components::new(run, net)?;
    let parts = Partition::new(run, net, &components.of, components.count)?;
    for part in 0..components.count {
        if let Some(component) = parts.net(run, part)? {
            visit(&component)?;
        }
    }
    Ok(())
}
