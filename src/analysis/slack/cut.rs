//! A few *gates* that meet every cycle, and the acyclic graph that is left when each is cut in two.

use super::graph::SlackGraph;
use crate::error::Fallible;
use crate::graph::group::sort_by_key;
use crate::graph::{Arc, Net};
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::number::{Integer, Scalar};
use crate::paths::order;

pub struct Gates {
    is_gate: Vec<bool>,
    /// The place of each vertex of the net. Between two that are no gates, the caller's edges lead to a later one.
    places: Vec<u32>,
}

impl Gates {
    /// Few edges take time, or in a reciprocal few lose at the optimum. One end of each such edge makes a good gate.
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>, optimum: f64) -> Fallible<Gates> {
        let takes_time = |edge| net.times.is_some() && net.time(edge) > 0.0;
        let loses = |edge| net.weight(edge, optimum) > 0.0;
        let (mut best, mut fewest) = (Gates { is_gate: Vec::new(), places: Vec::new() }, usize::MAX);
        for is_rare in [&takes_time as &dyn Fn(usize) -> bool, &loses] {
            let arcs = net.arcs_where(run, |arc| is_rare(arc.edge as usize))?;
            for end in [|arc: &Arc| arc.source, |arc: &Arc| arc.target] {
                let gates = Gates::including(run, net, arcs.iter().map(end))?;
                let count = gates.is_gate.iter().filter(|&&is_gate| is_gate).count();
                if count < fewest {
                    (best, fewest) = (gates, count);
                }
            }
        }
        Ok(best)
    }

    fn including<W: Scalar>(run: &Run, net: &Net<W>, given: impl Iterator<Item = u32>) -> Fallible<Gates> {
        let n = net.num_vertices();
        let (mut is_gate, mut places): (Vec<bool>, Vec<u32>) = (zeroed(n)?, zeroed(n)?);
        for vertex in given {
            is_gate[vertex as usize] = true;
            run.tick(1)?;
        }
        let follow = |source: usize, _, target: usize| !is_gate[source] && !is_gate[target];
        for (finished, vertex) in (0..).zip(order::depth_first(run, net, (0..n).rev(), follow)?) {
            places[vertex as usize] = if net.is_reversed { finished } else { n as u32 - 1 - finished };
            run.tick(1)?;
        }
        let is_backward = |Arc { source, target, .. }| places[source as usize] >= places[target as usize];
        for Arc { source, target, .. } in net.arcs_where(run, |arc| is_backward(net.as_given(arc)))? {
            is_gate[target as usize] |= !is_gate[source as usize];
            run.tick(1)?;
        }
        Ok(Gates { is_gate, places })
    }
}

/// Its first vertices are where paths leave the gates, and its last where they come to them. Each edge leads to a
/// later vertex.
pub struct Cut<I> {
    pub gates: usize,
    pub offsets: Vec<u32>,
    pub steps: Vec<Step<I>>,
}

pub struct Step<I> {
    pub target: u32,
    /// Of the net.
    pub edge: u32,
    pub slack: I,
}

impl<I: Integer> Cut<I> {
    pub fn new(run: &Run, graph: &SlackGraph<I>, Gates { is_gate, places }: &Gates) -> Fallible<Self> {
        let n = graph.origins.len();
        let key = |vertex: usize| match graph.origins[vertex] as usize {
            origin if is_gate[origin] => 0,
            origin => 1 + places[origin],
        };
        let (starts, order) = sort_by_key(run, 1 + places.len(), n, key, |vertex| vertex as u32)?;
        let (gates, mut numbers): (_, Vec<u32>) = (starts[1], zeroed(n)?);
        for (number, vertex) in (0..).zip(order) {
            numbers[vertex as usize] = number;
            run.tick(1)?;
        }
        let source = |at: usize| numbers[graph.arcs[at].source as usize];
        let (offsets, positions) = sort_by_key(run, n, graph.arcs.len(), source, |at| at as u32)?;
        let steps = tabulate(run, positions.len(), |at| {
            let Arc { edge, target, .. } = graph.arcs[positions[at] as usize];
            let number = numbers[target as usize];
            let target = if number < gates { n as u32 + number } else { number };
            Step { target, edge, slack: graph.slacks[positions[at] as usize].clone() }
        })?;
        Ok(Cut { gates: gates as usize, offsets, steps })
    }

    /// The number of the vertex where paths come to the first gate.
    pub fn first_end(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline(always)]
    pub fn steps_from(&self, vertex: usize) -> &[Step<I>] {
        &self.steps[self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize]
    }
}
