//! Peeling a graph from its ends, which leaves the cycles (A. B. Kahn, 1962). Unlike a search along one path, it has
//! many independent memory accesses in flight.

use crate::error::Fallible;
use crate::host::Run;

/// Takes off the first `count` items of the queue, and all that this frees. Returns how many those were.
///
/// `remove` gets the queue from its item on, so that it can prefetch. It returns `N` items, and whether each is now
/// free. The queue must have room for `N` more than can be freed, as they are stored without a branch.
#[inline(always)]
pub fn peel<T: Copy, const N: usize>(
    run: &Run,
    queue: &mut [T],
    mut count: usize,
    mut remove: impl FnMut(&[T]) -> [(T, bool); N],
) -> Fallible<usize> {
    let mut head = 0;
    while head < count {
        let block = head..count.min(head + 4096);
        head = block.end;
        run.tick(block.len())?;
        for index in block {
            for (item, is_free) in remove(&queue[index..count]) {
                queue[count] = item;
                count += usize::from(is_free);
            }
        }
    }
    Ok(count)
}
