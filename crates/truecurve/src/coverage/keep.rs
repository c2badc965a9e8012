//! Turns an edge's way through a pixel into a [`Fragment`].

use super::area::Outputs;
use super::edge::ONE;
use super::fragments::{BEND_UNITS, Bend, Fragment, FragmentList, TOUCHING};
use super::passage::Passage;
use super::stairs::{Staircases, Turn};
use super::twin::Twin;
use crate::simd::{F32_ROUNDER, ROWS};
use fearless_simd::prelude::*;

impl<S: Simd, const CURVED: bool> Passage<S, CURVED> {
    /// Fills a list from slot `first` on, once the amounts are in `outputs`.
    #[inline(always)]
    pub fn store_fragments(
        &self,
        stairs: &Staircases<S>,
        turn: &Turn<S>,
        outputs: &Outputs<'_>,
        list: &mut FragmentList,
        first: usize,
    ) {
        let lanes = S::f32s::LEN;
        list.places[first..][..2 * lanes].copy_from_slice(outputs.places);
        let areas = &mut list.areas[first..][..2 * lanes];
        let words: &mut [i32] = bytemuck::cast_slice_mut(&mut list.fragments[first..][..2 * lanes]);

        // An edge that runs left was mirrored, so its x is measured from the right of the pixel.
        let stride = turn.of_owner(stairs.stride);
        let x_units = stride * (ONE as f32 / ROWS as f32);
        let x_start = stride.simd_lt(0.).select(ONE as f32, stride.filled(0.));
        let top_xs = rounded((self.entry.x - self.column).mul_add(x_units, x_start));
        let bottom_xs = rounded((self.exit.x - self.column).mul_add(x_units, x_start));
        let top_ys = rounded((self.entry.level - self.row) * ONE as f32);
        let bottom_ys = rounded((self.exit.level - self.row) * ONE as f32);
        let signs = turn.of_owner(stairs.sign).halves();
        let bend = self.bend(stride);
        let squares = [rounded(bend.square[0]), rounded(bend.square[1])];
        let cubes = [rounded(bend.cube[0]), rounded(bend.cube[1])];

        for half in 0..2 {
            let simd = signs[half].token();
            let zero = S::i32s::splat(simd, 0);
            let [top_x, bottom_x] = [top_xs[half], bottom_xs[half]];
            let [top_y, bottom_y] = [top_ys[half], bottom_ys[half]];

            // As `Fragment::step` does for one.
            let is_negative = signs[half].simd_lt(0.);
            let is_top_left = top_x.simd_lt(bottom_x);
            let has_step = top_x.min(bottom_x).simd_le(TOUCHING) & top_x.simd_ne(bottom_x);
            let below_step = has_step.select(is_top_left.select(top_y - ONE, -bottom_y + ONE), zero);
            let area = S::i32s::from_slice(simd, &outputs.amounts[half * lanes..][..lanes]) << 16 >> 16;
            (area + is_negative.select(-below_step, below_step))
                .store_slice(&mut areas[half * lanes..][..lanes]);

            let flags = is_negative.select(zero + Fragment::IS_NEGATIVE, zero)
                | has_step.select(zero + Fragment::HAS_STEP, zero);
            let square = if CURVED { packed::<S>(squares[0][half], squares[1][half]) } else { zero };
            let cube =
                if CURVED { packed::<S>(cubes[0][half], cubes[1][half]) & !Fragment::FLAGS } else { zero };
            store_records::<S>(
                [packed::<S>(top_x, bottom_x), packed::<S>(top_y, bottom_y), square, cube | flags],
                &mut words[4 * half * lanes..][..4 * lanes],
            );
        }
    }

    /// The terms of the cubic about the middle of the passage, in [`BEND_UNITS`].
    #[inline(always)]
    fn bend(&self, stride: Twin<S>) -> Bend<Twin<S>> {
        let [_, _, x2, x3] = self.x.terms;
        let [_, _, y2, y3] = self.y.terms;
        let span = self.exit.t - self.entry.t;
        let thrice_middle = (self.entry.t + self.exit.t) * 1.5;
        let y_scale = span * span * BEND_UNITS;
        // The stride's sign undoes the mirroring.
        let x_scale = y_scale * stride * (1. / ROWS as f32);
        Bend {
            square: [x3.mul_add(thrice_middle, x2) * x_scale, y3.mul_add(thrice_middle, y2) * y_scale],
            cube: [x3 * span * x_scale, y3 * span * y_scale],
        }
    }
}

#[inline(always)]
fn rounded<S: Simd>(values: Twin<S>) -> [S::i32s; 2] {
    let [low, high] = (values + F32_ROUNDER).halves();
    let offset = F32_ROUNDER.to_bits() as i32;
    [low.bitcast::<S::i32s>() - offset, high.bitcast::<S::i32s>() - offset]
}

#[inline(always)]
fn packed<S: Simd>(low: S::i32s, high: S::i32s) -> S::i32s {
    (low & 0xffff) | high << 16
}

/// Turns a vector for each of four fields into a record for each lane.
#[inline(always)]
fn store_records<S: Simd>([first, second, third, fourth]: [S::i32s; 4], words: &mut [i32]) {
    let (even_low, even_high) = first.interleave(third);
    let (odd_low, odd_high) = second.interleave(fourth);
    let (one, two) = even_low.interleave(odd_low);
    let (three, four) = even_high.interleave(odd_high);
    for (quarter, records) in words.chunks_exact_mut(S::f32s::LEN).zip([one, two, three, four]) {
        records.store_slice(quarter);
    }
}
