//! The weights `cost - value * time` in floating point, one at a time or eight, with the same bits either way.

use std::ops::Range;

use super::net::Net;
use crate::host::simd::{Lanes, prefetch};
use crate::number::Scalar;

/// Plain slices, which a hot loop can keep in registers.
#[derive(Clone, Copy)]
pub struct Weigher<'a, W> {
    costs: &'a [W],
    times: Option<&'a [W]>,
    sign: f64,
    per_time: f64,
}

impl<W: Scalar> Net<'_, W> {
    /// A cycle's weights sum to less than zero if it beats `value`.
    #[inline(always)]
    pub fn weigher(&self, value: f64) -> Weigher<'_, W> {
        Weigher {
            costs: &self.costs,
            times: self.times.as_deref(),
            sign: self.objective.sign(),
            per_time: -value,
        }
    }

    #[inline(always)]
    pub fn weight(&self, edge: usize, value: f64) -> f64 {
        self.weigher(value).one(edge)
    }
}

impl<W: Scalar> Weigher<'_, W> {
    /// The weights `factor * cost - value * time`.
    pub fn with_costs_times(self, factor: f64) -> Self {
        Weigher { sign: self.sign * factor, ..self }
    }

    /// The same, with the compiler told whether there are times.
    #[inline(always)]
    pub fn known<const TIMED: bool>(self) -> Self {
        debug_assert_eq!(TIMED, self.times.is_some());
        Weigher { times: TIMED.then(|| &self.times.unwrap_or_default()[..self.costs.len()]), ..self }
    }

    /// The same for the first edges alone, so that one bounds check serves other arrays of this length too.
    #[inline(always)]
    pub fn up_to(self, count: usize) -> Self {
        Weigher { costs: &self.costs[..count], times: self.times.map(|times| &times[..count]), ..self }
    }

    #[inline(always)]
    pub fn cost(self, edge: usize) -> f64 {
        self.sign * self.costs[edge].approximate()
    }

    #[inline(always)]
    pub fn time(self, edge: usize) -> f64 {
        self.times.map_or(1.0, |times| times[edge].approximate())
    }

    /// Never NaN.
    #[inline(always)]
    pub fn ratio(self, edge: usize) -> f64 {
        self.times.map_or(self.cost(edge), |times| {
            self.cost(edge) / (times[edge].approximate() + f64::MIN_POSITIVE)
        })
    }

    /// The ratios of cost to time of the eight edges from `first` on. None is NaN.
    #[inline(always)]
    pub fn eight_ratios<L: Lanes>(self, lanes: L, first: usize) -> L::Eight {
        let costs = lanes.multiply(lanes.splat(self.sign), load(lanes, self.costs, first));
        let Some(times) = self.times else { return costs };
        lanes.divide(costs, lanes.add(load(lanes, times, first), lanes.splat(f64::MIN_POSITIVE)))
    }

    #[inline(always)]
    pub fn one(self, edge: usize) -> f64 {
        let shift = self.times.map_or(self.per_time, |times| self.per_time * times[edge].approximate());
        self.sign * self.costs[edge].approximate() + shift
    }

    /// The weights of the eight edges from `first` on. Lanes past the last edge mean nothing.
    #[inline(always)]
    pub fn eight<L: Lanes>(self, lanes: L, first: usize) -> L::Eight {
        let mut shift = lanes.splat(self.per_time);
        if let Some(times) = self.times {
            shift = lanes.multiply(shift, load(lanes, times, first));
        }
        lanes.add(lanes.multiply(lanes.splat(self.sign), load(lanes, self.costs, first)), shift)
    }

    /// The weights of the 32 edges from `first` on, which must all be there.
    #[inline(always)]
    pub fn thirty_two<L: Lanes>(self, lanes: L, first: usize) -> [L::Eight; 4] {
        let (sign, per_time) = (lanes.splat(self.sign), lanes.splat(self.per_time));
        let (mut weights, mut shifts) = (load_four(lanes, self.costs, first), [per_time; 4]);
        if let Some(times) = self.times {
            shifts = load_four(lanes, times, first);
            for shift in &mut shifts {
                *shift = lanes.multiply(per_time, *shift);
            }
        }
        for at in 0..4 {
            weights[at] = lanes.add(lanes.multiply(sign, weights[at]), shifts[at]);
        }
        weights
    }

    /// Bit `i` is set if the weight of edge `edges.start + i` is below `limit`, for the first 32 edges.
    #[inline(always)]
    pub fn lighter(self, lanes: impl Lanes, edges: Range<usize>, limit: f64) -> u32 {
        let mut mask = 0;
        if edges.len() >= 32 {
            let [a, b, c, d] = self.thirty_two(lanes, edges.start);
            if lanes.below(lanes.lesser(lanes.lesser(a, b), lanes.lesser(c, d)), limit, 8) != 0 {
                for (skip, eight) in [(0, a), (8, b), (16, c), (24, d)] {
                    mask |= lanes.below(eight, limit, 8) << skip;
                }
            }
            return mask;
        }
        let mut rest = edges.clone();
        loop {
            mask |=
                lanes.below(self.eight(lanes, rest.start), limit, rest.len()) << (rest.start - edges.start);
            if rest.len() <= 8 {
                return mask;
            }
            rest.start += 8;
        }
    }

    #[inline(always)]
    pub fn prefetch(self, edge: usize) {
        prefetch(self.costs, edge);
        if let Some(times) = self.times {
            prefetch(times, edge);
        }
    }
}

#[inline(always)]
fn load<L: Lanes, W: Scalar>(lanes: L, values: &[W], first: usize) -> L::Eight {
    if let Some(eight) = values.get(first..first + 8).and_then(<[W]>::first_chunk) {
        return W::load(lanes, eight);
    }
    W::load(lanes, &std::array::from_fn(|lane| values.get(first + lane).copied().unwrap_or(W::ONE)))
}

#[inline(always)]
pub fn load_four<L: Lanes, W: Scalar>(lanes: L, values: &[W], first: usize) -> [L::Eight; 4] {
    let eights = values[first..][..32].as_chunks().0;
    for skip in [256, 264, 272, 280] {
        prefetch(values, first + skip);
    }
    [
        W::load(lanes, &eights[0]),
        W::load(lanes, &eights[1]),
        W::load(lanes, &eights[2]),
        W::load(lanes, &eights[3]),
    ]
}
