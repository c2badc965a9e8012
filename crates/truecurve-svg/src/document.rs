//! A document that has been read, as a scene.

use crate::draw::{self, Named, Painter};
use crate::limits::Budget;
use crate::load::Source;
use crate::report::{Findings, Report};
use crate::resources::Resources;
use crate::{Error, Framing, Options, Warning};
use std::borrow::Cow;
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
    scene: Arc<Scene>,
    size: Size,
    framing: Framing,
    bounds: Option<Rect>,
    named: Vec<Named>,
    /// It is kept only if there is an element that can be extracted.
    source: Option<Source>,
    options: Options,
    findings: Findings,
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
        Self::from_bytes(data.as_ref().into(), options)
    }

    /// Like [`parse`](Self::parse), from a file or a stream. It stops at [`Limits::input_bytes`](crate::Limits::input_bytes).
    pub fn read(reader: impl Read, options: &Options) -> Result<Self, Error> {
        let mut data = Vec::new();
        reader.take(options.limits.input_bytes.saturating_add(1)).read_to_end(&mut data)?;
        Self::from_vec(data, options)
    }

    /// Like [`parse`](Self::parse), and spares a large document a copy.
    pub fn from_vec(data: Vec<u8>, options: &Options) -> Result<Self, Error> {
        Self::from_bytes(data.into(), options)
    }

    fn from_bytes(data: Cow<'_, [u8]>, options: &Options) -> Result<Self, Error> {
        let budget = Budget::new(&options.limits);
        let report = Report::default();
        let resources = Resources { options, budget: &budget, report: &report, is_image: false };
        let source = Source::new(data, resources)?;
        let drawing = Painter::new(&source, resources, 0).draw_document()?;
        Ok(Self {
            scene: drawing.scene.into(),
            size: drawing.size,
            framing: Framing::new(source.tree.root(), drawing.size),
            bounds: drawing.bounds,
            source: (!drawing.named.is_empty()).then_some(source),
            named: drawing.named,
            options: options.clone(),
            findings: report.take(),
        })
    }

    /// The size of the page, in pixels.
    pub fn size(&self) -> Size {
        self.size
    }

    /// How the page goes into a box of another size.
    #[doc(hidden)]
    pub fn framing(&self) -> Framing {
        self.framing
    }

    /// The [`scene`](Self::scene), to keep without the document.
    #[doc(hidden)]
    pub fn shared_scene(&self) -> Arc<Scene> {
        self.scene.clone()
    }

    /// What the picture lacks that would show.
    pub fn warnings(&self) -> &[Warning] {
        &self.findings.warnings
    }

    /// What was ignored or replaced with no harm to the picture.
    pub fn notes(&self) -> &[Warning] {
        &self.findings.notes
    }

    /// The links of the images that could not be read, such as remote ones, each once. To have them drawn, fetch
    /// them yourself and put data URLs in their places.
    pub fn unresolved_images(&self) -> &[String] {
        &self.findings.unresolved_images
    }

    /// The images, fonts, style sheets and other documents that the document read from files.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.findings.files_read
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
            &RenderOptions::new().limits(self.options.limits.drawing),
        )?)
    }

    /// Adds the page to a scene under its current transform, as an image is added: cut off at the page's
    /// edges, and with blend modes that do not reach what is under it.
    pub fn append_to(&self, scene: &mut Scene) {
        draw::place_page(scene, self.scene.clone(), self.size);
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
        self.bounds
    }

    /// The drawn elements that have an `id`, in the order that they are drawn.
    pub fn elements(&self) -> Vec<Element<'_>> {
        self.named.iter().map(|named| self.describe(named)).collect()
    }

    /// The first drawn element with this `id`.
    pub fn element(&self, id: &str) -> Option<Element<'_>> {
        self.named.iter().map(|named| self.describe(named)).find(|element| element.id == id)
    }

    /// The element with this `id`, and a scene of it alone, where it is on the page.
    pub fn extract(&self, id: &str) -> Result<(Element<'_>, Scene), Error> {
        let found = self.named.iter().find(|named| self.describe(named).id == id).zip(self.source.as_ref());
        let (named, source) =
            found.ok_or_else(|| Error::Invalid(format!("nothing that is drawn has the id {id:?}")))?;
        let budget = Budget::new(&self.options.limits);
        let resources = Resources {
            options: &self.options,
            budget: &budget,
            report: &Report::default(),
            is_image: false,
        };
        Ok((self.describe(named), Painter::new(source, resources, 0).draw_alone(named)?))
    }

    fn describe(&self, named: &Named) -> Element<'_> {
        let id = self.source.as_ref().and_then(|source| source.tree.node(named.element).attribute("id"));
        Element { id: id.unwrap_or_default(), bounds: named.bounds }
    }
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document").field("size", &self.size()).field("warnings", &self.warnings()).finish()
    }
}
