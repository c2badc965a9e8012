//! Rectangles with elliptical corners, by CSS Backgrounds 3 section 4.

use crate::geometry::{Outline, Path};
use crate::style::Style;
use truecurve::kurbo::{Insets, Vec2};
use truecurve::{BezPath, Rect};

#[derive(Debug, Clone, Copy)]
pub(in crate::html) struct Frame {
    pub rect: Rect,
    /// Clockwise from the top left.
    pub radii: [Vec2; 4],
}

/// To whole pixels. A half goes up on both sides of zero, so that a size does not depend on a place.
pub(super) fn snap(coordinate: f64) -> f64 {
    (coordinate + 0.5 + 1e-9).floor()
}

pub(super) fn snapped(rect: Rect) -> Rect {
    Rect::new(snap(rect.x0), snap(rect.y0), snap(rect.x1), snap(rect.y1))
}

impl Frame {
    pub fn square(rect: Rect) -> Self {
        Self { rect: snapped(rect), radii: [Vec2::ZERO; 4] }
    }

    /// The outside of an element's borders.
    pub fn new(rect: Rect, style: &Style) -> Self {
        let rect = snapped(rect);
        let corners = [
            style.border_top_left_radius(),
            style.border_top_right_radius(),
            style.border_bottom_right_radius(),
            style.border_bottom_left_radius(),
        ];
        let radii =
            corners.map(|radius| Vec2::new(radius.x.resolve(rect.width()), radius.y.resolve(rect.height())));
        Self { rect, radii }.fitted()
    }

    /// With its radii scaled down until no two overlap.
    fn fitted(self) -> Self {
        let radii = self.radii.map(|radius| Vec2::new(radius.x.max(0.), radius.y.max(0.)));
        let [top_left, top_right, bottom_right, bottom_left] = radii;
        let across = (top_left.x + top_right.x).max(bottom_left.x + bottom_right.x);
        let down = (top_left.y + bottom_left.y).max(top_right.y + bottom_right.y);
        let scale = (self.rect.width() / across).min(self.rect.height() / down);
        let scale = if scale < 1. { scale.max(0.) } else { 1. };
        let fit = |radius: Vec2| if radius.x > 0. && radius.y > 0. { radius * scale } else { Vec2::ZERO };
        Self { radii: radii.map(fit), ..self }
    }

    /// Moved inwards, or outwards by negative amounts. A square corner stays square.
    pub fn inset(self, by: Insets) -> Self {
        let x0 = self.rect.x0 + by.x0;
        let y0 = self.rect.y0 + by.y0;
        let rect = Rect::new(x0, y0, (self.rect.x1 - by.x1).max(x0), (self.rect.y1 - by.y1).max(y0));
        let corners = [(by.x0, by.y0), (by.x1, by.y0), (by.x1, by.y1), (by.x0, by.y1)];
        let radius = |corner: usize| match self.radii[corner] {
            Vec2::ZERO => Vec2::ZERO,
            radius => radius - corners[corner].into(),
        };
        Self { rect, radii: std::array::from_fn(radius) }.fitted()
    }

    pub fn is_square(&self) -> bool {
        self.radii == [Vec2::ZERO; 4]
    }

    pub fn outline(&self) -> Outline {
        if self.is_square() {
            return Outline::Rect(self.rect);
        }
        Outline::Curves(Path::rounded_rect(self.rect, self.radii).to_curves(u64::MAX))
    }

    /// What is in this frame and not in `hole`, under the even-odd rule.
    pub fn without(&self, hole: &Self) -> BezPath {
        let mut path = self.outline().to_curves();
        path.extend(hole.outline().to_curves());
        path
    }
}
