//! Chain contraction: a vertex with one edge out, or one edge in, merges into its neighbour.
//!
//! Each edge of the result stands for a path, and its simple cycles are those of the component, one for
//! one. O(m) time a pass, and O(m) space for each of a bounded number of passes.

use crate::error::Fallible;
use crate::graph::{NONE, Net};
use crate::host::Run;
use crate::host::memory::{Grow, tabulate, zeroed};
use crate::number::Scalar;

const MOST_PASSES: usize = 16;

/// A path of the component.
#[derive(Clone, Copy)]
pub struct Path {
    /// The source and the target.
    pub ends: [u32; 2],
    pub cost: f64,
    pub time: f64,
    /// An edge of the component, or the number of its edges plus an index into `joins`.
    piece: usize,
}

pub struct Contraction {
    pub paths: Vec<Path>,
    /// The two pieces that a longer piece is made of, in walking order.
    joins: Vec<[usize; 2]>,
    num_edges: usize,
}

impl Contraction {
    /// `net` is strongly connected.
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Contraction> {
        let sources = net.sources(run)?;
        let path = |edge: usize| Path {
            ends: [sources[edge], net.targets[edge]],
            cost: net.cost(edge),
            time: net.time(edge),
            piece: edge,
        };
        let paths = tabulate(run, net.num_edges(), path)?;
        let mut contraction = Contraction { paths, joins: Vec::new(), num_edges: net.num_edges() };
        for _ in 0..MOST_PASSES / 2 {
            let before = contraction.paths.len();
            contraction.merge(run, net.num_vertices(), 0)?;
            contraction.merge(run, net.num_vertices(), 1)?;
            if contraction.paths.len() == before {
                break;
            }
        }
        Ok(contraction)
    }

    /// Removes every vertex that is the `near` end (0: source, 1: target) of exactly one path.
    fn merge(&mut self, run: &Run, n: usize, near: usize) -> Fallible<()> {
        let far = 1 - near;
        let (mut degrees, mut only): (Vec<u32>, _) = (zeroed(n)?, tabulate(run, n, |_| NONE)?);
        for (index, path) in (0..).zip(&self.paths) {
            let vertex = path.ends[near] as usize;
            degrees[vertex] += 1;
            only[vertex] = if degrees[vertex] == 1 { index } else { NONE };
            run.tick(1)?;
        }
        if degrees.iter().all(|&degree| degree <= 1) {
            // A ring keeps one vertex.
            only[self.paths[0].ends[near] as usize] = NONE;
        }
        let mut chain = Vec::new();
        for start in 0..self.paths.len() {
            // Extend the paths along the chain from its far end, so that each is extended once.
            let mut index = start;
            while let next = only[self.paths[index].ends[far] as usize]
                && next != NONE
            {
                chain.try_push((index, next as usize))?;
                index = next as usize;
                run.tick(1)?;
            }
            while let Some((index, next)) = chain.pop() {
                let pair = [self.paths[index], self.paths[next]];
                self.paths[index] = self.join(pair[near], pair[far])?;
                run.tick(1)?;
            }
            run.tick(1)?;
        }
        let mut kept = 0;
        for index in 0..self.paths.len() {
            self.paths[kept] = self.paths[index];
            kept += usize::from(only[self.paths[index].ends[near] as usize] == NONE);
            run.tick(1)?;
        }
        self.paths.truncate(kept);
        Ok(())
    }

    fn join(&mut self, first: Path, second: Path) -> Fallible<Path> {
        self.joins.try_push([first.piece, second.piece])?;
        Ok(Path {
            ends: [first.ends[0], second.ends[1]],
            cost: first.cost + second.cost,
            time: first.time + second.time,
            piece: self.num_edges + self.joins.len() - 1,
        })
    }

    /// Appends the component's edges along `path`.
    pub fn expand(&self, run: &Run, path: &Path, edges: &mut Vec<u32>) -> Fallible<()> {
        let mut pending = Vec::new();
        pending.try_push(path.piece)?;
        while let Some(piece) = pending.pop() {
            match piece.checked_sub(self.num_edges) {
                None => edges.try_push(piece as u32)?,
                Some(join) => self.joins[join].iter().rev().try_for_each(|&half| pending.try_push(half))?,
            }
            run.tick(1)?;
        }
        Ok(())
    }
}
