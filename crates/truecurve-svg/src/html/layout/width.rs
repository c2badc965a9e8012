//! Settles the width of a box, from its style, its room and its content.

use super::Layouter;
use super::edges::Edges;
use super::sizes::{Container, Widths};
use crate::Error;
use crate::html::boxes::{BoxId, Content};
use crate::style::values::boxes::Extent;

/// What `width: auto` means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Fill,
    Shrink,
}

/// What a width is measured against.
#[derive(Debug, Clone, Copy)]
pub(super) struct Across {
    /// 100 %, if it is known.
    pub whole: Option<f64>,
    /// The room for the border box.
    pub available: f64,
}

impl Layouter<'_, '_> {
    /// The width of a box whose margin box has `room`.
    pub fn used_width(&mut self, id: BoxId, container: Container, room: f64, fit: Fit) -> Result<f64, Error> {
        let own = &self.boxes[id];
        let edges = Edges::of(own, container.width);
        let across = Across { whole: Some(container.width), available: room - edges.across.sum() };
        let width = match (self.resolve_width(id, own.width(), across)?, &own.content) {
            (Some(width), _) => width,
            (None, Content::Replaced(replaced)) => {
                own.replaced_width(replaced, container) + edges.frame().x_value()
            }
            (None, _) if fit == Fit::Shrink || own.is_table() => {
                self.content_widths(id)?.clamp(across.available)
            }
            (None, _) => across.available,
        };
        Ok(self.width_bounds(id, across)?.clamp(width))
    }

    /// The width of the border box that an extent stands for. `auto` stands for none.
    pub fn resolve_width(
        &mut self,
        id: BoxId,
        extent: &Extent,
        across: Across,
    ) -> Result<Option<f64>, Error> {
        let own = &self.boxes[id];
        Ok(match extent {
            Extent::Auto => None,
            Extent::Length(_) => {
                let frame = Edges::of(own, across.whole.unwrap_or(0.)).frame().x_value();
                own.outer_size(extent, across.whole, frame)
            }
            Extent::MinContent => Some(self.content_widths(id)?.min),
            Extent::MaxContent => Some(self.content_widths(id)?.max),
            Extent::FitContent => Some(self.content_widths(id)?.clamp(across.available)),
            Extent::Stretch => across.whole.map(|_| across.available),
        })
    }

    pub fn width_bounds(&mut self, id: BoxId, across: Across) -> Result<Widths, Error> {
        let own = &self.boxes[id];
        let least = match own.is_table() {
            true => self.content_widths(id)?.min,
            false => Edges::of(own, across.whole.unwrap_or(0.)).frame().x_value(),
        };
        let max = own.style.max_width().0.as_ref().unwrap_or(&Extent::Auto);
        Ok(Widths {
            min: self.resolve_width(id, own.style.min_width(), across)?.unwrap_or(0.).max(least),
            max: self.resolve_width(id, max, across)?.unwrap_or(f64::INFINITY),
        })
    }

    /// The widths that a box and its margins ask of its parent.
    pub fn contribution(&mut self, id: BoxId) -> Result<Widths, Error> {
        let own = &self.boxes[id];
        let mut width_in = |available| {
            let across = Across { whole: None, available };
            let width = match self.resolve_width(id, own.width(), across)? {
                Some(width) => width,
                None => self.content_widths(id)?.clamp(available),
            };
            Ok::<_, Error>(self.width_bounds(id, across)?.clamp(width))
        };
        let widths = Widths { min: width_in(0.)?, max: width_in(f64::INFINITY)? };
        // A picture that is sized in percent can be squeezed to nothing.
        let is_percentage =
            |extent: &Extent| extent.length().is_some_and(|length| length.0.as_px().is_none());
        let is_squeezable = matches!(own.content, Content::Replaced(_))
            && (is_percentage(own.width()) || own.style.max_width().0.as_ref().is_some_and(is_percentage));
        let widths = if is_squeezable { Widths { min: 0., ..widths } } else { widths };
        Ok(widths.plus(Edges::of(own, 0.).across.sum()))
    }
}
