//! The colours of gradients and images, a column of pixels at a time.

mod conical;
mod cubic;
mod field;
mod gradient;
mod image;
mod job;
mod mean;
mod ramp;
mod shader;
mod shrink;
mod triangle;

pub use conical::{ConicalCase, ConicalKind};
pub(crate) use field::Wall;
pub(crate) use job::{Job, Offsets, Points};
pub(crate) use mean::Steepness;
pub(crate) use ramp::premultiply;
pub use shader::{Shader, ShaderLanguage};
pub(crate) use shrink::ShrunkImages;

use crate::blend::Colors;
use crate::scene::gradient::GradientStyle;
use crate::scene::triangle::Triangle;
use crate::simd::{COUNTING, dispatch_few};
use crate::{Color, Error, Image};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16};
use field::{Field, Needs};
use kurbo::{Affine, Line, Point, Rect, Vec2};
use mean::knots::{self, Knot};
use mean::{Change, Integrals, MOST_CHANGE, Method};
use peniko::Extend;
use ramp::{Ramp, Segment};
use std::ops::Range;
use std::sync::OnceLock;
use triangle::ColorPlane;

/// Where and how exactly a paint is wanted.
pub(crate) struct Setting {
    /// From the space of the painted shape to pixels.
    pub transform: Affine,
    pub bounds: Rect,
    pub opacity: f32,
    /// The error allowed in a channel.
    pub tolerance: f32,
    /// Whether a gradient gives its mean over a pixel, and not its colour at the centre.
    pub takes_means: bool,
}

/// A gradient made ready.
struct Shading {
    field: Field,
    ramp: Ramp,
    /// Where its own are in the palette.
    knots: Range<usize>,
    /// Whether some pixels may need more than their centres.
    may_be_rough: bool,
    /// Whether `f32` holds its `t` well enough to be moved by [`Offsets`].
    takes_offsets: bool,
    integrals: OnceLock<Integrals>,
}

enum Source {
    Gradient(Shading),
    Image(image::Sampler),
    Triangle(ColorPlane),
}

/// Paints made ready for shading.
#[derive(Default)]
pub(crate) struct Palette {
    sources: Vec<Source>,
    segments: Vec<Segment>,
    knots: Vec<Knot>,
}

/// A paint in a [`Palette`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shade {
    pub index: u32,
    pub least_alpha: f32,
    pub has_one_alpha: bool,
    /// Whether each pixel's centre is its mean.
    pub is_smooth: bool,
    /// Whether a few points may be too few to give its mean over a part of a pixel.
    pub may_be_abrupt: bool,
    /// The most that a channel changes across a pixel. An image counts as even over each.
    pub change: f32,
}

/// What an edge across a steep gradient may cost: just over one level, of the two that gradients are
/// allowed.
pub(crate) const SLOPE_ERROR: f32 = 1.1 / 255.;
/// The most that edges can move a paint's mean, as a share of its change across the pixel.
pub(crate) const MOST_LEVERAGE: f32 = 0.125;

impl Shade {
    /// Whether its mean over the part of a pixel that shows can be far from its mean over the whole. Two paints
    /// may meet at an edge, so each gets half of the error.
    #[inline(always)]
    pub fn can_spoil_an_edge(&self) -> bool {
        self.change * MOST_LEVERAGE > 0.5 * SLOPE_ERROR
    }
}

impl Palette {
    pub fn clear(&mut self) {
        self.sources.clear();
        self.segments.clear();
        self.knots.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.sources.is_empty()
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
        };
        let mut field = Field::new(
            style.geometry,
            (setting.transform * style.transform).inverse(),
            setting.bounds,
            needs,
            walls,
        )?;
        if setting.takes_means {
            field.soften();
        }
        let first_knot = self.knots.len();
        knots::list(&ramp, &self.segments[ramp.segments.clone()], style.extend, &mut self.knots);
        let knots = first_knot..self.knots.len();
        let mut shading = Shading {
            field,
            ramp,
            knots,
            may_be_rough: false,
            takes_offsets: false,
            integrals: OnceLock::new(),
        };
        let roughness = shading.roughness(&self.knots[first_knot..], setting.bounds);
        let is_smooth = matches!(roughness.method, Method::Centres);
        shading.may_be_rough = setting.takes_means && !is_smooth;
        shading.takes_offsets = roughness.fits_f32;
        let shade = Shade {
            index: self.sources.len() as u32,
            least_alpha: shading.ramp.least_alpha,
            has_one_alpha: shading.ramp.has_one_alpha,
            is_smooth,
            may_be_abrupt: roughness.needs_corners(),
            change: roughness.steepness.change,
        };
        self.sources.push(Source::Gradient(shading));
        Some(shade)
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
        let index = self.sources.len() as u32;
        self.sources.push(Source::Image(sampler));
        let alpha = image.one_alpha().map(|alpha| alpha * setting.opacity);
        Ok(Some(Shade {
            index,
            least_alpha: alpha.unwrap_or(0.),
            has_one_alpha: alpha.is_some(),
            is_smooth: true,
            may_be_abrupt: false,
            change: 0.,
        }))
    }

    /// `None` if it paints nothing.
    pub fn add_triangle(&mut self, triangle: &Triangle, setting: &Setting) -> Option<Shade> {
        let plane = ColorPlane::new(triangle, setting)?;
        self.sources.push(Source::Triangle(plane));
        Some(Shade {
            index: self.sources.len() as u32 - 1,
            least_alpha: plane.least_alpha(),
            has_one_alpha: plane.has_one_alpha(),
            is_smooth: true,
            may_be_abrupt: false,
            change: plane.change().min(MOST_CHANGE),
        })
    }

    fn segments_of(&self, shading: &Shading) -> &[Segment] {
        &self.segments[shading.ramp.segments.clone()]
    }

    fn knots_of(&self, shading: &Shading) -> &[Knot] {
        &self.knots[shading.knots.clone()]
    }

    /// The same paint, with its `change` and `may_be_abrupt` as they are in these columns of the tile at `corner`.
    pub fn in_tile(&self, shade: Shade, corner: Point, columns: u64) -> (Shade, Steepness<f32>) {
        let Source::Gradient(shading) = &self.sources[shade.index as usize] else {
            return (shade, Steepness::unaided(shade.change, shade.has_one_alpha));
        };
        let roughness = shading.roughness(self.knots_of(shading), mean::box_of(corner, columns));
        let may_be_abrupt = roughness.needs_corners();
        let change = roughness.steepness.change;
        let is_aided = shading.takes_offsets && !may_be_abrupt;
        let steepness =
            if is_aided { roughness.steepness } else { Steepness::unaided(change, shade.has_one_alpha) };
        (Shade { change, may_be_abrupt, ..shade }, steepness)
    }

    /// How it varies in each pixel of the column whose top left corner is `top`.
    #[inline(always)]
    pub fn change<S: Simd>(&self, simd: S, shade: Shade, top: Point) -> Change<S> {
        match &self.sources[shade.index as usize] {
            Source::Gradient(shading) => shading.change(simd, self.knots_of(shading), top),
            Source::Image(_) | Source::Triangle(_) => Change {
                steepness: Steepness::unaided(shade.change, shade.has_one_alpha).in_every_lane(simd),
                kinked: [0; 2],
                abrupt: 0,
                fine: 0,
            },
        }
    }

    /// Adds the straight lines along which it jumps or bends in the pixel at `corner`, measured from there. Returns
    /// whether it is smooth between them.
    pub fn add_creases(&self, shade: Shade, corner: Point, out: &mut Vec<Line>) -> bool {
        let Source::Gradient(shading) = &self.sources[shade.index as usize] else { return true };
        shading.creases(self.knots_of(shading), corner, out).is_some()
    }

    /// The colour of the pixel at `corner`, if the paint counts as even over it.
    #[inline(always)]
    pub fn one_color<S: Simd>(&self, simd: S, shade: Shade, corner: Point) -> Option<[f32; 4]> {
        match &self.sources[shade.index as usize] {
            Source::Gradient(shading) => shading.flat_color(self.segments_of(shading), corner),
            Source::Triangle(_) => None,
            Source::Image(sampler) => Some(sampler.color_of(simd, corner)),
        }
    }

    pub fn is_image(&self, shade: Shade) -> bool {
        matches!(self.sources[shade.index as usize], Source::Image(_))
    }

    /// Its alpha in the pixel at `corner`.
    pub fn alpha_in_pixel(&self, level: Level, shade: Shade, corner: Point) -> f32 {
        let centre = corner + Vec2::new(0.5, 0.5);
        match &self.sources[shade.index as usize] {
            Source::Gradient(shading) => {
                let segments = self.segments_of(shading);
                let [.., alpha] = shading.flat_color(segments, corner).unwrap_or_else(|| {
                    let t = field::wrap_one(shading.field.exact_t(centre), shading.field.extend);
                    shading.ramp.after(segments, if t.is_nan() { f32::MIN } else { t as f32 }).color
                });
                alpha
            }
            Source::Triangle(plane) => plane.alpha_at(centre),
            Source::Image(sampler) => dispatch_few!(level, simd => sampler.color_of(simd, corner)[3]),
        }
    }

    /// Its alpha at the centres of the column whose top left corner is `top`. It must be no image.
    #[inline(never)]
    pub fn alphas_in_column<S: Simd>(&self, simd: S, shade: Shade, top: Point) -> f32x16<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                let ys = f32x16::load_array(simd, COUNTING) + 0.5;
                let [.., alpha] =
                    self.colors_at(shade, Points { origin: top, xs: f32x16::splat(simd, 0.5), ys });
                alpha
            },
        )
    }

    /// The colours at some points of one pixel, whose corner is their origin.
    #[inline(always)]
    pub fn colors_at<S: Simd>(&self, shade: Shade, points: Points<S>) -> Colors<S> {
        let simd = points.xs.token();
        match &self.sources[shade.index as usize] {
            Source::Gradient(shading) => {
                let [t] = shading.field.t_at(&[points]).t;
                shading.ramp.colors(self.segments_of(shading), field::wrap(t, shading.field.extend))
            }
            Source::Triangle(plane) => plane.colors_at(&points),
            Source::Image(sampler) => crate::blend::splat(simd, sampler.color_of(simd, points.origin)),
        }
    }

    /// Paints the covered columns of a tile.
    #[inline(never)]
    pub fn shade<S: Simd>(&self, simd: S, shade: Shade, job: Job<'_>) {
        match &self.sources[shade.index as usize] {
            Source::Gradient(shading) => {
                shading.paint(simd, self.segments_of(shading), self.knots_of(shading), job)
            }
            Source::Triangle(plane) => paint_triangle(simd.level(), plane, job),
            Source::Image(sampler) => sampler.paint(simd, job),
        }
    }
}

#[inline(never)]
fn paint_triangle(level: Level, plane: &ColorPlane, job: Job<'_>) {
    dispatch_few!(level, simd => plane.paint(simd, job));
}
