//! Moves tiles between their columns of floats and a target's rows of bytes.

mod pack;
mod read;
mod stage;
mod write;

pub(crate) use pack::dither_pattern;
pub(crate) use stage::Stage;

use super::Format;
use crate::simd::{Column, ROWS, TILE};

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

impl Rows<'_> {
    /// The bytes of some pixels of a row, from column `x`.
    #[inline(always)]
    fn bytes(&mut self, row: usize, x: usize, count: usize) -> &mut [u8] {
        let size = self.format.bytes_per_pixel();
        &mut self.data[row * self.stride + x * size..][..count * size]
    }

    /// How many columns the target has of the tile that begins at `left`.
    #[inline(always)]
    fn tile_width(&self, left: usize) -> usize {
        TILE.min(self.width - left)
    }
}
