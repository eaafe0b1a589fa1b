//! The weights `cost - value * time` as exact integers, all scaled by one positive factor.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::net::Net;
use crate::error::Fallible;
use crate::host::Run;
use crate::host::memory::reserve_integers;
use crate::number::Objective;
use crate::number::{Grid, Integer, Ratio, Scalar};

/// The fixed-point formats of a net's costs and times.
#[derive(Clone, Copy)]
pub struct Grids {
    pub cost: Grid,
    pub time: Grid,
}

impl Grids {
    pub fn new<W: Scalar>(run: &Run, net: &Net<W>) -> Fallible<Grids> {
        let grid = |values: &[W]| -> Fallible<Grid> {
            let mut grid: Option<Grid> = None;
            for block in values.chunks(4096) {
                grid = grid.into_iter().chain(Grid::of(block.iter().copied())).reduce(Grid::join);
                run.tick(block.len())?;
            }
            Ok(grid.unwrap_or(Grid::UNIT))
        };
        Ok(Grids { cost: grid(&net.costs)?, time: net.times.as_deref().map_or(Ok(Grid::UNIT), grid)? })
    }
}

/// A scaled weight is `per_cost * cost - per_time * time`, with cost and time in their grids' units.
pub struct Scale {
    grids: Grids,
    per_cost: IBig,
    per_time: IBig,
    /// A scaled 1 is `2^exponent / denominator`.
    denominator: IBig,
    exponent: i32,
    /// Enough for any sum of eight simple paths.
    pub bits: usize,
}

impl Scale {
    /// At a `value` of positive infinity, the weight is minus the time.
    pub fn new<W: Scalar>(net: &Net<W>, grids: Grids, value: &Ratio) -> Scale {
        let shift_exponent = value.exponent + grids.time.exponent;
        let exponent = match (value.is_finite(), value.numerator.is_zero()) {
            (false, _) => shift_exponent,
            (_, true) => grids.cost.exponent,
            _ => grids.cost.exponent.min(shift_exponent),
        };
        let per_cost = &value.denominator << (grids.cost.exponent - exponent).max(0) as usize;
        let per_time = &value.numerator << (shift_exponent - exponent).max(0) as usize;
        let weight_bits =
            (per_cost.bit_len() + grids.cost.bits()).max(per_time.bit_len() + grids.time.bits()) + 2;
        Scale {
            grids,
            per_cost: if net.objective == Objective::Maximize { -per_cost } else { per_cost },
            per_time,
            denominator: value.denominator.clone(),
            exponent,
            bits: weight_bits + (net.num_vertices() + 1).ilog2() as usize + 4,
        }
    }

    /// Whether doubles up to `magnitude` leave room in [`Scale::bits`] for a path beside them.
    pub fn holds(&self, magnitude: f64) -> bool {
        magnitude.is_finite() && self.to_scaled(magnitude).bit_len() + 3 <= self.bits
    }

    /// A scaled integer near a finite double.
    pub fn to_scaled(&self, number: f64) -> IBig {
        let (mantissa, exponent) = number.split();
        let (product, shift) = (&self.denominator * mantissa, exponent - self.exponent);
        if shift >= 0 { product << shift as usize } else { product >> shift.unsigned_abs() as usize }
    }

    /// The double nearest to what a scaled integer stands for.
    pub fn to_double(&self, scaled: IBig) -> f64 {
        Ratio::new(scaled, self.denominator.clone(), self.exponent).round()
    }

    /// The weights in `I`, for an algorithm that keeps up to `labels` integers at once.
    pub fn weights<'a, I: Integer, W: Scalar>(
        &self,
        net: &'a Net<W>,
        labels: usize,
    ) -> Fallible<Scaled<'a, I, W>> {
        if std::mem::needs_drop::<I>() {
            reserve_integers(labels, self.bits)?;
        }
        let (per_cost, per_time) = (I::from_big(&self.per_cost), I::from_big(&self.per_time));
        Ok(Scaled { net, grids: self.grids, per_cost, per_time })
    }
}

pub struct Scaled<'a, I, W: Scalar> {
    net: &'a Net<'a, W>,
    grids: Grids,
    per_cost: I,
    per_time: I,
}

impl<I: Integer, W: Scalar> Scaled<'_, I, W> {
    /// The scaled weight of an edge, unless it is absent.
    #[inline(always)]
    pub fn get(&self, edge: usize) -> Option<I> {
        let cost = self.net.costs[edge];
        if cost.is_infinite() {
            return None;
        }
        let cost = self.per_cost.times(self.grids.cost.place(cost));
        Some(match &self.net.times {
            None => cost.minus(&self.per_time),
            Some(times) => cost.minus(&self.per_time.times(self.grids.time.place(times[edge]))),
        })
    }
}
