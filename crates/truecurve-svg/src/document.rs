//! A document that has been read, as a scene.

use crate::draw::{self, Painter};
use crate::load::{self, Loaded};
use crate::{Error, Limits, Options, Warning, stack};
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Pixmap, Rect, RenderOptions, Renderer, Scene};

/// An SVG document, read once and drawn at any size.
///
/// ```
/// use truecurve::{Affine, Color, Rect, Scene};
/// use truecurve_svg::{Document, Options};
///
/// let svg = r#"<svg width="8" height="8"><rect width="8" height="8" fill="red"/></svg>"#;
/// let badge = Document::parse(svg, &Options::new())?;
///
/// let mut scene = Scene::new();
/// scene.fill(&Rect::new(0., 0., 40., 20.), Color::WHITE);
/// scene.set_transform(Affine::translate((30., 2.)));
/// badge.append_to(&mut scene);
/// assert_eq!(scene.render(40, 20)?.pixel(31, 3), Some([255, 0, 0, 255]));
/// # Ok::<(), truecurve_svg::Error>(())
/// ```
pub struct Document {
    loaded: Loaded,
    limits: Limits,
    scene: Arc<Scene>,
    warnings: Vec<Warning>,
    files_read: Vec<PathBuf>,
}

/// A drawn element that has an `id`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Element<'a> {
    /// Its `id`.
    pub id: &'a str,
    /// The box around it on the page. A group's includes strokes and filter regions; a shape's does not.
    pub bounds: Option<Rect>,
}

impl Document {
    /// Reads SVG or gzipped SVG, in UTF-8 or in the encoding that it marks or declares.
    pub fn parse(data: impl AsRef<[u8]>, options: &Options) -> Result<Self, Error> {
        let loaded = load::load(data.as_ref(), options)?;
        let mut scene = Scene::new();
        stack::with_room(loaded.depth, || {
            Painter::new(&loaded, options.limits).group(&mut scene, loaded.tree.root(), Affine::IDENTITY)
        })?;
        loaded.typesetter.finish(&loaded.report)?;
        let (warnings, files_read) = loaded.report.take();
        Ok(Self { loaded, limits: options.limits, scene: Arc::new(scene), warnings, files_read })
    }

    /// Like [`parse`](Self::parse), from a file or a stream. It stops at [`Limits::input_bytes`].
    pub fn read(reader: impl Read, options: &Options) -> Result<Self, Error> {
        let mut data = Vec::new();
        reader.take(options.limits.input_bytes.saturating_add(1)).read_to_end(&mut data)?;
        Self::parse(data, options)
    }

    /// The size of the page, in pixels.
    pub fn size(&self) -> Size {
        let size = self.loaded.tree.size();
        Size::new(size.width().into(), size.height().into())
    }

    /// What was left out or replaced.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The images, fonts and style sheets that the document read from files.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// Draws the page into a new pixmap, as large as fits with its proportions kept, from the top left.
    pub fn render(&self, width: u32, height: u32) -> Result<Pixmap, Error> {
        let size = self.size();
        let mut scene = Scene::new();
        scene.set_transform(Affine::scale(
            (f64::from(width) / size.width).min(f64::from(height) / size.height),
        ));
        self.append_to(&mut scene);
        Ok(Renderer::new().render(
            &scene,
            width,
            height,
            &RenderOptions::new().limits(self.limits.drawing),
        )?)
    }

    /// Adds the page to a scene under its current transform, as an image is added: cut off at the page's
    /// edges, and with blend modes that do not reach what is under it.
    pub fn append_to(&self, scene: &mut Scene) {
        draw::place_page(scene, &self.loaded.tree, self.scene.clone());
    }

    /// All that the document draws, off the page too, for a [`Renderer`].
    ///
    /// ```
    /// # use truecurve::{Affine, RenderOptions, Renderer};
    /// # use truecurve_svg::{Document, Options};
    /// # let svg = r#"<svg width="8" height="8"><rect width="8" height="8" fill="red"/></svg>"#;
    /// # let document = Document::parse(svg, &Options::new())?;
    /// // One tile of the picture at 10,000 times the size.
    /// let options = RenderOptions::new().transform(Affine::scale(1e4)).origin(40_000, 20_000);
    /// let tile = Renderer::new().render(document.scene(), 256, 256, &options)?;
    /// # assert_eq!(tile.pixel(0, 0), Some([255, 0, 0, 255]));
    /// # Ok::<(), truecurve_svg::Error>(())
    /// ```
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The box around all that is drawn, with strokes and filter regions.
    pub fn bounds(&self) -> Option<Rect> {
        let bounds = stack::with_room(self.loaded.depth, || self.loaded.tree.root().abs_layer_bounding_box());
        bounds.map(|bounds| draw::rect(bounds.to_rect()))
    }

    /// The drawn elements that have an `id`, in the order that they are drawn.
    pub fn elements(&self) -> Vec<Element<'_>> {
        let named = self.nodes().filter(|(node, _)| !node.id().is_empty());
        stack::with_room(self.loaded.depth, || named.map(|(node, _)| Element::new(node)).collect())
    }

    /// The element with this `id`, and a scene of it alone, where it is on the page.
    pub fn extract(&self, id: &str) -> Result<(Element<'_>, Scene), Error> {
        let found = self.nodes().find(|(node, _)| !id.is_empty() && node.id() == id);
        let (node, transform) =
            found.ok_or_else(|| Error::Invalid(format!("nothing that is drawn has the id {id:?}")))?;
        stack::with_room(self.loaded.depth, || {
            let mut scene = Scene::new();
            Painter::new(&self.loaded, self.limits).node(&mut scene, node, transform, 1.)?;
            Ok((Element::new(node), scene))
        })
    }

    /// Every node in order, with the transform of its parent.
    fn nodes(&self) -> impl Iterator<Item = (&usvg::Node, Affine)> {
        let mut open = vec![(self.loaded.tree.root().children().iter(), Affine::IDENTITY)];
        std::iter::from_fn(move || {
            loop {
                let (siblings, transform) = open.last_mut()?;
                let (Some(node), transform) = (siblings.next(), *transform) else {
                    open.pop();
                    continue;
                };
                if let usvg::Node::Group(group) = node {
                    open.push((group.children().iter(), transform * draw::affine(group.transform())));
                }
                return Some((node, transform));
            }
        })
    }
}

impl<'a> Element<'a> {
    fn new(node: &'a usvg::Node) -> Self {
        let bounds = node.abs_layer_bounding_box().map(|bounds| bounds.to_rect());
        Self { id: node.id(), bounds: bounds.or_else(|| node.abs_bounding_box()).map(draw::rect) }
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document").field("size", &self.size()).field("warnings", &self.warnings).finish()
    }
}
