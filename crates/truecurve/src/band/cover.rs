//! Goes through a band's steps from front to back, and lists for each tile what shows in it.

use super::bins::{Action, Bins, Entry, Step};
use super::command::{Command, Trace};
use super::opaque::Transmittance;
use super::sums::{AlphaStore, RowSums};
use crate::blend::coverage::Coverage;
use crate::coverage::Accumulator;
use crate::simd::{TILE, low_bits};
use crate::work::Meter;
use crate::{Error, RenderOptions};
use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x64};
use std::ops::Range;

/// Edges are solved in batches of about this many, so that small shapes fill the lanes together.
const BATCH: u32 = 128;
/// What solving an edge in a band counts as, and how many columns are summed in one step of painting.
const EDGE_STEPS: usize = 40;
const COLUMNS_PER_STEP: usize = 4;
/// A sheet ends once this many columns of coverage are stored (512 KiB), or more in a wide window.
const SHEET_ALPHAS: usize = 1 << 13;
/// In tiles, each of which keeps a surface while there are sheets.
const WIDEST_SHEET: usize = 256;
/// Where no sheet can end, and this many columns of coverage are stored (16 MiB), the band is drawn in
/// narrower parts.
const MOST_ALPHAS: usize = 1 << 18;
/// A column is hidden once the shapes in front of it let less than 2⁻¹² through, 0.06 of a level. Their
/// depth is counted in 255ths of that.
const DEPTH_PER_HALVING: f32 = 255. / 12.;

/// What stands between the step in hand and the finished tile.
#[derive(Debug, Clone, Copy, Default)]
struct Shield {
    /// Columns that later steps paint over.
    hidden: u64,
    /// Columns outside a clip.
    clipped: u64,
    /// The innermost clip that areas may be relative to.
    clip: Coverage,
}

#[derive(Default)]
pub(super) struct Cover {
    /// For each tile, from front to back.
    pub commands: Vec<Vec<Command>>,
    pub alphas: AlphaStore,
    pub cells: Accumulator,
    /// One for each area that has been covered, if edges are exact.
    pub traces: Vec<Trace>,
    transmittance: Transmittance,
    /// How many fragments of lines and of curves there were before this batch.
    fragments_before: [u32; 2],
    shields: Vec<Shield>,
    /// For each column, how much the translucent shapes in front of it hide.
    depths: Vec<[u8; TILE]>,
    /// The shields outside the open groups, each with its group's own coverage of that tile.
    outside: Vec<(Shield, Coverage)>,
    /// Entries whose edges are being solved: their bins, their index, and the shift of their columns.
    batch: Vec<(u32, u32, i32)>,
    batch_leaves_group: bool,
    /// How many bins have steps left to cover, and how many steps the last of those has.
    left: (usize, usize),
}

/// The part of a band to cover.
pub(super) struct Window<'a> {
    pub bins: &'a [Bins],
    pub band: usize,
    pub width: usize,
    pub tiles: Range<usize>,
    /// Whether enough translucent shapes count as opaque.
    pub sums_translucency: bool,
    pub has_exact_edges: bool,
    pub options: &'a RenderOptions,
}

/// The columns of a tile that are in `columns`.
#[inline(always)]
fn within(tile: i32, columns: &Range<i32>) -> u64 {
    let before = |column: i32| low_bits((column - tile * TILE as i32).max(0) as usize);
    before(columns.end) & !before(columns.start)
}

#[inline(always)]
fn tiles_of(columns: &Range<i32>) -> Range<i32> {
    columns.start >> 6..(columns.end + TILE as i32 - 1) >> 6
}

/// Why covering stopped.
pub(super) enum Covered {
    All,
    /// The commands are those of one sheet. Covering can go on once it has been painted.
    Sheet,
    /// The window takes too much memory, and should be split.
    TooMuch,
}

impl Window<'_> {
    /// The columns of cells for a batch. Edges reach a little past both sides, and tiles are read whole.
    fn room(&self) -> usize {
        2 * self.width + 4 * TILE
    }
}

impl Cover {
    /// Covers the next sheet, which is usually the only one.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        window: &Window<'_>,
        meter: &mut Meter,
    ) -> Result<Covered, Error> {
        self.alphas.reset();
        self.commands[window.tiles.clone()].iter_mut().for_each(Vec::clear);
        let has_sheets = window.sums_translucency && window.tiles.len() <= WIDEST_SHEET;
        let sheet_alphas =
            if has_sheets { SHEET_ALPHAS.max(8 * TILE * window.tiles.len()) } else { usize::MAX };
        let mut sheet_end = sheet_alphas;
        let (mut used, mut edges, mut batches) = (TILE as i32, 0, 0u32);
        let (bins_left, mut entries_left) = self.left;
        for (number, bins) in window.bins[..bins_left].iter().enumerate().rev() {
            let bin = &bins.bands[window.band];
            let count = std::mem::replace(&mut entries_left, usize::MAX);
            for (index, entry) in bin.entries.iter().enumerate().take(count).rev() {
                let step = &entry.step;
                let width = entry.columns.end - entry.columns.start;
                if edges >= BATCH || (used + width) as usize > window.room() {
                    self.finish_batch(simd, window, used);
                    (used, edges, batches) = (TILE as i32, 0, batches.wrapping_add(1));
                    if self.alphas.used > sheet_end && window.has_exact_edges {
                        // Shapes in two sheets can share a pixel, so nothing is painted yet.
                        self.hide_opaque(simd, window);
                        sheet_end = self.alphas.used + sheet_alphas;
                    } else if self.alphas.used > sheet_end && self.outside.is_empty() {
                        self.left = (number + 1, index + 1);
                        return Ok(Covered::Sheet);
                    }
                    if self.alphas.used > MOST_ALPHAS && window.tiles.len() > 1 {
                        return Ok(Covered::TooMuch);
                    }
                    if batches % 64 == 0 {
                        window.options.keep_going()?;
                    }
                }
                let paints = matches!(step.action, Action::Fill(_) | Action::Shade(_));
                self.batch_leaves_group |= matches!(step.action, Action::BeginClip | Action::BeginLayer);
                if paints && self.is_hidden(entry, step) {
                    continue;
                }
                meter.add_painting(
                    EDGE_STEPS * entry.edges.len() + width as usize / COLUMNS_PER_STEP,
                    window.options,
                )?;
                let shift = used - entry.columns.start;
                // Backwards, as the entries go, so that the processor sees one stream to fetch.
                for edge in bin.edges[entry.edges.start as usize..entry.edges.end as usize].iter().rev() {
                    self.cells.add(simd, edge, shift);
                }
                for change in &bin.changes[entry.changes.start as usize..entry.changes.end as usize] {
                    self.cells.step(
                        (change.column + shift) as usize,
                        change.row.into(),
                        change.amount.into(),
                    );
                }
                self.batch.push((number as u32, index as u32, shift));
                (used, edges) = (used + width, edges + entry.edges.len() as u32);
            }
        }
        self.finish_batch(simd, window, used);
        Ok(Covered::All)
    }

    /// Hides columns of a tile from the steps that are left.
    pub fn hide(&mut self, tile: usize, columns: u64) {
        self.shields[tile].hidden |= columns;
    }

    /// Hides the columns in which the commands so far let no light through, at any point.
    #[inline(always)]
    fn hide_opaque<S: Simd>(&mut self, simd: S, window: &Window<'_>) {
        for tile in window.tiles.clone() {
            let action = |command: &Command| {
                window.bins[command.bins as usize].bands[window.band].entries[command.entry as usize]
                    .step
                    .action
            };
            let (commands, alphas) = (&self.commands[tile], &self.alphas.columns);
            self.shields[tile].hidden |= self.transmittance.darken(simd, tile, commands, alphas, action);
        }
    }

    /// Goes to the front of a window.
    pub fn start(&mut self, window: &Window<'_>) {
        let tiles = window.width.div_ceil(TILE);
        self.left = (window.bins.len(), usize::MAX);
        self.cells.reserve(window.room() + TILE);
        self.cells.keeps_fragments = window.has_exact_edges;
        self.cells.fragments.iter_mut().for_each(|list| list.count = 0);
        self.fragments_before = [0; 2];
        self.traces.clear();
        self.transmittance.clear();
        self.outside.clear();
        self.commands.resize_with(tiles.max(self.commands.len()), Vec::new);
        self.depths.clear();
        self.depths.resize(tiles, [0; TILE]);
        self.shields.clear();
        self.shields.extend((0..tiles).map(|tile| {
            let shown = if window.tiles.contains(&tile) { low_bits(window.width - tile * TILE) } else { 0 };
            Shield { hidden: !shown, ..Shield::default() }
        }));
    }

    /// The shields are behind by a batch, and those of a group no longer hold once the batch has left it.
    #[inline(always)]
    fn is_hidden(&self, entry: &Entry, step: &Step) -> bool {
        let columns = entry.columns.start.max(step.bounds.left)..entry.columns.end.min(step.bounds.right);
        !self.batch_leaves_group
            && tiles_of(&columns)
                .all(|tile| within(tile, &columns) & !self.shields[tile as usize].hidden == 0)
    }

    #[inline(never)]
    fn finish_batch<S: Simd>(&mut self, simd: S, window: &Window<'_>, used: i32) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.cells.flush(simd);
                let counts = self.cells.fragments.each_ref().map(|list| list.count as u32);
                let before = std::mem::replace(&mut self.fragments_before, counts);
                let fragments = [before[0]..counts[0], before[1]..counts[1]];
                for position in 0..self.batch.len() {
                    let (number, index, shift) = self.batch[position];
                    let bins = &window.bins[number as usize];
                    let entry = &bins.bands[window.band].entries[index as usize];
                    let mut command = Command::new(&entry.step, window.band, number, index);
                    if window.has_exact_edges && entry.changes.is_empty() {
                        command.trace = self.traces.len() as u32;
                        self.traces.push(Trace::new(fragments.clone(), &entry.columns, shift));
                    }
                    match entry.step.action {
                        Action::Fill([.., alpha]) => self.paint(simd, window, entry, shift, command, alpha),
                        Action::Shade(shade) => {
                            self.paint(simd, window, entry, shift, command, shade.least_alpha)
                        }
                        _ => self.group(simd, entry, shift, command),
                    }
                }
                self.batch.clear();
                self.batch_leaves_group = false;
                self.cells.dirty[..used as usize].fill(0);
            },
        );
    }

    #[inline(always)]
    fn paint<S: Simd>(
        &mut self,
        simd: S,
        window: &Window<'_>,
        entry: &Entry,
        shift: i32,
        command: Command,
        alpha: f32,
    ) {
        let (step, mut sums) = (&entry.step, RowSums::new(simd));
        for tile in tiles_of(&entry.columns) {
            let mut nothing = Shield { hidden: !0, ..Shield::default() };
            let shield = self.shields.get_mut(tile as usize).unwrap_or(&mut nothing);
            let wanted = within(tile, &step.bounds.columns()) & !(shield.hidden | shield.clipped);
            let start = (tile * TILE as i32 + shift) as usize;
            let mut coverage = sums.next_tile(
                &mut self.cells,
                start,
                within(tile, &entry.columns),
                wanted,
                &mut self.alphas,
            );
            if coverage.painted() == 0 {
                continue;
            }
            if step.is_relative {
                coverage = self.alphas.divide(simd, coverage, &shield.clip);
            }
            self.commands[tile as usize].push(Command { coverage, hidden: shield.hidden, ..command });
            if alpha >= 1. {
                shield.hidden |= coverage.full;
            } else if coverage.full != 0 && window.sums_translucency && self.outside.is_empty() {
                let depths = &mut self.depths[tile as usize];
                let added = mask8x64::from_bitmask(simd, coverage.full)
                    .select(u8x64::splat(simd, depth(alpha)), u8x64::splat(simd, 0));
                let deeper = u8x64::load_array_ref(simd, depths).saturating_add(added);
                deeper.store_array(depths);
                shield.hidden |= deeper.simd_eq(255).to_bitmask();
            }
        }
    }

    /// Going backwards, a group is entered at its end.
    #[inline(always)]
    fn group<S: Simd>(&mut self, simd: S, entry: &Entry, shift: i32, command: Command) {
        let step = &entry.step;
        let (columns, first) = (step.bounds.columns(), self.outside.len());
        let tiles = tiles_of(&columns);
        if let Action::BeginClip | Action::BeginLayer = step.action {
            let is_clip = matches!(step.action, Action::BeginClip);
            for (tile, (outside, coverage)) in tiles.clone().zip(self.outside.drain(first - tiles.len()..)) {
                let inside = std::mem::replace(&mut self.shields[tile as usize], outside);
                if is_clip {
                    self.shields[tile as usize].hidden |= inside.hidden & coverage.full;
                }
                if if is_clip { coverage.partial } else { coverage.full } != 0 {
                    self.commands[tile as usize].push(Command { coverage, ..command });
                }
            }
            return;
        }
        self.outside.extend(tiles.clone().map(|tile| (self.shields[tile as usize], Coverage::default())));
        let wanted = |tile: i32, shield: &Shield| within(tile, &columns) & !(shield.hidden | shield.clipped);
        let Action::EndClip(is_exact) = step.action else {
            for (tile, (shield, coverage)) in tiles.zip(&mut self.outside[first..]) {
                coverage.full = wanted(tile, shield);
                if coverage.full != 0 {
                    self.commands[tile as usize].push(Command { coverage: *coverage, ..command });
                }
            }
            return;
        };
        tiles.clone().for_each(|tile| self.shields[tile as usize].clipped = !0);
        let mut sums = RowSums::new(simd);
        for tile in tiles_of(&entry.columns) {
            let outside =
                tiles.contains(&tile).then(|| &mut self.outside[first + (tile - tiles.start) as usize]);
            let wanted = outside.as_ref().map_or(0, |(shield, _)| wanted(tile, shield));
            let start = (tile * TILE as i32 + shift) as usize;
            let whole = sums.next_tile(
                &mut self.cells,
                start,
                within(tile, &entry.columns),
                wanted,
                &mut self.alphas,
            );
            let Some((before, coverage)) = outside else { continue };
            *coverage = if step.is_relative { self.alphas.divide(simd, whole, &before.clip) } else { whole };
            let shield = &mut self.shields[tile as usize];
            shield.clipped = !whole.painted();
            if is_exact {
                shield.clip = whole;
            }
            if coverage.partial != 0 {
                self.commands[tile as usize].push(Command { coverage: *coverage, ..command });
            }
        }
    }
}

/// A lower bound on how much a shape of this alpha hides. A float's bits are nearly its logarithm.
#[inline(always)]
fn depth(alpha: f32) -> u8 {
    let halvings = (1f32.to_bits() - (1. - alpha).to_bits()) as f32 / (1 << 23) as f32 - 0.087;
    (halvings * DEPTH_PER_HALVING) as u8
}
