//! What the kernels share: the choice of instruction set, and lane moves that `fearless_simd` lacks.
//!
//! A kernel only gets its instruction set if it is inlined into the dispatch. The largest are left out of
//! line in debug builds, where each inlined copy would keep a stack frame of its own.

use crate::SimdLevel;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, u32x16};

/// Rows in a band. A vector holds one column of a band, so sums along a row need no shuffles.
pub(crate) const ROWS: usize = 16;

/// Columns in a tile: one for each bit of a mask, and few enough that a tile stays in the fastest cache.
pub(crate) const TILE: usize = 64;

/// One value for each row of a band.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Column(pub [f32; ROWS]);

impl Column {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: f32x16<S>) {
        value.store_array(&mut self.0);
    }
}

/// A set of a tile's columns, with the leftmost in the lowest bit. [`Bits`] goes through them.
pub(crate) type ColumnMask = u64;

/// Each lane's own number.
pub(crate) const COUNTING: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// [`COUNTING`], at the processor's own width.
#[inline(always)]
pub(crate) fn counting<S: Simd>(simd: S) -> S::f32s {
    S::f32s::from_slice(simd, &COUNTING[..S::f32s::LEN])
}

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

/// The positions of the set bits, lowest first.
#[derive(Clone, Copy)]
pub(crate) struct Bits(pub u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bits = self.0;
        self.0 &= bits.wrapping_sub(1);
        (bits != 0).then(|| bits.trailing_zeros() as usize & 63)
    }
}

/// Whether a mask has the bit at `position`.
#[inline(always)]
pub(crate) fn has(mask: u64, position: usize) -> bool {
    mask >> position & 1 != 0
}

/// The lowest `count` bits.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// The point `share` of the way from `from` to `to`.
#[inline(always)]
pub(crate) fn lerp<S: Simd>(from: f32x16<S>, to: f32x16<S>, share: f32x16<S>) -> f32x16<S> {
    (to - from).mul_add(share, from)
}

/// The four bytes of each lane, lowest first, as numbers from 0 to 255.
#[inline(always)]
pub(crate) fn unpack<S: Simd>(packed: u32x16<S>) -> [f32x16<S>; 4] {
    let mut channels = [f32x16::splat(packed.token(), 0.); 4];
    for (byte, channel) in channels.iter_mut().enumerate() {
        *channel = ((packed >> (8 * byte as u32)) & 255).cast_signed().to_float();
    }
    channels
}

/// Spreads records of four values over four vectors, one for each field.
#[inline(always)]
pub(crate) fn fields<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, records: &[[f32; 4]; 16]) -> [V; 4] {
    let (values, lanes) = (records.as_flattened(), V::LEN);
    let (even_low, odd_low) =
        V::from_slice(simd, &values[..lanes]).deinterleave(V::from_slice(simd, &values[lanes..2 * lanes]));
    let (even_high, odd_high) = V::from_slice(simd, &values[2 * lanes..3 * lanes])
        .deinterleave(V::from_slice(simd, &values[3 * lanes..4 * lanes]));
    let ((first, third), (second, fourth)) =
        (even_low.deinterleave(even_high), odd_low.deinterleave(odd_high));
    [first, second, third, fourth]
}

/// Lane `i` of the result is lane `lanes[i]` of `values`.
#[inline(always)]
pub(crate) fn permute<S: Simd>(simd: S, values: S::f32s, lanes: S::i32s) -> S::f32s {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::{f32x8, i32x8, i32x16};
        if let Some(avx512) = simd.level().as_avx512() {
            let (values, lanes) = (values.as_slice(), lanes.as_slice());
            let moved = x86::permute_16(
                avx512,
                f32x16::from_slice(avx512, values),
                i32x16::from_slice(avx512, lanes),
            );
            return S::f32s::from_slice(simd, moved.as_slice());
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let (values, lanes) = (values.as_slice(), lanes.as_slice());
            let moved = x86::permute_8(avx2, f32x8::from_slice(avx2, values), i32x8::from_slice(avx2, lanes));
            return S::f32s::from_slice(simd, moved.as_slice());
        }
    }
    values.swizzle_dyn((lanes * 0x0404_0404 + 0x0302_0100).to_bytes())
}

/// The square roots of positive numbers, to 11 bits or more.
#[inline(always)]
pub(crate) fn rough_sqrt<S: Simd>(simd: S, values: S::f32s) -> S::f32s {
    #[cfg(target_arch = "x86_64")]
    {
        if let Some(avx512) = simd.level().as_avx512() {
            let inverse = x86::inverse_sqrt_16(avx512, f32x16::from_slice(avx512, values.as_slice()));
            return values * S::f32s::from_slice(simd, inverse.as_slice());
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let inverse =
                x86::inverse_sqrt_8(avx2, fearless_simd::f32x8::from_slice(avx2, values.as_slice()));
            return values * S::f32s::from_slice(simd, inverse.as_slice());
        }
    }
    // Only x86 needs the token.
    let _ = simd;
    values.sqrt()
}

/// `values` moved up one lane, with the last lane of `before` coming in.
#[inline(always)]
pub(crate) fn previous<S: Simd>(before: S::f32s, values: S::f32s) -> S::f32s {
    match S::f32s::LEN {
        4 => before.slide::<3>(values),
        8 => before.slide::<7>(values),
        _ => before.slide::<15>(values),
    }
}

/// Turns sixteen columns into sixteen rows, handing each to `row` with its index.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(simd: S, mut block: [u32x16<S>; 16], mut row: impl FnMut(usize, u32x16<S>)) {
    #[cfg(target_arch = "x86_64")]
    if let (None, Some(avx2)) = (simd.level().as_avx512(), simd.level().as_avx2()) {
        use fearless_simd::u32x8;
        for half in 0..2 {
            let mut quarters = [[u32x8::splat(avx2, 0); 8]; 2];
            for (i, column) in block.iter().enumerate() {
                quarters[i / 8][i % 8] = u32x8::from_slice(avx2, &column.as_slice()[8 * half..][..8]);
            }
            let (left, right) = (x86::transpose_8(avx2, quarters[0]), x86::transpose_8(avx2, quarters[1]));
            for i in 0..8 {
                row(8 * half + i, u32x16::from_slice(simd, left[i].combine(right[i]).as_slice()));
            }
        }
        return;
    }
    for _ in 0..4 {
        let before = block;
        for i in 0..8 {
            (block[2 * i], block[2 * i + 1]) = before[i].interleave(before[i + 8]);
        }
    }
    // Only x86 needs the token.
    let _ = simd;
    for (i, values) in block.into_iter().enumerate() {
        row(i, values);
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512, f32x8, f32x16, i32x8, i32x16, kernel, u32x8};
    use std::arch::x86_64::*;

    kernel!(
        #[inline(always)]
        pub fn permute_16(avx512: Avx512, values: f32x16<Avx512>, lanes: i32x16<Avx512>) -> f32x16<Avx512> {
            _mm512_permutexvar_ps(lanes.into(), values.into()).simd_into(avx512)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn permute_8(avx2: Avx2, values: f32x8<Avx2>, lanes: i32x8<Avx2>) -> f32x8<Avx2> {
            _mm256_permutevar8x32_ps(values.into(), lanes.into()).simd_into(avx2)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn inverse_sqrt_16(avx512: Avx512, values: f32x16<Avx512>) -> f32x16<Avx512> {
            _mm512_rsqrt14_ps(values.into()).simd_into(avx512)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn inverse_sqrt_8(avx2: Avx2, values: f32x8<Avx2>) -> f32x8<Avx2> {
            _mm256_rsqrt_ps(values.into()).simd_into(avx2)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn transpose_8(avx2: Avx2, block: [u32x8<Avx2>; 8]) -> [u32x8<Avx2>; 8] {
            let mut rows = block;
            let mut quads = [_mm256_setzero_si256(); 8];
            for i in [0, 4] {
                let [a, b, c, d]: [__m256i; 4] =
                    [block[i].into(), block[i + 1].into(), block[i + 2].into(), block[i + 3].into()];
                let (ab_low, ab_high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
                let (cd_low, cd_high) = (_mm256_unpacklo_epi32(c, d), _mm256_unpackhi_epi32(c, d));
                quads[i] = _mm256_unpacklo_epi64(ab_low, cd_low);
                quads[i + 1] = _mm256_unpackhi_epi64(ab_low, cd_low);
                quads[i + 2] = _mm256_unpacklo_epi64(ab_high, cd_high);
                quads[i + 3] = _mm256_unpackhi_epi64(ab_high, cd_high);
            }
            for i in 0..4 {
                rows[i] = _mm256_permute2x128_si256::<0x20>(quads[i], quads[i + 4]).simd_into(avx2);
                rows[i + 4] = _mm256_permute2x128_si256::<0x31>(quads[i], quads[i + 4]).simd_into(avx2);
            }
            rows
        }
    );
}
