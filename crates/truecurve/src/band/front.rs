//! What is in front, for a band with too many shapes to cover at once.
//!
//! Such a band is drawn in sheets, each of a few thousand shapes, whose coverage fits in the cache. A sheet
//! is painted on its own and goes under those before it, which for source over is the same as going first.
//! Where they have become opaque between them, the shapes behind are skipped.

use super::cover::SEEN_THROUGH;
use crate::blend::Surface;
use crate::simd::TILE;
use fearless_simd::prelude::*;

#[derive(Default)]
pub(super) struct Front {
    /// Only grows: the first `used` are in use.
    surfaces: Vec<Surface>,
    used: usize,
    /// For each tile that a sheet has reached, its surface.
    places: Vec<Option<usize>>,
}

impl Front {
    #[inline]
    pub fn clear(&mut self) {
        self.places.clear();
        self.used = 0;
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    #[inline]
    pub fn of(&self, tile: usize) -> Option<&Surface> {
        Some(&self.surfaces[(*self.places.get(tile)?)?])
    }

    /// Puts `sheet` under what a tile has so far. Returns the columns that are now opaque.
    #[inline(always)]
    pub fn back_with<S: Simd>(&mut self, simd: S, tile: usize, sheet: &mut Surface) -> u64 {
        self.places.resize(self.places.len().max(tile + 1), None);
        if let Some(front) = self.of(tile) {
            sheet.cover_with(simd, front);
        }
        let place = *self.places[tile].get_or_insert(self.used);
        self.used = self.used.max(place + 1);
        self.surfaces.resize_with(self.used.max(self.surfaces.len()), Surface::new);
        self.surfaces[place].clone_from(sheet);
        let mut opaque = 0;
        for column in 0..TILE {
            opaque |= u64::from(sheet.get(simd, column)[3].simd_ge(1. - SEEN_THROUGH).all_true()) << column;
        }
        opaque
    }
}
