//! The stretch of each edge inside each pixel, kept for the pixels that several shapes share.
//!
//! The kernel has solved for these stretches anyway, so keeping them costs a few stores. Positions are in
//! the pixel's own square, in units of `1 / ONE`.
//!
//! A fragment adds its sign to all that is on its right, and a shape is the sum of its fragments and a constant.
//! Edges further left in the row also count. Their sum changes only at the heights where the contour crosses the
//! pixel's left side, so a fragment that touches that side has a *step*, which adds to all that is below it.

use super::edge::ONE;
use crate::simd::fields;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use std::ops::Range;

/// The units of a pixel in which a curve's bend is stored. Its terms stay under 8 pixels.
pub(crate) const BEND_UNITS: f32 = 4096.;
/// A fragment that ends this near the left side has crossed it. The kernel's roots are good to 8 units.
pub(super) const TOUCHING: i32 = 12;

/// An edge's way down through one pixel. Each field holds two numbers, with the first in its low half.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(16))]
pub(crate) struct Fragment {
    /// At the top and at the bottom.
    pub xs: i32,
    pub ys: i32,
    /// The x and y of each term of its [`Bend`]. The lowest bits of `cube` are flags.
    pub square: i32,
    pub cube: i32,
}

/// A height at which a shape's winding number changes along a pixel's left side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub y: i32,
    pub change: i32,
}

/// How a curve leaves its chord, in pixels: by `square (u² - 1/4) + cube (u³ - u/4)`, as `u` goes from
/// -1/2 at the top to 1/2 at the bottom.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bend<N> {
    pub square: [N; 2],
    pub cube: [N; 2],
}

impl Step {
    /// What it adds to the coverage.
    #[inline(always)]
    pub fn area(self) -> i32 {
        self.change * (ONE - self.y)
    }
}

impl Fragment {
    /// The flag for a shape that is on its left, and not its right.
    pub const IS_NEGATIVE: i32 = 1;
    pub const HAS_STEP: i32 = 2;
    pub const FLAGS: i32 = Self::IS_NEGATIVE | Self::HAS_STEP;

    /// A level fragment across the pixel, which does nothing but step by 1 or -1.
    pub fn of_step(step: Step) -> Self {
        let sign = if step.change > 0 { Self::IS_NEGATIVE } else { 0 };
        Self { xs: ONE << 16, ys: step.y << 16 | step.y, square: 0, cube: Self::HAS_STEP | sign }
    }

    /// An upright fragment, between two heights.
    #[inline(always)]
    pub fn upright(x: i32, [top, bottom]: [i32; 2], sign: i32) -> Self {
        Self {
            xs: x << 16 | x,
            ys: bottom << 16 | top,
            square: 0,
            cube: if sign < 0 { Self::IS_NEGATIVE } else { 0 },
        }
    }

    #[inline(always)]
    pub fn sign(&self) -> i32 {
        if self.cube & Self::IS_NEGATIVE == 0 { 1 } else { -1 }
    }

    /// `None` if it is straight.
    #[inline(always)]
    pub fn bend(&self) -> Option<Bend<f32>> {
        let cube = self.cube & !Self::FLAGS;
        let pixels = |word: i32| halves(word).map(|units| units as f32 * (1. / BEND_UNITS));
        (self.square | cube != 0).then(|| Bend { square: pixels(self.square), cube: pixels(cube) })
    }

    /// Its change is 0 if it has none.
    #[inline(always)]
    pub fn step(&self) -> Step {
        let [top_x, bottom_x] = halves(self.xs);
        let [top_y, bottom_y] = halves(self.ys);
        let change = if self.cube & Self::HAS_STEP == 0 { 0 } else { self.sign() };
        let at_top = Step { y: top_y, change: -change };
        std::hint::select_unpredictable(top_x < bottom_x, at_top, Step { y: bottom_y, change })
    }
}

/// A fragment in each lane, in pixels.
pub(crate) struct Unpacked<S: Simd> {
    pub top: [f32x16<S>; 2],
    pub bottom: [f32x16<S>; 2],
    pub bend: Bend<f32x16<S>>,
    pub sign: f32x16<S>,
    /// Where it meets the pixel's left side, and what that adds below there: 0 if it does not.
    pub step_y: f32x16<S>,
    pub step_sign: f32x16<S>,
}

impl<S: Simd> Unpacked<S> {
    /// As the methods of [`Fragment`] do for one.
    #[inline(always)]
    pub fn new(simd: S, fragments: &[Fragment; 16]) -> Self {
        const PER_UNIT: f32 = 1. / ONE as f32;
        let [xs, ys, squares, cubes] = fields::<S, f32x16<S>>(simd, bytemuck::cast_ref(fragments));
        let cubes = cubes.bitcast::<i32x16<S>>();
        let sign = (cubes & Fragment::IS_NEGATIVE).to_float::<f32x16<S>>().mul_add(-2., 1.);
        let bend = Bend {
            square: scaled_halves(squares.bitcast(), 1. / BEND_UNITS),
            cube: scaled_halves(cubes & !Fragment::FLAGS, 1. / BEND_UNITS),
        };
        let [top_x, bottom_x] = scaled_halves(xs.bitcast(), PER_UNIT);
        let [top_y, bottom_y] = scaled_halves(ys.bitcast(), PER_UNIT);

        let is_top_left = top_x.simd_lt(bottom_x);
        let has_step = (cubes & Fragment::HAS_STEP).simd_ne(0);
        let step_sign = has_step.select(is_top_left.select(-sign, sign), f32x16::splat(simd, 0.));
        let step_y = is_top_left.select(top_y, bottom_y);

        // Rounding can leave a level edge running upward by a unit.
        Self { top: [top_x, top_y], bottom: [bottom_x, bottom_y.max(top_y)], bend, sign, step_y, step_sign }
    }

    #[inline(always)]
    pub fn chord(&self) -> [f32x16<S>; 2] {
        [self.bottom[0] - self.top[0], self.bottom[1] - self.top[1]]
    }
}

/// The two 16-bit numbers in each word.
#[inline(always)]
fn scaled_halves<S: Simd>(words: i32x16<S>, scale: f32) -> [f32x16<S>; 2] {
    [(words << 16 >> 16).to_float::<f32x16<S>>() * scale, (words >> 16).to_float::<f32x16<S>>() * scale]
}

/// The fragments of lines, or those of curves, in the order that they were solved.
#[derive(Default)]
pub(crate) struct FragmentList {
    /// The next three only grow: the first `count` of each are in use.
    pub(super) count: usize,
    pub fragments: Vec<Fragment>,
    /// The cell of the accumulator that each was added to.
    pub places: Vec<i32>,
    /// What each adds to the coverage of its pixel, with its step.
    pub areas: Vec<i32>,
    /// For each edge, and for one more, its first fragment. This too only grows.
    pub(super) starts: Vec<i32>,
    pub(super) edge_count: usize,
}

impl FragmentList {
    /// The fragments of some edges, which are numbered as they were added.
    #[inline(always)]
    pub fn of_edges(&self, edges: &Range<u32>) -> Range<usize> {
        if edges.is_empty() {
            return 0..0;
        }
        self.starts[edges.start as usize] as usize..self.starts[edges.end as usize] as usize
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
        self.edge_count = 0;
    }

    /// Makes room for this many more fragments, and edges.
    #[inline(always)]
    pub(super) fn reserve(&mut self, fragments: usize, edges: usize) {
        if self.places.len() < self.count + fragments || self.starts.len() <= self.edge_count + edges {
            self.grow(self.count + fragments, self.edge_count + edges + 1);
        }
    }

    #[cold]
    fn grow(&mut self, fragments: usize, starts: usize) {
        let length = self.places.len().max(fragments + fragments / 4);
        self.fragments.resize(length, Fragment::default());
        self.places.resize(length, 0);
        self.areas.resize(length, 0);
        self.starts.resize(self.starts.len().max(starts + starts / 4), 0);
    }
}

/// The low and the high 16 bits, each with its sign.
#[inline(always)]
pub(crate) fn halves(packed: i32) -> [i32; 2] {
    [i32::from(packed as i16), packed >> 16]
}
