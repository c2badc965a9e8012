//! The pixels that blending would get wrong, and the shapes that have an edge in each.
//!
//! What is known of those shapes is kept by columns, as it is found sixteen rows at a time. In each row, a column of
//! edges points to the next one toward the front, so a pixel needs to know only its hindmost.

use super::view::Band;
use crate::simd::{Column, ROWS, TILE};
use std::ops::Range;

/// A number for each row of a column.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Numbers(pub [u32; ROWS]);

/// What a command is like, apart from where it is.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Owner {
    /// An index into its tile's commands.
    pub command: u32,
    /// The least alpha of its paint, and whether that holds at every point.
    pub alpha: f32,
    pub has_one_alpha: bool,
    /// The most that it can change a point.
    pub strength: f32,
}

/// A command's edges in one column.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Edged {
    pub owner: Owner,
    /// Where its coverage is in the band's alphas.
    pub index: u32,
    /// The same for shapes that go straight over each other.
    pub group: u32,
    /// The column of the band, and the rows in which an edge shows, one bit each.
    pub column: u32,
    pub rows: u32,
}

/// What an [`Edged`] found in each row.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct EdgedRows {
    /// The most light that reaches it.
    pub light: Column,
    pub in_front: Numbers,
}

/// The columns of edges that an area has in one tile.
#[derive(Debug, Clone)]
pub(super) struct Run {
    pub trace: u32,
    pub edged: Range<u32>,
}

/// A shape in a pixel: the number of an [`Edged`], and a row.
#[derive(Debug, Clone, Copy)]
pub(super) struct SharerId(u32);

impl SharerId {
    #[inline(always)]
    pub fn new(edged: u32, row: usize) -> Self {
        Self(edged * ROWS as u32 + row as u32)
    }

    #[inline(always)]
    pub fn edged(self) -> usize {
        self.0 as usize / ROWS
    }

    #[inline(always)]
    pub fn row(self) -> usize {
        self.0 as usize % ROWS
    }
}

/// A shape with an edge in a pixel.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sharer {
    pub owner: Owner,
    /// Where its coverage is in the band's alphas.
    pub index: usize,
    pub coverage: f32,
}

/// A pixel, by its hindmost sharer and how many it has.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shared {
    pub last: SharerId,
    pub count: u32,
}

/// A pixel for which new coverages would not be enough.
#[derive(Debug, Clone, Copy)]
pub(super) struct Repainted {
    pub shared: Shared,
    /// Its column in the band.
    pub column: u32,
    pub has_shades: bool,
    /// How many pixels of its row, from it on, have the same edges.
    pub run: u8,
}

#[derive(Default)]
pub(super) struct Roster {
    /// These two only grow: the first `used` of each are in use, but for the very first.
    pub edged: Vec<Edged>,
    pub edged_rows: Vec<EdgedRows>,
    pub used: usize,
    pub runs: Vec<Run>,
    /// The pixels that get new coverages, with their sharers from back to front if they are few.
    pub pairs: Vec<[SharerId; 2]>,
    pub triples: Vec<[SharerId; 3]>,
    pub crowds: Vec<Shared>,
    /// From left to right.
    pub repainted: Vec<Repainted>,
}

impl Roster {
    #[inline]
    pub fn clear(&mut self) {
        self.used = 1;
        self.runs.clear();
        self.pairs.clear();
        self.triples.clear();
        self.crowds.clear();
        self.repainted.clear();
    }

    /// Makes sure that one more command's columns will fit.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.edged.len() < self.used + TILE {
            self.edged.resize(self.used + TILE, Edged::default());
            self.edged_rows.resize(self.used + TILE, EdgedRows::default());
        }
    }

    #[inline(always)]
    pub fn pixel_count(&self) -> usize {
        self.pairs.len() + self.triples.len() + self.crowds.len() + self.repainted.len()
    }

    #[inline(always)]
    pub fn in_front_of(&self, id: SharerId) -> SharerId {
        SharerId::new(self.edged_rows[id.edged()].in_front.0[id.row()], id.row())
    }

    /// Whether one sharer goes straight over another.
    #[inline(always)]
    pub fn goes_over(&self, front: SharerId, back: SharerId) -> bool {
        self.edged[front.edged()].group == self.edged[back.edged()].group
    }

    /// From back to front.
    #[inline(always)]
    pub fn sharers_of(&self, pixel: Shared) -> impl Iterator<Item = SharerId> {
        let mut next = pixel.last;
        (0..pixel.count).map(
            #[inline(always)]
            move |_| {
                let id = next;
                next = self.in_front_of(id);
                id
            },
        )
    }

    #[inline(always)]
    pub fn sharer(&self, id: SharerId, band: &Band<'_>) -> Sharer {
        let Edged { owner, index, .. } = self.edged[id.edged()];
        Sharer { owner, index: index as usize, coverage: band.alphas.columns[index as usize].0[id.row()] }
    }

    /// The alpha of a sharer's paint in its pixel. [`slopes`](super::slopes) has allowed for how it changes there.
    #[inline(always)]
    pub fn alpha(&self, id: SharerId, band: &Band<'_>) -> f32 {
        let Edged { owner, column, .. } = &self.edged[id.edged()];
        if owner.has_one_alpha {
            owner.alpha
        } else {
            band.alpha_at(owner.command, *column as usize, id.row())
        }
    }

    /// The most that a sharer can add to its pixel.
    #[inline(always)]
    pub fn weight(&self, id: SharerId) -> f32 {
        self.edged[id.edged()].owner.strength * self.edged_rows[id.edged()].light.0[id.row()]
    }
}
