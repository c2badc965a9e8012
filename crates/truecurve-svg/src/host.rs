//! What text, HTML and filters can ask of the painter that calls them.

use crate::Error;
use crate::css::selector::Pseudo;
use crate::geometry::{AspectRatio, Bounds};
use crate::resources::Resources;
use crate::style::Style;
use crate::style::values::paint::Paint;
use crate::xml::Node;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{
    Affine, BezPath, Color, Fill, Gradient, Image, Pattern, Pixmap, Rect, Sampling, Scene, Smoothing, Stroke,
};

pub(crate) trait Host<'a>: Send {
    /// The options, the budget, the report, and the way to read files.
    fn resources(&self) -> Resources<'a>;

    /// What percentages of user space refer to.
    fn viewport(&self) -> Size;

    /// The style of an element whose parent has `parent`. It counts as one node of the budget.
    fn style(&mut self, element: Node<'a>, parent: &Style) -> Result<Style, Error>;

    /// The style of an element where it is written, as a filter or a gradient has it.
    fn style_in_place(&mut self, element: Node<'a>) -> Result<Style, Error>;

    /// The style of the `::before` or `::after` of an element that has `style`, if any rule is for it.
    fn generated_style(
        &mut self,
        element: Node<'a>,
        style: &Style,
        pseudo: Pseudo,
    ) -> Result<Option<Style>, Error>;

    /// The style of a box that has no element, and so only inherits.
    fn anonymous_style(&self, parent: &Style) -> Style;

    /// Whether an element's `systemLanguage` and `requiredExtensions` let it be drawn.
    fn is_enabled(&self, element: Node<'a>) -> bool;

    /// What `paint` stands for on an element with this style and this object bounding box, in its user space.
    fn brush(&mut self, paint: &Paint, opacity: f32, on: Painted<'a, '_>) -> Result<Option<Brush>, Error>;

    /// The pen that a style describes, unless it has no width.
    fn pen(&self, style: &Style) -> Result<Option<Stroke>, Error>;

    /// The outline of a shape or a path, under its own transform.
    fn outline(&mut self, shape: Node<'a>) -> Result<Option<BezPath>, Error>;

    /// Draws an element of SVG whose parent has `parent` and is under `transform`. Its bounds are in the parent's
    /// user space.
    fn draw(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        parent: &Style,
        transform: Affine,
    ) -> Result<Bounds, Error>;

    /// Draws the content of an `svg` element that is in HTML, with `on.bounds` as its viewport.
    fn draw_svg(&mut self, scene: &mut Scene, on: Painted<'a, '_>, transform: Affine) -> Result<(), Error>;

    /// Draws a box of HTML under its CSS transform, with its filter, clip path, mask, opacity and blend mode.
    fn draw_with_effects(
        &mut self,
        scene: &mut Scene,
        subject: Subject<'a, '_>,
        transform: Affine,
    ) -> Result<(), Error>;

    /// The image at a link that `element` gives. If there is none, a warning has said why.
    fn picture(&mut self, link: &str, element: Node<'a>) -> Result<Option<Picture>, Error>;
}

/// An element that is being painted.
#[derive(Clone, Copy)]
pub(crate) struct Painted<'a, 's> {
    pub element: Node<'a>,
    pub style: &'s Style,
    /// Its object bounding box.
    pub bounds: Rect,
}

/// An element with what it draws before its effects, in its user space.
pub(crate) struct Subject<'a, 's> {
    pub element: Node<'a>,
    pub style: &'s Style,
    pub content: Scene,
    pub bounds: Bounds,
}

/// A paint that owns its parts.
#[derive(Debug, Clone)]
pub(crate) enum Brush {
    Solid(Color),
    Gradient(Gradient),
    Pattern(Pattern),
}

impl Brush {
    pub fn paint(&self) -> truecurve::Paint<'_> {
        match self {
            Self::Solid(color) => color.into(),
            Self::Gradient(gradient) => gradient.into(),
            Self::Pattern(pattern) => pattern.into(),
        }
    }
}

/// A raster image, or an SVG document that is used as one. Clones share it.
#[derive(Debug, Clone)]
pub(crate) struct Picture {
    /// Its own size, in pixels.
    pub size: Size,
    /// Whether it has no proportions of its own, and is laid out in whatever room it is given.
    pub is_elastic: bool,
    pub content: PictureContent,
}

#[derive(Debug, Clone)]
pub(crate) enum PictureContent {
    Raster(Arc<Pixmap>),
    /// Already cut off at its page.
    Vector(Arc<Scene>),
}

/// Where and how a picture is drawn.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    pub rect: Rect,
    pub aspect_ratio: AspectRatio,
    pub transform: Affine,
    pub sampling: Sampling,
    pub opacity: f32,
}

impl Picture {
    /// Fits the picture into a rectangle, and cuts off what sticks out.
    pub fn draw(&self, scene: &mut Scene, placement: Placement) {
        let Placement { rect, aspect_ratio, transform, sampling, opacity } = placement;
        let fit = aspect_ratio.fit(self.size.to_rect(), rect);
        if rect.is_zero_area() || !(transform * fit).is_finite() {
            return;
        }
        scene.set_transform(transform);
        scene.set_smoothing(Smoothing::Exact);
        let shown = fit.transform_rect_bbox(self.size.to_rect()).intersect(rect);
        match &self.content {
            PictureContent::Raster(pixmap) => {
                let to_size = Affine::scale_non_uniform(
                    self.size.width / f64::from(pixmap.width()),
                    self.size.height / f64::from(pixmap.height()),
                );
                let image = Image::new(pixmap.clone()).sampling(sampling).transform(fit * to_size);
                scene.fill(&shown, &image.opacity(opacity));
            }
            PictureContent::Vector(content) => {
                let is_cut = matches!(aspect_ratio, AspectRatio::Slice(_));
                is_cut.then(|| scene.push_clip(&shown, Fill::NonZero));
                (opacity < 1.).then(|| scene.push_layer(truecurve::Layer::new().opacity(opacity)));
                scene.set_transform(transform * fit);
                scene.append(content.clone());
                (0..u8::from(is_cut) + u8::from(opacity < 1.)).for_each(|_| scene.pop());
            }
        }
    }
}
