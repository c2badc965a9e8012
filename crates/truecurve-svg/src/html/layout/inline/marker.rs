//! Where the markers of list items go. The measures are Chromium's.

use super::strut::Strut;
use crate::Error;
use crate::html::boxes::{Decorations, HtmlBox, Marker};
use crate::html::layout::Layouter;
use crate::html::layout::fragment::{Body, Item, TextRun};
use crate::html::typography::is_right_to_left;
use std::sync::Arc;
use truecurve::{Point, Rect};

/// Between the room of a bullet and its item.
const BULLET_PADDING: f64 = 7.;

/// Two thirds of the ascent, of which a bullet takes half.
fn bullet_room(strut: &Strut) -> f64 {
    (strut.glyphs.above * 2. / 3.).floor()
}

/// A bullet whose left side is at `start` on the baseline.
pub(super) fn bullet_rect(strut: &Strut, start: Point) -> Rect {
    let side = (bullet_room(strut) / 2.).ceil();
    let drop = (1.5 * (strut.glyphs.above - bullet_room(strut))).floor();
    Rect::from_origin_size((start.x, start.y - strut.glyphs.above + drop), (side, side))
}

/// What a bullet takes of the line that it is in.
pub(super) fn inside_bullet_advance(strut: &Strut, font_size: f64) -> f64 {
    bullet_rect(strut, Point::ZERO).width() + 1. + font_size
}

impl<'a> Layouter<'a, '_> {
    /// Hangs a marker beside an item's border box, on its first line.
    pub fn add_marker(
        &mut self,
        own: &HtmlBox<'a>,
        marker: &Marker,
        frame: Rect,
        body: &mut Body<'a>,
    ) -> Result<(), Error> {
        let style = own.style.clone();
        let strut = Strut::new(&style, &self.typography.span_style(own.element, &style)?.metrics());
        let baseline = body.baselines.first.unwrap_or(strut.line.above);
        let is_on_right = is_right_to_left(&style);
        match marker {
            Marker::Bullet(bullet) => {
                let distance = bullet_room(&strut) + BULLET_PADDING;
                let side = bullet_rect(&strut, Point::ZERO).width();
                let x = if is_on_right { frame.x1 + distance - side } else { frame.x0 - distance };
                body.items.push(Item::Bullet {
                    bullet: *bullet,
                    rect: bullet_rect(&strut, Point::new(x, baseline)),
                    style,
                });
            }
            Marker::Text(text) => {
                let Some(line) = self.typography.label(text, own.element, &style)? else { return Ok(()) };
                body.items.push(Item::Text(TextRun {
                    origin: Point::new(
                        if is_on_right { frame.x1 } else { frame.x0 - line.advance() },
                        baseline,
                    ),
                    line_top: baseline - strut.line.above,
                    clusters: 0..line.clusters().len(),
                    line: Arc::new(line),
                    style,
                    decorations: Decorations::default(),
                }));
            }
        }
        Ok(())
    }
}
