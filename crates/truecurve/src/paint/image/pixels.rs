//! Gets an image's pixels into vectors, as channels from 0 to 255.

use crate::Pixmap;
use crate::blend::Colors;
use crate::scene::image::Encoding;
use crate::simd::{ROWS, padded, sixteen_pixels, transpose, unpack};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use std::sync::Arc;

/// The pixels that are sampled.
#[derive(Debug, Clone)]
pub(super) struct Pixels {
    pub pixmap: Arc<Pixmap>,
    pub encoding: Encoding,
}

/// Sixteen columns of sixteen pixels.
pub(super) struct Square<'a, S: Simd> {
    encoding: &'a Encoding,
    /// Pixels, or alphas alone. The residue counts only if the encoding has one.
    words: [u32x16<S>; ROWS],
    residue: [u32x16<S>; ROWS],
    /// The first column that was asked for, counted from the first that was read, and how many the image has from there.
    start: i32,
    width: u32,
}

impl Pixels {
    #[inline(always)]
    pub fn width(&self) -> u32 {
        self.encoding.width_of(&self.pixmap)
    }

    /// The pixel at each lane's column and row.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, columns: i32x16<S>, rows: i32x16<S>) -> Colors<S> {
        let row_starts = rows * self.pixmap.width() as i32;
        if let Encoding::Alphas { color, .. } = self.encoding {
            let pairs = gather(&self.pixmap, row_starts + (columns >> 1));
            return tinted(
                (columns & 1).simd_eq(0).select(pairs & u32::from(u16::MAX), pairs >> u16::BITS),
                color,
            );
        }
        let colors = unpack(gather(&self.pixmap, row_starts + columns));
        match &self.encoding {
            Encoding::WithResidue(residue) => with_residue(colors, gather(residue, row_starts + columns)),
            _ => colors,
        }
    }

    /// Reads whole rows and turns them into columns, which is three times as quick as gathering those.
    #[inline(always)]
    pub fn square<S: Simd>(&self, simd: S, left: i32, top: i32) -> Square<'_, S> {
        let first = within(left, self.width());
        let mut square = Square {
            encoding: &self.encoding,
            start: left - first as i32,
            width: self.width() - first as u32,
            words: [u32x16::splat(simd, 0); ROWS],
            residue: [u32x16::splat(simd, 0); ROWS],
        };
        let residue = if let Encoding::WithResidue(residue) = &self.encoding { Some(residue) } else { None };
        let pixmaps = [&self.pixmap].into_iter().chain(residue);
        for (columns, pixmap) in [&mut square.words, &mut square.residue].into_iter().zip(pixmaps) {
            let rows = match self.encoding {
                Encoding::Alphas { .. } => rows_of_alphas(simd, pixmap, first, top),
                _ => rows_of(simd, pixmap, first, top),
            };
            transpose(
                simd,
                rows,
                #[inline(always)]
                |column, pixels| columns[column] = pixels,
            );
        }
        square
    }
}

impl<S: Simd> Square<'_, S> {
    /// Past its sides, the image's first and last column are repeated.
    #[inline(always)]
    pub fn column(&self, column: usize) -> Colors<S> {
        let column = within(self.start + column as i32, self.width) % ROWS;
        match *self.encoding {
            Encoding::Levels => unpack(self.words[column]),
            Encoding::WithResidue(_) => with_residue(unpack(self.words[column]), self.residue[column]),
            Encoding::Alphas { color, .. } => tinted(self.words[column], color),
        }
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

/// The same, for a pixmap of [`Encoding::Alphas`].
#[inline(always)]
fn rows_of_alphas<S: Simd>(simd: S, pixmap: &Pixmap, left: usize, top: i32) -> [u32x16<S>; ROWS] {
    let alphas = pixmap.data().as_chunks::<2>().0;
    let mut rows = [u32x16::splat(simd, 0); ROWS];
    for (y, row) in (top..).zip(&mut rows) {
        let rest = &alphas[within(y, pixmap.height()) * 2 * pixmap.width() as usize + left..];
        let sixteen = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        let mut words = [0; ROWS];
        for (word, alpha) in words.iter_mut().zip(sixteen) {
            *word = u16::from_le_bytes(alpha).into();
        }
        *row = u32x16::load_array(simd, words);
    }
    rows
}

/// The nearest place along a side of this size.
#[inline(always)]
fn within(place: i32, size: u32) -> usize {
    (place.max(0) as usize).min(size as usize - 1)
}

#[inline(always)]
fn tinted<S: Simd>(alphas: u32x16<S>, [red, green, blue]: [f32; 3]) -> Colors<S> {
    let alpha = alphas.cast_signed().to_float::<f32x16<S>>() * (1. / 256.);
    [alpha * red, alpha * green, alpha * blue, alpha]
}

#[inline(always)]
fn with_residue<S: Simd>(mut colors: Colors<S>, residue: u32x16<S>) -> Colors<S> {
    for (channel, rest) in colors.iter_mut().zip(unpack(residue)) {
        *channel += rest.mul_add(1. / 256., -0.5);
    }
    colors
}

#[inline(always)]
fn gather<S: Simd>(pixmap: &Pixmap, places: i32x16<S>) -> u32x16<S> {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let mut packed = [0; ROWS];
    for (packed, &place) in packed.iter_mut().zip(places.as_array()) {
        *packed = u32::from_le_bytes(pixels[(place as u32 as usize).min(pixels.len() - 1)]);
    }
    u32x16::load_array(places.token(), packed)
}
