//! Sixteen pieces side by side in vectors, and the tests that tell which of them may cross another piece.
//!
//! Two pieces may cross if their boxes touch and each reaches the tube around the other's chord. The tests are in
//! f32, with a margin for its rounding, so they only ever let too much through.

use crate::outline::curve::narrow;
use crate::outline::{Piece, Turned};
use crate::simd::{COUNTING, Column, fields};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use kurbo::{Point, Rect};

pub(super) const LANES: usize = 16;

/// A point or a vector for each lane.
#[derive(Clone, Default)]
struct Points {
    x: Column,
    y: Column,
}

impl Points {
    #[inline(always)]
    fn at(&self, lane: usize) -> [f32; 2] {
        [self.x.0[lane % LANES], self.y.0[lane % LANES]]
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        [self.x.load(simd), self.y.load(simd)]
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, x: f32x16<S>, y: f32x16<S>) {
        self.x.store(x);
        self.y.store(y);
    }
}

/// Where the f32 coordinates are measured from, and how far their rounding can take them.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub origin: Point,
    pub margin: f32,
}

/// The first two control points of each piece, and the last two, on their way into the lanes.
#[derive(Default)]
pub(super) struct Staged {
    heads: [[f32; 4]; LANES],
    tails: [[f32; 4]; LANES],
}

/// What is learnt of some pieces as they are loaded.
pub(super) struct Loaded {
    /// Around them all, measured from the frame's origin.
    pub bounds: Rect,
    /// The lanes whose pieces surely keep on the way that the one before went: in x, and in y.
    pub keep_on_in_x: u64,
    pub keep_on_in_y: u64,
}

#[derive(Clone, Default)]
pub(super) struct Lanes {
    /// The corners of each piece's box. A lane that is not in use has a box that touches none.
    low: Points,
    high: Points,
    /// The ends of each chord, its unit normal, and the radius of the tube around it.
    from: Points,
    to: Points,
    normal: Points,
    radius: Column,
    turned_from: Column,
    turned_to: Column,
}

impl Lanes {
    /// Takes up to sixteen pieces that follow each other.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, pieces: &[Piece], frame: Frame, staged: &mut Staged) -> Loaded {
        for (lane, piece) in pieces.iter().enumerate() {
            [staged.heads[lane % LANES], staged.tails[lane % LANES]] =
                narrow(simd, &piece.points, frame.origin);
        }
        let [x0, y0, x1, y1] = fields::<S, f32x16<S>>(simd, &staged.heads);
        let [x2, y2, x3, y3] = fields::<S, f32x16<S>>(simd, &staged.tails);
        self.from.store(x0, y0);
        self.to.store(x3, y3);

        // A monotone piece stays in the box of its ends.
        let in_use = f32x16::load_array(simd, COUNTING).simd_lt(pieces.len() as f32);
        let far = f32x16::splat(simd, f32::INFINITY);
        let left = in_use.select(x0.min(x3), far);
        let top = in_use.select(y0.min(y3), far);
        let right = in_use.select(x0.max(x3), -far);
        let bottom = in_use.select(y0.max(y3), -far);
        self.low.store(left, top);
        self.high.store(right, bottom);

        let dx = x3 - x0;
        let dy = y3 - y0;
        let per_length = dx.mul_add(dx, dy * dy).sqrt().max(1e-20).recip();
        let normal_x = -dy * per_length;
        let normal_y = dx * per_length;
        self.normal.store(normal_x, normal_y);
        // A cubic strays at most three quarters as far as its handles.
        let first = (x1 - x0).mul_add(normal_x, (y1 - y0) * normal_y).abs();
        let second = (x2 - x0).mul_add(normal_x, (y2 - y0) * normal_y).abs();
        self.radius.store(first.max(second).mul_add(0.75, frame.margin));

        let [left, top, right, bottom] =
            [left.reduce_min(), top.reduce_min(), right.reduce_max(), bottom.reduce_max()];
        Loaded {
            bounds: Rect::new(left.into(), top.into(), right.into(), bottom.into()),
            keep_on_in_x: keep_on(x0, x3),
            keep_on_in_y: keep_on(y0, y3),
        }
    }

    /// Takes the stroker's mark for a lane's piece.
    #[inline(always)]
    pub fn mark(&mut self, lane: usize, turned: Turned) {
        self.turned_from.0[lane % LANES] = turned.from;
        self.turned_to.0[lane % LANES] = turned.to;
    }

    /// The lanes whose boxes touch `bounds`.
    #[inline(always)]
    pub fn touching_box<S: Simd>(&self, simd: S, bounds: &Rect) -> mask32x16<S> {
        self.touching(simd, [bounds.x0 as f32, bounds.y0 as f32], [bounds.x1 as f32, bounds.y1 as f32])
    }

    /// The lanes whose boxes touch that of a lane of `other`.
    #[inline(always)]
    pub fn touching_piece<S: Simd>(&self, simd: S, other: &Self, lane: usize) -> mask32x16<S> {
        self.touching(simd, other.low.at(lane), other.high.at(lane))
    }

    /// The lanes from which a stroke turns so far on its way to a lane of `other` that the two may cross.
    #[inline(always)]
    pub fn turned_far_from<S: Simd>(&self, simd: S, other: &Self, lane: usize) -> mask32x16<S> {
        let from = self.turned_from.load(simd).min(other.turned_from.0[lane % LANES]);
        let to = self.turned_to.load(simd).max(other.turned_to.0[lane % LANES]);
        (to - from).simd_ge(Turned::SAFE)
    }

    /// The lanes that reach the tube of a lane of `other`, and whose own tubes it reaches.
    #[inline(always)]
    pub fn reaching<S: Simd>(&self, simd: S, other: &Self, lane: usize) -> mask32x16<S> {
        let ([x, y], [end_x, end_y]) = (other.from.at(lane), other.to.at(lane));
        let [across_x, across_y] = other.normal.at(lane);
        let ([from_x, from_y], [to_x, to_y]) = (self.from.load(simd), self.to.load(simd));
        let [normal_x, normal_y] = self.normal.load(simd);
        let from_x = from_x - x;
        let from_y = from_y - y;

        // How far the ends of these chords are to the side of the other's line.
        let own_from = from_x.mul_add(across_x, from_y * across_y);
        let own_to = (to_x - x).mul_add(across_x, (to_y - y) * across_y);
        // And the ends of the other, to the side of these lines.
        let other_from = from_x.mul_add(normal_x, from_y * normal_y);
        let other_to = other_from - normal_x.mul_add(end_x - x, normal_y * (end_y - y));
        let gap = clearance(own_from, own_to).max(clearance(other_from, other_to));
        gap.simd_le(self.radius.load(simd) + other.radius.0[lane % LANES])
    }

    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, [left, top]: [f32; 2], [right, bottom]: [f32; 2]) -> mask32x16<S> {
        let ([low_x, low_y], [high_x, high_y]) = (self.low.load(simd), self.high.load(simd));
        (low_x.simd_le(right) & high_x.simd_ge(left)) & (low_y.simd_le(bottom) & high_y.simd_ge(top))
    }
}

/// How far a chord stays from a line, given how far its ends are to the side. It is negative if they meet.
#[inline(always)]
fn clearance<S: Simd>(from: f32x16<S>, to: f32x16<S>) -> f32x16<S> {
    from.min(to).max(-from.max(to))
}

/// The lanes that rise as the lane before does, or fall as it does.
#[inline(always)]
fn keep_on<S: Simd>(from: f32x16<S>, to: f32x16<S>) -> u64 {
    let rises = from.simd_lt(to).to_bitmask();
    let falls = from.simd_gt(to).to_bitmask();
    (rises & rises << 1) | (falls & falls << 1)
}
