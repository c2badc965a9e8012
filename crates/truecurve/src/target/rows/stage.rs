//! Finished 8-bit pixels on their way to the target.
//!
//! Memory takes whole rows twice as fast as it takes sixteen rows a tile at a time, so tiles gather here first.

use super::pack::pack;
use crate::Format;
use crate::blend::Surface;
use crate::simd::{Column, ColumnMask, ROWS, low_bits, transpose};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use std::ops::Range;

/// With this many, a stage takes 256 KiB.
const MOST_COLUMNS: usize = 4096;

/// Some tiles of a band that lie side by side, as rows.
#[derive(Default)]
pub(crate) struct Stage {
    /// Rows of blocks of sixteen pixels. `Column` is used for its size and its alignment.
    blocks: Vec<Column>,
    /// The blocks in a row.
    stride: usize,
    /// For each square of sixteen blocks, the pixel that it is filled with, if it is known to be plain. That
    /// outlasts a band, so a plain background is written here once.
    plain: Vec<Option<u32>>,
    /// The target's columns that it holds.
    pub(super) columns: Range<usize>,
}

impl Stage {
    /// Whether the tile that begins at column `left` can be put after those that are here.
    #[inline(always)]
    pub(super) fn can_take(&self, left: usize) -> bool {
        left == self.columns.end && self.columns.len() < MOST_COLUMNS
    }

    /// Makes room for a target of this width.
    #[inline(always)]
    pub(super) fn reserve(&mut self, width: usize) {
        // An odd number of blocks, so that the rows do not compete for the same lines of the cache.
        let stride = width.min(MOST_COLUMNS).div_ceil(ROWS) | 1;
        if self.stride < stride {
            self.stride = stride;
            self.blocks.resize(stride * ROWS, Column::default());
            self.plain.clear();
            self.plain.resize(stride, None);
        }
    }

    /// The bytes of each row, for its first `width` pixels.
    pub(super) fn rows(&self, width: usize) -> impl Iterator<Item = &[u8]> {
        self.blocks.chunks(self.stride.max(1)).map(move |row| &bytemuck::cast_slice(row)[..4 * width])
    }

    /// Adds the first `width` columns of a tile.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put<S: Simd>(
        &mut self,
        simd: S,
        surface: &Surface,
        width: usize,
        format: Format,
        dither: Option<&[Column; ROWS]>,
    ) {
        let plain = pack(surface.plain(simd), format, None);
        // A plain colour between two levels is dithered too.
        let own = if dither.is_some() { ColumnMask::MAX } else { surface.own };
        for first in (0..width).step_by(ROWS) {
            let square = (self.columns.len() + first) / ROWS;
            if own >> first & low_bits(ROWS) == 0 {
                self.fill_square(square, plain);
                continue;
            }
            let mut columns = [plain; ROWS];
            for (index, packed) in columns.iter_mut().enumerate() {
                *packed =
                    pack(surface.get(simd, first + index), format, dither.map(|pattern| &pattern[index]));
            }
            self.set_square(simd, square, columns);
        }
        self.columns.end += width;
    }

    #[inline(always)]
    fn fill_square<S: Simd>(&mut self, square: usize, pixels: u32x16<S>) {
        if self.plain[square].replace(pixels[0]) != Some(pixels[0]) {
            for block in self.blocks[square..].iter_mut().step_by(self.stride) {
                store(block, pixels);
            }
        }
    }

    #[inline(always)]
    fn set_square<S: Simd>(&mut self, simd: S, square: usize, columns: [u32x16<S>; ROWS]) {
        self.plain[square] = None;
        let stride = self.stride;
        let blocks = &mut self.blocks[square..];
        transpose(
            simd,
            columns,
            #[inline(always)]
            |row, pixels| store(&mut blocks[row * stride], pixels),
        );
    }
}

/// With each pixel's lowest byte first.
#[inline(always)]
fn store<S: Simd>(block: &mut Column, pixels: u32x16<S>) {
    let in_order = if cfg!(target_endian = "big") { pixels.swap_bytes() } else { pixels };
    block.store(in_order.bitcast::<f32x16<S>>());
}
