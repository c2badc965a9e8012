//! Which glyphs bring their own colours, and what is kept of one that has been painted.

use skrifa::font::glyph::bitmap::BitmapGlyph;
use skrifa::{GlyphId, GlyphSourceOrder};
use std::sync::Arc;
use truecurve::{Color, Rect, Scene};

/// A colour glyph as a small scene in font units, with y up.
#[derive(Clone)]
pub(crate) struct Painted {
    pub scene: Arc<Scene>,
    pub bounds: Option<Rect>,
    pub steps: u64,
    pub palette: u32,
    /// Only if the glyph uses it.
    pub foreground: Option<Color>,
}

pub(super) fn is_painted(font: &skrifa::Font, id: GlyphId) -> bool {
    font.color_glyphs().get(id).is_some() || largest_bitmap(font, id).is_some()
}

/// The glyph's largest picture, since a scene can be drawn at any zoom.
pub(crate) fn largest_bitmap(font: &skrifa::Font, id: GlyphId) -> Option<BitmapGlyph<'_>> {
    let has_outlines = !font.outline_glyphs().is_empty();
    let sources = if has_outlines { GlyphSourceOrder::COLOR_BITMAPS } else { GlyphSourceOrder::BITMAPS };
    let bitmap = font.bitmap_strikes_with(sources).select_bitmap(id, None)?;
    (bitmap.width() > 0 && bitmap.height() > 0).then_some(bitmap)
}
