//! Nets cut out of other nets.

use super::group::{Groups, sort_by_key};
use super::net::{Arc, Net};
use super::rank::RankSet;
use super::targets::Targets;
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{Grow, extend_to, refill, tabulate, zeroed};
use crate::number::Scalar;

/// An arc with a copy of its weights, taken while they were in the cache.
#[derive(Clone, Copy)]
pub struct Weighted<W> {
    arc: Arc,
    cost: W,
    time: W,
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

    #[inline(always)]
    pub fn weighted(&self, arc: Arc) -> Weighted<W> {
        let edge = arc.edge as usize;
        Weighted {
            arc,
            cost: self.costs[edge],
            time: self.times.as_ref().map_or(W::ONE, |times| times[edge]),
        }
    }

    /// The net of these arcs and all vertices.
    pub fn spanning(&'a self, run: &Run, arcs: &[Weighted<W>]) -> Fallible<Net<'a, W>> {
        let m = arcs.len();
        let (offsets, order) =
            sort_by_key(run, self.num_vertices(), m, |at| arcs[at].arc.source, |at| at as u32)?;
        let sorted = |at: usize| &arcs[order[at] as usize];
        let times = self.times.as_ref().map(|_| tabulate(run, m, |at| sorted(at).time)).transpose()?;
        Ok(Net {
            offsets: offsets.into(),
            targets: Targets::of_list(tabulate(run, m, |at| sorted(at).arc.target)?),
            costs: tabulate(run, m, |at| sorted(at).cost)?.into(),
            times: times.map(Into::into),
            parent: Some(self),
            edge_origins: Some(tabulate(run, m, |at| sorted(at).arc.edge)?),
            vertex_origins: None,
            incumbent: Default::default(),
            ..*self
        })
    }

    /// As [`Net::of_arcs`], with every edge pointing the caller's way.
    pub fn of_arcs_as_given(&'a self, run: &Run, mut arcs: Vec<Arc>) -> Fallible<Net<'a, W>> {
        arcs.iter_mut().for_each(|arc| *arc = self.as_given(*arc));
        Ok(Net { is_reversed: false, ..self.of_arcs(run, &arcs)? })
    }

    /// The present edges for which `keep` holds.
    pub fn arcs_where(&self, run: &Run, keep: impl Fn(Arc) -> bool) -> Fallible<Vec<Arc>> {
        self.arcs_from(run, 0..self.num_vertices(), keep)
    }

    /// The present edges that leave `sources`, and for which `keep` holds.
    pub fn arcs_from(
        &self,
        run: &Run,
        sources: impl Iterator<Item = usize>,
        keep: impl Fn(Arc) -> bool,
    ) -> Fallible<Vec<Arc>> {
        let (mut arcs, mut work) = (Vec::new(), 0);
        for source in sources {
            for (edge, &target) in self.row(source).zip(&self.targets[self.row(source)]) {
                let arc = Arc { edge: edge as u32, source: source as u32, target };
                if self.is_present(edge) && keep(arc) {
                    arcs.try_push(arc)?;
                }
                run.tick_lazily(&mut work, 1)?;
            }
            run.tick_lazily(&mut work, 1)?;
        }
        run.tick(work)?;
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
            targets: Targets::of_list(targets),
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
    members: Groups,
    /// Each vertex's part, and its position there.
    places: Vec<[u32; 2]>,
    piece: Option<Net<'a, W>>,
}

impl<'a, W: Scalar> Partition<'a, W> {
    pub fn new(run: &Run, net: &'a Net<'a, W>, part_of: &[u32], count: usize) -> Fallible<Self> {
        let members = Groups::new(run, count, part_of)?;
        let mut places = zeroed(net.num_vertices())?;
        for part in 0..count {
            for (position, &vertex) in (0..).zip(members.get(part)) {
                places[vertex as usize] = [part as u32, position];
                run.tick(1)?;
            }
        }
        Ok(Partition { net, members, places, piece: None })
    }

    pub fn members(&self, part: usize) -> &[u32] {
        self.members.get(part)
    }

    /// The part's vertices with the present edges among them, or `None` if there is no such edge.
    /// It takes the place of the last one, so that many small parts need few allocations.
    pub fn net(&mut self, run: &Run, part: usize) -> Fallible<Option<&Net<'a, W>>> {
        let (net, members) = (self.net, self.members.get(part));
        let mut piece = match self.piece.take() {
            Some(piece) => piece,
            None => net.child(run, Vec::new(), Vec::new(), Vec::new(), Vec::new())?,
        };
        let targets = piece.targets.list_mut();
        let (offsets, edges) = (piece.offsets.to_mut(), piece.edge_origins.get_or_insert_default());
        refill(run, offsets, members.len() + 1, |_| 0)?;
        let mut count = 0;
        for (&vertex, end) in members.iter().zip(&mut offsets[1..]) {
            let row = net.row(vertex as usize);
            // Each edge is written, and kept by moving on. A branch here would be as good as random.
            extend_to(targets, targets.len().max(count + row.len()), 0)?;
            extend_to(edges, targets.len(), 0)?;
            for (edge, &target) in row.clone().zip(&net.targets[row.clone()]) {
                let [own_part, position] = self.places[target as usize];
                (targets[count], edges[count]) = (position, edge as u32);
                count += usize::from((own_part as usize == part) & net.is_present(edge));
            }
            *end = count as u32;
            run.tick(1 + row.len())?;
        }
        targets.truncate(count);
        edges.truncate(count);
        let columns = [Some((&mut piece.costs, &net.costs)), piece.times.as_mut().zip(net.times.as_ref())];
        for (own, all) in columns.into_iter().flatten() {
            refill(run, own.to_mut(), edges.len(), |edge| all[edges[edge] as usize])?;
        }
        refill(run, piece.vertex_origins.get_or_insert_default(), members.len(), |at| members[at])?;
        Ok(Some(&*self.piece.insert(piece)).filter(|piece| piece.num_edges() > 0))
    }
}
