//! What the shapes in front come to, in each pixel of a tile.
//!
//! A shape with coverage `a` has a variance of `a (1 - a)`, and its covariance with the shapes in front is at
//! most that, and at most the sum of theirs. Times the light that can reach the shape, that bounds what blending
//! gets wrong.

use crate::band::shared::roster::{Edged, EdgedRows, Numbers, Owner, Roster};
use crate::band::shared::suspects::SLIVER;
use crate::blend::coverage::{Alphas, Coverage};
use crate::simd::{Bits, Column, ColumnMask, ROWS, TILE, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

/// Light is dimmed no further than this, as numbers that are smaller still can be slow.
const NO_LIGHT: f32 = 1e-12;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ColumnSums {
    /// The most light that gets this far, but for the column's `dimming`.
    light: Column,
    pub variance: Column,
    pub error: Column,
    /// How many edges show, and the last [`Edged`] that had one.
    pub count: Numbers,
    pub last: Numbers,
}

/// A column's state outside a clip or a layer.
#[derive(Debug, Clone, Copy)]
struct Outer {
    light: Column,
    dimming: f32,
    group: u32,
}

pub(super) struct Sums {
    pub columns: [ColumnSums; TILE],
    /// What the shapes that cover a whole column let through.
    dimming: [f32; TILE],
    groups: [u32; TILE],
    outer: Vec<Outer>,
    /// The column of the band that the tile starts at.
    left: usize,
    /// An edge that gets no more light than this does not show.
    least_light: f32,
}

impl Default for Sums {
    fn default() -> Self {
        Self {
            columns: [ColumnSums::default(); TILE],
            dimming: [1.; TILE],
            groups: [0; TILE],
            outer: Vec::new(),
            left: 0,
            least_light: 0.,
        }
    }
}

impl Sums {
    /// Goes to the front of these columns of a tile.
    #[inline(always)]
    pub fn start(&mut self, tile: usize, columns: ColumnMask, least_light: f32) {
        for column in Bits(columns) {
            let sums = &mut self.columns[column];
            sums.light = Column([1.; ROWS]);
            sums.variance = Column::default();
            sums.error = Column::default();
            sums.count = Numbers::default();
        }
        self.dimming = [1.; TILE];
        self.groups = [0; TILE];
        self.outer.clear();
        self.left = tile * TILE;
        self.least_light = least_light;
    }

    /// Adds the edges that an area has in its partial columns. The pixels there that it covers whole then
    /// let this `transmittance` through.
    #[expect(clippy::too_many_arguments, reason = "each is borrowed from a different place")]
    #[inline(always)]
    pub fn add_edges<S: Simd>(
        &mut self,
        simd: S,
        owner: Owner,
        area: &Coverage,
        transmittance: f32,
        suspect_rows: &[u16; TILE],
        alphas: &Alphas,
        roster: &mut Roster,
    ) {
        roster.make_room();
        let zero = f32x16::splat(simd, 0.);
        let all_edged = &mut roster.edged[..];
        let all_rows = &mut roster.edged_rows[..all_edged.len()];
        let mut used = roster.used;
        for column in Bits(area.partial) {
            let sums = &mut self.columns[column];
            let index = area.index(column);
            let coverage = alphas[index].load(simd);
            let own_light = sums.light.load(simd);
            let light = own_light * self.dimming[column];
            let variance = coverage.mul_add(-coverage, coverage);
            let shows = variance.simd_gt(SLIVER) & light.simd_gt(self.least_light);
            let variance = shows.select(variance, zero);

            let in_front = sums.variance.load(simd);
            sums.error.store((light * owner.strength).mul_add(variance.min(in_front), sums.error.load(simd)));
            sums.variance.store(variance.mul_add(owner.strength, in_front));
            sums.light.store(
                coverage.simd_ge(1. - SLIVER).select((own_light * transmittance).max(NO_LIGHT), own_light),
            );

            // Written whether or not an edge shows, as a branch here could not be guessed.
            let rows = shows.to_bitmask() as u32 & u32::from(suspect_rows[column]);
            let group = self.groups[column];
            all_edged[used] =
                Edged { owner, index: index as u32, group, column: (self.left + column) as u32, rows };
            all_rows[used] = EdgedRows { light: Column(light.to_array()), in_front: sums.last };
            let last = u32x16::load_array_ref(simd, &sums.last.0);
            shows.select(u32x16::splat(simd, used as u32), last).store_array(&mut sums.last.0);
            let count = u32x16::load_array_ref(simd, &sums.count.0);
            shows.select(count + 1, count).store_array(&mut sums.count.0);
            used += usize::from(rows != 0);
        }
        roster.used = used;
    }

    /// Lets only `transmittance` through the pixels that an area covers whole.
    #[inline(always)]
    pub fn dim<S: Simd>(&mut self, simd: S, area: &Coverage, transmittance: f32, alphas: &Alphas) {
        for column in Bits(area.partial) {
            let light = &mut self.columns[column].light;
            let is_whole = area.partial_at(simd, column, alphas).simd_ge(1. - SLIVER);
            light.store(is_whole.select((light.load(simd) * transmittance).max(NO_LIGHT), light.load(simd)));
        }
        if area.full == 0 {
            return;
        }
        for (number, dimming) in self.dimming.as_chunks_mut::<ROWS>().0.iter_mut().enumerate() {
            let before = f32x16::load_array_ref(simd, dimming);
            let is_dimmed = mask32x16::from_bitmask(simd, area.full >> (number * ROWS) & low_bits(ROWS));
            is_dimmed.select((before * transmittance).max(NO_LIGHT), before).store_array(dimming);
        }
    }

    /// The most light that reaches the pixels of a column that an area touches, and 0 for the others.
    #[inline(always)]
    pub fn light_on<S: Simd>(&self, simd: S, area: &Coverage, column: usize, alphas: &Alphas) -> f32x16<S> {
        let light = self.columns[column].light.load(simd) * self.dimming[column];
        area.at(simd, column, alphas).simd_gt(SLIVER).select(light, f32x16::splat(simd, 0.))
    }

    /// The rows of a column that have had several edges, one bit each.
    #[inline(always)]
    pub fn crowded_rows<S: Simd>(&self, simd: S, column: usize) -> u64 {
        u32x16::load_array_ref(simd, &self.columns[column].count.0).simd_gt(1).to_bitmask()
    }

    /// Goes into a group. No other may have this number.
    #[inline(always)]
    pub fn enter(&mut self, columns: ColumnMask, group: u32) {
        for column in Bits(columns) {
            let outer = std::mem::replace(&mut self.groups[column], group);
            self.outer.push(Outer {
                light: self.columns[column].light,
                dimming: self.dimming[column],
                group: outer,
            });
        }
    }

    /// Keeps the light only where a clip is, in its partial columns, for what is in `group`.
    #[inline(always)]
    pub fn clip<S: Simd>(&mut self, simd: S, clip: &Coverage, group: u32, alphas: &Alphas) {
        for column in Bits(clip.partial) {
            let light = self.light_on(simd, clip, column, alphas);
            self.columns[column].light.store(light);
            self.dimming[column] = 1.;
            self.groups[column] = group;
        }
    }

    /// Leaves the group that was last entered, with the same columns.
    #[inline(always)]
    pub fn leave(&mut self, columns: ColumnMask) {
        let first = self.outer.len().saturating_sub(columns.count_ones() as usize);
        for (column, outer) in Bits(columns).zip(self.outer.drain(first..)) {
            self.columns[column].light = outer.light;
            self.dimming[column] = outer.dimming;
            self.groups[column] = outer.group;
        }
    }
}
