//! Paths of least slack to a set of end vertices: Dijkstra's algorithm, backwards along the edges.
//! O(m log m) time and O(n + m) space.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dual::Dual;
use crate::error::{Fallible, Halt};
use crate::graph::group::Groups;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, zeroed};
use crate::number::{Integer, Scalar};

pub struct Paths<I> {
    /// The total slack from each vertex, if it reaches an end. At first, that of ending there.
    pub slacks: Vec<Option<I>>,
    pub first_edges: Vec<u32>,
    sources: Vec<u32>,
}

impl<I: Integer> Paths<I> {
    pub fn unreached<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Self> {
        let n = net.num_vertices();
        let sources = net.sources(run)?;
        Ok(Paths { slacks: tabulate(run, n, |_| None)?, first_edges: tabulate(run, n, |_| NONE)?, sources })
    }

    /// Makes the source of `edge` an end that goes on by that edge.
    pub fn start(&mut self, edge: u32, slack: I) {
        let source = self.sources[edge as usize] as usize;
        (self.slacks[source], self.first_edges[source]) = (Some(slack), edge);
    }
}

/// Extends `paths` to every vertex that reaches an end. Returns the greatest total slack.
pub fn shortest_paths<I: Integer, W: Scalar>(
    run: &Run,
    dual: &Dual<I, W>,
    paths: &mut Paths<I>,
) -> Fallible<I> {
    let n = dual.net.num_vertices();
    let entering = Groups::new(run, n, &dual.net.targets)?;
    let mut done: Vec<bool> = zeroed(n)?;
    let mut heap = BinaryHeap::new();
    let push = |heap: &mut BinaryHeap<_>, slack: I, vertex: u32| -> Fallible<()> {
        heap.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        heap.push(Reverse((slack, vertex)));
        Ok(())
    };
    for (vertex, slack) in (0..).zip(&paths.slacks) {
        if let Some(slack) = slack {
            push(&mut heap, slack.clone(), vertex)?;
        }
        run.tick(I::WORK)?;
    }
    let (mut farthest, mut level) = (I::ZERO, Vec::new());
    while let Some(Reverse((total, nearest))) = heap.pop() {
        run.tick(32)?;
        // Most paths are of tight edges, and those need no heap.
        level.try_push(nearest)?;
        while let Some(vertex) = level.pop() {
            run.tick(4 * I::WORK)?;
            if std::mem::replace(&mut done[vertex as usize], true) {
                continue;
            }
            farthest.clone_from(&total);
            for &edge in entering.get(vertex as usize) {
                run.tick(2 * I::WORK)?;
                let source = paths.sources[edge as usize];
                let Some(slack) = dual.slack(source as usize, edge as usize) else { continue };
                let through = total.plus(&slack);
                if paths.slacks[source as usize].as_ref().is_none_or(|known| through < *known) {
                    paths.start(edge, through.clone());
                    if slack == I::ZERO { level.try_push(source)? } else { push(&mut heap, through, source)? }
                }
            }
        }
    }
    Ok(farthest)
}

impl<I: Integer, W: Scalar> Dual<'_, I, W> {
    /// Potentials that are tight along a path from every vertex that can reach a critical edge, with zero at
    /// `origin`, and the first edge of each path. Followed for ever, the paths end in optimal cycles.
    pub fn eigenvector(&self, run: &Run, critical: &[u32], origin: usize) -> Fallible<(Vec<f64>, Vec<u32>)> {
        let net = self.net;
        let mut paths = Paths::unreached(run, net)?;
        // Only edges that take time start a path, so no path can end in a cycle of zero time.
        for &edge in critical {
            if net.time(edge as usize) > 0.0 {
                paths.start(edge, I::ZERO);
            }
            run.tick(1)?;
        }
        let farthest = shortest_paths(run, self, &mut paths)?;
        // Vertices that reach no critical edge all rise alike, and far enough for the edges into them.
        let raised =
            |vertex: usize| self.potentials[vertex].plus(paths.slacks[vertex].as_ref().unwrap_or(&farthest));
        let zero = raised(origin);
        let potentials =
            tabulate(run, net.num_vertices(), |vertex| self.round(&raised(vertex).minus(&zero)))?;
        Ok((potentials, paths.first_edges))
    }
}
