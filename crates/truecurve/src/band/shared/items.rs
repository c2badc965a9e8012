//! Finds the columns of a tile that may have shared pixels, and lists what is drawn in each.

use super::Tile;
use crate::band::bins::Action;
use crate::band::command::Command;
use crate::blend::Merge;
use crate::paint::Shade;
use crate::simd::{Bits, ROWS, TILE};

/// What a command does, as seen from the front.
#[derive(Debug, Clone, Copy)]
pub(super) enum Part {
    /// With its alpha.
    Fill(f32),
    /// Its `change` is that in this tile.
    Shade(Shade),
    /// What follows is inside a clip or a layer, up to the matching `Leave`.
    EnterClip,
    EnterLayer(Merge),
    Leave,
}

/// A command that acts on a column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub command: u32,
    pub part: Part,
}

pub(super) struct Items {
    /// From front to back.
    columns: [Vec<Item>; TILE],
    /// The columns in which some coverage, or some steep paint, is not as in the column before.
    pub changes: u64,
    /// For each command, the most that its colour changes across a pixel, if it is uneven.
    steepness: Vec<f32>,
}

impl Default for Items {
    fn default() -> Self {
        Self { columns: [const { Vec::new() }; TILE], changes: 0, steepness: Vec::new() }
    }
}

/// The columns of a tile that have edges.
struct Edged {
    once: u64,
    /// Those of two commands that have rows in common.
    twice: u64,
}

#[inline(always)]
fn edged_columns(commands: &[Command]) -> Edged {
    let mut seen = [0u64; ROWS];
    let mut edged = Edged { once: 0, twice: 0 };
    for command in commands {
        let partial = command.coverage.partial;
        edged.once |= partial;
        for (row, seen) in seen.iter_mut().enumerate() {
            let in_row = if command.rows >> row & 1 != 0 { partial } else { 0 };
            edged.twice |= *seen & in_row;
            *seen |= in_row;
        }
    }
    edged
}

/// Whether edges of two shapes may meet in a pixel of a tile.
pub(in crate::band) fn has_shared_columns(commands: &[Command]) -> bool {
    edged_columns(commands).twice != 0
}

impl Items {
    #[inline(always)]
    pub fn in_column(&self, column: usize) -> &[Item] {
        &self.columns[column % TILE]
    }

    /// Returns the columns that need a closer look, and lists their items.
    #[inline(always)]
    pub fn gather(&mut self, tile: &Tile<'_>) -> u64 {
        let edged = edged_columns(tile.commands);
        self.changes = 1;
        let suspects = edged.twice | self.find_uneven(tile, edged.once);
        if suspects == 0 {
            return 0;
        }
        for column in Bits(suspects) {
            self.columns[column].clear();
        }
        let mut steepness = self.steepness.iter();
        for (number, command) in (0..).zip(tile.commands.iter()) {
            let coverage = &command.coverage;
            let change = if command.is_uneven { steepness.next().copied().unwrap_or(0.) } else { 0. };
            if coverage.painted() & suspects == 0 {
                continue;
            }
            let borders = (coverage.partial ^ coverage.partial << 1) | (coverage.full ^ coverage.full << 1);
            self.changes |= borders | (coverage.partial & coverage.stored);
            // A clip does nothing where it is full.
            let (part, columns) = match tile.action(command) {
                Action::Fill([.., alpha]) => (Part::Fill(alpha), coverage.painted()),
                Action::Shade(shade) => (Part::Shade(Shade { change, ..shade }), coverage.painted()),
                Action::EndClip(_) => (Part::EnterClip, coverage.partial),
                Action::BeginClip => (Part::Leave, coverage.partial),
                Action::EndLayer(merge) => (Part::EnterLayer(merge), coverage.full),
                Action::BeginLayer => (Part::Leave, coverage.full),
            };
            for column in Bits(columns & suspects) {
                self.columns[column].push(Item { command: number, part });
            }
        }
        suspects
    }

    /// Those of the `edged` columns in which one edge is enough to spoil a pixel. Fills `self.steepness`.
    #[inline(always)]
    fn find_uneven(&mut self, tile: &Tile<'_>, edged: u64) -> u64 {
        self.steepness.clear();
        let mut uneven = 0;
        for command in tile.commands.iter().filter(|command| command.is_uneven) {
            let columns = command.coverage.painted() & edged;
            let mut change = 0.;
            match tile.action(command) {
                _ if columns == 0 => {}
                Action::Shade(shade) => {
                    change =
                        tile.bins[command.bins as usize].palette.most_change(shade, tile.corner, columns);
                    if (Shade { change, ..shade }).can_spoil_an_edge() {
                        uneven |= columns;
                        self.changes |= columns | columns << 1;
                    }
                }
                _ => uneven |= columns,
            }
            self.steepness.push(change);
        }
        uneven
    }
}
