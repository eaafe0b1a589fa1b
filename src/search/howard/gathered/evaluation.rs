//! Policy evaluation: find the policy's cycles, and give each vertex the weight of its path to a root.

use std::ops::Range;

use super::{Policy, TOLERANCE};
use crate::error::Fallible;
use crate::graph::{NONE, Net};
use crate::host::memory::{Grow, tabulate, zeroed};
use crate::host::simd::prefetch;
use crate::host::{Run, blocks};
use crate::kernel::best::{Best, Totals};
use crate::kernel::peel::peel;
use crate::number::Scalar;

const LOOKAHEAD: usize = 24;

pub struct Evaluation {
    /// For each vertex, how many others lead to it and are not yet peeled; and its own successor.
    links: Vec<[u32; 2]>,
    /// Every vertex that is no root, with its successor, before that successor.
    order: Vec<[u32; 2]>,
    peeled: usize,
    /// The one vertex of each cycle where evaluation starts.
    anchors: Vec<u32>,
    cycle: Vec<u32>,
}

impl Evaluation {
    pub fn new(n: usize) -> Fallible<Evaluation> {
        Ok(Evaluation {
            links: zeroed(n)?,
            order: zeroed(n + 1)?,
            peeled: 0,
            anchors: Vec::new(),
            cycle: Vec::new(),
        })
    }

    /// Offers each cycle of the policy to `best`, and opens those that are worse by making a root on them.
    pub fn find_cycles<W: Scalar>(
        &mut self,
        run: &Run,
        net: &Net<W>,
        policy: &mut Policy,
        best: &mut Best,
    ) -> Fallible<()> {
        self.peel_trees(run, &policy.next)?;
        self.anchors.clear();
        let mut values = Vec::new();
        for block in blocks(policy.next.len(), 4096) {
            run.tick(block.len() / 8)?;
            for anchor in block {
                if self.links[anchor][0] == 0 {
                    continue;
                }
                self.links[anchor][0] = 0;
                if policy.edges[anchor] != NONE {
                    let totals = self.walk_cycle(run, policy, anchor)?;
                    self.anchors.try_push(anchor as u32)?;
                    values.try_push(best.consider_summed(run, net, (&self.cycle).into(), &totals)?)?;
                }
            }
        }
        let worst_tie = best.value + TOLERANCE * best.value.abs();
        for (&anchor, value) in self.anchors.iter().zip(values) {
            if value > worst_tie || value == f64::INFINITY {
                policy.edges[anchor as usize] = NONE;
                policy.next[anchor as usize] = anchor;
            }
        }
        Ok(())
    }

    /// A root is its own successor, so it is never peeled.
    fn peel_trees(&mut self, run: &Run, next: &[u32]) -> Fallible<()> {
        let (links, order) = (&mut self.links[..], &mut self.order[..]);
        for block in blocks(next.len(), 4096) {
            run.tick(block.len())?;
            for vertex in block {
                if let Some(&ahead) = next.get(vertex + LOOKAHEAD) {
                    prefetch(links, ahead as usize);
                }
                links[next[vertex] as usize][0] += 1;
            }
        }
        let mut count = 0;
        for block in blocks(next.len(), 4096) {
            run.tick(block.len() / 4)?;
            for vertex in block {
                links[vertex][1] = next[vertex];
                order[count] = [vertex as u32, next[vertex]];
                count += usize::from(links[vertex][0] == 0);
            }
        }
        self.peeled = peel(run, order, count, |waiting| {
            if let Some(ahead) = waiting.get(LOOKAHEAD) {
                prefetch(links, ahead[1] as usize);
            }
            let vertex = waiting[0][1];
            let [entering, successor] = &mut links[vertex as usize];
            *entering -= 1;
            [([vertex, *successor], *entering == 0)]
        })?;
        Ok(())
    }

    fn walk_cycle(&mut self, run: &Run, policy: &Policy, anchor: usize) -> Fallible<Totals> {
        let mut totals = Totals::default();
        totals.add(policy.costs[anchor], policy.time(anchor));
        self.cycle.clear();
        self.cycle.try_push(policy.edges[anchor])?;
        let mut vertex = policy.next[anchor] as usize;
        while vertex != anchor {
            self.cycle.try_push(policy.edges[vertex])?;
            totals.add(policy.costs[vertex], policy.time(vertex));
            self.links[vertex][0] = 0;
            self.order[self.peeled] = [vertex as u32, policy.next[vertex]];
            self.peeled += 1;
            vertex = policy.next[vertex] as usize;
            run.tick(2)?;
        }
        Ok(totals)
    }

    /// Roots and anchors keep their potentials.
    pub fn set_potentials(&self, run: &Run, policy: &mut Policy, value: f64) -> Fallible<()> {
        let Policy { edges, costs, times, potentials, .. } = policy;
        let kept = tabulate(run, self.anchors.len(), |at| potentials[self.anchors[at] as usize])?;
        // The weights go in first, in the order in which they are stored.
        let set_weights = |(potentials, block): (&mut [f64], Range<usize>)| {
            let set = |((potential, &edge), weight): ((&mut f64, &u32), f64)| {
                *potential = if edge == NONE { *potential } else { weight };
            };
            let (vertices, costs) =
                (potentials.iter_mut().zip(&edges[block.clone()]), costs[block.clone()].iter());
            match times.get(block) {
                Some(times) => {
                    vertices.zip(costs.zip(times).map(|(cost, time)| cost - value * time)).for_each(set)
                }
                None => vertices.zip(costs.map(|cost| cost - value)).for_each(set),
            }
            Ok(())
        };
        run.map(
            edges.len(),
            potentials.chunks_mut(1 << 14).zip(blocks(edges.len(), 1 << 14)),
            set_weights,
            Ok,
        )?;
        let potentials = &mut potentials[..];
        self.anchors
            .iter()
            .zip(kept)
            .for_each(|(&anchor, potential)| potentials[anchor as usize] = potential);
        let order = &self.order[..self.peeled];
        for block in blocks(order.len(), 4096) {
            run.tick(block.len())?;
            for index in block.map(|done| order.len() - 1 - done) {
                if let Some(ahead) = order.get(index.wrapping_sub(LOOKAHEAD)) {
                    ahead.iter().for_each(|&vertex| prefetch(potentials, vertex as usize));
                }
                let [vertex, successor] = order[index];
                potentials[vertex as usize] += potentials[successor as usize];
            }
        }
        Ok(())
    }
}
