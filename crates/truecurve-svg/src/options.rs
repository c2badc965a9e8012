//! How a document is read.

use crate::{Fonts, Limits};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};
use truecurve::kurbo::Size;

/// Each side of what a size in percent refers to, unless one is given.
pub(crate) const DEFAULT_VIEWPORT: f64 = 100.;

/// Settings for reading documents. Clones share the fonts.
///
/// ```
/// use truecurve_svg::{ColorScheme, Options};
///
/// let options = Options::new().color_scheme(ColorScheme::Dark).resources_dir("assets");
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Options {
    pub(crate) dpi: f64,
    /// Its width and its height, where they are given.
    pub(crate) viewport: [Option<f64>; 2],
    /// Whether the viewport is the size that the picture will be scaled to.
    pub(crate) is_scaled_to_viewport: bool,
    pub(crate) languages: Vec<String>,
    pub(crate) shape_rendering: ShapeRendering,
    pub(crate) text_rendering: TextRendering,
    pub(crate) image_rendering: ImageRendering,
    pub(crate) font_family: String,
    pub(crate) font_size: f64,
    pub(crate) stylesheet: Option<String>,
    pub(crate) color_scheme: ColorScheme,
    pub(crate) inverts_images: bool,
    pub(crate) resources_dir: Option<PathBuf>,
    pub(crate) resources_root: Option<PathBuf>,
    /// The contents of links that the caller has fetched.
    pub(crate) fetched: Arc<HashMap<String, Vec<u8>>>,
    pub(crate) fonts: Fonts,
    pub(crate) limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dpi: 96.,
            viewport: [None; 2],
            is_scaled_to_viewport: false,
            languages: vec!["en".into()],
            shape_rendering: ShapeRendering::default(),
            text_rendering: TextRendering::default(),
            image_rendering: ImageRendering::default(),
            font_family: "serif".into(),
            font_size: 12.,
            stylesheet: None,
            color_scheme: ColorScheme::Light,
            inverts_images: false,
            resources_dir: None,
            resources_root: None,
            fetched: Arc::default(),
            fonts: default_fonts(),
            limits: Limits::default(),
        }
    }
}

fn default_fonts() -> Fonts {
    #[cfg(feature = "system-fonts")]
    static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::system);
    #[cfg(not(feature = "system-fonts"))]
    static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::new);
    FONTS.clone()
}

impl Options {
    /// 96 dots an inch, English, a light scheme, and no access to files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the pixels in an inch, for lengths in units such as `mm` and `pt`.
    pub fn dpi(mut self, dpi: f32) -> Self {
        self.dpi = dpi.into();
        self
    }

    /// Sets what a size in percent refers to in a document with no `viewBox`. The default is 100 by 100,
    /// and a size that is not positive leaves it so.
    pub fn viewport(mut self, width: f32, height: f32) -> Self {
        self.viewport = [width, height].map(|side| (side > 0. && side.is_finite()).then_some(side.into()));
        self
    }

    /// As [`viewport`](Self::viewport), for a picture that will be scaled to that size. A document with no
    /// `viewBox` and no fixed side then keeps the size of its drawing, so that the scaling enlarges it.
    #[doc(hidden)]
    pub fn scaled_to(self, width: f32, height: f32) -> Self {
        Self { is_scaled_to_viewport: true, ..self.viewport(width, height) }
    }

    pub(crate) fn viewport_or_default(&self) -> Size {
        Size::new(self.viewport[0].unwrap_or(DEFAULT_VIEWPORT), self.viewport[1].unwrap_or(DEFAULT_VIEWPORT))
    }

    /// Sets the languages that `systemLanguage` is matched against, such as `en-US`.
    pub fn languages(mut self, languages: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.languages = languages.into_iter().map(Into::into).collect();
        self
    }

    /// Adds CSS that comes before the document's own.
    pub fn stylesheet(self, css: impl Into<String>) -> Self {
        Self { stylesheet: Some(css.into()), ..self }
    }

    /// Picks the side of `light-dark()` and of `prefers-color-scheme`.
    pub fn color_scheme(self, color_scheme: ColorScheme) -> Self {
        Self { color_scheme, ..self }
    }

    /// Sets `shape-rendering` where the document does not.
    pub fn shape_rendering(mut self, hint: ShapeRendering) -> Self {
        self.shape_rendering = hint;
        self
    }

    /// Sets `text-rendering` where the document does not.
    pub fn text_rendering(mut self, hint: TextRendering) -> Self {
        self.text_rendering = hint;
        self
    }

    /// Sets `image-rendering` where the document does not.
    pub fn image_rendering(mut self, hint: ImageRendering) -> Self {
        self.image_rendering = hint;
        self
    }

    /// Draws raster images as their negatives, for CairoSVG's `invert_images`.
    #[doc(hidden)]
    pub fn invert_images(self, inverts_images: bool) -> Self {
        Self { inverts_images, ..self }
    }

    /// Lets a document read the images, fonts and style sheets under this folder, and starts its relative
    /// paths there. A link that leads out of the folder is not followed.
    pub fn resources_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { resources_dir: Some(folder.into()), ..self }
    }

    /// Lets a document read under this folder as well. Relative paths start here only if there is no
    /// [`resources_dir`](Self::resources_dir).
    pub fn resources_root(self, folder: impl Into<PathBuf>) -> Self {
        Self { resources_root: Some(folder.into()), ..self }
    }

    /// Sets the fonts that text is drawn with. The default is the system's, scanned once, when first needed.
    pub fn fonts(self, fonts: Fonts) -> Self {
        Self { fonts, ..self }
    }

    /// Sets the family of text that names none. The default is `serif`.
    pub fn font_family(mut self, family: impl Into<String>) -> Self {
        self.font_family = family.into();
        self
    }

    /// Sets the size of text that gives none. The default is 12.
    pub fn font_size(mut self, size: f32) -> Self {
        self.font_size = size.into();
        self
    }

    /// Bounds the work and the memory.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

/// The colours that the reader prefers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorScheme {
    /// Dark on light.
    #[default]
    Light,
    /// Light on dark.
    Dark,
}

/// How the edges of shapes are drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShapeRendering {
    /// By true area, as for `geometricPrecision`.
    #[default]
    Smooth,
    /// In whole pixels, as for `crispEdges` and `optimizeSpeed`.
    Crisp,
}

/// How the edges of glyphs are drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextRendering {
    /// By true area, as for `optimizeLegibility` and `geometricPrecision`.
    #[default]
    Smooth,
    /// In whole pixels, as for `optimizeSpeed`.
    Crisp,
}

/// How raster images are read between their pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageRendering {
    /// As for `optimizeQuality` and `high-quality`.
    #[default]
    Bicubic,
    /// As for `smooth`.
    Bilinear,
    /// As for `optimizeSpeed`, `crisp-edges` and `pixelated`.
    Nearest,
}
