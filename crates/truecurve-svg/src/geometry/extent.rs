//! The least boxes around a path and around its stroke.
//!
//! A stroke reaches furthest at a corner, at an end, or where a curve runs along an axis, so only those places
//! are looked at. Dashes are taken as solid.

use truecurve::kurbo::{ParamCurve, ParamCurveExtrema, PathEl, PathSeg, Vec2, segments};
use truecurve::{BezPath, Cap, Join, Point, Rect};

/// A box that any point replaces.
const NOWHERE: Rect = Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);

pub(super) fn of_fill(path: &BezPath) -> Option<Rect> {
    let ends =
        path.segments().fold(NOWHERE, |ends, segment| ends.union_pt(segment.start()).union_pt(segment.end()));
    let mut bounds = ends;
    // Most curves have their control points inside, and so cannot leave.
    for segment in path.segments().filter(|segment| !matches!(segment, PathSeg::Line(_))) {
        let cubic = segment.to_cubic();
        if bounds.union_pt(cubic.p1).union_pt(cubic.p2) != bounds {
            bounds =
                segment.extrema().into_iter().fold(bounds, |bounds, at| bounds.union_pt(segment.eval(at)));
        }
    }
    let lone_point = || path.elements().last()?.end_point().map(|point| Rect::from_points(point, point));
    if bounds == NOWHERE { lone_point() } else { Some(bounds) }
}

/// What of a pen decides how far its stroke reaches.
pub(crate) struct Nib {
    pub radius: f64,
    pub cap: Cap,
    pub join: Join,
    pub miter_limit: f64,
}

impl Nib {
    /// `fill` is the box around the path itself.
    pub fn extent(&self, path: &BezPath, fill: Rect) -> Rect {
        if self.cap == Cap::Round && self.join == Join::Round {
            return fill.inflate(self.radius, self.radius);
        }
        let mut extent = Extent { nib: self, bounds: fill };
        for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            extent.add_contour(contour);
        }
        extent.bounds
    }
}

struct Extent<'a> {
    nib: &'a Nib,
    bounds: Rect,
}

impl Extent<'_> {
    fn add(&mut self, point: Point, radii: Vec2) {
        self.bounds = self.bounds.union_pt(point + self.nib.radius * radii);
    }

    fn add_contour(&mut self, contour: &[PathEl]) {
        let mut first = None;
        let mut last = None;
        for segment in segments(contour.iter().copied()) {
            let Some([leaving, coming]) = directions(segment) else { continue };
            self.add_segment(segment, leaving, coming);
            if let Some((_, before)) = last.replace((segment.end(), coming)) {
                self.add_join(segment.start(), before, leaving);
            }
            first.get_or_insert((segment.start(), leaving));
        }
        match (first, last, contour) {
            (Some((start, leaving)), Some((_, coming)), [.., PathEl::ClosePath]) => {
                self.add_join(start, coming, leaving)
            }
            (Some((start, leaving)), Some((end, coming)), _) => {
                self.add_cap(start, -leaving);
                self.add_cap(end, coming);
            }
            (_, _, &[PathEl::MoveTo(dot), _, ..]) => {
                [-1., 1.].into_iter().for_each(|x| self.add_cap(dot, Vec2::new(x, 0.)))
            }
            _ => {}
        }
    }

    fn add_segment(&mut self, segment: PathSeg, leaving: Vec2, coming: Vec2) {
        for side in [-1., 1.] {
            self.add(segment.start(), side * leaving.turn_90());
            self.add(segment.end(), side * coming.turn_90());
        }
        if !matches!(segment, PathSeg::Line(_)) {
            for at in segment.extrema() {
                let step = segment.eval((at + 1e-4).min(1.)) - segment.eval((at - 1e-4).max(0.));
                let across = if step.x.abs() < step.y.abs() { Vec2::new(1., 0.) } else { Vec2::new(0., 1.) };
                self.add(segment.eval(at), across);
                self.add(segment.eval(at), -across);
            }
        }
    }

    fn add_join(&mut self, corner: Point, coming: Vec2, leaving: Vec2) {
        // The squared length of a miter, in widths, is 2 over this.
        let openness = 1. + coming.dot(leaving);
        let fits = openness * self.nib.miter_limit.powi(2) >= 2.;
        match self.nib.join {
            Join::Round => self.add_arc(corner, coming, -leaving),
            Join::Miter | Join::MiterClip if fits => {
                let outward = -coming.cross(leaving).signum();
                self.add(corner, (coming + leaving).turn_90() * (outward / openness));
            }
            Join::MiterClip => self.add(corner, (coming - leaving).normalize() * self.nib.miter_limit),
            _ => {}
        }
    }

    fn add_cap(&mut self, end: Point, outward: Vec2) {
        match self.nib.cap {
            Cap::Round => self.add_arc(end, outward, outward),
            Cap::Square => {
                [-1., 1.].into_iter().for_each(|side| self.add(end, outward + side * outward.turn_90()))
            }
            _ => {}
        }
    }

    /// The part of the pen's circle that lies ahead in both directions.
    fn add_arc(&mut self, center: Point, one: Vec2, other: Vec2) {
        for axis in [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)].map(Vec2::from) {
            if axis.dot(one) >= 0. && axis.dot(other) >= 0. {
                self.add(center, axis);
            }
        }
    }
}

/// The unit vectors along which a segment starts and ends, unless it has no length.
fn directions(segment: PathSeg) -> Option<[Vec2; 2]> {
    let written = match segment {
        PathSeg::Line(line) => super::Segment::Line(line.p1),
        PathSeg::Quad(quad) => super::Segment::Quad(quad.p1, quad.p2),
        PathSeg::Cubic(cubic) => super::Segment::Cubic(cubic.p1, cubic.p2, cubic.p3),
    };
    let directions =
        written.directions(segment.start()).map(|direction| direction / direction.hypot2().sqrt());
    directions.iter().all(|direction| direction.is_finite()).then_some(directions)
}
