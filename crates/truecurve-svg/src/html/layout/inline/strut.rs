//! How far things reach above and below their baselines, and how `vertical-align` moves them.

use crate::html::layout::edges::{LAYOUT_UNIT, in_layout_units};
use crate::style::Style;
use crate::style::values::lines::{Level, LineHeight, VerticalAlign};
use truecurve_text::FontMetrics;

/// How far something reaches from its baseline.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    pub above: f64,
    pub below: f64,
}

impl Reach {
    pub const NOTHING: Self = Self { above: f64::NEG_INFINITY, below: f64::NEG_INFINITY };

    /// A font's ascent and descent, in whole pixels.
    fn of_glyphs(metrics: &FontMetrics) -> Self {
        Self { above: metrics.ascent.round(), below: metrics.descent.round() }
    }

    /// That of a font with `line-height: normal`.
    pub fn of_normal_line(metrics: &FontMetrics) -> Self {
        let glyphs = Self::of_glyphs(metrics);
        glyphs.in_line(glyphs.height() + metrics.line_gap.round())
    }

    /// With the leading shared between its two sides.
    fn in_line(self, line_height: f64) -> Self {
        let above = self.above + ((line_height - self.height()) / 2.).floor();
        Self { above, below: line_height - above }
    }

    pub fn height(self) -> f64 {
        self.above + self.below
    }

    pub fn lowered(self, by: f64) -> Self {
        Self { above: self.above - by, below: self.below + by }
    }

    pub fn include(&mut self, other: Self) {
        *self = Self { above: self.above.max(other.above), below: self.below.max(other.below) };
    }
}

/// What an element's font and `line-height` bring to each line that it is in.
#[derive(Debug, Clone, Copy)]
pub(super) struct Strut {
    pub glyphs: Reach,
    pub line: Reach,
    x_height: f64,
    font_size: f64,
}

/// Where something lies in its line.
#[derive(Debug, Clone, Copy)]
pub(super) enum Seat {
    /// Its baseline is so far below its parent's.
    Below(f64),
    Top,
    Bottom,
}

impl Strut {
    pub fn new(style: &Style, metrics: &FontMetrics) -> Self {
        let font_size = style.font_size().0;
        let glyphs = Reach::of_glyphs(metrics);
        let in_line = |height: f64| glyphs.in_line(in_layout_units(height));
        let line = match *style.line_height() {
            LineHeight::Normal => Reach::of_normal_line(metrics),
            LineHeight::Factor(factor) => in_line(factor * in_layout_units(font_size + LAYOUT_UNIT / 2.)),
            LineHeight::Pixels(height) => in_line(height),
        };
        Self { glyphs, line, x_height: metrics.x_height, font_size }
    }

    /// Where a child with this style and this reach goes.
    pub fn seat(&self, child: &Style, reach: Reach) -> Seat {
        let to_middle = (reach.above - reach.below) / 2.;
        Seat::Below(match child.vertical_align() {
            VerticalAlign::At(Level::Top) => return Seat::Top,
            VerticalAlign::At(Level::Bottom) => return Seat::Bottom,
            VerticalAlign::At(Level::Baseline) => 0.,
            VerticalAlign::At(Level::Sub) => self.font_size / 5. + 1.,
            VerticalAlign::At(Level::Super) => -(self.font_size / 3. + 1.),
            VerticalAlign::At(Level::Middle) => to_middle - self.x_height / 2.,
            VerticalAlign::At(Level::MiddleOnBaseline) => to_middle,
            VerticalAlign::At(Level::TextTop) => reach.above - self.glyphs.above,
            VerticalAlign::At(Level::TextBottom) => self.glyphs.below - reach.below,
            VerticalAlign::Raised(length) => -length.resolve(reach.height()),
        })
    }
}
