//! What one pass can learn about an array of numbers.

use super::Scalar;
use crate::error::Fallible;
use crate::host::simd::{FEW, vectorized};
use crate::host::{Run, blocks};

#[derive(Clone, Copy, Debug)]
pub struct Extent<W> {
    pub min: W,
    pub max: W,
    pub has_nan: bool,
    /// If true, no value has a fraction.
    pub whole: bool,
}

impl<W: Scalar> Extent<W> {
    pub const EMPTY: Self = Extent { min: W::HIGHEST, max: W::LOWEST, has_nan: false, whole: true };

    #[inline(always)]
    pub fn of(run: &Run, values: &[W]) -> Fallible<Self> {
        if values.len() > FEW {
            return Self::of_many(run, values);
        }
        let bounds = |extent: Self, &value| extent.join(Extent { whole: true, ..Self::single(value) });
        let whole = values.iter().all(|value| value.is_whole());
        Ok(Extent { whole, ..values.iter().fold(Self::EMPTY, bounds) })
    }

    fn of_many(run: &Run, values: &[W]) -> Fallible<Self> {
        let (simd, mut extent) = (run.simd, Self::EMPTY);
        run.map(
            values.len() / 8,
            blocks(values.len(), 1 << 16),
            |block| Ok(vectorized!(simd, |_| Self::of_block(&values[block]))),
            |part| {
                extent = extent.join(part);
                Ok(())
            },
        )?;
        Ok(extent)
    }

    #[inline(always)]
    pub fn single(value: W) -> Self {
        Extent { min: value, max: value, has_nan: value.is_nan(), whole: value.is_whole() }
    }

    #[inline(always)]
    pub fn join(self, other: Self) -> Self {
        Extent {
            min: if other.min < self.min { other.min } else { self.min },
            max: if other.max > self.max { other.max } else { self.max },
            has_nan: self.has_nan | other.has_nan,
            whole: self.whole & other.whole,
        }
    }

    /// The greatest absolute value, or 0 if there are no values.
    pub fn magnitude(self) -> f64 {
        (-self.min.approximate()).max(self.max.approximate()).max(0.0)
    }

    #[inline(always)]
    fn of_block(values: &[W]) -> Self {
        // Integer keys, because the compiler may not reorder a floating-point reduction.
        let (mut low, mut high, mut fractions) = (i64::MAX, i64::MIN, 0);
        for value in values {
            (low, high) = (low.min(value.key()), high.max(value.key()));
            fractions += u64::from(!value.is_whole());
        }
        let (min, max) = (W::from_key(low), W::from_key(high));
        Extent { min, max, has_nan: min.is_nan() | max.is_nan(), whole: fractions == 0 }
    }
}
