//! What a step of an effect has to provide.

use super::{ALPHA, Grid, Window};
use crate::Error;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use kurbo::Rect;

/// The pixels in one vector of the kernels that treat each pixel alone.
pub(super) const LANES: usize = 8;

/// A step on a grid, which makes its rows from the top down. All its boxes are of whole pixels.
///
/// A pixel's value must depend on its place alone, and not on where the row starts, so that tiles join.
pub trait Kernel {
    /// A box outside which the result is transparent, given the same for each input.
    fn support(&self, inputs: &[Rect]) -> Rect;

    /// What is read of an input to make `area`.
    fn reads(&self, _input: usize, area: Rect) -> Rect {
        area
    }

    /// Whether a later row never goes back above what an earlier one read.
    fn reads_in_order(&self) -> bool {
        true
    }

    /// Whether the result can be other than black, given whether any input can.
    fn has_color(&self, inputs_have_color: bool) -> bool {
        inputs_have_color
    }

    /// About the nanoseconds that one plane of one pixel takes.
    fn cost(&self) -> f64;

    /// The bytes that it holds of its own to make `area`.
    fn scratch_bytes(&self, _area: Rect) -> f64 {
        0.
    }

    /// Tells it the most bytes that a scene which it draws may hold.
    fn limit_bytes(&mut self, _most: u64) {}

    /// Makes one row. Every row of a run has the same columns.
    fn row(&mut self, job: Job<'_>) -> Result<(), Error>;
}

/// One row for a [`Kernel`] to make.
pub struct Job<'a> {
    /// The row's first column.
    pub x: i32,
    /// The row.
    pub y: i32,
    /// The pixels that count. The planes are longer, and what is left past this is ignored.
    pub width: usize,
    /// All the pixels that the kernel will be asked for.
    pub area: Rect,
    /// The rows of the inputs. Those that the step does not have are empty.
    pub inputs: [&'a Window; 2],
    /// The planes to fill. In a black result, all but alpha are empty.
    pub out: [&'a mut [f32]; 4],
    /// The vector instructions to use.
    pub vectors: Vectors,
}

impl Job<'_> {
    /// The planes that are to be filled.
    #[inline]
    pub fn planes(&self) -> std::ops::Range<usize> {
        if self.out[0].is_empty() { ALPHA..4 } else { 0..4 }
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, plane: usize, at: usize, values: f32x8<S>) {
        values.store_slice(&mut self.out[plane][at..at + LANES]);
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, plane: &[f32], at: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &plane[at..at + LANES])
}

/// The vector instructions that a drawing uses.
#[derive(Debug, Clone, Copy)]
pub struct Vectors(pub(super) Level);

impl Vectors {
    /// Runs plain loops that the compiler can vectorise. Mark the closure `#[inline(always)]`.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce()) {
        dispatch!(self.0, _ => work());
    }
}

/// A step in which each pixel depends only on the same pixel of its inputs. It suits any grid.
pub trait Pointwise: Send + Sync {
    /// A box outside which the result is transparent, given the same for each input.
    fn support(&self, inputs: &[Rect]) -> Rect;

    /// Whether it can make a colour out of black.
    fn makes_color(&self) -> bool;

    /// About the nanoseconds that one plane of one pixel takes.
    fn cost(&self) -> f64 {
        0.5
    }

    /// Makes one row.
    fn row(&self, job: Job<'_>);
}

/// Any other step. It is given only upright grids.
pub trait Primitive: Send + Sync {
    /// The step's kernel for one grid.
    fn place(&self, placement: Placement) -> Box<dyn Kernel + '_>;
}

/// Where a [`Primitive`] is to work.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    /// The pixels.
    pub grid: Grid,
    /// The pixels that the result is cropped to.
    pub crop: Rect,
    /// The pixels that the first input was cropped to.
    pub input_crop: Rect,
}

/// A [`Pointwise`] step as a kernel.
pub(super) struct EachPixel<'a>(pub &'a dyn Pointwise);

impl Kernel for EachPixel<'_> {
    fn support(&self, inputs: &[Rect]) -> Rect {
        self.0.support(inputs)
    }

    fn has_color(&self, inputs_have_color: bool) -> bool {
        inputs_have_color || self.0.makes_color()
    }

    fn cost(&self) -> f64 {
        self.0.cost()
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        self.0.row(job);
        Ok(())
    }
}
