//! The borders that a style gives a box.

use crate::css::ColorValue;
use crate::style::Style;
use crate::style::values::borders::{BorderStyle, BorderWidth};
use crate::style::values::common::Display;
use truecurve::Color;
use truecurve::kurbo::Insets;

pub(crate) const TOP: usize = 0;
pub(crate) const RIGHT: usize = 1;
pub(crate) const BOTTOM: usize = 2;
pub(crate) const LEFT: usize = 3;

/// The border on one side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Edge {
    pub width: f64,
    pub style: BorderStyle,
    pub color: Color,
}

impl Edge {
    pub const NONE: Self = Self { width: 0., style: BorderStyle::None, color: Color::TRANSPARENT };

    /// Clockwise from the top.
    pub fn all_of(of: &Style) -> [Self; 4] {
        [
            Self::new(of, of.border_top_width(), *of.border_top_style(), *of.border_top_color()),
            Self::new(of, of.border_right_width(), *of.border_right_style(), *of.border_right_color()),
            Self::new(of, of.border_bottom_width(), *of.border_bottom_style(), *of.border_bottom_color()),
            Self::new(of, of.border_left_width(), *of.border_left_style(), *of.border_left_color()),
        ]
    }

    fn new(of: &Style, width: &BorderWidth, style: BorderStyle, color: ColorValue) -> Self {
        use BorderStyle::{Groove, Hidden, Inset, Outset, Ridge};
        /// What Chromium shades a raised or sunken border from, if it has no colour and is not a table's.
        const RELIEF: Color = Color::from_rgb8(238, 238, 238);
        let is_in_table = matches!(of.display(), Display::Table | Display::InlineTable | Display::TableCell);
        match style {
            BorderStyle::None | Hidden => Self { style, ..Self::NONE },
            Inset | Outset | Groove | Ridge if color == ColorValue::Current && !is_in_table => {
                Self { width: width.0, style, color: RELIEF }
            }
            _ => Self { width: width.0, style, color: of.resolve(color) },
        }
    }
}

pub(crate) fn widths(edges: &[Edge; 4]) -> Insets {
    Insets::new(edges[LEFT].width, edges[TOP].width, edges[RIGHT].width, edges[BOTTOM].width)
}
