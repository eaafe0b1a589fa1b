//! Vector instructions, chosen at run time. Every level computes the very same bits.

#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

/// Up to this many values, a plain loop is done before a vector one has started.
pub const FEW: usize = 16;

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
    #[inline]
    pub fn available() -> impl Iterator<Item = Simd> {
        #[cfg(target_arch = "x86_64")]
        let levels = [x86::Avx512::detect().map(Simd::Avx512), x86::Avx2::detect().map(Simd::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [None; 0];
        levels.into_iter().flatten().chain([Simd::Portable])
    }

    #[inline]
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

/// Arithmetic on eight doubles at once.
pub trait Lanes: Copy {
    type Eight: Copy;

    fn splat(self, value: f64) -> Self::Eight;
    fn load(self, values: &[f64; 8]) -> Self::Eight;
    /// Rounds each to nearest.
    fn load_integers(self, values: &[i64; 8]) -> Self::Eight;
    fn to_array(self, values: Self::Eight) -> [f64; 8];
    fn add(self, left: Self::Eight, right: Self::Eight) -> Self::Eight;
    fn subtract(self, left: Self::Eight, right: Self::Eight) -> Self::Eight;
    fn multiply(self, left: Self::Eight, right: Self::Eight) -> Self::Eight;
    fn divide(self, left: Self::Eight, right: Self::Eight) -> Self::Eight;
    /// No value may be NaN.
    fn lesser(self, left: Self::Eight, right: Self::Eight) -> Self::Eight;
    /// In each lane, the first of `choices` if the first of `keys` is the lesser, or else the second.
    fn choose(self, keys: [Self::Eight; 2], choices: [Self::Eight; 2]) -> Self::Eight;

    /// Bit `i` is set if `values[i] < limit`, for `i` below `count`.
    fn below(self, values: Self::Eight, limit: f64, count: usize) -> u32;

    /// The least of the first `count` values and its first position. The position means nothing if the
    /// least is infinite. No value may be NaN.
    fn least(self, values: Self::Eight, count: usize) -> (f64, u32);

    /// The values at some places.
    #[inline(always)]
    fn gather(self, values: &[f64], places: &[u32; 8]) -> Self::Eight {
        self.load(&std::array::from_fn(|lane| values[places[lane] as usize]))
    }
}

/// A bit for each of the first `count` lanes.
#[inline(always)]
fn first_lanes(count: usize) -> u32 {
    (1 << count.min(8)) - 1
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Lanes for Portable {
    type Eight = [f64; 8];

    #[inline(always)]
    fn splat(self, value: f64) -> [f64; 8] {
        [value; 8]
    }

    #[inline(always)]
    fn load(self, values: &[f64; 8]) -> [f64; 8] {
        *values
    }

    #[inline(always)]
    fn load_integers(self, values: &[i64; 8]) -> [f64; 8] {
        values.map(|value| value as f64)
    }

    #[inline(always)]
    fn to_array(self, values: [f64; 8]) -> [f64; 8] {
        values
    }

    #[inline(always)]
    fn add(self, left: [f64; 8], right: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| left[lane] + right[lane])
    }

    #[inline(always)]
    fn multiply(self, left: [f64; 8], right: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| left[lane] * right[lane])
    }

    #[inline(always)]
    fn subtract(self, left: [f64; 8], right: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| left[lane] - right[lane])
    }

    #[inline(always)]
    fn divide(self, left: [f64; 8], right: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| left[lane] / right[lane])
    }

    #[inline(always)]
    fn lesser(self, left: [f64; 8], right: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| if left[lane] < right[lane] { left[lane] } else { right[lane] })
    }

    #[inline(always)]
    fn choose(self, keys: [[f64; 8]; 2], choices: [[f64; 8]; 2]) -> [f64; 8] {
        std::array::from_fn(
            |lane| if keys[0][lane] < keys[1][lane] { choices[0][lane] } else { choices[1][lane] },
        )
    }

    #[inline(always)]
    fn below(self, values: [f64; 8], limit: f64, count: usize) -> u32 {
        (0..8).fold(0, |mask, lane| mask | u32::from(values[lane] < limit) << lane) & first_lanes(count)
    }

    #[inline(always)]
    fn least(self, values: [f64; 8], count: usize) -> (f64, u32) {
        let (mut least, mut position) = (f64::INFINITY, 0);
        for (lane, value) in (0..).zip(values).take(count) {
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
