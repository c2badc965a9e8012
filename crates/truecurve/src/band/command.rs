//! What covering a band leaves for the stages that paint it.

use super::bins::{Action, Step};
use crate::blend::coverage::Coverage;
use crate::simd::{ROWS, low_bits};
use std::ops::Range;

/// A step's work in one tile.
#[derive(Debug, Clone, Copy)]
pub(super) struct Command {
    /// For the end of a layer, `full` holds the columns that it acts on.
    pub coverage: Coverage,
    pub hidden: u64,
    /// The step, as indices into the slab's bins and the band's entries there.
    pub bins: u32,
    pub entry: u32,
    /// An index into the band's traces, or [`UNTRACED`].
    pub trace: u32,
    /// The rows of the band that the step can touch, one bit each.
    pub rows: u16,
    /// Whether it can spoil a pixel that has the edge of only one shape, as a gradient or a blend mode can.
    pub is_uneven: bool,
    /// The steps of painting that a column takes.
    pub column_steps: u8,
}

impl Command {
    pub const MOST_COLUMN_STEPS: u8 = 60;

    /// One that covers nothing yet.
    #[inline(always)]
    pub fn new(step: &Step, band: usize, bins: u32, entry: u32) -> Self {
        let rows_above = |y: i32| low_bits((y - (band * ROWS) as i32).max(0) as usize);
        let is_uneven = match step.action {
            Action::Shade(shade) => shade.can_spoil_an_edge(),
            Action::EndLayer(merge) => !merge.is_affine(),
            _ => false,
        };
        Self {
            coverage: Coverage::default(),
            hidden: 0,
            bins,
            entry,
            trace: UNTRACED,
            rows: (rows_above(step.bounds.bottom) & !rows_above(step.bounds.top)) as u16,
            is_uneven,
            column_steps: Self::column_steps(&step.action),
        }
    }

    #[inline(always)]
    pub fn column_steps(action: &Action) -> u8 {
        match action {
            Action::Fill(_) | Action::BeginClip | Action::EndClip(_) | Action::BeginLayer => 4,
            Action::EndLayer(merge) if merge.is_source_over() => 8,
            Action::Shade(shade) if !shade.is_smooth => Self::MOST_COLUMN_STEPS,
            Action::Shade(_) | Action::EndLayer(_) => 24,
        }
    }

    /// About how many nanoseconds it takes to paint.
    #[inline(always)]
    pub fn steps(&self) -> usize {
        10 + usize::from(self.column_steps) * self.coverage.painted().count_ones() as usize
    }
}

/// For an area whose edges are not known, as it was sampled.
pub(super) const UNTRACED: u32 = u32::MAX;

/// Where to find the fragments of one area's edges.
#[derive(Debug, Clone)]
pub(super) struct Trace {
    /// In the lists of lines and of curves. They hold the area's whole batch until it is linked.
    pub fragments: [Range<u32>; 2],
    /// The cells of the accumulator that the area had to itself.
    pub places: Range<i32>,
    /// From a pixel's place in the band to its cell.
    pub shift: i32,
    pub is_linked: bool,
    /// The last pixel that was found to have fragments of this area, and the link to the first of them.
    pub found_in: u32,
    pub first_link: u32,
    /// What has been kept of the left sides of its pixels, if anything.
    pub sides: Range<u32>,
}

impl Trace {
    /// For an area in these `columns` of the band, whose cells were `shift` columns further right.
    #[inline(always)]
    pub fn new(batch: [Range<u32>; 2], columns: &Range<i32>, shift: i32) -> Self {
        let place = |column: i32| column * ROWS as i32;
        Self {
            fragments: batch,
            places: place(columns.start + shift)..place(columns.end + shift),
            shift: place(shift),
            is_linked: false,
            found_in: u32::MAX,
            first_link: 0,
            sides: 0..0,
        }
    }
}
