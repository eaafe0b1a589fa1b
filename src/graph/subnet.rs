//! Nets cut out of other nets.

use super::group::Groups;
use super::net::Net;
use super::rank::RankSet;
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, with_capacity, zeroed};
use crate::number::Scalar;

/// An edge with both its ends.
#[derive(Clone, Copy, Default)]
pub struct Arc {
    pub edge: u32,
    pub source: u32,
    pub target: u32,
}

impl<'a, W: Scalar> Net<'a, W> {
    /// The net of these arcs and the vertices they touch.
    pub fn of_arcs(&'a self, run: &Run, arcs: &[Arc]) -> Fallible<Net<'a, W>> {
        let used =
            RankSet::new(run, self.num_vertices(), arcs.iter().flat_map(|arc| [arc.source, arc.target]))?;
        let rows =
            Groups::new(run, used.len(), &tabulate(run, arcs.len(), |at| used.rank(arcs[at].source))?)?;
        let arc = |edge: usize| arcs[rows.items[edge] as usize];
        let targets = tabulate(run, arcs.len(), |edge| used.rank(arc(edge).target))?;
        let edges = tabulate(run, arcs.len(), |edge| arc(edge).edge)?;
        self.child(run, rows.offsets, targets, edges, used.members(run)?)
    }

    /// The present edges for which `keep` holds.
    pub fn arcs_where(&self, run: &Run, keep: impl Fn(Arc) -> bool) -> Fallible<Vec<Arc>> {
        let mut arcs = Vec::new();
        for vertex in 0..self.num_vertices() {
            for edge in self.row(vertex) {
                let arc = Arc { edge: edge as u32, source: vertex as u32, target: self.targets[edge] };
                if self.is_present(edge) && keep(arc) {
                    arcs.try_push(arc)?;
                }
                run.tick(1)?;
            }
            run.tick(1)?;
        }
        Ok(arcs)
    }

    fn child(
        &'a self,
        run: &Run,
        offsets: Vec<u32>,
        targets: Vec<u32>,
        edges: Vec<u32>,
        vertices: Vec<u32>,
    ) -> Fallible<Net<'a, W>> {
        let gather = |values: &[W]| tabulate(run, edges.len(), |edge| values[edges[edge] as usize]);
        Ok(Net {
            offsets: offsets.into(),
            targets: targets.into(),
            costs: gather(&self.costs)?.into(),
            times: self.times.as_deref().map(gather).transpose()?.map(Into::into),
            parent: Some(self),
            edge_origins: Some(edges),
            vertex_origins: Some(vertices),
            incumbent: Default::default(),
            ..*self
        })
    }
}

/// A net's vertices split into parts, each of which can be cut out in time linear in its own size.
pub struct Partition<'a, W: Scalar> {
    net: &'a Net<'a, W>,
    part_of: &'a [u32],
    members: Groups,
    position_in_part: Vec<u32>,
}

impl<'a, W: Scalar> Partition<'a, W> {
    pub fn new(run: &Run, net: &'a Net<'a, W>, part_of: &'a [u32], count: usize) -> Fallible<Self> {
        let members = Groups::new(run, count, part_of)?;
        let mut position_in_part = zeroed(net.num_vertices())?;
        for part in 0..count {
            for (position, &vertex) in (0..).zip(members.get(part)) {
                position_in_part[vertex as usize] = position;
                run.tick(1)?;
            }
        }
        Ok(Partition { net, part_of, members, position_in_part })
    }

    pub fn members(&self, part: usize) -> &[u32] {
        self.members.get(part)
    }

    /// The part's vertices with the present edges among them, or `None` if there is no such edge.
    pub fn net(&self, run: &Run, part: usize) -> Fallible<Option<Net<'a, W>>> {
        let (net, members) = (self.net, self.members(part));
        let mut offsets = with_capacity(members.len() + 1)?;
        let (mut targets, mut edges) = (Vec::new(), Vec::new());
        offsets.push(0);
        for &vertex in members {
            for edge in net.row(vertex as usize) {
                if self.part_of[net.target(edge)] as usize == part && net.is_present(edge) {
                    targets.try_push(self.position_in_part[net.target(edge)])?;
                    edges.try_push(edge as u32)?;
                }
                run.tick(1)?;
            }
            offsets.push(edges.len() as u32);
            run.tick(1)?;
        }
        if edges.is_empty() {
            return Ok(None);
        }
        net.child(run, offsets, targets, edges, tabulate(run, members.len(), |at| members[at])?).map(Some)
    }
}
