//! The outline of a shape, in the form that a scene keeps best.

use super::{Path, extent};
use truecurve::kurbo::{RoundedRect, Vec2};
use truecurve::{Affine, BezPath, Circle, Fill, Paint, Rect, Scene, Shape, Stroke};

/// The segments that a scene keeps for a circle or a plain rectangle, and for one with round corners.
const PLAIN_SEGMENTS: u64 = 4;
const ROUNDED_SEGMENTS: u64 = 8;

#[derive(Debug, Clone)]
pub(crate) enum Outline {
    Circle(Circle),
    Rect(Rect),
    Rounded(RoundedRect),
    Curves(BezPath),
}

/// Calls a method of a scene with whichever shape an outline is.
macro_rules! with_shape {
    ($outline:expr, |$shape:ident| $call:expr) => {
        match $outline {
            Outline::Circle($shape) => $call,
            Outline::Rect($shape) => $call,
            Outline::Rounded($shape) => $call,
            Outline::Curves($shape) => $call,
        }
    };
}

impl Outline {
    pub fn fill(&self, scene: &mut Scene, rule: Fill, paint: Paint<'_>) {
        with_shape!(self, |shape| scene.fill_with(shape, rule, paint));
    }

    pub fn stroke(&self, scene: &mut Scene, pen: &Stroke, paint: Paint<'_>) {
        with_shape!(self, |shape| scene.stroke(shape, pen, paint));
    }

    pub fn push_clip(&self, scene: &mut Scene, rule: Fill) {
        with_shape!(self, |shape| scene.push_clip(shape, rule));
    }

    pub fn segments(&self) -> u64 {
        match self {
            Self::Circle(_) | Self::Rect(_) => PLAIN_SEGMENTS,
            Self::Rounded(_) => ROUNDED_SEGMENTS,
            Self::Curves(curves) => curves.elements().len() as u64,
        }
    }

    /// The least box around it, unless it has no segment.
    pub fn bounds(&self) -> Option<Rect> {
        match self {
            Self::Circle(circle) => Some(circle.bounding_box()),
            Self::Rect(rect) => Some(*rect),
            Self::Rounded(rounded) => Some(rounded.rect()),
            Self::Curves(curves) => extent::of_fill(curves),
        }
    }

    /// The least box around it once it is transformed.
    pub fn bounds_under(&self, transform: Affine) -> Option<Rect> {
        match transform.as_coeffs() {
            [_, 0., 0., ..] => self.bounds().map(|bounds| transform.transform_rect_bbox(bounds)),
            _ => extent::of_fill(&(transform * self.to_curves())),
        }
    }

    /// A simple shape as the path that SVG says it is.
    pub fn to_path(&self) -> Option<Path> {
        Some(match self {
            Self::Circle(circle) => Path::ellipse(circle.center, Vec2::splat(circle.radius)),
            Self::Rect(rect) => Path::rounded_rect(*rect, [Vec2::ZERO; 4]),
            Self::Rounded(rounded) => {
                Path::rounded_rect(rounded.rect(), [Vec2::splat(rounded.radii().top_left); 4])
            }
            Self::Curves(_) => return None,
        })
    }

    pub fn to_curves(&self) -> BezPath {
        match self {
            Self::Curves(curves) => curves.clone(),
            simple => simple.to_path().unwrap_or_default().to_curves(u64::MAX),
        }
    }
}
