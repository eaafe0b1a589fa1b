//! The weights that label correcting works with: any function of an edge, or a net's in doubles.

use crate::graph::Weigher;
use crate::host::simd::{Simd, vectorized};
use crate::kernel::rows;
use crate::kernel::tuning::{EDGES_PER_UNIT_IN_A_LONG_ROW, LONG_ROW};
use crate::number::{Label, Scalar};

/// The most edges that are tested at once.
pub const CHUNK: usize = 64;

pub trait Weights<L: Label> {
    /// `None` for an edge to leave out.
    fn of(&self, edge: usize) -> Option<L>;

    /// A bit for each edge from `first` on that is violated, if its source has the label `own`. It adds to `work`.
    #[inline(always)]
    fn violated(&self, own: &L, first: usize, targets: &[u32], labels: &[L], work: &mut usize) -> u64 {
        *work += 2 * L::WORK * targets.len();
        let is_violated = |at: usize| {
            self.of(first + at).is_some_and(|weight| own.minus(&weight) > labels[targets[at] as usize])
        };
        (0..targets.len()).fold(0, |mask, at| mask | u64::from(is_violated(at)) << at)
    }

    fn prefetch(&self, _edge: usize) {}
}

impl<L: Label, F: Fn(usize) -> Option<L>> Weights<L> for F {
    #[inline(always)]
    fn of(&self, edge: usize) -> Option<L> {
        self(edge)
    }
}

/// A violation counts only if it passes `absolute + relative * |label|`, as a smaller one may be rounding error.
pub struct Rounded<'a, W> {
    pub weigher: Weigher<'a, W>,
    pub simd: Simd,
    pub absolute: f64,
    pub relative: f64,
}

impl<W: Scalar> Weights<f64> for Rounded<'_, W> {
    #[inline(always)]
    fn of(&self, edge: usize) -> Option<f64> {
        Some(self.weigher.one(edge))
    }

    #[inline(always)]
    fn violated(&self, own: &f64, first: usize, targets: &[u32], labels: &[f64], work: &mut usize) -> u64 {
        let (limit, weigher) = (own - (self.absolute + self.relative * own.abs()), self.weigher);
        if targets.len() >= LONG_ROW {
            *work += targets.len() / EDGES_PER_UNIT_IN_A_LONG_ROW;
            return vectorized!(self.simd, |lanes| rows::below(
                lanes, weigher, first, targets, labels, limit
            ));
        }
        *work += 2 * targets.len();
        let is_violated = |at: usize| weigher.one(first + at) + labels[targets[at] as usize] < limit;
        (0..targets.len()).fold(0, |mask, at| mask | u64::from(is_violated(at)) << at)
    }

    #[inline(always)]
    fn prefetch(&self, edge: usize) {
        self.weigher.prefetch(edge);
    }
}
