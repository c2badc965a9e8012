//! Which vector instructions are used.

use crate::SimdLevel;
use fearless_simd::Level;

/// The best instructions that the processor has, up to `ceiling`.
pub(crate) fn pick(ceiling: SimdLevel) -> Level {
    let best = Level::new();
    match ceiling {
        #[cfg(feature = "portable")]
        SimdLevel::Portable => Level::fallback(),
        SimdLevel::Best => best,
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        SimdLevel::Avx2 => best.as_avx2().map_or(best, Level::Avx2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        SimdLevel::Sse4 => best.as_sse4_2().map_or(best, Level::Sse4_2),
        _ => Level::baseline(),
    }
}

/// As `fearless_simd::dispatch`, but on x86-64 it compiles for AVX2 and the baseline alone. It is for code
/// that is mostly scalar, where each further level would add to the build and gain nothing.
macro_rules! dispatch_few {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $level.as_avx2() {
            Some($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $work,
            ),
            None => {
                let $simd = fearless_simd::Level::baseline().as_sse2().expect("x86-64 has SSE2");
                $work
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $work);
        result
    }};
}
pub(crate) use dispatch_few;

/// The same, with AVX-512 as well. It is for vector code that few pictures spend long in.
macro_rules! dispatch_wide {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $level.as_avx512() {
            Some($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $work,
            ),
            None => $crate::simd::dispatch_few!($level, $simd => $work),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $work);
        result
    }};
}
pub(crate) use dispatch_wide;

/// Runs `work` with each level of vector instructions that the processor has.
#[cfg(test)]
macro_rules! at_every_level {
    ($simd:ident => $work:expr) => {
        for ceiling in {
            use crate::SimdLevel::{Avx2, Baseline, Best, Portable, Sse4};
            [Portable, Baseline, Sse4, Avx2, Best]
        } {
            fearless_simd::dispatch!(crate::simd::pick(ceiling), $simd => $work);
        }
    };
}
#[cfg(test)]
pub(crate) use at_every_level;
