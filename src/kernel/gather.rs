//! The best edge of a long row, found eight edges at a time.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::graph::bits::members_of;
use crate::graph::{Net, Weigher};
use crate::host::simd::{Lanes, Simd, vectorized};
use crate::number::Scalar;

pub const LONG_ROW: usize = 64;

pub fn has_long_rows<W: Scalar>(net: &Net<W>) -> bool {
    net.num_edges() / LONG_ROW >= net.num_vertices()
}

pub struct Gather<'a, W: Scalar> {
    pub net: &'a Net<'a, W>,
    pub value: f64,
    pub potentials: &'a [f64],
    /// No potential is below this.
    pub lowest: f64,
}

impl<W: Scalar> Gather<'_, W> {
    /// The potentials that the 32 edges from `first` on would give their source, if their targets are consecutive.
    #[inline(always)]
    fn consecutive<L: Lanes>(&self, lanes: L, first: usize, targets: &[u32]) -> Option<[L::Eight; 4]> {
        let beyond = consecutive_potentials(self.net, self.potentials, targets)?;
        let mut through = self.net.weigher(self.value).thirty_two(lanes, first);
        for at in 0..4 {
            through[at] = lanes.add(through[at], lanes.load(&beyond[at]));
        }
        Some(through)
    }

    /// Calls `take` with each edge of the row that gives its source a potential below `limit`, and that potential.
    /// It returns the next limit, which is no higher.
    #[inline(always)]
    pub fn each_below(
        &self,
        lanes: impl Lanes,
        row: Range<usize>,
        mut limit: f64,
        mut take: impl FnMut(usize, f64) -> f64,
    ) {
        let (weigher, targets) = (self.net.weigher(self.value), &self.net.targets[row.clone()]);
        for (first, targets) in row.step_by(32).zip(targets.chunks(32)) {
            if let Some([a, b, c, d]) = self.consecutive(lanes, first, targets)
                && lanes.below(lanes.lesser(lanes.lesser(a, b), lanes.lesser(c, d)), limit, 8) == 0
            {
                continue;
            }
            for (first, targets) in (first..).step_by(8).zip(targets.chunks(8)) {
                weigher.prefetch(first + 256);
                let weights = weigher.eight(lanes, first);
                // Many edges are too heavy whatever their target, which shows without a look at it.
                if lanes.below(weights, limit - self.lowest, targets.len()) == 0 {
                    continue;
                }
                let through = lanes.add(weights, gather_eight(lanes, self.potentials, targets));
                let mut below = lanes.below(through, limit, targets.len());
                while below != 0 {
                    let lane = below.trailing_zeros() as usize;
                    limit = take(first + lane, lanes.to_array(through)[lane % 8]);
                    below &= (below - 1) & lanes.below(through, limit, 8);
                }
            }
        }
    }

    /// The least potential below `least` that an edge of the row gives its source, and the first such edge.
    #[inline(always)]
    pub fn lightest(&self, lanes: impl Lanes, row: Range<usize>, least: f64) -> Option<(f64, usize)> {
        let mut chosen = None;
        self.each_below(lanes, row, least, |edge, through| chosen.insert((through, edge)).0);
        chosen
    }

    /// For each position of an edge modulo 8, the least potential that the row gives its source, and that edge.
    #[inline(always)]
    pub fn lightest_by_position<L: Lanes>(&self, lanes: L, row: Range<usize>) -> [(f64, usize); 8] {
        let (weigher, targets) = (self.net.weigher(self.value), &self.net.targets[row.clone()]);
        let (mut least, mut chosen, mut here) =
            (lanes.splat(f64::INFINITY), lanes.splat(0.0), lanes.splat(0.0));
        let (groups, rest) = targets.as_chunks::<32>();
        for (first, targets) in row.clone().step_by(32).zip(groups) {
            let (weights, beyond) =
                (weigher.thirty_two(lanes, first), gather_four(lanes, self.net, self.potentials, targets));
            for at in 0..4 {
                let through = lanes.add(weights[at], beyond[at]);
                chosen = lanes.choose([through, least], [here, chosen]);
                (least, here) = (lanes.lesser(through, least), lanes.add(here, lanes.splat(8.0)));
            }
        }
        let (least, chosen) = (lanes.to_array(least), lanes.to_array(chosen));
        let mut best: [_; 8] =
            std::array::from_fn(|lane| (least[lane], row.start + lane + chosen[lane] as u32 as usize));
        for (at, (edge, &target)) in (row.end - rest.len()..).zip(rest).enumerate() {
            let through = weigher.one(edge) + self.potentials[target as usize];
            best[at % 8] = select_unpredictable(through < best[at % 8].0, (through, edge), best[at % 8]);
        }
        best
    }

    /// As [`Gather::lightest`], for a loop that is not itself vectorized.
    #[inline(never)]
    pub fn lightest_with(&self, simd: Simd, row: Range<usize>, least: f64) -> Option<(f64, usize)> {
        vectorized!(simd, |lanes| self.lightest(lanes, row, least))
    }
}

/// Calls `take` with the potentials, and each edge of the row whose weight and target's potential sum to less than
/// `limit`. No potential may be negative.
#[inline(always)]
pub fn each_short_of_slack<W: Scalar>(
    lanes: impl Lanes,
    (net, weigher): (&Net<W>, Weigher<W>),
    row: Range<usize>,
    limit: f64,
    potentials: &mut [f64],
    mut take: impl FnMut(&mut [f64], usize, usize),
) {
    for (first, targets) in row.clone().step_by(32).zip(net.targets[row].chunks(32)) {
        let mut short = 0;
        if let Some(beyond) = consecutive_potentials(net, potentials, targets) {
            let weights = weigher.thirty_two(lanes, first);
            for at in 0..4 {
                short |= lanes.below(lanes.add(weights[at], lanes.load(&beyond[at])), limit, 8) << (8 * at);
            }
        } else if weigher.lighter(lanes, first..first + targets.len(), limit) != 0 {
            for (skip, targets) in (0..).step_by(8).zip(targets.chunks(8)) {
                let through =
                    lanes.add(weigher.eight(lanes, first + skip), gather_eight(lanes, potentials, targets));
                short |= lanes.below(through, limit, targets.len()) << skip;
            }
        }
        for at in members_of(0, short.into()).map(|at| at as usize) {
            take(potentials, first + at, targets[at] as usize);
        }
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
    if let Some(eight) = targets.first_chunk::<8>() {
        return lanes.load(&std::array::from_fn(|lane| potentials[eight[lane] as usize]));
    }
    lanes.load(&std::array::from_fn(|lane| {
        targets.get(lane).map_or(0.0, |&target| potentials[target as usize])
    }))
}

/// The potentials of 32 targets.
#[inline(always)]
pub fn gather_four<L: Lanes, W: Scalar>(
    lanes: L,
    net: &Net<W>,
    potentials: &[f64],
    targets: &[u32; 32],
) -> [L::Eight; 4] {
    let mut four = [lanes.splat(0.0); 4];
    if let Some(consecutive) = consecutive_potentials(net, potentials, targets) {
        for at in 0..4 {
            four[at] = lanes.load(&consecutive[at]);
        }
    } else {
        for (eight, targets) in four.iter_mut().zip(targets.as_chunks::<8>().0) {
            *eight = lanes.load(&std::array::from_fn(|lane| potentials[targets[lane] as usize]));
        }
    }
    four
}

#[inline(always)]
fn are_consecutive<const N: usize>(targets: &[u32; N]) -> bool {
    (0..N).fold(0, |differs, at| differs | targets[at] ^ (targets[0] + at as u32)) == 0
}

/// The potentials of the first 32 `targets`, if those are consecutive.
#[inline(always)]
fn consecutive_potentials<'a, W: Scalar>(
    net: &Net<W>,
    potentials: &'a [f64],
    targets: &[u32],
) -> Option<&'a [[f64; 8]; 4]> {
    let targets = targets.first_chunk::<32>()?;
    let is_run =
        net.targets.is_matrix() || targets[31].wrapping_sub(targets[0]) == 31 && are_consecutive(targets);
    if is_run { potentials[targets[0] as usize..].as_chunks().0.first_chunk() } else { None }
}
