//! A path measured along its length, for text on it, motion along it and `pathLength`.

use truecurve::kurbo::{ParamCurve, ParamCurveArclen, PathSeg, Vec2};
use truecurve::{BezPath, Point};

/// Lengths are found to this share of the path's size.
const ACCURACY: f64 = 1e-9;
/// Nor are they sought to less than this share of its distance from the origin. Rounding would keep the search
/// from ending, as would squares that overflow beyond `FURTHEST`.
const ROUNDING: f64 = 1e-12;
const FURTHEST: f64 = 1e100;

pub(crate) struct MeasuredPath {
    /// Those that have a length.
    segments: Vec<MeasuredSegment>,
    accuracy: f64,
}

struct MeasuredSegment {
    curve: PathSeg,
    /// The length of the path up to its end.
    reach: f64,
}

/// A point of a path, and which way the path runs there.
pub(crate) struct Pose {
    pub place: Point,
    pub heading: Vec2,
}

impl MeasuredPath {
    pub fn new(path: &BezPath) -> Self {
        let bounds = path.control_box();
        let distance = bounds.union_pt(Point::ZERO).size().max_side();
        let accuracy = (ACCURACY * bounds.size().max_side()).max(ROUNDING * distance);
        let mut segments = Vec::new();
        let mut reach = 0.;
        for curve in path.segments().filter(|_| accuracy.is_normal() && distance < FURTHEST) {
            // The closed form for a quadratic fails where it is straight.
            let curve = if let PathSeg::Quad(quad) = curve { quad.raise().into() } else { curve };
            let length = curve.arclen(accuracy);
            if length > 0. {
                reach += length;
                segments.push(MeasuredSegment { curve, reach });
            }
        }
        Self { segments, accuracy }
    }

    pub fn length(&self) -> f64 {
        self.segments.last().map_or(0., |last| last.reach)
    }

    pub fn end(&self) -> Option<Point> {
        self.segments.last().map(|last| last.curve.end())
    }

    /// The pose so far along the path. Off its ends there is none.
    pub fn pose_at(&self, distance: f64) -> Option<Pose> {
        /// The heading is that of a chord, which a cusp or a repeated control point cannot upset.
        const HALF_CHORD: f64 = 1e-5;
        let index = self.segments.partition_point(|segment| segment.reach < distance);
        let curve = self.segments.get(index).filter(|_| distance >= 0.)?.curve;
        let before = index.checked_sub(1).map_or(0., |previous| self.segments[previous].reach);
        let t = curve.inv_arclen(distance - before, self.accuracy);
        let heading = curve.eval((t + HALF_CHORD).min(1.)) - curve.eval((t - HALF_CHORD).max(0.));
        Some(Pose { place: curve.eval(t), heading })
    }
}
