//! The mean of a gradient over a part of a pixel.
//!
//! The part is cut into triangles, and those are quartered until t is as good as linear on each, where the
//! ramp's mean is exact. At a jump in t, or the edge of what is painted, they end up so small that a few
//! points will do.

use crate::conical::Cone;
use crate::{Levels, add_weighted, ramp};
use drawing::{Geometry, Gradient};
use std::f64::consts::TAU;
use truecurve::Point;
use truecurve::kurbo::Vec2;

/// How many pixels taking t as linear may move a stop by. Quartering once more leaves a quarter of it.
const DRIFT: f64 = 1e-3;
/// The longest side, in pixels, of a triangle that is sampled.
const SMALLEST: f64 = 1. / 512.;
/// Of a triangle's three corners and then the middles of the sides that leave them.
const QUARTERS: [[usize; 3]; 4] = [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]];

/// With a level top and bottom. Each field has the top's value and then the bottom's.
pub(crate) struct Trapezoid {
    pub heights: [f64; 2],
    pub left: [f64; 2],
    pub right: [f64; 2],
}

impl Trapezoid {
    pub fn area(&self) -> f64 {
        self.width(0).midpoint(self.width(1)) * (self.heights[1] - self.heights[0])
    }

    fn width(&self, end: usize) -> f64 {
        (self.right[end] - self.left[end]).max(0.)
    }
}

#[derive(Clone, Copy)]
struct Sample {
    point: Point,
    /// `None` where nothing is painted.
    t: Option<f64>,
}

/// A gradient, made ready for many points.
struct Field<'a> {
    gradient: &'a Gradient,
    t_at: Box<dyn Fn(Point) -> Option<f64>>,
}

impl<'a> Field<'a> {
    fn new(gradient: &'a Gradient) -> Self {
        let t_at: Box<dyn Fn(Point) -> Option<f64>> = match gradient.geometry {
            Geometry::Linear { start: [x0, y0], end: [x1, y1] } => {
                let along = Vec2::new(x1 - x0, y1 - y0);
                Box::new(move |point| Some((point - Point::new(x0, y0)).dot(along) / along.hypot2()))
            }
            Geometry::Conical { start, end } => {
                let cone = Cone::new(start, end);
                Box::new(move |point| cone.t_at(point))
            }
            Geometry::Sweep { center: [x, y], start, end } => Box::new(move |point| {
                Some(((point - Point::new(x, y)).atan2().rem_euclid(TAU) - start) / (end - start))
            }),
        };
        Self { gradient, t_at }
    }

    fn sample(&self, point: Point) -> Sample {
        Sample { point, t: (self.t_at)(point) }
    }

    fn color(&self, point: Point) -> Levels {
        (self.t_at)(point).map_or([0.; 4], |t| ramp::color(self.gradient, t))
    }
}

/// The colour at one point.
pub fn gradient_color(gradient: &Gradient, point: Point) -> Levels {
    Field::new(gradient).color(point)
}

/// The point at which a conical gradient's radius is zero, or that a sweep turns about.
pub fn focus(geometry: Geometry) -> Option<Point> {
    match geometry {
        Geometry::Linear { .. } => None,
        Geometry::Sweep { center: [x, y], .. } => Some(Point::new(x, y)),
        Geometry::Conical { start: [x0, y0, r0], end: [x1, y1, r1] } => {
            (r0 != r1).then(|| Point::new(x0, y0).lerp(Point::new(x1, y1), r0 / (r0 - r1)))
        }
    }
}

pub(crate) fn mean(gradient: &Gradient, part: &Trapezoid) -> Levels {
    let field = &Field::new(gradient);
    let side = |xs: [f64; 2]| [0, 1].map(|end| field.sample(Point::new(xs[end], part.heights[end])));
    let [top_left, bottom_left] = side(part.left);
    let [top_right, bottom_right] = side(part.right);
    let upper_share = part.width(0) / (part.width(0) + part.width(1));
    let mut sum = [0.; 4];
    add_weighted(&mut sum, triangle_mean(field, [top_left, top_right, bottom_left]), upper_share);
    add_weighted(&mut sum, triangle_mean(field, [top_right, bottom_right, bottom_left]), 1. - upper_share);
    sum
}

fn triangle_mean(field: &Field, [a, b, c]: [Sample; 3]) -> Levels {
    let middle = |from: Sample, to: Sample| field.sample(from.point.midpoint(to.point));
    let samples = [a, b, c, middle(a, b), middle(b, c), middle(c, a)];
    if samples.iter().all(|sample| sample.t.is_none()) {
        return [0.; 4];
    }
    let size = [b.point - a.point, c.point - b.point, a.point - c.point].map(|side| side.hypot2());
    let size = size.into_iter().fold(0., f64::max).sqrt();
    let all_painted = samples.iter().all(|sample| sample.t.is_some());
    let ts = samples.map(|sample| sample.t.unwrap_or_default());
    let is_linear = all_painted && is_as_good_as_linear(field.gradient, ts, size);

    let mut sum = [0.; 4];
    for quarter in QUARTERS {
        let corners = quarter.map(|index| samples[index]);
        let mean = if is_linear {
            ramp::mean_on_triangle(field.gradient, quarter.map(|index| ts[index]))
        } else if size < SMALLEST {
            let [a, b, c] = corners.map(|corner| corner.point.to_vec2());
            field.color(((a + b + c) / 3.).to_point())
        } else {
            triangle_mean(field, corners)
        };
        add_weighted(&mut sum, mean, 0.25);
    }
    sum
}

/// `ts` are at the corners of a triangle, and then at the middles of its sides.
fn is_as_good_as_linear(gradient: &Gradient, ts: [f64; 6], size: f64) -> bool {
    let bend = (0..3).map(|i| (ts[i].midpoint(ts[(i + 1) % 3]) - ts[3 + i]).abs()).fold(0., f64::max);
    let low = ts.into_iter().fold(f64::INFINITY, f64::min);
    let high = ts.into_iter().fold(f64::NEG_INFINITY, f64::max);
    // A jump in t bends it by half of its range.
    let is_continuous = bend <= (high - low) / 8.;
    bend * size <= DRIFT * (high - low) || is_continuous && ramp::is_flat(gradient, low - bend..high + bend)
}
