//! Turns an edge's way through a pixel into what it adds to the pixel's cell.
//!
//! The area is a trapezium plus the area between the cubic and its chord, which has a closed form. A root that
//! misses its grid line is joined to it by a vertical step, so the miss enters the area squared.

use super::passage::Passage;
use super::stairs::{Staircases, Turn};
use super::twin::Twin;
use fearless_simd::prelude::*;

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
}
