//! The exact area that edges give each pixel of a band.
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

mod roots;

use crate::simd::{COUNTING, Column, ROWS, fields, permute, previous};
use fearless_simd::i32x4;
use fearless_simd::prelude::*;
use roots::Polynomial;

/// A whole pixel's height or area, in the units of a cell.
pub(crate) const ONE: i32 = 1 << 14;
/// The most that an edge may measure either way, so that f32 holds it to 1e-5 px.
pub(crate) const LONGEST: f64 = 128.;
/// Adding this rounds a height to a multiple of `1 / ONE`.
const ROUNDER: f32 = 768.;
/// An edge that overhangs a pixel by less is not given a lane there.
const OVERHANG: f32 = 2e-5;

/// A monotone line or cubic in a band.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    /// Its control points, with x from `column` and y from the top of the band.
    pub points: [[f32; 4]; 2],
    /// The heights in the band between which it counts, in units of `1 / ONE`.
    pub top: i32,
    pub bottom: i32,
    pub column: i32,
    /// 1 for a curve, and 0 for a line.
    pub is_curve: u16,
    /// 1 if the area is on its right, and -1 if on its left.
    pub sign: i16,
}

/// For each row of a column: in the high half, the height that edges add to all pixels on the right, and in
/// the low half, the area that they add to this one. Both wrap, as only their final sums are in range.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Cells(pub [i32; ROWS]);

/// Edges that wait for a lane each: the three quarters of every [`Edge`], as bits.
#[derive(Default)]
#[repr(align(64))]
struct Group {
    quarters: [[[f32; 4]; 16]; 3],
    count: usize,
}

/// Gathers edges, and sums their areas into columns of cells.
#[derive(Default)]
pub(crate) struct Accumulator {
    pub cells: Vec<Cells>,
    /// Nonzero for each column that has been added to.
    pub dirty: Vec<u8>,
    /// Lines, then curves.
    groups: [Group; 2],
    places: Vec<i32>,
    amounts: Vec<i32>,
}

impl Accumulator {
    /// Makes room for this many columns, all clear.
    pub fn reserve(&mut self, columns: usize) {
        if self.cells.len() < columns {
            self.cells.resize(columns, Cells::default());
            self.dirty.resize(columns + 64, 0);
        }
    }

    /// Adds an edge, `shift` columns to the right. It counts once [`flush`](Self::flush) has been called.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, edge: &Edge, shift: i32) {
        let group = &mut self.groups[usize::from(edge.is_curve & 1)];
        let (lane, [head, tail, rest]) = (group.count % 16, *bytemuck::cast_ref::<_, [[f32; 4]; 3]>(edge));
        (group.quarters[0][lane], group.quarters[1][lane]) = (head, tail);
        let rest = i32x4::load_array(simd, bytemuck::cast(rest)) + i32x4::load_array(simd, [0, 0, shift, 0]);
        group.quarters[2][lane] = bytemuck::cast(rest.to_array());
        group.count += 1;
        if group.count == S::f32s::LEN {
            self.solve(simd, edge.is_curve != 0);
        }
    }

    /// Adds `change` to the coverage of a pixel and of all on its right.
    #[inline(always)]
    pub fn step(&mut self, column: usize, row: usize, change: i32) {
        let cell = &mut self.cells[column].0[row % ROWS];
        *cell = cell.wrapping_add(change.wrapping_mul(0x1_0001));
        self.dirty[column] = 1;
    }

    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S) {
        for curved in [false, true] {
            if self.groups[usize::from(curved)].count > 0 {
                self.solve(simd, curved);
            }
        }
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, curved: bool) {
        if curved { self.solve_group::<S, true>(simd) } else { self.solve_group::<S, false>(simd) }
    }

    #[inline(never)]
    fn solve_group<S: Simd, const CURVED: bool>(&mut self, simd: S) {
        simd.vectorize(
            #[inline(always)]
            || {
                let group = &mut self.groups[usize::from(CURVED)];
                let (stairs, pixels) = Staircases::new::<CURVED>(simd, group);
                group.count = 0;
                if self.places.len() < pixels + ROWS {
                    self.places.resize(pixels + ROWS, 0);
                    self.amounts.resize(pixels + ROWS, 0);
                }
                let (lanes, mut trail) = (S::f32s::LEN, [S::f32s::splat(simd, 0.); 6]);
                let outputs = self.places.chunks_exact_mut(lanes).zip(self.amounts.chunks_exact_mut(lanes));
                for (first, (places, amounts)) in (0..pixels).step_by(lanes).zip(outputs) {
                    let (place, amount) = stairs.pixels::<CURVED>(simd, first, pixels, &mut trail);
                    place.store_slice(places);
                    amount.store_slice(amounts);
                }
                let cells: &mut [i32] = bytemuck::cast_slice_mut(&mut self.cells);
                let dirty = &mut self.dirty[..cells.len().div_ceil(ROWS)];
                for (&place, &amount) in self.places[..pixels].iter().zip(&self.amounts) {
                    let place = place as u32 as usize;
                    cells[place] = cells[place].wrapping_add(amount);
                    dirty[place / ROWS] = 1;
                }
            },
        );
    }
}

/// A group's edges cut to their heights, mirrored to run right, and measured from their first pixel.
struct Staircases<S: Simd> {
    x: Polynomial<S>,
    y: Polynomial<S>,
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

#[inline(always)]
fn load<S: Simd>(simd: S, column: &Column) -> S::f32s {
    S::f32s::from_slice(simd, &column.0[..S::f32s::LEN])
}

/// One coordinate of an edge, from its control points, taken backwards in the lanes that are `reversed`.
#[inline(always)]
fn polynomial<S: Simd, const CURVED: bool>(
    [a, b, c, d]: [S::f32s; 4],
    reversed: S::mask32s,
) -> Polynomial<S> {
    let [a, b, c, d] =
        [reversed.select(d, a), reversed.select(c, b), reversed.select(b, c), reversed.select(a, d)];
    let (first, second) = (b - a, c - b);
    let curve = [a, first * 3., (second - first) * 3., second.mul_add(-3., d - a)];
    Polynomial(if CURVED { curve } else { [a, d - a, a, a] })
}

impl<S: Simd> Staircases<S> {
    /// Also returns the number of pixels.
    #[inline(always)]
    fn new<const CURVED: bool>(simd: S, group: &Group) -> (Self, usize) {
        let (zero, one) = (S::f32s::splat(simd, 0.), S::f32s::splat(simd, 1.));
        let in_use = load(simd, &Column(COUNTING)).simd_lt(group.count as f32);
        let ([x0, y0, x1, y1], [x2, y2, x3, y3]) =
            (fields::<S, S::f32s>(simd, &group.quarters[0]), fields(simd, &group.quarters[1]));
        let runs_up = y0.simd_gt(y3);
        let (mut x, mut y) = (
            polynomial::<S, CURVED>([x0, x1, x2, x3], runs_up),
            polynomial::<S, CURVED>([y0, y1, y2, y3], runs_up),
        );
        let [top, bottom, first_column, flags] = fields::<S, S::f32s>(simd, &group.quarters[2]);
        let top = top.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let bottom = bottom.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let sign = (flags.bitcast::<S::i32s>() << if cfg!(target_endian = "big") { 16 } else { 0 } >> 16)
            .to_float::<S::f32s>();
        // An end that was only rounded is no cut: solving for it on a flat end would move it a long way.
        let cut_top = (top - y.0[0]).simd_gt(6e-5) & in_use;
        let cut_bottom = (y.0[0] + y.rise::<CURVED>() - bottom).simd_gt(6e-5) & in_use;
        if (cut_top | cut_bottom).any_true() {
            let (mut from, mut to) = (y.chord_root::<CURVED>(top), y.chord_root::<CURVED>(bottom));
            if CURVED {
                from = y.root::<2>(top, from, [zero, cut_top.select(one, zero)], 1e-4);
                to = y.root::<2>(bottom, to, [cut_bottom.select(zero, one), one], 1e-4);
            }
            let (from, to) = (cut_top.select(from, zero), cut_bottom.select(to, one));
            (x, y) = (x.part::<CURVED>(from, to), y.part::<CURVED>(from, to));
        }
        let row = top.floor();
        y.0[1] += bottom - top - y.rise::<CURVED>();
        y.0[0] = top - row;

        let mirrored = x.rise::<CURVED>().simd_lt(0.);
        let flip = mirrored.select(-one, one);
        x = Polynomial([x.0[0] * flip, x.0[1] * flip, x.0[2] * flip, x.0[3] * flip]);
        let column = (x.0[0] + OVERHANG).floor();
        x.0[0] -= column;
        let across = (x.0[0] + x.rise::<CURVED>() - OVERHANG).floor().max(0.);
        let down = (bottom - row).ceil() - 1.;
        let within = mirrored.select(-column - 1., column).mul_add(ROWS as f32, row).to_int::<S::i32s>();
        let first_cell = (first_column.bitcast::<S::i32s>() << 4) + within;

        let pixels = in_use.select(across + down + 1., zero);
        let mut sums = pixels + pixels.shift_elements_right::<1>(0.);
        sums += sums.shift_elements_right::<2>(0.);
        sums += sums.shift_elements_right::<4>(0.);
        sums += sums.shift_elements_right::<8>(0.);
        let (before, stride, sign) = (sums - pixels, flip * ROWS as f32, sign * ONE as f32);
        let stairs = Self { x, y, across, down, before, first_cell: first_cell.bitcast(), stride, sign };
        (stairs, sums[S::f32s::LEN - 1] as usize)
    }

    /// The cells and the amounts for the pixels from `first` on. `trail` carries what each lane needs from
    /// the one before it between calls.
    #[inline(always)]
    fn pixels<const CURVED: bool>(
        &self,
        simd: S,
        first: usize,
        total: usize,
        trail: &mut [S::f32s; 6],
    ) -> (S::i32s, S::i32s) {
        let (zero, one) = (S::f32s::splat(simd, 0.), S::f32s::splat(simd, 1.));
        let wanted = load(simd, &Column(COUNTING)) + first as f32;
        let pixel = wanted.min((total - 1) as f32);
        let mut owner = S::i32s::splat(simd, 0);
        for reach in [8, 4, 2, 1] {
            if reach < S::f32s::LEN {
                let further = owner + reach as i32;
                owner = permute(simd, self.before, further).simd_le(pixel).select(further, owner);
            }
        }
        let (mut x, mut y) = (Polynomial::<S>([zero; 4]), Polynomial::<S>([zero; 4]));
        for power in 0..if CURVED { 4 } else { 2 } {
            (x.0[power], y.0[power]) =
                (permute(simd, self.x.0[power], owner), permute(simd, self.y.0[power], owner));
        }
        let (across, down) = (permute(simd, self.across, owner), permute(simd, self.down, owner));
        let step = pixel - permute(simd, self.before, owner);
        let (is_first, is_last) = (step.simd_eq(0.), step.simd_eq(across + down));

        // The point on the next pixel's diagonal says which pixel that is.
        let sum = Polynomial::<S>([x.0[0] + y.0[0], x.0[1] + y.0[1], x.0[2] + y.0[2], x.0[3] + y.0[3]]);
        let diagonal = step + 2.;
        let mut ahead = sum.chord_root::<CURVED>(diagonal);
        let x_ahead = if CURVED {
            ahead = sum.root::<1>(diagonal, ahead, [zero, one], 0.02);
            let ([x_ahead, x_slope, _], [reached, slope, _]) = (x.expand(ahead), sum.expand(ahead));
            (diagonal - reached).mul_add((x_slope / slope.max(1e-12)).max(0.).min(1.), x_ahead)
        } else {
            x.at::<false>(ahead)
        };
        let mut next_column = x_ahead.floor().max((step + 1. - down).max(0.)).min((step + 1.).min(across));
        let mut column = is_first.select(zero, previous::<S>(trail[0], next_column));
        let moves = next_column - column;
        if ((moves.simd_lt(0.) | moves.simd_gt(1.)) & !is_last).any_true() {
            (column, next_column) = mend::<S>(trail[0][S::f32s::LEN - 1], step, next_column);
        }
        let row = step - column;

        let leaves_right = next_column.simd_gt(column);
        let mut axis = x;
        for power in 0..if CURVED { 4 } else { 2 } {
            axis.0[power] = leaves_right.select(x.0[power], y.0[power]);
        }
        let line = leaves_right.select(column, row) + 1.;
        let behind = is_first.select(zero, previous::<S>(trail[1], ahead));
        let exit = if CURVED {
            let bracket = [is_last.select(one, behind), is_last.select(one, ahead.max(behind))];
            axis.root::<1>(line, (behind + ahead) * 0.5, bracket, 5e-4)
        } else {
            is_last.select(one, axis.chord_root::<false>(line).max(behind).min(ahead))
        };
        let (x_out, y_out) = (x.at::<CURVED>(exit), y.at::<CURVED>(exit));
        let level_out = (leaves_right | is_last).select((y_out + ROUNDER) - ROUNDER, line);

        let entry = is_first.select(zero, previous::<S>(trail[2], exit));
        let x_in = is_first.select(x.0[0], previous::<S>(trail[3], x_out)) - column;
        let y_in = is_first.select(y.0[0], previous::<S>(trail[4], y_out));
        let level_in = is_first.select(y.0[0], previous::<S>(trail[5], level_out));
        *trail = [next_column, ahead, exit, x_out, y_out, level_out];
        let x_out = x_out - column;
        let steps = x_out.mul_sub(level_out - y_out, x_in * (level_in - y_in));
        let mut on_the_left = ((y_out - y_in) * 0.5).mul_add(x_in + x_out, steps);
        if CURVED {
            on_the_left += bulge(&x, &y, entry, exit);
        }

        let (stride, sign) = (permute(simd, self.stride, owner), permute(simd, self.sign, owner));
        let height = level_out - level_in;
        let area = stride.simd_lt(0.).select(on_the_left, height - on_the_left);
        let amount =
            ((height * sign).to_int::<S::i32s>() << 16) + (area * sign).round_ties_even().to_int::<S::i32s>();
        let first_cell = permute(simd, self.first_cell, owner).bitcast::<S::i32s>();
        (first_cell + column.mul_add(stride, row).to_int::<S::i32s>(), amount)
    }
}

/// What `∫ x dy` along a cubic from `from` to `to` has over the same along its chord.
#[inline(always)]
fn bulge<S: Simd>(x: &Polynomial<S>, y: &Polynomial<S>, from: S::f32s, to: S::f32s) -> S::f32s {
    let ([_, x1, x2, x3], [_, y1, y2, y3]) = (x.0, y.0);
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
fn mend<S: Simd>(mut at: f32, step: S::f32s, mut next: S::f32s) -> (S::f32s, S::f32s) {
    let mut columns = next;
    for lane in 0..S::f32s::LEN {
        columns[lane] = if step[lane] == 0. { 0. } else { at };
        at = next[lane].max(columns[lane]).min(columns[lane] + 1.);
        next[lane] = at;
    }
    (columns, next)
}
