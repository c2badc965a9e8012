//! Tells a convex contour, which cannot cross itself and so needs no search.
//!
//! A Bézier curve meets no line more often than its control polygon does. So a contour is convex if that
//! polygon turns one way only, and goes round once. Rounding bends smooth joins either way, so slight wrong
//! turns are overlooked: all of them together cannot make a loop more than [`SLIVER`] wide.

use crate::outline::curve::legs;
use crate::outline::{Contours, Piece, Turned};
use kurbo::{Rect, Vec2};

/// As wide as the slivers that the search for crossings may get wrong.
const SLIVER: f64 = 2.5e-4;
/// A longer contour is seldom convex.
const MOST_PIECES: usize = 16;
/// A shorter leg is only the jitter.
const SHORTEST: f64 = 1e-6;

/// Whether two convex contours that run opposite ways are the sides of one closed stroke, with neither a fold nor
/// an untrimmed join. Then they are parallel curves, and one lies inside the other.
#[inline]
pub(super) fn are_sides_of_a_ring(area: &Contours) -> bool {
    let [first, second] = &area.contours[..] else { return false };
    if area.turned.len() != area.pieces.len() || !area.turned.iter().all(|turned| turned.is_safe()) {
        return false;
    }
    // The marks of two strokes lie apart.
    let [first, second] = [first, second].map(|contour| Turned::over(&area.turned[contour.pieces.clone()]));
    first.from <= second.to && second.from <= first.to
}

/// If a closed contour inside `bounds` is convex, whether it runs clockwise with y down.
#[inline]
pub(super) fn is_clockwise(pieces: &[Piece], bounds: Rect) -> Option<bool> {
    if pieces.len() > MOST_PIECES {
        return None;
    }
    let slack = SLIVER / (3. * pieces.len() as f64 * (bounds.width() + bounds.height()));
    let is_long = |leg: &Vec2| leg.x.abs() + leg.y.abs() > SHORTEST;
    // Measured on a slant, as level legs are common and the jitter would decide their side.
    let descends = |leg: Vec2| leg.y > 0.37 * leg.x;
    let mut before = legs(&pieces.last()?.points).into_iter().rfind(is_long)?;
    let mut clockwise = true;
    let mut anticlockwise = true;
    // Going round once, it changes from descending to rising and back.
    let mut reversals = 0;
    for piece in pieces {
        for leg in legs(&piece.points) {
            if is_long(&leg) {
                let turn = before.cross(leg);
                let allowed = slack * before.dot(leg);
                clockwise &= turn > -allowed;
                anticlockwise &= turn < allowed;
                reversals += u32::from(descends(before) != descends(leg));
                before = leg;
            }
        }
        if !(clockwise | anticlockwise) {
            return None;
        }
    }
    (reversals == 2 && clockwise != anticlockwise).then_some(clockwise)
}
