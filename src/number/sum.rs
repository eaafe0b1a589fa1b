//! Exact sums of weights.

use dashu_int::IBig;

use super::Scalar;

/// The exponent of the smallest positive double.
const LEAST_EXPONENT: i32 = -1074;

/// The exact sum of some finite values as `(integer, exponent)`, unless that may overflow.
#[inline]
pub fn short_sum<W: Scalar>(values: impl Iterator<Item = W>) -> Option<(i128, i32)> {
    let shifted = |term: i128, shift: i32| {
        (term.unsigned_abs().leading_zeros() as i32 > shift + 1).then(|| term << shift)
    };
    values.map(W::split).filter(|term| term.0 != 0).try_fold((0, 0), |(sum, unit), (mantissa, exponent)| {
        if sum == 0 {
            return Some((mantissa.into(), exponent));
        }
        let finest = exponent.min(unit);
        Some((shifted(sum, unit - finest)? + shifted(mantissa.into(), exponent - finest)?, finest))
    })
}

/// The exact sum of fewer than 2^31 finite values. One accumulator for each 32 exponents keeps big integers
/// out of the loop.
pub struct LongSum([i128; 66]);

impl LongSum {
    pub const ZERO: LongSum = LongSum([0; 66]);

    #[inline(always)]
    pub fn add<W: Scalar>(&mut self, value: W) {
        let (mantissa, exponent) = value.split();
        let place = (exponent - LEAST_EXPONENT) as usize;
        self.0[place / 32] += i128::from(mantissa) * (1 << (place % 32));
    }

    /// The sum as `(integer, exponent)`.
    pub fn total(&self) -> (IBig, i32) {
        let Some(lowest) = self.0.iter().position(|&column| column != 0) else { return (IBig::ZERO, 0) };
        let sum = self.0[lowest..].iter().rev().fold(IBig::ZERO, |sum, &column| (sum << 32) + column);
        (sum, LEAST_EXPONENT + 32 * lowest as i32)
    }
}
