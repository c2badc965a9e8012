//! `feConvolveMatrix`. As in browsers, the weights are a pixel apart at any zoom.

use super::block::{each, load, min, per_alpha, store, unit};
use super::tile::{wrap, wrapped};
use truecurve::effect::area::{ALL_PIXELS, meet};
use truecurve::effect::{ALPHA, BLOCK, Job, Kernel, Placement, Primitive};
use truecurve::{Error, Rect};

/// What lies beyond the subregion.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::filter) enum Edges {
    Transparent,
    Duplicate,
    Wrap,
}

pub(in crate::filter) struct Convolution {
    /// Row by row, in the order of the pixels that they weigh, and already divided.
    pub weights: Vec<f32>,
    pub columns: usize,
    /// The column and row of the weight that lies on the pixel itself.
    pub target: [i32; 2],
    pub bias: f32,
    pub keeps_alpha: bool,
    pub edges: Edges,
}

impl Primitive for Convolution {
    fn place(&self, placement: Placement) -> Box<dyn Kernel + '_> {
        Box::new(Placed { convolution: self, crop: placement.crop, rows: Vec::new() })
    }
}

impl Convolution {
    fn rows(&self) -> usize {
        self.weights.len() / self.columns
    }

    /// The place from `start` to `end` that stands for one anywhere.
    fn inside(&self, place: i32, start: f64, end: f64) -> Option<i32> {
        match self.edges {
            Edges::Transparent => (start as i32..end as i32).contains(&place).then_some(place),
            Edges::Duplicate => Some(place.clamp(start as i32, end as i32 - 1)),
            Edges::Wrap => Some(wrap(place, start, end)),
        }
    }
}

struct Placed<'a> {
    convolution: &'a Convolution,
    crop: Rect,
    /// The rows that the weights lie on, continued past the edges.
    rows: Vec<[Vec<f32>; 4]>,
}

impl Placed<'_> {
    fn extended_row(&self, y: i32, job: &Job<'_>, mut planes: [Vec<f32>; 4]) -> [Vec<f32>; 4] {
        let Self { convolution, crop, .. } = self;
        let left = job.x - convolution.target[0];
        let right = left + (job.width + convolution.columns - 1) as i32;
        let own = left.max(crop.x0 as i32)..right.min(crop.x1 as i32);
        let y = convolution.inside(y, crop.y0, crop.y1);
        for (plane, values) in planes.iter_mut().enumerate() {
            values.clear();
            if let Some(y) = y {
                let input = |x: i32| job.inputs[0].plane(plane, x, y);
                let beyond = |x: i32| convolution.inside(x, crop.x0, crop.x1).map_or(0., |x| input(x)[0]);
                values.extend((left..own.start).map(beyond));
                values.extend_from_slice(&input(own.start)[..own.len()]);
                values.extend((own.end..right).map(beyond));
            }
            values.resize((right - left) as usize + BLOCK, 0.);
        }
        if let [colors @ .., alpha] = &mut planes
            && convolution.keeps_alpha
        {
            for color in colors {
                color.iter_mut().zip(&*alpha).for_each(|(color, &alpha)| *color *= per_alpha(alpha));
            }
        }
        planes
    }

    fn slide_down(&mut self, job: &Job<'_>) {
        let top = job.y - self.convolution.target[1];
        let reused = if self.rows.is_empty() { Default::default() } else { self.rows.remove(0) };
        let mut reused = Some(reused);
        while self.rows.len() < self.convolution.rows() {
            let row = self.extended_row(top + self.rows.len() as i32, job, reused.take().unwrap_or_default());
            self.rows.push(row);
        }
    }
}

impl Kernel for Placed<'_> {
    fn support(&self, inputs: &[Rect]) -> Rect {
        if self.convolution.keeps_alpha { inputs[0] } else { ALL_PIXELS }
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        let [left, top] = self.convolution.target.map(f64::from);
        let right = self.convolution.columns as f64 - left - 1.;
        let bottom = self.convolution.rows() as f64 - top - 1.;
        let around = Rect::new(area.x0 - left, area.y0 - top, area.x1 + right, area.y1 + bottom);
        if self.reads_in_order() { meet(around, self.crop) } else { wrapped(around, self.crop) }
    }

    fn reads_in_order(&self) -> bool {
        self.convolution.edges != Edges::Wrap
    }

    fn has_color(&self, inputs_have_color: bool) -> bool {
        inputs_have_color || self.convolution.bias > 0.
    }

    fn cost(&self) -> f64 {
        0.5 + 0.06 * self.convolution.weights.len() as f64
    }

    fn scratch_bytes(&self, area: Rect) -> f64 {
        16. * (area.width() + self.convolution.columns as f64) * self.convolution.rows() as f64
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        self.slide_down(&job);
        let Convolution { weights, columns, target, bias, keeps_alpha, .. } = self.convolution;
        let planes = job.planes();
        job.vectors.run(
            #[inline(always)]
            || {
                for at in (0..job.width).step_by(BLOCK) {
                    let mut alpha = load(&self.rows[target[1] as usize][ALPHA], at + target[0] as usize);
                    for plane in planes.clone().rev() {
                        let mut sum = [*bias; BLOCK];
                        for (row, weights) in self.rows.iter().zip(weights.chunks_exact(*columns)) {
                            for (column, weight) in weights.iter().enumerate() {
                                let values = load(&row[plane], at + column);
                                sum = each(|i| sum[i] + weight * values[i]);
                            }
                        }
                        let result = match (plane == ALPHA, keeps_alpha) {
                            (true, true) => alpha,
                            (true, false) => each(|i| unit(sum[i])),
                            (false, true) => each(|i| unit(sum[i]) * alpha[i]),
                            (false, false) => each(|i| min(unit(sum[i]), alpha[i])),
                        };
                        store(job.out[plane], at, result);
                        if plane == ALPHA {
                            alpha = result;
                        }
                    }
                }
            },
        );
        Ok(())
    }
}
