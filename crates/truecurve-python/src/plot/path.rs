//! matplotlib's paths: their codes, their gaps, and snapping to pixels.

use crate::arrays::{Rows, point};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::ops::Range;
use truecurve::kurbo::{ParamCurve, PathEl};
use truecurve::{Affine, Circle, Point, Shape};

const STOP: u8 = 0;
const MOVE: u8 = 1;
const LINE: u8 = 2;
const QUAD: u8 = 3;
const CUBIC: u8 = 4;

/// Agg snaps a longer path only when told to.
const LONGEST_SNAPPED: usize = 1024;
/// A line runs along an axis if it strays by less than this many pixels, as in Agg.
const STRAIGHT: f64 = 1e-4;

/// The vertices and the codes of one path, or of many in a row. With no codes, lines join the vertices.
#[derive(FromPyObject)]
pub struct Path(Rows<2>, PyBackedBytes);

impl Path {
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// A path in pixels, with only finite points.
#[derive(Default)]
pub struct Outline(Vec<PathEl>);

/// What is known of the contour that is being traced.
#[derive(Default)]
struct Contour {
    start: Option<Point>,
    has_current_point: bool,
    has_gap: bool,
}

impl Outline {
    pub fn of(path: &Path, transform: Affine) -> Self {
        let mut outline = Self::default();
        outline.trace(path, 0..path.len(), transform);
        outline
    }

    pub fn elements(&self) -> &[PathEl] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Becomes a part of `path`. A segment with a point that is not finite leaves a gap.
    pub fn trace(&mut self, Path(vertices, codes): &Path, mut part: Range<usize>, transform: Affine) {
        self.0.clear();
        let vertex = |index: Option<usize>| {
            let vertex = index.and_then(|index| vertices.get(index));
            transform * point(vertex.unwrap_or([f64::NAN; 2]))
        };
        let mut contour = Contour::default();
        while let Some(index) = part.next() {
            let first = vertex(Some(index));
            let element = match codes.get(index).copied().unwrap_or(LINE) {
                STOP => break,
                MOVE => PathEl::MoveTo(first),
                LINE if self.0.is_empty() && !contour.has_gap => PathEl::MoveTo(first),
                LINE => PathEl::LineTo(first),
                QUAD => PathEl::QuadTo(first, vertex(part.next())),
                CUBIC => PathEl::CurveTo(first, vertex(part.next()), vertex(part.next())),
                _ => PathEl::ClosePath,
            };
            self.add(element, &mut contour);
        }
    }

    #[inline]
    fn add(&mut self, element: PathEl, contour: &mut Contour) {
        let end = element.end_point().filter(|end| end.is_finite());
        match element {
            PathEl::MoveTo(_) => {
                *contour = Contour { start: end, has_current_point: end.is_some(), has_gap: end.is_none() };
                self.0.extend(end.map(PathEl::MoveTo));
            }
            PathEl::ClosePath if !contour.has_current_point => {}
            PathEl::ClosePath if contour.has_gap => self.0.extend(contour.start.map(PathEl::LineTo)),
            _ if contour.has_current_point && element.is_finite() => self.0.push(element),
            _ => {
                contour.has_gap = true;
                contour.has_current_point = end.is_some();
                self.0.extend(end.map(PathEl::MoveTo));
            }
        }
    }

    /// Becomes a polygon.
    pub fn set_polygon(&mut self, corners: &[Point]) {
        self.0.clear();
        self.0.extend(corners.first().copied().map(PathEl::MoveTo));
        self.0.extend(corners.iter().skip(1).copied().map(PathEl::LineTo));
        self.0.push(PathEl::ClosePath);
    }

    /// Becomes another outline, moved.
    pub fn set_moved(&mut self, other: &Self, offset: Point) {
        self.0.clear();
        self.0.extend(other.0.iter().map(|&element| Affine::translate(offset.to_vec2()) * element));
    }

    /// Whether it is all lines along the axes.
    pub fn is_rectilinear(&self) -> bool {
        let mut start = Point::ZERO;
        let mut current = Point::ZERO;
        self.0.iter().all(|element| {
            let end = match *element {
                PathEl::MoveTo(end) => {
                    (start, current) = (end, end);
                    end
                }
                PathEl::LineTo(end) => end,
                PathEl::ClosePath => start,
                PathEl::QuadTo(..) | PathEl::CurveTo(..) => return false,
            };
            runs_along_axis(std::mem::replace(&mut current, end), end)
        })
    }

    /// Snaps if told to or, when not told, if it is rectilinear. Says whether it did.
    pub fn snap_if(&mut self, snap: Option<bool>, stroke_width: f64) -> bool {
        let snaps = snap.unwrap_or_else(|| self.len() <= LONGEST_SNAPPED && self.is_rectilinear());
        if snaps {
            let grid = Grid::for_stroke(stroke_width);
            let snap = |point| grid.snap(point);
            for element in &mut self.0 {
                *element = match *element {
                    PathEl::MoveTo(end) => PathEl::MoveTo(snap(end)),
                    PathEl::LineTo(end) => PathEl::LineTo(snap(end)),
                    PathEl::QuadTo(control, end) => PathEl::QuadTo(snap(control), snap(end)),
                    PathEl::CurveTo(first, second, end) => {
                        PathEl::CurveTo(snap(first), snap(second), snap(end))
                    }
                    PathEl::ClosePath => PathEl::ClosePath,
                };
            }
        }
        snaps
    }

    /// Whether it goes nowhere. Agg gives such a path no caps.
    pub fn is_a_point(&self) -> bool {
        let first = self.0.first().and_then(PathEl::end_point);
        self.0.iter().all(|element| match *element {
            PathEl::MoveTo(_) | PathEl::ClosePath => true,
            PathEl::LineTo(end) => Some(end) == first,
            PathEl::QuadTo(..) | PathEl::CurveTo(..) => false,
        })
    }

    /// The circle that this is, if it is matplotlib's: eight cubics, which stray by 4e-6 of the radius.
    pub fn as_circle(&self) -> Option<Circle> {
        const TOLERANCE: f64 = 2e-5;
        let [PathEl::MoveTo(start), _, _, _, PathEl::CurveTo(.., opposite), _, _, _, _, PathEl::ClosePath] =
            self.0[..]
        else {
            return None;
        };
        let circle = Circle::new(start.midpoint(opposite), start.distance(opposite) / 2.);
        let is_near = |value: f64, wanted: f64| (value / wanted - 1.).abs() < TOLERANCE;
        let is_on_rim = |point: Point| is_near(point.distance(circle.center), circle.radius);
        let elements = self.elements();
        let is_round =
            elements.path_segments(0.).all(|curve| [0.25, 0.5, 1.].iter().all(|&t| is_on_rim(curve.eval(t))));
        (is_round && is_near(elements.area().abs(), circle.area())).then_some(circle)
    }
}

pub fn runs_along_axis(from: Point, to: Point) -> bool {
    (to.x - from.x).abs() < STRAIGHT || (to.y - from.y).abs() < STRAIGHT
}

/// What points snap to: the corners of pixels, or for a stroke of an odd width their centres.
pub struct Grid {
    half: f64,
    offset: f64,
}

impl Grid {
    pub fn for_stroke(width: f64) -> Self {
        Self {
            // The sides of bars that touch differ in their last digits, and a half must round the same way for both.
            half: if width == 0. { 0.5 + 1e-7 } else { 0.5 },
            offset: if width.round() % 2. == 1. { 0.5 } else { 0. },
        }
    }

    pub fn snap(&self, Point { x, y }: Point) -> Point {
        Point::new((x + self.half).floor() + self.offset, (y + self.half).floor() + self.offset)
    }
}
