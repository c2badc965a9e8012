//! Which columns of each tile are still to be seen, as a band is covered from front to back.

use crate::band::bins::Entry;
use crate::band::window::{Window, tiles_of, within};
use crate::blend::coverage::Coverage;
use crate::simd::{ColumnMask, TILE, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x64};

/// A column is hidden once the shapes in front of it let less than 2⁻¹² through, 0.06 of a level. Their
/// depth is counted in 255ths of that.
const DEPTH_PER_HALVING: f32 = 255. / 12.;

/// What stands between the step in hand and a finished tile.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Visibility {
    /// Columns that later steps paint over.
    pub hidden: ColumnMask,
    /// Columns outside a clip.
    pub clipped: ColumnMask,
    /// The innermost clip that areas may be relative to.
    pub clip: Coverage,
}

impl Visibility {
    #[inline(always)]
    pub fn shown(&self) -> ColumnMask {
        !(self.hidden | self.clipped)
    }
}

#[derive(Default)]
pub(super) struct Occlusion {
    pub tiles: Vec<Visibility>,
    /// For each column, how much the translucent shapes in front of it hide.
    depths: Vec<[u8; TILE]>,
}

impl Occlusion {
    /// Hides only what is outside a window.
    pub fn start(&mut self, window: &Window<'_>) {
        let tiles = window.width.div_ceil(TILE);
        self.depths.clear();
        self.depths.resize(tiles, [0; TILE]);
        self.tiles.clear();
        self.tiles.extend((0..tiles).map(|tile| {
            let shown = if window.tiles.contains(&tile) { low_bits(window.width - tile * TILE) } else { 0 };
            Visibility { hidden: !shown, ..Visibility::default() }
        }));
    }

    /// Whether an entry paints, and only in columns that are hidden.
    #[inline(always)]
    pub fn hides(&self, entry: &Entry) -> bool {
        let bounds = entry.step.bounds;
        let columns = entry.columns.start.max(bounds.left)..entry.columns.end.min(bounds.right);
        entry.step.action.least_alpha().is_some()
            && tiles_of(&columns).all(|tile| within(tile, &columns) & !self.tiles[tile as usize].hidden == 0)
    }

    /// Allows for a translucent paint over whole columns of a tile.
    #[inline(always)]
    pub fn deepen<S: Simd>(&mut self, simd: S, tile: usize, columns: ColumnMask, alpha: f32) {
        let added = mask8x64::from_bitmask(simd, columns)
            .select(u8x64::splat(simd, depth(alpha)), u8x64::splat(simd, 0));
        let deeper = u8x64::load_array_ref(simd, &self.depths[tile]).saturating_add(added);
        deeper.store_array(&mut self.depths[tile]);
        self.tiles[tile].hidden |= deeper.simd_eq(u8::MAX).to_bitmask();
    }
}

/// A lower bound on how much a shape of this alpha hides.
#[inline(always)]
fn depth(alpha: f32) -> u8 {
    /// A float's bits are its logarithm, to within this.
    const LOGARITHM_ERROR: f32 = 0.087;
    let halvings = (1f32.to_bits() - (1. - alpha).to_bits()) as f32 / (1 << 23) as f32 - LOGARITHM_ERROR;
    (halvings * DEPTH_PER_HALVING) as u8
}
