//! One side of the stroke along a line that never turns back in x, with round joins and caps.
//!
//! Such a stroke is the union of discs centred on the line, and meets each upright line in one interval. So its
//! side is the graph of a function: the greatest y that any disc reaches. Of two discs, the later one is ahead
//! from some x on, and stays ahead. Each segment therefore replaces only the end of the graph so far, which is
//! kept as a stack. The work is linear however often the line crosses its own stroke, and the result has no
//! crossings.
//!
//! "Above" means at greater y. Every part is an exact line or arc, and only the x at which one hands over to the
//! next is rounded. An upright segment leaves a jump between two parts.

use crate::outline::curve::{length, max, min};
use kurbo::{Point, Vec2};

/// What a part of the graph lies on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// A segment, moved sideways by the radius. It runs to greater x.
    Line { from: Point, to: Point },
    /// The upper half of the circle around a vertex.
    Arc { centre: Point },
}

/// It lasts until the next one starts.
#[derive(Clone, Copy)]
struct Part {
    shape: Shape,
    start: Point,
}

/// A part of the finished graph.
pub(super) struct Stretch {
    pub shape: Shape,
    pub start: Point,
    pub end: Point,
}

pub(super) struct Envelope {
    radius: f64,
    /// Never empty. The last is the arc around `vertex`.
    parts: Vec<Part>,
    vertex: Point,
}

impl Envelope {
    pub fn new(start: Point, radius: f64) -> Self {
        let cap = Part { shape: Shape::Arc { centre: start }, start: start - Vec2::new(radius, 0.) };
        Self { radius, parts: vec![cap], vertex: start }
    }

    /// Adds the segment to `vertex`, whose unit `direction` does not point to lesser x.
    #[inline(always)]
    pub fn extend_to(&mut self, vertex: Point, direction: Vec2) {
        let sideways = direction.turn_90() * self.radius;
        let from = self.vertex + sideways;
        let to = vertex + sideways;
        let line = Shape::Line { from, to };
        let arc = Shape::Arc { centre: vertex };

        // A part is dropped whole if the new segment is above its start.
        let mut end = self.vertex.x + self.radius;
        while let [_, .., Part { start, .. }] = self.parts[..]
            && start.x >= from.x
            && self.is_above(if start.x < to.x { line } else { arc }, start)
        {
            end = start.x;
            self.parts.pop();
        }

        let old = self.parts[self.parts.len() - 1];
        let start = max(old.start.x, from.x);
        let leaves_at_a_tangent = old.shape == Shape::Arc { centre: self.vertex } && start == from.x;
        let line_shows =
            to.x > start && (leaves_at_a_tangent || to.x >= end || !self.is_above(old.shape, to));
        if line_shows {
            let x = if leaves_at_a_tangent {
                start
            } else {
                self.handover(old.shape, line, start, min(end, to.x))
            };
            self.parts.push(Part { shape: line, start: self.point_at(line, x) });
            self.parts.push(Part { shape: arc, start: to });
        } else {
            let x = self.handover(old.shape, arc, max(start, to.x), end);
            self.parts.push(Part { shape: arc, start: self.point_at(arc, x) });
        }
        self.vertex = vertex;
    }

    /// The graph from left to right.
    pub fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let ends = self.parts[1..].iter().map(|next| next.start.x).chain([self.vertex.x + self.radius]);
        self.parts.iter().zip(ends).filter(|(part, end)| part.start.x < *end).map(|(part, end)| Stretch {
            shape: part.shape,
            start: part.start,
            end: self.point_at(part.shape, end),
        })
    }

    #[inline(always)]
    fn is_above(&self, shape: Shape, point: Point) -> bool {
        match shape {
            Shape::Line { from, to } => (to - from).cross(point - from) < 0.,
            Shape::Arc { centre } => {
                (point.y < centre.y) | ((point - centre).hypot2() < self.radius * self.radius)
            }
        }
    }

    #[inline(always)]
    fn point_at(&self, shape: Shape, x: f64) -> Point {
        let y = match shape {
            Shape::Line { from, to } => from.y + (x - from.x) / (to.x - from.x) * (to.y - from.y),
            Shape::Arc { centre } => centre.y + self.half_chord(x - centre.x),
        };
        Point::new(x, y)
    }

    /// Half of the chord that passes at this distance from a circle's centre, or 0 if there is none.
    #[inline(always)]
    fn half_chord(&self, distance: f64) -> f64 {
        max((self.radius - distance) * (self.radius + distance), 0.).sqrt()
    }

    /// The x between `least` and `most` from which `new` is above `old`.
    #[inline(always)]
    fn handover(&self, old: Shape, new: Shape, least: f64, most: f64) -> f64 {
        // At a jump, the two do not meet.
        if !self.is_above(old, self.point_at(new, least)) {
            return least;
        }
        if self.is_above(old, self.point_at(new, most)) {
            return most;
        }
        let x = match (old, new) {
            (Shape::Line { from: a, to: b }, Shape::Line { from, to }) => {
                a.x + (b.x - a.x) * (from - a).cross(to - from) / (b - a).cross(to - from)
            }
            (Shape::Line { from, to }, Shape::Arc { centre }) => self.line_in_circle(from, to, centre).start,
            (Shape::Arc { centre }, Shape::Line { from, to }) => self.line_in_circle(from, to, centre).end,
            (Shape::Arc { centre: a }, Shape::Arc { centre: b }) => {
                let distance = length(b - a);
                0.5 * (a.x + b.x) - (b.y - a.y) / distance * self.half_chord(0.5 * distance)
            }
        };
        // Shapes that all but coincide can give any number, or NaN. Then any x will do.
        min(max(x, least), most)
    }

    /// The x at which a line enters a circle, and that at which it leaves.
    #[inline(always)]
    fn line_in_circle(&self, from: Point, to: Point, centre: Point) -> std::ops::Range<f64> {
        let direction = (to - from) / length(to - from);
        let distance = direction.cross(from - centre);
        let nearest = centre.x - direction.y * distance;
        let reach = direction.x * self.half_chord(distance);
        nearest - reach..nearest + reach
    }
}
