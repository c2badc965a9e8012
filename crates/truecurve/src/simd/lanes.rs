//! Moves between lanes, and a quick square root.

#[cfg(target_arch = "x86_64")]
use super::x86;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

/// Spreads records of four values over four vectors, one for each field.
#[inline(always)]
pub(crate) fn fields<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, records: &[[f32; 4]; 16]) -> [V; 4] {
    let values = records.as_flattened();
    let mut vectors = [V::splat(simd, 0.); 4];
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = V::from_slice(simd, &values[index * V::LEN..][..V::LEN]);
    }
    let (even_low, odd_low) = vectors[0].deinterleave(vectors[1]);
    let (even_high, odd_high) = vectors[2].deinterleave(vectors[3]);
    let (first, third) = even_low.deinterleave(even_high);
    let (second, fourth) = odd_low.deinterleave(odd_high);
    [first, second, third, fourth]
}

/// Lane `i` of the result is lane `lanes[i]` of `values`.
#[inline(always)]
pub(crate) fn permute<S: Simd>(simd: S, values: S::f32s, lanes: S::i32s) -> S::f32s {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::{f32x8, i32x8, i32x16};
        if let Some(avx512) = simd.level().as_avx512() {
            let values = f32x16::from_slice(avx512, values.as_slice());
            let moved = x86::permute_16(avx512, values, i32x16::from_slice(avx512, lanes.as_slice()));
            return S::f32s::from_slice(simd, moved.as_slice());
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let values = f32x8::from_slice(avx2, values.as_slice());
            let moved = x86::permute_8(avx2, values, i32x8::from_slice(avx2, lanes.as_slice()));
            return S::f32s::from_slice(simd, moved.as_slice());
        }
    }
    // Only x86 needs the token.
    let _ = simd;
    // Lane i is the bytes from 4 i to 4 i + 3.
    values.swizzle_dyn((lanes * 0x0404_0404 + 0x0302_0100).to_bytes())
}

/// The square roots of positive numbers, to 11 bits or more.
#[inline(always)]
pub(crate) fn rough_sqrt<S: Simd>(simd: S, values: S::f32s) -> S::f32s {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::f32x8;
        if let Some(avx512) = simd.level().as_avx512() {
            let inverse = x86::inverse_sqrt_16(avx512, f32x16::from_slice(avx512, values.as_slice()));
            return values * S::f32s::from_slice(simd, inverse.as_slice());
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let inverse = x86::inverse_sqrt_8(avx2, f32x8::from_slice(avx2, values.as_slice()));
            return values * S::f32s::from_slice(simd, inverse.as_slice());
        }
    }
    // Only x86 needs the token.
    let _ = simd;
    values.sqrt()
}

/// One over the square roots of sixteen positive numbers, to 11 bits or more.
#[inline(always)]
pub(crate) fn rough_inverse_sqrt<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    #[cfg(target_arch = "x86_64")]
    {
        let simd = values.token();
        if let Some(avx512) = simd.level().as_avx512() {
            let inverse = x86::inverse_sqrt_16(avx512, f32x16::from_slice(avx512, values.as_slice()));
            return f32x16::from_slice(simd, inverse.as_slice());
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let (low, high) = f32x16::from_slice(avx2, values.as_slice()).split();
            let inverse = x86::inverse_sqrt_8(avx2, low).combine(x86::inverse_sqrt_8(avx2, high));
            return f32x16::from_slice(simd, inverse.as_slice());
        }
    }
    values.sqrt().recip()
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
        // A vector of sixteen is two registers here, and four squares of eight take fewer shuffles.
        use fearless_simd::u32x8;
        for half in 0..2 {
            let mut quarters = [[u32x8::splat(avx2, 0); 8]; 2];
            for (i, column) in block.iter().enumerate() {
                quarters[i / 8][i % 8] = u32x8::from_slice(avx2, &column.as_slice()[8 * half..][..8]);
            }
            let left = x86::transpose_8(avx2, quarters[0]);
            let right = x86::transpose_8(avx2, quarters[1]);
            for i in 0..8 {
                row(8 * half + i, u32x16::from_slice(simd, left[i].combine(right[i]).as_slice()));
            }
        }
        return;
    }
    // A round of interleaving moves one bit of a value's index from its column to its row.
    for _ in 0..4 {
        let before = block;
        for i in 0..8 {
            (block[2 * i], block[2 * i + 1]) = before[i].interleave(before[i + 8]);
        }
    }
    // Only x86 needs the token.
    let _ = simd;
    // By reference, as an iterator that owns the vectors can end up copying them through memory.
    for (i, values) in block.iter().enumerate() {
        row(i, *values);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn transposed<S: Simd>(simd: S, block: [u32x16<S>; 16]) -> [u32x16<S>; 16] {
    let mut rows = block;
    transpose(
        simd,
        block,
        #[inline(always)]
        |row, values| rows[row] = values,
    );
    rows
}
