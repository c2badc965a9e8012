//! Images and patterns, as they are described.

use super::Scene;
use crate::Pixmap;
use kurbo::{Affine, Rect};
use peniko::Extend;
use std::sync::{Arc, OnceLock};

/// How an image is read between its pixels. All but `Nearest` average what a pixel covers when the image
/// is shrunk.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The pixel under the centre.
    Nearest,
    /// A blend of the four nearest pixels.
    #[default]
    Bilinear,
    /// A blend of the sixteen nearest pixels, by the Catmull-Rom spline.
    Bicubic,
    /// The same by the Mitchell-Netravali filter, which is softer and rings less, as in Skia and resvg.
    Mitchell,
}

/// A picture used as paint. It covers (0, 0) to its width and height. Clones share the pixels.
#[derive(Debug, Clone)]
#[must_use]
pub struct Image {
    pub(crate) pixmap: Arc<Pixmap>,
    pub(crate) encoding: Encoding,
    /// Whether every pixel is opaque. It is found out when it is first drawn.
    pub(crate) is_opaque: Arc<OnceLock<bool>>,
    pub(crate) sampling: Sampling,
    pub(crate) extend: [Extend; 2],
    pub(crate) transform: Affine,
    pub(crate) opacity: f32,
}

/// What an image's pixmap holds. The result of an effect has sixteen bits a channel, unless it is shrunk.
#[derive(Debug, Clone)]
pub(crate) enum Encoding {
    Levels,
    /// With what the levels leave out of each channel, in 256ths of a level, plus 128.
    WithResidue(Arc<Pixmap>),
    /// An image of one colour, such as a shadow, takes a quarter of that memory. Each pixel of the pixmap is two
    /// alphas, in 256ths of a level, with their low bytes first. It cannot be shrunk.
    Alphas {
        color: [f32; 3],
        width: u32,
    },
}

impl Encoding {
    #[inline(always)]
    pub fn width_of(&self, pixmap: &Pixmap) -> u32 {
        if let Self::Alphas { width, .. } = *self { width } else { pixmap.width() }
    }
}

impl Image {
    /// A bilinear, opaque image whose edge pixels go on for ever.
    pub fn new(pixmap: impl Into<Arc<Pixmap>>) -> Self {
        Self {
            pixmap: pixmap.into(),
            encoding: Encoding::Levels,
            is_opaque: Arc::default(),
            sampling: Sampling::Bilinear,
            extend: [Extend::Pad; 2],
            transform: Affine::IDENTITY,
            opacity: 1.,
        }
    }

    /// The width in the image's own pixels.
    pub fn width(&self) -> u32 {
        self.encoding.width_of(&self.pixmap)
    }

    /// The height in the image's own pixels.
    pub fn height(&self) -> u32 {
        self.pixmap.height()
    }

    /// The pixels.
    pub fn pixmap(&self) -> &Pixmap {
        &self.pixmap
    }

    /// Sets how the image is read between its pixels.
    pub fn sampling(self, sampling: Sampling) -> Self {
        Self { sampling, ..self }
    }

    /// Sets what lies beyond the image's sides (`x`), and beyond its top and bottom (`y`).
    pub fn extend(self, x: Extend, y: Extend) -> Self {
        Self { extend: [x, y], ..self }
    }

    /// Maps the image into the space of the shape that it paints.
    pub fn transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// Multiplies the image's alpha.
    pub fn opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// The alpha that it has everywhere, if its pixels are opaque.
    pub(crate) fn one_alpha(&self) -> Option<f32> {
        let is_opaque = || {
            let mut rows = self.pixmap.data().as_chunks::<4>().0.chunks(self.width() as usize);
            // As whole words, and with no branch in a row, the compiler makes vector code of this.
            rows.all(|row| {
                row.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 == 255
            })
        };
        let is_plain = matches!(self.encoding, Encoding::Levels);
        (is_plain && *self.is_opaque.get_or_init(is_opaque)).then(|| self.opacity.clamp(0., 1.))
    }

    /// The bytes that its pixels take.
    pub(crate) fn bytes(&self) -> usize {
        let pixmaps = if matches!(self.encoding, Encoding::WithResidue(_)) { 2 } else { 1 };
        pixmaps * self.pixmap.data().len()
    }
}

/// A scene repeated in both directions, drawn at the resolution that it is seen at. Clones share the scene.
#[derive(Debug, Clone)]
#[must_use]
pub struct Pattern {
    pub(crate) content: Arc<Scene>,
    pub(crate) tile: Rect,
    pub(crate) transform: Affine,
    pub(crate) opacity: f32,
}

impl Pattern {
    /// Repeats the part of `content` inside `tile`. A tile with no area paints nothing.
    pub fn new(content: impl Into<Arc<Scene>>, tile: Rect) -> Self {
        Self { content: content.into(), tile, transform: Affine::IDENTITY, opacity: 1. }
    }

    /// Maps the pattern into the space of the shape that it paints.
    pub fn transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// Multiplies the pattern's alpha.
    pub fn opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }
}

/// A pattern as [`Deferred`](super::Deferred) content. What that does is in `crate::pattern`, as it may need a
/// renderer.
pub(crate) struct RepeatedContent(pub Pattern);
