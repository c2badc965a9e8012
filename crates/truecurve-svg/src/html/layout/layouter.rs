//! Lays out one box: the steps that are the same whatever is in it.

use super::Layouter;
use super::edges::Edges;
use super::fragment::{Baselines, Body, Fragment, FragmentId, Fragments, Margin, Margins};
use super::sizes::{Container, Height, Room, Space, Widths, relative_shift};
use crate::Error;
use crate::html::boxes::{BoxId, Boxes, Content, HtmlBox};
use crate::html::typography::Typography;
use crate::stack::descend;
use crate::style::values::common::Overflow;
use std::collections::HashMap;
use truecurve::kurbo::{Size, Vec2};

/// Lays out a `foreignObject`'s box at its size, and gives all the fragments and which is the object's.
pub(crate) fn lay_out<'a>(
    boxes: &Boxes<'a>,
    root: BoxId,
    size: Size,
    typography: Typography<'_>,
) -> Result<(Fragments<'a>, FragmentId), Error> {
    let mut layouter = Layouter {
        boxes,
        root,
        typography,
        nodes: &typography.resources.budget.nodes,
        fragments: Fragments::default(),
        layouts: HashMap::new(),
        content_widths: HashMap::new(),
        shaped: HashMap::new(),
    };
    let space =
        Space { width: size.width, height: Height::Forced(size.height), container: Container::of(size) };
    let fragment = layouter.layout(root, space)?;
    Ok((layouter.fragments, fragment))
}

impl<'a> Layouter<'a, '_> {
    pub fn layout(&mut self, id: BoxId, space: Space) -> Result<FragmentId, Error> {
        self.nodes.spend(1)?;
        let key = (id, space.bits());
        if let Some(&known) = self.layouts.get(&key) {
            return Ok(known);
        }
        let fragment = descend(|| self.fragment(id, space))??;
        let fragment = self.fragments.add(fragment);
        self.layouts.insert(key, fragment);
        Ok(fragment)
    }

    /// The widths of a box's border box that its content calls for, whatever its `width` says.
    pub fn content_widths(&mut self, id: BoxId) -> Result<Widths, Error> {
        if let Some(&known) = self.content_widths.get(&id) {
            return Ok(known);
        }
        let own = &self.boxes[id];
        let inside = descend(|| match &own.content {
            Content::Blocks(children) => self.blocks_widths(children),
            Content::Lines(flow) => self.lines_widths(id, flow),
            Content::Flex(items) => self.flex_widths(&own.style, items),
            Content::Table(table) => self.table_widths(own, table),
            Content::Replaced(replaced) => Ok(Widths::both(own.replaced_width(replaced, Container::UNKNOWN))),
        })??;
        let widths = inside.plus(Edges::of(own, 0.).frame().x_value());
        self.content_widths.insert(id, widths);
        Ok(widths)
    }

    fn fragment(&mut self, id: BoxId, space: Space) -> Result<Fragment<'a>, Error> {
        let own = &self.boxes[id];
        let edges = Edges::of(own, space.container.width);
        let frame = edges.frame();
        let room = Room::inside(own, &edges, space);
        let mut body = self.body(id, &edges, room)?;
        let content_height = room.used_height(body.height);
        let content_height = if own.is_table() { content_height.max(body.height) } else { content_height };
        let size = Size::new(space.width, content_height + frame.y_value());
        let content_origin = Vec2::new(frame.x0, frame.y0);
        if let Some(marker) = &own.marker {
            self.add_marker(own, marker, size.to_rect() - content_origin, &mut body)?;
        }
        self.place_absolutes(id, (size.to_rect() - own.border) - content_origin, &mut body)?;
        let mut fragment = Fragment {
            source: id,
            size,
            frame: size.to_rect(),
            padding: edges.padding,
            shift: relative_shift(&own.style, space.container),
            content_origin,
            baselines: outer_baselines(
                own,
                body.baselines.lowered(frame.y0),
                size.height + edges.margin().y1,
            ),
            margins: Margins {
                top: body.margins.top.join(Margin::new(edges.margin().y0)),
                bottom: body.margins.bottom.join(Margin::new(edges.margin().y1)),
                adjoin: body.margins.adjoin && size.height == 0. && !own.is_independent,
            },
            items: body.items.into(),
            unplaced: body.unplaced,
        };
        if let Content::Table(table) = &own.content {
            self.add_captions(table, &mut fragment)?;
        }
        Ok(fragment)
    }

    fn body(&mut self, id: BoxId, edges: &Edges, room: Room) -> Result<Body<'a>, Error> {
        let own = &self.boxes[id];
        match &own.content {
            Content::Blocks(children) => self.stack_blocks(own, children, edges, room),
            Content::Lines(flow) => self.set_lines(id, flow, room),
            Content::Flex(items) => self.flex(&own.style, items, room),
            Content::Table(table) => self.table(own, table, room),
            Content::Replaced(replaced) => {
                let scale = if replaced.keeps_ratio { room.width / replaced.size.width } else { 1. };
                Ok(Body { height: replaced.size.height * scale, ..Body::default() })
            }
        }
    }
}

/// An inline block stands on its last line, but not on one in a table, nor in a box that cuts off its overflow.
fn outer_baselines(own: &HtmlBox<'_>, inner: Baselines, margin_bottom: f64) -> Baselines {
    match own.content {
        Content::Table(_) => Baselines { last: None, ..inner },
        Content::Blocks(_) | Content::Lines(_) if *own.style.overflow() != Overflow::Visible => {
            Baselines { last: Some(margin_bottom), ..inner }
        }
        _ => inner,
    }
}
