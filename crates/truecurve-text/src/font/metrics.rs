//! The measures of a font at a size.

use super::Font;
use skrifa::raw::types::F48Dot16;

/// The measures of a font at a size. Nothing is rounded, and what the font leaves out is estimated.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct FontMetrics {
    /// How far a line reaches above its baseline.
    pub ascent: f64,
    /// How far a line reaches below its baseline.
    pub descent: f64,
    /// The space that the font asks for between lines.
    pub line_gap: f64,
    /// The height of a small x.
    pub x_height: f64,
    /// The height of a capital.
    pub cap_height: f64,
    /// How far below the baseline the top of an underline is.
    pub underline_offset: f64,
    /// The thickness of an underline.
    pub underline_thickness: f64,
    /// How far above the baseline the top of a line through the text is.
    pub strikeout_offset: f64,
    /// How far a subscript is lowered.
    pub subscript_offset: f64,
    /// How far a superscript is raised.
    pub superscript_offset: f64,
}

impl Font {
    /// The font's measures when its em is `size` long.
    pub fn metrics(&self, size: f64) -> FontMetrics {
        let length = |units: F48Dot16| units.to_f64() * self.scale(size);
        let positive = |units: Option<F48Dot16>| units.map(length).filter(|&length| length > 0.);
        let top_of = |letter: char| {
            let bounds = self.glyph(self.glyph_id(letter)?).ok()?.bounds?;
            Some(bounds.y1 * self.scale(size))
        };
        let metrics = self.reader().metrics();
        let style = self.reader().style_metrics();
        let line = metrics.h_line().unwrap_or_default();
        let ascent = length(line.ascender);
        // Chromium's estimate.
        let x_height = positive(metrics.x_height).or_else(|| top_of('x')).unwrap_or(0.56 * ascent);
        FontMetrics {
            ascent,
            descent: -length(line.descender),
            line_gap: length(line.line_gap),
            x_height,
            cap_height: positive(metrics.cap_height).or_else(|| top_of('H')).unwrap_or(ascent),
            underline_offset: style.underline.map_or(size / 9., |line| -length(line.position)),
            underline_thickness: positive(style.underline.map(|line| line.thickness)).unwrap_or(size / 12.),
            strikeout_offset: positive(style.strike_through.map(|line| line.position))
                .unwrap_or(x_height / 2.),
            subscript_offset: positive(style.subscript.map(|script| script.y_offset)).unwrap_or(size / 5.),
            superscript_offset: positive(style.superscript.map(|script| script.y_offset))
                .unwrap_or(size / 3.),
        }
    }
}
