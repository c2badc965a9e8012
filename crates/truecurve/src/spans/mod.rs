//! The span filler of "Filling closed Bézier paths" by Take Vos: a path met with horizontal lines by
//! solving its polynomials, in f64.
//!
//! It answers hit tests and gives hatching its lines. To draw with it, see
//! [`Smoothing`](crate::Smoothing).
//!
//! ```
//! use truecurve::spans::SpanPath;
//! use truecurve::{Circle, Fill};
//!
//! let disc = SpanPath::new(&Circle::new((0., 0.), 5.))?;
//! let chord = &disc.spans(3., Fill::NonZero)[0];
//! assert!((chord.start + 4.).abs() < 1e-6 && (chord.end - 4.).abs() < 1e-6);
//! assert!(disc.contains((3., 3.), Fill::NonZero));
//! # Ok::<(), truecurve::Error>(())
//! ```

pub(crate) mod descent;
mod solve;

pub use solve::{Roots, solve_cubic, solve_linear, solve_quadratic};

use crate::Error;
use crate::outline::curve::Cubic;
use crate::outline::monotone::cut_at_turns;
use crate::outline::segments::{self, Sink};
use crate::scene::path::Paths;
use descent::Descent;
use kurbo::{Affine, Point, Rect, Shape};
use peniko::Fill;
use std::ops::Range;

/// Arcs become cubics to this share of a shape's size.
const RELATIVE_TOLERANCE: f64 = 1e-10;

/// A place where a path passes through a horizontal line.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// Where along the line.
    pub x: f64,
    /// 1 if the path runs toward greater y, and -1 otherwise.
    pub direction: i32,
}

/// A shape made ready for meeting horizontal lines. Open contours are closed with a line.
///
/// A shape owns its top and left edges, and not its bottom and right ones, so of two shapes that share an
/// edge, exactly one holds each point of it.
#[derive(Debug, Clone)]
pub struct SpanPath {
    descents: Vec<Descent>,
    bounds: Option<Rect>,
}

impl SpanPath {
    /// Cuts the shape where it turns. A coordinate that is not finite is an error.
    pub fn new(shape: &impl Shape) -> Result<Self, Error> {
        let mut paths = Paths::default();
        let (_, bounds) = paths.add(shape)?;
        let mut cutter = Cutter::default();
        let tolerance = RELATIVE_TOLERANCE * bounds.width().max(bounds.height());
        segments::walk(paths.all(), Affine::IDENTITY, tolerance, &mut cutter);
        Ok(Self { descents: cutter.descents, bounds: cutter.bounds })
    }

    /// The smallest box around the shape's edges, level ones aside. `None` if there are no others.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// The crossings at height `y`, from left to right. Their number is always even.
    pub fn crossings(&self, y: f64) -> Vec<Crossing> {
        let mut crossings: Vec<_> = self.unsorted_crossings(y).collect();
        crossings.sort_by(|a, b| a.x.total_cmp(&b.x));
        crossings
    }

    /// The stretches of the line at height `y` that are inside, from left to right. None are empty or touch.
    pub fn spans(&self, y: f64, rule: Fill) -> Vec<Range<f64>> {
        let mut spans: Vec<Range<f64>> = Vec::new();
        let mut winding = 0;
        for pair in self.crossings(y).windows(2) {
            winding += pair[0].direction;
            if is_inside(winding, rule) && pair[0].x < pair[1].x {
                match spans.last_mut() {
                    Some(last) if last.end == pair[0].x => last.end = pair[1].x,
                    _ => spans.push(pair[0].x..pair[1].x),
                }
            }
        }
        spans
    }

    /// Whether a point is inside.
    pub fn contains(&self, point: impl Into<Point>, rule: Fill) -> bool {
        let point = point.into();
        let to_the_left = self.unsorted_crossings(point.y).filter(|crossing| crossing.x <= point.x);
        is_inside(to_the_left.map(|crossing| crossing.direction).sum(), rule)
    }

    fn unsorted_crossings(&self, y: f64) -> impl Iterator<Item = Crossing> {
        let met = self.descents.iter().filter(move |descent| descent.meets(y));
        met.map(move |descent| {
            let mut parameter = Descent::NO_GUESS;
            Crossing { x: descent.x_at(y, &mut parameter), direction: descent.direction }
        })
    }
}

#[inline(always)]
pub(crate) fn is_inside(winding: i32, rule: Fill) -> bool {
    match rule {
        Fill::NonZero => winding != 0,
        Fill::EvenOdd => winding & 1 != 0,
    }
}

/// Cuts a path into descents.
#[derive(Default)]
struct Cutter {
    descents: Vec<Descent>,
    bounds: Option<Rect>,
    /// Where the contour began, and where it has got to.
    start: Point,
    at: Point,
}

impl Cutter {
    fn push(&mut self, mut points: Cubic, is_line: bool) {
        // Each part begins at exactly the height where the last ended, whatever the rounding.
        points[0] = std::mem::replace(&mut self.at, points[3]);
        if let Some(descent) = Descent::new(&points, is_line) {
            self.descents.push(descent);
            // A part that does not turn lies between its ends.
            let ends = Rect::from_points(points[0], points[3]);
            self.bounds = Some(self.bounds.map_or(ends, |bounds| bounds.union(ends)));
        }
    }
}

impl Sink for Cutter {
    fn begin(&mut self, at: Point) {
        self.start = at;
        self.at = at;
    }

    fn line(&mut self, from: Point, to: Point) {
        self.push([from, from, to, to], true);
    }

    fn cubic(&mut self, cubic: Cubic) {
        cut_at_turns(&cubic, |part| self.push(*part, false));
    }

    fn end(&mut self, _closed: bool) {
        self.line(self.at, self.start);
    }
}
