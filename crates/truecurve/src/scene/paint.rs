//! What a shape is painted with, as it is passed in and as a scene keeps it.

use super::gradient::GradientStyle;
use super::triangle::Triangle;
use super::{Gradient, Image, Pattern};
use crate::Error;
use crate::error::{check_color, finite};
use peniko::{BlendMode, Color};
use std::ops::Range;

/// A [`Color`], or a reference to a [`Gradient`], an [`Image`] or a [`Pattern`]. To keep one in a struct, make
/// it a [`Brush`](super::Brush).
#[derive(Debug, Clone, Copy)]
pub struct Paint<'a> {
    pub(super) source: Source<'a>,
    pub(super) blend: BlendMode,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Source<'a> {
    Solid(Color),
    Gradient(&'a Gradient),
    Image(&'a Image),
    Pattern(&'a Pattern),
}

impl<'a> Paint<'a> {
    #[inline]
    fn new(source: Source<'a>) -> Self {
        Self { source, blend: BlendMode::default() }
    }

    /// Sets how a drawing with this paint meets what is under it: by a blend mode ([`Mix`](crate::Mix)), a
    /// Porter-Duff operator ([`Compose`](crate::Compose)), or both. Nothing outside the shape changes.
    ///
    /// ```
    /// use truecurve::{Circle, Color, Compose, Paint, Rect, Scene};
    ///
    /// let mut scene = Scene::new();
    /// scene.fill(&Rect::new(0., 0., 20., 20.), Color::BLACK);
    /// scene.fill(&Circle::new((10., 10.), 5.), Paint::from(Color::WHITE).blend(Compose::Clear));
    /// let picture = scene.render(20, 20)?;
    /// assert_eq!(picture.pixel(10, 10), Some([0, 0, 0, 0]));
    /// assert_eq!(picture.pixel(1, 1), Some([0, 0, 0, 255]));
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    #[must_use]
    pub fn blend(self, blend: impl Into<BlendMode>) -> Self {
        Self { blend: blend.into(), ..self }
    }

    /// The colour, if this paint is a plain one.
    pub fn as_color(&self) -> Option<Color> {
        if let Source::Solid(color) = self.source { Some(color) } else { None }
    }
}

impl From<Color> for Paint<'_> {
    fn from(color: Color) -> Self {
        Self::new(Source::Solid(color))
    }
}

impl From<&Color> for Paint<'_> {
    fn from(color: &Color) -> Self {
        Self::new(Source::Solid(*color))
    }
}

impl<'a> From<&'a Gradient> for Paint<'a> {
    fn from(gradient: &'a Gradient) -> Self {
        Self::new(Source::Gradient(gradient))
    }
}

impl<'a> From<&'a Image> for Paint<'a> {
    fn from(image: &'a Image) -> Self {
        Self::new(Source::Image(image))
    }
}

impl<'a> From<&'a Pattern> for Paint<'a> {
    fn from(pattern: &'a Pattern) -> Self {
        Self::new(Source::Pattern(pattern))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum PaintId {
    Solid(Color),
    Gradient(usize),
    Image(usize),
    Triangle(usize),
}

/// A pattern is not kept as a paint, but as deferred content inside a clip.
pub(crate) enum Added<'a> {
    Paint(PaintId),
    Pattern(&'a Pattern),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Paints {
    gradients: Vec<(GradientStyle, Range<usize>)>,
    stops: Vec<(f64, Color)>,
    pub images: Vec<Image>,
    pub triangles: Vec<Triangle>,
}

impl Paints {
    pub fn clear(&mut self) {
        self.gradients.clear();
        self.stops.clear();
        self.images.clear();
        self.triangles.clear();
    }

    pub fn gradient(&self, index: usize) -> (&GradientStyle, &[(f64, Color)]) {
        let (style, stops) = &self.gradients[index];
        (style, &self.stops[stops.clone()])
    }

    pub fn add_triangle(&mut self, triangle: Triangle) -> Result<PaintId, Error> {
        triangle.colors.into_iter().try_for_each(check_color)?;
        self.triangles.push(triangle);
        Ok(PaintId::Triangle(self.triangles.len() - 1))
    }

    #[inline]
    pub fn add<'a>(&mut self, paint: Paint<'a>) -> Result<Added<'a>, Error> {
        Ok(Added::Paint(match paint.source {
            Source::Solid(color) => {
                check_color(color)?;
                PaintId::Solid(color)
            }
            Source::Gradient(gradient) => {
                gradient.check()?;
                let first = self.stops.len();
                self.stops.extend_from_slice(&gradient.stops);
                self.gradients.push((gradient.style, first..self.stops.len()));
                PaintId::Gradient(self.gradients.len() - 1)
            }
            Source::Image(image) => {
                finite("an image's transform", image.transform.as_coeffs())?;
                finite("an opacity", [image.opacity.into()])?;
                self.images.push(image.clone());
                PaintId::Image(self.images.len() - 1)
            }
            Source::Pattern(pattern) => {
                let tile = pattern.tile;
                finite("a pattern's tile", [tile.x0, tile.y0, tile.x1, tile.y1])?;
                finite("a pattern's transform", pattern.transform.as_coeffs())?;
                finite("an opacity", [pattern.opacity.into()])?;
                pattern.content.check()?;
                return Ok(Added::Pattern(pattern));
            }
        }))
    }
}
