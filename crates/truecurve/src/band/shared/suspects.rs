//! Finds the columns of a tile that have pixels with edges of two shapes, or with one edge and an uneven paint.

use super::view::Band;
use crate::band::bins::Action;
use crate::band::command::{Command, Evenness};
use crate::coverage::ONE;
use crate::simd::{Bits, ColumnMask, ROWS, TILE, has};
use fearless_simd::prelude::*;

/// A coverage this near to 0 or 1 is the rounding of an edge along the pixel's side.
pub(super) const SLIVER: f32 = 1.5 / ONE as f32;

/// The columns of a tile that have edges.
struct Edged {
    once: ColumnMask,
    /// Those of two commands that have rows in common.
    twice: ColumnMask,
}

#[inline(always)]
fn edged_columns(commands: &[Command]) -> Edged {
    let mut seen = [0; ROWS];
    let mut twice = [0; ROWS];
    let mut once = 0;
    for command in commands {
        let partial = command.coverage.partial;
        once |= partial;
        for row in 0..ROWS {
            let in_row = if has(command.rows.into(), row) { partial } else { 0 };
            twice[row] |= seen[row] & in_row;
            seen[row] |= in_row;
        }
    }
    Edged { once, twice: twice.into_iter().fold(0, |all, row| all | row) }
}

/// Whether edges of two shapes may meet in a pixel of a tile.
pub(in crate::band) fn has_shared_columns(commands: &[Command]) -> bool {
    edged_columns(commands).twice != 0
}

pub(super) struct Suspects {
    /// The columns that need a closer look. One that is like the column before it is left out.
    pub columns: ColumnMask,
    /// For each of those, the rows that do, one bit each.
    pub rows: [u16; TILE],
    /// The columns in which some coverage, or some steep paint, is not as in the column before.
    pub changes: ColumnMask,
    /// For each uneven paint, the most that its colour changes across a pixel.
    pub steepness: Vec<f32>,
}

impl Default for Suspects {
    fn default() -> Self {
        Self { columns: 0, rows: [0; TILE], changes: 0, steepness: Vec::new() }
    }
}

impl Suspects {
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, band: &mut Band<'_>, tile: usize) {
        let edged = edged_columns(&band.commands[tile]);
        self.changes = 1;
        let uneven = self.find_uneven(band, tile, edged.once);
        self.columns = edged.twice | uneven;
        if self.columns == 0 {
            return;
        }
        for Command { coverage, .. } in &band.commands[tile] {
            let borders = (coverage.partial ^ coverage.partial << 1) | (coverage.full ^ coverage.full << 1);
            let matters = coverage.painted() & self.columns != 0;
            self.changes |= if matters { borders | (coverage.partial & coverage.stored) } else { 0 };
        }
        self.columns &= self.changes;
        self.find_rows(simd, band, tile);
        for column in Bits(uneven) {
            self.rows[column] = !0;
        }
        self.columns &=
            (0..TILE).fold(0, |columns, column| columns | u64::from(self.rows[column] != 0) << column);
    }

    /// Finds the pixels of the suspect columns that have two edges.
    #[inline(always)]
    fn find_rows<S: Simd>(&mut self, simd: S, band: &Band<'_>, tile: usize) {
        let mut once = [0; TILE];
        let mut twice = [0; TILE];
        let alphas = &band.alphas.columns[..];
        for Command { coverage: area, .. } in &band.commands[tile] {
            for column in Bits(area.partial & self.columns) {
                let coverage = area.partial_at(simd, column, alphas);
                let edged = coverage.mul_add(-coverage, coverage).simd_gt(SLIVER).to_bitmask() as u16;
                twice[column] |= once[column] & edged;
                once[column] |= edged;
            }
        }
        self.rows = twice;
    }

    /// How many columns, from this one on, are alike.
    #[inline(always)]
    pub fn run_from(&self, column: usize) -> u8 {
        let later = self.changes >> column >> 1;
        (1 + later.trailing_zeros()).min(ColumnMask::BITS - column as u32) as u8
    }

    /// Those of the `edged` columns in which one edge is enough to spoil a pixel. Each paint's evenness becomes that
    /// in this tile, and `self.steepness` is filled.
    #[inline(always)]
    fn find_uneven(&mut self, band: &mut Band<'_>, tile: usize, edged: ColumnMask) -> ColumnMask {
        self.steepness.clear();
        let corner = band.corner(tile);
        let mut uneven = 0;
        for command in band.commands[tile].iter_mut().filter(|command| command.evenness != Evenness::Even) {
            let columns = command.coverage.painted() & edged;
            let Action::Shade(shade) = command.step(band.bins, band.number).action else {
                uneven |= columns;
                continue;
            };
            command.evenness = Evenness::Even;
            if columns == 0 {
                continue;
            }
            let shade = band.bins[command.bins as usize].palette.in_tile(shade, corner, columns);
            command.evenness = Evenness::of(&shade);
            if command.evenness != Evenness::Even {
                uneven |= columns;
                self.changes |= columns | columns << 1;
                self.steepness.push(shade.change);
            }
        }
        uneven
    }
}
