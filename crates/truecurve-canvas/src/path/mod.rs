//! Paths as a canvas builds them. Each point is transformed as it is added, so a path is in pixels.

mod arc;
mod round_rect;

pub(crate) use arc::Ellipse;

use truecurve::kurbo::PathEl;
use truecurve::spans::SpanPath;
use truecurve::{Affine, Circle, Fill, Point, Rect};

/// Browsers keep points as `f32`. Squares and cubes of this still fit an `f64`.
pub(crate) const FARTHEST: f64 = 1e38;
/// Points this near are the same. A segment between them would point anywhere, and so would its joins.
const SAME_POINT: f64 = 1e-7;

/// Segments of no length are left out, as the standard leaves them out of strokes.
#[derive(Debug, Default)]
pub(crate) struct Path {
    /// What the points that follow go through.
    pub transform: Affine,
    elements: Vec<PathEl>,
    /// Around the control points.
    bounds: Option<Rect>,
    subpath: Option<Subpath>,
    /// The circle that the path began with, and its number of elements.
    first_circle: Option<(Circle, usize)>,
}

#[derive(Debug, Clone, Copy)]
struct Subpath {
    start: Point,
    end: Point,
    /// Its move is not stored until it has one.
    has_segments: bool,
}

impl Path {
    pub fn clear(&mut self) {
        self.elements.clear();
        self.bounds = None;
        self.subpath = None;
        self.first_circle = None;
    }

    pub fn elements(&self) -> &[PathEl] {
        &self.elements
    }

    pub fn bounds(&self) -> Rect {
        self.bounds.unwrap_or_default()
    }

    /// The circle that it is, and whether that is closed.
    pub fn as_circle(&self) -> Option<(Circle, bool)> {
        let (circle, length) = self.first_circle?;
        match self.elements[length..] {
            [] => Some((circle, false)),
            [PathEl::ClosePath] => Some((circle, true)),
            _ => None,
        }
    }

    /// The rectangle that it fills, if that has upright sides.
    pub fn as_rect(&self) -> Option<Rect> {
        use PathEl::{ClosePath, LineTo, MoveTo};
        let [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ref rest @ ..] = self.elements[..] else {
            return None;
        };
        let is_over = rest.iter().all(|element| *element == ClosePath || *element == LineTo(a));
        let is_square = |b: Point, d: Point| b == Point::new(a.x, c.y) && d == Point::new(c.x, a.y);
        (is_over && (is_square(b, d) || is_square(d, b))).then(|| Rect::from_points(a, c))
    }

    pub fn move_to(&mut self, point: Point) {
        self.begin_at(self.place(point));
    }

    pub fn line_to(&mut self, point: Point) {
        self.line_to_pixel(self.place(point));
    }

    pub fn quad_to(&mut self, control: Point, end: Point) {
        let points = [control, end].map(|point| self.place(point));
        self.add(PathEl::QuadTo(points[0], points[1]), points);
    }

    pub fn curve_to(&mut self, first: Point, second: Point, end: Point) {
        let points = [first, second, end].map(|point| self.place(point));
        self.add(PathEl::CurveTo(points[0], points[1], points[2]), points);
    }

    pub fn close(&mut self) {
        let Some(Subpath { start, end, has_segments: true }) = self.subpath else { return };
        if is_same(start, end)
            && let Some(PathEl::LineTo(last) | PathEl::QuadTo(_, last) | PathEl::CurveTo(_, _, last)) =
                self.elements.last_mut()
        {
            *last = start;
        }
        self.elements.push(PathEl::ClosePath);
        self.begin_at(start);
    }

    /// It starts at (`x0`, `y0`) and goes along x first, whichever way that is.
    pub fn rect(&mut self, Rect { x0, y0, x1, y1 }: Rect) {
        self.move_to(Point::new(x0, y0));
        for corner in [(x1, y0), (x1, y1), (x0, y1)] {
            self.line_to(corner.into());
        }
        self.close();
    }

    /// Makes the next segment start a subpath.
    pub fn end_subpath(&mut self) {
        self.subpath = None;
    }

    fn place(&self, point: Point) -> Point {
        within_reach(self.transform * point)
    }

    fn begin_at(&mut self, pixel: Point) {
        self.subpath = Some(Subpath { start: pixel, end: pixel, has_segments: false });
    }

    fn line_to_pixel(&mut self, pixel: Point) {
        self.add(PathEl::LineTo(pixel), [pixel]);
    }

    /// `points` are the segment's. With no subpath, one starts at the first of them.
    #[inline]
    fn add<const N: usize>(&mut self, segment: PathEl, points: [Point; N]) {
        let subpath =
            self.subpath.get_or_insert(Subpath { start: points[0], end: points[0], has_segments: false });
        let from = subpath.end;
        if points.iter().all(|&point| is_same(point, from)) {
            return;
        }
        let mut bounds = self.bounds.unwrap_or(Rect::from_points(from, from));
        if !subpath.has_segments {
            self.elements.push(PathEl::MoveTo(from));
            bounds = bounds.union_pt(from);
        }
        self.elements.push(segment);
        self.bounds = Some(points.iter().fold(bounds, |bounds, &point| bounds.union_pt(point)));
        subpath.end = points[N - 1];
        subpath.has_segments = true;
    }
}

fn is_same(a: Point, b: Point) -> bool {
    (a.x - b.x).abs() < SAME_POINT && (a.y - b.y).abs() < SAME_POINT
}

/// A transform can take finite numbers to infinity or NaN.
pub(crate) fn within_reach(point: Point) -> Point {
    let limit = |value: f64| if value.abs() < FARTHEST { value } else { FARTHEST.copysign(value) };
    Point::new(limit(point.x), limit(point.y))
}

/// Whether a point is in the area that `elements` fill, or on its edge.
pub(crate) fn contains(elements: &[PathEl], point: Point, rule: Fill) -> bool {
    let Ok(area) = SpanPath::new(&elements) else { return false };
    // One of the points close around a point on an edge is inside, unless it is at a sharp corner.
    let step = 1e-10 * point.x.abs().max(point.y.abs()).max(1.);
    let around = [(0., 0.), (step, step), (-step, step), (step, -step), (-step, -step)];
    around.iter().any(|&offset| area.contains(point + offset, rule))
        || elements.iter().any(|element| element.end_point() == Some(point))
}
