//! The textbook methods, which run only when a caller names them.

pub mod bisection;
pub mod karp;
pub mod lp;

use crate::error::Fallible;
use crate::graph::components::Components;
use crate::graph::{Net, Partition};
use crate::host::Run;
use crate::number::Scalar;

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
