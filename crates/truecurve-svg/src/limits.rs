//! Bounds on what a document can ask for.

use crate::Error;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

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
    /// of the attributes and declarations that are read while drawing, again for each `use`. The default is 256 MiB.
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

/// What a document and the images in it have used of each limit.
#[derive(Debug)]
pub(crate) struct Budget {
    /// Bytes of the document and of the files that it names.
    pub input_bytes: Meter,
    /// Bytes of attributes and declarations that are read while drawing, again for each `use`.
    pub markup_bytes: Meter,
    pub entity_bytes: Meter,
    /// Never spent: a depth is checked against it.
    pub nesting: Meter,
    /// Elements that are parsed, whether they are drawn or not.
    pub stored_nodes: Meter,
    /// Elements that are drawn, and other work as the elements that it costs.
    pub nodes: Meter,
    pub path_segments: Meter,
    pub image_pixels: Meter,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Self {
            input_bytes: Meter::new("input_bytes", limits.input_bytes),
            markup_bytes: Meter::new("input_bytes", limits.input_bytes),
            entity_bytes: Meter::new("entity_bytes", limits.entity_bytes),
            nesting: Meter::new("nesting", limits.nesting),
            stored_nodes: Meter::new("nodes", limits.nodes),
            nodes: Meter::new("nodes", limits.nodes),
            path_segments: Meter::new("path_segments", limits.drawing.path_segments),
            image_pixels: Meter::new("image_pixels", limits.image_pixels),
        }
    }
}

/// What has been used of one limit. It may pass between threads, but one spends from it at a time.
#[derive(Debug)]
pub(crate) struct Meter {
    name: &'static str,
    max: u64,
    used: AtomicU64,
}

impl Meter {
    pub fn new(name: &'static str, max: u64) -> Self {
        Self { name, max, used: AtomicU64::new(0) }
    }

    pub fn used(&self) -> u64 {
        self.used.load(Relaxed)
    }

    pub fn left(&self) -> u64 {
        self.max.saturating_sub(self.used())
    }

    pub fn refusal(&self) -> Error {
        Error::Limit { name: self.name, max: self.max }
    }

    /// Fails if `amount` more would pass the limit.
    pub fn check(&self, amount: u64) -> Result<(), Error> {
        if amount > self.left() { Err(self.refusal()) } else { Ok(()) }
    }

    pub fn spend(&self, amount: u64) -> Result<(), Error> {
        self.check(amount)?;
        self.used.store(self.used() + amount, Relaxed);
        Ok(())
    }
}
