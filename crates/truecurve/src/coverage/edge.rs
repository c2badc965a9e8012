//! Edges as they wait to be solved, and how a group of them gets into vector lanes.

use super::roots::{Bracket, Polynomial};
use super::twin::{Twin, TwinMask};
use crate::simd::{counting, fields};
use fearless_simd::i32x4;
use fearless_simd::prelude::*;

/// A whole pixel's height or area, in the units of a cell.
pub(crate) const ONE: i32 = 1 << 14;
/// The most that an edge may measure either way, so that f32 holds it to 1e-5 px.
pub(crate) const LONGEST: f64 = 128.;

/// The lanes of the widest vector.
const MOST_LANES: usize = 16;
/// Just under `1 / ONE`. An end that is this near to its height was only rounded.
const ROUNDED: f32 = 6e-5;
/// How far, in pixels, a cut may miss its height.
const CUT_TOLERANCE: f32 = 1e-4;

/// A monotone line or cubic in a band.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    /// Its control points, two to a row, with x from `column` and y from the top of the band.
    pub points: [[f32; 4]; 2],
    /// The heights in the band between which it counts, in units of `1 / ONE`.
    pub top: i32,
    pub bottom: i32,
    pub column: i32,
    /// 1 for a curve, and 0 for a line.
    pub is_curve: u16,
    /// 1 if the area is on its right, and -1 if on its left.
    pub sign: i16,
}

/// Edges that wait for a lane each. An [`Edge`] is stored as three records of four words, which [`fields`]
/// turns into vectors with a few shuffles.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Group {
    first_points: [[f32; 4]; MOST_LANES],
    last_points: [[f32; 4]; MOST_LANES],
    /// The bits of the fields that follow `points`.
    integers: [[f32; 4]; MOST_LANES],
    pub count: usize,
}

/// The edges of a group, one to a lane, each running from its top to its bottom.
pub(super) struct EdgeLanes<S: Simd, const CURVED: bool> {
    /// Each twin holds x and then y.
    pub curve: Polynomial<S, CURVED>,
    /// In pixels.
    pub top: S::f32s,
    pub bottom: S::f32s,
    pub column: S::i32s,
    pub sign: S::i32s,
    pub in_use: S::mask32s,
}

impl Group {
    /// Adds an edge, `shift` columns to the right.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, simd: S, edge: &Edge, shift: i32) {
        let lane = self.count % MOST_LANES;
        let [first_points, last_points, integers] = *bytemuck::cast_ref::<_, [[f32; 4]; 3]>(edge);
        self.first_points[lane] = first_points;
        self.last_points[lane] = last_points;
        // The column is the third word. A store to it alone would stall the wide load that follows.
        let shifted =
            i32x4::load_array(simd, bytemuck::cast(integers)) + i32x4::load_array(simd, [0, 0, shift, 0]);
        self.integers[lane] = bytemuck::cast(shifted.to_array());
        self.count += 1;
    }

    #[inline(always)]
    pub fn lanes<S: Simd, const CURVED: bool>(&self, simd: S) -> EdgeLanes<S, CURVED> {
        let in_use = counting(simd).simd_lt(self.count as f32);
        let [top, bottom, column, curve_and_sign] = fields::<S, S::f32s>(simd, &self.integers);
        let top = top.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let bottom = bottom.bitcast::<S::i32s>().to_float::<S::f32s>() * (1. / ONE as f32);
        let bits_above_sign = if cfg!(target_endian = "big") { 16 } else { 0 };
        let sign = curve_and_sign.bitcast::<S::i32s>() << bits_above_sign >> 16;
        let curve = cut(self.descending(simd), Twin(top, bottom), in_use);
        EdgeLanes { curve, top, bottom, column: column.bitcast(), sign, in_use }
    }

    /// The whole curves, with those that run up reversed.
    #[inline(always)]
    fn descending<S: Simd, const CURVED: bool>(&self, simd: S) -> Polynomial<S, CURVED> {
        let [x0, y0, x1, y1] = fields::<S, S::f32s>(simd, &self.first_points);
        let [x2, y2, x3, y3] = fields::<S, S::f32s>(simd, &self.last_points);
        let points = [Twin::<S>(x0, y0), Twin(x1, y1), Twin(x2, y2), Twin(x3, y3)];
        let runs_up = TwinMask::both(y0.simd_gt(y3));
        Polynomial::of_bezier([
            runs_up.select(points[3], points[0]),
            runs_up.select(points[2], points[1]),
            runs_up.select(points[1], points[2]),
            runs_up.select(points[0], points[3]),
        ])
    }
}

/// The part of each curve between two heights. The top and the bottom are solved for together, as a twin.
#[inline(always)]
fn cut<S: Simd, const CURVED: bool>(
    curve: Polynomial<S, CURVED>,
    heights: Twin<S>,
    in_use: S::mask32s,
) -> Polynomial<S, CURVED> {
    let Twin(top, bottom) = heights;
    let Twin(_, start_y) = curve.terms[0];
    let Twin(_, rise) = curve.rise();
    // An end that was only rounded is no cut: solving for it on a flat end would move it a long way.
    let is_cut = Twin::<S>(top - start_y, start_y + rise - bottom).simd_gt(ROUNDED) & TwinMask::both(in_use);
    if !is_cut.any_true() {
        return curve;
    }
    let mut y = curve;
    for term in &mut y.terms {
        *term = Twin::both(term.1);
    }
    let uncut = Twin(S::f32s::splat(top.token(), 0.), S::f32s::splat(top.token(), 1.));
    let mut ends = is_cut.select(y.chord_root(heights), uncut);
    if CURVED {
        let bracket = Bracket { low: is_cut.select(0., uncut), high: is_cut.select(1., uncut) };
        ends = y.root::<2>(heights, ends, bracket, CUT_TOLERANCE);
    }
    let Twin(from, to) = ends;
    curve.part(Twin::both(from), Twin::both(to))
}
