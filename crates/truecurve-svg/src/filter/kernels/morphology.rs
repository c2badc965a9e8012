//! `feMorphology`: the least or the greatest of each channel in a box, whose radii are rounded to pixels.
//!
//! Down, it is van Herk's method, which takes three comparisons at any radius. Across, the run that each value
//! stands for is doubled until it is long enough.

use super::block::{max, min};
use truecurve::effect::area::{grow, join};
use truecurve::effect::{Job, Kernel, Placement, Primitive, Vectors};
use truecurve::kurbo::Vec2;
use truecurve::{Error, Rect};

pub(in crate::filter) struct Morphology {
    pub radius: Vec2,
    pub is_dilation: bool,
}

impl Primitive for Morphology {
    fn place(&self, placement: Placement) -> Box<dyn Kernel + '_> {
        // A box that reaches past all the pixels gives the same as any larger one.
        let all = join(placement.crop, placement.input_crop);
        let radius = placement.grid.lengths(self.radius);
        let radius = Vec2::new(in_pixels(radius.x).min(all.width()), in_pixels(radius.y).min(all.height()));
        Box::new(Placed { radius, is_dilation: self.is_dilation, planes: Default::default() })
    }
}

/// The nearest whole radius. Of two as near it is the smaller, whose box has just the pixels with their centres
/// inside the true one, unless that would leave no effect at all.
fn in_pixels(radius: f64) -> f64 {
    if radius < 1. { radius.round() } else { (radius - 0.5).ceil() }
}

struct Placed {
    radius: Vec2,
    is_dilation: bool,
    planes: [Plane; 4],
}

/// The rows of the result are taken in groups as tall as the box. For the first of a group, the box holds
/// some rows of the input. Each later one has lost one of those, and gained one below.
#[derive(Default)]
struct Plane {
    /// For each row of the group, the extreme of the rows that it has not lost.
    kept: Vec<f32>,
    /// The extreme of the rows gained so far.
    gained: Vec<f32>,
    row: Vec<f32>,
    shifted: Vec<f32>,
}

/// Sets each of `values` to the extreme of itself and the other.
#[inline(never)]
fn combine(vectors: Vectors, is_dilation: bool, values: &mut [f32], others: &[f32]) {
    let pairs = values.iter_mut().zip(others);
    vectors.run(
        #[inline(always)]
        || match is_dilation {
            true => pairs.for_each(|(value, &other)| *value = max(*value, other)),
            false => pairs.for_each(|(value, &other)| *value = min(*value, other)),
        },
    );
}

impl Placed {
    /// Leaves the extremes of the box's columns in the plane's `row`.
    fn down(&mut self, plane: usize, job: &Job<'_>) {
        let combine =
            |values: &mut [f32], others: &[f32]| combine(job.vectors, self.is_dilation, values, others);
        let Plane { kept, gained, row, .. } = &mut self.planes[plane];
        let width = job.width + 2 * self.radius.x as usize;
        let height = 2 * self.radius.y as usize + 1;
        let input = |index: usize| {
            let y = job.y - self.radius.y as i32 + index as i32;
            &job.inputs[0].plane(plane, job.x - self.radius.x as i32, y)[..width]
        };
        let position = (job.y - job.area.y0 as i32) as usize % height;
        if position == 0 {
            let group = height.min((job.area.y1 as i32 - job.y) as usize);
            kept.resize(group * width, 0.);
            input(height - 1).clone_into(row);
            for index in (0..height).rev() {
                combine(row, input(index));
                if index < group {
                    kept[index * width..][..width].copy_from_slice(row);
                }
            }
            input(height - 1).clone_into(gained);
        } else {
            combine(gained, input(height - 1));
            kept[position * width..][..width].clone_into(row);
            combine(row, gained);
        }
    }

    fn across(&mut self, plane: usize, vectors: Vectors) {
        let Plane { row, shifted, .. } = &mut self.planes[plane];
        let length = 2 * self.radius.x as usize + 1;
        let mut run = 1;
        while run < length {
            let step = run.min(length - run);
            row[step..].clone_into(shifted);
            combine(vectors, self.is_dilation, row, shifted);
            run += step;
        }
    }
}

impl Kernel for Placed {
    fn support(&self, inputs: &[Rect]) -> Rect {
        grow(inputs[0], if self.is_dilation { self.radius } else { -self.radius })
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        grow(area, self.radius)
    }

    fn cost(&self) -> f64 {
        1. + 0.2 * (1. + self.radius.x).log2()
    }

    fn scratch_bytes(&self, area: Rect) -> f64 {
        16. * (area.width() + 2. * self.radius.x) * (area.height().min(2. * self.radius.y + 1.) + 3.)
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        for plane in job.planes() {
            self.down(plane, &job);
            self.across(plane, job.vectors);
            job.out[plane][..job.width].copy_from_slice(&self.planes[plane].row[..job.width]);
        }
        Ok(())
    }
}
