//! Gets an image's pixels into vectors, as channels from 0 to 255.

use crate::Pixmap;
use crate::blend::Colors;
use crate::simd::{ROWS, sixteen_pixels, transpose, unpack};
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use std::sync::Arc;

/// A pixel of an image's residue that adds nothing.
const NO_RESIDUE: u32 = 0x8080_8080;

/// The pixels that are sampled.
#[derive(Debug, Clone)]
pub(super) struct Pixels {
    pub pixmap: Arc<Pixmap>,
    /// What rounding to 8 bits took from each channel, in 256ths of a level, with 128 for nothing.
    pub residue: Option<Arc<Pixmap>>,
}

/// Sixteen columns of sixteen pixels.
pub(super) struct Square<S: Simd> {
    pixels: [u32x16<S>; ROWS],
    residue: [u32x16<S>; ROWS],
    /// The first column that was asked for, counted from the first that was read, and how many the image has from there.
    start: i32,
    width: u32,
}

impl Pixels {
    /// The pixel at each lane's column and row.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, columns: i32x16<S>, rows: i32x16<S>) -> Colors<S> {
        let places = rows * self.pixmap.width() as i32 + columns;
        let colors = gather(&self.pixmap, places);
        match &self.residue {
            Some(residue) => with_residue(colors, gather(residue, places)),
            None => colors,
        }
    }

    /// Reads whole rows and turns them into columns, which is three times as quick as gathering those.
    #[inline(always)]
    pub fn square<S: Simd>(&self, simd: S, left: i32, top: i32) -> Square<S> {
        let first = within(left, self.pixmap.width());
        let mut square = Square {
            start: left - first as i32,
            width: self.pixmap.width() - first as u32,
            pixels: [u32x16::splat(simd, 0); ROWS],
            residue: [u32x16::splat(simd, NO_RESIDUE); ROWS],
        };
        let pixmaps = [&self.pixmap].into_iter().chain(&self.residue);
        for (columns, pixmap) in [&mut square.pixels, &mut square.residue].into_iter().zip(pixmaps) {
            transpose(
                simd,
                rows_of(simd, pixmap, first, top),
                #[inline(always)]
                |column, pixels| columns[column] = pixels,
            );
        }
        square
    }
}

impl<S: Simd> Square<S> {
    /// Past its sides, the image's first and last column are repeated.
    #[inline(always)]
    pub fn column(&self, column: usize) -> Colors<S> {
        let column = within(self.start + column as i32, self.width) % ROWS;
        with_residue(unpack(self.pixels[column]), unpack(self.residue[column]))
    }
}

/// Sixteen pixels of each of sixteen rows, with the first and the last row repeated.
#[inline(always)]
fn rows_of<S: Simd>(simd: S, pixmap: &Pixmap, left: usize, top: i32) -> [u32x16<S>; ROWS] {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let mut rows = [u32x16::splat(simd, 0); ROWS];
    for (y, row) in (top..).zip(&mut rows) {
        *row = sixteen_pixels(simd, &pixels[within(y, pixmap.height()) * pixmap.width() as usize + left..]);
    }
    rows
}

/// The nearest place along a side of this size.
#[inline(always)]
fn within(place: i32, size: u32) -> usize {
    (place.max(0) as usize).min(size as usize - 1)
}

#[inline(always)]
fn with_residue<S: Simd>(mut colors: Colors<S>, residue: Colors<S>) -> Colors<S> {
    for (channel, rest) in colors.iter_mut().zip(residue) {
        *channel += rest.mul_add(1. / 256., -0.5);
    }
    colors
}

#[inline(always)]
fn gather<S: Simd>(pixmap: &Pixmap, places: i32x16<S>) -> Colors<S> {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let mut packed = [0; ROWS];
    for (packed, &place) in packed.iter_mut().zip(places.as_array()) {
        *packed = u32::from_le_bytes(pixels[(place as u32 as usize).min(pixels.len() - 1)]);
    }
    unpack(u32x16::load_array(places.token(), packed))
}
