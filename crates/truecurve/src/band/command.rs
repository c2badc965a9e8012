//! What covering a band leaves for the stages that paint it.

use super::bins::{Action, Bins, Entry, Step};
use crate::blend::coverage::Coverage;
use crate::paint::Shade;
use crate::simd::{ColumnMask, ROWS, low_bits};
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
    /// An index into the band's traces, or [`UNTRACED`] or [`BOXED`].
    pub trace: u32,
    /// The rows of the band that the step can touch, one bit each.
    pub rows: u16,
    pub evenness: Evenness,
    /// The steps of painting that a column takes.
    pub column_steps: u8,
}

/// Whether a command can spoil a pixel that has the edge of only one shape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Evenness {
    Even,
    /// A blend mode, or a paint that changes fast.
    Uneven,
    /// A paint that may jump.
    Abrupt,
}

impl Evenness {
    #[inline(always)]
    pub fn of(shade: &Shade) -> Self {
        match shade.can_spoil_an_edge() {
            false => Self::Even,
            true if shade.may_be_abrupt => Self::Abrupt,
            true => Self::Uneven,
        }
    }
}

impl Command {
    pub const MOST_COLUMN_STEPS: u8 = 60;

    /// One that covers nothing yet.
    #[inline(always)]
    pub fn new(step: &Step, band: usize, bins: u32, entry: u32) -> Self {
        let rows_above = |y: i32| low_bits((y - (band * ROWS) as i32).max(0) as usize);
        let evenness = match step.action {
            Action::Shade(shade) => Evenness::of(&shade),
            Action::EndLayer(merge) if !merge.is_affine() => Evenness::Uneven,
            _ => Evenness::Even,
        };
        Self {
            coverage: Coverage::default(),
            hidden: 0,
            bins,
            entry,
            trace: UNTRACED,
            rows: (rows_above(step.bounds.bottom) & !rows_above(step.bounds.top)) as u16,
            evenness,
            column_steps: Self::column_steps(&step.action),
        }
    }

    #[inline(always)]
    pub fn entry<'a>(&self, bins: &'a [Bins], band: usize) -> &'a Entry {
        bins[self.bins as usize].entry(band, self.entry)
    }

    #[inline(always)]
    pub fn step<'a>(&self, bins: &'a [Bins], band: usize) -> &'a Step {
        &self.entry(bins, band).step
    }

    /// Whether both are of one step, and it covers their tiles whole.
    #[inline(always)]
    pub fn fills_like(&self, other: &Self) -> bool {
        let are_whole = self.coverage.full & other.coverage.full == ColumnMask::MAX;
        are_whole && self.bins == other.bins && self.entry == other.entry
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
/// For an upright box, whose entry says where its sides are.
pub(super) const BOXED: u32 = u32::MAX - 1;

/// Where to find the fragments of one area's edges.
#[derive(Debug, Clone)]
pub(super) struct Trace {
    /// Its lines and its curves, numbered as they were added.
    pub edges: [Range<u32>; 2],
    /// From a pixel's place in the band, counting column by column, to its cell in the accumulator.
    pub shift: i32,
    /// How often the left side of one of its pixels has been asked for, and what has been kept of them.
    pub times_summed: u32,
    pub sides: Range<u32>,
}

impl Trace {
    /// For an area whose cells were `shift` columns right of its pixels. The accumulator's counts of edges went
    /// from `before` to `after` with it.
    #[inline(always)]
    pub fn new(before: [u32; 2], after: [u32; 2], shift: i32) -> Self {
        let edges = [before[0]..after[0], before[1]..after[1]];
        Self { edges, shift: shift * ROWS as i32, times_summed: 0, sides: 0..0 }
    }
}
