//! Bounds on what a document can ask for.

use crate::Error;

/// Bounds on the work and memory that a document can ask for. Passing one is an [`Error::Limit`].
///
/// Each covers a document together with the SVG images in it.
///
/// ```
/// let mut limits = truecurve_svg::Limits::default();
/// limits.input_bytes = 1 << 20;
/// limits.drawing.output_pixels = 4096 * 4096;
/// let options = truecurve_svg::Options::new().limits(limits);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of the document and the files that it names, after decompression; and, apart from that, bytes
    /// of its markup once styles and references are expanded. The default is 256 MiB.
    pub input_bytes: u64,
    /// Bytes that XML entities, or CSS variables, expand to. The default is 32 MiB.
    pub entity_bytes: u64,
    /// Levels of elements within elements, references included. The default is 1,024.
    pub nesting: u64,
    /// Elements, once `use`, markers, patterns, masks and clip paths are expanded. Text, and markup that is
    /// slow to resolve, count as the elements that they cost. The default is 2 million.
    pub nodes: u64,
    /// Pixels in all the raster images. The default is 2^27.
    pub image_pixels: u64,
    /// Weights in the kernel of an `feConvolveMatrix`. The default is 1,024.
    pub kernel_weights: u64,
    /// Steps in painting one colour glyph, whose paints can refer to each other. The default is 250,000.
    pub color_glyph_steps: u64,
    /// The limits on drawing. [`Document::render`](crate::Document::render) applies them all; pass them on
    /// yourself when you draw with a [`Renderer`](truecurve::Renderer).
    pub drawing: truecurve::Limits,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_bytes: 256 << 20,
            entity_bytes: 32 << 20,
            nesting: 1024,
            nodes: 2_000_000,
            image_pixels: 1 << 27,
            kernel_weights: 1024,
            color_glyph_steps: 250_000,
            drawing: truecurve::Limits::default(),
        }
    }
}

/// What has been used of one limit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Meter {
    name: &'static str,
    max: u64,
    used: u64,
}

impl Meter {
    pub fn new(name: &'static str, max: u64) -> Self {
        Self { name, max, used: 0 }
    }

    pub fn left(&self) -> u64 {
        self.max.saturating_sub(self.used)
    }

    pub fn refusal(&self) -> Error {
        Error::Limit { name: self.name, max: self.max }
    }

    /// Fails if `amount` more would pass the limit.
    pub fn check(&self, amount: u64) -> Result<(), Error> {
        if amount > self.left() { Err(self.refusal()) } else { Ok(()) }
    }

    pub fn spend(&mut self, amount: u64) -> Result<(), Error> {
        self.check(amount)?;
        self.used += amount;
        Ok(())
    }
}
