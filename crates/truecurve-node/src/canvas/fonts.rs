//! The fonts of all canvases.

use super::thrown;
use napi::Result;
use napi_derive::napi;
use truecurve_canvas::registry::{self, Alias, Listing};

/// A [`Listing`].
#[napi(object)]
#[allow(missing_docs)]
pub struct CanvasFace {
    pub family: String,
    pub weight: f64,
    pub width: String,
    pub style: String,
}

/// Adds a font file, and returns the key that removes it.
#[napi(catch_unwind)]
pub fn canvas_register_font(
    file: &[u8],
    family: Option<String>,
    weight: Option<f64>,
    is_italic: Option<bool>,
) -> Result<i64> {
    let alias = Alias { family, weight: weight.map(|weight| weight as f32), is_italic };
    Ok(registry::register(file, alias).map_err(thrown)? as i64)
}

/// Removes one font file, or all. Returns how many that was.
#[napi(catch_unwind)]
pub fn canvas_remove_fonts(key: Option<i64>) -> Result<u32> {
    Ok(registry::remove(key.map(|key| key as u64)).map_err(thrown)? as u32)
}

/// All the faces.
#[napi(catch_unwind)]
pub fn canvas_faces() -> Vec<CanvasFace> {
    let face = |Listing { family, weight, width, style }| CanvasFace {
        family,
        weight: f64::from(weight),
        width: String::from(width),
        style: String::from(style),
    };
    registry::list().into_iter().map(face).collect()
}
