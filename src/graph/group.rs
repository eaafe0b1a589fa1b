//! From keys to groups by a stable counting sort, and from groups back to keys.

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
        // Not `zeroed`, whose pages a scatter would all fault in at once, with no chance to stop.
        let mut offsets: Vec<u32> = tabulate(run, count + 2, |_| 0)?;
        for block in keys.chunks(4096) {
            block.iter().for_each(|&key| offsets[key as usize + 2] += 1);
            run.tick(block.len())?;
        }
        let mut total = 0;
        for block in offsets.chunks_mut(4096) {
            for offset in block.iter_mut() {
                total += *offset;
                *offset = total;
            }
            run.tick(block.len())?;
        }
        // `offsets[key + 1]` starts at its group's start and ends at the next one's.
        let mut items = tabulate(run, keys.len(), |_| 0)?;
        for (position, &key) in (0..).zip(keys) {
            let cursor = &mut offsets[key as usize + 1];
            items[*cursor as usize] = position;
            *cursor += 1;
            run.tick(1)?;
        }
        offsets.pop();
        Ok(Groups { offsets, items })
    }

    pub fn get(&self, key: usize) -> &[u32] {
        &self.items[self.offsets[key] as usize..self.offsets[key + 1] as usize]
    }
}

/// Marks where each row starts and then fills the gaps, so that no branch depends on a row's length.
pub fn row_of_each_edge(run: &Run, offsets: &[u32]) -> Fallible<Vec<u32>> {
    let mut rows: Vec<u32> = zeroed(offsets[offsets.len() - 1] as usize + 1)?;
    for block in blocks(offsets.len(), 1024) {
        run.tick(block.len())?;
        (block.start as u32..).zip(&offsets[block]).for_each(|(row, &start)| rows[start as usize] = row);
    }
    rows.pop();
    let mut row = 0;
    for block in rows.chunks_mut(4096) {
        run.tick(block.len() / 2)?;
        for entry in block {
            row = row.max(*entry);
            *entry = row;
        }
    }
    Ok(rows)
}
