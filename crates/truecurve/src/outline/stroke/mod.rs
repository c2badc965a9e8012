//! The outline of a stroke.
//!
//! The stroke is the area swept by a pen held square to the path, plus joins and caps. Its outline is built
//! so that every swept part winds the same way: the nonzero rule then counts overlaps once. Stroking
//! happens in the pen's own space, to a tolerance that is [`TOLERANCE`] after the transform.

mod dash;
mod envelope;
mod gaps;
mod interior;
mod offset;
mod pen;
mod side;

use super::curve::{Cubic, control_box, legs, length, max};
use super::segments::{self, Sink};
use super::{Contours, TOLERANCE};
use crate::scene::path::Path;
use crate::{Error, RenderOptions, Stroke};
use dash::Dasher;
use fearless_simd::Level;
use kurbo::{Affine, Point, Rect, Vec2};
use pen::Pen;
use side::Side;
use std::ops::Range;

/// In pixels. The edges of a wider stroke are further apart than `f64` can place to the tolerance.
const WIDEST: f64 = 1e12;

/// A segment of a stroke's centre line.
#[derive(Debug, Clone, Copy)]
struct Segment {
    points: Cubic,
    /// The unit direction of a line, which a line of no length still has. `None` for a curve.
    direction: Option<Vec2>,
}

impl Segment {
    /// The directions at its two ends, at any length.
    #[inline]
    fn tangents(&self) -> [Vec2; 2] {
        self.direction
            .map(|direction| [direction; 2])
            .or_else(|| end_tangents(&self.points))
            .unwrap_or_default()
    }

    fn line(from: Point, to: Point, direction: Vec2) -> Self {
        Self { points: [from, from, to, to], direction: Some(direction) }
    }

    #[inline(always)]
    fn start(&self) -> Point {
        self.points[0]
    }

    #[inline(always)]
    fn end(&self) -> Point {
        self.points[3]
    }

    /// Of a straight segment, between two shares of its length.
    fn part(&self, shares: Range<f64>) -> Self {
        let at = |share: f64| if share < 1. { self.start().lerp(self.end(), share) } else { self.end() };
        Self::line(at(shares.start), at(shares.end), self.tangents()[0])
    }
}

/// `None` for a curve that is a point.
#[inline(always)]
fn end_tangents(cubic: &Cubic) -> Option<[Vec2; 2]> {
    let [a, b, c] = legs(cubic);
    let or = |leg: Vec2, other: Vec2| if leg.hypot2() > 0. { leg } else { other };
    let first = or(a, or(b, c));
    (first.hypot2() > 0.).then(|| [first, or(c, or(b, a))])
}

/// Buffers for stroking.
#[derive(Default)]
pub(crate) struct Stroker {
    contour: Vec<Segment>,
    sides: [Side; 2],
    dasher: Dasher,
}

/// Tells which parts of a centre line are too far away for their stroke to show.
struct Sight {
    transform: Affine,
    /// The view, grown by how far the stroke reaches.
    within_reach: Rect,
}

impl Sight {
    fn bounds(&self, points: &Cubic) -> Rect {
        control_box(&points.map(|point| self.transform * point))
    }

    fn misses(&self, points: &Cubic) -> bool {
        !self.within_reach.overlaps(self.bounds(points))
    }
}

/// The most that `transform` stretches any length.
pub(crate) fn stretch(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    0.5 * (length(Vec2::new(a + d, b - c)) + length(Vec2::new(a - d, b + c)))
}

impl Stroker {
    /// Adds the outline of the stroke to the open region of `out`.
    pub fn stroke(
        &mut self,
        level: Level,
        path: Path<'_>,
        style: &Stroke,
        transform: Affine,
        options: &RenderOptions,
        out: &mut Contours,
    ) -> Result<(), Error> {
        // A pen that is measured in pixels is not transformed, so its path is transformed first.
        let (to_pen, to_pixels) = if style.in_device_pixels {
            (transform, Affine::IDENTITY)
        } else {
            (Affine::IDENTITY, transform)
        };
        let scale = stretch(to_pixels);
        if !(0.0..=WIDEST).contains(&(style.width * scale)) {
            return Err(Error::Misuse(
                "a stroke is more than 10^12 pixels wide, which is too wide to place its edges",
            ));
        }
        let reach = style.reach() * scale + 1.;
        let sight = Sight { transform: to_pixels, within_reach: out.view.inflate(reach, reach) };
        // Below this, rounding would keep a fit from ever being good enough.
        let tolerance = max(TOLERANCE / scale, style.width * 1e-11);
        self.contour.clear();
        self.dasher.reset(style, options.limits.dashes);
        let mut reader = Reader {
            contour: &mut self.contour,
            dasher: &mut self.dasher,
            may_leave: out.may_leave,
            pen: Pen::new(level, style, tolerance, to_pixels, options, &mut self.sides, out),
            style,
            sight,
            tolerance,
            options,
            start: Point::ZERO,
            has_segments: false,
            outcome: Ok(()),
        };
        segments::walk(path, to_pen, 0.25 * tolerance, &mut reader);
        reader.outcome
    }
}

/// Gathers each contour of a path, and hands it to the dasher or the pen.
struct Reader<'a> {
    contour: &'a mut Vec<Segment>,
    dasher: &'a mut Dasher,
    pen: Pen<'a>,
    style: &'a Stroke,
    sight: Sight,
    may_leave: bool,
    tolerance: f64,
    options: &'a RenderOptions,
    start: Point,
    /// Counts those of no length too: they still get caps.
    has_segments: bool,
    outcome: Result<(), Error>,
}

impl Reader<'_> {
    fn stroke_contour(&mut self, closed: bool) -> Result<(), Error> {
        self.options.keep_going()?;
        if self.dasher.is_dashed() {
            return self.dasher.dash(
                self.contour,
                closed,
                self.style,
                &self.sight,
                self.tolerance,
                |dash, closed| self.pen.draw(dash, closed),
            );
        }
        let hidden = |segment: &Segment| self.sight.misses(&segment.points);
        let Some(gap) = self.may_leave.then(|| self.contour.iter().position(hidden)).flatten() else {
            return self.pen.draw(self.contour, closed);
        };
        // The caps that the cuts get are out of sight too.
        if closed {
            self.contour.rotate_left(gap);
        }
        self.contour.split(hidden).try_for_each(|run| self.pen.draw(run, false))
    }
}

impl Sink for Reader<'_> {
    fn begin(&mut self, at: Point) {
        self.contour.clear();
        self.start = at;
        self.has_segments = false;
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point) {
        self.has_segments = true;
        let distance = length(to - from);
        if distance > 1e-6 * self.tolerance {
            // The plain length overflows for a line that is astronomically long.
            let distance = if distance.is_finite() { distance } else { (to.x - from.x).hypot(to.y - from.y) };
            self.contour.push(Segment::line(from, to, (to - from) / distance));
        }
    }

    #[inline]
    fn cubic(&mut self, mut points: Cubic) {
        self.has_segments = true;
        let bounds = control_box(&points);
        let size = max(bounds.width(), bounds.height());
        // A handle that only rounding moved off its end would point the pen anywhere.
        let negligible = (1e-4 * size).min(0.75 * self.tolerance).max(1e-9 * size);
        for (handle, end) in [(1, 0), (2, 3)] {
            if (points[handle] - points[end]).hypot2() <= negligible * negligible {
                points[handle] = points[end];
            }
        }
        if points[0] == points[1] && points[2] == points[3] {
            self.line(points[0], points[3]);
        } else if size > 1e-6 * self.tolerance {
            self.contour.push(Segment { points, direction: None });
        }
    }

    fn end(&mut self, mut closed: bool) {
        if closed && let Some(last) = self.contour.last() {
            // A gap that only rounding left has no direction worth a join.
            let end = last.end();
            let last_size = length(end - last.start());
            if length(self.start - end) > (1e-4 * last_size).min(0.75 * self.tolerance) {
                self.line(end, self.start);
            }
        }
        // A contour of no length still gets its caps, which SVG lines up with the x axis.
        if self.contour.is_empty() && (closed || self.has_segments) {
            self.contour.push(Segment::line(self.start, self.start, Vec2::new(1., 0.)));
            closed = false;
        }
        if self.outcome.is_ok() {
            self.outcome = self.stroke_contour(closed);
        }
    }
}
