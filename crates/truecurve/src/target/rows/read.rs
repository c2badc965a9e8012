//! Reads what a target holds, to draw over it.

use super::Rows;
use crate::Format;
use crate::blend::{Colors, Surface};
use crate::simd::{ROWS, low_bits, sixteen_pixels, transposed, unpack};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

impl Rows<'_> {
    /// Puts the target's pixels under the plain colour of `surface`, for the tile whose first column is `left`.
    #[inline(never)]
    pub fn read<S: Simd>(&mut self, simd: S, surface: &mut Surface, left: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                let format = self.format;
                let width = self.tile_width(left);
                let above = surface.plain(simd, 0);
                for first in (0..width).step_by(ROWS) {
                    let count = ROWS.min(width - first);
                    let is_deep = format.bytes_per_pixel() > 4;
                    let square =
                        if is_deep { None } else { Some(self.read_square(simd, left + first, count)) };
                    for index in 0..count {
                        let stored = match &square {
                            Some(columns) => from_bytes(columns[index]),
                            None => self.read_deep_column(simd, left + first + index),
                        };
                        surface.set(first + index, under(above, premultiplied_rgba(stored, format)));
                    }
                }
                surface.mark(low_bits(width));
            },
        );
    }

    /// Up to sixteen columns of 8-bit pixels from `x` on, with the first byte of each pixel lowest.
    #[inline(always)]
    fn read_square<S: Simd>(&mut self, simd: S, x: usize, count: usize) -> [u32x16<S>; ROWS] {
        let format = self.format;
        let mut rows = [u32x16::splat(simd, 0); ROWS];
        for (row, pixels) in rows.iter_mut().enumerate().take(self.count) {
            let bytes = self.bytes(row, x, count);
            *pixels = if format == Format::Alpha8 {
                u32x16::load_array(simd, alphas_as_pixels(bytes))
            } else {
                sixteen_pixels(simd, bytes.as_chunks().0)
            };
        }
        transposed(simd, rows)
    }

    /// A column of 16-bit or float pixels.
    #[inline(always)]
    fn read_deep_column<S: Simd>(&mut self, simd: S, x: usize) -> Colors<S> {
        let is_float = self.format == Format::RgbaF32;
        let mut colors = [f32x16::splat(simd, 0.); 4];
        for row in 0..self.count {
            let bytes = self.bytes(row, x, 1);
            for (index, channel) in colors.iter_mut().enumerate() {
                channel[row] = if is_float {
                    f32::from_ne_bytes(bytes.as_chunks().0[index])
                } else {
                    f32::from(u16::from_be_bytes(bytes.as_chunks().0[index])) / f32::from(u16::MAX)
                };
            }
        }
        colors
    }
}

/// Up to sixteen, each as a word.
#[inline(always)]
fn alphas_as_pixels(alphas: &[u8]) -> [u32; ROWS] {
    let mut pixels = [0; ROWS];
    for (pixel, &alpha) in pixels.iter_mut().zip(alphas) {
        *pixel = u32::from(alpha) << 24;
    }
    pixels
}

#[inline(always)]
fn from_bytes<S: Simd>(packed: u32x16<S>) -> Colors<S> {
    let [first, second, third, fourth] = unpack(packed);
    let per_level = 1. / 255.;
    [first * per_level, second * per_level, third * per_level, fourth * per_level]
}

/// From the channels as a format stores them. The caller's buffer may hold anything, so the result is forced
/// to be a valid colour.
#[inline(always)]
fn premultiplied_rgba<S: Simd>(mut channels: Colors<S>, format: Format) -> Colors<S> {
    let alpha = channels[3].max_precise(0.).min(1.);
    let is_straight = matches!(format, Format::StraightRgba8 | Format::StraightRgba16);
    if format == Format::Bgra8 {
        channels.swap(0, 2);
    }
    for (index, channel) in channels.iter_mut().enumerate() {
        *channel =
            if is_straight && index < 3 { *channel * alpha } else { channel.max_precise(0.).min(alpha) };
    }
    channels
}

#[inline(always)]
fn under<S: Simd>(above: Colors<S>, mut below: Colors<S>) -> Colors<S> {
    for (below, color) in below.iter_mut().zip(above) {
        *below = below.mul_add(-above[3] + 1., color);
    }
    below
}
