//! Where pixels end up: the caller's buffer or an owned pixmap.

mod pixmap;
pub(crate) mod rows;

pub use pixmap::Pixmap;
#[cfg(feature = "png")]
pub(crate) use pixmap::straighten;

use crate::Error;
use crate::error::out_of_memory;

/// How the bytes of a pixel are laid out. Colours are sRGB.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Red, green, blue, alpha; premultiplied.
    Rgba8,
    /// Blue, green, red, alpha; premultiplied.
    Bgra8,
    /// Alpha alone.
    Alpha8,
    /// Red, green, blue, alpha; not premultiplied, as in PNG.
    StraightRgba8,
    /// Red, green, blue, alpha as big-endian 16-bit numbers; not premultiplied, as in PNG.
    StraightRgba16,
    /// Red, green, blue, alpha as native-endian `f32` from 0 to 1; premultiplied.
    RgbaF32,
}

impl Format {
    /// The bytes that one pixel takes.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Alpha8 => 1,
            Self::Rgba8 | Self::Bgra8 | Self::StraightRgba8 => 4,
            Self::StraightRgba16 => 8,
            Self::RgbaF32 => 16,
        }
    }
}

/// A buffer of the caller's to draw into. Bytes between its rows are left alone.
///
/// ```
/// use truecurve::{Color, Format, Rect, RenderOptions, Renderer, Scene, Target};
///
/// let mut scene = Scene::new();
/// scene.fill(&Rect::new(0., 0., 1., 1.), Color::from_rgb8(255, 0, 0));
/// let mut frame = vec![0; 64 * 10];
/// let target = Target::with_stride(&mut frame, 10, 10, 64, Format::Bgra8)?;
/// Renderer::new().draw(&scene, target, &RenderOptions::new())?;
/// assert_eq!(frame[..4], [0, 0, 255, 255]);
/// # Ok::<(), truecurve::Error>(())
/// ```
#[derive(Debug)]
pub struct Target<'a> {
    pub(crate) data: &'a mut [u8],
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) stride: usize,
    pub(crate) format: Format,
    /// Whether to draw over what it holds.
    pub(crate) keep: bool,
}

impl<'a> Target<'a> {
    /// A buffer whose rows follow one another with no gap.
    pub fn new(data: &'a mut [u8], width: u32, height: u32, format: Format) -> Result<Self, Error> {
        let stride = (width as usize).saturating_mul(format.bytes_per_pixel());
        Self::with_stride(data, width, height, stride, format)
    }

    /// A buffer whose rows start `stride` bytes apart.
    pub fn with_stride(
        data: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
        format: Format,
    ) -> Result<Self, Error> {
        check_size(width, height)?;
        let row = (width as usize).saturating_mul(format.bytes_per_pixel());
        if stride < row {
            return Err(Error::ShortStride { needed: row, actual: stride });
        }
        // The last row needs no gap after it.
        let needed = stride.saturating_mul(height as usize - 1).saturating_add(row);
        let actual = data.len();
        let data = data.get_mut(..needed).ok_or(Error::ShortBuffer { needed, actual })?;
        Ok(Self { data, width, height, stride, format, keep: false })
    }

    /// A buffer of four floats a pixel, in [`Format::RgbaF32`].
    pub fn float(data: &'a mut [f32], width: u32, height: u32) -> Result<Self, Error> {
        Self::new(bytemuck::cast_slice_mut(data), width, height, Format::RgbaF32)
    }

    /// Draws over what the buffer holds. Without this it is cleared first.
    #[must_use]
    pub fn over(self) -> Self {
        Self { keep: true, ..self }
    }
}

/// The bytes of a transparent picture.
pub(crate) fn clear_pixels(width: u32, height: u32, format: Format) -> Result<Vec<u8>, Error> {
    check_size(width, height)?;
    let length = (width as usize).saturating_mul(height as usize).saturating_mul(format.bytes_per_pixel());
    // Asking first turns a failed allocation into an error, and `vec!` then gets untouched zero pages.
    Vec::<u8>::new()
        .try_reserve_exact(length)
        .map_err(|_| out_of_memory(&format!("a picture of {width} x {height} pixels")))?;
    Ok(vec![0; length])
}

pub(crate) fn check_size(width: u32, height: u32) -> Result<(), Error> {
    if width == 0 || height == 0 { Err(Error::ZeroSize { width, height }) } else { Ok(()) }
}
