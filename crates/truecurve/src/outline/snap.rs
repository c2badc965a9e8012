//! Moves an area that is not smoothed onto the lines between pixels, where that changes no pixel.
//!
//! A piece whose ends round to the same line passes between the same centres as that line does. If all do, as
//! those of boxes, grids and bar codes, the true area of the rounded outline is the picture, and the exact
//! filler finds it sooner than sampling would.

use super::curve::clamp;
use super::segments::Sink;
use super::{Contours, Piece};
use kurbo::Point;

/// How far above its centre a pixel is sampled. Browsers give a centre that is on an edge to the shape above.
pub(crate) const LIFT: f64 = 1e-9;

impl Contours {
    /// Becomes `area` with its vertices rounded, and kept in its view of whole pixels.
    /// Returns false if that would change a pixel.
    pub fn snap_from(&mut self, area: &Self) -> bool {
        let snap = |point: Point| {
            clamp(Point::new((point.x + 0.5).floor(), (point.y - 0.5 + LIFT).ceil()), area.view)
        };
        let stays = |piece: &Piece| {
            let from = snap(piece.points[0]);
            let to = snap(piece.points[3]);
            from.x == to.x || from.y == to.y
        };
        if !area.pieces.iter().all(stays) || self.pieces.try_reserve(area.pieces.len()).is_err() {
            return false;
        }
        self.reset(area.view, true);
        let mut contours = area.contours.iter().peekable();
        for (index, &region) in area.regions.iter().enumerate() {
            self.begin_region(region, false);
            while let Some(contour) = contours.next_if(|contour| contour.region == index) {
                let pieces = &area.pieces[contour.pieces.clone()];
                self.begin(snap(pieces[0].points[0]));
                pieces.iter().for_each(|piece| self.push_line(snap(piece.points[3])));
                self.end(true);
            }
        }
        true
    }
}
