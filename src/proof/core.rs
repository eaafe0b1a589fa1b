//! Cuts the tight edges down to those on cycles, and hands them to the exact step.

use crate::error::Step;
use crate::graph::components::Components;
use crate::graph::{Arc, Cycle, Net};
use crate::host::memory::zeroed;
use crate::host::{Run, blocks};
use crate::number::Stored;

/// Replaces `cycle` with the best cycle among `arcs`, if that is better. `known` of the arcs are those of
/// `cycle` itself: all of them, or 0 if that is not known.
pub fn improve_within<W: Stored>(
    run: &Run,
    net: &Net<W>,
    mut arcs: Vec<Arc>,
    known: usize,
    cycle: &mut Cycle,
) -> Step<()> {
    trim(run, net.num_vertices(), &mut arcs, known)?;
    if arcs.len() == known {
        return Ok(());
    }
    let trimmed = net.of_arcs(run, &std::mem::take(&mut arcs))?;
    let components = Components::new(run, &trimmed)?;
    let cyclic = trimmed.arcs_where(run, |arc| components.joins(arc.source, arc.target))?;
    if cyclic.len() == known {
        return Ok(());
    }
    super::improve_on(run, &trimmed.of_arcs(run, &cyclic)?, net, cycle)
}

/// Drops arcs that no arc leads into or on from, for as long as that is cheaper than strong components.
fn trim(run: &Run, n: usize, arcs: &mut Vec<Arc>, known: usize) -> Step<()> {
    let mut marks: Vec<[u8; 2]> = zeroed(n)?;
    let mut slow_passes = 0;
    for pass in 1..=u8::MAX {
        let before = arcs.len();
        if before == known || slow_passes > if before < 256 { 32 } else { 2 } {
            break;
        }
        for block in arcs.chunks(4096) {
            for arc in block {
                marks[arc.target as usize][0] = pass;
                marks[arc.source as usize][1] = pass;
            }
            run.tick(block.len())?;
        }
        let mut kept = 0;
        for block in blocks(before, 4096) {
            run.tick(block.len())?;
            for index in block {
                let arc = arcs[index];
                arcs[kept] = arc;
                kept += usize::from(
                    (marks[arc.source as usize][0] == pass) & (marks[arc.target as usize][1] == pass),
                );
            }
        }
        arcs.truncate(kept);
        if kept == before {
            break;
        }
        slow_passes += usize::from(kept > before - before / 12);
    }
    Ok(())
}
