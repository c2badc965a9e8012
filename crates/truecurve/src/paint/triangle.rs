//! Gouraud shading: the colour that is a plane through the three corners of a triangle.
//!
//! Red, green, blue and alpha are interpolated as they are given, and premultiplied after. The centre of a pixel on
//! an edge can lie outside the triangle, so each channel is kept between the values that the corners have.

use super::{Job, Points, Setting};
use crate::blend::{Colors, premultiplied};
use crate::outline::curve::length;
use crate::scene::triangle::Triangle;
use crate::simd::{Bits, COUNTING};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::{Point, Vec2};

/// A steeper plane would overflow `f32`. Its triangle is far too thin to show.
const STEEPEST: f64 = 1e15;
/// A triangle so small that the covariance of its channels is larger has edges in every pixel.
const MOST_COVARIANCE: f64 = 0.02;

/// One channel, as a function of the position in the slab.
#[derive(Debug, Clone, Copy)]
struct Channel {
    at_origin: f64,
    slope: Vec2,
    least: f32,
    most: f32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct ColorPlane {
    /// The first corner.
    origin: Point,
    channels: [Channel; 4],
}

impl ColorPlane {
    /// `None` if the triangle has no area.
    pub fn new(triangle: &Triangle, setting: &Setting) -> Option<Self> {
        let [origin, second, third] = triangle.corners.map(|corner| setting.transform * corner);
        let sides = [second - origin, third - origin];
        let twice_area = sides[0].cross(sides[1]);
        let channels = std::array::from_fn(|index| {
            let scale = if index == 3 { setting.opacity } else { 1. };
            let [first, second, third] =
                triangle.colors.map(|color| color.components[index].clamp(0., 1.) * scale);
            // The gradient that gives each side its change, by Cramer's rule.
            let slope = sides[0].turn_90() * f64::from(third - first)
                - sides[1].turn_90() * f64::from(second - first);
            Channel {
                at_origin: first.into(),
                slope: slope / twice_area,
                least: first.min(second).min(third),
                most: first.max(second).max(third),
            }
        });
        channels.iter().all(|channel| length(channel.slope) < STEEPEST).then_some(Self { origin, channels })
    }

    pub fn least_alpha(&self) -> f32 {
        self.channels[3].least
    }

    pub fn has_one_alpha(&self) -> bool {
        self.channels[3].least == self.channels[3].most
    }

    pub fn alpha_at(&self, point: Point) -> f32 {
        let alpha = &self.channels[3];
        ((alpha.at_origin + alpha.slope.dot(point - self.origin)) as f32).max(alpha.least).min(alpha.most)
    }

    /// The most that a premultiplied channel changes across a pixel.
    pub fn change(&self) -> f32 {
        let [red, green, blue, alpha] = self.channels.map(|channel| length(channel.slope) as f32);
        red.max(green).max(blue) * self.channels[3].most + alpha
    }

    #[inline(always)]
    pub fn colors_at<S: Simd>(&self, points: &Points<S>) -> Colors<S> {
        let mut colors = [points.xs; 4];
        for (color, channel) in colors.iter_mut().zip(&self.channels) {
            let start = channel.at_origin + channel.slope.dot(points.origin - self.origin);
            let value = points
                .xs
                .mul_add(channel.slope.x as f32, points.ys.mul_add(channel.slope.y as f32, start as f32));
            *color = value.max(channel.least).min(channel.most);
        }
        premultiplied(colors)
    }

    #[inline(always)]
    pub fn paint<S: Simd>(&self, simd: S, job: Job<'_>) {
        // The mean of a product is the product of the means, and the covariance. Over a pixel that is a twelfth of
        // the product of the slopes.
        let alpha_slope = self.channels[3].slope;
        let covariances = self.channels.map(|channel| {
            (channel.slope.dot(alpha_slope) / 12.).clamp(-MOST_COVARIANCE, MOST_COVARIANCE) as f32
        });
        let xs = f32x16::splat(simd, 0.5);
        let ys = f32x16::load_array(simd, COUNTING) + 0.5;
        for column in Bits(job.coverage.painted()) {
            let mut colors =
                self.colors_at(&Points { origin: job.corner + Vec2::new(column as f64, 0.), xs, ys });
            for channel in 0..3 {
                colors[channel] = (colors[channel] + covariances[channel]).max(0.).min(colors[3]);
            }
            job.surface.blend(column, colors, job.coverage.at(simd, column, job.alphas));
        }
        job.surface.mark(job.coverage.painted());
    }
}
