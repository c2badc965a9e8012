//! Cuts a pixel into cells, in each of which every shape is either there or not.
//!
//! Between two heights at which a segment ends or crosses another, the segments keep their order, and the strip
//! is a row of trapezia. The spans on the strip's middle line then give their areas exactly. Each lane takes one
//! such line, and a sorting network puts its crossings in order, so segments that coincide only give cells with
//! no width. A crossing is passed over if that moves the pixel by under [`CROSSING_ERROR`].

use super::lines::Comparison;
use super::outlines::{LANES, Outlines, Role, Shape};
use crate::simd::{Bits, COUNTING, ROWS};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

/// A fiftieth of a level.
const CROSSING_ERROR: f32 = 8e-5;
/// Past these, the work would grow too fast, and the pixel is sampled.
const MOST_SEGMENTS: usize = 2048;
const MOST_COMPARISONS: usize = 1 << 18;
/// A crossing is sorted as the float `1 + x`, with its shape's number in these lowest bits.
const SHAPE_BITS: u32 = 31;
/// The key of a segment that does not reach a line. It sorts last.
const ABSENT: f32 = 3.;
/// The two points of Gauss's rule lie this far from the middle, which makes it exact for cubics.
const GAUSS: f32 = 0.288_675_13;
/// Points from 0 to 1: the middle, and then Gauss's rule on the whole, on halves and on quarters.
const OFFSETS: [&[f32]; 4] = [&[0.5], &gauss::<2>(), &gauss::<4>(), &gauss::<8>()];

const fn gauss<const POINTS: usize>() -> [f32; POINTS] {
    let mut offsets = [0.; POINTS];
    let mut index = 0;
    while index < POINTS {
        let in_part = if index % 2 == 0 { 0.5 - GAUSS } else { 0.5 + GAUSS };
        offsets[index] = ((index / 2) as f32 + in_part) / (POINTS / 2) as f32;
        index += 1;
    }
    offsets
}

/// The parts of a pixel, field by field. The lists only grow: the first `count` are in use.
#[derive(Default)]
pub(super) struct Cells {
    pub count: usize,
    pub areas: Vec<f32>,
    /// A point in each, in the pixel's unit square.
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    /// One bit for each shape that holds the cell. Each further 32 shapes take another `count` words.
    pub holders: Vec<u32>,
    heights: Vec<f32>,
    /// For each segment, how much its shape can hide and add.
    strengths: Vec<[f32; LANES]>,
    weights: Vec<[f32; LANES]>,
    keys: Vec<[f32; LANES]>,
}

/// Lines across the pixel, one in each lane, each standing for a strip.
#[derive(Clone, Copy)]
struct Scanlines<S: Simd> {
    y: f32x16<S>,
    height: f32x16<S>,
    /// All the strips lie between these.
    top: f32,
    bottom: f32,
}

impl Cells {
    /// Makes room for this many cells, and for padding them to a whole column.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize) {
        if self.areas.len() < count + ROWS {
            self.grow(count + ROWS);
        }
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        for list in [&mut self.areas, &mut self.xs, &mut self.ys] {
            list.resize(length, 0.);
        }
        self.holders.resize(self.holders.len().max(length), 0);
    }

    /// Cuts along the outlines of up to 32 shapes. Each trapezium gives `4^splits` cells, at points that get
    /// the mean of a paint right too. Returns false if there are too many segments.
    #[inline(never)]
    pub fn cut<S: Simd>(&mut self, simd: S, outlines: &Outlines, shapes: &[Shape], splits: usize) -> bool {
        simd.vectorize(
            #[inline(always)]
            || {
                if outlines.len() > MOST_SEGMENTS {
                    return false;
                }
                self.list_ends(outlines);
                self.list_crossings(simd, outlines, shapes);
                let strips = self.sort_heights(simd);
                self.count = 0;
                let offsets = OFFSETS[splits];
                let mut comparisons = 0;
                for first in (0..strips).step_by(LANES) {
                    let tops = f32x16::from_slice(simd, &self.heights[first..][..LANES]);
                    let heights = f32x16::from_slice(simd, &self.heights[first + 1..][..LANES]) - tops;
                    for &offset in offsets {
                        let lines = Scanlines {
                            y: heights.mul_add(offset, tops),
                            height: heights * (1. / offsets.len() as f32),
                            top: self.heights[first],
                            bottom: self.heights[first + LANES],
                        };
                        let at_left = self.sort_crossings(lines, outlines, shapes);
                        self.add_cells(lines, at_left, offsets);
                    }
                    comparisons += self.keys.len().pow(2);
                    if comparisons > MOST_COMPARISONS {
                        return false;
                    }
                }
                true
            },
        )
    }

    /// Leaves out the cells that have no area. They are most of them, as few pixels have a strip for each lane.
    #[inline(always)]
    pub fn drop_empty<S: Simd>(&mut self, simd: S) {
        let mut kept = 0;
        for first in (0..self.count).step_by(LANES) {
            let has_area = f32x16::from_slice(simd, &self.areas[first..][..LANES]).simd_gt(0.);
            for list in [&mut self.areas, &mut self.xs, &mut self.ys] {
                f32x16::from_slice(simd, &list[first..][..LANES])
                    .compress(has_area)
                    .store_slice(&mut list[kept..][..LANES]);
            }
            let holders = u32x16::from_slice(simd, &self.holders[first..][..LANES]);
            holders.compress(has_area).store_slice(&mut self.holders[kept..][..LANES]);
            kept += has_area.to_bitmask().count_ones() as usize;
        }
        self.count = kept;
    }

    /// Starts the list of heights with those at which segments end inside the pixel.
    #[inline(always)]
    fn list_ends(&mut self, outlines: &Outlines) {
        self.heights.clear();
        self.heights.resize(2 * outlines.len() + 2, 0.);
        let mut count = 1;
        for index in 0..outlines.len() {
            let segment = outlines.get(index);
            // Steps start where a fragment ends, unless they come from a level edge.
            self.heights[count] = segment.top;
            count += usize::from((segment.top > 0.) & (segment.role != Role::NextChord));
            self.heights[count] = segment.bottom;
            count += usize::from(segment.bottom < 1.);
        }
        self.heights.truncate(count);
    }

    #[inline(always)]
    fn list_crossings<S: Simd>(&mut self, simd: S, outlines: &Outlines, shapes: &[Shape]) {
        let blocks = outlines.len().div_ceil(LANES);
        // Lanes past the last segment have no weight, so they never count.
        for list in [&mut self.strengths, &mut self.weights] {
            list.clear();
            list.resize(blocks, [0.; LANES]);
        }
        for shape in shapes {
            for index in shape.segments() {
                self.strengths[index / LANES][index % LANES] = shape.strength;
                self.weights[index / LANES][index % LANES] = shape.weight;
            }
        }
        for shape in &shapes[..shapes.len().saturating_sub(1)] {
            for one in shape.segments().map(|index| outlines.get(index)) {
                if one.role == Role::Step {
                    continue;
                }
                for number in shape.segments().end / LANES..blocks {
                    let Comparison { top, height, top_gap, bottom_gap, .. } =
                        Comparison::new(&one.in_every_lane(simd), &outlines.blocks[number].load(simd));
                    let indices =
                        f32x16::from_slice(simd, &COUNTING[..LANES]) + (number * LANES) as i32 as f32;
                    let contrast = (f32x16::load_array(simd, self.weights[number]) * shape.strength)
                        .min(f32x16::load_array(simd, self.strengths[number]) * shape.weight);
                    // The middle line misses a kink by at most an eighth of the box that the gaps span.
                    let miss = height * (top_gap - bottom_gap).abs() * contrast;
                    let matters = (top_gap * bottom_gap).simd_lt(0.)
                        & miss.simd_gt(8. * CROSSING_ERROR)
                        & indices.simd_ge(shape.segments.end as f32);
                    let crossings = height.mul_add(top_gap / (top_gap - bottom_gap), top).to_array();
                    for lane in Bits(matters.to_bitmask()) {
                        self.heights.push(crossings[lane % LANES]);
                    }
                }
            }
        }
    }

    /// Sorts the heights, drops those that repeat, and pads them with the bottom of the pixel. Returns how many
    /// strips they make.
    #[inline(always)]
    fn sort_heights<S: Simd>(&mut self, simd: S) -> usize {
        /// Up to here, counting the smaller heights is quicker than a sort, as it has no branch to guess.
        const FEW: usize = 3 * LANES;
        let count = self.heights.len();
        if count <= FEW {
            self.heights.resize(count.next_multiple_of(LANES), 1.);
            // Equal heights land in one place, and the places that they leave keep a height that is dropped.
            let mut sorted = [0.; FEW];
            for &height in &self.heights[..count] {
                let smaller = self.heights.as_chunks::<LANES>().0.iter().map(|others| {
                    f32x16::load_array_ref(simd, others).simd_lt(height).to_bitmask().count_ones() as usize
                });
                sorted[smaller.sum::<usize>() % FEW] = height;
            }
            self.heights.truncate(count);
            self.heights.copy_from_slice(&sorted[..count]);
        } else {
            // The bits of positive floats are in their order.
            self.heights.sort_unstable_by_key(|height| height.to_bits());
        }
        let mut kept = 1;
        let mut last = 0.;
        for index in 1..count {
            let height = self.heights[index];
            self.heights[kept] = height;
            kept += usize::from(height > last);
            last = if height > last { height } else { last };
        }
        self.heights.truncate(kept);
        self.heights.extend([1.; LANES]);
        kept
    }

    /// Fills `self.keys` with where the segments cross the lines, from left to right. Returns the shapes that
    /// hold the left end of each line.
    #[inline(always)]
    fn sort_crossings<S: Simd>(
        &mut self,
        lines: Scanlines<S>,
        outlines: &Outlines,
        shapes: &[Shape],
    ) -> u32x16<S> {
        let simd = lines.y.token();
        let mut at_left = u32x16::splat(simd, 0);
        self.keys.clear();
        for (number, shape) in (0u32..).zip(shapes) {
            let bit = u32x16::splat(simd, 1 << number);
            at_left ^= u32::from(shape.starts_inside) << number;
            // The chords of one fragment lie under each other, so they share a key.
            let mut has_key = false;
            for segment in shape.segments().map(|index| outlines.get(index)) {
                let reaches = lines.y.simd_ge(segment.top) & lines.y.simd_lt(segment.bottom);
                if segment.role == Role::Step {
                    at_left ^= reaches.select(bit, u32x16::splat(simd, 0));
                    continue;
                }
                has_key &= segment.role == Role::NextChord;
                if segment.bottom <= lines.top || segment.top >= lines.bottom {
                    continue;
                }
                if !std::mem::replace(&mut has_key, true) {
                    self.keys.push([ABSENT; LANES]);
                }
                let x = (lines.y - segment.top).mul_add(segment.slope, segment.x + 1.).max(1.);
                let key = f32x16::from_bits((x.to_bits() & !SHAPE_BITS) | number);
                let last = self.keys.len() - 1;
                reaches
                    .select(key, f32x16::load_array(simd, self.keys[last]))
                    .store_array(&mut self.keys[last]);
            }
        }
        for sorted in 1..self.keys.len() {
            let mut rising = f32x16::load_array(simd, self.keys[sorted]);
            for slot in &mut self.keys[..sorted] {
                let held = f32x16::load_array_ref(simd, slot);
                held.min(rising).store_array(slot);
                rising = held.max(rising);
            }
            rising.store_array(&mut self.keys[sorted]);
        }
        at_left
    }

    /// Adds a cell for each span between `self.keys`, at each of the `offsets` along it.
    #[inline(always)]
    fn add_cells<S: Simd>(&mut self, lines: Scanlines<S>, at_left: u32x16<S>, offsets: &[f32]) {
        let simd = lines.y.token();
        self.reserve(self.count + (self.keys.len() + 1) * offsets.len() * LANES);
        let mut holders = at_left;
        let mut left = f32x16::splat(simd, 0.);
        for index in 0..=self.keys.len() {
            let key = self
                .keys
                .get(index)
                .map_or(f32x16::splat(simd, ABSENT), |key| f32x16::load_array_ref(simd, key));
            let right = (key - 1.).min(1.);
            for &offset in offsets {
                let slots = self.count..self.count + LANES;
                let area = (right - left) * lines.height * (1. / offsets.len() as f32);
                area.store_slice(&mut self.areas[slots.clone()]);
                (right - left).mul_add(offset, left).store_slice(&mut self.xs[slots.clone()]);
                lines.y.store_slice(&mut self.ys[slots.clone()]);
                holders.store_slice(&mut self.holders[slots]);
                self.count += LANES;
            }
            if right.simd_ge(1.).all_true() {
                break;
            }
            holders ^= u32x16::splat(simd, 1) << (key.to_bits() & SHAPE_BITS);
            left = right;
        }
    }
}
