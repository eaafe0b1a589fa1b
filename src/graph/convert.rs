//! From the caller's arrays to a checked [`Net`]: the one place that knows layouts, types and the base.

use std::borrow::Cow;

use super::check::{
    check_costs, check_length, check_offsets, check_size, check_times, check_vertices, is_tiny_csr,
};
use super::group::Groups;
use super::input::sealed::Index;
use super::input::{Indices, Input, Layout, Weights, with_indices};
use super::net::Net;
use super::rank::RankSet;
use crate::error::Step;
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::number::{Extent, Stored};
use crate::options::Objective;

pub enum AnyNet<'a> {
    Real(Net<'a, f64>),
    Whole(Net<'a, i64>),
}

/// Evaluates `$body` with `$net` bound to the typed net.
macro_rules! with_net {
    ($any:expr, $net:ident => $body:expr) => {
        match $any {
            $crate::graph::AnyNet::Real($net) => $body,
            $crate::graph::AnyNet::Whole($net) => $body,
        }
    };
}
pub(crate) use with_net;

#[derive(Clone, Copy, PartialEq)]
pub enum Vertices {
    /// The net's vertices are the caller's.
    All,
    /// An edge list that uses few of its vertex numbers may be renumbered, to spare the memory.
    Used,
}

/// Checks `input` and puts it in CSR form, borrowing every array that is already right.
#[inline(always)]
pub fn prepare<'a>(
    run: &Run,
    input: &Input<'a>,
    objective: Option<Objective>,
    vertices: Vertices,
) -> Step<AnyNet<'a>> {
    check_size("the number of vertices", input.num_vertices as u64)?;
    check_size("the number of edges", input.costs.len() as u64)?;
    if let Some(times) = input.times {
        check_length(("times", times.len()), ("costs", input.costs.len()))?;
    }
    let shape = Shape::of(run, input, vertices)?;
    Ok(match input.costs {
        Weights::F64(_) | Weights::F32(_) => {
            AnyNet::Real(shape.weigh(run, input, objective, Weights::reals)?)
        }
        Weights::I64(_) | Weights::I32(_) => {
            AnyNet::Whole(shape.weigh(run, input, objective, Weights::wholes)?)
        }
    })
}

impl<'a> Weights<'a> {
    #[inline(always)]
    pub(crate) fn reals(self, run: &Run) -> Step<Cow<'a, [f64]>> {
        match self {
            Weights::F64(values) => Ok(values.into()),
            Weights::F32(values) => Ok(tabulate(run, values.len(), |at| values[at].into())?.into()),
            _ => unreachable!("all weights of a graph have one type"),
        }
    }

    #[inline(always)]
    pub(crate) fn wholes(self, run: &Run) -> Step<Cow<'a, [i64]>> {
        match self {
            Weights::I64(values) => Ok(values.into()),
            Weights::I32(values) => Ok(tabulate(run, values.len(), |at| values[at].into())?.into()),
            _ => unreachable!("all weights of a graph have one type"),
        }
    }
}

/// A graph without its weights.
struct Shape<'a> {
    offsets: Cow<'a, [u32]>,
    targets: Cow<'a, [u32]>,
    edge_origins: Option<Vec<u32>>,
    vertex_origins: Option<Vec<u32>>,
}

impl<'a> Shape<'a> {
    /// A tiny graph that is right as it stands skips the machinery that splits work and words errors.
    #[inline(always)]
    fn of(run: &Run, input: &Input<'a>, keep: Vertices) -> Step<Self> {
        if let Layout::Csr { offsets: Indices::I32(offsets), targets: Indices::I32(targets) } = input.layout
            && let (offsets, targets) = (bytemuck::cast_slice(offsets), bytemuck::cast_slice(targets))
            && (input.base, input.costs.len()) == (0, targets.len())
            && is_tiny_csr(offsets, targets)
        {
            return Ok(Shape {
                offsets: offsets.into(),
                targets: targets.into(),
                edge_origins: None,
                vertex_origins: None,
            });
        }
        Shape::checked(run, input, keep)
    }

    #[inline(never)]
    fn checked(run: &Run, input: &Input<'a>, keep: Vertices) -> Step<Self> {
        let (count, num_edges, base) = (input.num_vertices, input.costs.len(), input.base);
        let checked_offsets = |indices: Indices<'a>| -> Step<Cow<'a, [u32]>> {
            with_indices!(indices, values => check_offsets(run, values, num_edges, base))?;
            if count == 0 { Ok(Cow::Borrowed(&[0])) } else { zero_based(run, indices, base) }
        };
        let checked_vertices = |name: &str, indices: Indices<'a>| {
            with_indices!(indices, values => {
                check_length((name, values.len()), ("costs", num_edges))?;
                check_vertices(run, name, values, count, base)?;
            });
            zero_based(run, indices, base)
        };
        match input.layout {
            Layout::Csr { offsets, targets } => Ok(Shape {
                offsets: checked_offsets(offsets)?,
                targets: checked_vertices("targets", targets)?,
                edge_origins: None,
                vertex_origins: None,
            }),
            Layout::Csc { offsets, sources } => {
                let offsets = checked_offsets(offsets)?;
                let sources = checked_vertices("sources", sources)?;
                Shape::sorted(run, count, &sources, &row_of_each_edge(run, &offsets)?)
            }
            Layout::EdgeList { sources, targets } => {
                let sources = checked_vertices("sources", sources)?;
                let targets = checked_vertices("targets", targets)?;
                if keep == Vertices::All || count / 16 <= num_edges {
                    return Shape::sorted(run, count, &sources, &targets);
                }
                let used = RankSet::new(run, count, sources.iter().chain(&*targets).copied())?;
                let renumber = |ends: &[u32]| tabulate(run, num_edges, |edge| used.rank(ends[edge]));
                let shape = Shape::sorted(run, used.len(), &renumber(&sources)?, &renumber(&targets)?)?;
                Ok(Shape { vertex_origins: Some(used.members(run)?), ..shape })
            }
        }
    }

    fn sorted(run: &Run, count: usize, sources: &[u32], targets: &[u32]) -> Step<Self> {
        let rows = Groups::new(run, count, sources)?;
        Ok(Shape {
            targets: tabulate(run, targets.len(), |edge| targets[rows.items[edge] as usize])?.into(),
            offsets: rows.offsets.into(),
            edge_origins: Some(rows.items),
            vertex_origins: None,
        })
    }

    #[inline(always)]
    fn weigh<W: Stored>(
        self,
        run: &Run,
        input: &Input<'a>,
        objective: Option<Objective>,
        widen: impl Fn(Weights<'a>, &Run) -> Step<Cow<'a, [W]>>,
    ) -> Step<Net<'a, W>> {
        let in_row_order = |values: Cow<'a, [W]>| -> Step<Cow<'a, [W]>> {
            let Some(origins) = &self.edge_origins else { return Ok(values) };
            Ok(tabulate(run, origins.len(), |edge| values[origins[edge] as usize])?.into())
        };
        let costs = widen(input.costs, run)?;
        let cost_extent = check_costs(run, &costs, objective, |at| at)?;
        let costs = in_row_order(costs)?;
        let (times, time_extent) = match input.times {
            None => (None, Extent::single(W::ONE)),
            Some(times) => {
                let times = widen(times, run)?;
                let extent = check_times(run, &times)?;
                (Some(in_row_order(times)?), extent)
            }
        };
        Ok(Net {
            offsets: self.offsets,
            targets: self.targets,
            costs,
            times,
            objective: objective.unwrap_or_default(),
            cost_extent,
            time_extent,
            parent: None,
            edge_origins: self.edge_origins,
            vertex_origins: self.vertex_origins,
        })
    }
}

/// Checked indices as `u32` from 0.
fn zero_based<'a>(run: &Run, indices: Indices<'a>, base: u32) -> Step<Cow<'a, [u32]>> {
    Ok(match (indices, base) {
        (Indices::I32(values), 0) => bytemuck::cast_slice(values).into(),
        (Indices::U32(values), 0) => values.into(),
        _ => with_indices!(indices, values => tabulate(run, values.len(), |at| values[at].unsigned() as u32 - base))?
            .into(),
    })
}

pub(super) fn row_of_each_edge(run: &Run, offsets: &[u32]) -> Step<Vec<u32>> {
    let mut rows = zeroed(offsets[offsets.len() - 1] as usize)?;
    for (row, ends) in (0..).zip(offsets.windows(2)) {
        let edges = &mut rows[ends[0] as usize..ends[1] as usize];
        edges.fill(row);
        run.tick(1 + edges.len())?;
    }
    Ok(rows)
}
