//! Steps that change each pixel's colour: a matrix, and the way between sRGB and linear light.
//!
//! The curves of sRGB are minimax polynomials, which are within 0.004 and 0.002 of a level in sRGB.

use super::ALPHA;
use super::area::EVERYWHERE;
use super::kernel::{Job, LANES, Pointwise, load};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};
use kurbo::Rect;
use peniko::color::{ColorSpace, LinearSrgb, Srgb};

/// Below this alpha a pixel's colour is rounding error, and is taken to be black.
const FAINTEST: f32 = 1e-6;
/// Linear light from sRGB, above the straight part of the curve. The highest power is first.
const TO_LINEAR: [f32; 7] =
    [-0.087_671_39, 0.323_413_06, -0.541_155_7, 0.771_883_5, 0.498_126_55, 0.034_501_06, 0.000_871_619];
/// sRGB from the fourth root of linear light.
const TO_SRGB: [f32; 6] =
    [-0.068_148_42, 0.289_537_7, -0.577_489_9, 1.255_409_4, 0.162_024_67, -0.061_340_03];

/// How the values of a step stand for light.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    /// As in the picture.
    Srgb,
    /// In proportion to light.
    Linear,
}

impl Space {
    /// An sRGB colour in this space.
    pub fn encode(self, srgb: [f32; 3]) -> [f32; 3] {
        if self == Self::Linear { Srgb::convert::<LinearSrgb>(srgb) } else { srgb }
    }

    /// A colour of this space in sRGB.
    pub(super) fn decode(self, color: [f32; 3]) -> [f32; 3] {
        if self == Self::Linear { LinearSrgb::convert::<Srgb>(color) } else { color }
    }
}

/// Takes pixels to this space from the other.
pub(super) struct Convert(pub Space);

impl Pointwise for Convert {
    fn support(&self, inputs: &[Rect]) -> Rect {
        inputs[0]
    }

    fn makes_color(&self) -> bool {
        false
    }

    fn row(&self, mut job: Job<'_>) {
        let input = job.inputs[0].row(job.x, job.y);
        dispatch!(job.vectors.0, simd => for at in (0..job.width).step_by(LANES) {
            let alpha = load(simd, input[ALPHA], at);
            job.store(ALPHA, at, alpha);
            let is_clear = alpha.simd_eq(0.).all_true();
            let per_alpha = per_alpha(alpha);
            for (plane, values) in input[..ALPHA].iter().enumerate().skip(job.planes().start) {
                let straight = unit(load(simd, values, at) * per_alpha);
                let converted = match self.0 {
                    _ if is_clear => straight,
                    Space::Linear => to_linear(straight),
                    Space::Srgb => to_srgb(straight),
                };
                job.store(plane, at, converted * alpha);
            }
        });
    }
}

#[inline(always)]
fn to_linear<S: Simd>(srgb: f32x8<S>) -> f32x8<S> {
    srgb.simd_le(0.04045).select(srgb * (1. / 12.92), polynomial(&TO_LINEAR, srgb))
}

#[inline(always)]
fn to_srgb<S: Simd>(linear: f32x8<S>) -> f32x8<S> {
    linear.simd_le(0.003_130_8).select(linear * 12.92, polynomial(&TO_SRGB, linear.sqrt().sqrt()))
}

#[inline(always)]
fn polynomial<S: Simd>(coefficients: &[f32], x: f32x8<S>) -> f32x8<S> {
    let mut sum = f32x8::splat(x.token(), coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, coefficient);
    }
    sum.min(1.)
}

#[inline(always)]
fn per_alpha<S: Simd>(alpha: f32x8<S>) -> f32x8<S> {
    alpha.simd_gt(FAINTEST).select(alpha.recip(), f32x8::splat(alpha.token(), 0.))
}

/// Clamps to the range from 0 to 1. A NaN becomes 0.
#[inline(always)]
pub(super) fn unit<S: Simd>(values: f32x8<S>) -> f32x8<S> {
    values.max_precise(0.).min(1.)
}

/// A row for each of red, green, blue and alpha: the weights of those four, not premultiplied, and a constant.
#[derive(Debug, Clone, Copy)]
pub(super) struct Matrix(pub [[f32; 5]; 4]);

impl Matrix {
    /// Leaves alpha alone, and gives every pixel one colour.
    pub fn tint([red, green, blue]: [f32; 3]) -> Self {
        Self([[0., 0., 0., 0., red], [0., 0., 0., 0., green], [0., 0., 0., 0., blue], [0., 0., 0., 1., 0.]])
    }

    /// The same alpha, in black.
    pub fn only_alpha(self) -> Self {
        Self([[0.; 5], [0.; 5], [0.; 5], self.0[ALPHA]])
    }

    /// Whether the colour that comes out depends on any of these channels.
    pub fn color_reads(&self, channels: std::ops::Range<usize>) -> bool {
        self.0[..ALPHA].iter().any(|row| row[channels.clone()].iter().any(|&weight| weight != 0.))
    }

    pub fn alpha_reads_color(&self) -> bool {
        self.0[ALPHA][..ALPHA] != [0.; 3]
    }

    /// Whether it paints where there was nothing.
    pub fn fills(&self) -> bool {
        self.0[ALPHA][4] > 0.
    }

    /// What becomes of a colour, leaving alpha out.
    pub fn apply(&self, color: [f32; 3]) -> [f32; 3] {
        std::array::from_fn(|channel| {
            let [red, green, blue, _, constant] = self.0[channel];
            let sum = red * color[0] + green * color[1] + blue * color[2] + constant;
            if sum > 0. { sum.min(1.) } else { 0. }
        })
    }
}

impl Pointwise for Matrix {
    fn support(&self, inputs: &[Rect]) -> Rect {
        if self.fills() { EVERYWHERE } else { inputs[0] }
    }

    fn makes_color(&self) -> bool {
        self.0[..ALPHA].iter().any(|row| row[ALPHA] > 0. || row[4] > 0.)
    }

    fn row(&self, mut job: Job<'_>) {
        let input = job.inputs[0].row(job.x, job.y);
        let reads_color = self.color_reads(0..ALPHA) || self.alpha_reads_color();
        dispatch!(job.vectors.0, simd => for at in (0..job.width).step_by(LANES) {
            let mut pixel = [load(simd, input[ALPHA], at); 4];
            if reads_color {
                let per_alpha = per_alpha(pixel[ALPHA]);
                for plane in 0..ALPHA {
                    pixel[plane] = (load(simd, input[plane], at) * per_alpha).min(1.);
                }
            }
            let alpha = weigh(&self.0[ALPHA], &pixel, reads_color);
            job.store(ALPHA, at, alpha);
            for plane in job.planes().start..ALPHA {
                job.store(plane, at, weigh(&self.0[plane], &pixel, reads_color) * alpha);
            }
        });
    }
}

#[inline(always)]
fn weigh<S: Simd>(row: &[f32; 5], pixel: &[f32x8<S>; 4], reads_color: bool) -> f32x8<S> {
    let mut sum = pixel[ALPHA].mul_add(row[ALPHA], row[4]);
    if reads_color {
        sum = pixel[0].mul_add(row[0], pixel[1].mul_add(row[1], pixel[2].mul_add(row[2], sum)));
    }
    unit(sum)
}
