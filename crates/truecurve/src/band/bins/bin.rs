//! The lists of one band.

use super::BAND;
use super::entry::{Border, Change, Entry, Step};
use crate::coverage::Edge;
use crate::simd::ROWS;
use bytemuck::Zeroable;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x4, i32x8};
use std::ops::Range;

#[derive(Debug, Clone, Default)]
pub(in crate::band) struct Bin {
    /// Only grows: the first `used` are in use.
    pub edges: Vec<Edge>,
    used: usize,
    pub changes: Vec<Change>,
    pub entries: Vec<Entry>,
    open: OpenEntry,
}

/// The entry in the making.
#[derive(Debug, Clone, Copy, Default)]
struct OpenEntry {
    first_edge: u32,
    first_change: u32,
    /// The first and the last column that it touches. While it is empty, `left` is the greater.
    left: i32,
    right: i32,
}

impl Bin {
    pub(super) fn clear(&mut self) {
        self.used = 0;
        self.changes.clear();
        self.entries.clear();
        self.open_entry();
    }

    #[inline(always)]
    fn open_entry(&mut self) {
        self.open = OpenEntry {
            first_edge: self.used as u32,
            first_change: self.changes.len() as u32,
            left: i32::MAX,
            right: i32::MIN,
        };
    }

    /// Makes an entry of what has been added since the last. A paint with nothing to paint gets none.
    #[inline(always)]
    pub(super) fn close_entry(&mut self, step: Step, is_relative: bool) {
        let OpenEntry { first_edge, first_change, left, right } = self.open;
        let is_empty = left > right;
        if is_empty && step.action.least_alpha().is_some() {
            return;
        }
        let border = Border::Listed {
            edges: first_edge..self.used as u32,
            changes: first_change..self.changes.len() as u32,
            is_relative,
        };
        self.entries.push(Entry { step, border, columns: if is_empty { 0..0 } else { left..right + 2 } });
        self.open_entry();
    }

    /// Notes that the open entry touches the columns from `left` to `right`.
    #[inline(always)]
    pub(super) fn widen(&mut self, left: i32, right: i32) {
        self.open.left = self.open.left.min(left);
        self.open.right = self.open.right.max(right);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, edge: Edge) {
        self.spare(1)[0] = edge;
        self.used += 1;
    }

    /// Unused places for this many edges.
    #[inline(always)]
    fn spare(&mut self, count: usize) -> &mut [Edge] {
        if self.edges.len() < self.used + count {
            self.grow(count);
        }
        &mut self.edges[self.used..][..count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        let length = self.used + count.max(self.used.min(64));
        // Doubling a long list would leave much of a crowded picture's address space unused.
        if length > self.edges.capacity().max(1 << 12) {
            self.edges.reserve_exact(length + length / 4 - self.edges.len());
        }
        self.edges.resize(length, Edge::zeroed());
    }

    /// Adds what is between two heights of edges that are measured from `bands_up` bands higher. Returns how
    /// many that is.
    #[inline(always)]
    pub(super) fn add_within<S: Simd>(
        &mut self,
        simd: S,
        edges: &[Edge],
        bands_up: i32,
        heights: Range<i32>,
    ) -> usize {
        let rows_up = (bands_up * ROWS as i32) as f32;
        let points_up = f32x8::block_splat(f32x4::load_array(simd, [0., rows_up, 0., rows_up]));
        // An edge's last four words are its top, its bottom, and two that stay as they are.
        let heights_up = i32x4::load_array(simd, [bands_up * BAND, bands_up * BAND, 0, 0]);
        let least = i32x4::load_array(simd, [heights.start, heights.start, i32::MIN, i32::MIN]);
        let most = i32x4::load_array(simd, [heights.end, heights.end, i32::MAX, i32::MAX]);
        let spare = self.spare(edges.len());
        let mut kept = 0;
        for edge in edges {
            let words = bytemuck::cast_ref::<_, [i32; 12]>(edge);
            let slot = bytemuck::cast_mut::<_, [i32; 12]>(&mut spare[kept]);
            (f32x8::from_slice(simd, edge.points.as_flattened()) - points_up)
                .bitcast::<i32x8<S>>()
                .store_slice(&mut slot[..8]);
            let rest = (i32x4::from_slice(simd, &words[8..]) - heights_up).max(least).min(most);
            rest.store_slice(&mut slot[8..]);
            // One with no height left is written over by the next.
            kept += usize::from(rest[0] != rest[1]);
        }
        self.used += kept;
        kept
    }
}
