//! A whole document, or one element of it.

use super::element::Kind;
use super::{Named, Painter, Place};
use crate::css::Context;
use crate::geometry::{Outline, union};
use crate::host::Painted;
use crate::html::PageBox;
use crate::page::Page;
use crate::style::Style;
use crate::xml::Node;
use crate::{Error, background};
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Fill, Layer, Rect, Scene};

pub(crate) struct Drawing {
    pub scene: Scene,
    pub size: Size,
    /// With strokes and filter regions.
    pub bounds: Option<Rect>,
    pub named: Vec<Named>,
}

impl<'a> Painter<'a> {
    pub fn draw_document(mut self) -> Result<Drawing, Error> {
        self.draw_root()
    }

    pub(super) fn draw_root(&mut self) -> Result<Drawing, Error> {
        let root = self.source.tree.root();
        let style = self.own_style(root)?;
        // The picture's size does not depend on which fonts are installed.
        let context = Context { font_shares: Default::default(), ..*style.context() };
        let page = Page::new(root, Some(&style), &context, self.resources);
        if page.size.min_side() <= 0. || !page.size.is_finite() {
            return Err(Error::Invalid(
                "the width or height of the <svg> element is not a positive size".into(),
            ));
        }
        self.around.viewport = page.size;
        let mut scene = Scene::new();
        let kind = Kind::Viewport([Some(page.size.width), Some(page.size.height)]);
        let page_box = PageBox::new(&style, page.size);
        self.around.to_page = Affine::translate(page_box.content_offset());
        let place = Place::at(self.around.to_page);
        let bounds = self.element_as(&mut scene, root, kind, &self.styler.base().clone(), place)?;
        let bounds = bounds.transformed(place.transform);
        let size = page.fitted_to(bounds.fill);
        self.report_scripts(bounds.ink.is_none());
        let scene = self.in_page_box(scene, root, &style, size)?;
        let is_decorated = background::is_visible(&style) || page_box.has_border();
        let bounds = union(bounds.ink, is_decorated.then(|| size.to_rect()));
        Ok(Drawing { scene, size, bounds, named: std::mem::take(&mut self.named) })
    }

    /// Puts the content over the root's background and border. It blends with neither, nor with what is under them.
    fn in_page_box(
        &mut self,
        content: Scene,
        root: Node<'a>,
        style: &Style,
        size: Size,
    ) -> Result<Scene, Error> {
        let page_box = PageBox::new(style, size);
        let clip = page_box.round_clip();
        let has_background = background::is_visible(style);
        if !has_background && !page_box.has_border() && clip.is_none() && !self.has_blended {
            return Ok(content);
        }
        let mut scene = Scene::new();
        if has_background {
            // A picture's size is rounded up to whole pixels, and a background leaves no gap at its edges.
            let canvas = Outline::Rect(size.to_rect().inflate(size.max_side(), size.max_side()));
            let on = Painted { element: root, style, bounds: page_box.padding_box(size) };
            background::draw_in(self, &mut scene, on, &canvas, Affine::IDENTITY)?;
        }
        page_box.draw_border(&mut scene);
        let groups = usize::from(clip.is_some()) + usize::from(self.has_blended);
        if let Some(clip) = clip {
            clip.push_clip(&mut scene, Fill::NonZero);
        }
        if self.has_blended {
            scene.push_layer(Layer::new());
        }
        scene.append(content);
        (0..groups).for_each(|_| scene.pop());
        Ok(scene)
    }

    /// A browser runs no script in an image either. Only where nothing else is drawn is the picture likely to
    /// have been left to one.
    fn report_scripts(&self, is_blank: bool) {
        let tree = &self.source.tree;
        let script =
            tree.has_name("script").then(|| tree.root().descendants().find(|node| node.name() == "script"));
        let message = "<script> is skipped: scripts are not run";
        match script.flatten() {
            Some(script) if is_blank => self.resources.report.warn(script, message),
            Some(script) => self.resources.report.note(script, message),
            None => {}
        }
    }

    /// An element alone, where it is on the page.
    pub fn draw_alone(mut self, named: &Named) -> Result<Scene, Error> {
        let element = self.source.tree.node(named.element);
        let parent = self.own_style(element.parent().unwrap_or(element))?;
        self.around.viewport = named.viewport;
        self.around.to_page = named.parent_to_page;
        let mut scene = Scene::new();
        self.element(&mut scene, element, &parent, Place::at(named.parent_to_page))?;
        Ok(scene)
    }
}

/// Adds a whole document under the scene's transform, cut off at its page.
pub(crate) fn place_page(scene: &mut Scene, content: Arc<Scene>, size: Size) {
    let mut placed = Scene::new();
    placed.push_clip(&size.to_rect(), Fill::NonZero);
    placed.append(content);
    scene.append(placed);
}
