//! Draws static SVG with [`truecurve`].
//!
//! ```
//! use truecurve_svg::{Document, Options};
//!
//! let svg = r#"<svg viewBox="0 0 10 10"><circle cx="5" cy="5" r="4" fill="var(--ink, navy)"/></svg>"#;
//! let picture = Document::parse(svg, &Options::new())?.render(100, 100)?;
//! assert_eq!(picture.pixel(50, 50), Some([0, 0, 128, 255]));
//! # Ok::<(), truecurve_svg::Error>(())
//! ```
//!
//! A [`Document`] is a [`truecurve::Scene`], so it can also be drawn in tiles, under a deadline, into your
//! own buffer, or as a part of your own scene.
//!
//! The defaults suit files from strangers: nothing is fetched, no file is read until
//! [`Options::resources_dir`] is set, and the work is bounded by [`Limits`].
//!
//! What a picture lacks is listed in [`Document::warnings`], and what was ignored with no harm in
//! [`Document::notes`].
//!
//! The features `threads`, `png` (saving), `images` (PNG, JPEG, GIF and WebP in documents),
//! `system-fonts` and `embedded-font` (DejaVu Sans, as the last resort) are on by default.

mod animation;
mod background;
mod css;
mod document;
mod draw;
mod error;
mod filter;
mod framing;
mod geometry;
mod host;
mod html;
mod image;
mod limits;
mod load;
mod options;
mod page;
mod report;
mod resources;
#[doc(hidden)]
pub mod resvg_js;
mod stack;
mod style;
mod survey;
mod text;
#[doc(hidden)]
pub mod values;
mod xml;

pub use document::{Document, Element};
pub use error::Error;
#[doc(hidden)]
pub use framing::Framing;
pub use limits::Limits;
pub use options::{ColorScheme, ImageRendering, Options, ShapeRendering, TextRendering};
pub use report::Warning;
pub use truecurve;
pub use truecurve_text;
pub use truecurve_text::Fonts;
