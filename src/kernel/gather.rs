//! The best edge of a long row, found eight edges at a time.

use std::ops::Range;

use crate::graph::Net;
use crate::host::simd::{Lanes, Simd, vectorized};
use crate::number::Scalar;

pub const LONG_ROW: usize = 64;

pub struct Gather<'a, W: Scalar> {
    pub net: &'a Net<'a, W>,
    pub value: f64,
    pub potentials: &'a [f64],
    /// No potential is below this.
    pub lowest: f64,
}

impl<W: Scalar> Gather<'_, W> {
    /// The least potential below `least` that an edge of the row gives its source, and the first such edge.
    #[inline(always)]
    pub fn lightest(&self, lanes: impl Lanes, row: Range<usize>, mut least: f64) -> Option<(f64, usize)> {
        let (weigher, targets, mut chosen) =
            (self.net.weigher(self.value), &self.net.targets[row.clone()], None);
        let is_matrix = self.net.targets.is_matrix();
        for (first, targets) in row.step_by(32).zip(targets.chunks(32)) {
            if let Some(all) = targets.first_chunk::<32>()
                && (is_matrix || are_consecutive(all))
            {
                let mut through = weigher.thirty_two(lanes, first);
                let beyond = self.potentials[all[0] as usize..][..32].as_chunks().0;
                for at in 0..4 {
                    through[at] = lanes.add(through[at], lanes.load(&beyond[at]));
                }
                let [a, b, c, d] = through;
                if lanes.below(lanes.lesser(lanes.lesser(a, b), lanes.lesser(c, d)), least, 8) == 0 {
                    continue;
                }
            }
            for (first, targets) in (first..).step_by(8).zip(targets.chunks(8)) {
                weigher.prefetch(first + 256);
                let weights = weigher.eight(lanes, first);
                // Many edges are too heavy whatever their target, which shows without a look at it.
                if lanes.below(weights, least - self.lowest, targets.len()) == 0 {
                    continue;
                }
                let through = lanes.add(weights, gather_eight(lanes, self.potentials, targets));
                if lanes.below(through, least, targets.len()) != 0 {
                    let lane;
                    (least, lane) = lanes.least(through, targets.len());
                    chosen = Some((least, first + lane as usize));
                }
            }
        }
        chosen
    }

    /// As [`Gather::lightest`], for a loop that is not itself vectorized.
    #[inline(never)]
    pub fn lightest_with(&self, simd: Simd, row: Range<usize>, least: f64) -> Option<(f64, usize)> {
        vectorized!(simd, |lanes| self.lightest(lanes, row, least))
    }
}

/// The potentials of the first eight `targets`, or zero past the last. Full rows need no gather.
#[inline(always)]
fn gather_eight<L: Lanes>(lanes: L, potentials: &[f64], targets: &[u32]) -> L::Eight {
    if let Some(eight) = targets.first_chunk::<8>()
        && are_consecutive(eight)
        && let Some(consecutive) = potentials[eight[0] as usize..].first_chunk()
    {
        return lanes.load(consecutive);
    }
    lanes.load(&std::array::from_fn(|lane| {
        targets.get(lane).map_or(0.0, |&target| potentials[target as usize])
    }))
}

#[inline(always)]
fn are_consecutive<const N: usize>(targets: &[u32; N]) -> bool {
    (0..N).fold(0, |differs, at| differs | targets[at] ^ (targets[0] + at as u32)) == 0
}
