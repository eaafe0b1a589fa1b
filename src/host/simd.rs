//! Vector instructions, chosen at run time. Every level computes the very same bits.

/// A level of instructions that this CPU has.
#[derive(Clone, Copy, Debug)]
pub enum Simd {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Simd {
    /// Every level that this CPU has, the widest first.
    pub fn available() -> impl Iterator<Item = Simd> {
        #[cfg(target_arch = "x86_64")]
        let levels = [x86::Avx512::detect().map(Simd::Avx512), x86::Avx2::detect().map(Simd::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [None; 0];
        levels.into_iter().flatten().chain([Simd::Portable])
    }

    pub fn detect() -> Simd {
        Simd::available().next().unwrap_or(Simd::Portable)
    }
}

/// Compiles `$body` once for each level, with `$lanes` bound to that level's [`Lanes`], and runs one.
/// What the body calls must be `#[inline(always)]` to be compiled along with it.
macro_rules! vectorized {
    ($simd:expr, |$lanes:pat_param| $body:expr) => {
        match $simd {
            $crate::host::simd::Simd::Portable => {
                let $lanes = $crate::host::simd::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::host::simd::Simd::Avx2(level) => level.enter(
                #[inline(always)]
                |$lanes| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::host::simd::Simd::Avx512(level) => level.enter(
                #[inline(always)]
                |$lanes| $body,
            ),
        }
    };
}
pub(crate) use vectorized;

/// The two operations that the compiler does not vectorize by itself.
pub trait Lanes: Copy {
    /// Bit `i` is set if `values[i] < limit`.
    fn below(self, values: &[f64; 8], limit: f64) -> u8;

    /// The least of the first `count` values and its first position. The position means nothing if the
    /// least is infinite, and neither does if a value is NaN.
    fn least(self, values: &[f64; 8], count: usize) -> (f64, u32);
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn below(self, values: &[f64; 8], limit: f64) -> u8 {
        values.iter().enumerate().fold(0, |mask, (lane, &value)| mask | u8::from(value < limit) << lane)
    }

    #[inline(always)]
    fn least(self, values: &[f64; 8], count: usize) -> (f64, u32) {
        let (mut least, mut position) = (f64::INFINITY, 0);
        for (lane, &value) in (0..).zip(values).take(count) {
            position = std::hint::select_unpredictable(value < least, lane, position);
            least = if value < least { value } else { least };
        }
        (least, position)
    }
}

/// Starts loading `slice[index]` into the cache. An index out of range is harmless.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever its address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(slice.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (slice, index);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::Lanes;

    /// Defines a token whose existence shows that the CPU has these features.
    macro_rules! level {
        ($name:ident, $($feature:tt),*) => {
            #[derive(Clone, Copy, Debug)]
            pub struct $name(());

            impl $name {
                pub fn detect() -> Option<Self> {
                    ($(is_x86_feature_detected!($feature))&&*).then_some($name(()))
                }

                #[inline(always)]
                pub fn enter<T>(self, kernel: impl FnOnce(Self) -> T) -> T {
                    $(#[target_feature(enable = $feature)])*
                    fn with_features<T>(level: $name, kernel: impl FnOnce($name) -> T) -> T {
                        kernel(level)
                    }
                    // SAFETY: `self` exists, so `detect` found the features.
                    unsafe { with_features(self, kernel) }
                }
            }
        };
    }
    level!(Avx2, "avx2", "bmi1", "bmi2", "popcnt");
    level!(Avx512, "avx512f", "avx512dq", "avx512vl", "avx512bw", "bmi1", "bmi2", "popcnt");

    impl Lanes for Avx512 {
        #[inline(always)]
        fn below(self, values: &[f64; 8], limit: f64) -> u8 {
            // SAFETY: the token shows the features, and the load covers exactly `values`.
            unsafe {
                _mm512_cmp_pd_mask::<_CMP_LT_OQ>(_mm512_loadu_pd(values.as_ptr()), _mm512_set1_pd(limit))
            }
        }

        #[inline(always)]
        fn least(self, values: &[f64; 8], count: usize) -> (f64, u32) {
            let mask = ((1u32 << count.min(8)) - 1) as u8;
            // SAFETY: the token shows the features, and the load stays inside `values`.
            unsafe {
                let lanes = _mm512_mask_loadu_pd(_mm512_set1_pd(f64::INFINITY), mask, values.as_ptr());
                let least = _mm512_reduce_min_pd(lanes);
                (least, _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(lanes, _mm512_set1_pd(least)).trailing_zeros())
            }
        }
    }

    impl Lanes for Avx2 {
        #[inline(always)]
        fn below(self, values: &[f64; 8], limit: f64) -> u8 {
            // SAFETY: the token shows the features, and the two loads cover exactly `values`.
            unsafe {
                let limit = _mm256_set1_pd(limit);
                let low = _mm256_cmp_pd::<_CMP_LT_OQ>(_mm256_loadu_pd(values.as_ptr()), limit);
                let high = _mm256_cmp_pd::<_CMP_LT_OQ>(_mm256_loadu_pd(values.as_ptr().add(4)), limit);
                (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u8
            }
        }

        #[inline(always)]
        fn least(self, values: &[f64; 8], count: usize) -> (f64, u32) {
            // A maximum with a window of this ramp keeps the first `count` lanes and makes the rest infinite.
            static RAMP: [[f64; 8]; 2] = [[f64::NEG_INFINITY; 8], [f64::INFINITY; 8]];
            let ramp = RAMP.as_flattened()[8 - count.min(8)..].as_ptr();
            // SAFETY: the token shows the features, and `values` and `ramp` each hold at least eight values.
            unsafe {
                let low = _mm256_max_pd(_mm256_loadu_pd(values.as_ptr()), _mm256_loadu_pd(ramp));
                let high =
                    _mm256_max_pd(_mm256_loadu_pd(values.as_ptr().add(4)), _mm256_loadu_pd(ramp.add(4)));
                let four = _mm256_min_pd(low, high);
                let two = _mm256_min_pd(four, _mm256_permute2f128_pd::<1>(four, four));
                let least = _mm256_min_pd(two, _mm256_permute_pd::<5>(two));
                let positions = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_EQ_OQ>(low, least))
                    | _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_EQ_OQ>(high, least)) << 4;
                (_mm256_cvtsd_f64(least), positions.trailing_zeros())
            }
        }
    }
}
