//! The outputs beyond the cycle. All are decided in exact arithmetic and rounded last.

mod certificate;
mod dual;
pub mod negative_cycle;
mod paths;
mod policy;

use self::dual::Dual;
use crate::error::Fallible;
use crate::graph::scaled::{Grids, Scale};
use crate::graph::{Cycle, Net};
use crate::host::Run;
use crate::host::memory::{Grow, zeroed};
use crate::number::{Integer, Scalar, with_integer};

pub use self::policy::Policy;

/// Which outputs the caller wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outputs {
    pub potentials: bool,
    pub policy: bool,
    pub critical_edges: bool,
    pub certificate: bool,
}

impl Outputs {
    pub fn any(self) -> bool {
        self != Outputs::default()
    }
}

#[derive(Default)]
pub struct Findings {
    pub potentials: Option<Vec<f64>>,
    pub policy: Option<Policy>,
    pub critical_edges: Option<Vec<usize>>,
    pub certificate: Option<Vec<i64>>,
}

/// The outputs that are `wanted`. `hint` is the search's potentials.
pub fn outputs<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    optimum: &Cycle,
    hint: Option<&[f64]>,
    wanted: Outputs,
) -> Fallible<Findings> {
    let mut findings = Findings::default();
    if wanted.policy {
        findings.policy = Some(policy::optimal_policy(run, net, optimum, hint)?);
    }
    if !optimum.value.is_finite() {
        if wanted.critical_edges {
            findings.critical_edges = Some(ascending_origins(run, net, &optimum.edges)?);
        }
        if wanted.certificate {
            let unbounded = optimum.value.is_unbounded();
            findings.certificate =
                Some(if unbounded { Vec::new() } else { certificate::of_no_cycle(run, net)? });
        }
    } else if wanted.potentials || wanted.critical_edges || wanted.certificate {
        let scale = Scale::new(net, Grids::new(run, net)?, &optimum.value);
        with_integer!(scale.bits, Exact => {
            let dual = Dual::<Exact, W>::of_optimum(run, net, &scale, &optimum.value, hint)?;
            add_dual_outputs(run, net, &dual, optimum, wanted, &mut findings)
        })?;
    }
    Ok(findings)
}

fn add_dual_outputs<I: Integer, W: Scalar>(
    run: &Run,
    net: &Net<W>,
    dual: &Dual<I, W>,
    optimum: &Cycle,
    wanted: Outputs,
    findings: &mut Findings,
) -> Fallible<()> {
    if wanted.potentials || wanted.critical_edges {
        let critical = dual.critical_edges(run)?;
        if wanted.critical_edges {
            findings.critical_edges = Some(ascending_origins(run, net, &critical)?);
        }
        if wanted.potentials {
            findings.potentials = Some(
                dual.eigenvector(
                    run,
                    &critical,
                    optimum.edges.iter().map(|&edge| net.target(edge as usize)).min().unwrap_or(0),
                )?
                .0,
            );
        }
    }
    if wanted.certificate {
        findings.certificate = Some(certificate::of_optimum(run, net, dual)?);
    }
    Ok(())
}

fn ascending_origins<W: Scalar>(run: &Run, net: &Net<W>, edges: &[u32]) -> Fallible<Vec<usize>> {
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
