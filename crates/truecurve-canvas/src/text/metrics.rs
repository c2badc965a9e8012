//! Where a line goes from its anchor, and what `measureText` says of it.

use super::state::TextState;
use super::style::{Align, Baseline, Direction};
use super::typeface::{Heights, Line};
use crate::Error;
use std::rc::Rc;
use truecurve::kurbo::Vec2;

/// The standard's `TextMetrics`.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct TextMetrics {
    pub width: f64,
    pub actual_bounding_box_left: f64,
    pub actual_bounding_box_right: f64,
    pub font_bounding_box_ascent: f64,
    pub font_bounding_box_descent: f64,
    pub actual_bounding_box_ascent: f64,
    pub actual_bounding_box_descent: f64,
    pub em_height_ascent: f64,
    pub em_height_descent: f64,
    pub hanging_baseline: f64,
    pub alphabetic_baseline: f64,
    pub ideographic_baseline: f64,
}

impl TextState {
    /// Shapes text. Returns it with the way from its anchor to the left end of its alphabetic baseline.
    pub fn set(&mut self, text: &str) -> Result<(Rc<Line>, Vec2), Error> {
        let typeface = self.typeface()?;
        let line = typeface.line(text)?;
        let offset =
            Vec2::new(-self.share_before_anchor() * line.width, self.anchor_height(&typeface.heights));
        Ok((line, offset))
    }

    pub fn measure(&mut self, text: &str) -> Result<TextMetrics, Error> {
        let (line, offset) = self.set(text)?;
        let heights = &self.typeface()?.heights;
        let ink = line.ink.unwrap_or_default() + offset;
        Ok(TextMetrics {
            width: line.width,
            // Subtracting from zero never gives the negative zero that negating would.
            actual_bounding_box_left: 0. - ink.x0,
            actual_bounding_box_right: ink.x1,
            font_bounding_box_ascent: heights.ascent - offset.y,
            font_bounding_box_descent: offset.y - heights.descent,
            actual_bounding_box_ascent: 0. - ink.y0,
            actual_bounding_box_descent: ink.y1,
            em_height_ascent: heights.em_top - offset.y,
            em_height_descent: offset.y - heights.em_bottom,
            hanging_baseline: heights.hanging - offset.y,
            alphabetic_baseline: 0. - offset.y,
            ideographic_baseline: heights.ideographic - offset.y,
        })
    }

    fn share_before_anchor(&self) -> f64 {
        match (self.align, self.style().direction == Direction::RightToLeft) {
            (Align::Center, _) => 0.5,
            (Align::Left, _) | (Align::Start, false) | (Align::End, true) => 0.,
            (Align::Right, _) | (Align::Start, true) | (Align::End, false) => 1.,
        }
    }

    fn anchor_height(&self, heights: &Heights) -> f64 {
        match self.baseline {
            Baseline::Alphabetic => 0.,
            Baseline::Top => heights.em_top,
            Baseline::Hanging => heights.hanging,
            Baseline::Middle => 0.5 * (heights.em_top + heights.em_bottom),
            Baseline::Ideographic => heights.ideographic,
            Baseline::Bottom => heights.em_bottom,
        }
    }
}
