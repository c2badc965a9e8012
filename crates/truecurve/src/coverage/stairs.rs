//! Gives each pixel that a group's edges pass through a vector lane of its own.
//!
//! An edge that is monotone in x and y passes through a staircase of pixels, one step right or down at a time.
//! Its ends say how many there are. The staircases of a group are laid end to end and numbered, and then solved
//! two vectors at a time, so short and long edges fill the lanes alike.

use super::edge::{EdgeLanes, ONE};
use super::twin::Twin;
use crate::simd::{ROWS, counting};
use fearless_simd::prelude::*;

/// An edge that overhangs a pixel by less is not given a lane there.
const OVERHANG: f32 = 2e-5;

/// A group's edges, one to a lane, turned to run right and down, and measured from the corner of their first
/// pixel.
pub(super) struct Staircases<S: Simd> {
    /// The terms of the polynomials. Each twin holds x and then y.
    pub terms: [Twin<S>; 4],
    /// How many steps each takes to the right, and down.
    pub across: S::f32s,
    pub down: S::f32s,
    /// How many pixels the edges in lower lanes have.
    pub before: S::f32s,
    /// The first pixel's cell, as the bits of an integer.
    pub first_cell: S::f32s,
    /// From a cell to the one a step across. It is negative for an edge that was mirrored.
    pub stride: S::f32s,
    /// [`ONE`] if the area is on the edge's right, and its negative if on the left.
    pub sign: S::f32s,
    /// The pixels of all the edges.
    pub pixel_count: usize,
}

/// The two vectors of pixels that are solved together.
pub(super) struct Turn<S: Simd> {
    /// Each pixel's number in the group. Lanes past the end repeat the last.
    pub pixels: Twin<S>,
    /// The lane of [`Staircases`] that holds each pixel's edge.
    pub owners: [S::i32s; 2],
}

impl<S: Simd> Staircases<S> {
    #[inline(always)]
    pub fn new<const CURVED: bool>(simd: S, edges: EdgeLanes<S, CURVED>) -> Self {
        let EdgeLanes { curve, top, bottom, .. } = edges;
        let zero = S::f32s::splat(simd, 0.);
        let one = S::f32s::splat(simd, 1.);
        let Twin(run, rise) = curve.rise();
        let mut terms = curve.terms;

        // The cut only came near to the heights. Meeting them exactly makes a row's heights cancel.
        let row = top.floor();
        terms[0].1 = top - row;
        terms[1].1 += bottom - top - rise;

        let is_mirrored = run.simd_lt(0.);
        let flip = is_mirrored.select(-one, one);
        for Twin(x, _) in &mut terms {
            *x *= flip;
        }
        let column = (terms[0].0 + OVERHANG).floor();
        terms[0].0 -= column;
        let across = (terms[0].0 + run.abs() - OVERHANG).floor().max(0.);
        let down = (bottom - row).ceil() - 1.;

        let true_column = is_mirrored.select(-column - 1., column);
        let offset = true_column.mul_add(ROWS as f32, row).to_int::<S::i32s>();
        let first_cell = ((edges.column << ROWS.ilog2()) + offset).bitcast();

        let pixels = edges.in_use.select(across + down + 1., zero);
        let totals = running_totals::<S>(pixels);
        Self {
            terms,
            across,
            down,
            before: totals - pixels,
            first_cell,
            stride: flip * ROWS as f32,
            sign: edges.sign.to_float::<S::f32s>() * ONE as f32,
            pixel_count: totals[S::f32s::LEN - 1] as usize,
        }
    }

    /// The pixels from number `first` on. Their edges are found by binary search.
    #[inline(always)]
    pub fn turn(&self, first: usize) -> Turn<S> {
        let simd = self.before.token();
        let lanes = Twin::<S>(counting(simd), counting(simd) + S::f32s::LEN as f32);
        // By way of `i32`, as that conversion is one instruction.
        let pixels = (lanes + first as i32 as f32).min((self.pixel_count - 1) as i32 as f32);
        let mut owners = [S::i32s::splat(simd, 0); 2];
        for reach in [8, 4, 2, 1] {
            if reach < S::f32s::LEN {
                let further = [owners[0] + reach as i32, owners[1] + reach as i32];
                let has_begun = Twin::look_up(self.before, further).simd_le(pixels);
                owners =
                    [has_begun.0.select(further[0], owners[0]), has_begun.1.select(further[1], owners[1])];
            }
        }
        Turn { pixels, owners }
    }
}

impl<S: Simd> Turn<S> {
    /// A field of [`Staircases`], for each pixel's own edge.
    #[inline(always)]
    pub fn of_owner(&self, field: S::f32s) -> Twin<S> {
        Twin::look_up(field, self.owners)
    }
}

/// In each lane, the sum of it and all lower lanes.
#[inline(always)]
fn running_totals<S: Simd>(values: S::f32s) -> S::f32s {
    let mut sums = values + values.shift_elements_right::<1>(0.);
    sums += sums.shift_elements_right::<2>(0.);
    sums += sums.shift_elements_right::<4>(0.);
    sums + sums.shift_elements_right::<8>(0.)
}
