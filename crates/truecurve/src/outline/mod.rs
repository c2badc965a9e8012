//! Turns fills and strokes into closed contours of monotone pieces, in pixels.
//!
//! What lies outside the view is replaced by a few lines close to it, which leaves the winding number of
//! every visible point as it was. Each vertex is then moved at random by under [`JITTER`], so that the
//! winding stage never meets two edges that coincide, or a vertex exactly on an edge.

mod arc;
pub(crate) mod curve;
pub(crate) mod monotone;
pub(crate) mod segments;
pub(crate) mod snap;
pub(crate) mod stroke;

use crate::Error;
use crate::error::reserve;
use crate::scene::path::Path;
use curve::{Cubic, between, clamp, control_box, halve, is_line};
use kurbo::{Affine, Point, Rect, Vec2};
use peniko::Fill;
use segments::Sink;
use std::ops::Range;

/// How far a cubic may be from the arc or the offset curve that it stands for, in pixels.
pub(crate) const TOLERANCE: f64 = 4e-4;
/// No piece is further than this outside the view.
pub(crate) const GUARD: f64 = 32.;
/// Far above the rounding of a coordinate, and far below what a pixel can show.
const JITTER: f64 = 1. / (1 << 22) as f64;
/// A shorter piece is left out: the jitter would decide its direction.
const SHORTEST: f64 = 1e-5;

/// A cubic that is monotone in x and in y. A line has its handles on its ends.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Piece {
    pub points: Cubic,
}

/// How far the centre line of a stroke had turned, in radians, where a piece of its outline starts and ends.
/// Two pieces with less than half a turn over both cannot cross, however thin the stroke.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Turned {
    pub from: f32,
    pub to: f32,
}

impl Turned {
    /// For a piece that may cross any other.
    pub const UNKNOWN: Self = Self { from: 0., to: f32::INFINITY };
    /// For no pieces at all.
    pub const NONE: Self = Self { from: f32::INFINITY, to: 0. };
    /// A little under half a turn.
    pub const SAFE: f32 = 2.6;

    /// Over the pieces of both.
    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        // Unlike `f32::min`, these are one instruction each.
        let from = if self.from < other.from { self.from } else { other.from };
        let to = if self.to > other.to { self.to } else { other.to };
        Self { from, to }
    }

    #[inline(always)]
    pub fn over(marks: &[Self]) -> Self {
        marks.iter().copied().fold(Self::NONE, Self::union)
    }

    /// Whether no two of its pieces can cross.
    #[inline(always)]
    pub fn is_safe(self) -> bool {
        self.to - self.from < Self::SAFE
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Contour {
    pub pieces: Range<usize>,
    pub region: usize,
}

impl Contour {
    /// The piece that comes before one of its own.
    #[inline(always)]
    pub fn before(&self, piece: usize) -> usize {
        (if piece == self.pieces.start { self.pieces.end } else { piece }) - 1
    }
}

/// A set of contours with a winding number of its own.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Region {
    pub rule: Fill,
    /// The area is the union of the regions that are not clips, inside all of those that are.
    pub is_clip: bool,
}

/// The contours of an area.
#[derive(Debug, Clone, Default)]
pub(crate) struct Contours {
    pub pieces: Vec<Piece>,
    pub contours: Vec<Contour>,
    pub regions: Vec<Region>,
    /// For the pieces of a stroke. It is shorter than `pieces` if the last have none.
    pub turned: Vec<Turned>,
    pub view: Rect,
    /// Whether the contours that follow may leave the view.
    may_leave: bool,
    /// The shift for each unit of a random `i32`. With one for x and one for y, the compiler keeps each vertex in
    /// one vector, which makes a stroke about 5 % quicker.
    jitter: [f64; 2],
    random: u64,
    /// How many lines have been added in place of what is out of sight.
    pub stand_ins: usize,
    /// Of the contour in hand.
    start: Point,
    /// The end of the last piece.
    at: Point,
    skipped: Skipped,
}

/// The stretch of a contour that has been passed over since its last piece.
#[derive(Debug, Clone, Copy, Default)]
struct Skipped {
    /// The sides of the view that all of it is beyond. With none, there is no such stretch.
    sides: u8,
    end: Point,
}

impl Contours {
    /// Starts afresh. Sampling needs no jitter, and its rule for ties needs there to be none.
    pub fn reset(&mut self, view: Rect, jitter: bool) {
        self.pieces.clear();
        self.turned.clear();
        self.contours.clear();
        self.regions.clear();
        self.view = view;
        self.jitter = [if jitter { JITTER / f64::from(i32::MAX) } else { 0. }; 2];
        self.random = 0;
    }

    /// Starts a region. Unless its contours `may_leave` the view, nothing is checked.
    #[inline]
    pub fn begin_region(&mut self, region: Region, may_leave: bool) {
        self.regions.push(region);
        self.may_leave = may_leave;
    }

    #[inline(always)]
    pub fn add_path(&mut self, path: Path<'_>, transform: Affine) {
        segments::walk(path, transform, TOLERANCE, self);
    }

    pub fn add_polygon(&mut self, corners: &[Point]) {
        let Some(&first) = corners.first() else { return };
        self.begin(first);
        for pair in corners.windows(2) {
            self.line(pair[0], pair[1]);
        }
        self.end(true);
    }

    /// The sides of the view that all of `bounds` is beyond, one bit each.
    #[inline(always)]
    pub fn sides_beyond(&self, bounds: Rect) -> u8 {
        let view = self.view;
        u8::from(bounds.x1 < view.x0)
            | u8::from(bounds.x0 > view.x1) << 1
            | u8::from(bounds.y1 < view.y0) << 2
            | u8::from(bounds.y0 > view.y1) << 3
    }

    /// Passes over a stretch that ends at `to` and lies beyond `sides`.
    #[inline]
    pub fn skip(&mut self, sides: u8, to: Point) {
        let common = self.skipped.sides & sides;
        if common == 0 {
            self.add_stand_in();
        }
        self.skipped = Skipped { sides: if common == 0 { sides } else { common }, end: to };
    }

    /// Stands in for the skipped stretch with one line, on the same side of the view.
    fn add_stand_in(&mut self) {
        if self.skipped.sides != 0 {
            self.skipped.sides = 0;
            self.push_line(clamp(self.skipped.end, self.guard()));
            self.stand_ins += 1;
        }
    }

    fn guard(&self) -> Rect {
        self.view.inflate(GUARD, GUARD)
    }

    /// Whether a segment inside `bounds` can be added as it is.
    #[inline(always)]
    fn stays_in_view(&self, bounds: Rect) -> bool {
        let view = self.view;
        (self.skipped.sides == 0)
            & (view.x0 <= bounds.x0)
            & (view.y0 <= bounds.y0)
            & (bounds.x1 <= view.x1)
            & (bounds.y1 <= view.y1)
    }

    /// Halves a segment until each part is out of sight or inside the guard.
    fn add_leaving(&mut self, segment: &Cubic, is_line: bool) {
        let bounds = control_box(segment);
        let sides = self.sides_beyond(bounds);
        if sides != 0 {
            return self.skip(sides, segment[3]);
        }
        if self.guard().contains_rect(bounds) {
            self.add_stand_in();
            return if is_line { self.push_line(segment[3]) } else { self.push_cubic(segment) };
        }
        // NaN from an overflow would never end.
        if bounds.is_finite() && segment.iter().all(|point| point.is_finite()) {
            let (first, second) = halve(segment);
            self.add_leaving(&first, is_line);
            self.add_leaving(&second, is_line);
        }
    }

    #[inline(always)]
    fn push_line(&mut self, to: Point) {
        if self.is_away(to) {
            let from = self.at;
            let to = self.advance(to);
            self.pieces.push(Piece { points: [from, from, to, to] });
        }
    }

    #[inline(always)]
    fn push_cubic(&mut self, cubic: &Cubic) {
        monotone::for_each_monotone(
            cubic,
            #[inline(always)]
            |part| {
                if self.is_away(part[3]) {
                    let points = [self.at, part[1], part[2], self.advance(part[3])];
                    self.pieces.push(Piece { points });
                }
            },
        );
    }

    /// Makes room for the two contours of a stroke.
    #[inline]
    pub fn reserve_stroke(&mut self, pieces: usize) -> Result<(), Error> {
        reserve(&mut self.pieces, pieces)?;
        reserve(&mut self.turned, pieces)?;
        reserve(&mut self.contours, 2)
    }

    /// Marks the pieces added since the last mark.
    #[inline(always)]
    pub fn mark(&mut self, turned: Turned) {
        // There is nearly always just one, for which `resize` is slow.
        if self.turned.len() + 1 == self.pieces.len() {
            self.turned.push(turned);
        } else {
            self.turned.resize(self.pieces.len(), turned);
        }
    }

    #[inline(always)]
    fn is_away(&self, point: Point) -> bool {
        (point - self.at).hypot2() > SHORTEST * SHORTEST
    }

    /// Moves on to a vertex, and returns it with its jitter.
    #[inline(always)]
    fn advance(&mut self, to: Point) -> Point {
        // Knuth's generator from MMIX. Its lowest bits are poor, and are not used.
        self.random = self.random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        let [x, y] = [(self.random >> 32) as i32, (self.random >> 8) as i32].map(f64::from);
        self.at = to + Vec2::new(x * self.jitter[0], y * self.jitter[1]);
        self.at
    }
}

impl Sink for Contours {
    #[inline]
    fn begin(&mut self, at: Point) {
        self.start = at;
        self.skipped = Skipped { sides: 0, end: at };
        self.advance(if self.may_leave { clamp(at, self.guard()) } else { at });
    }

    #[inline(always)]
    fn line(&mut self, from: Point, to: Point) {
        if self.may_leave && !self.stays_in_view(between(from, to)) {
            self.add_leaving(&[from, from, to, to], true);
        } else {
            self.push_line(to);
        }
        self.skipped.end = to;
    }

    #[inline(always)]
    fn cubic(&mut self, cubic: Cubic) {
        if self.may_leave && !self.stays_in_view(control_box(&cubic)) {
            self.add_leaving(&cubic, false);
        } else {
            self.push_cubic(&cubic);
        }
        self.skipped.end = cubic[3];
    }

    fn end(&mut self, _closed: bool) {
        let first = self.contours.last().map_or(0, |contour| contour.pieces.end);
        if self.skipped.sides != 0 || self.pieces.len() > first {
            self.line(self.skipped.end, self.start);
            self.add_stand_in();
        }
        match &mut self.pieces[first..] {
            // There and back encloses nothing.
            [a, b] if a.is_line() && b.is_line() => self.pieces.truncate(first),
            [head, .., tail] => {
                // The last piece takes the jitter of the first, so that the contour is closed exactly.
                if tail.is_line() {
                    tail.points[2] = head.points[0];
                }
                tail.points[3] = head.points[0];
                let region = self.regions.len() - 1;
                self.contours.push(Contour { pieces: first..self.pieces.len(), region });
            }
            _ => self.pieces.truncate(first),
        }
        if !self.turned.is_empty() {
            self.mark(Turned::UNKNOWN);
        }
    }
}

impl Piece {
    #[inline(always)]
    pub fn is_line(&self) -> bool {
        is_line(&self.points)
    }

    #[inline(always)]
    pub fn bounds(&self) -> Rect {
        between(self.points[0], self.points[3])
    }
}
