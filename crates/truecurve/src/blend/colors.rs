//! The colours of a column of pixels, with one vector for each channel.

use crate::simd::{Column, lerp};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// Red, green, blue and alpha for each row of a column.
pub(crate) type Colors<S> = [f32x16<S>; 4];

/// The index of alpha among the channels.
pub(super) const ALPHA: usize = 3;

#[inline(always)]
pub(crate) fn from_columns<S: Simd>(simd: S, [red, green, blue, alpha]: &[Column; 4]) -> Colors<S> {
    [red.load(simd), green.load(simd), blue.load(simd), alpha.load(simd)]
}

#[inline(always)]
pub(crate) fn to_columns<S: Simd>([red, green, blue, alpha]: Colors<S>) -> [Column; 4] {
    [Column(red.to_array()), Column(green.to_array()), Column(blue.to_array()), Column(alpha.to_array())]
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, [red, green, blue, alpha]: [f32; 4]) -> Colors<S> {
    [
        f32x16::splat(simd, red),
        f32x16::splat(simd, green),
        f32x16::splat(simd, blue),
        f32x16::splat(simd, alpha),
    ]
}

#[inline(always)]
pub(super) fn scale<S: Simd>([red, green, blue, alpha]: Colors<S>, by: f32x16<S>) -> Colors<S> {
    [red * by, green * by, blue * by, alpha * by]
}

#[inline(always)]
pub(crate) fn premultiplied<S: Simd>([red, green, blue, alpha]: Colors<S>) -> Colors<S> {
    [red * alpha, green * alpha, blue * alpha, alpha]
}

/// The colours `share` of the way from `from` to `to`.
#[inline(always)]
pub(super) fn between<S: Simd>(mut from: Colors<S>, to: Colors<S>, share: f32x16<S>) -> Colors<S> {
    for (from, to) in from.iter_mut().zip(to) {
        *from = lerp(*from, to, share);
    }
    from
}

/// Source over, in the share `coverage` of each pixel.
#[inline(always)]
pub(crate) fn over<S: Simd>(source: Colors<S>, mut backdrop: Colors<S>, coverage: f32x16<S>) -> Colors<S> {
    for (under, color) in backdrop.iter_mut().zip(source) {
        let change_if_covered = under.mul_add(-source[ALPHA], color);
        *under = change_if_covered.mul_add(coverage, *under);
    }
    backdrop
}
