//! The exact area that edges give each pixel of a band.
//!
//! | Step | Module | One lane for each |
//! |---|---|---|
//! | Edges wait until they fill a vector, and are cut to their heights | [`edge`] | edge |
//! | The pixels that they pass through are counted and numbered | [`stairs`] | edge |
//! | Where the edge enters and leaves each pixel is solved for | [`passage`] | pixel |
//! | The area beside it is found | [`area`] | pixel |
//! | If pixels may be shared, the way through it is kept | [`keep`] | pixel |
//! | If a gradient is steep, where the area lies is found | [`moments`] | pixel |
//!
//! The areas are then summed into columns of [`Cells`]. Heights are multiples of 2⁻¹⁴ and are summed as
//! integers, so nothing drifts along a row. Each edge in a pixel is good to about 5e-4 of it.

mod area;
mod edge;
pub(crate) mod fragments;
mod keep;
mod moments;
mod passage;
mod roots;
mod stairs;
#[cfg(test)]
mod tests;
mod twin;

pub(crate) use edge::{Edge, LONGEST, ONE};
pub(crate) use moments::Moments;

use crate::simd::{ROWS, TILE};
use area::Outputs;
use edge::Group;
use fearless_simd::prelude::*;
use fragments::FragmentList;
use passage::{Passage, Trail};
use stairs::Staircases;

/// Amounts wait to be added in one long loop, while they still fit the fastest cache.
const MOST_PENDING: usize = 768;

/// For each row of a column: in the high half, the height that edges add to all pixels on the right, and in
/// the low half, the area that they add to this one. Both wrap, as only their final sums are in range.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Cells(pub [i32; ROWS]);

/// Gathers edges, and sums their areas into columns of cells.
#[derive(Default)]
pub(crate) struct Accumulator {
    pub cells: Vec<Cells>,
    /// Nonzero for each column that has been added to.
    pub dirty: Vec<u8>,
    /// Lines, then curves.
    groups: [Group; 2],
    pending: Pending,
    /// Those of lines, then those of curves. They are kept only if `keeps_fragments`.
    pub fragments: [FragmentList; 2],
    keeps_fragments: bool,
}

/// Amounts that have been solved for, and are yet to be added to their cells.
#[derive(Default)]
struct Pending {
    /// The lists only grow: the first `count` of each are in use.
    count: usize,
    places: Vec<i32>,
    amounts: Vec<i32>,
}

impl Accumulator {
    /// Makes room for this many columns, all clear.
    pub fn reserve(&mut self, columns: usize) {
        if self.cells.len() < columns {
            self.cells.resize(columns, Cells::default());
            // The flags are read a whole tile at a time.
            self.dirty.resize(columns + TILE, 0);
        }
    }

    /// Forgets the fragments so far, and says whether to keep those to come.
    pub fn start_fragments(&mut self, keeps_fragments: bool) {
        self.keeps_fragments = keeps_fragments;
        self.fragments.iter_mut().for_each(FragmentList::clear);
    }

    /// How many lines and curves have been added since then, if their fragments are kept.
    #[inline(always)]
    pub fn edge_counts(&self) -> [u32; 2] {
        [0, 1].map(|kind| (self.fragments[kind].edge_count + self.groups[kind].count) as u32)
    }

    /// Adds an edge, `shift` columns to the right. It counts once [`flush`](Self::flush) has been called.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, edge: &Edge, shift: i32) {
        let group = &mut self.groups[usize::from(edge.is_curve & 1)];
        group.push(simd, edge, shift);
        if group.count == S::f32s::LEN {
            self.solve(simd, edge.is_curve != 0);
        }
    }

    /// Adds `change` to the coverage of a pixel and of all on its right.
    #[inline(always)]
    pub fn step(&mut self, column: usize, row: usize, change: i32) {
        const BOTH_HALVES: i32 = 1 << 16 | 1;
        let cell = &mut self.cells[column].0[row % ROWS];
        *cell = cell.wrapping_add(change.wrapping_mul(BOTH_HALVES));
        self.dirty[column] = 1;
    }

    /// Brings the cells up to date with all the edges that have been added.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S) {
        for curved in [false, true] {
            if self.groups[usize::from(curved)].count > 0 {
                self.solve(simd, curved);
            }
        }
        self.add_pending();
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, curved: bool) {
        if curved { self.solve_group::<S, true>(simd) } else { self.solve_group::<S, false>(simd) }
    }

    /// Out of line, so that all who add edges share one copy of the kernel.
    #[inline(never)]
    fn solve_group<S: Simd, const CURVED: bool>(&mut self, simd: S) {
        simd.vectorize(
            #[inline(always)]
            || {
                let group = &mut self.groups[usize::from(CURVED)];
                let stairs = Staircases::new(simd, group.lanes::<S, CURVED>(simd));
                let edges = std::mem::take(&mut group.count);
                self.solve_pixels::<S, CURVED>(simd, &stairs, edges);
                if self.pending.count > MOST_PENDING {
                    self.add_pending();
                }
            },
        );
    }

    #[inline(always)]
    fn solve_pixels<S: Simd, const CURVED: bool>(&mut self, simd: S, stairs: &Staircases<S>, edges: usize) {
        let lanes = 2 * S::f32s::LEN;
        // The last turn writes all its lanes, whether they have pixels or not.
        let room = stairs.pixel_count + lanes;
        let list = &mut self.fragments[usize::from(CURVED)];
        let Outputs { places, amounts } = self.pending.spare(room);
        if self.keeps_fragments {
            list.reserve(room, S::f32s::LEN);
            let starts = stairs.before.to_int::<S::i32s>() + list.count as i32;
            starts.store_slice(&mut list.starts[list.edge_count..][..S::f32s::LEN]);
            list.edge_count += edges;
            list.starts[list.edge_count] = (list.count + stairs.pixel_count) as i32;
        }
        let mut trail = Trail::new(simd);
        let outputs = places.chunks_exact_mut(lanes).zip(amounts.chunks_exact_mut(lanes));
        // Found a turn ahead, the owners are off the long chain of steps that each pixel waits for.
        let mut next_turn = stairs.turn(0);
        for (first, (places, amounts)) in (0..stairs.pixel_count).step_by(lanes).zip(outputs) {
            let turn = std::mem::replace(&mut next_turn, stairs.turn(first + lanes));
            let passage = Passage::<S, CURVED>::solve(stairs, &turn, &mut trail);
            let mut outputs = Outputs { places, amounts };
            passage.store_amounts(stairs, &turn, &mut outputs);
            if self.keeps_fragments {
                passage.store_fragments(stairs, &turn, &outputs, list, list.count + first);
            }
        }
        list.count += if self.keeps_fragments { stairs.pixel_count } else { 0 };
        self.pending.count += stairs.pixel_count;
    }

    fn add_pending(&mut self) {
        let cells: &mut [i32] = bytemuck::cast_slice_mut(&mut self.cells);
        // Cut to the length of the cells, the flags need no check of their own bounds.
        let dirty = &mut self.dirty[..cells.len().div_ceil(ROWS)];
        let count = std::mem::take(&mut self.pending.count);
        for (&place, &amount) in self.pending.places[..count].iter().zip(&self.pending.amounts) {
            let place = place as u32 as usize;
            cells[place] = cells[place].wrapping_add(amount);
            dirty[place / ROWS] = 1;
        }
    }
}

impl Pending {
    /// At least `room` slots after those in use.
    #[inline(always)]
    fn spare(&mut self, room: usize) -> Outputs<'_> {
        if self.places.len() < self.count + room {
            self.places.resize(self.count + room, 0);
            self.amounts.resize(self.count + room, 0);
        }
        Outputs { places: &mut self.places[self.count..], amounts: &mut self.amounts[self.count..] }
    }
}
