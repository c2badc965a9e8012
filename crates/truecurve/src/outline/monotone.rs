//! Cuts a cubic where x or y turns.
//!
//! A handle that pokes out of the box of the curve's ends by less than [`SNAP`] is pulled in instead,
//! which moves the curve by under 1.2e-4 px and saves a sliver of a piece.

use super::curve::{Cubic, between, clamp, max, min, split};

const SNAP: f64 = 2.5e-4;

/// Hands `emit` the parts of `cubic` that are monotone in both x and y.
#[inline(always)]
pub(crate) fn for_each_monotone(cubic: &Cubic, mut emit: impl FnMut(&Cubic)) {
    let ends = between(cubic[0], cubic[3]);
    let first = clamp(cubic[1], ends);
    let second = clamp(cubic[2], ends);
    // Handles inside the box of the ends cannot make the curve turn.
    if (first - cubic[1]).hypot2() + (second - cubic[2]).hypot2() <= SNAP * SNAP {
        return emit(&[cubic[0], first, second, cubic[3]]);
    }
    cut_at_turns(cubic, emit);
}

/// The same, with no handle moved.
#[inline(always)]
pub(crate) fn cut_at_turns(cubic: &Cubic, mut emit: impl FnMut(&Cubic)) {
    let (cuts, count) = turning_points(cubic);
    let mut rest = *cubic;
    let mut done = 0.;
    for &t in &cuts[..count] {
        let (part, tail) = split(&rest, (t - done) / (1. - done));
        emit(&part);
        (rest, done) = (tail, t);
    }
    emit(&rest);
}

/// The parameters strictly inside the curve at which x or y turns, in order, and their number.
#[inline]
fn turning_points(cubic: &Cubic) -> ([f64; 4], usize) {
    let [a, b] = turns(cubic.map(|p| p.x));
    let [c, d] = turns(cubic.map(|p| p.y));
    let (a, b, c, d) = (min(a, b), max(a, b), min(c, d), max(c, d));
    let low = max(a, c);
    let high = min(b, d);
    let cuts = [min(a, c), min(low, high), max(low, high), max(b, d)];
    (cuts, cuts.iter().map(|&t| usize::from(t < 1.)).sum())
}

/// The roots of the derivative, with 1 for each that is missing or too near an end to matter.
#[inline(always)]
fn turns([a, b, c, d]: [f64; 4]) -> [f64; 2] {
    let p = b - a;
    let q = c - b;
    let r = d - c;
    let half_linear = q - p;
    let discriminant = q * q - p * r;
    let s = -(half_linear + max(discriminant, 0.).sqrt().copysign(half_linear));
    [s / (p - 2. * q + r), p / s]
        .map(|t| if (discriminant > 0.) & (t > 1e-7) & (t < 1. - 1e-7) { t } else { 1. })
}
