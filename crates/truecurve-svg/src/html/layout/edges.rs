//! The margins, borders and padding around a box's content.

use crate::css::{Length, OrAuto};
use crate::html::boxes::HtmlBox;
use crate::style::Style;
use truecurve::kurbo::Insets;

/// Chromium lays out in sixty-fourths of a pixel.
pub(super) const LAYOUT_UNIT: f64 = 1. / 64.;

/// What is cut off adds up down a label, and decides which pixel a later box is snapped to.
pub(super) fn in_layout_units(length: f64) -> f64 {
    // Chromium has an `f32`, in which a product such as 0.1 * 30 is whole.
    (f64::from((length as f32).clamp(f32::MIN, f32::MAX)) / LAYOUT_UNIT).trunc() * LAYOUT_UNIT
}

/// The margins on two opposite sides. `None` is `auto`.
#[derive(Debug, Clone, Copy)]
pub(in crate::html) struct MarginPair {
    pub start: Option<f64>,
    pub end: Option<f64>,
}

impl MarginPair {
    pub fn sum(self) -> f64 {
        self.start.unwrap_or(0.) + self.end.unwrap_or(0.)
    }

    pub fn auto_count(self) -> usize {
        usize::from(self.start.is_none()) + usize::from(self.end.is_none())
    }

    /// How much of `free` goes before the box, if a margin is `auto`.
    pub fn auto_share(self, free: f64) -> Option<f64> {
        let share = free.max(0.) / self.auto_count() as f64;
        (self.auto_count() > 0).then_some(if self.start.is_none() { share } else { 0. })
    }
}

#[derive(Debug, Clone, Copy)]
pub(in crate::html) struct Edges {
    pub across: MarginPair,
    pub down: MarginPair,
    pub border: Insets,
    pub padding: Insets,
}

impl Edges {
    pub fn of(own: &HtmlBox<'_>, container_width: f64) -> Self {
        let edges = Self::of_style(&own.style, own.border, container_width);
        if own.is_table() && own.has_collapsed_borders {
            Self { padding: Insets::ZERO, ..edges }
        } else {
            edges
        }
    }

    pub fn of_style(style: &Style, border: Insets, whole: f64) -> Self {
        let resolve = |length: &Length| in_layout_units(length.resolve(whole));
        let margin = |margin: &OrAuto<Length>| margin.0.as_ref().map(resolve);
        Self {
            across: MarginPair { start: margin(style.margin_left()), end: margin(style.margin_right()) },
            down: MarginPair { start: margin(style.margin_top()), end: margin(style.margin_bottom()) },
            border,
            padding: Insets::new(
                resolve(&style.padding_left().0),
                resolve(&style.padding_top().0),
                resolve(&style.padding_right().0),
                resolve(&style.padding_bottom().0),
            ),
        }
    }

    /// With `auto` as zero.
    pub fn margin(&self) -> Insets {
        let [x0, y0, x1, y1] =
            [self.across.start, self.down.start, self.across.end, self.down.end].map(|x| x.unwrap_or(0.));
        Insets::new(x0, y0, x1, y1)
    }

    /// Border and padding.
    pub fn frame(&self) -> Insets {
        let Self { border, padding, .. } = self;
        Insets::new(
            border.x0 + padding.x0,
            border.y0 + padding.y0,
            border.x1 + padding.x1,
            border.y1 + padding.y1,
        )
    }
}
