//! The stretch of each edge inside each pixel, kept for the pixels that several shapes share.
//!
//! The kernel has solved for these stretches anyway, so keeping them costs a few stores. Positions are in
//! the pixel's own square, in units of `1 / ONE`.

use super::edge::ONE;

/// The units of a pixel in which a curve's bend is stored. Its terms stay under 8 pixels.
pub(crate) const BEND_UNITS: f32 = 4096.;

/// The fragments of lines, or those of curves, in the order that they were solved. A field that holds two
/// numbers has the first in its low half.
#[derive(Default)]
pub(crate) struct FragmentList {
    /// The lists only grow: the first `count` of each are in use.
    pub count: usize,
    /// The cell of the accumulator that each was added to.
    pub places: Vec<i32>,
    /// What was added there: see [`Cells`](super::Cells).
    pub amounts: Vec<i32>,
    /// Where the edge comes into the pixel, and where it leaves.
    pub xs: Vec<i32>,
    pub ys: Vec<i32>,
    /// For curves only: the x and y of [`Bend::square`] and of [`Bend::cube`].
    pub squares: Vec<i32>,
    pub cubes: Vec<i32>,
}

/// An edge's way through one pixel, from top to bottom.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fragment {
    pub top_x: i32,
    pub top_y: i32,
    pub bottom_x: i32,
    pub bottom_y: i32,
    /// 1 if the area is on its right, -1 if on its left, and 0 if it is level.
    pub sign: i32,
    /// What it adds to the coverage of its pixel.
    pub area: i32,
}

/// How a curve leaves its chord, in pixels: by `square (u² - 1/4) + cube (u³ - u/4)`, as `u` goes from
/// -1/2 at the top to 1/2 at the bottom.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bend<N> {
    pub square: [N; 2],
    pub cube: [N; 2],
}

impl FragmentList {
    /// Makes room for this many more.
    #[inline(always)]
    pub(super) fn reserve(&mut self, more: usize, is_curved: bool) {
        if self.places.len() < self.count + more {
            self.grow(self.count + more, is_curved);
        }
    }

    #[cold]
    fn grow(&mut self, least: usize, is_curved: bool) {
        let length = least + least / 2;
        for list in [&mut self.places, &mut self.amounts, &mut self.xs, &mut self.ys] {
            list.resize(length, 0);
        }
        if is_curved {
            self.squares.resize(length, 0);
            self.cubes.resize(length, 0);
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Fragment {
        let [entry_x, exit_x] = halves(self.xs[index]);
        let [entry_y, exit_y] = halves(self.ys[index]);
        let amount = self.amounts[index];
        // A negative area has borrowed from the height above it.
        let height = amount.wrapping_add(0x8000) >> 16;
        let fragment = Fragment {
            top_x: entry_x.clamp(0, ONE),
            top_y: entry_y,
            bottom_x: exit_x.clamp(0, ONE),
            bottom_y: exit_y,
            sign: height.signum(),
            area: halves(amount)[0],
        };
        // Rounding can leave a level edge running upward by a unit.
        if exit_y < entry_y { Fragment { top_y: exit_y, bottom_y: entry_y, ..fragment } } else { fragment }
    }

    /// For a list of curves.
    #[inline(always)]
    pub fn bend(&self, index: usize) -> Bend<f32> {
        let pixels = |packed: i32| halves(packed).map(|units| units as f32 * (1. / BEND_UNITS));
        Bend { square: pixels(self.squares[index]), cube: pixels(self.cubes[index]) }
    }
}

/// The low and the high 16 bits, each with its sign.
#[inline(always)]
fn halves(packed: i32) -> [i32; 2] {
    [i32::from(packed as i16), packed >> 16]
}
