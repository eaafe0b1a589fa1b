//! Exact values in order. A merge sort, so that it can be stopped.

use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{tabulate, zeroed};
use crate::number::Ratio;

/// The positions below `count`, by rising value. Equal ones stay in their order.
pub fn ascending<'a>(run: &Run, count: usize, value: &dyn Fn(usize) -> &'a Ratio) -> Fallible<Vec<u32>> {
    let rounded = tabulate(run, count, |at| value(at).round())?;
    let compare = |a: u32, b: u32| {
        let (a, b) = (a as usize, b as usize);
        rounded[a].total_cmp(&rounded[b]).then_with(|| value(a).cmp(value(b)))
    };
    let (mut sorted, mut spare): (_, Vec<u32>) = (tabulate(run, count, |at| at as u32)?, zeroed(count)?);
    let mut width = 1;
    while width < count {
        for (runs, merged) in sorted.chunks(2 * width).zip(spare.chunks_mut(2 * width)) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            for slot in merged {
                let from_left = right.is_empty() || !left.is_empty() && compare(left[0], right[0]).is_le();
                let side = if from_left { &mut left } else { &mut right };
                (*slot, *side) = (side[0], &side[1..]);
                run.tick(2)?;
            }
        }
        std::mem::swap(&mut sorted, &mut spare);
        width *= 2;
    }
    Ok(sorted)
}
