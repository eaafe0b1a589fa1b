//! The number traits. An algorithm written over them runs in `f64`, in 64, 128 or 256 bits, or any width.

use dashu_int::IBig;
use ethnum::I256;

use super::power_of_two;

/// A path length.
pub trait Label: Clone + PartialOrd {
    const ZERO: Self;
    /// What one operation costs, in the units of `Run::tick`.
    const WORK: usize = 1;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

/// An exact path length. [`with_integer`] picks a type too wide to overflow.
pub trait Integer: Label + Ord + Send + Sync {
    fn from_big(value: &IBig) -> Self;
    fn to_big(&self) -> IBig;
    fn from_word(value: i64) -> Self;
    /// The value, if that is quick to get.
    fn to_words(&self) -> Option<i128>;
    /// A double within two units in the last place, or an infinity.
    fn approximate(&self) -> f64;
    /// `self * mantissa * 2^shift`.
    fn times(&self, factor: (i64, u32)) -> Self;
}

macro_rules! label {
    ($type:ty, $zero:expr, $work:expr) => {
        impl Label for $type {
            const ZERO: Self = $zero;
            const WORK: usize = $work;

            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            #[inline(always)]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
        }
    };
}
label!(f64, 0.0, 1);
label!(i64, 0, 1);
label!(i128, 0, 1);
label!(I256, I256::ZERO, 2);
label!(IBig, IBig::ZERO, 16);

macro_rules! machine_integer {
    ($type:ty) => {
        impl Integer for $type {
            fn from_big(value: &IBig) -> Self {
                value.try_into().expect("the width was chosen to fit")
            }

            fn to_big(&self) -> IBig {
                (*self).into()
            }

            #[inline(always)]
            fn from_word(value: i64) -> Self {
                value.into()
            }

            #[inline(always)]
            fn to_words(&self) -> Option<i128> {
                Some((*self).into())
            }

            #[inline(always)]
            fn approximate(&self) -> f64 {
                // Two words convert much faster than one wide integer.
                let (magnitude, sign) = (u128::from(self.unsigned_abs()), if *self < 0 { -1.0 } else { 1.0 });
                sign * ((magnitude >> 64) as u64 as f64 * power_of_two(64) + magnitude as u64 as f64)
            }

            #[inline(always)]
            fn times(&self, (mantissa, shift): (i64, u32)) -> Self {
                (self * Self::from(mantissa)) << shift
            }
        }
    };
}
machine_integer!(i64);
machine_integer!(i128);

impl Integer for I256 {
    fn from_word(value: i64) -> Self {
        value.into()
    }

    fn to_words(&self) -> Option<i128> {
        i128::try_from(*self).ok()
    }

    fn approximate(&self) -> f64 {
        self.as_f64()
    }

    fn from_big(value: &IBig) -> Self {
        let low = u128::try_from(value & IBig::from(u128::MAX)).expect("masked to 128 bits");
        I256::from_words(i128::from_big(&(value >> 128)), low as i128)
    }

    fn to_big(&self) -> IBig {
        let (high, low) = self.into_words();
        (IBig::from(high) << 128) + low as u128
    }

    #[inline]
    fn times(&self, (mantissa, shift): (i64, u32)) -> Self {
        (self * I256::from(mantissa)) << shift
    }
}

impl Integer for IBig {
    fn from_word(value: i64) -> Self {
        value.into()
    }

    fn to_words(&self) -> Option<i128> {
        i128::try_from(self).ok()
    }

    fn approximate(&self) -> f64 {
        self.to_f64().value()
    }

    fn from_big(value: &IBig) -> Self {
        value.clone()
    }

    fn to_big(&self) -> IBig {
        self.clone()
    }

    fn times(&self, (mantissa, shift): (i64, u32)) -> Self {
        (self * mantissa) << shift as usize
    }
}

/// Evaluates `$body` with `$Integer` naming the narrowest type that holds `$bits` bits and a sign.
macro_rules! with_integer {
    ($bits:expr, $Integer:ident => $body:expr) => {
        match $bits {
            ..64 => {
                type $Integer = i64;
                $body
            }
            64..128 => {
                type $Integer = i128;
                $body
            }
            128..256 => {
                type $Integer = ethnum::I256;
                $body
            }
            _ => {
                type $Integer = dashu_int::IBig;
                $body
            }
        }
    };
}
pub(crate) use with_integer;
