//! Writes finished tiles to the target.

use super::Rows;
use super::pack::straighten;
use super::stage::Stage;
use crate::Format;
use crate::blend::Surface;
use crate::simd::{ROWS, transposed};
use fearless_simd::prelude::*;
use fearless_simd::u32x16;

impl Rows<'_> {
    /// Writes the tile whose first column is `left`. Some of it may wait in `stage` until [`flush`](Self::flush).
    #[inline(never)]
    pub fn write<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize, stage: &mut Stage) {
        simd.vectorize(
            #[inline(always)]
            || match self.format {
                Format::RgbaF32 => self.write_floats(simd, surface, left),
                Format::StraightRgba16 => self.write_16_bits(simd, surface, left),
                _ => self.write_8_bits(simd, surface, left, stage),
            },
        );
    }

    /// The same, for a `surface` of one colour that has just been written as the tile before.
    #[inline(always)]
    pub fn repeat<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize, stage: &mut Stage) {
        if !stage.lengthen_plain_run(self.tile_width(left)) {
            self.write(simd, surface, left, stage);
        }
    }

    /// Moves all that waits in `stage` to the target.
    #[inline(never)]
    pub fn flush<S: Simd>(&mut self, simd: S, stage: &mut Stage) {
        let columns = stage.columns.clone();
        if columns.is_empty() {
            return;
        }
        simd.vectorize(
            #[inline(always)]
            || {
                let is_alpha_alone = self.format == Format::Alpha8;
                let mut pixels = vec![[0; 4]; if is_alpha_alone { columns.len() } else { 0 }];
                for row in 0..self.count {
                    let bytes = self.bytes(row, columns.start, columns.len());
                    stage.write_row(
                        simd,
                        row,
                        if is_alpha_alone { pixels.as_flattened_mut() } else { bytes },
                    );
                    // As a shift of whole words, the compiler makes vector code of this.
                    for (alpha, &pixel) in bytes.iter_mut().zip(&pixels) {
                        *alpha = (u32::from_le_bytes(pixel) >> 24) as u8;
                    }
                }
            },
        );
        stage.clear();
    }

    #[inline(always)]
    fn write_8_bits<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize, stage: &mut Stage) {
        if !stage.can_take(left) {
            self.flush(simd, stage);
            stage.columns = left..left;
        }
        let width = self.tile_width(left);
        stage.reserve(self.width);
        // The two common cases are given as constants, and so get loops with no choices in them.
        match (self.format, self.dither) {
            (Format::StraightRgba8, None) => stage.put(simd, surface, width, Format::StraightRgba8, None),
            (Format::Rgba8 | Format::Alpha8, None) => stage.put(simd, surface, width, Format::Rgba8, None),
            (format, dither) => stage.put(simd, surface, width, format, dither),
        }
    }

    /// The channels of four columns are sixteen vectors, and turning those gives four pixels of each row.
    #[inline(always)]
    fn write_floats<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize) {
        const PIXEL_BYTES: usize = Format::RgbaF32.bytes_per_pixel();
        let width = self.tile_width(left);
        for first in (0..width).step_by(4) {
            let mut block = [u32x16::splat(simd, 0); ROWS];
            for (column, channels) in block.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                for (bits, channel) in channels.iter_mut().zip(surface.get(simd, first + column)) {
                    *bits = channel.max(0.).min(1.).to_bits();
                }
            }
            for (row, pixels) in transposed(simd, block).iter().enumerate().take(self.count) {
                let pixels: &[u8] = bytemuck::cast_slice(pixels.as_slice());
                // A copy of a constant length needs no call.
                match width - first {
                    4.. => self.bytes(row, left + first, 4).copy_from_slice(pixels),
                    count => {
                        self.bytes(row, left + first, count).copy_from_slice(&pixels[..PIXEL_BYTES * count])
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn write_16_bits<S: Simd>(&mut self, simd: S, surface: &Surface, left: usize) {
        const TOP_LEVEL: f32 = u16::MAX as f32;
        for column in 0..self.tile_width(left) {
            let colors = straighten(surface.get(simd, column), 0.5 / TOP_LEVEL);
            for row in 0..self.count {
                let pixel = self.bytes(row, left + column, 1).as_chunks_mut().0;
                for (bytes, channel) in pixel.iter_mut().zip(&colors) {
                    *bytes = ((channel[row].clamp(0., 1.) * TOP_LEVEL + 0.5) as u16).to_be_bytes();
                }
            }
        }
    }
}
