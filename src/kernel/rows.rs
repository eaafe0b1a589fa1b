//! Long rows, eight edges at a time. An edge *offers* its source its weight plus its target's potential.

use crate::graph::Weigher;
use crate::host::simd::Lanes;
use crate::number::Scalar;

/// The offers of the 32 edges from `first` on.
#[inline(always)]
pub fn offers<L: Lanes, W: Scalar>(
    lanes: L,
    weigher: Weigher<W>,
    first: usize,
    targets: &[u32; 32],
    potentials: &[f64],
) -> [L::Eight; 4] {
    let (mut offers, beyond) = (weigher.thirty_two(lanes, first), gather(lanes, potentials, targets));
    for at in 0..4 {
        offers[at] = lanes.add(offers[at], beyond[at]);
    }
    offers
}

/// The potentials of 32 targets. In a full row most are consecutive, and need no gather.
#[inline(always)]
pub fn gather<L: Lanes>(lanes: L, potentials: &[f64], targets: &[u32; 32]) -> [L::Eight; 4] {
    let (mut four, start) = ([lanes.splat(0.0); 4], targets[0]);
    let mut differs = targets[31] ^ start.wrapping_add(31);
    if differs == 0 {
        for (at, target) in (0..32).zip(targets) {
            differs |= target ^ (start + at);
        }
    }
    if differs == 0 {
        let run = potentials[start as usize..][..32].as_chunks().0;
        for at in 0..4 {
            four[at] = lanes.load(&run[at]);
        }
    } else {
        for (eight, targets) in four.iter_mut().zip(targets.as_chunks().0) {
            *eight = lanes.gather(potentials, targets);
        }
    }
    four
}

/// The starts of groups of 32 that cover a row of at least that many edges. The last may overlap the one before.
#[inline(always)]
fn groups(targets: &[u32]) -> impl Iterator<Item = (usize, &[u32; 32])> {
    (0..targets.len())
        .step_by(32)
        .map(|at| at.min(targets.len() - 32))
        .map(|at| (at, &targets[at..][..32].as_chunks().0[0]))
}

/// A bit for each of 32 to 64 edges whose offer is below `limit`.
#[inline(always)]
pub fn below<W: Scalar>(
    lanes: impl Lanes,
    weigher: Weigher<W>,
    first: usize,
    targets: &[u32],
    potentials: &[f64],
    limit: f64,
) -> u64 {
    let mut mask = 0;
    for (skip, targets) in groups(targets) {
        let offers = offers(lanes, weigher, first + skip, targets, potentials);
        for (at, &eight) in offers.iter().enumerate() {
            mask |= u64::from(lanes.below(eight, limit, 8)) << (skip + 8 * at);
        }
    }
    mask
}

/// The least offer of a row of 32 edges or more, and an edge that makes it.
#[inline(always)]
pub fn least<L: Lanes, W: Scalar>(
    lanes: L,
    weigher: Weigher<W>,
    first: usize,
    targets: &[u32],
    potentials: &[f64],
) -> (f64, usize) {
    let (mut least, mut places) = (lanes.splat(f64::INFINITY), lanes.splat(0.0));
    for (skip, targets) in groups(targets) {
        let [a, b, c, d] = offers(lanes, weigher, first + skip, targets, potentials);
        let lesser = lanes.lesser(lanes.lesser(a, b), lanes.lesser(c, d));
        places = lanes.choose([lesser, least], [lanes.splat(skip as i32 as f64), places]);
        least = lanes.lesser(lesser, least);
    }
    // Each lane knows its best group of 32, and has four edges in it.
    let (least, lane) = lanes.least(least, 8);
    let start = lanes.to_array(places)[lane as usize % 8] as i32 as usize + lane as usize % 8;
    let is_least = |at: usize| weigher.one(first + at) + potentials[targets[at] as usize] == least;
    let best = (0..3).fold(start + 24, |best, at| {
        std::hint::select_unpredictable(is_least(start + 16 - 8 * at), start + 16 - 8 * at, best)
    });
    (least, first + best)
}
