//! A set of numbers that renumbers its members from 0, in order.

use super::bits::{Bits, members_of};
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{tabulate, with_capacity};

pub struct RankSet {
    words: Vec<u64>,
    /// The number of members in the words before each word.
    before: Vec<u32>,
    len: usize,
}

impl RankSet {
    /// Every member is below `limit`. Members may repeat.
    pub fn new(run: &Run, limit: usize, members: impl Iterator<Item = u32>) -> Fallible<RankSet> {
        let mut bits = Bits::new(limit)?;
        for member in members {
            bits.insert(member);
            run.tick(1)?;
        }
        let (words, mut len) = (bits.0, 0);
        let before = tabulate(run, words.len(), |word| {
            let before = len;
            len += words[word].count_ones();
            before
        })?;
        Ok(RankSet { words, before, len: len as usize })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn rank(&self, member: u32) -> u32 {
        let word = member as usize / 64;
        self.before[word] + (self.words[word] & ((1 << (member % 64)) - 1)).count_ones()
    }

    pub fn members(&self, run: &Run) -> Fallible<Vec<u32>> {
        let mut members = with_capacity(self.len)?;
        for (index, &word) in self.words.iter().enumerate() {
            members.extend(members_of(index, word));
            run.tick(1 + word.count_ones() as usize)?;
        }
        Ok(members)
    }
}
