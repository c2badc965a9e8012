//! Finds the pixels in which an edge meets a paint that changes too fast to be shaded as usual.
//!
//! A paint's mean over the whole pixel is not its mean over the part that shows. An edge of coverage `a` moves the
//! centroid of that part so as to give an error of about `a (1 - a) / 2` of the paint's change across the pixel. That
//! factor is its *leverage*. Where a gradient is shaded at its [`centroids`](super::centroids), what is left comes
//! from its kinks, and from several edges in one pixel.

use super::view::Band;
use crate::band::bins::Action;
use crate::paint::{MOST_LEVERAGE, SLOPE_ERROR, Steepness};
use crate::simd::{Bits, Column, ColumnMask, ROWS, TILE, has};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use kurbo::Vec2;

/// What shading at centroids leaves, in place of the paint's change. The first is a share of its kinks, reached by a
/// hairline along one. The second is a share of the change itself, reached by two straight edges that cross
/// near the middle at a slant.
const LEFT_OF_KINKS: f32 = 0.25;
const LEFT_BY_SEVERAL_EDGES: f32 = 0.3;

/// This many take 32 MiB.
const MOST_COLUMNS: usize = 1 << 17;

/// That of edges whose `a (1 - a)` add up to `variance`.
#[inline(always)]
pub(super) fn leverage<S: Simd>(variance: f32x16<S>) -> f32x16<S> {
    (variance * 0.5).min(MOST_LEVERAGE)
}

/// A paint that changes fast, in one tile.
#[derive(Debug, Clone, Copy)]
pub(super) struct SteepPaint {
    pub command: u32,
    pub steepness: Steepness<f32>,
}

impl SteepPaint {
    /// Whether shading it at its centroids is sure to do for a pixel with one edge. Two paints may meet there, so each
    /// gets half of the error.
    #[inline(always)]
    pub fn bears_one_edge(&self) -> bool {
        let Steepness { kinks, of_alpha, .. } = self.steepness;
        (kinks * LEFT_OF_KINKS).max(of_alpha) * MOST_LEVERAGE <= 0.5 * SLOPE_ERROR
    }
}

/// One of its columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct SteepColumn {
    /// The most light that reaches it, where it is painted.
    pub light: Column,
    /// That of its own edges and those in front, their share of the column's variance, and the rows in which there are
    /// several, one bit each.
    pub leverage: Column,
    pub variance: Column,
    pub crowded_rows: u64,
    pub column: usize,
    /// An index into the tile's steep paints.
    pub paint: usize,
}

/// What else the columns of a tile hold.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surroundings {
    /// A blend mode or a mask.
    pub blended: ColumnMask,
    /// Nothing that keeps centroids from being followed.
    pub followed: ColumnMask,
}

pub(super) struct Slopes {
    steep: Vec<SteepColumn>,
    /// The columns that those are in. The lists below hold only for these.
    pub columns: ColumnMask,
    /// Those that there was no room for, which count as steep in every row.
    unjudged: ColumnMask,
    /// That of all the edges in each column. The survey fills this in.
    pub variances: [Column; TILE],
    errors: [Column; TILE],
    steep_rows: [u64; TILE],
}

impl Default for Slopes {
    fn default() -> Self {
        let zeros = [Column::default(); TILE];
        Self {
            steep: Vec::new(),
            columns: 0,
            unjudged: 0,
            variances: zeros,
            errors: zeros,
            steep_rows: [0; TILE],
        }
    }
}

impl Slopes {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.steep.clear();
        self.columns = 0;
        self.unjudged = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, steep: SteepColumn) {
        self.columns |= 1 << steep.column;
        if self.steep.len() < MOST_COLUMNS {
            self.steep.push(steep);
        } else {
            self.unjudged |= 1 << steep.column;
        }
    }

    /// The rows of a column in which that is too much for blending, one bit each.
    #[inline(always)]
    pub fn steep_rows(&self, column: usize) -> u64 {
        if has(self.columns, column) { self.steep_rows[column] } else { 0 }
    }

    /// Returns the steps of work that it took.
    #[inline(always)]
    pub fn judge<S: Simd>(
        &mut self,
        simd: S,
        band: &Band<'_>,
        tile: usize,
        paints: &[SteepPaint],
        around: Surroundings,
    ) -> usize {
        for column in Bits(self.columns) {
            self.errors[column] = Column([if has(self.unjudged, column) { f32::MAX } else { 0. }; ROWS]);
        }
        for steep in &self.steep {
            let error = self.error(steep, &paints[steep.paint].steepness.in_every_lane(simd), around);
            self.errors[steep.column].store(self.errors[steep.column].load(simd) + error);
        }
        // The bounds for the whole tile are rough, so each paint's are replaced while any row is in doubt.
        let mut steps = 0;
        for steep in &self.steep {
            let total = self.errors[steep.column].load(simd);
            if !total.simd_gt(SLOPE_ERROR).any_true() {
                continue;
            }
            let SteepPaint { command, steepness } = paints[steep.paint];
            let rough = self.error(steep, &steepness.in_every_lane(simd), around);
            if !(total.simd_gt(SLOPE_ERROR) & rough.simd_gt(0.1 * SLOPE_ERROR)).any_true() {
                continue;
            }
            let top = band.corner(tile) + Vec2::new(steep.column as f64, 0.);
            let command = &band.commands[tile][command as usize];
            let Action::Shade(shade) = band.action(command) else { continue };
            let local = band.palette(command).change(simd, shade, top);
            self.errors[steep.column]
                .store(total - rough + self.error(steep, &local.steepness, around).min(rough));
            steps += 40;
        }
        for column in Bits(self.columns) {
            self.steep_rows[column] = self.errors[column].load(simd).simd_gt(SLOPE_ERROR).to_bitmask();
        }
        steps
    }

    /// What a paint of this steepness adds to the error of each pixel.
    #[inline(always)]
    fn error<S: Simd>(
        &self,
        steep: &SteepColumn,
        steepness: &Steepness<f32x16<S>>,
        around: Surroundings,
    ) -> f32x16<S> {
        let Steepness { change, kinks, of_alpha } = *steepness;
        let simd = change.token();
        let light = steep.light.load(simd);
        let behind = leverage(self.variances[steep.column].load(simd) - steep.variance.load(simd));
        let all_edges = (steep.leverage.load(simd) + behind).min(MOST_LEVERAGE);
        if has(around.blended, steep.column) {
            return light * all_edges * change;
        }
        let mut left = change;
        if has(around.followed, steep.column) {
            let by_kinks = kinks * LEFT_OF_KINKS;
            let is_crowded = mask32x16::from_bitmask(simd, steep.crowded_rows);
            left = is_crowded.select(change.mul_add(LEFT_BY_SEVERAL_EDGES, by_kinks), by_kinks).min(change);
        }
        // Edges behind a paint count too, as far as it lets more light through at one point than at another.
        light * steep.leverage.load(simd).mul_add(left, behind * of_alpha).min(all_edges * change)
    }
}
