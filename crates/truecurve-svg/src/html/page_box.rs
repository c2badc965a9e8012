//! The outermost `svg` is a box too, with margins, borders, padding and round corners.
//!
//! As in a browser's `<img>`, they do not change the page's size: they push the content down and to the right.

use super::boxes::border::{Edge, widths};
use super::layout::Edges;
use super::paint::{Frame, border};
use crate::geometry::Outline;
use crate::style::Style;
use truecurve::kurbo::{Size, Vec2};
use truecurve::{Affine, Rect, Scene, Smoothing};

pub(crate) struct PageBox {
    /// The outside of its borders.
    frame: Frame,
    borders: [Edge; 4],
    edges: Edges,
}

impl PageBox {
    pub fn new(style: &Style, content: Size) -> Self {
        let borders = Edge::all_of(style);
        let edges = Edges::of_style(style, widths(&borders), content.width);
        let corner = (edges.margin().x0, edges.margin().y0);
        let rect = Rect::from_origin_size(corner, content + edges.frame().size());
        Self { frame: Frame::new(rect, style), borders, edges }
    }

    pub fn content_offset(&self) -> Vec2 {
        let margin = self.edges.margin();
        let frame = self.edges.frame();
        Vec2::new(margin.x0 + frame.x0, margin.y0 + frame.y0)
    }

    /// What a background is laid out in, for content of this size.
    pub fn padding_box(&self, content: Size) -> Rect {
        content.to_rect() + self.content_offset() + self.edges.padding
    }

    /// What the content is cut off at, if that has round corners.
    pub fn round_clip(&self) -> Option<Outline> {
        let content = self.frame.inset(self.edges.frame());
        (!content.is_square()).then(|| content.outline())
    }

    pub fn has_border(&self) -> bool {
        self.borders.iter().any(|edge| edge.width > 0.)
    }

    pub fn draw_border(&self, scene: &mut Scene) {
        scene.set_transform(Affine::IDENTITY);
        scene.set_smoothing(Smoothing::Exact);
        border::draw(scene, self.frame, &self.borders);
    }
}
