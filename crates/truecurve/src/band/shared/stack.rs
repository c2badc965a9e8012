//! The commands that act on one column of a tile, and how finely their paints need its pixels cut.

use super::parts::{Parts, Slope};
use super::view::{Band, Pixel};
use crate::band::bins::Action;
use crate::band::command::{Command, Evenness};
use crate::paint::Shade;
use crate::simd::has;
use fearless_simd::prelude::*;
use kurbo::Vec2;

/// How fast the paints of a column change.
#[derive(Debug, Clone, Copy, Default)]
struct Slopes {
    is_steep: bool,
    /// The rows in which any of them is so, as each paint's `Change` has them.
    kinked: [u64; 2],
    fine: u64,
}

/// A paint that jumps in some rows of a column.
#[derive(Debug, Clone, Copy)]
struct AbruptPaint {
    /// An index into the slab's bins.
    bins: usize,
    shade: Shade,
    rows: u64,
}

#[derive(Default)]
pub(super) struct Stack {
    /// Their numbers in the tile, from front to back.
    pub commands: Vec<u32>,
    column: Option<usize>,
    slopes: Slopes,
    abrupt_paints: Vec<AbruptPaint>,
}

impl Stack {
    #[inline(always)]
    pub fn start_tile(&mut self) {
        self.column = None;
    }

    /// How fast the paints change in a pixel. It gives `parts` their creases.
    #[inline(always)]
    pub fn slope<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        pixel: Pixel,
        parts: &mut Parts,
    ) -> Slope {
        parts.steps += self.list(simd, band, tile, pixel.column);
        parts.creases.clear();
        let for_kinks = self.slopes.kinked.iter().filter(|&&rows| has(rows, pixel.row)).count();
        let mut abrupt_paints =
            self.abrupt_paints.iter().filter(|paint| has(paint.rows, pixel.row)).peekable();
        if abrupt_paints.peek().is_none() {
            return Slope::Smooth(usize::from(self.slopes.is_steep) + for_kinks);
        }
        let corner = band.corner(tile) + Vec2::new(pixel.column as f64, pixel.row as f64);
        let add_creases = |paint: &AbruptPaint| {
            band.bins[paint.bins].palette.add_creases(paint.shade, corner, &mut parts.creases)
        };
        if abrupt_paints.all(add_creases) {
            // Between its creases, a paint may still run through its whole range.
            Slope::Smooth(1 + for_kinks.max(1))
        } else if has(self.slopes.fine, pixel.row) {
            Slope::Fine
        } else {
            Slope::Abrupt
        }
    }

    /// Lists the commands of a column, unless that has been done. Returns the steps of work that it took.
    #[inline(always)]
    pub fn list<S: Simd>(&mut self, simd: S, band: &Band<'_>, tile: usize, column: usize) -> usize {
        if self.column.replace(column) == Some(column) {
            return 0;
        }
        self.list_anew(simd, band, tile, column);
        band.commands[tile].len()
    }

    #[inline(never)]
    fn list_anew<S: Simd>(&mut self, simd: S, band: &Band<'_>, tile: usize, column: usize) {
        self.commands.clear();
        self.slopes = Slopes::default();
        self.abrupt_paints.clear();
        simd.vectorize(
            #[inline(always)]
            || {
                for (number, command) in (0..).zip(&band.commands[tile]) {
                    if !has(command.coverage.painted(), column) {
                        continue;
                    }
                    match band.action(command) {
                        // A clip does nothing where it is full.
                        Action::BeginClip | Action::EndClip(_) if has(command.coverage.full, column) => {
                            continue;
                        }
                        Action::Shade(shade) => self.note_slope(simd, band, tile, column, command, shade),
                        _ => {}
                    }
                    self.commands.push(number);
                }
            },
        );
    }

    #[inline(always)]
    fn note_slope<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        column: usize,
        command: &Command,
        shade: Shade,
    ) {
        self.slopes.is_steep |= command.evenness != Evenness::Even;
        if command.evenness != Evenness::Abrupt {
            return;
        }
        let top = band.corner(tile) + Vec2::new(column as f64, 0.);
        let change = band.palette(command).change(simd, shade, top);
        let is_painted = command.coverage.at(simd, column, &band.alphas.columns).simd_gt(0.);
        let shows = (is_painted & change.steepness.change.simd_gt(0.)).to_bitmask();
        let abrupt = change.abrupt & shows;
        for (all, own) in self.slopes.kinked.iter_mut().zip(change.kinked) {
            *all |= own & shows & !abrupt;
        }
        self.slopes.fine |= change.fine & shows;
        self.abrupt_paints.push(AbruptPaint { bins: command.bins as usize, shade, rows: abrupt });
    }
}
