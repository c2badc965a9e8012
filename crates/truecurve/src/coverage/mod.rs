//! The exact area that edges give each pixel of a band.
//!
//! Edges wait here until there are enough to fill the vector lanes. [`stairs`] then finds their share of
//! each pixel, which is summed into columns of cells.

pub(crate) mod fragments;
mod roots;
mod stairs;
mod twin;

use crate::simd::ROWS;
use fearless_simd::i32x4;
use fearless_simd::prelude::*;
use fragments::{FragmentList, Slots};
use stairs::{Staircases, Trail};

/// A whole pixel's height or area, in the units of a cell.
pub(crate) const ONE: i32 = 1 << 14;
/// The most that an edge may measure either way, so that f32 holds it to 1e-5 px.
pub(crate) const LONGEST: f64 = 128.;

/// Amounts wait to be added in one long loop, while they still fit the fastest cache.
const MOST_PENDING: usize = 768;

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
    /// Cells, and what is to be added to them. The first `pending` are in use.
    places: Vec<i32>,
    amounts: Vec<i32>,
    pending: usize,
    /// Those of lines, then those of curves. They are kept only if `keeps_fragments`.
    pub fragments: [FragmentList; 2],
    pub keeps_fragments: bool,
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
        self.scatter();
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
                let (lanes, start) = (2 * S::f32s::LEN, self.pending);
                if self.places.len() < start + pixels + lanes {
                    self.places.resize(start + pixels + lanes, 0);
                    self.amounts.resize(start + pixels + lanes, 0);
                }
                let list = &mut self.fragments[usize::from(CURVED)];
                if self.keeps_fragments {
                    list.reserve(pixels + lanes, CURVED);
                }
                let mut trail = Trail::new(simd);
                let outputs = self.places[start..]
                    .chunks_exact_mut(lanes)
                    .zip(self.amounts[start..].chunks_exact_mut(lanes));
                // Found a turn ahead, the owners are off the long chain of steps that each pixel waits for.
                let mut ahead = stairs.owners(0, pixels);
                for (first, (places, amounts)) in (0..pixels).step_by(lanes).zip(outputs) {
                    let owned = std::mem::replace(&mut ahead, stairs.owners(first + lanes, pixels));
                    let range = list.count + first..list.count + first + lanes;
                    let slots = self.keeps_fragments.then_some(Slots { list, range });
                    stairs.pixels::<CURVED>(owned, &mut trail, places, amounts, slots);
                }
                list.count += if self.keeps_fragments { pixels } else { 0 };
                self.pending += pixels;
                if self.pending > MOST_PENDING {
                    self.scatter();
                }
            },
        );
    }

    fn scatter(&mut self) {
        let cells: &mut [i32] = bytemuck::cast_slice_mut(&mut self.cells);
        let dirty = &mut self.dirty[..cells.len().div_ceil(ROWS)];
        for (&place, &amount) in self.places[..std::mem::take(&mut self.pending)].iter().zip(&self.amounts) {
            let place = place as u32 as usize;
            cells[place] = cells[place].wrapping_add(amount);
            dirty[place / ROWS] = 1;
        }
    }
}
