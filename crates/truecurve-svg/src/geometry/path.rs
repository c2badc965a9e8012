//! Paths that keep their arcs, since markers sit only at the ends of the segments that were written.

use super::arc::Arc;
use truecurve::kurbo::Vec2;
use truecurve::{BezPath, Circle, Point, Rect};

/// Arcs become cubics that are off by at most this share of their length: 0.001 px in an arc of a million.
const ARC_TOLERANCE: f64 = 1e-9;

/// Each ends at its last point.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Segment {
    Move(Point),
    Line(Point),
    Quad(Point, Point),
    Cubic(Point, Point, Point),
    Arc(Box<Arc>, Point),
    /// With the start of its contour.
    Close(Point),
}

impl Segment {
    pub fn end(&self) -> Point {
        use Segment::{Arc, Close, Cubic, Line, Move, Quad};
        let (Move(end) | Line(end) | Quad(_, end) | Cubic(_, _, end) | Arc(_, end) | Close(end)) = self;
        *end
    }

    /// The directions in which it leaves `start` and reaches its end. They are zero if it has no length.
    pub fn directions(&self, start: Point) -> [Vec2; 2] {
        let end = self.end();
        let controls = match *self {
            Self::Arc(ref arc, _) => return [arc.tangent(0.), arc.tangent(1.)],
            Self::Quad(control, _) => [control, control],
            Self::Cubic(first, second, _) => [first, second],
            _ => [end, start],
        };
        let leaving =
            [controls[0], controls[1], end].into_iter().find(|&point| point != start).unwrap_or(start);
        let coming = [controls[1], controls[0], start].into_iter().find(|&point| point != end).unwrap_or(end);
        [leaving - start, end - coming]
    }
}

/// It starts with a move, unless it is empty.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Path {
    pub segments: Vec<Segment>,
}

impl Path {
    pub fn through(points: impl IntoIterator<Item = Point>, is_closed: bool) -> Self {
        let mut points = points.into_iter();
        let Some(first) = points.next() else { return Self::default() };
        let lines = points.map(Segment::Line).chain(is_closed.then_some(Segment::Close(first)));
        Self { segments: std::iter::once(Segment::Move(first)).chain(lines).collect() }
    }

    /// Clockwise from the right, as SVG has it.
    pub fn ellipse(center: Point, radii: Vec2) -> Self {
        let start = center + Vec2::new(radii.x, 0.);
        let ends = [(0., radii.y), (-radii.x, 0.), (0., -radii.y), (radii.x, 0.)];
        let arcs =
            (0..).zip(ends).map(|(turns, end)| Segment::Arc(Arc::quarter(radii, turns).into(), center + end));
        Self {
            segments: std::iter::once(Segment::Move(start))
                .chain(arcs)
                .chain([Segment::Close(start)])
                .collect(),
        }
    }

    /// Clockwise from the top left, as are the radii. Where those overlap, all shrink alike, as in CSS.
    pub fn rounded_rect(rect: Rect, radii: [Vec2; 4]) -> Self {
        let [a, b, c, d] = radii;
        let room =
            (rect.width() / (a.x + b.x).max(c.x + d.x)).min(rect.height() / (a.y + d.y).max(b.y + c.y));
        let radii =
            radii.map(|radii| if radii.x > 0. && radii.y > 0. { radii * room.min(1.) } else { Vec2::ZERO });
        let corners =
            [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)].map(Point::from);
        let headings = [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)].map(Vec2::from);
        let along = |heading: Vec2, radii: Vec2| Vec2::new(heading.x * radii.x, heading.y * radii.y);
        let start = corners[0] + along(headings[0], radii[0]);
        let mut segments = vec![Segment::Move(start)];
        for side in 0..4 {
            let next = (side + 1) % 4;
            // With a sharp first corner, closing the path draws the last side.
            if next > 0 || radii[0] != Vec2::ZERO {
                segments.push(Segment::Line(corners[next] - along(headings[side], radii[next])));
            }
            if radii[next] != Vec2::ZERO {
                let arc = Arc::quarter(radii[next], (side as u8 + 3) % 4);
                segments.push(Segment::Arc(arc.into(), corners[next] + along(headings[next], radii[next])));
            }
        }
        segments.push(Segment::Close(start));
        Self { segments }
    }

    /// The circle that the path is, if it is written as two halves of one.
    pub fn as_circle(&self) -> Option<Circle> {
        use Segment::{Arc, Close, Move};
        let ([Move(start), Arc(first, far), Arc(second, end), rest @ ..]
        | [Move(_), Move(start), Arc(first, far), Arc(second, end), rest @ ..]) = &self.segments[..]
        else {
            return None;
        };
        let circle = Circle::new(start.midpoint(*far), 0.5 * start.distance(*far));
        let is_whole =
            end.distance(*start) <= ARC_TOLERANCE * circle.radius && matches!(rest, [] | [Close(_)]);
        (is_whole && first.as_half_circle()? == second.as_half_circle()?).then_some(circle)
    }

    pub fn moved_by(mut self, offset: Vec2) -> Self {
        for segment in &mut self.segments {
            match segment {
                Segment::Move(end) | Segment::Line(end) | Segment::Arc(_, end) | Segment::Close(end) => {
                    *end += offset
                }
                Segment::Quad(a, end) => [a, end].into_iter().for_each(|point| *point += offset),
                Segment::Cubic(a, b, end) => [a, b, end].into_iter().for_each(|point| *point += offset),
            }
        }
        self
    }

    /// The path with its arcs as cubics. It is cut off once it has more than `most` elements.
    pub fn to_curves(&self, most: u64) -> BezPath {
        let mut curves = BezPath::with_capacity(self.segments.len());
        let mut current = Point::ZERO;
        let mut closed_at = None;
        for segment in &self.segments {
            if curves.elements().len() as u64 > most {
                break;
            }
            match (closed_at.take(), segment) {
                (None, _) | (_, Segment::Move(_)) => {}
                (Some(start), Segment::Close(_)) => {
                    closed_at = Some(start);
                    continue;
                }
                (Some(start), _) => curves.move_to(start),
            }
            match *segment {
                Segment::Move(end) => curves.move_to(end),
                Segment::Line(end) => curves.line_to(end),
                Segment::Quad(control, end) => curves.quad_to(control, end),
                Segment::Cubic(first, second, end) => curves.curve_to(first, second, end),
                Segment::Arc(ref arc, end) => arc.add_cubics(current, end, ARC_TOLERANCE, &mut curves),
                Segment::Close(start) => {
                    curves.close_path();
                    closed_at = Some(start);
                }
            }
            current = segment.end();
        }
        curves
    }
}
