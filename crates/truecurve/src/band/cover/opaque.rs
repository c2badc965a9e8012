//! Finds the columns of a crowded band that many small shapes hide between them.
//!
//! Only the pixels that a shape covers whole are counted, so what is hidden is hidden at every point, however the
//! shapes' edges lie.

use crate::band::bins::Action;
use crate::band::command::Command;
use crate::band::window::Window;
use crate::blend::coverage::Alphas;
use crate::simd::{Bits, Column, ROWS, TILE};
use fearless_simd::prelude::*;

/// What lets less than this through hides the rest: 0.06 of a level.
pub(in crate::band) const SEEN_THROUGH: f32 = 1. / 4096.;

/// What is known of one tile.
#[derive(Clone)]
struct Known {
    /// The most light that gets through each pixel.
    light: [Column; TILE],
    /// How many commands that allows for, and how many of their groups are open.
    commands: usize,
    depth: usize,
}

#[derive(Default)]
pub(super) struct Transmittance {
    tiles: Vec<Known>,
    /// The tile of the band that the first of them is.
    first: usize,
}

impl Transmittance {
    pub fn clear(&mut self) {
        self.tiles.clear();
    }

    /// Allows for the commands that a tile has gained, and returns its opaque columns. Tiles come in order.
    #[inline(always)]
    pub fn darken<S: Simd>(
        &mut self,
        simd: S,
        window: &Window<'_>,
        tile: usize,
        commands: &[Command],
        alphas: &Alphas,
    ) -> u64 {
        if self.tiles.is_empty() {
            self.first = tile;
        }
        if self.tiles.len() <= tile - self.first {
            self.tiles.push(Known { light: [Column([1.; ROWS]); TILE], commands: 0, depth: 0 });
        }
        let known = &mut self.tiles[tile - self.first];
        for command in &commands[std::mem::replace(&mut known.commands, commands.len())..] {
            let alpha = match command.step(window.bins, window.band).action {
                Action::Fill([.., alpha]) => alpha,
                Action::Shade(shade) => shade.least_alpha,
                Action::EndClip(_) | Action::EndLayer(_) => {
                    known.depth += 1;
                    continue;
                }
                Action::BeginClip | Action::BeginLayer => {
                    known.depth -= 1;
                    continue;
                }
            };
            for column in Bits(if known.depth == 0 { command.coverage.painted() } else { 0 }) {
                let light = known.light[column].load(simd);
                let is_whole = command.coverage.at(simd, column, alphas).simd_ge(1. - SEEN_THROUGH);
                known.light[column].store(is_whole.select(light * (1. - alpha), light));
            }
        }
        let mut opaque = 0;
        for (column, light) in known.light.iter().enumerate() {
            opaque |= u64::from(light.load(simd).simd_lt(SEEN_THROUGH).all_true()) << column;
        }
        opaque
    }
}
