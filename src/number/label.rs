//! The number traits. An algorithm written over them runs in `f64`, `i128`, 256 bits or any width.

use dashu_int::IBig;
use ethnum::I256;

/// A path length.
pub trait Label: Clone + PartialOrd {
    const ZERO: Self;
    /// What one operation costs, in the units of `Run::tick`.
    const WORK: usize = 1;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

/// An exact path length. [`with_integer`] picks a type too wide to overflow.
pub trait Integer: Label + Ord {
    fn from_big(value: &IBig) -> Self;
    fn to_big(&self) -> IBig;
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
label!(i128, 0, 1);
label!(I256, I256::ZERO, 2);
label!(IBig, IBig::ZERO, 16);

impl Integer for i128 {
    fn from_big(value: &IBig) -> Self {
        value.try_into().expect("the width was chosen to fit")
    }

    fn to_big(&self) -> IBig {
        (*self).into()
    }

    #[inline(always)]
    fn times(&self, (mantissa, shift): (i64, u32)) -> Self {
        (self * i128::from(mantissa)) << shift
    }
}

impl Integer for I256 {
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
            ..128 => {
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
