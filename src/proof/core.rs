//! Cuts the tight edges down to those on cycles.

use std::hint::select_unpredictable;

use crate::error::Fallible;
use crate::graph::links::Links;
use crate::graph::rank::RankSet;
use crate::graph::{Arc, Net};
use crate::host::memory::{tabulate, zeroed};
use crate::host::simd::prefetch;
use crate::host::{Run, blocks, trace};
use crate::kernel::scan::retain;
use crate::number::Scalar;
use crate::paths::peel::peel;

/// The edges that may lie on a better cycle.
pub enum Core {
    Empty,
    Arcs(Vec<Arc>),
    /// So many that a copy would not pay.
    All,
}

impl Core {
    /// `known` of the arcs are those of the best cycle: all of them, or 0 if that is not known.
    pub fn of<W: Scalar>(run: &Run, net: &Net<W>, mut arcs: Vec<Arc>, known: usize) -> Fallible<Core> {
        for backwards in [false, true] {
            if arcs.len() > known {
                trim(run, net.num_vertices(), &mut arcs, backwards)?;
            }
        }
        if arcs.len() > known {
            let used = RankSet::new(run, net.num_vertices(), arcs.iter().map(|arc| arc.source))?;
            let ranked =
                |arc: Arc| Arc { source: used.rank(arc.source), target: used.rank(arc.target), ..arc };
            let components =
                Links::by_source(run, used.len(), &tabulate(run, arcs.len(), |at| ranked(arcs[at]))?)?
                    .components(run)?;
            retain(&mut arcs, |arc| components.joins(used.rank(arc.source), used.rank(arc.target)));
        }
        trace!(run, "proof: {} tight edges lie on cycles, and {known} on the best one", arcs.len());
        Ok(match arcs.len() {
            count if count == known => Core::Empty,
            count if count > net.num_edges() / 2 => Core::All,
            _ => Core::Arcs(arcs),
        })
    }
}

/// Drops the arcs that no cycle leads to, or `backwards` those that lead to none.
fn trim(run: &Run, n: usize, arcs: &mut Vec<Arc>, backwards: bool) -> Fallible<()> {
    const LOOKAHEAD: usize = 16;
    let ends = |arc: &Arc| {
        if backwards { [arc.target, arc.source] } else { [arc.source, arc.target] }.map(|end| end as usize)
    };
    // For each vertex, the arcs left that enter it, and a list of those that leave it. Arcs count from 1.
    let (mut vertices, mut siblings): (Vec<[u32; 2]>, Vec<u32>) = (zeroed(n)?, zeroed(arcs.len() + 1)?);
    let (mut queue, mut count): (Vec<u32>, _) = (zeroed(arcs.len() + 2)?, 0);
    let (vertices, siblings, queue) = (&mut vertices[..], &mut siblings[..], &mut queue[..]);
    for block in blocks(arcs.len(), 4096) {
        run.tick(block.len())?;
        for index in block {
            arcs.get(index + LOOKAHEAD)
                .into_iter()
                .for_each(|ahead| prefetch(vertices, ahead.target as usize));
            let [from, to] = ends(&arcs[index]);
            vertices[to][0] += 1;
            siblings[index + 1] = std::mem::replace(&mut vertices[from][1], index as u32 + 1);
        }
    }
    for block in blocks(arcs.len(), 4096) {
        run.tick(block.len())?;
        for index in block {
            queue[count] = index as u32 + 1;
            count += usize::from(vertices[ends(&arcs[index])[0]] == [0, index as u32 + 1]);
        }
    }
    peel(run, queue, count, |waiting| {
        if let Some(&far) = waiting.get(2 * LOOKAHEAD) {
            prefetch(arcs, far as usize - 1);
            prefetch(siblings, far as usize);
            prefetch(vertices, ends(&arcs[waiting[LOOKAHEAD] as usize - 1])[1]);
        }
        let arc = waiting[0] as usize;
        let [entering, first_out] = &mut vertices[ends(&arcs[arc - 1])[1]];
        *entering -= 1;
        [siblings[arc], select_unpredictable(*entering == 0, *first_out, 0)].map(|next| (next, next != 0))
    })?;
    retain(arcs, |arc| vertices[ends(arc)[0]][0] > 0);
    Ok(())
}
