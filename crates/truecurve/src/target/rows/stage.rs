//! Finished 8-bit pixels on their way to the target.
//!
//! Memory takes long rows twice as fast as it takes sixteen rows a tile at a time, so tiles gather here first. A
//! square of one colour is only noted, and is written straight to the target.

use super::pack::pack;
use crate::Format;
use crate::blend::Surface;
use crate::simd::{Column, ColumnMask, ROWS, TILE, little_endian, low_bits, transpose};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x64, u32x16};
use std::ops::Range;

/// The bytes of one row of a square, which are also a line of the cache.
const BLOCK: usize = size_of::<Column>();
/// With this many squares, a stage takes 256 KiB.
const MOST_HELD: usize = 256;

/// Squares of sixteen pixels, side by side.
#[derive(Debug, Clone, Copy)]
struct Run {
    /// The pixel that they are filled with. Without one, they are the next that the stage holds.
    plain: Option<u32>,
    squares: usize,
}

/// Some tiles of a band that lie side by side.
#[derive(Default)]
pub(crate) struct Stage {
    /// The rows of the squares that are not plain. `Column` is used for its size and its alignment.
    blocks: Vec<Column>,
    /// The blocks that a row has room for, and how many of them are in use.
    stride: usize,
    held: usize,
    runs: Vec<Run>,
    /// The target's columns that it stands for.
    pub(super) columns: Range<usize>,
}

impl Stage {
    /// Whether the tile that begins at column `left` can be put after those that are here.
    #[inline(always)]
    pub(super) fn can_take(&self, left: usize) -> bool {
        left == self.columns.end && self.held + TILE / ROWS <= MOST_HELD
    }

    /// Makes room for a target of this width.
    #[inline(always)]
    pub(super) fn reserve(&mut self, width: usize) {
        // An odd number of blocks, so that the rows do not compete for the same lines of the cache.
        let stride = width.div_ceil(ROWS).min(MOST_HELD) | 1;
        if self.stride < stride {
            self.stride = stride;
            self.blocks.resize(stride * ROWS, Column::default());
        }
    }

    pub(super) fn clear(&mut self) {
        self.held = 0;
        self.runs.clear();
        self.columns = 0..0;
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
        self.columns.end += width;
        // A plain colour between two levels is dithered too.
        let own = if dither.is_some() { ColumnMask::MAX } else { surface.own };
        let step = if own == 0 && surface.is_one_color() { TILE } else { ROWS };
        for first in (0..TILE / ROWS).map(|number| number * step).take_while(|&first| first < width) {
            if own >> first & low_bits(ROWS) == 0 {
                let plain = pack(surface.plain(simd, first), format, None)[0];
                self.note(Run { plain: Some(plain), squares: step.min(width - first).div_ceil(ROWS) });
                continue;
            }
            let mut columns = [u32x16::splat(simd, 0); ROWS];
            for (index, packed) in columns.iter_mut().enumerate() {
                *packed =
                    pack(surface.get(simd, first + index), format, dither.map(|pattern| &pattern[index]));
            }
            self.hold(simd, columns);
        }
    }

    /// Adds `width` more columns of the colour that it ends in. Returns false if it does not end in a plain one.
    #[inline(always)]
    pub(super) fn lengthen_plain_run(&mut self, width: usize) -> bool {
        let Some(last) = self.runs.last_mut().filter(|last| last.plain.is_some()) else { return false };
        last.squares += width.div_ceil(ROWS);
        self.columns.end += width;
        true
    }

    /// Writes one row to `out`, which has four bytes for each of the stage's columns.
    #[inline(always)]
    pub(super) fn write_row<S: Simd>(&self, simd: S, row: usize, mut out: &mut [u8]) {
        let mut held: &[u8] = bytemuck::cast_slice(&self.blocks[row * self.stride..][..self.held]);
        for run in &self.runs {
            let (own, rest) = out.split_at_mut(out.len().min(run.squares * BLOCK));
            out = rest;
            match run.plain {
                Some(pixel) => fill(simd, own, pixel),
                None => {
                    copy(simd, own, &held[..own.len()]);
                    held = &held[own.len()..];
                }
            }
        }
    }

    #[inline(always)]
    fn note(&mut self, run: Run) {
        match self.runs.last_mut() {
            Some(last) if last.plain == run.plain => last.squares += run.squares,
            _ => self.runs.push(run),
        }
    }

    #[inline(always)]
    fn hold<S: Simd>(&mut self, simd: S, columns: [u32x16<S>; ROWS]) {
        let stride = self.stride;
        let blocks = &mut self.blocks[self.held..][..(ROWS - 1) * stride + 1];
        transpose(
            simd,
            columns,
            #[inline(always)]
            |row, pixels| blocks[row * stride].store(little_endian(pixels).bitcast::<f32x16<S>>()),
        );
        self.held += 1;
        self.note(Run { plain: None, squares: 1 });
    }
}

/// A store that straddles two lines of the cache takes twice as long, so only the first and the last may.
#[inline(always)]
fn fill<S: Simd>(simd: S, out: &mut [u8], pixel: u32) {
    let Some(last) = out.len().checked_sub(BLOCK) else {
        return out.as_chunks_mut().0.fill(pixel.to_le_bytes());
    };
    let block = little_endian(u32x16::splat(simd, pixel)).bitcast::<u8x64<S>>();
    block.store_slice(&mut out[..BLOCK]);
    let to_line = out.as_ptr().addr().wrapping_neg() % BLOCK / size_of::<u32>() * size_of::<u32>();
    for line in out[to_line..].as_chunks_mut::<BLOCK>().0 {
        block.store_array(line);
    }
    block.store_slice(&mut out[last..]);
}

/// Most runs are too short to be worth a call.
#[inline(always)]
fn copy<S: Simd>(simd: S, out: &mut [u8], held: &[u8]) {
    match out.len() {
        length @ BLOCK..=128 => {
            for start in [0, length - BLOCK] {
                u8x64::from_slice(simd, &held[start..][..BLOCK]).store_slice(&mut out[start..][..BLOCK]);
            }
        }
        _ => out.copy_from_slice(held),
    }
}
