//! Settles whole columns in which every edge is that of an upright box, as in heat maps and bar charts.
//!
//! Two boxes overlap in a box. So the light that gets through those in front is 1, plus a sum of boxes with
//! weights, and what the next one catches of it is a sum of areas in closed form. The only error is rounding.

use super::few::DARK;
use super::view::Band;
use crate::band::bins::Action;
use crate::band::command::BOXED;
use crate::band::upright::{Slice, UprightBox};
use crate::simd::{Bits, Column, ColumnMask, TILE};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

/// A column with more boxes, or whose light has more terms, is left to be settled pixel by pixel.
const MOST_BOXES: usize = 16;
const MOST_TERMS: usize = 48;

/// A box that is painted with one alpha.
struct Painted {
    area: UprightBox,
    alpha: f32,
    /// An index into the tile's commands.
    command: usize,
}

/// What is added to the light inside a rectangle.
#[derive(Clone, Copy, Default)]
struct Term {
    slice: Slice,
    weight: f32,
}

pub(super) struct Boxes {
    painted: Vec<Painted>,
    /// For each column, indices into those, from front to back, and how many there are.
    members: [[u32; MOST_BOXES]; TILE],
    counts: [u32; TILE],
    terms: [Term; MOST_TERMS],
    /// The new coverages in the column in hand.
    shares: [Column; MOST_BOXES],
}

impl Default for Boxes {
    fn default() -> Self {
        Self {
            painted: Vec::new(),
            members: [[0; MOST_BOXES]; TILE],
            counts: [0; TILE],
            terms: [Term::default(); MOST_TERMS],
            shares: [Column::default(); MOST_BOXES],
        }
    }
}

impl Boxes {
    /// Corrects the coverages in those of `columns` that it can, and returns them. They must have no edge of another
    /// kind. `changes` has the columns that are not like the one before.
    #[inline(never)]
    pub fn settle<S: Simd>(
        &mut self,
        simd: S,
        band: &mut Band<'_>,
        tile: usize,
        columns: ColumnMask,
        changes: ColumnMask,
    ) -> ColumnMask {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut settled = 0;
                for column in Bits(self.list(band, tile, columns, changes)) {
                    let count = self.counts[column] as usize;
                    if count > MOST_BOXES || self.find_shares(simd, tile, column).is_none() {
                        continue;
                    }
                    // Nothing is in front of the first, so its coverage stands.
                    for (&member, share) in self.members[column][..count].iter().zip(&self.shares).skip(1) {
                        let command = &band.commands[tile][self.painted[member as usize].command];
                        band.alphas.columns[command.coverage.index(column)] = *share;
                    }
                    settled |= 1 << column;
                }
                settled
            },
        )
    }

    /// Lists the boxes of each column. Returns the columns in which they go straight over each other.
    #[inline(always)]
    fn list(
        &mut self,
        band: &mut Band<'_>,
        tile: usize,
        mut columns: ColumnMask,
        changes: ColumnMask,
    ) -> ColumnMask {
        self.painted.clear();
        self.counts = [0; TILE];
        for (number, command) in band.commands[tile].iter_mut().enumerate() {
            let edged = command.coverage.partial & columns;
            if edged == 0 && command.trace == BOXED {
                continue;
            }
            let entry = command.entry(band.bins, band.number);
            if let Action::EndLayer(_) = entry.step.action {
                columns &= !command.coverage.full;
            }
            let (Some(area), Some(alpha)) = (entry.upright_box(), entry.step.action.one_alpha()) else {
                columns &= !edged;
                continue;
            };
            band.alphas.separate(&mut command.coverage, changes);
            for column in Bits(edged) {
                self.members[column][self.counts[column] as usize % MOST_BOXES] = self.painted.len() as u32;
                self.counts[column] += 1;
            }
            self.painted.push(Painted { area, alpha, command: number });
        }
        columns
    }

    /// Gives each box of a column the share that it has of the light that reaches it. `None` if there are too many
    /// terms.
    #[inline(always)]
    fn find_shares<S: Simd>(&mut self, simd: S, tile: usize, column: usize) -> Option<()> {
        let mut light = f32x16::splat(simd, 1.);
        let mut terms = 0;
        let members = &self.members[column][..self.counts[column] as usize];
        for (&member, share) in members.iter().zip(&mut self.shares) {
            let Painted { ref area, alpha, .. } = self.painted[member as usize];
            let own = area.slice((tile * TILE + column) as i32);
            let mut caught = own.coverage(simd);
            let in_front = terms;
            for number in 0..in_front {
                let Term { slice, weight } = self.terms[number];
                let Some(common) = slice.meet(&own) else { continue };
                caught = common.coverage(simd).mul_add(weight, caught);
                if common == slice {
                    self.terms[number].weight -= alpha * weight;
                } else {
                    *self.terms.get_mut(terms)? = Term { slice: common, weight: -alpha * weight };
                    terms += 1;
                }
            }
            *self.terms.get_mut(terms)? = Term { slice: own, weight: -alpha };
            terms += 1;
            share.store((caught / light.max(DARK)).max(0.).min(1.));
            light = caught.mul_add(-alpha, light);
        }
        Some(())
    }
}
