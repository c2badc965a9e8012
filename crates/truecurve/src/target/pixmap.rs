//! An owned picture.

use super::{Format, Target, check_size, clear_pixels};
use crate::Error;

/// A picture in memory, as premultiplied RGBA with 8 bits a channel.
#[derive(Clone, PartialEq, Eq)]
pub struct Pixmap {
    data: Vec<u8>,
    width: u32,
    height: u32,
}

impl Pixmap {
    /// A transparent picture.
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self { data: clear_pixels(width, height, Format::Rgba8)?, width, height })
    }

    /// Takes premultiplied RGBA bytes, row after row with no gap.
    pub fn from_premultiplied(data: Vec<u8>, width: u32, height: u32) -> Result<Self, Error> {
        check_size(width, height)?;
        let needed = byte_length(width, height);
        if data.len() < needed {
            return Err(Error::ShortBuffer { needed, actual: data.len() });
        }
        if data.len() > needed {
            return Err(Error::Misuse(
                "the buffer is longer than the picture; its rows may have no gap between them",
            ));
        }
        Ok(Self { data, width, height })
    }

    /// Takes RGBA bytes that are not premultiplied, as image decoders give them.
    pub fn from_straight(data: Vec<u8>, width: u32, height: u32) -> Result<Self, Error> {
        let mut pixmap = Self::from_premultiplied(data, width, height)?;
        for [red, green, blue, alpha] in pixmap.data.as_chunks_mut().0 {
            for channel in [red, green, blue] {
                *channel = ((u16::from(*channel) * u16::from(*alpha) + 127) / 255) as u8;
            }
        }
        Ok(pixmap)
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The bytes, row after row with no gap.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The bytes, to change.
    pub fn data_mut(&mut self) -> &mut [u8] {
        &mut self.data
    }

    /// Gives up the bytes.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }

    /// Gives up the bytes as RGBA that is not premultiplied. The colours of faint pixels are coarse, as they
    /// were rounded with their alpha; [`Renderer::render_as`](crate::Renderer::render_as) avoids that.
    pub fn into_straight(mut self) -> Vec<u8> {
        straighten(&mut self.data);
        self.data
    }

    /// One premultiplied pixel, or `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width && y < self.height)
            .then(|| self.data.as_chunks().0[y as usize * self.width as usize + x as usize])
    }

    /// This picture as something to draw into.
    pub fn target(&mut self) -> Target<'_> {
        let Self { width, height, .. } = *self;
        Target {
            data: &mut self.data,
            width,
            height,
            stride: width as usize * 4,
            format: Format::Rgba8,
            keep: false,
        }
    }
}

impl std::fmt::Debug for Pixmap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Pixmap({} x {})", self.width, self.height)
    }
}

fn byte_length(width: u32, height: u32) -> usize {
    (width as usize).saturating_mul(height as usize).saturating_mul(4)
}

/// Undoes the premultiplication of 8-bit RGBA.
pub(crate) fn straighten(pixels: &mut [u8]) {
    for [red, green, blue, alpha] in pixels.as_chunks_mut().0 {
        // Clear and opaque pixels, which are most, stay as they are.
        if let alpha @ 1..=254 = u32::from(*alpha) {
            for channel in [red, green, blue] {
                *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
            }
        }
    }
}
