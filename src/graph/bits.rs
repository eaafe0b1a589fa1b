//! A set of vertices, a bit each.

use crate::error::Fallible;
use crate::host::memory::zeroed;

pub struct Bits(pub Vec<u64>);

impl Bits {
    pub fn new(limit: usize) -> Fallible<Bits> {
        zeroed(limit.div_ceil(64)).map(Bits)
    }

    /// Returns whether the member is new.
    #[inline(always)]
    pub fn insert(&mut self, member: u32) -> bool {
        let (word, bit) = (&mut self.0[member as usize / 64], 1 << (member % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    /// The members from word `first` on, in order.
    pub fn members_from(&self, first: usize) -> impl Iterator<Item = u32> {
        (first..self.0.len()).flat_map(|index| members_of(index, self.0[index]))
    }
}

/// The members that one word holds.
#[inline(always)]
pub fn members_of(index: usize, mut word: u64) -> impl ExactSizeIterator<Item = u32> {
    (0..word.count_ones()).map(move |_| {
        let member = index as u32 * 64 + word.trailing_zeros();
        word &= word - 1;
        member
    })
}
