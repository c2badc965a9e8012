//! Glyphs that bring their own colours. Each becomes a small scene in font units, with y up.

mod bitmap;
mod brush;
mod layers;
mod survey;

use crate::font::Painted;
use crate::{Error, Font};
use std::sync::PoisonError;
use truecurve::{Color, Rect};

/// Paints a glyph that has layers or a bitmap.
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
