//! The vertices by key. Only those up to a limit are in the heap, as most keys are never needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::error::{Fallible, Halt};
use crate::host::Run;
use crate::host::memory::collect;
use crate::kernel::sample;
use crate::number::Scalar;

/// The limit is chosen from this many keys. It starts at the lowest, and its rank doubles each time.
const SAMPLE: usize = 256;

pub struct Queue {
    keys: Vec<f64>,
    /// A key above its vertex, as one integer. An entry whose key is not the vertex's is out of date.
    heap: BinaryHeap<Reverse<i128>>,
    limit: f64,
    /// Above the limit. A higher key need not be worked out yet: this will do in its place.
    pub horizon: f64,
    rank: usize,
}

impl Queue {
    pub fn new(keys: Vec<f64>) -> Queue {
        Queue { keys, heap: BinaryHeap::new(), limit: f64::NEG_INFINITY, horizon: f64::INFINITY, rank: 1 }
    }

    pub fn forget_keys(&mut self) {
        self.keys.fill(f64::NEG_INFINITY);
    }

    #[inline(always)]
    pub fn set(&mut self, vertex: u32, key: f64) -> Fallible<()> {
        self.keys[vertex as usize] = key;
        if key <= self.limit { self.push(vertex, key) } else { Ok(()) }
    }

    /// A vertex of least key, unless that is infinite. The caller must set its key again.
    #[inline(always)]
    pub fn pop(&mut self, run: &Run) -> Fallible<Option<(u32, f64)>> {
        loop {
            if self.heap.len() > self.keys.len() + 64 {
                self.fill(run)?;
            }
            let Some(Reverse(entry)) = self.heap.pop() else {
                if self.limit == f64::MAX {
                    return Ok(None);
                }
                self.raise_limit()?;
                self.fill(run)?;
                continue;
            };
            let (vertex, key) = (entry as u32, f64::from_key((entry >> 32) as i64));
            if self.keys[vertex as usize] == key {
                return Ok(Some((vertex, key)));
            }
            run.tick(4)?;
        }
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, key: f64) -> Fallible<()> {
        self.heap.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        self.heap.push(Reverse(i128::from(key.key()) << 32 | i128::from(vertex)));
        Ok(())
    }

    fn raise_limit(&mut self) -> Fallible<()> {
        let count = SAMPLE.min(self.keys.len() / 8);
        let mut sample = collect(sample::positions(self.keys.len(), count).map(|at| self.keys[at]))?;
        let mut at_rank = |rank: usize| match rank < sample.len() {
            true => *sample.select_nth_unstable_by(rank, f64::total_cmp).1,
            false => f64::INFINITY,
        };
        self.limit = at_rank(self.rank).min(f64::MAX);
        self.horizon =
            Some(at_rank(4 * self.rank + 8)).filter(|&key| key > self.limit).unwrap_or(f64::INFINITY);
        self.rank *= 2;
        Ok(())
    }

    fn fill(&mut self, run: &Run) -> Fallible<()> {
        self.heap.clear();
        for first in (0..self.keys.len()).step_by(16) {
            let block = first..self.keys.len().min(first + 16);
            if self.keys[block.clone()].iter().fold(false, |any, &key| any | (key <= self.limit)) {
                block.into_iter().try_for_each(|vertex| self.set(vertex as u32, self.keys[vertex]))?;
            }
            run.tick(2)?;
        }
        Ok(())
    }
}
