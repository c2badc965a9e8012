//! Finds an area that the stroke along a dense, noisy line is sure to cover.
//!
//! Nearly all the crossings of such a stroke lie deep inside it. Whatever is in that area can be left out, and the
//! area's own outline drawn in its place.
//!
//! The plane is cut into upright slices, a fraction of the pen wide. A steep segment covers a box: the x that is
//! within the pen's radius of both its ends, and nearly all its y. Each slice keeps one interval of y, which grows
//! with every box that overlaps it. All rounding is inwards, so the stroke's area stays exactly what it was.

use crate::outline::curve::{between, max, min};
use crate::simd::COUNTING;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Point, Rect};
use std::ops::Range;

const LANES: usize = 16;
/// With the slices that it covers in part, the pen then fills one vector.
const SLICES_PER_RADIUS: f64 = 7.;
/// A few times the relative rounding of an `f32`.
const ROUNDING: f64 = 3e-7;

pub(super) struct Interior {
    radius: f64,
    /// Slices and heights are counted from here.
    origin: Point,
    slices_per_unit: f64,
    /// Makes up for keeping heights in `f32`.
    margin: f64,
    /// What each slice covers. One that covers nothing has its top below its bottom.
    tops: Vec<f32>,
    bottoms: Vec<f32>,
}

impl Interior {
    /// Covers nothing yet. `bounds` is around the centre line.
    pub fn new(bounds: Rect, radius: f64) -> Self {
        let bounds = bounds.inflate(2. * radius, 0.);
        let slices_per_unit = SLICES_PER_RADIUS / radius;
        // A vector can be loaded from any slice.
        let count = (bounds.width() * slices_per_unit) as usize + 1 + LANES;
        Self {
            radius,
            origin: bounds.origin(),
            slices_per_unit,
            margin: ROUNDING * bounds.height(),
            tops: vec![f32::MAX; count],
            bottoms: vec![f32::MIN; count],
        }
    }

    /// Adds what the pen covers between two points. `slant` is the x of its unit direction.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, from: Point, to: Point, slant: f64) {
        let bounds = between(from, to);
        let first = self.slice_at(bounds.x1 - self.radius) + 1;
        let count = self.slice_at(bounds.x0 + self.radius).saturating_sub(first);
        // The pen is held square to the segment, so a slanting one misses two corners of the box.
        let inset = self.radius * slant.abs() + self.margin;
        let top = (bounds.y0 + inset - self.origin.y) as f32;
        let bottom = (bounds.y1 - inset - self.origin.y) as f32;

        let tops = &mut self.tops[first..][..LANES];
        let bottoms = &mut self.bottoms[first..][..LANES];
        let old_top = f32x16::from_slice(simd, tops);
        let old_bottom = f32x16::from_slice(simd, bottoms);
        let is_reached =
            f32x16::load_array(simd, COUNTING).simd_lt(if top < bottom { count as f32 } else { 0. });
        let overlaps = is_reached & old_top.simd_le(bottom) & old_bottom.simd_ge(top);
        // Of two intervals that lie apart, the longer is kept.
        let is_longer = is_reached & (old_bottom - old_top).simd_lt(bottom - top);
        let top = f32x16::splat(simd, top);
        let bottom = f32x16::splat(simd, bottom);
        overlaps.select(old_top.min(top), is_longer.select(top, old_top)).store_slice(tops);
        overlaps.select(old_bottom.max(bottom), is_longer.select(bottom, old_bottom)).store_slice(bottoms);
    }

    /// The shares of the way between two points over which all that is within `reach` is covered.
    #[inline(always)]
    pub fn covered_part<S: Simd>(&self, simd: S, from: Point, to: Point, reach: f64) -> Option<Range<f64>> {
        let bounds = between(from, to);
        let heights = self.covered_heights(simd, bounds.x0 - reach..bounds.x1 + reach);
        let top = heights.start + reach;
        let bottom = heights.end - reach;
        if (top <= bounds.y0) & (bounds.y1 <= bottom) {
            return Some(0.0..1.);
        }
        if max(top, bounds.y0) >= min(bottom, bounds.y1) {
            return None;
        }
        let share = |y: f64| min(max((y - from.y) / (to.y - from.y), 0.), 1.);
        Some(if from.y < to.y { share(top)..share(bottom) } else { share(bottom)..share(top) })
    }

    /// The area as boxes side by side, from left to right.
    pub fn boxes(&self) -> impl Iterator<Item = Rect> {
        let side = |slice: usize| self.origin.x + slice as f64 / self.slices_per_unit;
        let height = |y: f32| self.origin.y + f64::from(y);
        let slices =
            self.tops.iter().zip(&self.bottoms).enumerate().filter(|(_, (top, bottom))| top < bottom);
        slices.map(move |(slice, (&top, &bottom))| {
            Rect::new(side(slice), height(top), side(slice + 1), height(bottom))
        })
    }

    /// The y that is covered at every x in `across`.
    #[inline(always)]
    fn covered_heights<S: Simd>(&self, simd: S, across: Range<f64>) -> Range<f64> {
        let slices = self.slice_at(across.start)..self.slice_at(across.end) + 1;
        let mut top = f32x16::splat(simd, f32::MIN);
        let mut bottom = f32x16::splat(simd, f32::MAX);
        // A long, level segment is given up on, so that the work stays linear.
        if slices.len() > 4 * LANES {
            return f64::INFINITY..f64::NEG_INFINITY;
        }
        for first in slices.clone().step_by(LANES) {
            let is_wanted = f32x16::load_array(simd, COUNTING).simd_lt((slices.end - first) as f32);
            top = is_wanted.select(top.max(f32x16::from_slice(simd, &self.tops[first..][..LANES])), top);
            bottom = is_wanted
                .select(bottom.min(f32x16::from_slice(simd, &self.bottoms[first..][..LANES])), bottom);
        }
        self.origin.y + f64::from(top.reduce_max())..self.origin.y + f64::from(bottom.reduce_min())
    }

    /// The first slice and the last cover nothing, and stand for all that is beyond them.
    #[inline(always)]
    fn slice_at(&self, x: f64) -> usize {
        (((x - self.origin.x) * self.slices_per_unit) as u32 as usize).min(self.tops.len() - LANES - 1)
    }
}
