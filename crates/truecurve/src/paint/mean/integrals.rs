//! The mean of a ramp over the values that `t` takes in a box, in closed form.
//!
//! Where `t` is a plane, it is the sum of two even spreads, so its density is a trapezium. Integrating by parts,
//! the mean needs only the ramp's first two integrals at the trapezium's four corners, however many stops or
//! repeats lie between them. The premultiplied colour is a quadratic between knots, so this is exact but for the
//! rounding of `f64`.

use crate::paint::ramp::{Ramp, Segment};
use peniko::Extend;

type Channels = [f64; 4];

/// A trapezium whose sides cover less than this, in `t` squared, is taken for a rectangle: dividing by it would
/// magnify the rounding of the integrals to a hundredth of a level.
const LEAST_SIDES: f64 = 1e-11;
const LEAST_WIDTH: f64 = 1e-10;
/// Past this, rounding has lost the place of `t` in its period.
const LARGEST_PLACED: f64 = 1e12;

/// A stretch of a ramp from one knot to the next.
#[derive(Debug, Clone, Copy)]
struct Piece {
    start: f64,
    /// The colour is `constant + linear d + square d²`, where `d` is the distance from the start.
    constant: Channels,
    linear: Channels,
    square: Channels,
    /// Both integrals, from 0 to the start.
    sums: Sums,
}

/// The integral of the colour, and the integral of that.
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    once: Channels,
    twice: Channels,
}

#[derive(Debug)]
pub(in crate::paint) struct Integrals {
    /// For a padded ramp, the first and the last are level, and go on for ever.
    pieces: Vec<Piece>,
    /// If it repeats: after how long, and the sums over that.
    period: Option<(f64, Sums)>,
}

/// The values of `t` in a box.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trapezium {
    pub middle: f64,
    /// How much `t` changes across the box, and down it.
    pub across: f64,
    pub down: f64,
}

fn each(value: impl Fn(usize) -> f64) -> Channels {
    std::array::from_fn(value)
}

impl Piece {
    fn sums_at(&self, t: f64) -> Sums {
        let d = t - self.start;
        let Self { constant, linear, square, sums, .. } = self;
        Sums {
            once: each(|i| {
                sums.once[i] + d * (constant[i] + d * (linear[i] * 0.5 + d * square[i] * (1. / 3.)))
            }),
            twice: each(|i| {
                let own = constant[i] * 0.5 + d * (linear[i] * (1. / 6.) + d * square[i] * (1. / 12.));
                sums.twice[i] + d * (sums.once[i] + d * own)
            }),
        }
    }

    /// The same colours, mirrored at `t = 1`, given where it ends.
    fn reflected(&self, end: f64) -> Self {
        let d = end - self.start;
        Self {
            start: 2. - end,
            constant: each(|i| self.constant[i] + d * (self.linear[i] + d * self.square[i])),
            linear: each(|i| -self.linear[i] - 2. * d * self.square[i]),
            ..*self
        }
    }
}

impl Integrals {
    pub(super) fn new(ramp: &Ramp, segments: &[Segment], extend: Extend) -> Self {
        let piece = |t: f32| {
            let side = ramp.after(segments, t);
            let [constant, linear, square] =
                [side.color, side.slope, side.square].map(|all| all.map(f64::from));
            Piece { start: t.into(), constant, linear, square, sums: Sums::default() }
        };
        let is_padded = extend == Extend::Pad;
        let mut pieces = vec![piece(if is_padded { -2. } else { 0. })];
        pieces.extend(ramp.breaks(segments).filter(|&t| is_padded || (0. < t && t < 1.)).map(piece));
        if extend == Extend::Reflect {
            let mut end = 1.;
            for index in (0..pieces.len()).rev() {
                pieces.push(pieces[index].reflected(end));
                end = pieces[index].start;
            }
        }
        for index in 1..pieces.len() {
            pieces[index].sums = pieces[index - 1].sums_at(pieces[index].start);
        }
        let length = if extend == Extend::Reflect { 2. } else { 1. };
        let period = (!is_padded).then(|| (length, pieces[pieces.len() - 1].sums_at(length)));
        Self { pieces, period }
    }

    /// The mean over a whole period, if it repeats.
    pub(super) fn overall(&self) -> Option<Channels> {
        self.period.map(|(length, sums)| sums.once.map(|sum| sum / length))
    }

    /// The colour before all the knots of a padded ramp, or after them.
    pub(super) fn end_color(&self, is_after: bool) -> Channels {
        self.pieces[if is_after { self.pieces.len() - 1 } else { 0 }].constant
    }

    pub(super) fn color_at(&self, t: f64) -> Channels {
        let t = match self.period {
            Some((length, sums)) if t.abs() > LARGEST_PLACED => return sums.once.map(|sum| sum / length),
            Some((length, _)) => t.rem_euclid(length),
            None => t,
        };
        let piece = self.piece_at(t);
        let d = t - piece.start;
        each(|i| piece.constant[i] + d * (piece.linear[i] + d * piece.square[i]))
    }

    fn piece_at(&self, t: f64) -> &Piece {
        &self.pieces[self.pieces[1..].partition_point(|piece| piece.start <= t)]
    }

    fn sums_at(&self, t: f64) -> Sums {
        let within = |t: f64| self.piece_at(t).sums_at(t);
        let Some((length, whole)) = self.period else { return within(t) };
        let periods = (t / length).floor();
        let rest = t - periods * length;
        let own = within(rest);
        let of_whole_periods = periods * (rest + 0.5 * (periods - 1.) * length);
        Sums {
            once: each(|i| periods * whole.once[i] + own.once[i]),
            twice: each(|i| of_whole_periods * whole.once[i] + periods * whole.twice[i] + own.twice[i]),
        }
    }

    /// What the values of `t` that lie in `window` add to the mean colour.
    pub(super) fn mean(&self, spread: Trapezium, window: [f64; 2]) -> Channels {
        // Whole periods change nothing, and would cost precision.
        let shift = self.period.map_or(0., |(length, _)| (spread.middle / length).floor() * length);
        let middle = spread.middle - shift;
        let wide = spread.across.abs().max(spread.down.abs());
        if wide < LEAST_WIDTH * (1. + middle.abs()) {
            let is_inside = (window[0]..window[1]).contains(&spread.middle);
            return if is_inside { self.color_at(spread.middle) } else { [0.; 4] };
        }
        let narrow = spread.across.abs().min(spread.down.abs());
        let has_sides = wide * narrow > LEAST_SIDES * (1. + wide * wide + middle * middle);
        let narrow = if has_sides { narrow } else { 0. };
        let outer = 0.5 * (wide + narrow);
        let inner = 0.5 * (wide - narrow);
        let corners = [-outer, -inner, inner, outer]
            .map(|offset| (middle + offset).max(window[0] - shift).min(window[1] - shift));
        if corners[0] >= corners[3] {
            return [0.; 4];
        }
        let first = self.sums_at(corners[0]);
        let last = self.sums_at(corners[3]);
        if !has_sides {
            return each(|i| (last.once[i] - first.once[i]) / wide);
        }
        let second = self.sums_at(corners[1]);
        let third = self.sums_at(corners[2]);
        let slope = 1. / (wide * narrow);
        let density = |t: f64| (outer - (t - middle).abs()).clamp(0., narrow) * slope;
        each(|i| {
            let at_ends = density(corners[3]) * last.once[i] - density(corners[0]) * first.once[i];
            at_ends + slope * ((last.twice[i] - third.twice[i]) - (second.twice[i] - first.twice[i]))
        })
    }
}
