//! Goes down the items of one column from front to back, and bounds what blending gets wrong in each pixel.
//!
//! A shape with coverage `a` has a variance of `a (1 - a)`, and its covariance with the shapes in front is at
//! most that, and at most the sum of theirs. Times the light that can reach the shape, that bounds the error.
//!
//! A paint is shaded as its mean over the whole pixel, which is not its mean over the part that shows. An edge
//! moves the centre of that part so as to give an error of at most `a (1 - a) / 2` of the paint's change across
//! the pixel.

use super::Tile;
use super::items::{Items, Part};
use super::outlines::Shape;
use crate::band::command::UNTRACED;
use crate::blend::Merge;
use crate::coverage::ONE;
use crate::paint::{MOST_LEVERAGE, SLOPE_ERROR, Shade};
use crate::simd::{Column, ROWS};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::Vec2;

/// A pixel is left to blending if that is sure to be this near: a twentieth of a level.
const BLENDING_ERROR: f32 = 2e-4;
/// An edge that gets less light than this is blended. Its seam is under a tenth of a level.
const FAINT: f32 = 1. / 1024.;
/// A coverage this near to 0 or 1 is the rounding of an edge along the pixel's side.
const SLIVER: f32 = 1.5 / ONE as f32;

/// The rows of a column that blending would get wrong, one bit each.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Verdict {
    /// Edges of several shapes show.
    pub shared: u64,
    /// New coverages would not be enough.
    pub repainted: u64,
    /// A paint changes fast across an edge, or even jumps there.
    pub steep: u64,
    pub abrupt: u64,
    /// It jumps many times.
    pub fine: u64,
    pub has_shades: bool,
}

/// A command with edges in the column.
#[derive(Debug, Clone, Copy)]
struct Edged {
    coverage: Column,
    /// The most light that reaches it.
    light: Column,
    rows: u64,
    command: u32,
    trace: u32,
    /// The same for shapes that go straight over each other.
    group: u32,
    alpha: f32,
    /// Whether `alpha` holds at every point, and is not just a lower bound.
    has_one_alpha: bool,
}

/// A paint that changes fast.
#[derive(Debug, Clone, Copy)]
struct Steep {
    /// The most light that reaches it, where it is painted.
    light: Column,
    /// The leverage of its own edges and those in front.
    leverage: Column,
    command: u32,
    shade: Shade,
}

/// What is outside a clip or a layer.
#[derive(Debug, Clone, Copy)]
struct Outer {
    light: Column,
    group: u32,
}

#[derive(Default)]
pub(super) struct Scan {
    edged: Vec<Edged>,
    steep: Vec<Steep>,
    outer: Vec<Outer>,
}

/// What the items so far come to, in each row.
struct Sums<S: Simd> {
    light: f32x16<S>,
    variance: f32x16<S>,
    error: f32x16<S>,
    rows_with_edges: u64,
}

impl Scan {
    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, tile: &Tile<'_>, items: &Items, column: usize) -> Verdict {
        self.edged.clear();
        self.steep.clear();
        self.outer.clear();
        let zero = f32x16::splat(simd, 0.);
        let mut sums = Sums { light: zero + 1., variance: zero, error: zero, rows_with_edges: 0 };
        let mut verdict = Verdict::default();
        let mut group = 0;
        let mut is_affine = true;
        let mut has_blends = false;
        for item in items.in_column(column) {
            let command = &tile.commands[item.command as usize];
            let (alpha, has_one_alpha) = match item.part {
                Part::Fill(alpha) => (alpha, true),
                Part::Shade(shade) => (shade.least_alpha, shade.has_one_alpha),
                Part::EnterClip => (1., false),
                Part::EnterLayer(merge) => {
                    self.outer.push(Outer { light: Column(sums.light.to_array()), group });
                    group = item.command + 1;
                    is_affine &= merge.is_affine();
                    has_blends |= !merge.is_source_over();
                    if let (Merge::Blend(_, opacity), true) = (merge, tile.sums_translucency) {
                        sums.light *= opacity;
                    }
                    continue;
                }
                Part::Leave => {
                    if let Some(outer) = self.outer.pop() {
                        sums.light = outer.light.load(simd);
                        group = outer.group;
                    }
                    continue;
                }
            };
            let coverage = command.coverage.at(simd, column, &tile.alphas.columns);
            if command.coverage.partial >> column & 1 != 0 && command.trace != UNTRACED {
                let edged = Edged {
                    coverage: Column(coverage.to_array()),
                    light: Column(sums.light.to_array()),
                    rows: sums.add_edges(coverage, strength(alpha, has_one_alpha, tile), tile),
                    command: item.command,
                    trace: command.trace,
                    // A clip is in a group with nothing else.
                    group: if matches!(item.part, Part::EnterClip) { u32::MAX - item.command } else { group },
                    alpha,
                    has_one_alpha,
                };
                self.edged.push(edged);
            }
            let where_painted = coverage.simd_gt(SLIVER).select(sums.light, zero);
            if let Part::EnterClip = item.part {
                self.outer.push(Outer { light: Column(sums.light.to_array()), group });
                group = item.command + 1;
                sums.light = where_painted;
                continue;
            }
            if let Part::Shade(shade) = item.part {
                verdict.has_shades = true;
                if shade.can_spoil_an_edge() {
                    let light = Column(where_painted.to_array());
                    let leverage = Column(sums.leverage().to_array());
                    self.steep.push(Steep { light, leverage, command: item.command, shade });
                }
            }
            if tile.sums_translucency || alpha >= 1. {
                sums.light = coverage.simd_ge(1. - SLIVER).select(sums.light * (1. - alpha), sums.light);
            }
        }
        verdict.shared = sums.error.simd_gt(BLENDING_ERROR).to_bitmask();
        if !self.steep.is_empty() && sums.rows_with_edges != 0 {
            self.judge_slopes(tile, column, sums.leverage(), has_blends, &mut verdict);
        }
        verdict.repainted = (verdict.steep | if is_affine { 0 } else { !0 }) & sums.rows_with_edges;
        verdict
    }

    /// Finds the rows in which steep paints and edges meet.
    #[inline(never)]
    fn judge_slopes<S: Simd>(
        &self,
        tile: &Tile<'_>,
        column: usize,
        all_leverage: f32x16<S>,
        has_blends: bool,
        verdict: &mut Verdict,
    ) {
        let simd = all_leverage.token();
        simd.vectorize(
            #[inline(always)]
            || {
                // Edges behind a paint count too, unless it lets the same light through at every point.
                let exposure = |steep: &Steep| {
                    let is_even = steep.shade.has_one_alpha && !has_blends;
                    steep.light.load(simd) * if is_even { steep.leverage.load(simd) } else { all_leverage }
                };
                let mut error = f32x16::splat(simd, 0.);
                for steep in &self.steep {
                    error = exposure(steep).mul_add(steep.shade.change, error);
                }
                let mut abrupt = 0;
                // The bound for the whole tile is rough, so each paint's is replaced while any row is in doubt.
                for steep in &self.steep {
                    if !error.simd_gt(SLOPE_ERROR).any_true() {
                        return;
                    }
                    let exposure = exposure(steep);
                    if !(exposure * steep.shade.change).simd_gt(0.1 * SLOPE_ERROR).any_true() {
                        continue;
                    }
                    let palette = &tile.bins[tile.commands[steep.command as usize].bins as usize].palette;
                    let local = palette.change(simd, steep.shade, tile.corner + Vec2::new(column as f64, 0.));
                    error =
                        exposure.mul_add(local.amount.min(steep.shade.change) - steep.shade.change, error);
                    verdict.fine |= local.fine;
                    abrupt |=
                        local.abrupt & (exposure * local.amount).simd_gt(0.25 * SLOPE_ERROR).to_bitmask();
                }
                verdict.steep = error.simd_gt(SLOPE_ERROR).to_bitmask();
                verdict.abrupt = abrupt;
            },
        );
    }

    /// Lists the shapes with an edge in a row of the last column. Returns whether they go straight over each
    /// other, each with one alpha.
    #[inline(always)]
    pub fn shapes_in(&self, row: usize, tile: &Tile<'_>, shapes: &mut Vec<Shape>) -> bool {
        shapes.clear();
        let mut is_one_group = true;
        let mut in_front: Option<&Edged> = None;
        for edged in self.edged.iter().filter(|edged| edged.rows >> row & 1 != 0) {
            is_one_group &= in_front.is_none_or(|front| front.has_one_alpha & (front.group == edged.group));
            in_front = Some(edged);
            let strength = strength(edged.alpha, edged.has_one_alpha, tile);
            shapes.push(Shape {
                command: edged.command,
                trace: edged.trace,
                coverage: edged.coverage.0[row % ROWS],
                alpha: edged.alpha,
                strength,
                weight: strength * edged.light.0[row % ROWS],
                ..Shape::default()
            });
        }
        is_one_group
    }
}

/// The most that a shape can change a point. A blend mode can magnify a faint one.
#[inline(always)]
fn strength(alpha: f32, has_one_alpha: bool, tile: &Tile<'_>) -> f32 {
    if has_one_alpha && tile.sums_translucency { alpha } else { 1. }
}

impl<S: Simd> Sums<S> {
    /// Returns the rows in which the shape has an edge that shows.
    #[inline(always)]
    fn add_edges(&mut self, coverage: f32x16<S>, strength: f32, tile: &Tile<'_>) -> u64 {
        let variance = coverage.mul_add(-coverage, coverage);
        let least_light = if tile.sums_translucency { FAINT } else { 0. };
        let shows = variance.simd_gt(SLIVER) & self.light.simd_gt(least_light);
        let variance = shows.select(variance, f32x16::splat(coverage.token(), 0.));
        self.error = (self.light * strength).mul_add(variance.min(self.variance), self.error);
        self.variance = variance.mul_add(strength, self.variance);
        let rows = shows.to_bitmask();
        self.rows_with_edges |= rows;
        rows
    }

    #[inline(always)]
    fn leverage(&self) -> f32x16<S> {
        (self.variance * 0.5).min(MOST_LEVERAGE)
    }
}
