//! The boxes around what an element draws.

use truecurve::{Affine, Rect};

/// Each is `None` for an element that has no geometry.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Bounds {
    /// SVG's object bounding box: the geometry alone, whether it is painted or not.
    pub fill: Option<Rect>,
    /// With strokes and markers.
    pub stroke: Option<Rect>,
    /// With filter regions too, and anything else that paints further out, such as a text's shadow.
    pub ink: Option<Rect>,
}

impl Bounds {
    /// For what has no stroke.
    pub fn of(rect: Rect) -> Self {
        Self { fill: Some(rect), stroke: Some(rect), ink: Some(rect) }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            fill: union(self.fill, other.fill),
            stroke: union(self.stroke, other.stroke),
            ink: union(self.ink, other.ink),
        }
    }

    pub fn transformed(self, transform: Affine) -> Self {
        if transform == Affine::IDENTITY {
            return self;
        }
        let map = |rect: Option<Rect>| rect.map(|rect| transform.transform_rect_bbox(rect));
        Self { fill: map(self.fill), stroke: map(self.stroke), ink: map(self.ink) }
    }
}

#[inline]
pub(crate) fn union(a: Option<Rect>, b: Option<Rect>) -> Option<Rect> {
    // Plain comparisons, since `min` and `max` take several times as long to mind a NaN.
    let least = |a: f64, b: f64| if a < b { a } else { b };
    let most = |a: f64, b: f64| if a > b { a } else { b };
    match (a, b) {
        (Some(a), Some(b)) => {
            Some(Rect::new(least(a.x0, b.x0), least(a.y0, b.y0), most(a.x1, b.x1), most(a.y1, b.y1)))
        }
        _ => a.or(b),
    }
}
