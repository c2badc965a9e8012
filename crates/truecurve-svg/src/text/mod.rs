//! `<text>`, and what HTML labels share with it: fonts, letter case, decorations and shadows.
//!
//! A `text` element goes through [`content`], which gathers its characters, [`layout`], which places them as
//! SVG 2 does, and [`draw`]. Where CSS leaves a choice open, it is Chromium's.

mod baseline;
mod case;
mod chunk;
mod content;
mod decoration;
mod draw;
mod font_face;
mod inks;
mod layout;
mod length;
mod on_path;
mod outlines;
mod place;
mod positions;
mod shadow;
mod stripes;
mod svg_glyphs;
mod typesetter;
mod web_fonts;

pub(crate) use case::transform_case;
pub(crate) use decoration::Stripe;
pub(crate) use outlines::Outlined;
pub(crate) use shadow::draw_shadows;
pub(crate) use typesetter::{Typesetter, base_direction, bidi};
