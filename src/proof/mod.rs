//! From a floating-point guess to the exact optimum. Nothing here trusts the search.
//!
//! The slacks round a cycle sum to its weight, so those of a better cycle sum to less than zero. If all
//! negative slacks together come to no more than a *deficit*, each edge of a better cycle has a slack of at
//! most that deficit. One pass finds these *tight* edges, and the exact step runs on their cycles alone.

mod core;
mod exact;
pub mod local;
mod ranked;
mod tight;
mod whole;

pub use self::tight::Slacks;
pub use self::whole::{Whole, whole_potentials};
use crate::error::{Fallible, fail};
use crate::graph::components::{Components, cyclic_part};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::kernel::order::Order;
use crate::number::{Extent, Scalar, power_of_two};

pub struct Optimum {
    pub cycle: Cycle,
    /// The search's potentials: a good start for exact ones, and no more.
    pub potentials: Option<Vec<f64>>,
    /// A bound on the sum of their negative slacks at the optimum, if one was computed.
    pub deficit: Option<f64>,
    /// That of the search's sweeps, if it had one to the end.
    pub order: Option<Order>,
}

/// What a search hands over.
pub enum Guess {
    /// From a shortcut that is its own proof.
    Proved(Cycle),
    Unproved {
        /// The best cycle found, or no edges.
        cycle: Vec<u32>,
        /// Potentials under which, the search believes, no edge has negative slack at that cycle's value.
        potentials: Option<Vec<f64>>,
        /// The order of its sweeps, with each head after those that, it believes, its tight paths lead to.
        order: Option<Order>,
    },
}

#[inline(always)]
pub fn settle<W: Scalar>(run: &Run, net: &Net<W>, guess: Guess) -> Fallible<Optimum> {
    match guess {
        Guess::Proved(cycle) => Ok(Optimum { cycle, potentials: None, deficit: None, order: None }),
        Guess::Unproved { cycle, potentials, order } => prove(run, net, cycle, potentials, order),
    }
}

fn prove<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    edges: Vec<u32>,
    potentials: Option<Vec<f64>>,
    order: Option<Order>,
) -> Fallible<Optimum> {
    if !net.is_closed_walk(run, &edges)? {
        fail!(Internal, "the search returned edges that make no cycle");
    }
    let mut cycle = net.cycle(run, edges)?;
    if cycle.value <= net.floor() || cycle.value.is_unbounded() || cycle.edges.len() == net.num_edges() {
        return Ok(Optimum { cycle, potentials, deficit: None, order });
    }
    let (hint, mut deficit) = (potentials.as_deref().unwrap_or(&[]), None);
    let extent = Extent::of(run, hint)?;
    let mut slacks = Slacks::new(run, net, hint, extent, &cycle.value).filter(|_| potentials.is_some());
    if let Some(slacks) = &slacks
        && let Some(Whole { potentials: mut whole, factor, .. }) =
            whole_potentials(run, net, &cycle.value, (hint, extent), false)?
    {
        whole.iter_mut().for_each(|potential| *potential /= factor);
        // Each may have grown by 1, and the bound on rounding with it.
        let deficit = slacks.usual_deficit() + power_of_two(-48) * net.num_edges() as f64;
        return Ok(Optimum { cycle, potentials: Some(whole), deficit: Some(deficit), order });
    }
    let mut tight = match (&mut slacks, &order) {
        (Some(slacks), Some(order)) => ranked::tight_core(run, slacks, order, &cycle.edges)?,
        _ => None,
    };
    if let (Some(slacks), None) = (slacks, &tight) {
        tight = slacks.all_tight(run)?;
    }
    match tight {
        Some((arcs, lack)) => {
            deficit = Some(lack);
            // The cycle's own slacks sum to at most zero, so its edges are among the tight ones.
            core::improve_within(run, net, arcs, cycle.edges.len(), &mut cycle)?;
        }
        None => {
            let part = cyclic_part(run, net)?;
            improve_on(run, &part, &Components::new(run, &part)?.order, net, &mut cycle)?;
        }
    }
    Ok(Optimum { cycle, potentials, deficit, order })
}

/// Replaces `cycle` with the best cycle of `part`, if that is better. `part` is cut from `net`, at any depth.
fn improve_on<W: Scalar>(
    run: &Run,
    part: &Net<W>,
    order: &[u32],
    net: &Net<W>,
    cycle: &mut Cycle,
) -> Fallible<()> {
    let (better, steps) = exact::improve(run, part, order, &cycle.value)?;
    run.repairs.set(run.repairs.get() + steps);
    if let Some(mut better) = better {
        part.lift_to(Some(net), &mut better.edges);
        *cycle = better;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{AnyNet, Vertices, prepare};
    use crate::{Error, Graph};

    #[test]
    fn a_wrong_guess_is_repaired_and_one_that_is_no_cycle_is_refused() {
        let graph = Graph::csr(&[0, 1, 3, 4], &[1, 0, 2, 0], &[4i64, 6, 1, 2]);
        Run::with(Default::default(), |run| {
            let Ok(AnyNet::Whole(net)) = prepare(run, &graph.input(), None, Vertices::All) else { panic!() };
            let settled = |cycle| {
                settle(run, &net, Guess::Unproved { cycle, potentials: Some(vec![0.0; 3]), order: None })
            };
            assert_eq!(settled(vec![0, 1]).unwrap().cycle.value.fraction(), Some((7, 3)));
            assert!(matches!(settled(vec![2, 3]).map_err(Error::from), Err(Error::Internal(_))));
        });
    }

    #[test]
    fn no_order_hides_a_cycle_that_is_better_by_one_rounding() {
        let costs = [0.1, 0.1, 0.1, 0.1f64.next_down(), 0.1];
        let graph = Graph::edge_list(4, &[0, 1, 2, 3, 3], &[1, 0, 3, 2, 0], &costs);
        Run::with(Default::default(), |run| {
            let Ok(AnyNet::Real(net)) = prepare(run, &graph.input(), None, Vertices::All) else { panic!() };
            for heads in [&[0, 2][..], &[2, 0], &[0], &[0, 3], &[2, 2, 0], &[]] {
                for vertices in [&[1, 0, 3, 2][..], &[3, 2, 1, 0], &[0, 1, 2, 3], &[1, 0, 1, 0], &[1, 0]] {
                    let order =
                        Some(Order { vertices: vertices.to_vec(), heads: heads.to_vec(), back_arcs: None });
                    let guess = Guess::Unproved { cycle: vec![0, 1], potentials: Some(vec![0.0; 4]), order };
                    let mut edges = settle(run, &net, guess).unwrap().cycle.edges;
                    edges.sort_unstable();
                    assert_eq!(edges, [2, 3], "{heads:?} {vertices:?}");
                }
            }
        });
    }
}
