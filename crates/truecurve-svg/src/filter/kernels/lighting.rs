//! `feDiffuseLighting` and `feSpecularLighting`. All three axes are in pixels, so the zoom does not change slopes.

use super::block::{Block, each, load, max, power, store, unit};
use truecurve::effect::area::{ALL_PIXELS, meet};
use truecurve::effect::{ALPHA, BLOCK, Grid, Job, Kernel, Placement, Primitive};
use truecurve::kurbo::Vec2;
use truecurve::{Error, Point, Rect};

/// A spot fades out over this much of the cosine inside its cone, as in Chromium.
const CONE_FADE: f32 = 0.016;

type Vectors = [Block; 3];

#[derive(Clone, Copy)]
pub(in crate::filter) enum Light {
    /// The direction toward it.
    Distant([f64; 3]),
    Point([f64; 3]),
    /// `cone` is the angle from its axis.
    Spot {
        place: [f64; 3],
        target: [f64; 3],
        exponent: f32,
        cone: Option<f64>,
    },
}

#[derive(Clone, Copy)]
pub(in crate::filter) enum Reflection {
    Diffuse,
    Specular { exponent: f32 },
}

#[derive(Clone, Copy)]
pub(in crate::filter) struct Lighting {
    pub light: Light,
    pub color: [f32; 3],
    pub surface_scale: f32,
    pub constant: f32,
    pub reflection: Reflection,
}

impl Primitive for Lighting {
    fn place(&self, Placement { grid, crop, .. }: Placement) -> Box<dyn Kernel + '_> {
        let light = match self.light {
            Light::Distant(direction) => Light::Distant(direction),
            Light::Point(place) => Light::Point(in_pixels(place, grid)),
            Light::Spot { place, target, exponent, cone } => {
                Light::Spot { place: in_pixels(place, grid), target: in_pixels(target, grid), exponent, cone }
            }
        };
        let surface_scale = in_pixels([0., 0., self.surface_scale.into()], grid)[2] as f32;
        Box::new(Placed { lighting: Self { light, surface_scale, ..*self }, crop, rows: Default::default() })
    }
}

fn in_pixels([x, y, z]: [f64; 3], grid: Grid) -> [f64; 3] {
    let ground = grid.to_pixels * Point::new(x, y);
    let heights = grid.lengths(Vec2::splat(1.));
    [ground.x, ground.y, z * (heights.x + heights.y) / 2.]
}

struct Placed {
    lighting: Lighting,
    crop: Rect,
    /// The alpha above, on and below the row, from the column before its first.
    rows: [Vec<f32>; 3],
}

impl Placed {
    /// The surface goes on straight past the edges, which makes the differences there one-sided.
    fn read_rows(&mut self, job: &Job<'_>) {
        let read = self.reads(0, Rect { y0: job.y.into(), y1: f64::from(job.y) + 1., ..job.area });
        let first = usize::from(read.x0 == job.area.x0);
        let count = read.width() as usize;
        for (row, y) in self.rows.iter_mut().zip(job.y - 1..) {
            row.resize(job.width + BLOCK + 2, 0.);
            let y = y.clamp(read.y0 as i32, read.y1 as i32 - 1);
            row[first..][..count].copy_from_slice(&job.inputs[0].plane(ALPHA, read.x0 as i32, y)[..count]);
            let inward = usize::from(count > 1);
            if first == 1 {
                row[0] = 2. * row[1] - row[1 + inward];
            }
            if read.x1 == job.area.x1 {
                row[job.width + 1] = 2. * row[job.width] - row[job.width - inward];
            }
        }
    }

    /// The surface's normals, by Sobel's differences. `span` is the number of rows between the outer two.
    #[inline(always)]
    fn normals(&self, at: usize, span: f32) -> Vectors {
        let [above, middle, below] = &self.rows;
        let smoothed_down = |at: usize| {
            let [above, middle, below] = [load(above, at), load(middle, at), load(below, at)];
            each(|i| above[i] + 2. * middle[i] + below[i])
        };
        let smoothed_across = |row: &[f32]| {
            let [left, middle, right] = [load(row, at), load(row, at + 1), load(row, at + 2)];
            each(|i| left[i] + 2. * middle[i] + right[i])
        };
        let [left, right] = [smoothed_down(at), smoothed_down(at + 2)];
        let [top, bottom] = [smoothed_across(above), smoothed_across(below)];
        let scale = self.lighting.surface_scale / 4.;
        normalized([
            each(|i| (left[i] - right[i]) * scale),
            each(|i| (top[i] - bottom[i]) * scale * 2. / span),
            [1.; BLOCK],
        ])
    }

    /// The directions toward the light, from the block whose first pixel has this centre.
    #[inline(always)]
    fn toward_light(&self, at: usize, centre: Point) -> Vectors {
        match self.lighting.light {
            Light::Distant([x, y, z]) => [[x as f32; BLOCK], [y as f32; BLOCK], [z as f32; BLOCK]],
            Light::Point([x, y, z]) | Light::Spot { place: [x, y, z], .. } => {
                let heights = load(&self.rows[1], at + 1);
                normalized([
                    each(|i| (x - (centre.x + f64::from(i as i32))) as f32),
                    [(y - centre.y) as f32; BLOCK],
                    each(|i| z as f32 - heights[i] * self.lighting.surface_scale),
                ])
            }
        }
    }

    /// How much of the light's colour goes in these directions.
    #[inline(always)]
    fn strength(&self, toward_light: &Vectors) -> Block {
        let Light::Spot { place, target, exponent, cone } = self.lighting.light else { return [1.; BLOCK] };
        let axis = |index: usize| [(place[index] - target[index]) as f32; BLOCK];
        let cosine = dot(toward_light, &normalized([axis(0), axis(1), axis(2)]));
        let edge = cone.map_or(-1., |angle| angle.cos() as f32);
        each(|i| power(unit(cosine[i]), exponent) * unit((cosine[i] - edge) / CONE_FADE))
    }

    #[inline(always)]
    fn brightness(&self, at: usize, centre: Point, span: f32) -> Block {
        let normals = self.normals(at, span);
        let toward_light = self.toward_light(at, centre);
        let reflected = match self.lighting.reflection {
            Reflection::Diffuse => dot(&normals, &toward_light),
            Reflection::Specular { exponent } => {
                let [x, y, z] = toward_light;
                let cosine = dot(&normals, &normalized([x, y, each(|i| z[i] + 1.)]));
                each(|i| power(unit(cosine[i]), exponent))
            }
        };
        let strength = self.strength(&toward_light);
        each(|i| self.lighting.constant * reflected[i] * strength[i])
    }
}

#[inline(always)]
fn dot(a: &Vectors, b: &Vectors) -> Block {
    each(|i| a[0][i] * b[0][i] + a[1][i] * b[1][i] + a[2][i] * b[2][i])
}

#[inline(always)]
fn normalized(vectors: Vectors) -> Vectors {
    let squares = dot(&vectors, &vectors);
    let factor = each(|i| 1. / max(squares[i], f32::MIN_POSITIVE).sqrt());
    let [x, y, z] = vectors;
    [each(|i| x[i] * factor[i]), each(|i| y[i] * factor[i]), each(|i| z[i] * factor[i])]
}

impl Kernel for Placed {
    fn support(&self, _: &[Rect]) -> Rect {
        ALL_PIXELS
    }

    fn reads(&self, _: usize, area: Rect) -> Rect {
        meet(area.inflate(1., 1.), self.crop)
    }

    fn has_color(&self, _: bool) -> bool {
        true
    }

    fn cost(&self) -> f64 {
        2.
    }

    fn row(&mut self, job: Job<'_>) -> Result<(), Error> {
        self.read_rows(&job);
        let y = f64::from(job.y);
        let span = if y == self.crop.y0 || y + 1. == self.crop.y1 { 1. } else { 2. };
        let color = self.lighting.color;
        let brightest = color.into_iter().fold(0., max);
        let is_diffuse = matches!(self.lighting.reflection, Reflection::Diffuse);
        for at in (0..job.width).step_by(BLOCK) {
            let brightness =
                self.brightness(at, Point::new(f64::from(job.x) + at as f64 + 0.5, y + 0.5), span);
            for (plane, share) in color.into_iter().enumerate() {
                store(job.out[plane], at, each(|i| unit(share * brightness[i])));
            }
            store(
                job.out[ALPHA],
                at,
                each(|i| if is_diffuse { 1. } else { unit(brightest * brightness[i]) }),
            );
        }
        Ok(())
    }
}
