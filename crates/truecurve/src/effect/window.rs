//! The rows of one kernel's result that are still to be read.

use crate::simd::{Column, ROWS};
use std::collections::VecDeque;
use std::ops::Range;

/// A row is four planes of premultiplied values: red, green, blue and this one.
pub const ALPHA: usize = 3;
/// Rows are padded to a multiple of this many pixels, so that no kernel needs a loop for the remainder.
pub const BLOCK: usize = 32;

/// Values that start on a line of the cache.
type Aligned = Vec<Column>;

/// A run of rows that slides down a kernel's result. Whatever is outside the result reads as zero.
#[derive(Debug, Default)]
pub struct Window {
    /// Each holds its planes one after another, with alpha first, since it may be the only one.
    rows: VecDeque<Aligned>,
    spare: Vec<Aligned>,
    /// One plane of nothing.
    zeros: Vec<f32>,
    columns: Range<i32>,
    top: i32,
    has_color: bool,
}

impl Window {
    /// An empty window over all the `columns` that are read, whose first row will be `top`.
    pub(super) fn new(columns: Range<i32>, top: i32, has_color: bool) -> Self {
        let zeros = vec![0.; (columns.len() + BLOCK).next_multiple_of(ROWS)];
        Self { zeros, columns, top, has_color, ..Self::default() }
    }

    #[inline]
    fn stored(&self, y: i32) -> &[f32] {
        self.rows.get(y.wrapping_sub(self.top) as usize).map_or(&[], |row| bytemuck::cast_slice(row))
    }

    /// One plane of row `y`, from column `x` to a block past the last that was asked for.
    #[inline]
    pub fn plane(&self, plane: usize, x: i32, y: i32) -> &[f32] {
        let start = (plane + 1) % 4 * self.zeros.len();
        let values = self.stored(y).get(start..start + self.zeros.len()).unwrap_or(&self.zeros);
        &values[(x - self.columns.start) as usize..]
    }

    /// The same for all four planes.
    #[inline]
    pub fn row(&self, x: i32, y: i32) -> [&[f32]; 4] {
        [self.plane(0, x, y), self.plane(1, x, y), self.plane(2, x, y), self.plane(ALPHA, x, y)]
    }

    /// One pixel.
    #[inline]
    pub fn pixel(&self, x: i32, y: i32) -> [f32; 4] {
        let row = self.stored(y);
        let column = (x - self.columns.start) as usize;
        let stored = |index: usize| row.get(index * self.zeros.len() + column).map_or(0., |&value| value);
        [stored(1), stored(2), stored(3), stored(0)]
    }

    /// The rows that are held. Any other that may be read is transparent.
    #[inline]
    pub fn held(&self) -> Range<i32> {
        self.top..self.top + self.rows.len() as i32
    }

    pub(super) fn forget_above(&mut self, y: i32) {
        while self.top < y
            && let Some(row) = self.rows.pop_front()
        {
            self.spare.push(row);
            self.top += 1;
        }
    }

    /// The bytes that one more row would add.
    pub(super) fn growth(&self) -> usize {
        if self.spare.is_empty() { self.row_length() * size_of::<f32>() } else { 0 }
    }

    fn row_length(&self) -> usize {
        self.zeros.len() * if self.has_color { 4 } else { 1 }
    }

    /// Adds a row, and returns its planes from column `x`, with `width` rounded up to whole blocks.
    pub(super) fn begin_row(&mut self, x: i32, width: usize) -> [&mut [f32]; 4] {
        let row = self.spare.pop().unwrap_or_else(|| vec![Column::default(); self.row_length() / ROWS]);
        self.rows.push_back(row);
        self.last_row(x, 0..width.next_multiple_of(BLOCK))
    }

    /// Clears what a kernel left past the end of the row, if that is read.
    pub(super) fn end_row(&mut self, x: i32, width: usize) {
        if x + (width as i32) < self.columns.end {
            for padding in self.last_row(x, width..width.next_multiple_of(BLOCK)) {
                padding.iter_mut().for_each(|value| *value = 0.);
            }
        }
    }

    #[inline]
    fn last_row(&mut self, x: i32, part: Range<usize>) -> [&mut [f32]; 4] {
        let mut planes: [&mut [f32]; 4] = Default::default();
        let mut rest: &mut [f32] = self.rows.back_mut().map_or(&mut [], |row| bytemuck::cast_slice_mut(row));
        for plane in [ALPHA, 0, 1, 2] {
            let Some(stored) = rest.split_off_mut(..self.zeros.len()) else { break };
            planes[plane] = &mut stored[(x - self.columns.start) as usize..][part.clone()];
        }
        planes
    }
}
