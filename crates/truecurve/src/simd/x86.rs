//! The instructions of x86 that `fearless_simd` has no portable form of.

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
        // Each half of a register is transposed four by four, and then the halves change places.
        let mut rows = block;
        let mut quads = [_mm256_setzero_si256(); 8];
        for i in [0, 4] {
            let [a, b, c, d]: [__m256i; 4] =
                [block[i].into(), block[i + 1].into(), block[i + 2].into(), block[i + 3].into()];
            let ab_low = _mm256_unpacklo_epi32(a, b);
            let ab_high = _mm256_unpackhi_epi32(a, b);
            let cd_low = _mm256_unpacklo_epi32(c, d);
            let cd_high = _mm256_unpackhi_epi32(c, d);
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
