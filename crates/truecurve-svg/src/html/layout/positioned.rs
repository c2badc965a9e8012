//! Absolutely positioned boxes, by CSS 2 sections 10.3.7 and 10.6.4.
//!
//! Such a box is handed up from parent to parent until it meets its containing block, and becomes an item of
//! that. So the overflow of the boxes in between does not cut it off.

use super::Layouter;
use super::edges::{Edges, MarginPair};
use super::fragment::{Body, Item, Unplaced};
use super::sizes::{Container, Height, Space};
use super::width::Fit;
use crate::Error;
use crate::css::{Length, OrAuto};
use crate::html::boxes::{BoxId, Content};
use crate::style::values::boxes::Positioning;
use truecurve::Rect;
use truecurve::kurbo::Vec2;

/// What places a box along one axis, measured from the start of its containing block.
struct Axis {
    whole: f64,
    start: Option<f64>,
    end: Option<f64>,
    margins: MarginPair,
    anchor: f64,
    alignment: f64,
}

impl Axis {
    fn is_pinned_twice(&self) -> bool {
        self.start.is_some() && self.end.is_some()
    }

    /// The room for the margin box.
    fn room(&self) -> f64 {
        match (self.start, self.end) {
            (None, None) if self.alignment == 0. => self.whole - self.anchor,
            (start, end) => self.whole - start.unwrap_or(0.) - end.unwrap_or(0.),
        }
    }

    /// Where a border box of this size starts.
    fn place(&self, size: f64) -> f64 {
        let outer = size + self.margins.sum();
        let outer_start = match (self.start, self.end) {
            (Some(start), Some(_)) => start + self.margins.auto_share(self.room() - outer).unwrap_or(0.),
            (Some(start), None) => start,
            (None, Some(end)) => self.whole - end - outer,
            (None, None) => self.anchor - self.alignment * outer,
        };
        outer_start + self.margins.start.unwrap_or(0.)
    }
}

impl<'a> Layouter<'a, '_> {
    /// Gathers the boxes that wait in a body's children, and places them if this box is their containing block.
    pub fn place_absolutes(
        &mut self,
        id: BoxId,
        padding_box: Rect,
        body: &mut Body<'a>,
    ) -> Result<(), Error> {
        for item in &body.items {
            let (Item::Block { fragment, offset } | Item::Whole { fragment, offset, .. }) = item else {
                continue;
            };
            let child = &self.fragments[*fragment];
            let own = &self.boxes[child.source];
            body.unplaced.extend(child.unplaced.iter().map(|waiting| Unplaced {
                anchor: waiting.anchor + child.content_origin + *offset,
                opacity: waiting.opacity * own.style.opacity().0 * own.outer_opacity,
                ..*waiting
            }));
        }
        self.nodes.spend(body.unplaced.len() as u64)?;
        let own = &self.boxes[id];
        if id == self.root || *own.style.position() != Positioning::Static || own.style.has_transform() {
            for waiting in std::mem::take(&mut body.unplaced) {
                body.items.push(self.place_absolute(waiting, padding_box)?);
            }
        }
        Ok(())
    }

    pub fn place_absolute(&mut self, waiting: Unplaced, within: Rect) -> Result<Item<'a>, Error> {
        let own = &self.boxes[waiting.id];
        let container = Container::of(within.size());
        let edges = Edges::of(own, within.width());
        let inset = |side: &OrAuto<Length>, whole| side.0.as_ref().map(|length| length.resolve(whole));
        let across = Axis {
            whole: within.width(),
            start: inset(own.style.left(), within.width()),
            end: inset(own.style.right(), within.width()),
            margins: edges.across,
            anchor: waiting.anchor.x - within.x0,
            alignment: waiting.alignment.x,
        };
        let down = Axis {
            whole: within.height(),
            start: inset(own.style.top(), within.height()),
            end: inset(own.style.bottom(), within.height()),
            margins: edges.down,
            anchor: waiting.anchor.y - within.y0,
            alignment: waiting.alignment.y,
        };
        let fit = if across.is_pinned_twice() { Fit::Fill } else { Fit::Shrink };
        let width = self.used_width(waiting.id, container, across.room(), fit)?;
        let is_stretched = down.is_pinned_twice()
            && own.given_height(&edges, container).is_none()
            && !matches!(own.content, Content::Replaced(_));
        let height = match is_stretched {
            true => {
                Height::Forced(own.height_bounds(&edges, container).clamp(down.room() - edges.down.sum()))
            }
            false => Height::Styled,
        };
        let fragment = self.layout(waiting.id, Space { width, height, container })?;
        let size = self.fragments[fragment].size;
        let offset = within.origin().to_vec2() + Vec2::new(across.place(size.width), down.place(size.height));
        Ok(Item::Whole { fragment, offset, opacity: waiting.opacity })
    }
}
