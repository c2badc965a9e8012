//! Solves edges against the pixel grid, one pixel to a lane.
//!
//! An edge that is monotone in x and y passes through a staircase of pixels, and the k-th of them is the
//! one that holds its point with `x + y = k + 1`. So every pixel of every edge can have a vector lane to
//! itself, with no sorting or merging of roots: the lane solves for that point to learn the next pixel,
//! solves again for where the edge leaves its own, and takes where it entered from the lane before. The
//! area is a trapezium plus the area between the cubic and its chord, which has a closed form.
//!
//! A root that misses its grid line is joined to it by a vertical step, so the miss enters the area
//! squared. Heights are multiples of 2⁻¹⁴ and are summed as integers, so nothing drifts along a row. Each
//! edge in a pixel is good to about 5e-4 of it.

use super::fragments::{BEND_UNITS, Slots};
use super::roots::Polynomial;
use super::twin::{Twin, TwinMask};
use super::{Group, ONE};
use crate::simd::{COUNTING, ROWS, fields};
use fearless_simd::prelude::*;

/// Adding this rounds a height to a multiple of `1 / ONE`.
const ROUNDER: f32 = 768.;
/// An edge that overhangs a pixel by less is not given a lane there.
const OVERHANG: f32 = 2e-5;

/// A group's edges cut to their heights, turned to run right and down, and measured from their first pixel.
pub(super) struct Staircases<S: Simd> {
    /// The terms of the polynomials, for x and for y.
    terms: [Twin<S>; 4],
    /// How many steps each takes to the right, and down.
    across: S::f32s,
    down: S::f32s,
    /// How many pixels the edges in lower lanes have.
    before: S::f32s,
    /// The first pixel's cell, as the bits of an integer, and the way to the next column's.
    first_cell: S::f32s,
    stride: S::f32s,
    sign: S::f32s,
}

/// What the last pixels of one turn hand to the first of the next, as each lane takes its entry from the exit
/// of the lane before.
pub(super) struct Trail<S: Simd> {
    next_column: S::f32s,
    /// The curve's parameter on the next pixel's diagonal, and where it leaves this pixel.
    ahead: S::f32s,
    exit: S::f32s,
    x_out: S::f32s,
    y_out: S::f32s,
    /// `y_out`, rounded or moved onto the grid line.
    level_out: S::f32s,
}

impl<S: Simd> Trail<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = S::f32s::splat(simd, 0.);
        Self { next_column: zero, ahead: zero, exit: zero, x_out: zero, y_out: zero, level_out: zero }
    }
}

#[inline(always)]
fn counting<S: Simd>(simd: S) -> S::f32s {
    S::f32s::from_slice(simd, &COUNTING[..S::f32s::LEN])
}

/// The polynomials for x and y of a group's edges, from top to bottom.
#[inline(always)]
fn descending<S: Simd, const CURVED: bool>(simd: S, group: &Group) -> Polynomial<S, CURVED> {
    let [x0, y0, x1, y1] = fields::<S, S::f32s>(simd, &group.quarters[0]);
    let [x2, y2, x3, y3] = fields::<S, S::f32s>(simd, &group.quarters[1]);
    let (runs_up, [a, b, c, d]) =
        (y0.simd_gt(y3), [Twin::<S>(x0, y0), Twin(x1, y1), Twin(x2, y2), Twin(x3, y3)]);
    let runs_up = TwinMask(runs_up, runs_up);
    let [a, b, c, d] =
        [runs_up.select(d, a), runs_up.select(c, b), runs_up.select(b, c), runs_up.select(a, d)];
    let (first, second) = (b - a, c - b);
    Polynomial(if CURVED {
        [a, first * 3., (second - first) * 3., second.mul_add(-3., d - a)]
    } else {
        [a, d - a, a, a]
    })
}

/// The part of each edge between two heights.
#[inline(always)]
fn cut<S: Simd, const CURVED: bool>(
    edge: Polynomial<S, CURVED>,
    heights: Twin<S>,
    in_use: S::mask32s,
) -> Polynomial<S, CURVED> {
    let ([a, b, c, d], simd) = (edge.0, heights.0.token());
    // An end that was only rounded is no cut: solving for it on a flat end would move it a long way.
    let is_cut =
        Twin::<S>(heights.0 - a.1, a.1 + edge.rise().1 - heights.1).simd_gt(6e-5) & TwinMask(in_use, in_use);
    if !is_cut.any_true() {
        return edge;
    }
    let y = Polynomial::<S, CURVED>([Twin::both(a.1), Twin::both(b.1), Twin::both(c.1), Twin::both(d.1)]);
    let whole = Twin(S::f32s::splat(simd, 0.), S::f32s::splat(simd, 1.));
    let mut ends = is_cut.select(y.chord_root(heights), whole);
    if CURVED {
        ends = y.root::<2>(heights, ends, [is_cut.select(0., whole), is_cut.select(1., whole)], 1e-4);
    }
    edge.part(Twin::both(ends.0), Twin::both(ends.1))
}

impl<S: Simd> Staircases<S> {
    /// Also returns the number of pixels.
    #[inline(always)]
    pub fn new<const CURVED: bool>(simd: S, group: &Group) -> (Self, usize) {
        let (zero, one) = (S::f32s::splat(simd, 0.), S::f32s::splat(simd, 1.));
        let in_use = counting(simd).simd_lt(group.count as f32);
        let [top, bottom, first_column, flags] = fields::<S, S::f32s>(simd, &group.quarters[2]);
        let top = top.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let bottom = bottom.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let sign = flags.bitcast::<S::i32s>() << if cfg!(target_endian = "big") { 16 } else { 0 } >> 16;
        let edge = cut(descending::<S, CURVED>(simd, group), Twin(top, bottom), in_use);

        let (mut terms, Twin(run, rise), row) = (edge.0, edge.rise(), top.floor());
        terms[0].1 = top - row;
        terms[1].1 += bottom - top - rise;
        let mirrored = run.simd_lt(0.);
        let flip = mirrored.select(-one, one);
        for term in &mut terms {
            term.0 *= flip;
        }
        let column = (terms[0].0 + OVERHANG).floor();
        terms[0].0 -= column;
        let across = (terms[0].0 + run.abs() - OVERHANG).floor().max(0.);
        let down = (bottom - row).ceil() - 1.;
        let within = mirrored.select(-column - 1., column).mul_add(ROWS as f32, row).to_int::<S::i32s>();
        let first_cell = ((first_column.bitcast::<S::i32s>() << 4) + within).bitcast();

        let pixels = in_use.select(across + down + 1., zero);
        let mut sums = pixels + pixels.shift_elements_right::<1>(0.);
        sums += sums.shift_elements_right::<2>(0.);
        sums += sums.shift_elements_right::<4>(0.);
        sums += sums.shift_elements_right::<8>(0.);
        let (before, stride, sign) =
            (sums - pixels, flip * ROWS as f32, sign.to_float::<S::f32s>() * ONE as f32);
        (Self { terms, across, down, before, first_cell, stride, sign }, sums[S::f32s::LEN - 1] as usize)
    }

    /// Two vectors of pixels from `first` on, and the edge that each belongs to, by binary search.
    #[inline(always)]
    pub fn owners(&self, first: usize, total: usize) -> (Twin<S>, [S::i32s; 2]) {
        let (simd, lanes) = (self.before.token(), S::f32s::LEN);
        let pixel = (Twin::<S>(counting(simd), counting(simd) + lanes as f32) + first as i32 as f32)
            .min((total - 1) as i32 as f32);
        let mut owners = [S::i32s::splat(simd, 0); 2];
        for reach in [8, 4, 2, 1] {
            if reach < S::f32s::LEN {
                let further = [owners[0] + reach as i32, owners[1] + reach as i32];
                let has_begun = Twin::look_up(self.before, further).simd_le(pixel);
                owners =
                    [has_begun.0.select(further[0], owners[0]), has_begun.1.select(further[1], owners[1])];
            }
        }
        (pixel, owners)
    }

    /// Writes the cells and the amounts for two vectors of pixels, and their fragments if there are `slots`.
    #[inline(always)]
    pub fn pixels<const CURVED: bool>(
        &self,
        (pixel, owners): (Twin<S>, [S::i32s; 2]),
        trail: &mut Trail<S>,
        places: &mut [i32],
        amounts: &mut [i32],
        slots: Option<Slots<'_>>,
    ) {
        let (simd, lanes) = (self.before.token(), S::f32s::LEN);
        let zero = Twin::both(S::f32s::splat(simd, 0.));
        let [mut x, mut y, mut sum] = [Polynomial::<S, CURVED>([zero; 4]); 3];
        for power in 0..if CURVED { 4 } else { 2 } {
            x.0[power] = Twin::look_up(self.terms[power].0, owners);
            y.0[power] = Twin::look_up(self.terms[power].1, owners);
            sum.0[power] = x.0[power] + y.0[power];
        }
        let (across, down) = (Twin::look_up(self.across, owners), Twin::look_up(self.down, owners));
        let step = pixel - Twin::look_up(self.before, owners);
        let (is_first, is_last) = (step.simd_eq(0.), step.simd_eq(across + down));

        // The point on the next pixel's diagonal says which pixel that is.
        let diagonal = step + 2.;
        let mut ahead = sum.chord_root(diagonal);
        let x_ahead = if CURVED {
            ahead = sum.root::<1>(diagonal, ahead, [zero, zero + 1.], 0.02);
            let ([x_ahead, x_slope, _], [reached, slope, _]) = (x.expand(ahead), sum.expand(ahead));
            (diagonal - reached).mul_add((x_slope * slope.max(1e-12).rough_recip()).max(0.).min(1.), x_ahead)
        } else {
            x.at(ahead)
        };
        let mut next_column = x_ahead.floor().max((step + 1. - down).max(0.)).min((step + 1.).min(across));
        let mut column = is_first.select(0., next_column.previous(trail.next_column));
        let moves = next_column - column;
        if ((moves.simd_lt(0.) | moves.simd_gt(1.)) & !is_last).any_true() {
            (column.0, next_column.0) = mend::<S>(trail.next_column, step.0, next_column.0);
            (column.1, next_column.1) = mend::<S>(next_column.0, step.1, next_column.1);
        }
        let row = step - column;

        let (leaves_right, mut axis) = (next_column.simd_gt(column), x);
        for power in 0..if CURVED { 4 } else { 2 } {
            axis.0[power] = leaves_right.select(x.0[power], y.0[power]);
        }
        let line = leaves_right.select(column, row) + 1.;
        let behind = is_first.select(0., ahead.previous(trail.ahead));
        let exit = if CURVED {
            let bracket = [is_last.select(1., behind), is_last.select(1., ahead.max(behind))];
            axis.root::<1>(line, (behind + ahead) * 0.5, bracket, 5e-4)
        } else {
            is_last.select(1., axis.chord_root(line).max(behind).min(ahead))
        };
        let (x_out, y_out) = (x.at(exit), y.at(exit));
        let level_out = (leaves_right | is_last).select((y_out + ROUNDER) - ROUNDER, line);

        let entry = is_first.select(0., exit.previous(trail.exit));
        let x_in = is_first.select(x.0[0], x_out.previous(trail.x_out)) - column;
        let y_in = is_first.select(y.0[0], y_out.previous(trail.y_out));
        let level_in = is_first.select(y.0[0], level_out.previous(trail.level_out));
        *trail = Trail {
            next_column: next_column.1,
            ahead: ahead.1,
            exit: exit.1,
            x_out: x_out.1,
            y_out: y_out.1,
            level_out: level_out.1,
        };
        let x_out = x_out - column;
        let steps = x_out.mul_sub(level_out - y_out, x_in * (level_in - y_in));
        let mut on_the_left = ((y_out - y_in) * 0.5).mul_add(x_in + x_out, steps);
        if CURVED {
            on_the_left = on_the_left + bulge(x.0, y.0, entry, exit);
        }

        let (stride, sign) = (Twin::look_up(self.stride, owners), Twin::look_up(self.sign, owners));
        let height = level_out - level_in;
        let area = (stride.simd_lt(0.).select(on_the_left, height - on_the_left) * sign).round_ties_even();
        let (height, first_cell, offset) =
            (height * sign, Twin::<S>::look_up(self.first_cell, owners), column.mul_add(stride, row));
        let halves = [(height.0, area.0, first_cell.0, offset.0), (height.1, area.1, first_cell.1, offset.1)];
        for (half, (height, area, first_cell, offset)) in halves.into_iter().enumerate() {
            (first_cell.bitcast::<S::i32s>() + offset.to_int::<S::i32s>())
                .store_slice(&mut places[half * lanes..][..lanes]);
            ((height.to_int::<S::i32s>() << 16) + area.to_int::<S::i32s>())
                .store_slice(&mut amounts[half * lanes..][..lanes]);
        }

        let Some(Slots { list, range }) = slots else { return };
        list.places[range.clone()].copy_from_slice(places);
        list.amounts[range.clone()].copy_from_slice(amounts);
        // An edge that runs left was mirrored, so its x is measured from the right of the pixel.
        let x_units = stride * (ONE as f32 / ROWS as f32);
        let x_start = stride.simd_lt(0.).select(ONE as f32, zero);
        store_halves(
            x_in.mul_add(x_units, x_start),
            x_out.mul_add(x_units, x_start),
            &mut list.xs[range.clone()],
        );
        store_halves(
            (level_in - row) * ONE as f32,
            (level_out - row) * ONE as f32,
            &mut list.ys[range.clone()],
        );
        if CURVED {
            let span = exit - entry;
            let thrice_middle = (entry + exit) * 1.5;
            let y_scale = span * span * BEND_UNITS;
            let x_scale = y_scale * stride * (1. / ROWS as f32);
            let x_square = x.0[3].mul_add(thrice_middle, x.0[2]) * x_scale;
            let y_square = y.0[3].mul_add(thrice_middle, y.0[2]) * y_scale;
            store_halves(x_square, y_square, &mut list.squares[range.clone()]);
            store_halves(x.0[3] * span * x_scale, y.0[3] * span * y_scale, &mut list.cubes[range]);
        }
    }
}

/// Rounds two numbers to 16 bits, and stores them as the halves of one word.
#[inline(always)]
fn store_halves<S: Simd>(low: Twin<S>, high: Twin<S>, words: &mut [i32]) {
    /// Adding this leaves a small number, rounded, in the low bits of a float.
    const TO_INTEGER: f32 = 1.5 * (1 << 23) as f32;
    let (low, high) = (low + TO_INTEGER, high + TO_INTEGER);
    let (first, second) = words.split_at_mut(S::f32s::LEN);
    ((low.0.bitcast::<S::i32s>() & 0xffff) | high.0.bitcast::<S::i32s>() << 16).store_slice(first);
    ((low.1.bitcast::<S::i32s>() & 0xffff) | high.1.bitcast::<S::i32s>() << 16).store_slice(second);
}

/// What `∫ x dy` along a cubic from `from` to `to` has over the same along its chord.
#[inline(always)]
fn bulge<S: Simd>(
    [_, x1, x2, x3]: [Twin<S>; 4],
    [_, y1, y2, y3]: [Twin<S>; 4],
    from: Twin<S>,
    to: Twin<S>,
) -> Twin<S> {
    let (cross_12, cross_13, cross_23) =
        (x1.mul_sub(y2, y1 * x2), x1.mul_sub(y3, y1 * x3), x2.mul_sub(y3, y2 * x3));
    let (span, middle) = (to - from, (from + to) * 0.5);
    let square = span * span;
    let bend = cross_23.mul_add(middle, cross_13).mul_add(middle * 0.5, cross_12 * (1. / 6.));
    (cross_23 * square).mul_add(-1. / 40., bend) * square * span
}

/// Rounding can make an edge that runs along a grid line step back or skip. This makes each step one pixel
/// right or down, and returns each lane's column and its next.
#[inline(always)]
fn mend<S: Simd>(before: S::f32s, step: S::f32s, mut next: S::f32s) -> (S::f32s, S::f32s) {
    let (mut columns, mut at) = (next, before[S::f32s::LEN - 1]);
    // Rare, so not worth unrolling.
    for lane in 0..std::hint::black_box(S::f32s::LEN) {
        columns[lane] = if step[lane] == 0. { 0. } else { at };
        at = next[lane].max(columns[lane]).min(columns[lane] + 1.);
        next[lane] = at;
    }
    (columns, next)
}
