//! `feDisplacementMap`. As in Chromium, each pixel is that nearest to where the map points.

use super::block::{per_alpha, unit};
use truecurve::effect::area::{grow, join};
use truecurve::effect::{ALPHA, Job, Kernel, Placement, Primitive};
use truecurve::kurbo::Vec2;
use truecurve::{Error, Rect};

pub(in crate::filter) struct Displacement {
    pub scale: Vec2,
    /// The planes of the map that move along x and y.
    pub channels: [usize; 2],
}

impl Primitive for Displacement {
    fn place(&self, placement: Placement) -> Box<dyn Kernel + '_> {
        let lengths = placement.grid.lengths(self.scale);
        // Any move that leaves all the pixels finds nothing.
        let all = join(placement.crop, placement.input_crop);
        let reach = Vec2::new((lengths.x / 2.).min(all.width()), (lengths.y / 2.).min(all.height())).ceil();
        let scale = [lengths.x.copysign(self.scale.x) as f32, lengths.y.copysign(self.scale.y) as f32];
        Box::new(Placed { scale, channels: self.channels, reach })
    }
}

struct Placed {
    scale: [f32; 2],
    channels: [usize; 2],
    reach: Vec2,
}

impl Placed {
    /// How many pixels away, along an axis, the map points. It is `None` past the reach.
    fn step(&self, axis: usize, map: &[&[f32]; 4], index: usize) -> Option<i32> {
        let channel = self.channels[axis];
        let factor = if channel == ALPHA { 1. } else { per_alpha(map[ALPHA][index]) };
        let exact = self.scale[axis] * (unit(map[channel][index] * factor) - 0.5);
        let step = (exact + 0.5_f32.copysign(exact)) as i32;
        (f64::from(step).abs() <= [self.reach.x, self.reach.y][axis]).then_some(step)
    }
}

impl Kernel for Placed {
    fn support(&self, inputs: &[Rect]) -> Rect {
        grow(inputs[0], self.reach)
    }

    fn reads(&self, input: usize, area: Rect) -> Rect {
        if input == 0 { grow(area, self.reach) } else { area }
    }

    fn cost(&self) -> f64 {
        3.
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        let map = job.inputs[1].row(job.x, job.y);
        for index in 0..job.width {
            let pixel = match (self.step(0, &map, index), self.step(1, &map, index)) {
                (Some(across), Some(down)) => {
                    job.inputs[0].pixel(job.x + index as i32 + across, job.y + down)
                }
                _ => [0.; 4],
            };
            for plane in job.planes() {
                job.out[plane][index] = pixel[plane];
            }
        }
        Ok(())
    }
}
