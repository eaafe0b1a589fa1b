//! The paths behind the vertices that wait: their cycles, and the gains that can pass down them.

use super::sweep::any_has;
use super::{BLOCK, HOT, WAITS, Waves};
use crate::error::Fallible;
use crate::host::memory::{Grow, zeroed};
use crate::kernel::best::Best;
use crate::number::Scalar;

pub struct Tracer {
    /// The walk that last came to each vertex.
    visits: Vec<u32>,
    walks: u32,
    /// The vertices of this round's paths, each after its parent. One of each cycle is left out.
    traced: Vec<u32>,
    cycle: Vec<u32>,
}

impl Tracer {
    pub fn new(n: usize) -> Fallible<Tracer> {
        Ok(Tracer { visits: zeroed(n)?, walks: 0, traced: Vec::new(), cycle: Vec::new() })
    }
}

impl<W: Scalar> Waves<'_, W> {
    /// Traces the paths behind the vertices that have the `wanted` flags.
    pub(super) fn trace(&mut self, best: &mut Best, wanted: u8) -> Fallible<()> {
        if self.tracer.walks > i32::MAX as u32 {
            self.tracer.visits.fill(0);
            self.tracer.walks = 0;
        }
        let (earlier, mut work) = (self.tracer.walks, 0);
        self.tracer.traced.clear();
        for first in (0..self.flags.len()).step_by(BLOCK) {
            self.run.tick_lazily(&mut work, 1)?;
            if any_has(&self.flags[first..][..BLOCK], wanted) {
                for place in first..first + BLOCK {
                    if self.flags[place] & wanted == wanted {
                        self.walk_back(best, self.vertex_at(place), earlier, &mut work)?;
                    }
                }
            }
        }
        self.run.tick(work)?;
        self.value = best.value;
        if self.value.is_finite() {
            self.pass_gains_down()?;
        }
        Ok(())
    }

    /// Follows the parents to a root, or to a vertex that a walk after the `earlier` ones has passed.
    #[inline(always)]
    fn walk_back(
        &mut self,
        best: &mut Best,
        mut vertex: usize,
        earlier: u32,
        work: &mut usize,
    ) -> Fallible<()> {
        let Tracer { visits, walks, traced, cycle, .. } = &mut self.tracer;
        let first = traced.len();
        *walks += 1;
        while visits[vertex] <= earlier && self.parents[vertex][1] != 0 {
            visits[vertex] = *walks;
            traced.try_push(vertex as u32)?;
            vertex = self.parents[vertex][0] as usize;
            self.run.tick_lazily(work, 1)?;
        }
        traced[first..].reverse();
        if visits[vertex] != *walks {
            if visits[vertex] <= earlier {
                self.heat(vertex);
            }
            return Ok(());
        }
        let length = 1 + traced[first..].iter().position(|&member| member as usize == vertex).unwrap_or(0);
        cycle.clear();
        cycle.make_room(length)?;
        cycle.extend(traced[first..][..length].iter().map(|&member| self.parents[member as usize][1] - 1));
        best.consider(self.run, self.net, cycle)?;
        let opened = traced.remove(first);
        self.heat(opened as usize);
        self.allow_for_a_cycle_of(length);
        Ok(())
    }

    #[inline(always)]
    fn heat(&mut self, vertex: usize) {
        let place = self.place_of(vertex);
        self.hot_vertices += usize::from(self.flags[place] & HOT == 0);
        self.flags[place] |= HOT;
    }

    /// Also turns the order of the numbers round, if the gains that wait came against it.
    fn pass_gains_down(&mut self) -> Fallible<()> {
        let (weigher, shift) = (self.net.weigher(self.value), self.net.largest_shift(self.value));
        let (potentials, places, mut rising) = (&mut self.potentials[..], &self.places[..], 0);
        for block in self.tracer.traced.chunks(4096) {
            self.run.tick(block.len())?;
            for vertex in block.iter().map(|&vertex| vertex as usize) {
                let [source, edge_plus_one] = self.parents[vertex];
                let (own, potential) = (potentials[source as usize], &mut potentials[vertex]);
                let demand = own - weigher.one(edge_plus_one as usize - 1);
                let rises = demand - self.tolerance * (own + shift) > *potential;
                *potential = if rises { demand } else { *potential };
                let flag = &mut self.flags[places.get(vertex).map_or(vertex, |&place| place as usize)];
                self.hot_vertices += usize::from(*flag & HOT == 0);
                *flag |= HOT | if rises { WAITS } else { 0 };
                rising += usize::from(vertex > source as usize);
            }
        }
        let (rising, falling) = (rising, self.tracer.traced.len() - rising);
        self.turns_round = rising.max(falling) <= 8 * rising.min(falling);
        if !self.turns_round && places.is_empty() {
            self.descending = falling > rising;
        }
        Ok(())
    }
}
