//! Glyphs that bring their own colours. Each becomes a small scene in font units, with y up.

mod bitmap;
mod brush;
mod layers;
mod survey;

use crate::{Error, Font};
use skrifa::GlyphId;
use std::sync::{Arc, PoisonError};
use truecurve::{Color, Rect, Scene};

#[derive(Clone)]
pub(crate) struct Painted {
    pub scene: Arc<Scene>,
    pub bounds: Option<Rect>,
    steps: u64,
    palette: u32,
    /// Only if the glyph uses it.
    foreground: Option<Color>,
}

pub(crate) fn is_painted(font: &skrifa::Font, id: GlyphId) -> bool {
    font.color_glyphs().get(id).is_some() || bitmap::find(font, id).is_some()
}

/// Paints a glyph for which [`is_painted`] holds.
pub(crate) fn paint(font: &Font, id: u32, foreground: Color, max_steps: u64) -> Result<Painted, Error> {
    let mut last = font.glyph(id)?.painted.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(last) = &*last
        && last.palette == font.palette
        && last.steps <= max_steps
        && last.foreground.is_none_or(|used| used == foreground)
    {
        return Ok(last.clone());
    }
    let painted = match font.reader().color_glyphs().get(id.into()) {
        Some(glyph) => layers::paint(font, &glyph, foreground, max_steps)?,
        None => bitmap::paint(font, id, foreground)?,
    };
    Ok(last.insert(painted).clone())
}

pub(crate) fn union(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    a.into_iter().chain(b).reduce(|a, b| a.union(b))
}
