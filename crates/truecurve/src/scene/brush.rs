//! A paint that owns what it paints with.

use super::paint::Source;
use super::{Gradient, Image, Paint, Pattern};
use peniko::{BlendMode, Color};

/// Any [`Paint`], with no lifetime, to keep in a struct. Draw with a reference to it.
///
/// ```
/// use truecurve::{Brush, Color, Gradient, Rect, Scene};
///
/// struct Bar {
///     shape: Rect,
///     brush: Brush,
/// }
///
/// let fade = Gradient::linear((0., 0.), (0., 10.)).stops([Color::WHITE, Color::BLACK]);
/// let bars = [
///     Bar { shape: Rect::new(0., 0., 4., 10.), brush: Color::BLACK.into() },
///     Bar { shape: Rect::new(5., 0., 9., 10.), brush: fade.into() },
/// ];
/// let mut scene = Scene::new();
/// for bar in &bars {
///     scene.fill(&bar.shape, &bar.brush);
/// }
/// ```
#[derive(Debug, Clone)]
pub struct Brush {
    source: Owned,
    blend: BlendMode,
}

#[derive(Debug, Clone)]
enum Owned {
    Solid(Color),
    Gradient(Gradient),
    Image(Image),
    Pattern(Pattern),
}

impl Brush {
    fn new(source: Owned) -> Self {
        Self { source, blend: BlendMode::default() }
    }

    /// As [`Paint::blend`].
    #[must_use]
    pub fn blend(self, blend: impl Into<BlendMode>) -> Self {
        Self { blend: blend.into(), ..self }
    }
}

impl From<Color> for Brush {
    fn from(color: Color) -> Self {
        Self::new(Owned::Solid(color))
    }
}

impl From<Gradient> for Brush {
    fn from(gradient: Gradient) -> Self {
        Self::new(Owned::Gradient(gradient))
    }
}

impl From<Image> for Brush {
    fn from(image: Image) -> Self {
        Self::new(Owned::Image(image))
    }
}

impl From<Pattern> for Brush {
    fn from(pattern: Pattern) -> Self {
        Self::new(Owned::Pattern(pattern))
    }
}

impl From<Paint<'_>> for Brush {
    fn from(paint: Paint<'_>) -> Self {
        let source = match paint.source {
            Source::Solid(color) => Owned::Solid(color),
            Source::Gradient(gradient) => Owned::Gradient(gradient.clone()),
            Source::Image(image) => Owned::Image(image.clone()),
            Source::Pattern(pattern) => Owned::Pattern(pattern.clone()),
        };
        Self { source, blend: paint.blend }
    }
}

impl<'a> From<&'a Brush> for Paint<'a> {
    fn from(brush: &'a Brush) -> Self {
        let source = match &brush.source {
            Owned::Solid(color) => Source::Solid(*color),
            Owned::Gradient(gradient) => Source::Gradient(gradient),
            Owned::Image(image) => Source::Image(image),
            Owned::Pattern(pattern) => Source::Pattern(pattern),
        };
        Self { source, blend: brush.blend }
    }
}
