//! Cuts the tight edges down to those on cycles, and hands them to the exact step.

use std::hint::select_unpredictable;

use crate::error::Fallible;
use crate::graph::components::Components;
use crate::graph::{Arc, Cycle, Net};
use crate::host::memory::zeroed;
use crate::host::simd::prefetch;
use crate::host::{Run, blocks};
use crate::kernel::peel::peel;
use crate::kernel::scan::retain;
use crate::number::Scalar;

/// Replaces `cycle` with the best cycle among `arcs`, if that is better. `known` of the arcs are those of
/// `cycle` itself: all of them, or 0 if that is not known.
pub fn improve_within<W: Scalar>(
    run: &Run,
    net: &Net<W>,
    mut arcs: Vec<Arc>,
    known: usize,
    cycle: &mut Cycle,
) -> Fallible<()> {
    for backwards in [false, true] {
        if arcs.len() > known {
            trim(run, net.num_vertices(), &mut arcs, backwards)?;
        }
    }
    if arcs.len() == known {
        return Ok(());
    }
    let trimmed = net.of_arcs(run, &std::mem::take(&mut arcs))?;
    let components = Components::new(run, &trimmed)?;
    let cyclic = trimmed.arcs_where(run, |arc| components.joins(arc.source, arc.target))?;
    if cyclic.len() == known {
        return Ok(());
    }
    if 2 * cyclic.len() > trimmed.num_edges() {
        return super::improve_on(run, &trimmed, &components.order, net, cycle);
    }
    let part = trimmed.of_arcs(run, &cyclic)?;
    super::improve_on(run, &part, &Components::new(run, &part)?.order, net, cycle)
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
