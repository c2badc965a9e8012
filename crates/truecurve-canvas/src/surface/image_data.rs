//! Copies pixels between a canvas and image data.

use super::{Surface, Under};
use crate::Error;
use std::ops::Range;
use std::sync::Arc;

/// Whole pixels, from (`left`, `top`) up to but not including (`right`, `bottom`).
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct PixelRect {
    pub left: i64,
    pub top: i64,
    pub right: i64,
    pub bottom: i64,
}

/// RGBA that is not premultiplied, laid over a part of the canvas.
pub struct ImageData<Bytes> {
    /// Four for each pixel of `place`.
    pub bytes: Bytes,
    /// It may lie partly or wholly off the canvas.
    pub place: PixelRect,
}

impl PixelRect {
    fn meet(self, other: Self) -> Option<Self> {
        let shared = Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        };
        (shared.left < shared.right && shared.top < shared.bottom).then_some(shared)
    }

    /// The bytes of each row of `part`, in a buffer that holds this rectangle.
    fn rows_of(self, part: Self) -> impl Iterator<Item = Range<usize>> {
        (part.top..part.bottom).map(move |y| {
            let first = (y - self.top) * (self.right - self.left) + part.left - self.left;
            4 * first as usize..4 * (first + part.right - part.left) as usize
        })
    }
}

impl<Bytes: AsRef<[u8]>> ImageData<Bytes> {
    fn check(&self) -> Result<(), Error> {
        let PixelRect { left, top, right, bottom } = self.place;
        let needed = 4 * i128::from(right - left) * i128::from(bottom - top);
        if (self.bytes.as_ref().len() as i128) < needed { Err(Error::ShortImageData) } else { Ok(()) }
    }
}

impl Surface {
    fn pixel_rect(&self) -> PixelRect {
        PixelRect { left: 0, top: 0, right: self.size.width.into(), bottom: self.size.height.into() }
    }

    /// Fills the part of `data` that is on the canvas. It must start out transparent.
    pub fn read(&mut self, data: ImageData<&mut [u8]>) -> Result<(), Error> {
        data.check()?;
        let canvas = self.pixel_rect();
        let is_transparent = matches!(self.under, Under::Blank) && self.batch.is_none() && !self.is_opaque();
        let Some(part) = canvas.meet(data.place).filter(|_| !is_transparent) else { return Ok(()) };
        let pixels = self.pixels()?.data();
        for (from, to) in canvas.rows_of(part).zip(data.place.rows_of(part)) {
            data.bytes[to].copy_from_slice(&pixels[from]);
        }
        Ok(())
    }

    /// Replaces the pixels that are in both `data` and `wanted`.
    pub fn write(&mut self, data: ImageData<&[u8]>, wanted: PixelRect) -> Result<(), Error> {
        data.check()?;
        let canvas = self.pixel_rect();
        let is_opaque = self.is_opaque();
        let Some(part) = canvas.meet(data.place).and_then(|part| part.meet(wanted)) else { return Ok(()) };
        if (part.right - part.left, part.bottom - part.top) == (canvas.right, canvas.bottom) {
            self.clear();
        }
        self.picture = None;
        let pixels = Arc::make_mut(self.pixels()?).data_mut();
        for (to, from) in canvas.rows_of(part).zip(data.place.rows_of(part)) {
            for (to, &from) in
                pixels[to].as_chunks_mut::<4>().0.iter_mut().zip(data.bytes[from].as_chunks().0)
            {
                // A transparent pixel has no colour.
                let pixel = u32::from_le_bytes(from) | if is_opaque { 0xff00_0000 } else { 0 };
                *to = if pixel >> 24 == 0 { 0 } else { pixel }.to_le_bytes();
            }
        }
        Ok(())
    }
}
