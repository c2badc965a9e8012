//! How a scene is drawn: placement, threads, limits and ways to stop.

use crate::Error;
use kurbo::Affine;
use peniko::Color;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

/// Settings for one drawing of a scene.
///
/// ```
/// use truecurve::{Affine, Color, RenderOptions};
///
/// // The tile whose corner is at (512, 256) in a picture drawn at four times the size.
/// let options = RenderOptions::new().transform(Affine::scale(4.)).origin(512, 256).background(Color::WHITE);
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct RenderOptions {
    pub(crate) transform: Affine,
    pub(crate) origin: (i32, i32),
    pub(crate) background: Option<Color>,
    pub(crate) dither: bool,
    pub(crate) edges: Edges,
    pub(crate) threads: usize,
    pub(crate) simd: SimdLevel,
    pub(crate) limits: Limits,
    cancel: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    /// Whether this drawing is on the way to another.
    pub(crate) is_nested: bool,
    /// How many effects this drawing is the input of.
    pub(crate) nested_effects: u16,
    /// Set once drawing has begun.
    pub(crate) work_done: Option<Arc<WorkDone>>,
}

/// What one drawing has done so far. The module `work` keeps the count.
#[derive(Debug, Default)]
pub(crate) struct WorkDone {
    pub geometry: AtomicU64,
    pub painting: AtomicU64,
    /// Whether any pixel may be more than a level off.
    pub is_inexact: AtomicBool,
}

impl RenderOptions {
    /// The scene as it is, on a transparent background, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Maps the scene to the picture's pixels.
    pub fn transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// Draws one tile of the picture: the target's top left pixel is the picture's (`x`, `y`).
    pub fn origin(self, x: i32, y: i32) -> Self {
        Self { origin: (x, y), ..self }
    }

    /// Puts a colour under the scene.
    pub fn background(self, color: Color) -> Self {
        Self { background: Some(color), ..self }
    }

    /// Hides banding in 8-bit targets with an ordered pattern of under half a level.
    pub fn dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// What happens in a pixel that has edges of several shapes.
    pub fn edges(self, edges: Edges) -> Self {
        Self { edges, ..self }
    }

    /// The most threads to use; 0, the default, is one for each core. It never changes the picture.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The widest vector instructions to use. Levels agree within one 8-bit level.
    pub fn simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }

    /// Bounds the work and the memory.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Stops with [`Error::Cancelled`] soon after another thread sets `flag`.
    pub fn cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Stops with [`Error::DeadlinePassed`] soon after `deadline`.
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    pub(crate) fn keep_going(&self) -> Result<(), Error> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::DeadlinePassed)
        } else {
            Ok(())
        }
    }

    /// The same budget, for a picture drawn on the way to this one.
    pub(crate) fn nested(&self) -> Self {
        Self {
            transform: Affine::IDENTITY,
            origin: (0, 0),
            background: None,
            dither: false,
            is_nested: true,
            ..self.clone()
        }
    }
}

/// How a pixel is coloured if edges of several shapes pass through it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// The pixel is the mean of the colours at its points. Shapes that abut leave no seam, and a shape
    /// hides its twin.
    #[default]
    Exact,
    /// The share of the pixel that each shape covers acts as its opacity, as in other renderers. That is
    /// quicker, but the background shows between shapes that abut.
    Blended,
}

/// A ceiling on the vector instructions used. The best that the processor has under it is picked.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SimdLevel {
    /// No vector instructions. Where the target has some, this needs the `portable` feature, and is the
    /// baseline without it.
    Portable,
    /// 128 bits, as every processor of the target has: SSE2 or NEON.
    Baseline,
    /// SSE4.2 on x86, and the baseline elsewhere.
    Sse4,
    /// AVX2 with FMA on x86, and the baseline elsewhere.
    Avx2,
    /// No ceiling: AVX-512 where there is some.
    #[default]
    Best,
}

/// Bounds on the work that a scene can ask for. Passing one is an [`Error::Limit`].
///
/// ```
/// let mut limits = truecurve::Limits::default();
/// limits.dashes = 10_000;
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Pixels in the picture. The default is 2^32.
    pub output_pixels: u64,
    /// Segments in the scene's paths, counting a scene each time that it is appended. The outline of
    /// any one stroke may have as many again. The default is 10 million.
    pub path_segments: u64,
    /// Dashes that show, in one stroke. The default is 1 million.
    pub dashes: u64,
    /// Work on outlines, dashes and overlaps, in the whole drawing. The default is 1 billion, which
    /// is about ten seconds of one core.
    pub geometry_steps: u64,
    /// Work on pixels, in the whole drawing. A step is about a nanosecond, and the default is 20 billion.
    pub painting_steps: u64,
    /// Bytes held at once for layers, pattern tiles and filters, and again for edges. The default is 1 GiB.
    pub layer_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            output_pixels: 1 << 32,
            path_segments: 10_000_000,
            dashes: 1_000_000,
            geometry_steps: 1_000_000_000,
            painting_steps: 20_000_000_000,
            layer_bytes: 1 << 30,
        }
    }
}
