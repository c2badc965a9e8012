//! A 2D vector renderer for the CPU that puts every pixel within one 8-bit level of the true picture.
//!
//! Record a [`Scene`] once, then draw it at any size:
//!
//! ```
//! use truecurve::color::palette::css::{NAVY, WHITE};
//! use truecurve::{Circle, Gradient, Scene};
//!
//! let glow = Gradient::conical(Circle::new((90., 90.), 4.), Circle::new((128., 128.), 120.))
//!     .stops([WHITE, NAVY]);
//! let mut scene = Scene::new();
//! scene.fill(&Circle::new((128., 128.), 100.), &glow);
//! let picture = scene.render(256, 256)?;
//! assert_eq!(picture.pixel(90, 90), Some([255, 255, 255, 255]));
//! # Ok::<(), truecurve::Error>(())
//! ```
//!
//! A [`Renderer`] draws into a buffer of your own ([`Target`]), takes [`RenderOptions`], and keeps its
//! allocations between frames. [`spans`] answers questions about a path without drawing it.
//!
//! The features `threads` and `png` are on by default. `jpeg` and `webp` add those formats for
//! files, `decode` reads image files, and `image` adds conversions with the crate of that name.

mod band;
mod blend;
mod coverage;
#[cfg(feature = "decode")]
mod decode;
#[doc(hidden)]
pub mod effect;
#[cfg(feature = "png")]
mod encode;
mod error;
#[cfg(feature = "image")]
mod image_crate;
mod measure;
mod options;
mod outline;
mod paint;
mod pattern;
mod render;
mod scene;
mod simd;
pub mod spans;
mod target;
mod winding;
mod work;

#[cfg(feature = "png")]
pub use encode::{BitDepth, Compression, FileFormat, FileOptions, PngOptions};
pub use error::Error;
pub use kurbo::{self, Affine, BezPath, Circle, Point, Rect, Shape};
pub use options::{Edges, Limits, RenderOptions, SimdLevel};
pub use paint::{ConicalCase, ConicalKind, Shader, ShaderLanguage};
pub use peniko::{self, BlendMode, Color, Compose, Extend, Fill, Mix, color};
pub use render::Renderer;
pub use scene::{
    Brush, Cap, Deferred, Gradient, Image, Interpolation, Join, Layer, Outline, Paint, Pattern, Sampling,
    Scene, Smoothing, Stop, Stroke, View,
};
pub use target::{Format, Pixmap, Target};
