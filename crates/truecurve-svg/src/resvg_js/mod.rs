//! A document as resvg-js 2.6 sees it: with its sizes and boxes, open to cropping, and able to write itself out.
//!
//! This module is public only for the npm package, and it may change in any release.

mod markup;

use crate::css::{Input, Length};
use crate::draw::{Painter, Survey};
use crate::geometry::{AspectRatio, parse_view_box};
use crate::limits::Budget;
use crate::load::Source;
use crate::report::{Findings, Report};
use crate::resources::{Resources, is_remote};
pub use crate::survey::boxes::{Boxes, View};
use crate::{Error, Options, Warning};
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Rect, Scene};

/// A document that has been read.
pub struct Document {
    source: Source,
    options: Options,
    scene: Scene,
    findings: Findings,
    whole: View,
    /// From the scene to the user space of the outermost element.
    scene_to_user: Affine,
}

impl Document {
    /// Reads a document. `files` has the contents of links that the caller has fetched.
    pub fn parse(
        data: Cow<'_, [u8]>,
        files: HashMap<String, Vec<u8>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let options = Options { fetched: Arc::new(files), ..options.clone() };
        let budget = Budget::new(&options.limits);
        let report = Report::default();
        let resources = Resources { options: &options, budget: &budget, report: &report, is_image: false };
        let mut source = Source::new(data, resources)?;
        let view_box = source.tree.root().attribute("viewBox").and_then(parse_view_box);
        let view_box = view_box.filter(|rect| rect.area() > 0.);
        let has_relative_side = fix_sides(&mut source, view_box.map(|rect| rect.size()), &options);
        let drawing = Painter::new(&source, resources, 0).draw_document()?;

        let whole = View { view_box: view_box.unwrap_or(drawing.size.to_rect()), size: drawing.size };
        let scene = drawing.scene;
        let findings = report.take();
        let scene_to_user = Affine::IDENTITY;
        let mut document = Self { source, options, scene, findings, whole, scene_to_user };
        document.scene_to_user = document.user_to_page(whole).inverse();
        if has_relative_side && view_box.is_none() {
            let reach = document.boxes(whole)?.outer.filter(|rect| rect.x1 > 0. && rect.y1 > 0.);
            document.whole = reach.map_or(whole, |rect| View::of(Rect::new(0., 0., rect.x1, rect.y1)));
        }
        Ok(document)
    }

    /// What the document shows if it is not cropped.
    pub fn whole(&self) -> View {
        self.whole
    }

    /// All that the document draws.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// From the scene to the pixels of a view.
    pub fn transform(&self, view: View) -> Affine {
        // The product would be a little off the identity, and so would edges that lie between pixels.
        if view == self.whole { Affine::IDENTITY } else { self.user_to_page(view) * self.scene_to_user }
    }

    /// As [`crate::Document::warnings`].
    pub fn warnings(&self) -> &[Warning] {
        &self.findings.warnings
    }

    /// As [`crate::Document::notes`].
    pub fn notes(&self) -> &[Warning] {
        &self.findings.notes
    }

    /// The images that are on the web and have not been fetched.
    pub fn remote_images(&self) -> impl Iterator<Item = &str> {
        self.findings.unresolved_images.iter().map(String::as_str).filter(|link| is_remote(link))
    }

    /// The boxes around what is drawn.
    pub fn boxes(&self, view: View) -> Result<Boxes, Error> {
        Ok(self.survey(view)?.boxes.finish())
    }

    /// The document as SVG that shows `view`, with its text as outlines. `embed` turns the contents of a fetched
    /// link into a data URL.
    pub fn markup(&self, view: View, embed: &dyn Fn(&[u8]) -> String) -> Result<String, Error> {
        let lettering = self.survey(view)?.lettering;
        Ok(markup::Writer { view, lettering: &lettering, options: &self.options, embed }
            .write(&self.source.tree))
    }

    fn user_to_page(&self, view: View) -> Affine {
        let aspect_ratio = AspectRatio::new(self.source.tree.root().attribute("preserveAspectRatio"));
        aspect_ratio.fit(view.view_box, view.size.to_rect())
    }

    fn survey(&self, view: View) -> Result<Survey, Error> {
        // A survey reads each shape and each text once to draw it, and once more to measure it.
        let mut limits = self.options.limits;
        for limit in [&mut limits.nodes, &mut limits.input_bytes, &mut limits.drawing.path_segments] {
            *limit = limit.saturating_mul(2);
        }
        let budget = Budget::new(&limits);
        let report = Report::default();
        let resources =
            Resources { options: &self.options, budget: &budget, report: &report, is_image: false };
        Painter::new(&self.source, resources, 0).survey_document(view)
    }
}

/// Writes each side that is missing or in percent as pixels, and says whether there was one. resvg-js takes such
/// a side from the `viewBox` alone, where a browser would keep the proportions.
fn fix_sides(source: &mut Source, view_box: Option<Size>, options: &Options) -> bool {
    let whole = view_box.unwrap_or(options.viewport_or_default());
    let mut has_relative_side = false;
    for (name, whole) in [("width", whole.width), ("height", whole.height)] {
        let root = source.tree.root();
        let length = root.attribute(name).and_then(|text| Input::new(text).parse_all(&source.context));
        let length = length.unwrap_or(Length::fraction(1.));
        if length.as_px().is_none() {
            source.tree.set_attribute(root.id, name, &length.resolve(whole).to_string());
            has_relative_side = true;
        }
    }
    has_relative_side
}
