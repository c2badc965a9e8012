//! Samples a pixel at points, where it is too crowded to cut into cells, or where a gradient jumps.
//!
//! Point `i` of `n` is at height `(i + 1/2) / n`, and the golden ratio spreads the points across. Each is then
//! moved sideways at random, by up to half their spacing, so that no slope of edge runs along rows of them. An
//! edge of length `l` then misjudges an area with a standard deviation of about `0.3 √l / n^(3/4)`. The work is
//! linear in the number of segments.
//!
//! The fine repeats of a gradient can keep step even with that lattice. For them, each square of a grid has one point,
//! at random, which has a little more noise at an edge and no such beat.

use super::cells::Cells;
use super::outlines::{LANES, Outlines, Shape};
use crate::simd::GOLDEN;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

/// Leaves a standard deviation of a sixth of a level for each edge or hard stop.
pub(super) const POINTS_FOR_JUMPS: usize = 4096;
const FEWEST_POINTS: usize = 256;
const MOST_POINTS: usize = 16384;
/// The standard deviation to aim for: half a level, an eighth of what is promised.
const NOISE: f32 = 0.5 / 255.;
/// One that leaves a pixel as good as exact: three of it are the tenth of a level that a shared pixel may cost.
const UNSEEN_NOISE: f32 = 0.033 / 255.;

/// How many points keep the noise of these shapes under [`NOISE`].
#[inline(always)]
pub(super) fn points_for(shapes: &[Shape]) -> usize {
    let mut variance = 0.;
    let mut likely_shows = 1.;
    for shape in shapes {
        variance += variance_of(shape) * likely_shows;
        likely_shows *= 1. - shape.alpha * shape.coverage;
    }
    let counts = [FEWEST_POINTS, 4 * FEWEST_POINTS, 16 * FEWEST_POINTS];
    counts.into_iter().find(|&points| is_enough(points, variance, NOISE)).unwrap_or(MOST_POINTS)
}

/// For shapes that get so little light that a few points are as good as exact, how many.
#[inline(always)]
pub(super) fn points_if_dim(shapes: &[Shape]) -> Option<usize> {
    let variance = shapes.iter().map(variance_of).sum();
    [FEWEST_POINTS / 4, FEWEST_POINTS].into_iter().find(|&points| is_enough(points, variance, UNSEEN_NOISE))
}

/// What a shape's edge adds to the variance of the pixel, but for the number of points.
#[inline(always)]
fn variance_of(shape: &Shape) -> f32 {
    // The outline of a small disc, or a line across the pixel.
    let length = 3.5 * shape.coverage.min(1. - shape.coverage).min(0.1).sqrt();
    0.3 * 0.3 * shape.weight * shape.weight * length
}

#[inline(always)]
fn is_enough(points: usize, variance: f32, noise: f32) -> bool {
    variance <= noise * noise * (points * points.isqrt()) as f32
}

/// Where the points of a pixel are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pattern {
    /// This many, spread by the golden ratio.
    Golden(usize),
    /// One in each square of the finest grid.
    Shuffled,
}

#[derive(Default)]
pub(super) struct Lattice {
    /// Those that have been needed so far.
    sets: Vec<Points>,
}

struct Points {
    pattern: Pattern,
    xs: Vec<f32>,
    ys: Vec<f32>,
}

impl Points {
    #[cold]
    fn new(pattern: Pattern) -> Self {
        let xs = match pattern {
            Pattern::Golden(count) => golden_xs(count),
            Pattern::Shuffled => shuffled_xs(MOST_POINTS.isqrt()),
        };
        let ys = (0..xs.len()).map(|index| (index as f32 + 0.5) / xs.len() as f32).collect();
        Self { pattern, xs, ys }
    }
}

fn golden_xs(count: usize) -> Vec<f32> {
    let spacing = 1. / (count as f64).sqrt();
    let x = |number: u64| fraction(number.wrapping_mul(GOLDEN)) + spacing * fraction(random(number));
    (1..=count as u64).map(|number| x(number).fract() as f32).collect()
}

/// The points go down the pixel, so each row of the grid has its squares in a random order.
fn shuffled_xs(side: usize) -> Vec<f32> {
    let mut numbers: Vec<u64> = (0..(side * side) as u64).collect();
    for row in numbers.chunks_mut(side) {
        row.sort_by_cached_key(|&number| random(!number));
    }
    let x = |number: u64| ((number % side as u64) as f64 + fraction(random(number))) / side as f64;
    numbers.into_iter().map(|number| x(number) as f32).collect()
}

/// Bits that look random, and are the same for the same number.
fn random(number: u64) -> u64 {
    let spread = number.wrapping_mul(GOLDEN);
    let mixed = (spread ^ spread >> 29).wrapping_mul(GOLDEN);
    (mixed ^ mixed >> 32).wrapping_mul(GOLDEN)
}

/// From 0 to 1, by the highest bits.
fn fraction(bits: u64) -> f64 {
    (bits >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
}

impl Lattice {
    /// Fills `cells` with points, and tells each shape which of them it may hold. Returns the steps of
    /// work that this, and weighing them, takes.
    #[inline(never)]
    pub fn sample<S: Simd>(
        &mut self,
        simd: S,
        pattern: Pattern,
        outlines: &Outlines,
        shapes: &mut [Shape],
        cells: &mut Cells,
    ) -> usize {
        let known = self.sets.iter().position(|points| points.pattern == pattern).unwrap_or_else(|| {
            self.sets.push(Points::new(pattern));
            self.sets.len() - 1
        });
        let points = &self.sets[known];
        let count = points.xs.len();
        cells.count = count;
        cells.reserve(count);
        cells.areas[..count].fill(1. / count as f32);
        cells.xs[..count].copy_from_slice(&points.xs);
        cells.ys[..count].copy_from_slice(&points.ys);
        let words = count * shapes.len().div_ceil(32);
        cells.holders.resize(cells.holders.len().max(words), 0);
        cells.holders[..words].fill(0);
        simd.vectorize(
            #[inline(always)]
            || {
                let mut steps = count / 4;
                for (number, shape) in shapes.iter_mut().enumerate() {
                    let holders = &mut cells.holders[number / 32 * count..][..count];
                    mark(simd, points, outlines, shape, 1 << (number % 32), holders);
                    steps += shape.cells.len() * (1 + shape.segments.len()) / 8;
                }
                steps
            },
        )
    }
}

/// Sets `bit` for the points that are inside a shape: each segment flips those on its right.
#[inline(always)]
fn mark<S: Simd>(
    simd: S,
    points: &Points,
    outlines: &Outlines,
    shape: &mut Shape,
    bit: u32,
    holders: &mut [u32],
) {
    let blocks = holders.len() / LANES;
    let mut reached = if shape.starts_inside { 0..blocks } else { blocks..0 };
    if shape.starts_inside {
        holders.iter_mut().for_each(|word| *word |= bit);
    }
    let holders = holders.as_chunks_mut::<LANES>().0;
    for segment in shape.segments().map(|index| outlines.get(index)) {
        let end = ((segment.bottom * blocks as f32) as usize + 1).min(blocks);
        let range = ((segment.top * blocks as f32) as usize).min(end)..end;
        reached = reached.start.min(range.start)..reached.end.max(range.end);
        let xs = &points.xs.as_chunks::<LANES>().0[range.clone()];
        let ys = &points.ys.as_chunks::<LANES>().0[range.clone()];
        for ((words, x), y) in holders[range].iter_mut().zip(xs).zip(ys) {
            let y = f32x16::load_array_ref(simd, y);
            let edge = (y - segment.top).mul_add(segment.slope, segment.x);
            let flips = y.simd_ge(segment.top)
                & y.simd_lt(segment.bottom)
                & f32x16::load_array_ref(simd, x).simd_ge(edge);
            let flipped = flips.select(u32x16::splat(simd, bit), u32x16::splat(simd, 0));
            (u32x16::load_array_ref(simd, words) ^ flipped).store_array(words);
        }
    }
    shape.cells = (reached.start.min(reached.end) * LANES) as u32..(reached.end * LANES) as u32;
}
