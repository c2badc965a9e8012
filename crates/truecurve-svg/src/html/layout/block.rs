//! Blocks, one under another, with their margins collapsed as in CSS 2 section 8.3.1.

use super::Layouter;
use super::edges::Edges;
use super::fragment::{Body, Item, Margin, Unplaced};
use super::sizes::{Height, Room, Space, Widths};
use super::width::Fit;
use crate::Error;
use crate::html::boxes::{BoxId, HtmlBox};
use crate::html::typography::is_right_to_left;
use crate::style::Style;
use crate::style::values::lines::LineAlign;
use truecurve::Point;
use truecurve::kurbo::Vec2;

impl<'a> Layouter<'a, '_> {
    pub fn blocks_widths(&mut self, children: &[BoxId]) -> Result<Widths, Error> {
        let boxes = self.boxes;
        let mut in_flow = children.iter().filter(|&&child| !boxes[child].is_absolute());
        in_flow.try_fold(Widths::default(), |widths, &child| Ok(widths.widest(self.contribution(child)?)))
    }

    pub fn stack_blocks(
        &mut self,
        own: &HtmlBox<'a>,
        children: &[BoxId],
        edges: &Edges,
        room: Room,
    ) -> Result<Body<'a>, Error> {
        let container = room.container();
        let mut body = Body::default();
        body.margins.adjoin = true;
        // The margins since the last block that has a height.
        let mut pending = Margin::default();
        // Whether those reach out through the top of this box.
        let mut is_at_top = !own.is_independent && edges.frame().y0 == 0.;
        for &child in children {
            let top_after = |margin: Margin| body.height + if is_at_top { 0. } else { margin.length() };
            if self.boxes[child].is_absolute() {
                body.unplaced.push(Unplaced::at(child, Point::new(0., top_after(pending))));
                continue;
            }
            let width = self.used_width(child, container, room.width, Fit::Fill)?;
            let id = self.layout(child, Space { width, height: Height::Styled, container })?;
            let fragment = &self.fragments[id];
            pending = pending.join(fragment.margins.top);
            let x = left_of(&own.style, &Edges::of(&self.boxes[child], room.width), room.width - width);
            let y = top_after(pending);
            body.items.push(Item::Block { fragment: id, offset: Vec2::new(x, y) });
            body.baselines = body.baselines.followed_by(fragment.baselines.lowered(y));
            if fragment.margins.adjoin {
                pending = pending.join(fragment.margins.bottom);
                continue;
            }
            if std::mem::take(&mut is_at_top) {
                body.margins.top = pending;
            }
            body.margins.adjoin = false;
            body.height = y + fragment.size.height;
            pending = fragment.margins.bottom;
        }
        let is_open_below = !own.is_independent
            && edges.frame().y1 == 0.
            && room.height.is_none()
            && room.used_height(body.height) == body.height;
        if is_at_top {
            body.margins.top = pending;
        } else if is_open_below {
            body.margins.bottom = pending;
        } else {
            body.height = (body.height + pending.length()).max(0.);
        }
        Ok(body)
    }
}

/// Where a block's border box starts, if it is `spare` narrower than its parent's content.
fn left_of(parent: &Style, edges: &Edges, spare: f64) -> f64 {
    let free = spare - edges.across.sum();
    let share = match parent.text_align().0 {
        LineAlign::AllLeft if free > 0. => 0.,
        LineAlign::AllCenter if free > 0. => free / 2.,
        LineAlign::AllRight if free > 0. => free,
        _ if is_right_to_left(parent) => free,
        _ => 0.,
    };
    edges.margin().x0 + edges.across.auto_share(free).unwrap_or(share)
}
