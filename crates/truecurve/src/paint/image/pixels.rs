//! Gets an image's pixels into vectors, as channels from 0 to 255.

use crate::Pixmap;
use crate::blend::Colors;
use crate::simd::{ROWS, transpose, unpack};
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
        let mut square = Square {
            pixels: [u32x16::splat(simd, 0); ROWS],
            residue: [u32x16::splat(simd, NO_RESIDUE); ROWS],
        };
        let pixmaps = [&self.pixmap].into_iter().chain(&self.residue);
        for (columns, pixmap) in [&mut square.pixels, &mut square.residue].into_iter().zip(pixmaps) {
            transpose(
                simd,
                rows_of(simd, pixmap, left, top),
                #[inline(always)]
                |column, pixels| columns[column] = pixels,
            );
        }
        square
    }
}

impl<S: Simd> Square<S> {
    #[inline(always)]
    pub fn column(&self, column: usize) -> Colors<S> {
        with_residue(unpack(self.pixels[column]), unpack(self.residue[column]))
    }
}

/// Sixteen rows of sixteen pixels, with those at the edges repeated.
#[inline(always)]
fn rows_of<S: Simd>(simd: S, pixmap: &Pixmap, x: i32, y: i32) -> [u32x16<S>; ROWS] {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let within = |place: i32, size: u32| (place.max(0) as usize).min(size as usize - 1);
    let width = pixmap.width() as usize;
    let mut rows = [u32x16::splat(simd, 0); ROWS];
    for (index, out) in rows.iter_mut().enumerate() {
        let row = &pixels[within(y + index as i32, pixmap.height()) * width..][..width];
        let own = match row.get(x as usize..).and_then(<[_]>::first_chunk::<ROWS>) {
            Some(inside) => *inside,
            None => std::array::from_fn(|column| row[within(x + column as i32, pixmap.width())]),
        };
        *out = u32x16::load_array(simd, own.map(u32::from_le_bytes));
    }
    rows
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
