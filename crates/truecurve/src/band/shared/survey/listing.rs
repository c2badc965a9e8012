//! Puts the pixels of a tile on the roster, once the survey has been through its commands.

use super::Survey;
use crate::band::shared::roster::{Repainted, Roster, Run, Shared, SharerId};
use crate::band::shared::view::Pixel;
use crate::simd::{Bits, ROWS, TILE, has};
use fearless_simd::prelude::*;
use fearless_simd::u32x16;

/// A pixel is left to blending if that is sure to be this near: a tenth of a level.
const BLENDING_ERROR: f32 = 4e-4;

/// Some pixels of a tile: for each column, one bit for each row.
struct Pixels([u16; TILE]);

impl Pixels {
    /// From left to right. Going through four columns at a time leaves fewer ends of loops to guess.
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(Pixel)) {
        for (number, columns) in self.0.as_chunks::<4>().0.iter().enumerate() {
            let bits = columns.iter().rev().fold(0, |bits, &rows| bits << ROWS | u64::from(rows));
            for bit in Bits(bits) {
                visit(Pixel { column: 4 * number + bit / ROWS, row: bit % ROWS });
            }
        }
    }
}

impl Survey {
    /// The tile's runs of edges start with `first_run`.
    #[inline(always)]
    pub(super) fn list_pixels<S: Simd>(&self, simd: S, tile: usize, first_run: usize, roster: &mut Roster) {
        let mut pairs = Pixels([0; TILE]);
        let mut others = Pixels([0; TILE]);
        let mut listed = Pixels([0; TILE]);
        for column in Bits(self.suspects.columns) {
            let sums = &self.sums.columns[column];
            let counts = u32x16::load_array_ref(simd, &sums.count.0);
            let uneven = self.uneven_rows(column) & counts.simd_gt(0).to_bitmask();
            let wrong = uneven | sums.error.load(simd).simd_gt(BLENDING_ERROR).to_bitmask();
            pairs.0[column] = (wrong & !uneven & counts.simd_eq(2).to_bitmask()) as u16;
            others.0[column] = wrong as u16 & !pairs.0[column];
            listed.0[column] = wrong as u16;
        }
        keep_rows(&listed, first_run, roster);

        let mut found = std::mem::take(&mut roster.pairs);
        pairs.for_each(
            #[inline(always)]
            |pixel| {
                let back = self.shared_at(pixel).last;
                let front = roster.in_front_of(back);
                if roster.goes_over(front, back) {
                    found.push([back, front]);
                } else {
                    others.0[pixel.column] |= 1 << pixel.row;
                }
            },
        );
        roster.pairs = found;
        others.for_each(
            #[inline(always)]
            |pixel| self.list_other(tile, pixel, roster),
        );
    }

    /// The rows of a column in which any edge is too much for blending.
    #[inline(always)]
    fn uneven_rows(&self, column: usize) -> u64 {
        if has(self.found.not_affine, column) { !0 } else { self.slopes.steep_rows(column) }
    }

    #[inline(always)]
    fn shared_at(&self, pixel: Pixel) -> Shared {
        let sums = &self.sums.columns[pixel.column];
        Shared { last: SharerId::new(sums.last.0[pixel.row], pixel.row), count: sums.count.0[pixel.row] }
    }

    #[inline(always)]
    fn list_other(&self, tile: usize, pixel: Pixel, roster: &mut Roster) {
        let shared = self.shared_at(pixel);
        let is_one_group =
            roster.sharers_of(shared).skip(1).all(|front| roster.goes_over(front, shared.last));
        if !is_one_group || has(self.uneven_rows(pixel.column), pixel.row) {
            roster.repainted.push(Repainted {
                shared,
                column: (tile * TILE + pixel.column) as u32,
                has_shades: has(self.found.shaded, pixel.column),
                run: self.suspects.run_from(pixel.column),
            });
        } else if shared.count == 3 {
            let middle = roster.in_front_of(shared.last);
            roster.triples.push([shared.last, middle, roster.in_front_of(middle)]);
        } else {
            roster.crowds.push(shared);
        }
    }
}

/// Cuts the columns of edges from `first_run` on down to the `listed` pixels, and drops the runs that have none.
#[inline(always)]
fn keep_rows(listed: &Pixels, first_run: usize, roster: &mut Roster) {
    let mut kept = first_run;
    for number in first_run..roster.runs.len() {
        let Run { trace, edged } = roster.runs[number].clone();
        let mut any_rows = 0;
        for edged in &mut roster.edged[edged.start as usize..edged.end as usize] {
            edged.rows &= u32::from(listed.0[edged.column as usize % TILE]);
            any_rows |= edged.rows;
        }
        roster.runs[kept] = Run { trace, edged };
        kept += usize::from(any_rows != 0);
    }
    roster.runs.truncate(kept);
}
