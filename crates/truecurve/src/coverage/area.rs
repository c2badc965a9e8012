//! Turns an edge's way through a pixel into what it adds to the pixel's cell, and into a fragment.
//!
//! The area is a trapezium plus the area between the cubic and its chord, which has a closed form. A root that
//! misses its grid line is joined to it by a vertical step, so the miss enters the area squared.

use super::edge::ONE;
use super::fragments::{BEND_UNITS, FragmentList};
use super::passage::Passage;
use super::stairs::{Staircases, Turn};
use super::twin::Twin;
use crate::simd::ROWS;
use fearless_simd::prelude::*;
use std::ops::Range;

/// Where results go, one for each pixel.
pub(super) struct Outputs<'a> {
    /// The cell of each pixel.
    pub places: &'a mut [i32],
    /// What is to be added there: see [`Cells`](super::Cells).
    pub amounts: &'a mut [i32],
}

impl<S: Simd, const CURVED: bool> Passage<S, CURVED> {
    #[inline(always)]
    pub fn store_amounts(&self, stairs: &Staircases<S>, turn: &Turn<S>, outputs: &mut Outputs<'_>) {
        let on_the_left = self.area_on_the_left();
        let stride = turn.of_owner(stairs.stride);
        let sign = turn.of_owner(stairs.sign);
        let height = self.exit.level - self.entry.level;
        let is_mirrored = stride.simd_lt(0.);
        let on_the_right = is_mirrored.select(on_the_left, height - on_the_left);

        let areas = (on_the_right * sign).round_ties_even().halves();
        let heights = (height * sign).halves();
        let first_cells = turn.of_owner(stairs.first_cell).halves();
        let offsets = self.column.mul_add(stride, self.row).halves();
        for half in 0..2 {
            let lanes = half * S::f32s::LEN..(half + 1) * S::f32s::LEN;
            let places = first_cells[half].bitcast::<S::i32s>() + offsets[half].to_int::<S::i32s>();
            places.store_slice(&mut outputs.places[lanes.clone()]);
            let amounts = (heights[half].to_int::<S::i32s>() << 16) + areas[half].to_int::<S::i32s>();
            amounts.store_slice(&mut outputs.amounts[lanes]);
        }
    }

    /// `∫ x dy` between the two levels, with x from the left of the pixel.
    #[inline(always)]
    fn area_on_the_left(&self) -> Twin<S> {
        let Self { entry, exit, .. } = self;
        let entry_x = entry.x - self.column;
        let exit_x = exit.x - self.column;
        let by_vertical_steps = exit_x.mul_sub(exit.level - exit.y, entry_x * (entry.level - entry.y));
        let by_chord = ((exit.y - entry.y) * 0.5).mul_add(entry_x + exit_x, by_vertical_steps);
        if CURVED { by_chord + self.bulge() } else { by_chord }
    }

    /// The area between the cubic and its chord. With `P` for the curve and its derivatives taken halfway, that
    /// is exactly `P′ × P″ span³ / 12 - P″ × P‴ span⁵ / 480`.
    #[inline(always)]
    fn bulge(&self) -> Twin<S> {
        let [_, x1, x2, x3] = self.x.terms;
        let [_, y1, y2, y3] = self.y.terms;
        let cross_12 = x1.mul_sub(y2, y1 * x2);
        let cross_13 = x1.mul_sub(y3, y1 * x3);
        let cross_23 = x2.mul_sub(y3, y2 * x3);
        let span = self.exit.t - self.entry.t;
        let middle = (self.entry.t + self.exit.t) * 0.5;
        let square = span * span;
        let turning = cross_23.mul_add(middle, cross_13).mul_add(middle * 0.5, cross_12 * (1. / 6.));
        (cross_23 * square).mul_add(-1. / 40., turning) * square * span
    }

    /// Fills `slots` of a list, once the amounts are in `outputs`. `stride` is that of each pixel's edge.
    #[inline(always)]
    pub fn store_fragments(
        &self,
        stride: Twin<S>,
        outputs: &Outputs<'_>,
        list: &mut FragmentList,
        slots: Range<usize>,
    ) {
        let Self { entry, exit, .. } = self;
        list.places[slots.clone()].copy_from_slice(outputs.places);
        list.amounts[slots.clone()].copy_from_slice(outputs.amounts);
        // An edge that runs left was mirrored, so its x is measured from the right of the pixel.
        let x_units = stride * (ONE as f32 / ROWS as f32);
        let x_start = stride.simd_lt(0.).select(ONE as f32, stride.filled(0.));
        store_halves(
            (entry.x - self.column).mul_add(x_units, x_start),
            (exit.x - self.column).mul_add(x_units, x_start),
            &mut list.xs[slots.clone()],
        );
        store_halves(
            (entry.level - self.row) * ONE as f32,
            (exit.level - self.row) * ONE as f32,
            &mut list.ys[slots.clone()],
        );
        if CURVED {
            self.store_bends(stride, list, slots);
        }
    }

    /// The terms of [`Bend`](super::fragments::Bend): those of the cubic about the middle of the passage.
    #[inline(always)]
    fn store_bends(&self, stride: Twin<S>, list: &mut FragmentList, slots: Range<usize>) {
        let [_, _, x2, x3] = self.x.terms;
        let [_, _, y2, y3] = self.y.terms;
        let span = self.exit.t - self.entry.t;
        let thrice_middle = (self.entry.t + self.exit.t) * 1.5;
        let y_scale = span * span * BEND_UNITS;
        // The stride's sign undoes the mirroring.
        let x_scale = y_scale * stride * (1. / ROWS as f32);
        let x_square = x3.mul_add(thrice_middle, x2) * x_scale;
        let y_square = y3.mul_add(thrice_middle, y2) * y_scale;
        store_halves(x_square, y_square, &mut list.squares[slots.clone()]);
        store_halves(x3 * span * x_scale, y3 * span * y_scale, &mut list.cubes[slots]);
    }
}

/// Rounds two numbers to 16 bits, and stores them as the halves of one word.
#[inline(always)]
fn store_halves<S: Simd>(low: Twin<S>, high: Twin<S>, words: &mut [i32]) {
    /// Adding this leaves a small number, rounded, in the low bits of a float.
    const TO_INTEGER: f32 = 1.5 * (1 << 23) as f32;
    let low = low + TO_INTEGER;
    let high = high + TO_INTEGER;
    let (first, second) = words.split_at_mut(S::f32s::LEN);
    ((low.0.bitcast::<S::i32s>() & 0xffff) | high.0.bitcast::<S::i32s>() << 16).store_slice(first);
    ((low.1.bitcast::<S::i32s>() & 0xffff) | high.1.bitcast::<S::i32s>() << 16).store_slice(second);
}
