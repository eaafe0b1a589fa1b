//! The target of each edge. A full matrix stores only its first few rows' targets, as the rest repeat them.

use std::borrow::Cow;
use std::ops::{Deref, Index, Range};

use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::{owned, tabulate};

/// A range of edges may be one row, or this long.
pub const LONGEST_WINDOW: usize = 2048;

#[derive(Clone, Copy, Default)]
pub struct Targets<S> {
    listed: S,
    /// The order of the full matrix, or 0 if every target is listed.
    period: u32,
}

impl<'a> Targets<Cow<'a, [u32]>> {
    pub fn of_list(listed: impl Into<Cow<'a, [u32]>>) -> Self {
        Targets { listed: listed.into(), period: 0 }
    }

    pub fn of_matrix(run: &Run, order: usize) -> Fallible<Self> {
        let length = (order * order).min(2 * order + LONGEST_WINDOW);
        Ok(Targets {
            listed: tabulate(run, length, |edge| (edge % order) as u32)?.into(),
            period: order as u32,
        })
    }

    /// A plain slice, which a hot loop can keep in registers.
    #[inline(always)]
    pub fn view(&self) -> Targets<&[u32]> {
        Targets { listed: &self.listed, period: self.period }
    }

    pub fn borrowed(&self) -> Targets<Cow<'_, [u32]>> {
        Targets { listed: Cow::Borrowed(&self.listed), period: self.period }
    }

    /// The list, which must be owned.
    pub fn list_mut(&mut self) -> &mut Vec<u32> {
        self.listed.to_mut()
    }

    pub fn into_owned(self, run: &Run) -> Fallible<Targets<Cow<'static, [u32]>>> {
        Ok(Targets { listed: owned(run, self.listed)?.into(), period: self.period })
    }
}

impl<S: Deref<Target = [u32]>> Targets<S> {
    #[inline(always)]
    pub fn is_matrix(&self) -> bool {
        self.period != 0
    }

    /// The first targets, for prefetching. They are all if there are at most [`LONGEST_WINDOW`].
    #[inline(always)]
    pub fn listed(&self) -> &[u32] {
        &self.listed
    }
}

impl<S: Deref<Target = [u32]>> Index<usize> for Targets<S> {
    type Output = u32;

    /// The bounds check doubles as the test for a matrix, so a list pays nothing for it.
    #[inline(always)]
    fn index(&self, edge: usize) -> &u32 {
        self.listed.get(edge).unwrap_or_else(|| &repeated(&self.listed, self.period, edge, 1)[0])
    }
}

impl<S: Deref<Target = [u32]>> Index<Range<usize>> for Targets<S> {
    type Output = [u32];

    #[inline(always)]
    fn index(&self, edges: Range<usize>) -> &[u32] {
        let (first, count) = (edges.start, edges.len());
        self.listed.get(edges).unwrap_or_else(|| &repeated(&self.listed, self.period, first, count)[..count])
    }
}

#[cold]
#[inline]
fn repeated(listed: &[u32], period: u32, first: usize, count: usize) -> &[u32] {
    &listed[(first as u32 % period) as usize..][..count]
}
