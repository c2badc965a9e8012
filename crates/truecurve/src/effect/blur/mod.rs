//! A Gaussian blur, in a time for each pixel that does not grow with the deviation.
//!
//! The input is taken as square pixels, and the blur of that is found at each pixel's centre. A narrow blur
//! is a plain sum along each axis. A wider one is the product of two Gaussians of half the variance. The
//! first is found only at every few pixels, at a stride that grows with the deviation, and the second
//! spreads those samples back. Each takes 7 to 10 products a pixel, and no weight is negative.
//!
//! Along an axis, the stride changes a weight by at most 9e-4 of itself, and the cut-off tails hold 3e-4.
//! So any input is within 0.3 of a level of the true Gaussian.

mod axis;
pub(super) mod sums;

use super::area::is_empty;
use super::kernel::{Job, Kernel, LANES};
use crate::Error;
use axis::Axis;
use kurbo::{Rect, Vec2};
use std::ops::Range;
use std::rc::Rc;
use sums::weighted_sum;

/// Past this many deviations, a blur leaves under a hundredth of a level.
pub(super) const REACH: f64 = 4.;
/// The nanoseconds that one product of a weight and a pixel takes.
const PRODUCT_COST: f64 = 0.05;

/// Kernels that, one after another, blur and move by `shift`, which is less than a pixel.
///
/// The rows are thinned out first and filled in last, so the pass across has few to do.
pub(super) fn kernels(deviation: Vec2, shift: Vec2) -> Vec<Box<dyn Kernel>> {
    let down = Rc::new(Axis::new(deviation.y, shift.y));
    let mut kernels: Vec<Box<dyn Kernel>> = Vec::new();
    if !down.is_identity() {
        kernels.push(Box::new(GatherRows(down.clone())));
    }
    kernels.push(Box::new(Across::new(Axis::new(deviation.x, shift.x))));
    if down.stride > 1 {
        kernels.push(Box::new(SpreadRows { phases: vec![Vec::new(); down.stride as usize], axis: down }));
    }
    kernels
}

fn map_rows(rect: Rect, map: impl Fn(Range<f64>) -> Range<f64>) -> Rect {
    let rows = map(rect.y0..rect.y1);
    if is_empty(rect) { Rect::ZERO } else { Rect { y0: rows.start, y1: rows.end, ..rect } }
}

fn map_columns(rect: Rect, map: impl Fn(Range<f64>) -> Range<f64>) -> Rect {
    let columns = map(rect.x0..rect.x1);
    if is_empty(rect) { Rect::ZERO } else { Rect { x0: columns.start, x1: columns.end, ..rect } }
}

/// Fills a row with the input's rows from `top`, times their weights.
fn sum_rows(job: Job<'_>, top: i32, weights: &[f32]) {
    let held = job.inputs[0].held();
    let taps = (held.start - top).max(0)..(held.end - top).min(weights.len() as i32);
    let weights = if taps.is_empty() { &[] } else { &weights[taps.start as usize..taps.end as usize] };
    for plane in job.planes() {
        let row = |index: usize| job.inputs[0].plane(plane, job.x, top + taps.start + index as i32);
        weighted_sum(job.vectors, weights, row, job.out[plane]);
    }
}

/// The first pass down. Its rows are samples.
struct GatherRows(Rc<Axis>);

impl Kernel for GatherRows {
    fn support(&self, inputs: &[Rect]) -> Rect {
        map_rows(inputs[0], |rows| self.0.samples_reached(rows))
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        map_rows(area, |rows| self.0.pixels_read(rows))
    }

    fn cost(&self) -> f64 {
        PRODUCT_COST * self.0.weights.len() as f64
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let top = job.y * self.0.stride + self.0.first;
        sum_rows(job, top, &self.0.weights);
        Ok(())
    }
}

/// The second pass down, from samples back to pixels.
struct SpreadRows {
    axis: Rc<Axis>,
    /// The weights of each phase that has been met.
    phases: Vec<Vec<f32>>,
}

impl Kernel for SpreadRows {
    fn support(&self, inputs: &[Rect]) -> Rect {
        map_rows(inputs[0], |rows| self.axis.pixels_reached(rows))
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        map_rows(area, |rows| self.axis.samples_read(rows))
    }

    fn cost(&self) -> f64 {
        PRODUCT_COST * self.axis.spread_taps().len() as f64
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let phase = job.y.rem_euclid(self.axis.stride);
        let weights = &mut self.phases[phase as usize];
        if weights.is_empty() {
            *weights = self.axis.spread_weights(phase);
        }
        let top = job.y.div_euclid(self.axis.stride) + self.axis.spread_taps().start;
        sum_rows(job, top, weights);
        Ok(())
    }
}

/// Both passes along a row.
struct Across {
    axis: Axis,
    /// The axis's weights, padded to whole vectors.
    gather: Vec<f32>,
    spread: Vec<f32>,
    samples: Vec<f32>,
    pixels: Vec<f32>,
}

impl Across {
    fn new(axis: Axis) -> Self {
        let mut gather = axis.weights.clone();
        gather.resize(gather.len().next_multiple_of(LANES), 0.);
        let spread = if axis.stride > 1 { axis.spread_table() } else { Vec::new() };
        Self { axis, gather, spread, samples: Vec::new(), pixels: Vec::new() }
    }

    fn in_one_pass(&self, job: Job<'_>) {
        for plane in job.planes() {
            let input = job.inputs[0].plane(plane, job.x + self.axis.first, job.y);
            weighted_sum(job.vectors, &self.axis.weights, |tap| &input[tap..], job.out[plane]);
        }
    }

    fn in_two_passes(&mut self, job: Job<'_>) {
        let stride = self.axis.stride as usize;
        let samples = self.axis.samples_read(job.area.x0..job.area.x1);
        let left = self.axis.pixels_read(samples.clone()).start as i32;
        let phase = job.x.rem_euclid(self.axis.stride) as usize;
        self.samples.resize((samples.end - samples.start) as usize, 0.);
        self.pixels.resize(phase + job.width + stride + LANES, 0.);
        for plane in job.planes() {
            let input = job.inputs[0].plane(plane, left, job.y);
            sums::shrink(job.vectors, input, stride, &self.gather, &mut self.samples);
            sums::enlarge(job.vectors, &self.samples, stride, &self.spread, &mut self.pixels);
            job.out[plane][..job.width].copy_from_slice(&self.pixels[phase..][..job.width]);
        }
    }
}

impl Kernel for Across {
    fn support(&self, inputs: &[Rect]) -> Rect {
        map_columns(inputs[0], |columns| self.axis.pixels_reached(self.axis.samples_reached(columns)))
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        map_columns(area, |columns| self.axis.pixels_read(self.axis.samples_read(columns)))
    }

    fn cost(&self) -> f64 {
        PRODUCT_COST * if self.axis.stride == 1 { self.axis.weights.len() as f64 } else { 30. }
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        if self.axis.stride == 1 {
            self.in_one_pass(job);
        } else {
            self.in_two_passes(job);
        }
        Ok(())
    }
}
