//! One drawing of a scene: its size, its format and its options, checked.

use crate::error::{check_color, finite};
use crate::simd::{Column, ROWS};
use crate::target::check_size;
use crate::target::rows::{Rows, dither_pattern};
use crate::{Error, Format, RenderOptions, Scene};

/// A band of a wider picture would not fit in memory.
const WIDEST: u32 = 1 << 22;

pub(super) struct Picture<'a> {
    pub scene: &'a Scene,
    pub width: u32,
    pub height: u32,
    pub format: Format,
    /// Whether to draw over the target's pixels.
    pub keep: bool,
    /// Slabs are multiples of this many rows.
    pub rows_together: usize,
    pub is_streamed: bool,
    pub options: RenderOptions,
    pub dither: Option<Box<[Column; ROWS]>>,
}

impl<'a> Picture<'a> {
    pub fn new(
        scene: &'a Scene,
        (width, height): (u32, u32),
        format: Format,
        options: &RenderOptions,
    ) -> Result<Self, Error> {
        check(scene, (width, height), options)?;
        Ok(Self {
            scene,
            width,
            height,
            format,
            keep: false,
            rows_together: ROWS,
            is_streamed: false,
            options: options.begin(),
            dither: options.dither.then(|| Box::new(dither_pattern(options.origin))),
        })
    }

    /// Whether its channels have more than eight bits.
    pub fn is_deep(&self) -> bool {
        self.format.bytes_per_pixel() > 4
    }

    /// The rows of one band. The last of them needs no padding.
    pub fn band<'b>(&'b self, data: &'b mut [u8], stride: usize) -> Rows<'b> {
        let width = self.width as usize;
        let count = data.len().div_ceil(stride);
        Rows { data, stride, width, count, format: self.format, dither: self.dither.as_deref() }
    }
}

pub(super) fn check(
    scene: &Scene,
    (width, height): (u32, u32),
    options: &RenderOptions,
) -> Result<(), Error> {
    check_size(width, height)?;
    if u64::from(width) * u64::from(height) > options.limits.output_pixels {
        return Err(Error::limit("output_pixels", options.limits.output_pixels));
    }
    if width > WIDEST {
        return Err(Error::Misuse(
            "a picture can be at most 4,194,304 pixels wide; draw a wider one in tiles",
        ));
    }
    finite("a transform", options.transform.as_coeffs())?;
    options.background.map_or(Ok(()), check_color)?;
    scene.check()
}
