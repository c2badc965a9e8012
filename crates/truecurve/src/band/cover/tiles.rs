//! Gives an entry's coverage, one tile after another.

use super::Cover;
use crate::band::bins::Entry;
use crate::band::sums::RowSums;
use crate::band::window::{tiles_of, within};
use crate::blend::coverage::Coverage;
use crate::simd::{Bits, ColumnMask, TILE, dispatch_wide};
use fearless_simd::{Level, Simd};

pub(super) struct TileWalk<'a, S: Simd> {
    simd: S,
    entry: &'a Entry,
    /// How many columns its cells are to the right of its pixels.
    shift: i32,
    sums: RowSums<S>,
}

impl<'a, S: Simd> TileWalk<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, entry: &'a Entry, shift: i32) -> Self {
        Self { simd, entry, shift, sums: RowSums::new(simd) }
    }

    /// Every tile of the entry must be asked for, in order, as that clears its cells.
    #[inline(always)]
    pub fn next(&mut self, tile: i32, wanted: ColumnMask, cover: &mut Cover) -> Coverage {
        let own = within(tile, &self.entry.columns);
        let first_cell = (tile * TILE as i32 + self.shift) as usize;
        let coverage = match self.entry.upright_box() {
            Some(area) => area.in_tile(self.simd, tile, wanted & own, &mut cover.alphas),
            None => self.sums.next_tile(&mut cover.cells, first_cell, own, wanted, &mut cover.alphas),
        };
        if cover.alphas.keeps_leans {
            let leans = Leans { entry: self.entry, tile, first_cell, coverage };
            leans.store(self.simd.level(), cover);
        }
        coverage
    }
}

/// A tile whose coverage has just been stored.
struct Leans<'a> {
    entry: &'a Entry,
    tile: i32,
    first_cell: usize,
    coverage: Coverage,
}

impl Leans<'_> {
    #[inline(never)]
    fn store(&self, level: Level, cover: &mut Cover) {
        let Coverage { partial, stored, first, .. } = self.coverage;
        let Cover { alphas, moments, .. } = cover;
        let stored = (first as usize + 1..).zip(Bits(stored));
        dispatch_wide!(level, simd => match self.entry.upright_box() {
            Some(_) if partial == 0 => {}
            Some(area) => {
                alphas.set_moments(first as usize, area.middle().moments(simd));
                for (index, column) in stored {
                    alphas.set_moments(index, area.slice(self.tile * TILE as i32 + column as i32).moments(simd));
                }
            }
            None => {
                if self.tile == tiles_of(&self.entry.columns).start {
                    moments.start_rows();
                }
                alphas.set_moments(first as usize, moments.between_edges(simd));
                for (index, column) in stored {
                    alphas.set_moments(index, moments.take(simd, self.first_cell + column));
                }
            }
        });
    }
}
