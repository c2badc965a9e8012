//! One side of a stroke's outline, in the direction of travel.

use crate::outline::Turned;
use crate::outline::curve::{self, Cubic, length, meeting, reversed, split};
use kurbo::Point;

#[derive(Debug, Clone, Copy)]
pub(super) struct Stretch {
    pub points: Cubic,
    pub turned: Turned,
    pub is_line: bool,
}

impl Stretch {
    #[inline(always)]
    pub fn line(from: Point, to: Point, turned: Turned) -> Self {
        Self { points: [from, from, to, to], turned, is_line: true }
    }

    #[inline(always)]
    pub fn curve(points: Cubic, turned: Turned) -> Self {
        Self { points, turned, is_line: false }
    }

    fn as_cubic(&self) -> Cubic {
        if self.is_line { curve::line(self.points[0], self.points[3]) } else { self.points }
    }
}

/// Where a curve bends tighter than the pen, the pen's inner end runs backwards. Left as it is, that part
/// would wind the wrong way and punch holes. So the side follows the centres of curvature instead, and the
/// area beyond them is added as a loop that winds the right way.
#[derive(Default)]
pub(super) struct Side {
    pub stretches: Vec<Stretch>,
    pub at: Point,
    fold_centres: Vec<Point>,
    fold_rim: Vec<Cubic>,
}

impl Side {
    pub fn begin(&mut self, at: Point) {
        self.stretches.clear();
        self.fold_centres.clear();
        self.fold_rim.clear();
        self.at = at;
    }

    /// Whatever small gap there is before `stretch` is closed by moving its start.
    #[inline(always)]
    pub fn push(&mut self, mut stretch: Stretch) {
        self.unfold();
        stretch.points[0] = self.at;
        self.at = stretch.points[3];
        self.stretches.push(stretch);
    }

    #[inline(always)]
    pub fn line_to(&mut self, to: Point, turned: Turned) {
        self.push(Stretch::line(to, to, turned));
    }

    /// Adds a fan that the pen sweeps backwards about `centre`, out to `rim`.
    pub fn fold(&mut self, centre: Point, rim: Cubic) {
        self.fold_centres.push(centre);
        self.fold_rim.push(rim);
    }

    /// Finishes the fold in progress, if there is one.
    #[inline(always)]
    pub fn unfold(&mut self) {
        if !self.fold_rim.is_empty() {
            self.emit_fold();
        }
    }

    #[cold]
    fn emit_fold(&mut self) {
        let start = self.at;
        let end = self.fold_rim[self.fold_rim.len() - 1][3];
        self.fold_rim[0][0] = start;
        self.fold_centres.dedup();
        self.fold_centres.push(end);
        // Along the centres, back along the rim, and along the centres again.
        for lap in 0..2 {
            let mut from = start;
            for &to in &self.fold_centres {
                self.stretches.push(Stretch::line(from, to, Turned::UNKNOWN));
                from = to;
            }
            if lap == 0 {
                let rim = self.fold_rim.iter().rev();
                self.stretches.extend(rim.map(|rim| Stretch::curve(reversed(rim), Turned::UNKNOWN)));
            }
        }
        self.fold_centres.clear();
        self.fold_rim.clear();
        self.at = end;
    }
}

/// Cuts two inner offsets back to where they cross, about `depth` from their ends. Returns whether they do.
#[inline]
pub(super) fn trim(before: &mut Stretch, after: &mut Stretch, depth: f64, tolerance: f64) -> bool {
    let back = before.points[0] - before.points[3];
    let forth = after.points[3] - after.points[0];
    if back.hypot2().min(forth.hypot2()) <= depth * depth {
        return false;
    }
    let guess = [1. - depth / length(back), depth / length(forth)];
    if before.is_line && after.is_line {
        let corner = after.points[0] + forth * guess[1];
        (before.points[3], after.points[0]) = (corner, corner);
        return true;
    }
    let first = before.as_cubic();
    let second = after.as_cubic();
    match meeting(&first, &second, guess, 0.1 * tolerance) {
        Some(([s, t], corner, _))
            if s > 0. && t < 1. && (corner - first[3]).hypot2() <= 4. * depth * depth =>
        {
            (before.points, after.points) = (split(&first, s).0, split(&second, t).1);
            (before.points[3], after.points[0]) = (corner, corner);
            true
        }
        _ => false,
    }
}
