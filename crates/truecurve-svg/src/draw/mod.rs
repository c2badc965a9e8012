//! Records usvg's tree as a scene.

mod clip;
pub(crate) mod curves;
mod extent;
mod image;
mod paint;
#[cfg(feature = "images")]
mod raster;
mod shape;

use crate::limits::Meter;
use crate::load::Loaded;
use crate::text::Typesetter;
use crate::{Error, Limits, filter, text};
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::{Affine, BezPath, BlendMode, Compose, Fill, Layer, Mix, Pixmap, Rect, Scene, Smoothing};
use usvg::{Group, Node};

pub(crate) struct Painter<'a> {
    loaded: &'a Loaded,
    limits: Limits,
    segments: Meter,
    #[cfg(feature = "images")]
    image_pixels: Meter,
    /// The content of patterns, masks and clip paths, with whether it has filters, and decoded images, by
    /// their address in the tree.
    scenes: HashMap<*const Group, (Arc<Scene>, bool)>,
    pixmaps: HashMap<*const Vec<u8>, Option<Arc<Pixmap>>>,
    /// Glyphs are curves as their font has them, whatever they look like.
    in_text: bool,
    /// Goes up whenever a filter is drawn, or shared content that holds one.
    filters: u64,
    scratch: BezPath,
}

impl<'a> Painter<'a> {
    pub fn new(loaded: &'a Loaded, limits: Limits) -> Self {
        Self {
            loaded,
            limits,
            segments: Meter::new("path_segments", limits.drawing.path_segments),
            #[cfg(feature = "images")]
            image_pixels: Meter::new("image_pixels", limits.image_pixels),
            scenes: HashMap::new(),
            pixmaps: HashMap::new(),
            in_text: false,
            filters: 0,
            scratch: BezPath::new(),
        }
    }

    pub fn typesetter(&self) -> &'a Typesetter {
        &self.loaded.typesetter
    }

    /// Draws a group whose parent is under `transform`.
    pub fn group(&mut self, scene: &mut Scene, group: &Group, transform: Affine) -> Result<(), Error> {
        self.faded_group(scene, group, transform, 1.)
    }

    /// Draws a node. An opacity below 1 is only for a node that [`paints_once`].
    pub fn node(
        &mut self,
        scene: &mut Scene,
        node: &Node,
        transform: Affine,
        opacity: f32,
    ) -> Result<(), Error> {
        match node {
            Node::Group(group) => self.faded_group(scene, group, transform, opacity),
            Node::Path(path) => self.faded_path(scene, path, transform, opacity),
            Node::Image(image) => self.image(scene, image, transform, opacity),
            Node::Text(text) => {
                let outside = std::mem::replace(&mut self.in_text, true);
                text::draw(self, scene, text, transform)?;
                self.in_text = outside;
                Ok(())
            }
        }
    }

    fn faded_group(
        &mut self,
        scene: &mut Scene,
        group: &Group,
        outer: Affine,
        fade: f32,
    ) -> Result<(), Error> {
        let (transform, opacity) = (outer * affine(group.transform()), fade * group.opacity().get());
        if !transform.is_finite() {
            self.loaded.report.warn("an element whose transform is too large for a number is skipped");
        }
        if opacity == 0. || !transform.is_finite() {
            return Ok(());
        }
        let mut masks = Vec::new();
        let mut opened = self.clip(scene, group.clip_path(), transform, &mut masks)?;
        self.mask(group.mask(), &mut masks)?;
        let is_isolated = || group.should_isolate() && group.filters().is_empty() && has_blending(group);
        let needs_layer = !masks.is_empty()
            || group.blend_mode() != usvg::BlendMode::Normal
            || (opacity < 1. && group.filters().is_empty() && !content_paints_once(group))
            || is_isolated();
        if needs_layer {
            let layer = Layer::new().opacity(opacity).blend(blend_mode(group.blend_mode()));
            scene.set_transform(transform);
            scene.push_layer(masks.into_iter().fold(layer, |layer, mask| mask.apply_to(layer)));
            opened += 1;
        }
        let opacity = if needs_layer { 1. } else { opacity };
        match group.filters() {
            [] => {
                group.children().iter().try_for_each(|child| self.node(scene, child, transform, opacity))?
            }
            _ => self.filtered(scene, group, transform, opacity)?,
        }
        (0..opened).for_each(|_| scene.pop());
        Ok(())
    }

    /// Each filter of a list takes what the one before it made.
    fn filtered(
        &mut self,
        scene: &mut Scene,
        group: &Group,
        transform: Affine,
        opacity: f32,
    ) -> Result<(), Error> {
        let before = self.filters;
        let (mut content, mut extent) = (self.content(group)?, extent::of_content(group));
        for (index, filter) in group.filters().iter().enumerate() {
            let region = rect(filter.rect().to_rect());
            let filter = filter.as_ref().as_ref().try_map_images(|content| self.shared(content))?;
            let graph = filter::Graph::new(&filter, &self.limits)?;
            let source = filter::Source { scene: content, extent, has_filters: self.filters > before };
            self.filters += 1;
            if index + 1 == group.filters().len() {
                filter::add(scene, transform, graph, source, opacity);
                break;
            }
            let mut result = Scene::new();
            filter::add(&mut result, Affine::IDENTITY, graph, source, 1.);
            (content, extent) = (result.into(), Some(region));
        }
        Ok(())
    }

    /// A group's children as a scene of their own.
    fn content(&mut self, group: &Group) -> Result<Arc<Scene>, Error> {
        let mut scene = Scene::new();
        group.children().iter().try_for_each(|child| self.node(&mut scene, child, Affine::IDENTITY, 1.))?;
        Ok(scene.into())
    }

    /// The content of a resource, recorded once for all its users.
    fn shared(&mut self, root: &Group) -> Result<Arc<Scene>, Error> {
        if let Some((scene, has_filters)) = self.scenes.get(&std::ptr::from_ref(root)) {
            self.filters += u64::from(*has_filters);
            return Ok(scene.clone());
        }
        let (outside, before) = (std::mem::replace(&mut self.in_text, false), self.filters);
        let scene = self.content(root)?;
        self.in_text = outside;
        self.scenes.insert(root, (scene.clone(), self.filters > before));
        Ok(scene)
    }
}

/// Adds a whole document under the scene's transform, cut off at its page and blending with nothing outside.
pub(crate) fn place_page(scene: &mut Scene, tree: &usvg::Tree, content: Arc<Scene>) {
    let page = Rect::new(0., 0., tree.size().width().into(), tree.size().height().into());
    let mut placed = Scene::new();
    placed.push_clip(&page, Fill::NonZero);
    if has_blending(tree.root()) {
        placed.push_layer(Layer::new());
    }
    placed.append(content);
    scene.append(placed);
}

/// Whether anything in a group would blend with what is under the group.
fn has_blending(group: &Group) -> bool {
    let mut open = vec![group];
    while let Some(group) = open.pop() {
        for child in group.children() {
            match child {
                Node::Group(child) if child.blend_mode() != usvg::BlendMode::Normal => return true,
                Node::Group(child) if !child.should_isolate() => open.push(child),
                _ => {}
            }
        }
    }
    false
}

/// Whether no point gets paint twice, so that opacity can go into the paint and needs no layer.
fn paints_once(mut node: &Node) -> bool {
    loop {
        node = match node {
            Node::Path(path) => return path.fill().is_none() || path.stroke().is_none(),
            Node::Image(image) => return !matches!(image.kind(), usvg::ImageKind::SVG(_)),
            Node::Text(_) => return false,
            Node::Group(group) => match group.children() {
                _ if group.blend_mode() != usvg::BlendMode::Normal => return false,
                _ if !group.filters().is_empty() => return true,
                [only] => only,
                _ => return false,
            },
        }
    }
}

fn content_paints_once(group: &Group) -> bool {
    matches!(group.children(), [only] if paints_once(only))
}

fn blend_mode(mode: usvg::BlendMode) -> BlendMode {
    use usvg::BlendMode as Svg;
    BlendMode::from(match mode {
        Svg::PlusLighter => return Compose::PlusLighter.into(),
        Svg::Normal => Mix::Normal,
        Svg::Multiply => Mix::Multiply,
        Svg::Screen => Mix::Screen,
        Svg::Overlay => Mix::Overlay,
        Svg::Darken => Mix::Darken,
        Svg::Lighten => Mix::Lighten,
        Svg::ColorDodge => Mix::ColorDodge,
        Svg::ColorBurn => Mix::ColorBurn,
        Svg::HardLight => Mix::HardLight,
        Svg::SoftLight => Mix::SoftLight,
        Svg::Difference => Mix::Difference,
        Svg::Exclusion => Mix::Exclusion,
        Svg::Hue => Mix::Hue,
        Svg::Saturation => Mix::Saturation,
        Svg::Color => Mix::Color,
        Svg::Luminosity => Mix::Luminosity,
    })
}

/// Sets how the next shape is placed and smoothed.
fn prepare(scene: &mut Scene, transform: Affine, hint: usvg::ShapeRendering) {
    scene.set_transform(transform);
    scene.set_smoothing(if hint.use_shape_antialiasing() { Smoothing::Exact } else { Smoothing::None });
}

pub(crate) fn affine(t: usvg::Transform) -> Affine {
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from))
}

pub(crate) fn rect(rect: usvg::Rect) -> Rect {
    Rect::new(rect.left().into(), rect.top().into(), rect.right().into(), rect.bottom().into())
}
