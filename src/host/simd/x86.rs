//! [`Lanes`] in AVX2 and in AVX-512. The compiler's own vectors made the scans several times slower.
//!
//! SAFETY, for every block here: a level's token exists only if the CPU has its features. The one load
//! through a pointer stays within its static array.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::arch::x86_64::*;

use super::{Lanes, first_lanes};

/// Defines a token whose existence shows that the CPU has these features.
macro_rules! level {
    ($name:ident, $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl $name {
            #[inline]
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some($name(()))
            }

            #[inline(always)]
            pub fn enter<T>(self, kernel: impl FnOnce(Self) -> T) -> T {
                $(#[target_feature(enable = $feature)])*
                fn with_features<T>(level: $name, kernel: impl FnOnce($name) -> T) -> T {
                    kernel(level)
                }
                unsafe { with_features(self, kernel) }
            }
        }
    };
}
level!(Avx2, "avx2", "bmi1", "bmi2", "popcnt");
level!(Avx512, "avx512f", "avx512dq", "avx512vl", "bmi1", "bmi2", "popcnt");

impl Lanes for Avx512 {
    type Eight = __m512d;

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        unsafe { _mm512_set1_pd(value) }
    }

    #[inline(always)]
    fn load(self, values: &[f64; 8]) -> __m512d {
        bytemuck::cast(*values)
    }

    #[inline(always)]
    fn load_integers(self, values: &[i64; 8]) -> __m512d {
        unsafe { _mm512_cvtepi64_pd(bytemuck::cast(*values)) }
    }

    #[inline(always)]
    fn to_array(self, values: __m512d) -> [f64; 8] {
        bytemuck::cast(values)
    }

    #[inline(always)]
    fn add(self, left: __m512d, right: __m512d) -> __m512d {
        unsafe { _mm512_add_pd(left, right) }
    }

    #[inline(always)]
    fn multiply(self, left: __m512d, right: __m512d) -> __m512d {
        unsafe { _mm512_mul_pd(left, right) }
    }

    #[inline(always)]
    fn subtract(self, left: __m512d, right: __m512d) -> __m512d {
        unsafe { _mm512_sub_pd(left, right) }
    }

    #[inline(always)]
    fn divide(self, left: __m512d, right: __m512d) -> __m512d {
        unsafe { _mm512_div_pd(left, right) }
    }

    #[inline(always)]
    fn lesser(self, left: __m512d, right: __m512d) -> __m512d {
        unsafe { _mm512_min_pd(left, right) }
    }

    #[inline(always)]
    fn choose(self, keys: [__m512d; 2], choices: [__m512d; 2]) -> __m512d {
        unsafe {
            _mm512_mask_mov_pd(choices[1], _mm512_cmp_pd_mask::<_CMP_LT_OQ>(keys[0], keys[1]), choices[0])
        }
    }

    #[inline(always)]
    fn below(self, values: __m512d, limit: f64, count: usize) -> u32 {
        unsafe {
            _mm512_mask_cmp_pd_mask::<_CMP_LT_OQ>(first_lanes(count) as u8, values, self.splat(limit)).into()
        }
    }

    #[inline(always)]
    fn least(self, values: __m512d, count: usize) -> (f64, u32) {
        unsafe {
            let values = _mm512_mask_mov_pd(self.splat(f64::INFINITY), first_lanes(count) as u8, values);
            let least = _mm512_reduce_min_pd(values);
            (least, _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(values, self.splat(least)).trailing_zeros())
        }
    }
}

impl Avx2 {
    /// All ones in each of the first `count` lanes.
    #[inline(always)]
    fn masks(self, count: usize) -> [__m256i; 2] {
        static RAMP: [[i64; 8]; 2] = [[-1; 8], [0; 8]];
        let ramp = RAMP.as_flattened()[8 - count.min(8)..].as_ptr();
        unsafe { [_mm256_loadu_si256(ramp.cast()), _mm256_loadu_si256(ramp.add(4).cast())] }
    }

    /// AVX2 has no such conversion. Each half of an integer goes into the mantissa of a power of two, which is
    /// then taken off exactly, so only the last sum rounds.
    #[inline(always)]
    fn to_doubles(self, integers: __m256i) -> __m256d {
        const LOW: u64 = 0x4330_0000_0000_0000;
        const HIGH: u64 = 0x4530_0000_8000_0000;
        const BOTH: f64 = f64::from_bits(HIGH) + f64::from_bits(LOW);
        unsafe {
            let low = _mm256_blend_epi32::<0b0101_0101>(_mm256_set1_epi64x(LOW as i64), integers);
            let high = _mm256_xor_si256(_mm256_srli_epi64::<32>(integers), _mm256_set1_epi64x(HIGH as i64));
            _mm256_add_pd(
                _mm256_sub_pd(_mm256_castsi256_pd(high), _mm256_set1_pd(BOTH)),
                _mm256_castsi256_pd(low),
            )
        }
    }

    #[inline(always)]
    fn compare<const HOW: i32>(self, [low, high]: [__m256d; 2], other: __m256d) -> u32 {
        unsafe {
            (_mm256_movemask_pd(_mm256_cmp_pd::<HOW>(low, other))
                | _mm256_movemask_pd(_mm256_cmp_pd::<HOW>(high, other)) << 4) as u32
        }
    }
}

impl Lanes for Avx2 {
    type Eight = [__m256d; 2];

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Eight {
        unsafe { [_mm256_set1_pd(value); 2] }
    }

    #[inline(always)]
    fn load(self, values: &[f64; 8]) -> Self::Eight {
        bytemuck::cast(*values)
    }

    #[inline(always)]
    fn load_integers(self, values: &[i64; 8]) -> Self::Eight {
        let [low, high] = bytemuck::cast(*values);
        [self.to_doubles(low), self.to_doubles(high)]
    }

    #[inline(always)]
    fn to_array(self, values: Self::Eight) -> [f64; 8] {
        bytemuck::cast(values)
    }

    #[inline(always)]
    fn add(self, left: Self::Eight, right: Self::Eight) -> Self::Eight {
        unsafe { [_mm256_add_pd(left[0], right[0]), _mm256_add_pd(left[1], right[1])] }
    }

    #[inline(always)]
    fn multiply(self, left: Self::Eight, right: Self::Eight) -> Self::Eight {
        unsafe { [_mm256_mul_pd(left[0], right[0]), _mm256_mul_pd(left[1], right[1])] }
    }

    #[inline(always)]
    fn subtract(self, left: Self::Eight, right: Self::Eight) -> Self::Eight {
        unsafe { [_mm256_sub_pd(left[0], right[0]), _mm256_sub_pd(left[1], right[1])] }
    }

    #[inline(always)]
    fn divide(self, left: Self::Eight, right: Self::Eight) -> Self::Eight {
        unsafe { [_mm256_div_pd(left[0], right[0]), _mm256_div_pd(left[1], right[1])] }
    }

    #[inline(always)]
    fn lesser(self, left: Self::Eight, right: Self::Eight) -> Self::Eight {
        unsafe { [_mm256_min_pd(left[0], right[0]), _mm256_min_pd(left[1], right[1])] }
    }

    #[inline(always)]
    fn choose(self, [left, right]: [Self::Eight; 2], [first, second]: [Self::Eight; 2]) -> Self::Eight {
        unsafe {
            [
                _mm256_blendv_pd(second[0], first[0], _mm256_cmp_pd::<_CMP_LT_OQ>(left[0], right[0])),
                _mm256_blendv_pd(second[1], first[1], _mm256_cmp_pd::<_CMP_LT_OQ>(left[1], right[1])),
            ]
        }
    }

    #[inline(always)]
    fn below(self, values: Self::Eight, limit: f64, count: usize) -> u32 {
        self.compare::<_CMP_LT_OQ>(values, self.splat(limit)[0]) & first_lanes(count)
    }

    #[inline(always)]
    fn least(self, values: Self::Eight, count: usize) -> (f64, u32) {
        let (masks, infinity) = (self.masks(count), self.splat(f64::INFINITY)[0]);
        unsafe {
            let low = _mm256_blendv_pd(infinity, values[0], _mm256_castsi256_pd(masks[0]));
            let high = _mm256_blendv_pd(infinity, values[1], _mm256_castsi256_pd(masks[1]));
            let four = _mm256_min_pd(low, high);
            let two = _mm256_min_pd(four, _mm256_permute2f128_pd::<1>(four, four));
            let least = _mm256_min_pd(two, _mm256_permute_pd::<5>(two));
            (_mm256_cvtsd_f64(least), self.compare::<_CMP_EQ_OQ>([low, high], least).trailing_zeros())
        }
    }
}
