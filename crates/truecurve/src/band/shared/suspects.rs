//! Finds the columns of a tile that have pixels with edges of two shapes, or with one edge and an uneven paint.

use super::boxes::Boxes;
use super::centroids;
use super::slopes::SteepPaint;
use super::view::Band;
use crate::band::bins::Action;
use crate::band::command::{BOXED, Command, Evenness};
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
    /// From front to back.
    pub steep_paints: Vec<SteepPaint>,
    /// Most pictures never need it.
    boxes: Option<Box<Boxes>>,
}

impl Default for Suspects {
    fn default() -> Self {
        Self { columns: 0, rows: [0; TILE], changes: 0, steep_paints: Vec::new(), boxes: None }
    }
}

impl Suspects {
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, band: &mut Band<'_>, tile: usize) {
        self.columns = 0;
        if band.commands[tile].iter().all(|command| command.coverage.partial == 0) {
            return;
        }
        let edged = edged_columns(&band.commands[tile]);
        self.changes = 1;
        let uneven = self.find_uneven(band, tile, &edged);
        self.columns = edged.twice | uneven;
        if self.columns == 0 {
            return;
        }
        let mut only_boxes = !uneven;
        for Command { coverage, trace, .. } in &band.commands[tile] {
            only_boxes &= if *trace == BOXED { !0 } else { !coverage.partial };
            let borders = (coverage.partial ^ coverage.partial << 1) | (coverage.full ^ coverage.full << 1);
            let matters = coverage.painted() & self.columns != 0;
            self.changes |= if matters { borders | (coverage.partial & coverage.stored) } else { 0 };
        }
        self.columns &= self.changes;
        only_boxes &= self.columns;
        if only_boxes != 0 {
            self.columns &=
                !self.boxes.get_or_insert_default().settle(simd, band, tile, only_boxes, self.changes);
            if self.columns == 0 {
                return;
            }
        }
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

    /// Those of the `edged` columns in which a paint or a blend mode may spoil a pixel. Each paint's evenness becomes
    /// that in this tile, and `self.steep_paints` is filled.
    #[inline(always)]
    fn find_uneven(&mut self, band: &mut Band<'_>, tile: usize, edged: &Edged) -> ColumnMask {
        self.steep_paints.clear();
        let corner = band.corner(tile);
        let mut uneven = 0;
        // Those whose paints bear one edge.
        let mut mild = 0;
        let commands = (0..).zip(&mut band.commands[tile]);
        for (number, command) in commands.filter(|(_, command)| command.evenness != Evenness::Even) {
            let columns = command.coverage.painted() & edged.once;
            let Action::Shade(shade) = command.step(band.bins, band.number).action else {
                uneven |= columns;
                continue;
            };
            command.evenness = Evenness::Even;
            if columns == 0 {
                continue;
            }
            let (shade, steepness) = band.bins[command.bins as usize].palette.in_tile(shade, corner, columns);
            command.evenness = Evenness::of(&shade);
            if command.evenness != Evenness::Even {
                let paint = SteepPaint { command: number, steepness };
                *(if paint.bears_one_edge() { &mut mild } else { &mut uneven }) |= columns;
                self.changes |= columns | columns << 1;
                self.steep_paints.push(paint);
            }
        }
        if mild != 0 {
            uneven |= mild & (edged.twice | !centroids::followed_columns(band, tile));
        }
        uneven
    }
}
