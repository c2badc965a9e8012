//! The pixels of one tile, while it is being painted.

use super::colors::{ALPHA, Colors, between, from_columns, over, splat, to_columns};
use super::coverage::{Alphas, Coverage};
use super::merge::Merge;
use crate::simd::{Bits, Column, ColumnMask, ROWS, TILE, has, low_bits};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// The squares of sixteen columns in a tile.
const SQUARES: usize = TILE / ROWS;
/// Where a surface keeps its plain colours: after the columns of the tile.
const PLAIN: usize = TILE;

/// The pixels of a tile. Columns that nothing has told apart share a plain colour, and cost nothing. At first the
/// whole tile has one. Once a shape covers some of its squares and not others, each has its own.
#[derive(Clone)]
pub(crate) struct Surface {
    columns: [[Column; 4]; TILE + SQUARES],
    /// What a square's number is masked with to find its plain colour: 0 while there is only one.
    square_mask: usize,
    /// The columns that have pixels of their own.
    pub own: ColumnMask,
    /// For the surface of a group, the index of the one that was being drawn on when it began.
    pub parent: usize,
}

impl Surface {
    pub fn new() -> Self {
        Self { columns: [[Column::default(); 4]; TILE + SQUARES], square_mask: 0, own: 0, parent: 0 }
    }

    #[inline(always)]
    pub fn clear<S: Simd>(&mut self, simd: S, color: [f32; 4]) {
        self.own = 0;
        self.square_mask = 0;
        self.store(PLAIN, splat(simd, color));
    }

    /// Whether all its pixels are sure to be the same.
    #[inline(always)]
    pub fn is_one_color(&self) -> bool {
        self.own == 0 && self.square_mask == 0
    }

    /// The plain colour around a column.
    #[inline(always)]
    pub fn plain<S: Simd>(&self, simd: S, column: usize) -> Colors<S> {
        self.load(simd, self.plain_index(column))
    }

    #[inline(always)]
    fn plain_index(&self, column: usize) -> usize {
        PLAIN + ((column / ROWS) & self.square_mask) % SQUARES
    }

    /// Gives each square a plain colour of its own.
    #[inline(always)]
    fn split(&mut self) {
        if std::mem::replace(&mut self.square_mask, SQUARES - 1) == 0 {
            let plain = self.columns[PLAIN];
            self.columns[PLAIN + 1..].fill(plain);
        }
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, column: usize) -> Colors<S> {
        self.load(
            simd,
            std::hint::select_unpredictable(has(self.own, column), column % TILE, self.plain_index(column)),
        )
    }

    #[inline(always)]
    pub fn pixel(&self, column: usize, row: usize) -> [f32; 4] {
        let index = if has(self.own, column) { column } else { self.plain_index(column) };
        self.columns[index].each_ref().map(|channel| channel.0[row])
    }

    #[inline]
    pub fn set_pixel(&mut self, column: usize, row: usize, color: [f32; 4]) {
        if !has(self.own, column) {
            self.columns[column] = self.columns[self.plain_index(column)];
            self.mark(1 << column);
        }
        for (channel, value) in self.columns[column].iter_mut().zip(color) {
            channel.0[row] = value;
        }
    }

    /// Takes effect once the column is [`mark`](Self::mark)ed.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, column: usize, colors: Colors<S>) {
        self.store(column % TILE, colors);
    }

    /// Source over, for a column that is then [`mark`](Self::mark)ed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blend<S: Simd>(&mut self, column: usize, source: Colors<S>, coverage: f32x16<S>) {
        self.set(column, over(source, self.get(coverage.token(), column), coverage));
    }

    /// Says that these columns now have pixels of their own. Once for a whole mask is quicker than once for each.
    #[inline(always)]
    pub fn mark(&mut self, columns: ColumnMask) {
        self.own |= columns;
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, index: usize) -> Colors<S> {
        from_columns(simd, &self.columns[index])
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, index: usize, colors: Colors<S>) {
        self.columns[index] = to_columns(colors);
    }

    /// Paints one colour. What becomes of the `hidden` columns does not matter.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        color: [f32; 4],
        coverage: &Coverage,
        hidden: ColumnMask,
        alphas: &Alphas,
    ) {
        let source = splat(simd, color);
        let whole = f32x16::splat(simd, 1.);
        for column in Bits(coverage.partial) {
            self.blend(column, source, coverage.partial_at(simd, column, alphas));
        }
        self.mark(coverage.partial);
        let mut full = coverage.full;
        if full == 0 {
            return;
        }
        // Where every plain column that shows is covered, they are all painted at once, and stay plain.
        let settled = self.own | hidden | full;
        let mut at_once = 0;
        if settled == ColumnMask::MAX && self.square_mask == 0 {
            self.store(PLAIN, over(source, self.plain(simd, 0), whole));
            at_once = full;
        } else {
            for left in Bits(whole_squares(settled) & !whole_squares(!full)) {
                self.split();
                self.store(self.plain_index(left), over(source, self.plain(simd, left), whole));
                at_once |= full & low_bits(ROWS) << left;
            }
        }
        // An opaque colour makes the other columns that it covers there plain again.
        self.own &= if color[ALPHA] >= 1. { !at_once } else { !0 };
        full &= self.own | !at_once;
        for column in Bits(full) {
            self.blend(column, source, whole);
        }
        self.mark(full);
    }

    #[inline(always)]
    pub fn copy_from<S: Simd>(&mut self, simd: S, other: &Self, columns: ColumnMask) {
        for column in Bits(columns) {
            self.set(column, other.get(simd, column));
        }
        self.mark(columns);
    }

    /// Puts all of `front` over it.
    #[inline(always)]
    pub fn cover_with<S: Simd>(&mut self, simd: S, front: &Self) {
        let columns = self.own | front.own;
        let whole = f32x16::splat(simd, 1.);
        for column in Bits(columns) {
            self.blend(column, front.get(simd, column), whole);
        }
        self.split();
        for left in (0..TILE).step_by(ROWS) {
            self.store(self.plain_index(left), over(front.plain(simd, left), self.plain(simd, left), whole));
        }
        self.mark(columns);
    }

    /// Ends a clip: along its edge, goes back toward the pixels from `before` it.
    #[inline(always)]
    pub fn restore<S: Simd>(&mut self, simd: S, before: &Self, clip: &Coverage, alphas: &Alphas) {
        for column in Bits(clip.partial) {
            let inside = clip.partial_at(simd, column, alphas);
            self.set(column, between(before.get(simd, column), self.get(simd, column), inside));
        }
        self.mark(clip.partial);
    }

    /// Merges `layer` into the given columns, in the rows where `rows` is 1 and not 0.
    #[inline(never)]
    pub fn merge<S: Simd>(
        &mut self,
        simd: S,
        layer: &Self,
        merge: Merge,
        mut columns: ColumnMask,
        rows: &Column,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                for left in (0..TILE).step_by(ROWS) {
                    if layer.plain(simd, left)[ALPHA][0] == 0. && !merge.acts_everywhere() {
                        columns &= layer.own | !(low_bits(ROWS) << left);
                    }
                }
                let rows = rows.load(simd);
                for column in Bits(columns) {
                    let backdrop = self.get(simd, column);
                    let merged = merge.apply(layer.get(simd, column), backdrop);
                    self.set(column, between(backdrop, merged, rows));
                }
                self.mark(columns);
            },
        );
    }
}

/// The first column of each square that has all its columns in `columns`.
#[inline(always)]
fn whole_squares(mut columns: ColumnMask) -> ColumnMask {
    const FIRST_COLUMNS: ColumnMask = ColumnMask::MAX / ((1 << ROWS) - 1);
    for reach in [1, 2, 4, 8] {
        columns &= columns >> reach;
    }
    columns & FIRST_COLUMNS
}
