//! Moves tiles between their columns of floats and a target's rows of bytes.

use super::Format;
use crate::blend::{Colors, Surface};
use crate::simd::{Column, ROWS, TILE, low_bits, transpose, unpack};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use std::ops::Range;

/// Adding this leaves a small number, rounded, in the low bits of a float.
const ROUNDER: f32 = (1 << 23) as f32;

/// The most columns that a stage holds.
const STAGED: usize = 4096;

/// The rows of a target that one band covers.
pub(crate) struct Rows<'a> {
    pub data: &'a mut [u8],
    pub stride: usize,
    pub width: usize,
    pub count: usize,
    pub format: Format,
    /// What to add before rounding, for each of sixteen columns.
    pub dither: Option<&'a [Column; ROWS]>,
}

/// Finished 8-bit pixels on their way to the target. Memory takes whole rows twice as fast as it takes
/// sixteen rows a tile at a time.
#[derive(Default)]
pub(crate) struct Stage {
    /// Rows of blocks of sixteen pixels.
    pixels: Vec<Column>,
    stride: usize,
    /// For each column of blocks, the pixel that it is filled with, if it is known to be plain.
    plain: Vec<Option<u32>>,
    /// The target's columns that it holds.
    columns: Range<usize>,
}

impl Stage {
    #[inline(always)]
    fn reserve(&mut self, width: usize) {
        // An odd number of blocks, so that the rows do not compete for the same lines of the cache.
        let stride = width.min(STAGED).div_ceil(ROWS) | 1;
        if self.stride < stride {
            self.stride = stride;
            self.pixels.resize(stride * ROWS, Column::default());
            self.plain.clear();
            self.plain.resize(stride, None);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<S: Simd>(
        &mut self,
        simd: S,
        surface: &Surface,
        width: usize,
        format: Format,
        dither: Option<&[Column; ROWS]>,
    ) {
        let plain = pack(surface.plain(simd), format, None);
        // A plain colour between two levels is dithered too.
        let own = if dither.is_some() { !0 } else { surface.own };
        for first in (0..width).step_by(ROWS) {
            let (index, stride) = ((self.columns.len() + first) / ROWS, self.stride);
            let (pixels, known) = (&mut self.pixels[index..], &mut self.plain[index]);
            if own >> first & low_bits(ROWS) == 0 {
                if known.replace(plain[0]) != Some(plain[0]) {
                    pixels
                        .iter_mut()
                        .step_by(stride)
                        .for_each(|block| block.store(to_le_bytes(plain).bitcast::<f32x16<S>>()));
                }
                continue;
            }
            *known = None;
            let mut block = [plain; ROWS];
            for (i, packed) in block.iter_mut().enumerate() {
                *packed = pack(surface.get(simd, first + i), format, dither.map(|pattern| &pattern[i]));
            }
            transpose(
                simd,
                block,
                #[inline(always)]
                |row, values| pixels[row * stride].store(to_le_bytes(values).bitcast::<f32x16<S>>()),
            );
        }
        self.columns.end += width;
    }
}

/// Bayer's ordered pattern, from -1/2 to 1/2, for a target whose corner is at `origin` in the picture.
pub(crate) fn dither_pattern(origin: (i32, i32)) -> [Column; ROWS] {
    std::array::from_fn(|column| {
        Column(std::array::from_fn(|row| {
            let (x, y) = (origin.0.wrapping_add(column as i32), origin.1.wrapping_add(row as i32));
            let rank = (0..4).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1);
            (rank as f32 + 0.5) / 256. - 0.5
        }))
    })
}

impl Rows<'_> {
    /// The bytes of some pixels of a row, from column `x`.
    #[inline(always)]
    fn bytes(&mut self, row: usize, x: usize, count: usize) -> &mut [u8] {
        let size = self.format.bytes_per_pixel();
        &mut self.data[row * self.stride + x * size..][..count * size]
    }

    /// Writes the tile whose first column is `left`. Some of it may wait in `stage` until [`flush`](Self::flush).
    #[inline(never)]
    pub fn write<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize, stage: &mut Stage) {
        simd.vectorize(
            #[inline(always)]
            || {
                match self.format {
                    Format::RgbaF32 => return self.write_floats(simd, surface, left),
                    Format::StraightRgba16 => return self.write_deep(simd, surface, left),
                    _ => {}
                }
                if left != stage.columns.end || stage.columns.len() >= STAGED {
                    self.flush(stage);
                    stage.columns = left..left;
                }
                let width = TILE.min(self.width - left);
                stage.reserve(self.width);
                match (self.format, self.dither) {
                    (Format::StraightRgba8, None) => {
                        stage.put(simd, surface, width, Format::StraightRgba8, None)
                    }
                    (format, None) if format != Format::Bgra8 => {
                        stage.put(simd, surface, width, Format::Rgba8, None)
                    }
                    (format, dither) => stage.put(simd, surface, width, format, dither),
                }
            },
        );
    }

    pub fn flush(&mut self, stage: &mut Stage) {
        let columns = std::mem::take(&mut stage.columns);
        for (row, staged) in stage.pixels.chunks(stage.stride.max(1)).enumerate().take(self.count) {
            let staged = &bytemuck::cast_slice::<_, u8>(staged)[..4 * columns.len()];
            if self.format == Format::Alpha8 {
                let alphas =
                    staged.as_chunks().0.iter().map(|&pixel| (u32::from_le_bytes(pixel) >> 24) as u8);
                self.bytes(row, columns.start, columns.len())
                    .iter_mut()
                    .zip(alphas)
                    .for_each(|(byte, alpha)| *byte = alpha);
            } else if !columns.is_empty() {
                self.bytes(row, columns.start, columns.len()).copy_from_slice(staged);
            }
        }
    }

    /// The channels of four columns are sixteen vectors, and turning those gives four pixels of each row.
    #[inline(always)]
    fn write_floats<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize) {
        let width = TILE.min(self.width - left);
        for first in (0..width).step_by(4) {
            let mut block = [u32x16::splat(simd, 0); ROWS];
            for (column, channels) in block.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                for (bits, channel) in channels.iter_mut().zip(surface.get(simd, first + column)) {
                    *bits = channel.max(0.).min(1.).to_bits();
                }
            }
            let rows = transposed(simd, block);
            for (row, pixels) in rows.iter().enumerate().take(self.count) {
                let pixels: &[u8] = bytemuck::cast_slice(pixels.as_slice());
                match width - first {
                    4.. => self.bytes(row, left + first, 4).copy_from_slice(pixels),
                    count => self.bytes(row, left + first, count).copy_from_slice(&pixels[..16 * count]),
                }
            }
        }
    }

    #[inline(always)]
    fn write_deep<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize) {
        for column in 0..TILE.min(self.width - left) {
            let colors = straighten(surface.get(simd, column), 0.5 / 65535.);
            for row in 0..self.count {
                let levels = colors.iter().map(|channel| (channel[row].clamp(0., 1.) * 65535. + 0.5) as u16);
                for (bytes, level) in
                    self.bytes(row, left + column, 1).as_chunks_mut().0.iter_mut().zip(levels)
                {
                    *bytes = level.to_be_bytes();
                }
            }
        }
    }

    /// Puts the target's pixels under the plain colour of `surface`, for the tile whose first column is `left`.
    #[inline(never)]
    pub fn read<S: Simd>(&mut self, simd: S, surface: &mut Surface, left: usize) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (format, width, above) = (self.format, TILE.min(self.width - left), surface.plain(simd));
                for first in (0..width).step_by(ROWS) {
                    let (x, count) = (left + first, ROWS.min(width - first));
                    let is_deep = format.bytes_per_pixel() > 4;
                    let mut block = [u32x16::splat(simd, 0); ROWS];
                    for (row, pixels) in
                        block.iter_mut().enumerate().take(if is_deep { 0 } else { self.count })
                    {
                        *pixels = u32x16::load_array(simd, gather(self.bytes(row, x, count), format));
                    }
                    for (i, packed) in transposed(simd, block).into_iter().enumerate().take(count) {
                        let mut colors = unpack(packed);
                        for channel in &mut colors {
                            *channel *= 1. / 255.;
                        }
                        if is_deep {
                            self.read_deep(x + i, &mut colors);
                        }
                        let alpha = colors[3].max_precise(0.).min(1.);
                        let is_straight = matches!(format, Format::StraightRgba8 | Format::StraightRgba16);
                        if format == Format::Bgra8 {
                            colors.swap(0, 2);
                        }
                        for (index, channel) in colors.iter_mut().enumerate() {
                            let value = if is_straight && index < 3 {
                                *channel * alpha
                            } else {
                                channel.max_precise(0.).min(alpha)
                            };
                            *channel = value.mul_add(-above[3] + 1., above[index]);
                        }
                        surface.set(first + i, colors);
                    }
                }
                surface.mark(low_bits(width));
            },
        );
    }

    #[inline(always)]
    fn read_deep<S: Simd>(&mut self, x: usize, colors: &mut Colors<S>) {
        for row in 0..self.count {
            let is_float = self.format == Format::RgbaF32;
            let bytes = self.bytes(row, x, 1);
            for (index, channel) in colors.iter_mut().enumerate() {
                channel[row] = if is_float {
                    f32::from_ne_bytes(bytes.as_chunks().0[index])
                } else {
                    f32::from(u16::from_be_bytes(bytes.as_chunks().0[index])) / 65535.
                };
            }
        }
    }
}

/// Up to sixteen 8-bit pixels, with the first byte of each lowest.
#[inline(always)]
fn gather(bytes: &[u8], format: Format) -> [u32; ROWS] {
    let mut pixels = [0; ROWS];
    if format == Format::Alpha8 {
        pixels.iter_mut().zip(bytes).for_each(|(pixel, &alpha)| *pixel = u32::from(alpha) << 24);
    } else {
        pixels
            .iter_mut()
            .zip(bytes.as_chunks().0)
            .for_each(|(pixel, &bytes)| *pixel = u32::from_le_bytes(bytes));
    }
    pixels
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn transposed<S: Simd>(simd: S, block: [u32x16<S>; ROWS]) -> [u32x16<S>; ROWS] {
    let mut rows = block;
    transpose(
        simd,
        block,
        #[inline(always)]
        |row, values| rows[row] = values,
    );
    rows
}

#[inline(always)]
fn to_le_bytes<S: Simd>(pixels: u32x16<S>) -> fearless_simd::u8x64<S> {
    if cfg!(target_endian = "big") { pixels.swap_bytes() } else { pixels }.to_bytes()
}

/// Undoes the premultiplication. A pixel with no more alpha than `invisible` becomes black.
#[inline(always)]
fn straighten<S: Simd>([red, green, blue, alpha]: Colors<S>, invisible: f32) -> Colors<S> {
    let per_alpha = alpha.simd_gt(invisible).select(alpha.recip(), f32x16::splat(alpha.token(), 0.));
    [
        (red * per_alpha).max(0.).min(1.),
        (green * per_alpha).max(0.).min(1.),
        (blue * per_alpha).max(0.).min(1.),
        alpha,
    ]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn pack<S: Simd>(colors: Colors<S>, format: Format, dither: Option<&Column>) -> u32x16<S> {
    let mut colors = match format {
        Format::Bgra8 => [colors[2], colors[1], colors[0], colors[3]],
        Format::StraightRgba8 => straighten(colors, if dither.is_some() { 1e-5 } else { 0.5 / 255. }),
        _ => colors,
    };
    for channel in &mut colors {
        *channel = match dither {
            Some(dither) => channel.mul_add(255., dither.load(channel.token())).max(0.).min(255.) + ROUNDER,
            None => channel.mul_add(255., ROUNDER),
        };
    }
    (colors[0].to_bits() & 255)
        | colors[1].to_bits() << 8
        | colors[2].to_bits() << 16
        | colors[3].to_bits() << 24
}
