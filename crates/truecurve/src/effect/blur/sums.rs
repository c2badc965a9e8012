//! The inner loops of a blur. Each sum is taken in the same order wherever its row starts.

use crate::effect::kernel::{LANES, load};
use crate::effect::{BLOCK, Vectors};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, f32x16};

/// Rows are added so many at a time, since the processor fetches ahead along only a few.
const ROWS_AT_ONCE: usize = 12;

/// Fills `out`, which is whole blocks long, with the sum of each weight times the row of its index.
#[inline]
pub(in crate::effect) fn weighted_sum<'a>(
    vectors: Vectors,
    weights: &[f32],
    row: impl Fn(usize) -> &'a [f32],
    out: &mut [f32],
) {
    if weights.is_empty() {
        out.fill(0.);
    }
    let mut rows: [&[f32]; ROWS_AT_ONCE] = Default::default();
    for (group, weights) in weights.chunks(ROWS_AT_ONCE).enumerate() {
        for (index, own) in rows.iter_mut().enumerate().take(weights.len()) {
            *own = row(group * ROWS_AT_ONCE + index);
        }
        add_rows(vectors, &rows, weights, group == 0, out);
    }
}

fn add_rows(vectors: Vectors, rows: &[&[f32]], weights: &[f32], is_first: bool, out: &mut [f32]) {
    dispatch!(vectors.0, simd => {
        // Two blocks at once keep enough sums going to hide how long each product takes.
        let (pairs, rest) = out.as_chunks_mut::<{ 2 * BLOCK }>();
        for (index, pair) in pairs.iter_mut().enumerate() {
            add_stretch::<_, { 2 * BLOCK / 16 }>(simd, rows, weights, 2 * BLOCK * index, is_first, pair);
        }
        if !rest.is_empty() {
            add_stretch::<_, { BLOCK / 16 }>(simd, rows, weights, 2 * BLOCK * pairs.len(), is_first, rest);
        }
    });
}

#[inline(always)]
fn add_stretch<S: Simd, const VECTORS: usize>(
    simd: S,
    rows: &[&[f32]],
    weights: &[f32],
    start: usize,
    is_first: bool,
    out: &mut [f32],
) {
    let mut sums = [f32x16::splat(simd, 0.); VECTORS];
    if !is_first {
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = f32x16::from_slice(simd, &out[16 * index..][..16]);
        }
    }
    for (row, &weight) in rows.iter().zip(weights) {
        let stretch = &row[start..start + 16 * VECTORS];
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum = f32x16::from_slice(simd, &stretch[16 * index..][..16]).mul_add(weight, *sum);
        }
    }
    for (index, sum) in sums.into_iter().enumerate() {
        sum.store_slice(&mut out[16 * index..][..16]);
    }
}

/// Sets `out[i]` to the sum of `weights`, which is whole vectors long, times `input` from `i * stride`.
pub(super) fn shrink(vectors: Vectors, input: &[f32], stride: usize, weights: &[f32], out: &mut [f32]) {
    let weights = weights.as_chunks::<LANES>().0;
    dispatch!(vectors.0, simd => for (index, out) in out.iter_mut().enumerate() {
        let input = input[index * stride..][..weights.len() * LANES].as_chunks::<LANES>().0;
        let mut sum = f32x8::splat(simd, 0.);
        for (values, weights) in input.iter().zip(weights) {
            sum = f32x8::load_array_ref(simd, values).mul_add(f32x8::load_array_ref(simd, weights), sum);
        }
        *out = sum.reduce_sum();
    });
}

/// Makes `stride` pixels of `out` from each run of `taps` samples. `weights` has a row for each tap, with a
/// weight for each of those pixels, padded to whole vectors. `out` needs that padding at its end too.
pub(super) fn enlarge(vectors: Vectors, samples: &[f32], stride: usize, weights: &[f32], out: &mut [f32]) {
    let padded = stride.next_multiple_of(LANES);
    let taps = weights.len() / padded;
    dispatch!(vectors.0, simd => for (index, samples) in samples.windows(taps).enumerate() {
        for at in (0..padded).step_by(LANES) {
            let mut sum = f32x8::splat(simd, 0.);
            for (tap, &sample) in samples.iter().enumerate() {
                sum = load(simd, weights, tap * padded + at).mul_add(sample, sum);
            }
            sum.store_slice(&mut out[index * stride + at..][..LANES]);
        }
    });
}
