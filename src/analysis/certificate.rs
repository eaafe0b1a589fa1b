//! Certificates: a forest from which exact potentials can be rebuilt, so that none need be stored.
//!
//! Entry `v` is an edge that leaves `v`, or -1. A vertex's potential is the weight of its path in the
//! forest. Where no cycle is a candidate, `n` ranks follow, and only edges within a rank need potentials.

use super::dual::Dual;
use super::paths::{Paths, shortest_paths};
use crate::error::Fallible;
use crate::graph::components::{Components, cyclic_part};
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::tabulate;
use crate::number::{Integer, Ratio, Scalar, with_integer};

pub fn of_optimum<I: Integer, W: Scalar>(run: &Run, net: &Net<W>, dual: &Dual<I, W>) -> Fallible<Vec<i64>> {
    let forest = forest(run, dual)?;
    tabulate(run, forest.len(), |vertex| match forest[vertex] {
        NONE => -1,
        edge => net.edge_origin(edge as usize) as i64,
    })
}

pub fn of_no_cycle<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Vec<i64>> {
    let (n, ranks) = (net.num_vertices(), Components::new(run, net)?.of);
    let mut certificate =
        tabulate(run, 2 * n, |at| at.checked_sub(n).map_or(-1, |vertex| ranks[vertex].into()))?;
    let cyclic = cyclic_part(run, net)?;
    let scale = Scale::new(&cyclic, Grids::new(run, &cyclic)?, &Ratio::ZERO);
    let forest = with_integer!(scale.bits, Exact => {
        forest(run, &Dual::<Exact, W>::of_optimum(run, &cyclic, &scale, &Ratio::ZERO, None)?)
    })?;
    for (vertex, &edge) in forest.iter().enumerate() {
        if edge != NONE {
            certificate[cyclic.vertex_origin(vertex)] =
                net.edge_origin(cyclic.edge_origin(edge as usize)) as i64;
        }
        run.tick(1)?;
    }
    Ok(certificate)
}

/// The first edge of the lightest path from each vertex, where a path may end anywhere.
fn forest<I: Integer, W: Scalar>(run: &Run, dual: &Dual<I, W>) -> Fallible<Vec<u32>> {
    let mut paths = Paths::unreached(run, dual.net)?;
    for (slack, potential) in paths.slacks.iter_mut().zip(&dual.potentials) {
        *slack = Some(I::ZERO.minus(potential));
        run.tick(I::WORK)?;
    }
    shortest_paths(run, dual, &mut paths)?;
    Ok(paths.first_edges)
}
