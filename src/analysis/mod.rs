//! The outputs beyond the cycle. All are decided in exact arithmetic and rounded last.

mod certificate;
mod dual;
pub mod negative_cycle;
mod paths;
mod policy;

use self::dual::Dual;
use crate::error::Step;
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::number::{Integer, Stored, with_integer};
use crate::solution::Solution;

/// Adds to `solution` the outputs that the options ask for. `hint` is the search's potentials.
pub fn add_outputs<W: Stored>(
    run: &Run,
    net: &Net<W>,
    optimum: &Cycle,
    hint: Option<&[f64]>,
    solution: &mut Solution,
) -> Step<()> {
    let wanted = run.options.outputs;
    if wanted.policy {
        solution.policy = Some(policy::optimal_policy(run, net, optimum, hint)?);
    }
    if !optimum.value.is_finite() {
        if wanted.critical_edges {
            solution.critical_edges = Some(ascending_origins(run, net, &optimum.edges)?);
        }
        if wanted.certificate {
            let unbounded = optimum.value.is_unbounded();
            solution.certificate =
                Some(if unbounded { Vec::new() } else { certificate::of_no_cycle(run, net)? });
        }
    } else if wanted.potentials || wanted.critical_edges || wanted.certificate {
        let scale = Scale::new(net, Grids::new(run, net)?, &optimum.value);
        with_integer!(scale.bits, Exact => {
            let dual = Dual::<Exact, W>::of_optimum(run, net, &scale, &optimum.value, hint)?;
            add_dual_outputs(run, net, &dual, solution)
        })?;
    }
    Ok(())
}

fn add_dual_outputs<I: Integer, W: Stored>(
    run: &Run,
    net: &Net<W>,
    dual: &Dual<I, W>,
    solution: &mut Solution,
) -> Step<()> {
    let wanted = run.options.outputs;
    if wanted.potentials || wanted.critical_edges {
        let critical = dual.critical_edges(run)?;
        if wanted.critical_edges {
            solution.critical_edges = Some(ascending_origins(run, net, &critical)?);
        }
        if wanted.potentials {
            solution.potentials = Some(dual.eigenvector(run, &critical, solution.cycle_vertices[0])?.0);
        }
    }
    if wanted.certificate {
        solution.certificate = Some(certificate::of_optimum(run, net, dual)?);
    }
    Ok(())
}

fn ascending_origins<W: Stored>(run: &Run, net: &Net<W>, edges: &[u32]) -> Step<Vec<usize>> {
    let mut listed: Vec<bool> = zeroed(net.num_edges())?;
    for &edge in edges {
        listed[net.edge_origin(edge as usize)] = true;
        run.tick(1)?;
    }
    let mut origins = Vec::new();
    for (origin, &is_listed) in listed.iter().enumerate() {
        if is_listed {
            origins.try_push(origin)?;
        }
        run.tick(1)?;
    }
    Ok(origins)
}
