//! Where two monotone pieces cross.
//!
//! A missed or a doubled crossing would spoil a whole contour, so every question is asked of one fixed
//! polygon: each piece halved until its parts are within [`FLAT`] of their chords. The polygon is never
//! built, and is never drawn: it only decides where weights change. Whatever it gets wrong is a sliver
//! between two curves that are less than twice `FLAT` apart.
//!
//! Parts that are far apart are dismissed whole. Two parts that share no direction cross at most once, and
//! Newton's method finds that place without further halving.

use crate::outline::Piece;
use crate::outline::curve::{self, Cubic, between, clamp, halve, legs, max, meeting, min, reversed};
use kurbo::{Point, Vec2};

const FLAT: f64 = 1. / 8192.;
/// How far the polygon may be outside the hull of a piece's control points.
pub(super) const MARGIN: f64 = 2e-5;

/// A piece, or a part that halving it gives.
#[derive(Clone, Copy)]
struct Part {
    points: Cubic,
    chord: Vec2,
    /// The least and the most that the part strays to the side of its chord, times the chord's length.
    stray: [f64; 2],
    is_flat: bool,
}

impl Part {
    #[inline(always)]
    fn new(points: Cubic) -> Self {
        let chord = points[3] - points[0];
        let first = chord.cross(points[1] - points[0]);
        let second = chord.cross(points[2] - points[0]);
        let most = 0.75 * max(first.abs(), second.abs());
        let is_flat = most * most <= FLAT * FLAT * chord.hypot2();
        let stray = if is_flat {
            [0.; 2]
        } else {
            [0.75 * min(min(first, second), 0.), 0.75 * max(max(first, second), 0.)]
        };
        let points = if is_flat { curve::line(points[0], points[3]) } else { points };
        Self { points, chord, stray, is_flat }
    }

    #[inline(always)]
    fn halves(&self) -> [Self; 2] {
        let (mut head, mut tail) = halve(&self.points);
        // Keeps the polygon monotone, whatever the rounding.
        head[3] = clamp(head[3], between(self.points[0], self.points[3]));
        tail[0] = head[3];
        [Self::new(head), Self::new(tail)]
    }

    #[inline(always)]
    fn side(&self, point: Point) -> f64 {
        self.chord.cross(point - self.points[0])
    }

    /// Whether all of `other` is clear of this part, on one side of its chord.
    #[inline(always)]
    fn is_clear_of(&self, other: &Self) -> bool {
        let [a, b, c, d] = other.points.map(|point| self.side(point));
        // Inner control points of the two halves: a hull that is tighter by a quarter.
        let hull = [a, d, 0.5 * (a + b), 0.5 * (c + d), 0.25 * (a + c) + 0.5 * b, 0.25 * (b + d) + 0.5 * c];
        let margin = MARGIN * (self.chord.x.abs() + self.chord.y.abs());
        (hull.into_iter().fold(a, min) > self.stray[1] + margin)
            | (hull.into_iter().fold(a, max) < self.stray[0] - margin)
    }

    /// The square of how far the part strays from its chord.
    #[inline(always)]
    fn thickness(&self) -> f64 {
        let width = self.stray[1] - self.stray[0];
        width * width / max(self.chord.hypot2(), f64::MIN_POSITIVE)
    }
}

/// Hands `found` the height of each crossing, and what the winding number beside `a` gains there.
/// Without `shortcuts`, every crossing is the polygon's. Returns the steps that it took.
#[inline(always)]
pub(super) fn for_each(a: &Piece, b: &Piece, shortcuts: bool, found: &mut impl FnMut(f64, i32)) -> usize {
    if a.is_line() & b.is_line() {
        cross_chords([a.points[0], a.points[3]], [b.points[0], b.points[3]], found);
        return 1;
    }
    search_curves(a, b, shortcuts, found)
}

#[inline(never)]
fn search_curves(a: &Piece, b: &Piece, shortcuts: bool, found: &mut impl FnMut(f64, i32)) -> usize {
    2 * search(&Part::new(a.points), &Part::new(b.points), shortcuts, found)
}

fn search(a: &Part, b: &Part, shortcuts: bool, found: &mut impl FnMut(f64, i32)) -> usize {
    let ends_a = [a.points[0], a.points[3]];
    let ends_b = [b.points[0], b.points[3]];
    if a.is_flat && b.is_flat {
        cross_chords(ends_a, ends_b, found);
        return 1;
    }
    let box_a = between(ends_a[0], ends_a[1]);
    let box_b = between(ends_b[0], ends_b[1]);
    let boxes_apart =
        (box_a.x0 > box_b.x1) | (box_b.x0 > box_a.x1) | (box_a.y0 > box_b.y1) | (box_b.y0 > box_a.y1);
    if boxes_apart || (a.is_clear_of(b) | b.is_clear_of(a)) {
        return 1;
    }
    if shortcuts && share_a_vertex(ends_a, ends_b) {
        if fan_out(a, b, if ends_a[1] == ends_b[0] { ends_b[0] } else { ends_a[0] }) {
            return 1;
        }
    } else if shortcuts
        && Turns::between(legs(&a.points), legs(&b.points)).go_one_way()
        && let Some((y, change)) = cross_once(a, b)
    {
        found(min(max(y, max(box_a.y0, box_b.y0)), min(box_a.y1, box_b.y1)), change);
        return 3;
    }
    if a.thickness() > b.thickness() {
        let [head, tail] = a.halves();
        1 + search(&head, b, shortcuts, found) + search(&tail, b, shortcuts, found)
    } else {
        let [head, tail] = b.halves();
        1 + search(a, &head, shortcuts, found) + search(a, &tail, shortcuts, found)
    }
}

#[inline(always)]
fn share_a_vertex(a: [Point; 2], b: [Point; 2]) -> bool {
    (a[1] == b[0]) | (a[0] == b[1])
}

#[inline(always)]
fn cross_chords(a: [Point; 2], b: [Point; 2], found: &mut impl FnMut(f64, i32)) {
    let chord_a = a[1] - a[0];
    let chord_b = b[1] - b[0];
    let from = chord_b.cross(a[0] - b[0]);
    let to = chord_b.cross(a[1] - b[0]);
    let straddled = (chord_a.cross(b[0] - a[0]) > 0.) != (chord_a.cross(b[1] - a[0]) > 0.);
    if straddled & ((from > 0.) != (to > 0.)) && !share_a_vertex(a, b) {
        let y = a[0].y + chord_a.y * (from / (from - to));
        let top = max(min(a[0].y, a[1].y), min(b[0].y, b[1].y));
        let bottom = min(max(a[0].y, a[1].y), max(b[0].y, b[1].y));
        found(min(max(y, top), bottom), if from > 0. { 1 } else { -1 });
    }
}

/// Whether two parts lie in different directions from the vertex that they share, and so meet nowhere else.
#[inline(always)]
fn fan_out(a: &Part, b: &Part, vertex: Point) -> bool {
    let spokes = |part: &Part| {
        let [first, second, third, fourth] = part.points;
        [second - vertex, third - vertex, if first == vertex { fourth } else { first } - vertex]
    };
    let turns = Turns::between(spokes(a), spokes(b));
    // A far end that all but lies on the other part could be on either side of it.
    turns.go_one_way() && a.chord.cross(b.chord).abs() > 1e-3 * turns.largest()
}

/// The range of the cross products of some vectors with others.
struct Turns {
    least: f64,
    most: f64,
}

impl Turns {
    #[inline(always)]
    fn between(these: [Vec2; 3], those: [Vec2; 3]) -> Self {
        let mut turns = Self { least: f64::INFINITY, most: f64::NEG_INFINITY };
        for this in these {
            for that in those {
                let turn = this.cross(that);
                turns = Self { least: min(turns.least, turn), most: max(turns.most, turn) };
            }
        }
        turns
    }

    #[inline(always)]
    fn largest(&self) -> f64 {
        max(self.most, -self.least)
    }

    /// If they do, no mix of the first vectors is parallel to a mix of the others.
    #[inline(always)]
    fn go_one_way(&self) -> bool {
        // A handle on its end gives a vector of no length, less the jitter.
        let slack = 1e-6 * self.largest();
        (self.least > -slack) != (self.most < slack)
    }
}

/// The crossing of two parts that share no direction, if it is so far from their ends that the polygon
/// must cross too.
#[inline(always)]
fn cross_once(a: &Part, b: &Part) -> Option<(f64, i32)> {
    let a_from = b.side(a.points[0]);
    let a_to = b.side(a.points[3]);
    let b_from = a.side(b.points[0]);
    let b_to = a.side(b.points[3]);
    let guess = [a_from / (a_from - a_to), b_from / (b_from - b_to)];
    if !guess.iter().all(|t| (-0.1..1.1).contains(t)) {
        return None;
    }
    let (_, point, [along_a, along_b]) =
        meeting(&a.points, &b.points, guess.map(|t| min(max(t, 0.), 1.)), 1e-5)?;
    let turn = along_b.cross(along_a);
    let ends = [a.points[0], a.points[3], b.points[0], b.points[3]];
    let room = ends.into_iter().map(|end| (end - point).hypot2()).fold(f64::INFINITY, min);
    let is_sure = room * turn * turn > 64. * FLAT * FLAT * along_a.hypot2() * along_b.hypot2();
    is_sure.then_some((point.y, if turn < 0. { 1 } else { -1 }))
}

/// What `piece` adds to the winding number of `point`: its direction, if it passes on the left.
#[inline]
pub(super) fn winding_from(piece: &Piece, point: Point) -> i32 {
    let from = piece.points[0];
    let to = piece.points[3];
    if (from.y <= point.y) == (to.y <= point.y) || min(from.x, to.x) > point.x {
        return 0;
    }
    let direction = if from.y < to.y { 1 } else { -1 };
    if max(from.x, to.x) < point.x {
        return direction;
    }
    let mut part = Part::new(piece.points);
    while !part.is_flat && between(part.points[0], part.points[3]).contains(point) {
        let [head, tail] = part.halves();
        part = if (head.points[0].y <= point.y) != (head.points[3].y <= point.y) { head } else { tail };
    }
    if (part.side(point) < 0.) == (direction > 0) { direction } else { 0 }
}

/// At the top of a contour, whether the piece that leaves is on the left of the one that arrives.
#[inline]
pub(super) fn leaves_on_the_left(leaving: &Piece, arriving: &Piece) -> bool {
    let top = leaving.points[0];
    let out = leaving.points[3] - top;
    let back = arriving.points[0] - top;
    if out.x * back.x < 0. {
        return out.x < 0.;
    }
    let chord_at = |piece: &Piece, half: usize| {
        let mut part = Part::new(piece.points);
        while !part.is_flat {
            part = part.halves()[half];
        }
        (if half == 0 { part.points } else { reversed(&part.points) })[3] - top
    };
    chord_at(leaving, 0).cross(chord_at(arriving, 1)) < 0.
}
