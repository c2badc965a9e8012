//! Covers an area that is painted.

use super::Cover;
use super::tiles::TileWalk;
use crate::band::bins::Entry;
use crate::band::command::Command;
use crate::band::window::{Window, tiles_of, within};
use fearless_simd::Simd;

impl Cover {
    /// Gives `command` to each tile that the area shows in. Its cells are `shift` columns right of its pixels.
    #[inline(always)]
    pub(super) fn add_area<S: Simd>(
        &mut self,
        simd: S,
        window: &Window<'_>,
        entry: &Entry,
        shift: i32,
        command: Command,
    ) {
        let step = &entry.step;
        let alpha = step.action.least_alpha().unwrap_or(0.);
        // What is in a group may be faded later, so only an opaque paint hides there.
        let sums_translucency = window.sums_translucency && self.outside.is_empty();
        let mut walk = TileWalk::new(simd, entry, shift);
        for tile in tiles_of(&entry.columns) {
            // A tile outside the band is summed too, which clears its cells.
            let shown = self.occlusion.tiles.get(tile as usize).map_or(0, |visibility| visibility.shown());
            let wanted = within(tile, &step.bounds.columns()) & shown;
            let mut coverage = walk.next(tile, wanted, self);
            if coverage.painted() == 0 {
                continue;
            }
            let tile = tile as usize;
            let visibility = &mut self.occlusion.tiles[tile];
            if entry.is_relative() {
                coverage = self.alphas.divide(simd, coverage, &visibility.clip);
            }
            self.commands[tile].push(Command { coverage, hidden: visibility.hidden, ..command });
            if alpha >= 1. {
                visibility.hidden |= coverage.full;
            } else if coverage.full != 0 && sums_translucency {
                self.occlusion.deepen(simd, tile, coverage.full, alpha);
            }
        }
    }
}
