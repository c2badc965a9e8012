//! `ex`, `ch` and the other units that a font gives.

use super::Painter;
use crate::Error;
use crate::css::FontShares;
use crate::style::Style;
use crate::xml::Node;
use truecurve_text::line::{Direction, Paragraph, SpanStyle};

pub(super) fn has_same_font(one: &Style, other: &Style) -> bool {
    one.font_family() == other.font_family()
        && one.font_weight() == other.font_weight()
        && one.font_style() == other.font_style()
}

impl<'a> Painter<'a> {
    /// Where there is no font at all, the shares are those that CSS assumes.
    pub(super) fn font_shares(&self, element: Node<'a>, style: &Style) -> Result<FontShares, Error> {
        let fonts = match self.source.typesetter.span_style(element, style, self.resources) {
            Ok(span) => span.fonts,
            Err(Error::Font(_)) => return Ok(FontShares::default()),
            Err(error) => return Err(error),
        };
        let mut zero = Paragraph::new(Direction::LeftToRight);
        zero.push("0", &SpanStyle::new(&fonts, 1.));
        let metrics = fonts.font().metrics(1.);
        Ok(FontShares {
            ex: metrics.x_height,
            ch: zero.shape()?.max_content_width(),
            cap: metrics.cap_height,
            lh: metrics.ascent + metrics.descent + metrics.line_gap,
        })
    }
}
