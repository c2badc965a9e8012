//! The part of a band that is drawn at one go.

use super::bins::Bins;
use crate::RenderOptions;
use crate::simd::{ColumnMask, TILE, low_bits};
use std::ops::Range;

/// Some tiles of a band. That is all of them, unless their coverage would take too much memory.
pub(super) struct Window<'a> {
    pub bins: &'a [Bins],
    pub band: usize,
    /// That of the whole band, in pixels.
    pub width: usize,
    pub tiles: Range<usize>,
    /// Whether enough translucent shapes count as opaque.
    pub sums_translucency: bool,
    pub has_exact_edges: bool,
    /// Whether to find where in their pixels the shapes lie, for the sake of steep gradients.
    pub keeps_moments: bool,
    pub options: &'a RenderOptions,
}

/// Those of a band's `columns` that are in a tile. Edges can reach a little past both ends of the band.
#[inline(always)]
pub(super) fn within(tile: i32, columns: &Range<i32>) -> ColumnMask {
    let before = |column: i32| low_bits((column - tile * TILE as i32).max(0) as usize);
    before(columns.end) & !before(columns.start)
}

/// The tiles that hold some columns of a band.
#[inline(always)]
pub(super) fn tiles_of(columns: &Range<i32>) -> Range<i32> {
    columns.start.div_euclid(TILE as i32)..(columns.end + TILE as i32 - 1).div_euclid(TILE as i32)
}
