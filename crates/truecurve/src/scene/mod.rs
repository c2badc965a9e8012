//! A recording of what to draw. Nothing here knows about pixels.

mod areas;
mod blended;
mod brush;
mod deferred;
mod from_peniko;
pub(crate) mod gradient;
pub(crate) mod image;
pub(crate) mod layer;
pub(crate) mod outline;
pub(crate) mod paint;
pub(crate) mod path;
mod stroke;
mod transforms;
pub(crate) mod triangle;

pub use brush::Brush;
pub use deferred::{Deferred, View};
pub use gradient::{Gradient, Interpolation, Stop};
pub(crate) use image::RepeatedContent;
pub use image::{Image, Pattern, Sampling};
pub use layer::Layer;
pub use outline::Outline;
pub use paint::Paint;
pub use stroke::{Cap, Join, Stroke};
pub(crate) use transforms::TransformId;

use crate::Error;
use crate::error::finite;
use kurbo::{Affine, Rect, Shape};
use paint::{Added, PaintId, Paints};
use path::{PathId, Paths};
use peniko::{BlendMode, Fill};
use std::ops::Range;
use std::sync::Arc;
use transforms::Transforms;
use triangle::Triangle;

/// How the edges of shapes are smoothed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Smoothing {
    /// Each pixel gets its true area.
    #[default]
    Exact,
    /// Spans that are exact in x, on this many lines in each row of pixels (1 to 4,096).
    Samples(u16),
    /// A pixel is painted if its centre is inside, or on a bottom or right edge.
    None,
}

/// An area of the plane, in the space of the transform beside it.
#[derive(Debug, Clone)]
pub(crate) struct Area {
    pub kind: AreaKind,
    pub transform: TransformId,
    /// Around the control points; a stroke reaches further.
    pub bounds: Rect,
    pub smoothing: Smoothing,
}

#[derive(Debug, Clone)]
pub(crate) enum AreaKind {
    Fill(PathId, Fill),
    /// With an index into the scene's strokes.
    Stroke(PathId, u32),
    /// A range of the scene's outlines.
    Union(Range<usize>),
}

/// One call that was recorded. A scatter plot has millions, so they are kept small.
#[derive(Debug, Clone)]
pub(crate) enum Op {
    Draw(Area, PaintId),
    PushClip(Area),
    PushLayer(Layer, TransformId),
    Pop,
    Append(Arc<Scene>, TransformId),
    /// With its bounds, if it has any.
    Defer(Arc<dyn Deferred>, Option<Rect>, TransformId),
}

/// A list of things to draw, recorded once and drawn at any transform.
///
/// Recording never fails. The first bad value, such as a NaN, is kept, and is the error of every attempt to
/// draw the scene.
///
/// ```
/// use truecurve::{Affine, Circle, Color, Rect, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// scene.fill(&Rect::new(0., 0., 2.5, 10.), Color::BLACK);
/// scene.set_transform(Affine::translate((20., 5.)));
/// scene.stroke(&Circle::new((0., 0.), 4.), &Stroke::new(1.), Color::WHITE);
/// assert_eq!(scene.render(30, 10)?.pixel(2, 0), Some([0, 0, 0, 128]));
/// # Ok::<(), truecurve::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Scene {
    pub(crate) ops: Vec<Op>,
    pub(crate) paths: Paths,
    pub(crate) paints: Paints,
    pub(crate) transforms: Transforms,
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) outlines: Vec<(Outline, Affine)>,
    /// Set while a layer with effects is open.
    outer: Option<Box<layer::Outer>>,
    transform: Affine,
    smoothing: Smoothing,
    open_groups: usize,
    drawings: usize,
    error: Option<Error>,
}

impl Scene {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the scene as good as new, but keeps its allocations.
    pub fn clear(&mut self) {
        self.outer = None;
        self.ops.clear();
        self.paths.clear();
        self.paints.clear();
        self.transforms.clear();
        self.strokes.clear();
        self.outlines.clear();
        self.transform = Affine::IDENTITY;
        self.smoothing = Smoothing::default();
        self.open_groups = 0;
        self.drawings = 0;
        self.error = None;
    }

    /// The transform that new content gets.
    pub fn transform(&self) -> Affine {
        self.transform
    }

    /// Sets the transform of the shapes, pens and paints that follow. Under a singular one they draw nothing.
    pub fn set_transform(&mut self, transform: Affine) {
        self.note(finite("a transform", transform.as_coeffs()));
        self.transform = transform;
    }

    /// Sets how the fills, strokes and clips that follow are smoothed.
    pub fn set_smoothing(&mut self, smoothing: Smoothing) {
        if matches!(smoothing, Smoothing::Samples(0 | 4097..)) {
            self.note(Err(Error::Misuse("the number of samples must be from 1 to 4,096")));
        }
        self.smoothing = smoothing;
    }

    /// Fills a shape by the nonzero rule. Open contours are closed with a line.
    pub fn fill<'a>(&mut self, shape: &impl Shape, paint: impl Into<Paint<'a>>) {
        self.fill_with(shape, Fill::NonZero, paint);
    }

    /// Fills a shape by the given rule.
    pub fn fill_with<'a>(&mut self, shape: &impl Shape, rule: Fill, paint: impl Into<Paint<'a>>) {
        let area = self.fill_area(shape, rule);
        self.draw(area, paint.into());
    }

    /// Strokes a shape.
    pub fn stroke<'a>(&mut self, shape: &impl Shape, stroke: &Stroke, paint: impl Into<Paint<'a>>) {
        let area = self.stroke_area(shape, stroke);
        self.draw(area, paint.into());
    }

    /// Fills all that any of the outlines covers as one shape, each outline under a transform of its own.
    /// Where they touch or overlap, as the glyphs of a word may, there is no seam and no double blend.
    pub fn fill_union<'a, 'b>(
        &mut self,
        outlines: impl IntoIterator<Item = (&'b Outline, Affine)>,
        paint: impl Into<Paint<'a>>,
    ) {
        let area = self.union_area(outlines);
        self.draw(Ok(area), paint.into());
    }

    /// Fills a triangle with colours that run evenly between those of its corners: Gouraud shading. Triangles
    /// that share sides make a mesh with no seams.
    ///
    /// ```
    /// use truecurve::color::palette::css::{BLUE, RED};
    ///
    /// let mut scene = truecurve::Scene::new();
    /// scene.fill_triangle([(0., 0.), (25.5, 0.), (0., 40.)], [RED, BLUE, RED]);
    /// assert_eq!(scene.render(26, 40)?.pixel(5, 3), Some([200, 0, 55, 255]));
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn fill_triangle(&mut self, corners: [impl Into<kurbo::Point>; 3], colors: [peniko::Color; 3]) {
        self.draw_triangle(Triangle { corners: corners.map(Into::into), colors });
    }

    /// Draws an image once, where its transform puts it.
    pub fn draw_image(&mut self, image: &Image) {
        let outer = self.transform;
        self.set_transform(outer * image.transform);
        let rect = Rect::new(0., 0., image.width().into(), image.height().into());
        self.fill(&rect, &image.clone().transform(Affine::IDENTITY));
        self.transform = outer;
    }

    /// Draws another scene under the current transform. Given an `Arc`, the scene is shared and not copied.
    pub fn append(&mut self, scene: impl Into<Arc<Scene>>) {
        let scene = scene.into();
        self.note(scene.check());
        self.ops.push(Op::Append(scene, self.transforms.add(self.transform)));
        self.drawings += 1;
    }

    /// Draws content that is made when the scene is drawn. It must stay inside `bounds`.
    pub fn defer(&mut self, bounds: Rect, content: impl Deferred) {
        self.note(finite("the bounds of deferred content", [bounds.x0, bounds.y0, bounds.x1, bounds.y1]));
        self.ops.push(Op::Defer(Arc::new(content), Some(bounds.abs()), self.transforms.add(self.transform)));
        self.drawings += 1;
    }

    /// Keeps what follows inside a shape, until the matching [`pop`](Self::pop).
    pub fn push_clip(&mut self, shape: &impl Shape, rule: Fill) {
        let area = self.fill_area(shape, rule);
        self.clip(area);
    }

    /// Keeps what follows inside the stroke along a shape, until the matching [`pop`](Self::pop).
    pub fn push_clip_stroke(&mut self, shape: &impl Shape, stroke: &Stroke) {
        let area = self.stroke_area(shape, stroke);
        self.clip(area);
    }

    /// Keeps what follows inside all that [`fill_union`](Self::fill_union) would fill, until the matching
    /// [`pop`](Self::pop).
    pub fn push_clip_union<'a>(&mut self, outlines: impl IntoIterator<Item = (&'a Outline, Affine)>) {
        let area = self.union_area(outlines);
        self.clip(Ok(area));
    }

    /// Draws what follows on a transparent layer of its own, until the matching [`pop`](Self::pop).
    pub fn push_layer(&mut self, layer: Layer) {
        self.note(finite("an opacity", [layer.opacity.into()]));
        self.note(layer.masks.iter().try_for_each(|(_, mask)| mask.check()));
        if !layer.effects.is_empty() {
            return self.open_effects(layer);
        }
        self.open_groups += 1;
        self.ops.push(Op::PushLayer(layer, self.transforms.add(self.transform)));
    }

    /// Ends the innermost clip or layer. Those left open end with the scene, but for layers with effects.
    pub fn pop(&mut self) {
        match self.open_groups.checked_sub(1) {
            Some(open) => {
                self.open_groups = open;
                self.ops.push(Op::Pop);
            }
            None => match self.outer.take() {
                Some(outer) => self.close_effects(*outer),
                None => self.note(Err(Error::Misuse("`pop` was called with no clip or layer open"))),
            },
        }
    }

    /// Fails with the first bad value that was recorded, as drawing the scene would.
    ///
    /// In a scene of several drawings, the error says which had the value, counting from 0. Each fill,
    /// stroke, image, appended scene and piece of deferred content is a drawing. A transform, a clip or a
    /// layer counts with the drawing that follows it.
    pub fn check(&self) -> Result<(), Error> {
        match &self.error {
            None => self.check_effects_are_closed(),
            Some(error) if self.drawings > 1 => Err(error.clone()),
            Some(error) => Err(error.clone().in_drawing(None)),
        }
    }

    fn clip(&mut self, area: Result<Area, Error>) {
        self.open_groups += 1;
        match area {
            Ok(area) => self.ops.push(Op::PushClip(area)),
            Err(error) => self.note(Err(error)),
        }
    }

    #[inline]
    fn draw(&mut self, area: Result<Area, Error>, paint: Paint<'_>) {
        let drawn = area.and_then(|area| {
            if paint.blend == BlendMode::default() {
                self.draw_over(area, paint)
            } else {
                self.draw_blended(area, paint)
            }
        });
        self.note(drawn);
        self.drawings += 1;
    }

    fn draw_triangle(&mut self, triangle: Triangle) {
        let drawn = self.fill_area(&triangle.outline(), Fill::NonZero).and_then(|area| {
            self.ops.push(Op::Draw(area, self.paints.add_triangle(triangle)?));
            Ok(())
        });
        self.note(drawn);
        self.drawings += 1;
    }

    /// Puts a paint over what is under it, whatever its blend mode.
    #[inline]
    fn draw_over(&mut self, area: Area, paint: Paint<'_>) -> Result<(), Error> {
        match self.paints.add(paint)? {
            Added::Paint(paint) => self.ops.push(Op::Draw(area, paint)),
            Added::Pattern(pattern) => {
                let repeats = Op::Defer(Arc::new(RepeatedContent(pattern.clone())), None, area.transform);
                self.ops.extend([Op::PushClip(area), repeats, Op::Pop]);
            }
        }
        Ok(())
    }

    /// Keeps the first error, with the number of the drawing that had it.
    #[inline]
    fn note(&mut self, checked: Result<(), Error>) {
        if let Err(error) = checked {
            self.error.get_or_insert(error.in_drawing(Some(self.drawings)));
        }
    }
}
