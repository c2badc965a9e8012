//! Stores an effect's result as an image, in sixteen bits a channel, so that the picture is rounded once.

use super::color::unit;
use super::kernel::{LANES, load};
use super::run::Run;
use super::step::Coloring;
use super::{ALPHA, Vectors};
use crate::{Error, Image, Pixmap};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i32x8};
use kurbo::{Affine, Rect};
use std::sync::Arc;

pub(super) const BYTES_PER_PIXEL: f64 = 8.;

/// The image of `area`, at its place on the grid.
pub(super) fn image(mut run: Run<'_>, area: Rect, coloring: Coloring) -> Result<Image, Error> {
    let mut levels = Pixmap::new(area.width() as u32, area.height() as u32)?;
    let mut residue = Pixmap::new(levels.width(), levels.height())?;
    let stride = 4 * levels.width() as usize;
    let vectors = run.vectors();
    let rows = levels.data_mut().chunks_exact_mut(stride).zip(residue.data_mut().chunks_exact_mut(stride));
    for (levels, residue) in rows {
        let planes = run.next_row()?;
        match coloring {
            Coloring::Flat([red, green, blue]) => {
                pack(vectors, [planes[ALPHA]; 4], [red, green, blue, 1.], [levels, residue]);
            }
            Coloring::Varied(_) => pack(vectors, planes, [1.; 4], [levels, residue]),
        }
    }
    let image = Image::new(levels).transform(Affine::translate(area.origin().to_vec2()));
    Ok(Image { residue: Some(Arc::new(residue)), ..image })
}

/// Writes each plane times its factor as the nearest level, and as what that leaves out.
fn pack(vectors: Vectors, planes: [&[f32]; 4], factors: [f32; 4], [levels, residue]: [&mut [u8]; 2]) {
    let chunks = levels.chunks_mut(4 * LANES).zip(residue.chunks_mut(4 * LANES));
    dispatch!(vectors.0, simd => for (index, (levels, residue)) in chunks.enumerate() {
        let mut high = i32x8::splat(simd, 0);
        let mut low = high;
        for plane in 0..4 {
            let values = unit(load(simd, planes[plane], index * LANES));
            // Half a level makes the high byte round, and half a 256th makes the low one.
            let fixed: i32x8<_> = values.mul_add(factors[plane] * 255. * 256., 128.5).to_int();
            high |= (fixed >> 8) << (8 * plane as u32);
            low |= (fixed & 255) << (8 * plane as u32);
        }
        store(high.to_array(), levels);
        store(low.to_array(), residue);
    });
}

#[inline(always)]
fn store(pixels: [i32; LANES], out: &mut [u8]) {
    let bytes: [u8; 4 * LANES] = bytemuck::cast(pixels.map(i32::to_le));
    match <&mut [u8; 4 * LANES]>::try_from(&mut *out) {
        Ok(whole) => *whole = bytes,
        Err(_) => out.copy_from_slice(&bytes[..out.len()]),
    }
}
