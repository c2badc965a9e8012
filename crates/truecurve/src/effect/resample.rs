//! Kernels that move pixels, or take them from one grid to another.

use super::Vectors;
use super::blur::sums::weighted_sum;
use super::kernel::{Job, Kernel};
use crate::Error;
use kurbo::{Affine, Rect, Vec2};

/// Moves its input by whole pixels, and may keep only its alpha.
pub(super) struct Shift {
    pub by: Vec2,
    pub keeps_color: bool,
}

impl Kernel for Shift {
    fn support(&self, inputs: &[Rect]) -> Rect {
        inputs[0] + self.by
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        area - self.by
    }

    fn has_color(&self, inputs_have_color: bool) -> bool {
        inputs_have_color && self.keeps_color
    }

    fn cost(&self) -> f64 {
        0.1
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let input = job.inputs[0].row(job.x - self.by.x as i32, job.y - self.by.y as i32);
        for (out, input) in job.out.into_iter().zip(input) {
            out.copy_from_slice(&input[..out.len()]);
        }
        Ok(())
    }
}

/// Reads a smooth input on a coarser grid, by bilinear interpolation.
pub(super) struct Enlarge {
    /// A scale and a shift.
    to_coarse: Affine,
    /// Where each column lies in the input.
    columns: Vec<Between>,
    /// Two rows of the input, the first of them `upper_row`, stretched across.
    stretched: [[Vec<f32>; 4]; 2],
    upper_row: Option<i32>,
}

/// A place between the centres of pixel `before` and the next.
#[derive(Clone, Copy)]
struct Between {
    before: i32,
    fraction: f32,
}

impl Between {
    fn of_pixel(pixel: i32, scale: f64, shift: f64) -> Self {
        let place = (f64::from(pixel) + 0.5) * scale + shift - 0.5;
        Self { before: place.floor() as i32, fraction: (place - place.floor()) as f32 }
    }
}

impl Enlarge {
    pub fn new(to_coarse: Affine) -> Self {
        Self { to_coarse, columns: Vec::new(), stretched: Default::default(), upper_row: None }
    }

    /// Stretches a row of the input into the lower of the two, which becomes the upper.
    fn push_row(&mut self, y: i32, job: &Job<'_>) {
        self.stretched.swap(0, 1);
        let first = self.columns[0].before;
        for plane in job.planes() {
            let input = job.inputs[0].plane(plane, first, y);
            let stretched = &mut self.stretched[1][plane];
            stretched.resize(job.out[plane].len(), 0.);
            for (value, column) in stretched.iter_mut().zip(&self.columns) {
                let index = (column.before - first) as usize;
                *value = input[index] + (input[index + 1] - input[index]) * column.fraction;
            }
        }
    }

    fn blend_rows(&self, plane: usize, fraction: f32, vectors: Vectors, out: &mut [f32]) {
        weighted_sum(vectors, &[1. - fraction, fraction], |row| &self.stretched[row][plane], out);
    }
}

impl Kernel for Enlarge {
    fn support(&self, inputs: &[Rect]) -> Rect {
        let around = super::area::grow(inputs[0], Vec2::splat(0.5));
        if around == Rect::ZERO {
            around
        } else {
            self.to_coarse.inverse().transform_rect_bbox(around).expand()
        }
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        self.to_coarse.transform_rect_bbox(area).expand().inflate(1., 1.)
    }

    fn cost(&self) -> f64 {
        0.4
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let [scale_x, _, _, scale_y, shift_x, shift_y] = self.to_coarse.as_coeffs();
        if self.columns.is_empty() {
            let columns = job.x..job.x + job.width as i32;
            self.columns = columns.map(|x| Between::of_pixel(x, scale_x, shift_x)).collect();
        }
        let row = Between::of_pixel(job.y, scale_y, shift_y);
        if self.upper_row != Some(row.before) {
            if self.upper_row != Some(row.before - 1) {
                self.push_row(row.before, &job);
            }
            self.push_row(row.before + 1, &job);
            self.upper_row = Some(row.before);
        }
        for plane in job.planes() {
            self.blend_rows(plane, row.fraction, job.vectors, job.out[plane]);
        }
        Ok(())
    }
}
