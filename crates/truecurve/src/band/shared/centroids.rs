//! Finds where in each pixel a steep gradient shows, so that it can be shaded there and not at the centre.
//!
//! An edge's *lean* is the way from the centroid of what is outside it to that of what is inside. Going from front to
//! back, the centroid of the light that is left is kept for each pixel. A shape that gets the share `a` of that light
//! shows at that point plus `1 - a` times its lean, and what it takes moves the light the other way.
//!
//! That is exact for one edge. For several it is exact if they coincide or cross at right angles, and is otherwise
//! off by the amount that [`slopes`](super::slopes) allows for.

use super::few::DARK;
use super::view::Band;
use crate::band::bins::Action;
use crate::band::command::{Command, Evenness};
use crate::paint::Offsets;
use crate::simd::{Bits, Column, ColumnMask, TILE, has};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::Vec2;

/// The offsets of this many take up to 32 MiB. A tile with more is shaded at its centres.
const MOST_PAINTS: usize = 4096;

/// A command that is shaded off its centres in some columns.
struct Shifted {
    command: usize,
    columns: ColumnMask,
    /// An index into the offsets.
    first: usize,
}

#[derive(Default)]
pub(super) struct Centroids {
    /// From front to back.
    shifted: Vec<Shifted>,
    offsets: Vec<[Column; 2]>,
    /// The centroid of the light in each column, from the centres of its pixels.
    light: Vec<[Column; 2]>,
    /// For each command from the back, the columns that have a steep paint behind it.
    steep_behind: Vec<ColumnMask>,
}

/// The columns of a tile in which centroids can be followed: each paint goes straight over the others, and is no image
/// with an alpha of its own in each pixel.
#[inline(always)]
pub(super) fn followed_columns(band: &Band<'_>, tile: usize) -> ColumnMask {
    let spoilt = |command: &Command| match band.action(command) {
        Action::EndLayer(_) => command.coverage.full,
        Action::EndClip(_) => command.coverage.partial,
        Action::Shade(shade) if !shade.has_one_alpha && band.palette(command).is_image(shade) => {
            command.coverage.partial
        }
        _ => 0,
    };
    let steep_paints = band.commands[tile].iter().filter(|command| command.evenness != Evenness::Even);
    if !band.alphas.keeps_leans || steep_paints.count() > MOST_PAINTS {
        return 0;
    }
    band.commands[tile].iter().fold(!0, |columns, command| columns & !spoilt(command))
}

impl Centroids {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.shifted.clear();
    }

    /// Those of a command of the tile that they were last found for.
    #[inline]
    pub fn of(&self, command: usize) -> Offsets<'_> {
        let Ok(found) = self.shifted.binary_search_by_key(&command, |shifted| shifted.command) else {
            return Offsets::default();
        };
        let Shifted { columns, first, .. } = self.shifted[found];
        Offsets { columns, values: &self.offsets[first..] }
    }

    /// For a tile whose coverages have been corrected.
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, band: &Band<'_>, tile: usize) {
        let commands = &band.commands[tile];
        let mut steep = 0;
        self.steep_behind.clear();
        for command in commands.iter().rev() {
            self.steep_behind.push(steep);
            steep |= if command.evenness == Evenness::Even { 0 } else { command.coverage.painted() };
        }
        if steep == 0 {
            return;
        }
        let followed = steep & followed_columns(band, tile);
        self.offsets.clear();
        self.light.resize(TILE, Default::default());
        // The columns that have had an edge. In the others the light is even.
        let mut edged = 0;
        for (number, command) in commands.iter().enumerate() {
            let partial = command.coverage.partial & followed;
            for column in Bits(partial & !edged) {
                self.light[column] = Default::default();
            }
            edged |= partial;
            let columns = command.coverage.painted() & edged;
            if command.evenness != Evenness::Even && columns != 0 {
                self.shifted.push(Shifted { command: number, columns, first: self.offsets.len() });
                self.add_offsets(simd, band, command, columns);
            }
            let lit_behind = partial & self.steep_behind[commands.len() - 1 - number];
            if lit_behind != 0 {
                self.take_light(simd, band, tile, command, lit_behind);
            }
        }
    }

    #[inline(always)]
    fn add_offsets<S: Simd>(&mut self, simd: S, band: &Band<'_>, command: &Command, columns: ColumnMask) {
        let coverage = &command.coverage;
        for column in Bits(columns) {
            let mut offset = self.light[column];
            if has(coverage.partial, column) {
                let outside = -coverage.partial_at(simd, column, &band.alphas.columns) + 1.;
                for (offset, lean) in offset.iter_mut().zip(&band.alphas.leans[coverage.index(column)]) {
                    offset.store(within_pixel(lean.load(simd).mul_add(outside, offset.load(simd))));
                }
            }
            self.offsets.push(offset);
        }
    }

    #[inline(always)]
    fn take_light<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        command: &Command,
        columns: ColumnMask,
    ) {
        let action = band.action(command);
        for column in Bits(columns) {
            let alpha = match action {
                Action::Shade(shade) if !shade.has_one_alpha => {
                    let top = band.corner(tile) + Vec2::new(column as f64, 0.);
                    band.palette(command).alphas_in_column(simd, shade, top)
                }
                _ => f32x16::splat(simd, action.least_alpha().unwrap_or(0.)),
            };
            let share = command.coverage.partial_at(simd, column, &band.alphas.columns);
            let taken = alpha * share;
            let pull = taken * (share - 1.) * (-taken + 1.).max(DARK).approximate_recip();
            for (light, lean) in
                self.light[column].iter_mut().zip(&band.alphas.leans[command.coverage.index(column)])
            {
                light.store(within_pixel(lean.load(simd).mul_add(pull, light.load(simd))));
            }
        }
    }
}

#[inline(always)]
fn within_pixel<S: Simd>(offset: f32x16<S>) -> f32x16<S> {
    offset.max(-0.5).min(0.5)
}
