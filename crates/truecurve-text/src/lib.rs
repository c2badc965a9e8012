//! Text for [`truecurve`]: glyphs go through the same filler as shapes, unhinted and at their true positions.
//!
//! Shape a string with a [`TextStyle`], then measure or draw the [`Text`]:
//!
//! ```
//! use truecurve::{Color, Scene};
//! use truecurve_text::{FontQuery, Fonts, TextStyle};
//!
//! let fonts = Fonts::system();
//! let (font, _warning) = fonts.select(&FontQuery::new(["Inter", "sans-serif"]))?;
//! let text = TextStyle::new(&font, 48.).fallback(&fonts).shape("Hello, world")?;
//! let mut scene = Scene::new();
//! text.fill(&mut scene, (0., 0.), Color::BLACK)?;
//! let picture = scene.render(text.width().ceil() as u32, text.height().ceil() as u32)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The module [`line`](mod@line) sets text in several styles. A [`GlyphRun`] draws glyphs that another layout engine has positioned.
//!
//! | Feature (all on by default) | Adds |
//! |---|---|
//! | `system-fonts` | `Fonts::system` |
//! | `embedded-font` | DejaVu Sans, as the last resort of every [`Fonts`] |
//! | `png-glyphs` | CBDT and sbix glyphs that are stored as PNG |
//! | `woff` | WOFF and WOFF2 files |

mod color;
mod error;
mod font;
mod fonts;
pub mod line;
mod run;
mod text;

pub use error::{Error, Warning};
pub use font::{Axis, Font, FontMetrics};
pub use fonts::{Descriptors, Face, FontQuery, FontStack, Fonts, Generic, Slant};
pub use run::{Glyph, GlyphRun};
pub use text::{Align, Text, TextStyle};
