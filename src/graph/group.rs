//! From keys to groups by a stable counting sort, and from groups back to keys.

use bytemuck::Zeroable;

use crate::error::Fallible;
use crate::host::memory::{tabulate, zeroed};
use crate::host::{Run, blocks};

/// Positions grouped by their key, ascending within each group.
pub struct Groups {
    pub offsets: Vec<u32>,
    pub items: Vec<u32>,
}

impl Groups {
    /// Every key is below `count`.
    pub fn new(run: &Run, count: usize, keys: &[u32]) -> Fallible<Groups> {
        let (offsets, items) = sort_by_key(run, count, keys.len(), |at| keys[at], |at| at as u32)?;
        Ok(Groups { offsets, items })
    }

    pub fn get(&self, key: usize) -> &[u32] {
        &self.items[self.offsets[key] as usize..self.offsets[key + 1] as usize]
    }
}

/// The offset of each key's group, and the items in those groups.
#[inline(always)]
pub fn sort_by_key<T: Zeroable + Copy>(
    run: &Run,
    count: usize,
    length: usize,
    key: impl Fn(usize) -> u32,
    item: impl Fn(usize) -> T,
) -> Fallible<(Vec<u32>, Vec<T>)> {
    let mut tally = Tally::new(run, count)?;
    for block in blocks(length, 4096) {
        run.tick(block.len())?;
        block.for_each(|at| tally.count(key(at)));
    }
    let mut items = tally.make_room(run)?;
    for block in blocks(length, 4096) {
        run.tick(block.len())?;
        block.for_each(|at| items[tally.place(key(at))] = item(at));
    }
    Ok((tally.into_offsets(), items))
}

/// The steps of a counting sort: count each key, make room, and place each key again.
pub struct Tally(Vec<u32>);

impl Tally {
    pub fn new(run: &Run, count: usize) -> Fallible<Tally> {
        // Not `zeroed`, whose pages a scatter would all fault in at once, with no chance to stop.
        tabulate(run, count + 2, |_| 0).map(Tally)
    }

    #[inline(always)]
    pub fn count(&mut self, key: u32) {
        self.0[key as usize + 2] += 1;
    }

    pub fn make_room<T: Zeroable + Copy>(&mut self, run: &Run) -> Fallible<Vec<T>> {
        let mut total = 0;
        for block in self.0.chunks_mut(4096) {
            for offset in block.iter_mut() {
                total += *offset;
                *offset = total;
            }
            run.tick(block.len() / 2)?;
        }
        tabulate(run, total as usize, |_| T::zeroed())
    }

    /// The entry at `key + 1` starts at its group's start, and ends at the next one's.
    #[inline(always)]
    pub fn place(&mut self, key: u32) -> usize {
        let cursor = &mut self.0[key as usize + 1];
        *cursor += 1;
        *cursor as usize - 1
    }

    pub fn into_offsets(mut self) -> Vec<u32> {
        self.0.pop();
        self.0
    }
}

/// The offset of each key's group, if the keys already ascend.
pub fn offsets_if_sorted(run: &Run, count: usize, keys: &[u32]) -> Fallible<Option<Vec<u32>>> {
    for block in blocks(keys.len(), 4096) {
        run.tick(block.len() / 8)?;
        if !keys[block.start.saturating_sub(1)..block.end].is_sorted() {
            return Ok(None);
        }
    }
    let mut offsets = tabulate(run, count + 1, |_| 0)?;
    for block in blocks(keys.len(), 4096) {
        run.tick(block.len() / 2)?;
        block.for_each(|at| offsets[keys[at] as usize + 1] = at as u32 + 1);
    }
    fill_gaps(run, &mut offsets)?;
    Ok(Some(offsets))
}

/// Raises each entry to the greatest before it.
fn fill_gaps(run: &Run, entries: &mut [u32]) -> Fallible<()> {
    let mut greatest = 0;
    for block in entries.chunks_mut(4096) {
        run.tick(block.len() / 2)?;
        for entry in block {
            greatest = greatest.max(*entry);
            *entry = greatest;
        }
    }
    Ok(())
}

/// Marks where each row starts and then fills the gaps, so that no branch depends on a row's length.
pub fn row_of_each_edge(run: &Run, offsets: &[u32]) -> Fallible<Vec<u32>> {
    let mut rows: Vec<u32> = zeroed(offsets[offsets.len() - 1] as usize + 1)?;
    for block in blocks(offsets.len(), 1024) {
        run.tick(block.len())?;
        (block.start as u32..).zip(&offsets[block]).for_each(|(row, &start)| rows[start as usize] = row);
    }
    rows.pop();
    fill_gaps(run, &mut rows)?;
    Ok(rows)
}
