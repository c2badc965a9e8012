//! Sums an area's cells along its rows into coverage, one tile at a time.

use crate::blend::coverage::Coverage;
use crate::coverage::{Accumulator, ONE};
use crate::simd::{Bits, Column, ROWS, TILE};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u8x64};

/// Full coverage, in the high half of a cell.
const WHOLE: i32 = ONE << 16;

/// The store behind a band's [`Coverage`]s.
#[derive(Default)]
pub(super) struct AlphaStore {
    /// Only grows: the first `used` are in use.
    pub columns: Vec<Column>,
    pub used: usize,
    /// For each column, the leans of its edges in x and y: the way from the centroid of what is outside
    /// them to that of what is inside. They count only if `keeps_leans`.
    pub leans: Vec<[Column; 2]>,
    pub keeps_leans: bool,
}

impl AlphaStore {
    pub fn reset(&mut self, keeps_leans: bool) {
        if self.columns.is_empty() {
            self.columns.push(Column([1.; ROWS]));
        }
        self.keeps_leans = keeps_leans;
        self.used = 1;
    }

    /// Makes sure that one more tile will fit.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.columns.len() <= self.used + TILE {
            self.columns.resize(self.used + TILE + 1, Column::default());
        }
    }

    #[inline(always)]
    fn make_room_for_leans(&mut self) {
        if self.leans.len() < self.columns.len() {
            self.leans.resize(self.columns.len(), Default::default());
        }
    }

    /// Gives a column that has its coverage the leans that go with these first moments.
    #[inline(always)]
    pub fn set_moments<S: Simd>(&mut self, index: usize, moments: [f32x16<S>; 2]) {
        /// With less variance than this, the moments are mostly rounding.
        const LEAST_VARIANCE: f32 = 4. / ONE as f32;
        self.make_room_for_leans();
        let coverage = self.columns[index].load(moments[0].token());
        let per_variance = coverage.mul_add(-coverage, coverage).max(LEAST_VARIANCE).approximate_recip();
        for (lean, moment) in self.leans[index].iter_mut().zip(&moments) {
            lean.store((*moment * per_variance).max(-1.).min(1.));
        }
    }

    /// There must be [room](Self::make_room) for it.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, column: f32x16<S>) {
        self.columns[self.used].store(column);
        self.used += 1;
    }

    /// Gives each of `columns` in which an area is partial a place of its own, so that it can be changed alone.
    /// They must include the first of each run of partial columns.
    #[inline(always)]
    pub fn separate(&mut self, area: &mut Coverage, columns: u64) {
        if columns & area.partial & !area.stored == 0 {
            return;
        }
        self.make_room();
        let separated =
            Coverage { stored: (area.stored | columns) & area.partial, first: self.used as u32 - 1, ..*area };
        for column in Bits(separated.stored) {
            self.columns[self.used] = self.columns[area.index(column)];
            if self.keeps_leans {
                self.make_room_for_leans();
                self.leans[self.used] = self.leans[area.index(column)];
            }
            self.used += 1;
        }
        *area = separated;
    }

    /// The share of `clip` that `area`, which lies inside it, covers.
    #[inline(always)]
    pub fn divide<S: Simd>(&mut self, simd: S, area: Coverage, clip: &Coverage) -> Coverage {
        if area.partial & clip.partial == 0 {
            return area;
        }
        self.make_room();
        let mut share = Coverage { stored: area.partial, first: self.used as u32 - 1, ..area };
        for column in Bits(area.partial) {
            let inside = area.partial_at(simd, column, &self.columns);
            let whole = clip.at(simd, column, &self.columns);
            // Where the clip is empty any share will do, and a whole one can hide what is behind.
            let fills = (inside + 4. / ONE as f32).simd_ge(whole);
            self.push(fills.select(f32x16::splat(simd, 1.), inside / whole));
            share.full |= u64::from(fills.all_true()) << column;
        }
        share.partial &= !share.full;
        share
    }
}

/// The state of the sums at the left of a tile.
pub(super) struct RowSums<S: Simd> {
    carried: i32x16<S>,
    /// 1 if the last column was dirty, was full, or was empty.
    last: [u64; 3],
}

impl<S: Simd> RowSums<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { carried: i32x16::splat(simd, 0), last: [0, 0, 1] }
    }

    /// Sums and clears the tile whose first column is `start` in `cells`. The area's cells are in the
    /// columns `within`, and coverage is wanted for the columns `wanted`.
    #[inline(always)]
    pub fn next_tile(
        &mut self,
        cells: &mut Accumulator,
        start: usize,
        within: u64,
        wanted: u64,
        store: &mut AlphaStore,
    ) -> Coverage {
        let simd = self.carried.token();
        let dirty =
            u8x64::from_slice(simd, &cells.dirty[start..start + TILE]).simd_ne(0).to_bitmask() & within;
        // The column after a dirty one is stored too, to stand for all the clean ones that follow.
        let stored = dirty | dirty << 1 | self.last[0];
        store.make_room();
        let first = store.used;
        let cells = &mut cells.cells[start..start + TILE];
        let alphas = &mut store.columns[first..=first + TILE];
        alphas[0].store(to_alpha(self.carried));
        let mut full = 0;
        let mut empty = 0;
        let mut count = 0;
        for column in Bits(stored) {
            let cell = i32x16::load_array_ref(simd, &cells[column].0);
            cells[column].0 = [0; ROWS];
            let coverage = self.carried + (cell << 16);
            self.carried += (cell + 0x8000) & !0xffff;
            alphas[1 + count % TILE].store(to_alpha(coverage));
            count += 1;
            full |= u64::from(coverage.simd_ge(WHOLE).all_true()) << column;
            empty |= u64::from(coverage.simd_le(0).all_true()) << column;
        }
        let full = spread(full, self.last[1], stored);
        let empty = spread(empty, self.last[2], stored);
        self.last = [dirty >> 63, full >> 63, empty >> 63];
        let partial = wanted & !(full | empty);
        store.used += if partial == 0 { 0 } else { count + 1 };
        Coverage { full: full & wanted, partial, stored, first: first as u32 }
    }
}

#[inline(always)]
fn to_alpha<S: Simd>(coverage: i32x16<S>) -> f32x16<S> {
    (coverage.to_float::<f32x16<S>>() * (1. / WHOLE as f32)).max(0.).min(1.)
}

/// Gives each column that is not `stored` the flag of the last that is, or else `before`. Adding one at
/// the start of a run of ones carries through it.
#[inline(always)]
fn spread(flags: u64, before: u64, stored: u64) -> u64 {
    let starts = (flags << 1 | before) & !stored;
    flags | ((!stored).wrapping_add(starts) ^ !stored) & !stored
}
