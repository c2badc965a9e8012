//! Where in each pixel a shape lies: the first moments of its part, about the pixel's centre.
//!
//! They are summed as areas are. Each [fragment](super::fragments) adds the moments of what is on its right in its own
//! pixel, and the moment of its heights to all the pixels after it. A curve counts as its chord, and the area
//! between the two to first order. That is good to a hundredth at worst, which is ample: a moment is only
//! ever multiplied by the change of a colour across one pixel.

use super::fragments::{Fragment, FragmentList, Unpacked};
use crate::simd::{Column, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

#[derive(Clone, Copy, Default)]
struct MomentCells {
    x: Column,
    y: Column,
    /// What is added to y in all the pixels on the right.
    y_after: Column,
}

/// It has a column for each of an [`Accumulator`](super::Accumulator)'s.
#[derive(Default)]
pub(crate) struct Moments {
    cells: Vec<MomentCells>,
    /// How many fragments of lines, and of curves, have been added.
    added: [usize; 2],
    /// The moment in y that each row has gained so far.
    carried: Column,
}

impl Moments {
    /// For lists of fragments that start again from nothing.
    pub fn start(&mut self, columns: usize) {
        self.cells.resize(self.cells.len().max(columns), MomentCells::default());
        self.added = [0; 2];
    }

    /// Adds the fragments that the lists have gained.
    #[inline(always)]
    pub fn catch_up<S: Simd>(&mut self, simd: S, lists: &[FragmentList; 2]) {
        for (list, added) in lists.iter().zip(&mut self.added) {
            let new = std::mem::replace(added, list.count)..list.count;
            for (fragments, places) in
                list.fragments[new.clone()].chunks(ROWS).zip(list.places[new].chunks(ROWS))
            {
                let mut padded = [Fragment::default(); ROWS];
                let whole = fragments.first_chunk().unwrap_or_else(|| {
                    padded[..fragments.len()].copy_from_slice(fragments);
                    &padded
                });
                let own = moments_of(&Unpacked::new(simd, whole));
                for (lane, &place) in places.iter().enumerate() {
                    let cells = &mut self.cells[place as usize / ROWS];
                    let row = place as usize % ROWS;
                    cells.x.0[row] += own.x.0[lane];
                    cells.y.0[row] += own.y.0[lane];
                    cells.y_after.0[row] += own.y_after.0[lane];
                }
            }
        }
    }

    /// Goes to the left of an area.
    #[inline(always)]
    pub fn start_rows(&mut self) {
        self.carried = Column::default();
    }

    /// The moments in x and in y of a column with no fragments, after those that have been taken.
    #[inline(always)]
    pub fn between_edges<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        [f32x16::splat(simd, 0.), self.carried.load(simd)]
    }

    /// Clears the next column of the area, and returns its moments.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S, column: usize) -> [f32x16<S>; 2] {
        let MomentCells { x, y, y_after } = std::mem::take(&mut self.cells[column]);
        let carried = self.carried.load(simd);
        self.carried.store(carried + y_after.load(simd));
        [x.load(simd), y.load(simd) + carried]
    }
}

/// With `u` and `v` measured from the centre, the area on the right has the moments `∫ (1/8 - u²/2) dv` and
/// `∫ v (1/2 - u) dv`.
#[inline(always)]
fn moments_of<S: Simd>(fragment: &Unpacked<S>) -> MomentCells {
    let Unpacked { top, bottom, bend, sign, .. } = fragment;
    let [run, height] = fragment.chord();
    let middle_u = (top[0] + bottom[0] - 1.) * 0.5;
    let middle_v = (top[1] + bottom[1] - 1.) * 0.5;
    let mean_square = middle_u.mul_add(middle_u, run * run * (1. / 12.));
    let of_chord_x = height * mean_square.mul_add(-0.5, 0.125);
    let of_chord_y = height * middle_v.mul_sub(-middle_u + 0.5, run * height * (1. / 12.));
    // What the curve has on its right, and its chord does not. The square term makes a parabola's segment, whose
    // centroid is a tenth of that term from the chord. The cubic term moves area from one end to the other.
    let bulge = bend.square[0].mul_sub(height, bend.square[1] * run) * (1. / 6.);
    let moved = bend.cube[0].mul_sub(height, bend.cube[1] * run) * (1. / 120.);
    let x = bulge.mul_add(bend.square[0].mul_add(-0.1, middle_u), moved.mul_add(run, of_chord_x));
    let y = bulge.mul_add(bend.square[1].mul_add(-0.1, middle_v), moved.mul_add(height, of_chord_y));
    MomentCells {
        x: Column((x * *sign).to_array()),
        y: Column((y * *sign).to_array()),
        y_after: Column((height * middle_v * *sign).to_array()),
    }
}
