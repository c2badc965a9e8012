//! The bands that are in memory at once, and how each is cut into windows.

use super::bins::{Action, Bins, Entry};
use super::command::Command;
use super::window::Window;
use crate::simd::TILE;
use crate::{Edges, Error, RenderOptions};
use fearless_simd::Level;
use std::ops::Range;

/// Each window looks at all the entries of its band.
const MOST_PLANNED_WINDOWS: usize = 8;

/// The moments of a band this wide take 24 MiB.
const WIDEST_WITH_MOMENTS: usize = 1 << 16;

/// All that the bands of one slab share.
pub(crate) struct Slab<'a> {
    pub bins: &'a [Bins],
    pub level: Level,
    /// Premultiplied.
    pub background: [f32; 4],
    /// Whether to draw over the target's pixels.
    pub keep: bool,
    pub sums_translucency: bool,
    pub options: &'a RenderOptions,
}

impl Slab<'_> {
    /// A bound on the steps that painting its tiles can take.
    pub fn most_steps(&self, width: usize, bands: usize) -> u64 {
        let entries: usize =
            self.bins.iter().flat_map(|bins| &bins.bands[..bands]).map(|bin| bin.entries.len()).sum();
        let roughly = entries as u64 * width as u64 * u64::from(Command::MOST_COLUMN_STEPS);
        if roughly <= self.options.painting_left() {
            return roughly;
        }
        let entries = self.bins.iter().flat_map(|bins| &bins.bands[..bands]).flat_map(|bin| &bin.entries);
        entries.map(|entry| entry.most_columns() * u64::from(Command::column_steps(&entry.step.action))).sum()
    }

    fn window(&self, band: usize, width: usize, tiles: Range<usize>, keeps_moments: bool) -> Window<'_> {
        Window {
            bins: self.bins,
            band,
            width,
            tiles,
            sums_translucency: self.sums_translucency,
            has_exact_edges: self.has_exact_edges(),
            keeps_moments,
            options: self.options,
        }
    }

    fn has_exact_edges(&self) -> bool {
        self.options.edges == Edges::Exact
    }

    fn has_steep_gradients(&self, band: usize) -> bool {
        let is_steep =
            |entry: &Entry| matches!(entry.step.action, Action::Shade(shade) if shade.can_spoil_an_edge());
        self.bins.iter().any(|bins| !bins.palette.is_empty() && bins.bands[band].entries.iter().any(is_steep))
    }

    /// With exact edges, all of a window's coverage and fragments are kept until it is painted. A crowd of small
    /// shapes is cut into windows beforehand, which keeps those in the cache. Wide shapes would be solved in each.
    fn least_windows(&self, band: usize) -> usize {
        const ENTRIES_PER_WINDOW: usize = 4096;
        let lists = || self.bins.iter().map(|bins| &bins.bands[band].entries);
        let entries: usize = lists().map(Vec::len).sum();
        if !self.has_exact_edges() || entries <= ENTRIES_PER_WINDOW {
            return 1;
        }
        let columns: usize = lists().flatten().map(|entry| entry.columns.len()).sum();
        if columns > entries * TILE / 2 {
            1
        } else {
            entries.div_ceil(ENTRIES_PER_WINDOW).min(MOST_PLANNED_WINDOWS)
        }
    }

    /// Hands `visit` a band's tiles: all at once, or fewer each time that it answers that they were too many.
    pub(super) fn for_each_window(
        &self,
        band: usize,
        width: usize,
        mut visit: impl FnMut(Window<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let tiles = width.div_ceil(TILE);
        let mut first = 0;
        let mut count = tiles.div_ceil(self.least_windows(band));
        let keeps_moments =
            self.has_exact_edges() && width <= WIDEST_WITH_MOMENTS && self.has_steep_gradients(band);
        while first < tiles {
            self.options.keep_going()?;
            let end = tiles.min(first + count);
            if visit(self.window(band, width, first..end, keeps_moments))? {
                first = end;
            } else {
                count = count.div_ceil(4);
            }
        }
        Ok(())
    }
}
