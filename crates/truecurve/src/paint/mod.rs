//! The colours of gradients and images, a column of pixels at a time.

mod conical;
mod cubic;
mod field;
mod image;
mod ramp;
mod shader;
mod shrink;

pub use conical::{ConicalCase, ConicalKind};
pub(crate) use field::Wall;
pub(crate) use ramp::premultiply;
pub use shader::{Shader, ShaderLanguage};
pub(crate) use shrink::ShrunkImages;

use crate::blend::Surface;
use crate::blend::coverage::{Alphas, Coverage};
use crate::scene::gradient::GradientStyle;
use crate::simd::{Bits, Column, TILE};
use crate::{Color, Error, Image};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use field::{Field, Needs};
use kurbo::{Affine, Point, Rect};
use peniko::Extend;
use ramp::{FEW_SEGMENTS, Ramp, Segment};

/// Where and how exactly a paint is wanted.
pub(crate) struct Setting {
    /// From the space of the painted shape to pixels.
    pub transform: Affine,
    pub bounds: Rect,
    pub opacity: f32,
    /// The error allowed in a channel.
    pub tolerance: f32,
    pub plain_quadratic: bool,
}

enum Source {
    Gradient(Field, Ramp),
    Image(image::Sampler),
}

/// Paints made ready for shading.
#[derive(Default)]
pub(crate) struct Palette {
    sources: Vec<Source>,
    segments: Vec<Segment>,
}

/// A paint in a [`Palette`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shade {
    pub index: u32,
    pub least_alpha: f32,
}

impl Palette {
    pub fn clear(&mut self) {
        self.sources.clear();
        self.segments.clear();
    }

    /// `None` if it paints nothing. `walls` gets the sides of the area that it does paint.
    pub fn add_gradient(
        &mut self,
        style: &GradientStyle,
        stops: &[(f64, Color)],
        setting: &Setting,
        walls: &mut Vec<Wall>,
    ) -> Option<Shade> {
        let ramp = Ramp::new(style, stops, setting.opacity, setting.tolerance, &mut self.segments)?;
        let needs = Needs {
            error: f64::from(0.75 * setting.tolerance / ramp.steepest),
            has_jumps: ramp.has_hard_stop || style.extend == Extend::Repeat,
            extend: style.extend,
            plain_quadratic: setting.plain_quadratic,
        };
        let field = Field::new(
            style.geometry,
            (setting.transform * style.transform).inverse(),
            setting.bounds,
            needs,
            walls,
        )?;
        Some(self.add(ramp.least_alpha, Source::Gradient(field, ramp)))
    }

    pub fn add_image(
        &mut self,
        image: &Image,
        setting: &Setting,
        shrunk: &ShrunkImages,
    ) -> Result<Option<Shade>, Error> {
        let from_pixels = (setting.transform * image.transform).inverse();
        if !from_pixels.is_finite() {
            return Ok(None);
        }
        let sampler = image::Sampler::new(image, from_pixels, setting.opacity, shrunk)?;
        Ok(Some(self.add(0., Source::Image(sampler))))
    }

    fn add(&mut self, least_alpha: f32, source: Source) -> Shade {
        self.sources.push(source);
        Shade { index: self.sources.len() as u32 - 1, least_alpha }
    }

    /// Paints the covered columns of the tile at `corner`.
    #[inline(never)]
    pub fn shade<S: Simd>(&self, simd: S, shade: Shade, job: Job<'_>) {
        match &self.sources[shade.index as usize] {
            Source::Gradient(field, ramp) => simd.vectorize(
                #[inline(always)]
                || shade_gradient(simd, field, ramp, &self.segments[ramp.segments.clone()], job),
            ),
            Source::Image(sampler) => sampler.paint(simd, job),
        }
    }
}

/// A tile to paint on.
pub(crate) struct Job<'a> {
    pub corner: Point,
    pub coverage: &'a Coverage,
    pub alphas: &'a Alphas,
    pub surface: &'a mut Surface,
    pub scratch: &'a mut [Column; TILE],
}

#[inline(always)]
fn shade_gradient<S: Simd>(simd: S, field: &Field, ramp: &Ramp, segments: &[Segment], job: Job<'_>) {
    let Job { corner, coverage, alphas, surface, scratch } = job;
    let segments =
        ramp::narrow(segments, field.evaluate(simd, corner, coverage.painted(), ramp.range, scratch));
    let replaced = if ramp.least_alpha >= 1. { coverage.full } else { 0 };
    macro_rules! paint {
        (|$t:ident| $color:expr) => {{
            for column in Bits(replaced) {
                let $t = scratch[column].load(simd);
                let [red, green, blue, _] = $color;
                surface.set(column, [red, green, blue, f32x16::splat(simd, 1.)]);
            }
            for column in Bits(coverage.painted() & !replaced) {
                let $t = scratch[column].load(simd);
                let [red, green, blue, alpha] = $color;
                let color = if ramp.is_straight {
                    [red * alpha, green * alpha, blue * alpha, alpha]
                } else {
                    [red, green, blue, alpha]
                };
                surface.blend(column, color, coverage.at(simd, column, alphas));
            }
        }};
    }
    match *segments {
        [only] => paint!(|t| ramp::among_few(&only, &[], t)),
        [first, second] => paint!(|t| ramp::among_few(&first, &[second], t)),
        [first, ref others @ ..] if others.len() < FEW_SEGMENTS => {
            paint!(|t| ramp::among_few(&first, others, t))
        }
        _ => paint!(|t| ramp::among_many(segments, t)),
    }
    surface.mark(coverage.painted());
}
