//! Stores an effect's result as an image, in sixteen bits a channel, so that the picture is rounded once.

use super::color::unit;
use super::kernel::{LANES, load};
use super::run::Run;
use super::step::Coloring;
use super::{ALPHA, Vectors};
use crate::scene::image::Encoding;
use crate::simd::dispatch_few;
use crate::{Error, Image, Pixmap, Sampling};
use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use kurbo::{Affine, Rect};
use std::sync::Arc;

/// A channel of 1, in 256ths of a level.
const WHOLE: f32 = 255. * 256.;

/// How a result is to be stored.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub coloring: Coloring,
    pub is_resampled: bool,
}

impl Output {
    /// The colour of a result whose alphas are all that is stored.
    fn only_color(self) -> Option<[f32; 3]> {
        match self.coloring {
            Coloring::Flat(color) if !self.is_resampled => Some(color),
            _ => None,
        }
    }

    pub fn bytes_per_pixel(self) -> f64 {
        if self.only_color().is_some() { 2. } else { 8. }
    }

    /// The image of `area`, at its place on the grid.
    pub fn image(self, run: Run<'_>, area: Rect) -> Result<Image, Error> {
        let width = area.width() as u32;
        let height = area.height() as u32;
        let image = match self.only_color() {
            Some(color) => in_one_color(run, width, height, color)?,
            None => in_any_colors(run, width, height, self.coloring)?,
        };
        let sampling = if self.is_resampled { Sampling::Bicubic } else { Sampling::Nearest };
        Ok(image.sampling(sampling).transform(Affine::translate(area.origin().to_vec2())))
    }
}

fn in_one_color(mut run: Run<'_>, width: u32, height: u32, color: [f32; 3]) -> Result<Image, Error> {
    let mut pairs = Pixmap::new(width.div_ceil(2), height)?;
    let stride = 4 * pairs.width() as usize;
    let vectors = run.vectors();
    for row in pairs.data_mut().chunks_exact_mut(stride) {
        let alphas = run.next_row()?[ALPHA];
        dispatch_few!(vectors.0, simd => for (index, out) in row.chunks_mut(2 * LANES).enumerate() {
            let fixed: i32x8<_> = unit(load(simd, alphas, index * LANES)).mul_add(WHOLE, 0.5).to_int();
            store(fixed.to_array().map(|alpha| (alpha as u16).to_le_bytes()), out);
        });
    }
    Ok(Image { encoding: Encoding::Alphas { color, width }, ..Image::new(pairs) })
}

fn in_any_colors(mut run: Run<'_>, width: u32, height: u32, coloring: Coloring) -> Result<Image, Error> {
    let mut levels = Pixmap::new(width, height)?;
    let mut residue = Pixmap::new(width, height)?;
    let stride = 4 * width as usize;
    let vectors = run.vectors();
    let rows = levels.data_mut().chunks_exact_mut(stride).zip(residue.data_mut().chunks_exact_mut(stride));
    for (levels, residue) in rows {
        let planes = run.next_row()?;
        match coloring {
            Coloring::Flat([red, green, blue]) => {
                pack(vectors, [planes[ALPHA]; 4], [red, green, blue, 1.], levels, residue);
            }
            Coloring::Varied(_) => pack(vectors, planes, [1.; 4], levels, residue),
        }
    }
    Ok(Image { encoding: Encoding::WithResidue(Arc::new(residue)), ..Image::new(levels) })
}

/// Writes each plane times its factor as the nearest level, and as what that leaves out.
fn pack(vectors: Vectors, planes: [&[f32]; 4], factors: [f32; 4], levels: &mut [u8], residue: &mut [u8]) {
    let chunks = levels.chunks_mut(4 * LANES).zip(residue.chunks_mut(4 * LANES));
    dispatch_few!(vectors.0, simd => for (index, (levels, residue)) in chunks.enumerate() {
        let mut high = i32x8::splat(simd, 0);
        let mut low = high;
        for (plane, values) in planes.into_iter().enumerate() {
            let values = unit(load(simd, values, index * LANES));
            // Half a level makes the high byte round, and half a 256th makes the low one.
            let fixed: i32x8<_> = values.mul_add(factors[plane] * WHOLE, 128.5).to_int();
            high |= (fixed >> 8) << (8 * plane as u32);
            low |= (fixed & 255) << (8 * plane as u32);
        }
        store(high.to_array().map(i32::to_le_bytes), levels);
        store(low.to_array().map(i32::to_le_bytes), residue);
    });
}

/// As many as there is room for. A copy of a constant length needs no call.
#[inline(always)]
fn store<const BYTES: usize>(pixels: [[u8; BYTES]; LANES], out: &mut [u8]) {
    let out = out.as_chunks_mut().0;
    match out.first_chunk_mut() {
        Some(whole) => *whole = pixels,
        None => out.copy_from_slice(&pixels[..out.len()]),
    }
}
