//! Covers clips and layers. Going from front to back, a group is entered at its end and left at its beginning.

use super::Cover;
use super::occlusion::Visibility;
use super::tiles::TileWalk;
use crate::band::bins::{Action, Entry, Step};
use crate::band::command::Command;
use crate::band::window::{tiles_of, within};
use crate::blend::coverage::Coverage;
use fearless_simd::Simd;

/// What is kept for a tile while a group is open.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outside {
    visibility: Visibility,
    /// The group's own. For a layer, `full` holds the columns that it acts on.
    coverage: Coverage,
}

impl Cover {
    #[inline(always)]
    pub(super) fn enter_layer(&mut self, step: &Step, command: Command) {
        let columns = step.bounds.columns();
        for tile in tiles_of(&columns) {
            let visibility = self.occlusion.tiles[tile as usize];
            let coverage =
                Coverage { full: within(tile, &columns) & visibility.shown(), ..Coverage::default() };
            self.outside.push(Outside { visibility, coverage });
            if coverage.full != 0 {
                self.commands[tile as usize].push(Command { coverage, ..command });
            }
        }
    }

    /// Its cells are `shift` columns right of its pixels. If it `is_exact`, areas inside may be relative to it.
    #[inline(always)]
    pub(super) fn enter_clip<S: Simd>(
        &mut self,
        simd: S,
        entry: &Entry,
        shift: i32,
        command: Command,
        is_exact: bool,
    ) {
        let columns = entry.step.bounds.columns();
        let tiles = tiles_of(&columns);
        let first = self.outside.len();
        // A tile that the clip's edges do not reach stays clipped.
        for visibility in &mut self.occlusion.tiles[tiles.start as usize..tiles.end as usize] {
            self.outside.push(Outside { visibility: *visibility, coverage: Coverage::default() });
            visibility.clipped = !0;
        }
        let mut walk = TileWalk::new(simd, entry, shift);
        for tile in tiles_of(&entry.columns) {
            let place = tiles.contains(&tile).then(|| first + (tile - tiles.start) as usize);
            let shown = place.map_or(0, |place| self.outside[place].visibility.shown());
            let whole = walk.next(tile, within(tile, &columns) & shown, self);
            let Some(place) = place else { continue };
            let outside = &mut self.outside[place];
            outside.coverage = whole;
            if entry.is_relative() {
                outside.coverage = self.alphas.divide(simd, whole, &outside.visibility.clip);
            }
            let inside = &mut self.occlusion.tiles[tile as usize];
            inside.clipped = !whole.painted();
            if is_exact {
                inside.clip = whole;
            }
            // Where a clip is full there is nothing to do.
            if outside.coverage.partial != 0 {
                self.commands[tile as usize].push(Command { coverage: outside.coverage, ..command });
            }
        }
    }

    #[inline(always)]
    pub(super) fn leave_group(&mut self, step: &Step, command: Command) {
        let is_clip = matches!(step.action, Action::BeginClip);
        let tiles = tiles_of(&step.bounds.columns());
        let first = self.outside.len() - tiles.len();
        for (tile, Outside { visibility, coverage }) in tiles.zip(self.outside.drain(first..)) {
            let current = &mut self.occlusion.tiles[tile as usize];
            let inside = std::mem::replace(current, visibility);
            // What is opaque inside a layer may be faded or masked, but inside a full clip it stays so.
            if is_clip {
                current.hidden |= inside.hidden & coverage.full;
            }
            let acts_on = if is_clip { coverage.partial } else { coverage.full };
            if acts_on != 0 {
                self.commands[tile as usize].push(Command { coverage, ..command });
            }
        }
    }
}
