//! Lines of text in several styles. SVG text, HTML labels and [`Text`](crate::Text) are all built on this.
//!
//! A [`Paragraph`] collects spans. Shaping it gives a [`Shaped`], which breaks into [`Line`]s at any width.
//! A line has one dimension: it starts at x = 0 and its baseline is y = 0, so stacking lines is left to you.
//!
//! ```
//! use truecurve::{Affine, Color, Scene};
//! use truecurve_text::line::{Direction, Paragraph, SpanStyle};
//! use truecurve_text::{FontQuery, Fonts};
//!
//! let fonts = Fonts::new();
//! let query = FontQuery::new(["sans-serif"]);
//! let plain = SpanStyle::new(&fonts.stack(&query)?, 16.);
//! let mut loud = SpanStyle::new(&fonts.stack(&query.weight(700.))?, 24.);
//! loud.letter_spacing = 1.;
//!
//! let mut paragraph = Paragraph::new(Direction::Auto);
//! paragraph.push("The total is ", &plain);
//! paragraph.push("128", &loud);
//!
//! let mut scene = Scene::new();
//! let mut top = 0.;
//! for line in paragraph.shape()?.lines(100.)? {
//!     scene.set_transform(Affine::translate((0., top + line.ascent())));
//!     line.run().fill(&mut scene, Color::BLACK)?;
//!     top += line.ascent() + line.descent();
//! }
//! # Ok::<(), truecurve_text::Error>(())
//! ```

mod breaks;
mod glyphs;
mod items;
mod paragraph;
mod piece;
mod placed;
mod punctuation;
mod shaped;
mod style;
mod wrap;

pub use paragraph::{Bidi, Direction, Paragraph, Side};
pub use piece::Cluster;
pub use placed::Line;
pub use shaped::Shaped;
pub use style::{Caps, Orientation, SpanStyle, Wrap};
