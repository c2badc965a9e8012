//! Goes through a band's steps from front to back, and lists for each tile what shows in it.
//!
//! Edges are solved in a [`batch`] of several steps. Then each step's cells are summed into its coverage, and become
//! a command in each tile where it is not hidden: [`areas`] does that for paints, and [`groups`] for clips and
//! layers. [`occlusion`] keeps track of what is hidden.

mod areas;
mod batch;
mod groups;
mod occlusion;
mod opaque;
mod tiles;

use super::bins::Action;
use super::command::{Command, Trace};
use super::sums::AlphaStore;
use super::window::Window;
use crate::Error;
use crate::coverage::{Accumulator, Moments};
use crate::simd::{ColumnMask, TILE, dispatch_wide};
use crate::work::Meter;
use batch::{Batch, Waiting};
use fearless_simd::Level;
use fearless_simd::prelude::*;
use groups::Outside;
use occlusion::Occlusion;
use opaque::Transmittance;

pub(super) use opaque::SEEN_THROUGH;

/// A sheet ends once this many columns of coverage are stored (512 KiB), or more in a wide window.
const SHEET_ALPHAS: usize = 1 << 13;
const SHEET_ALPHAS_PER_TILE: usize = 8 * TILE;
/// In tiles, each of which keeps a surface while there are sheets.
const WIDEST_SHEET: usize = 256;
/// Where no sheet can end, and this many columns of coverage are stored (16 MiB), the band is drawn in
/// narrower windows.
const MOST_ALPHAS: usize = 1 << 18;
/// How often the deadline is looked at.
const BATCHES_PER_CHECK: u32 = 64;

/// Why covering stopped.
pub(super) enum Covered {
    All,
    /// The commands are those of one [sheet](super::front). Covering can go on once it has been painted.
    Sheet,
    /// The window takes too much memory, and should be split.
    TooMuch,
}

/// The steps that have yet to be covered.
#[derive(Debug, Clone, Copy, Default)]
struct Remaining {
    bins: usize,
    /// Of the last of those bins.
    entries: usize,
}

#[derive(Default)]
pub(super) struct Cover {
    /// For each tile, from front to back.
    pub commands: Vec<Vec<Command>>,
    pub alphas: AlphaStore,
    pub cells: Accumulator,
    /// One for each area that has been covered, if edges are exact.
    pub traces: Vec<Trace>,
    moments: Moments,
    batch: Batch,
    occlusion: Occlusion,
    transmittance: Transmittance,
    /// For each open group, one for each of its tiles.
    outside: Vec<Outside>,
    remaining: Remaining,
}

impl Cover {
    /// Goes to the front of a window.
    pub fn start(&mut self, window: &Window<'_>) {
        self.remaining = Remaining { bins: window.bins.len(), entries: usize::MAX };
        self.batch.clear();
        self.cells.reserve(batch::room(window) + TILE);
        self.cells.start_fragments(window.has_exact_edges);
        self.moments.start(if window.keeps_moments { batch::room(window) + TILE } else { 0 });
        self.traces.clear();
        self.transmittance.clear();
        self.outside.clear();
        self.occlusion.start(window);
        self.commands.resize_with(window.width.div_ceil(TILE).max(self.commands.len()), Vec::new);
    }

    /// Covers the next sheet, which is usually the only one.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        window: &Window<'_>,
        meter: &mut Meter,
    ) -> Result<Covered, Error> {
        self.alphas.reset(window.keeps_moments);
        self.commands[window.tiles.clone()].iter_mut().for_each(Vec::clear);
        let mut sheet_end = sheet_size(window);
        let mut batches = 0u32;
        for number in (0..self.remaining.bins).rev() {
            let bin = &window.bins[number].bands[window.band];
            let count = std::mem::replace(&mut self.remaining.entries, usize::MAX);
            for (index, entry) in bin.entries.iter().enumerate().take(count).rev() {
                if !self.batch.has_room_for(entry, window) {
                    self.finish_batch(simd, window);
                    if self.alphas.used > sheet_end && window.has_exact_edges {
                        // Shapes in two sheets can share a pixel, so nothing is painted yet.
                        self.hide_opaque(simd, window);
                        sheet_end = self.alphas.used + sheet_size(window);
                    } else if self.alphas.used > sheet_end && self.outside.is_empty() {
                        self.remaining = Remaining { bins: number + 1, entries: index + 1 };
                        return Ok(Covered::Sheet);
                    }
                    if self.alphas.used > MOST_ALPHAS && window.tiles.len() > 1 {
                        return Ok(Covered::TooMuch);
                    }
                    batches = batches.wrapping_add(1);
                    if batches.is_multiple_of(BATCHES_PER_CHECK) {
                        window.options.keep_going()?;
                    }
                }
                // What is hidden is known only up to the last batch, and no longer holds outside its group.
                if !self.batch.leaves_group && self.occlusion.hides(entry) {
                    continue;
                }
                meter.add_painting(batch::steps(entry), window.options)?;
                let traces = window.has_exact_edges.then_some(&mut self.traces);
                self.batch.add(simd, bin, number, index, &mut self.cells, traces);
            }
        }
        self.finish_batch(simd, window);
        Ok(Covered::All)
    }

    /// Hides columns of a tile from the steps that are left.
    pub fn hide(&mut self, tile: usize, columns: ColumnMask) {
        self.occlusion.tiles[tile].hidden |= columns;
    }

    /// Hides the columns in which the commands so far let no light through, at any point.
    #[inline(always)]
    fn hide_opaque<S: Simd>(&mut self, simd: S, window: &Window<'_>) {
        for tile in window.tiles.clone() {
            let opaque =
                self.transmittance.darken(simd, window, tile, &self.commands[tile], &self.alphas.columns);
            self.hide(tile, opaque);
        }
    }

    #[inline(never)]
    fn add_moments(&mut self, level: Level) {
        dispatch_wide!(level, simd => self.moments.catch_up(simd, &self.cells.fragments));
    }

    /// Turns the steps of the batch into commands.
    #[inline(never)]
    fn finish_batch<S: Simd>(&mut self, simd: S, window: &Window<'_>) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.cells.flush(simd);
                if window.keeps_moments {
                    self.add_moments(simd.level());
                }
                for position in 0..self.batch.waiting.len() {
                    let Waiting { bins, entry: index, shift, trace } = self.batch.waiting[position];
                    let entry = window.bins[bins as usize].entry(window.band, index);
                    let command = Command { trace, ..Command::new(&entry.step, window.band, bins, index) };
                    match entry.step.action {
                        Action::Fill(_) | Action::Shade(_) => {
                            self.add_area(simd, window, entry, shift, command)
                        }
                        Action::EndClip(is_exact) => self.enter_clip(simd, entry, shift, command, is_exact),
                        Action::EndLayer(_) => self.enter_layer(&entry.step, command),
                        Action::BeginClip | Action::BeginLayer => self.leave_group(&entry.step, command),
                    }
                }
                self.cells.dirty[..self.batch.columns as usize].fill(0);
                self.batch.clear();
            },
        );
    }
}

/// How many columns of coverage a sheet holds.
fn sheet_size(window: &Window<'_>) -> usize {
    let has_sheets = window.sums_translucency && window.tiles.len() <= WIDEST_SHEET;
    if has_sheets { SHEET_ALPHAS.max(SHEET_ALPHAS_PER_TILE * window.tiles.len()) } else { usize::MAX }
}
