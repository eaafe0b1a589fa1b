//! All demands as one net. Where starts are bounded on both sides, one more vertex, the origin, has an edge of no
//! time for each bound.

use dashu_int::IBig;

use super::Bounds;
use crate::error::Fallible;
use crate::graph::{NONE, Net, Targets, check_size};
use crate::host::Run;
use crate::host::memory::{collect, with_capacity};
use crate::number::{Extent, Ratio, Scalar};

pub struct System<'a, W: Scalar> {
    given: &'a Net<'a, W>,
    /// The net with an origin, and for each of its edges the given one or `NONE`.
    extended: Option<(Net<'a, W>, Vec<u32>)>,
}

/// A cycle of the system, which demands `cost <= period * time`.
pub struct Demand {
    pub edges: Vec<u32>,
    pub cost: Ratio,
    pub time: Ratio,
}

impl Demand {
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>, edges: Vec<u32>) -> Fallible<Demand> {
        let ((cost, cost_exponent), (time, time_exponent)) =
            (net.total_cost(run, &edges)?, net.total_time(run, &edges)?);
        Ok(Demand {
            edges,
            cost: Ratio::new(-cost, IBig::ONE, cost_exponent),
            time: Ratio::new(time, IBig::ONE, time_exponent),
        })
    }

    /// The period at which it is just met. Its time must not be zero.
    pub fn period(&self) -> Ratio {
        self.cost.over(&self.time)
    }

    pub fn is_met(&self, period: &Ratio) -> bool {
        self.cost <= period.times(&self.time)
    }
}

impl<'a, W: Scalar> System<'a, W> {
    pub fn new(run: &Run, given: &'a Net<'a, W>, [before, after]: &[Bounds<W>; 2]) -> Fallible<Self> {
        if !(before.has_any && after.has_any) {
            return Ok(System { given, extended: None });
        }
        let (n, most) = (given.num_vertices(), given.num_edges() + 2 * given.num_vertices());
        check_size("the number of edges and bounds", most as u64)?;
        // The cost of the edge between the origin and a vertex that leaves the origin in this net, or that enters it.
        let bound = |vertex: usize, leaves: bool| match leaves != given.is_reversed {
            true => before.of(vertex),
            false => after.of(vertex).map(|latest| W::zeroed().less(latest).0),
        };
        let (mut offsets, mut origins, mut targets) =
            (with_capacity(n + 2)?, with_capacity(most)?, with_capacity(most)?);
        let (mut costs, mut times) = (with_capacity(most)?, with_capacity(most)?);
        for vertex in 0..=n {
            offsets.push(targets.len() as u32);
            let row = if vertex < n { given.row(vertex) } else { 0..0 };
            let own = row.map(|edge| {
                (
                    edge as u32,
                    given.target(edge),
                    given.costs[edge],
                    given.times.as_ref().map_or(W::ONE, |times| times[edge]),
                )
            });
            let bounded = if vertex < n { vertex..vertex + 1 } else { 0..n };
            let bounds = bounded.filter_map(|other| {
                Some((NONE, if vertex < n { n } else { other }, bound(other, vertex == n)?, W::zeroed()))
            });
            for (origin, target, cost, time) in own.chain(bounds) {
                origins.push(origin);
                targets.push(target as u32);
                costs.push(cost);
                times.push(time);
                run.tick(1)?;
            }
        }
        offsets.push(targets.len() as u32);
        let net = Net {
            cost_extent: Extent::of(run, &costs)?,
            time_extent: Extent::of(run, &times)?,
            offsets: offsets.into(),
            targets: Targets::of_list(targets),
            costs: costs.into(),
            times: Some(times.into()),
            edge_origins: None,
            vertex_origins: None,
            incumbent: Default::default(),
            ..*given
        };
        Ok(System { given, extended: Some((net, origins)) })
    }

    pub fn net(&self) -> &Net<'a, W> {
        self.extended.as_ref().map_or(self.given, |extended| &extended.0)
    }

    /// The caller's edges and vertices of a cycle, from its lowest vertex. Through the origin it is a path, with one
    /// vertex more than it has edges.
    pub fn walk(&self, cycle: &[u32]) -> Fallible<(Vec<usize>, Vec<usize>)> {
        let own = |edge: u32| self.extended.as_ref().map_or(edge, |extended| extended.1[edge as usize]);
        let origin =
            |edge: u32| if edge == NONE { usize::MAX } else { self.given.edge_origin(edge as usize) };
        let mut edges = collect(cycle.iter().map(|&edge| origin(own(edge))))?;
        let mut vertices = collect(self.net().given_sources(cycle).map(|vertex| vertex as usize))?;
        if self.given.is_reversed {
            edges.reverse();
            vertices.reverse();
        }
        let n = self.given.num_vertices();
        let first = (0..cycle.len()).min_by_key(|&at| (vertices[at] != n, vertices[at])).unwrap_or(0);
        edges.rotate_left(first);
        vertices.rotate_left(first);
        edges.retain(|&edge| edge != usize::MAX);
        vertices.retain(|&vertex| vertex != n);
        Ok((edges, vertices))
    }
}
