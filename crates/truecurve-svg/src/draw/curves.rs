//! Makes circles and arcs true again.
//!
//! usvg turns each quarter turn into one cubic, which strays by 0.027 % of the radius: 35 levels at a radius
//! of 500 px. A cubic still tells which arc it stands for, so it is enough to know which cubics stand for
//! arcs. That is learnt from the XML, and curves that a document spells out are left as they are. An arc is
//! then drawn with as many cubics as bring it to the precision of its `f32` coordinates.

use crate::load::svg_name;
use std::collections::HashSet;
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};
use truecurve::kurbo::{Arc, CubicBez, SvgArc, Vec2};
use truecurve::{BezPath, Circle, Point};
use usvg::roxmltree::Document;
use usvg::tiny_skia_path::{self, PathSegment as Segment, PathVerb};

/// What usvg asks of kurbo, in user units.
pub(crate) const PARSER_TOLERANCE: f64 = 0.1;
/// A share of a coordinate's size that `f32` can still tell.
const PRECISION: f64 = 2. * f32::EPSILON as f64;
/// Past this, an arc has up to millions of cubics, which are already truer than its coordinates.
const HUGE_RADIUS: f64 = 1e12;
/// More than usvg gives an ellipse or a rounded rectangle with a radius of a million.
const MAX_SHAPE_SEGMENTS: usize = 32;

/// A cubic's two control points and its end, as the bits that usvg stores.
type Key = [u32; 6];

#[derive(Debug, Default)]
pub(crate) struct Curves {
    /// The cubics that come from the arcs of paths.
    arcs: HashSet<Key>,
    /// Whether there are circles, ellipses or rounded rectangles.
    has_round_shapes: bool,
    /// The cubics of each `<path>` that could be taken for such a shape.
    lookalikes: HashSet<Vec<Key>>,
}

impl Curves {
    pub fn learn(&mut self, xml: &Document<'_>) {
        self.has_round_shapes |= xml.descendants().any(|node| match svg_name(node) {
            "circle" | "ellipse" => true,
            "rect" => node.has_attribute("rx") || node.has_attribute("ry"),
            _ => false,
        });
        let paths = xml.descendants().filter(|&node| svg_name(node) == "path");
        for data in paths.filter_map(|node| node.attribute("d")) {
            if memchr::memchr2(b'a', b'A', data.as_bytes()).is_some() {
                for arc in arcs(data).filter(|arc| arc.radii.hypot() < HUGE_RADIUS) {
                    arc.to_cubic_beziers(PARSER_TOLERANCE, |a, b, end| {
                        _ = self.arcs.insert(key([a, b, end]))
                    });
                }
            }
            if self.has_round_shapes {
                self.lookalikes.extend(lookalike(data));
            }
        }
    }

    /// Writes a path to `out`, or returns the circle that it is.
    pub fn rebuild(
        &self,
        path: &tiny_skia_path::Path,
        may_have_arcs: bool,
        out: &mut BezPath,
    ) -> Option<Circle> {
        out.truncate(0);
        let is_round_shape = may_have_arcs && self.is_round_shape(path);
        if let Some(circle) = is_round_shape.then(|| as_circle(path)).flatten() {
            return Some(circle);
        }
        let has_arcs = may_have_arcs && !self.arcs.is_empty();
        let mut from = Point::ZERO;
        for segment in path.segments() {
            match segment {
                Segment::MoveTo(to) => out.move_to(point(to)),
                Segment::LineTo(to) => out.line_to(point(to)),
                Segment::QuadTo(a, to) => out.quad_to(point(a), point(to)),
                Segment::CubicTo(a, b, to) => match [a, b, to].map(point) {
                    points @ [a, b, to]
                        if is_round_shape || (has_arcs && self.arcs.contains(&key(points))) =>
                    {
                        add_arc(CubicBez::new(from, a, b, to), out);
                    }
                    [a, b, to] => out.curve_to(a, b, to),
                },
                Segment::Close => out.close_path(),
            }
            from = out.elements().last().and_then(|element| element.end_point()).unwrap_or(from);
        }
        None
    }

    /// Only paths and round shapes have cubics, so what no `<path>` could have made is a round shape.
    fn is_round_shape(&self, path: &tiny_skia_path::Path) -> bool {
        let could_be = match (path.verbs(), path.points()) {
            ([_, PathVerb::Cubic, .., PathVerb::Close], &[start, _, _, end, ..]) => {
                starts_ellipse(point(start), point(end))
            }
            ([_, PathVerb::Line, PathVerb::Cubic, .., PathVerb::Close], [start, end, ..]) => start.y == end.y,
            _ => false,
        };
        let cubics = || {
            let key_of = |segment| match segment {
                Segment::CubicTo(a, b, end) => Some(key([a, b, end].map(point))),
                _ => None,
            };
            path.segments().filter_map(key_of).collect::<Vec<_>>()
        };
        self.has_round_shapes
            && could_be
            && path.len() < MAX_SHAPE_SEGMENTS
            && (self.lookalikes.is_empty() || !self.lookalikes.contains(&cubics()))
    }
}

/// The arcs in path data, as the parser finds them.
pub(crate) fn arcs(data: &str) -> impl Iterator<Item = Arc> {
    let (mut start, mut current) = (Point::ZERO, Point::ZERO);
    PathParser::from(data).map_while(Result::ok).filter_map(move |segment| {
        let from = current;
        let origin = if segment.is_abs() { Vec2::ZERO } else { from.to_vec2() };
        let to = match segment {
            PathSegment::ClosePath { .. } => start,
            PathSegment::HorizontalLineTo { x, .. } => Point::new(x + origin.x, from.y),
            PathSegment::VerticalLineTo { y, .. } => Point::new(from.x, y + origin.y),
            PathSegment::MoveTo { x, y, .. }
            | PathSegment::LineTo { x, y, .. }
            | PathSegment::CurveTo { x, y, .. }
            | PathSegment::SmoothCurveTo { x, y, .. }
            | PathSegment::Quadratic { x, y, .. }
            | PathSegment::SmoothQuadratic { x, y, .. }
            | PathSegment::EllipticalArc { x, y, .. } => Point::new(x, y) + origin,
        };
        current = to;
        match segment {
            PathSegment::MoveTo { .. } => start = to,
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, .. } => {
                let (radii, x_rotation) = (Vec2::new(rx, ry), x_axis_rotation.to_radians());
                return Arc::from_svg_arc(&SvgArc { from, to, radii, x_rotation, large_arc, sweep });
            }
            _ => {}
        }
        None
    })
}

/// The cubics of path data that is short, and has one as soon as a round shape does.
fn lookalike(data: &str) -> Option<Vec<Key>> {
    let segments = SimplifyingPathParser::from(data).map_while(Result::ok);
    let mut cubics = Vec::new();
    for (index, segment) in
        segments.filter(|segment| !matches!(segment, SimplePathSegment::MoveTo { .. })).enumerate()
    {
        if let SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } = segment {
            cubics.push(key([(x1, y1), (x2, y2), (x, y)].map(Point::from)));
        }
        if (index == 1 && cubics.is_empty()) || index == MAX_SHAPE_SEGMENTS {
            return None;
        }
    }
    Some(cubics)
}

/// An ellipse starts at its right and goes down.
fn starts_ellipse(start: Point, end: Point) -> bool {
    end.x < start.x && end.y > start.y
}

fn as_circle(shape: &tiny_skia_path::Path) -> Option<Circle> {
    let bounds = super::rect(shape.bounds());
    let size = bounds.x0.abs().max(bounds.x1.abs()).max(bounds.y0.abs()).max(bounds.y1.abs());
    let is_circle =
        shape.verbs()[1] == PathVerb::Cubic && (bounds.width() - bounds.height()).abs() <= size * PRECISION;
    is_circle.then(|| Circle::new(bounds.center(), (bounds.width() + bounds.height()) / 4.))
}

/// Adds the arc of an ellipse that a cubic stands for.
///
/// The cubic's arms reach the share `4 w / 3 (1 + w)` of the way to the corner of its tangents, where `w` is
/// the cosine of half the turn. No affine map changes that, so it holds for ellipses as for circles.
fn add_arc(cubic: CubicBez, out: &mut BezPath) {
    let CubicBez { p0, p1, p2, p3 } = cubic;
    let chord = p3 - p0;
    let arm = 1. - (p2 - p1).dot(chord) / chord.hypot2();
    // A quarter turn has 0.552, and no turn has 2/3. Rounding can leave a speck with any value.
    if !(0.5..2. / 3.).contains(&arm) {
        return out.curve_to(p1, p2, p3);
    }
    let middle = p0.midpoint(p3);
    let corner = middle + (p1.midpoint(p2) - middle) / arm;
    let weight = 3. * arm / (4. - 3. * arm);
    let size = [p0, p3, corner].iter().fold(0., |size: f64, p| size.max(p.x.abs()).max(p.y.abs()));
    add_conic([p0, corner, p3], weight, size * PRECISION, out);
}

fn add_conic([start, corner, end]: [Point; 3], weight: f64, tolerance: f64, out: &mut BezPath) {
    // The cubic's error goes with the sixth power of the turn, and this is just above it.
    let bend = (1. - weight) / (1. + weight);
    let leg = start.distance(corner).max(end.distance(corner));
    if 0.075 * bend.powi(3) * leg * weight <= tolerance * (1. - weight * weight).sqrt() {
        let arm = 4. * weight / (3. * (1. + weight));
        return out.curve_to(start.lerp(corner, arm), end.lerp(corner, arm), end);
    }
    let [first, second] = [start, end].map(|side| side.lerp(corner, weight / (1. + weight)));
    let (middle, weight) = (first.midpoint(second), (0.5 + 0.5 * weight).sqrt());
    add_conic([start, first, middle], weight, tolerance, out);
    add_conic([middle, second, end], weight, tolerance, out);
}

fn key([a, b, end]: [Point; 3]) -> Key {
    [a.x, a.y, b.x, b.y, end.x, end.y].map(|value| (value as f32).to_bits())
}

fn point(point: tiny_skia_path::Point) -> Point {
    Point::new(point.x.into(), point.y.into())
}
