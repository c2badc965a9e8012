//! The one rounding: from floats to 8-bit pixels.

use crate::Format;
use crate::blend::Colors;
use crate::simd::{Column, F32_ROUNDER, ROWS};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

/// Dithering can raise any alpha to a level, so then only one that is as good as zero loses its colour.
const INVISIBLE_WHEN_DITHERED: f32 = 1e-5;

/// Four bytes for each row of a column, the first lowest. The colours must be from 0 to 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn pack<S: Simd>(colors: Colors<S>, format: Format, dither: Option<&Column>) -> u32x16<S> {
    let [red, green, blue, alpha] = colors;
    let mut channels = match format {
        Format::Bgra8 => [blue, green, red, alpha],
        Format::StraightRgba8 => {
            straighten(colors, if dither.is_some() { INVISIBLE_WHEN_DITHERED } else { 0.5 / 255. })
        }
        _ => colors,
    };
    for channel in &mut channels {
        *channel = match dither {
            Some(dither) => {
                channel.mul_add(255., dither.load(channel.token())).max(0.).min(255.) + F32_ROUNDER
            }
            None => channel.mul_add(255., F32_ROUNDER),
        };
    }
    // The rounder's own bits are shifted out of the last two.
    let [first, second, third, fourth] = channels;
    (first.to_bits() & 255) | (second.to_bits() & 255) << 8 | third.to_bits() << 16 | fourth.to_bits() << 24
}

/// Undoes the premultiplication. A pixel with no more alpha than `invisible` becomes black.
#[inline(always)]
pub(super) fn straighten<S: Simd>([red, green, blue, alpha]: Colors<S>, invisible: f32) -> Colors<S> {
    let per_alpha = alpha.simd_gt(invisible).select(alpha.recip(), f32x16::splat(alpha.token(), 0.));
    [
        (red * per_alpha).max(0.).min(1.),
        (green * per_alpha).max(0.).min(1.),
        (blue * per_alpha).max(0.).min(1.),
        alpha,
    ]
}

/// Bayer's ordered pattern, from -1/2 to 1/2, for a target whose corner is at `origin` in the picture.
pub(crate) fn dither_pattern((left, top): (i32, i32)) -> [Column; ROWS] {
    std::array::from_fn(|column| {
        Column(std::array::from_fn(|row| {
            let rank = bayer_rank(left.wrapping_add(column as i32), top.wrapping_add(row as i32));
            (rank as f32 + 0.5) / 256. - 0.5
        }))
    })
}

/// From 0 to 255: the low four bits of `x ^ y` and of `y`, interleaved and reversed. Neighbours so differ most.
fn bayer_rank(x: i32, y: i32) -> i32 {
    (0..4).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1)
}
