//! `use`, and the elements that make a viewport: `svg`, `symbol` and `foreignObject`.

use super::element::{Kind, Styled};
use super::outline::Lengths;
use super::paint::ContextElement;
use super::{Mode, Painter, Place};
use crate::geometry::{AspectRatio, Bounds, parse_view_box};
use crate::style::Style;
use crate::style::values::common::Overflow;
use crate::xml::Node;
use crate::{Error, html};
use truecurve::{Affine, Fill, Rect, Scene, Smoothing};

impl<'a> Painter<'a> {
    /// Draws what a `use` element shows.
    pub(super) fn instance(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Some(target) = element.linked() else {
            self.report_missing(element);
            return Ok(Bounds::default());
        };
        if target.contains(element) || self.shown.contains(&target.id) {
            self.report_cycle(target);
            return Ok(Bounds::default());
        }
        let viewport = self.around.viewport;
        let kind = match target.svg_name() {
            "svg" | "symbol" => Some(Kind::Viewport(Lengths { element, style, viewport }.size())),
            _ => Kind::of(target),
        };
        // In a clip path, it must name a shape or a text directly.
        let Some(kind) = kind.filter(|&kind| self.around.mode != Mode::Silhouette || kind != Kind::Use)
        else {
            return Ok(Bounds::default());
        };
        let to_page = self.around.to_page;
        self.contexts.push(ContextElement { element, style: style.clone(), to_page, viewport, bounds: None });
        let report = self.resources.report;
        self.shown.push(target.id);
        let mut draw = || self.elsewhere(|painter| painter.element_as(scene, target, kind, style, place));
        let is_elsewhere = target.file_index() != element.file_index();
        let bounds = if is_elsewhere { report.in_file_named_on(element.line(), draw) } else { draw() }?;
        self.shown.pop();
        self.contexts.pop();
        Ok(bounds)
    }

    fn report_missing(&self, element: Node<'a>) {
        let link = element.href().unwrap_or_default().trim();
        let message =
            format!("<use> of {} is skipped: nothing has that id", crate::resources::describe(link));
        match link.split_once('#') {
            Some(("", _)) => self.resources.report.note(element, message),
            // A file that could not be read has had its warning.
            Some((path, _)) if element.find(path).is_some() => self.resources.report.warn(element, message),
            _ => {}
        }
    }

    /// `given` is the width and the height that come from outside, and override the element's own.
    pub(super) fn viewport_content(
        &mut self,
        scene: &mut Scene,
        styled: Styled<'a, '_>,
        given: [Option<f64>; 2],
        place: Place,
    ) -> Result<Bounds, Error> {
        let Styled { element, style, .. } = styled;
        let outer = self.around.viewport;
        let side = |given: Option<f64>, name, whole| {
            given.or_else(|| style.length(element, name, whole)).unwrap_or(whole)
        };
        let size =
            (side(given[0], "width", outer.width).max(0.), side(given[1], "height", outer.height).max(0.));
        let coordinate = |name, whole| style.length(element, name, whole).unwrap_or(0.);
        let is_outermost = element == element.tree.root();
        let origin = if is_outermost {
            (0., 0.)
        } else {
            (coordinate("x", outer.width), coordinate("y", outer.height))
        };
        self.fitted_children(scene, element, style, Rect::from_origin_size(origin, size), place)
    }

    /// Draws the children of an `svg` or a `symbol`, with its `viewBox` fitted into `rect`.
    pub(super) fn fitted_children(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        rect: Rect,
        place: Place,
    ) -> Result<Bounds, Error> {
        let view_box =
            element.attribute("viewBox").and_then(parse_view_box).filter(|view_box| !view_box.is_zero_area());
        let fit = match view_box {
            Some(view_box) => AspectRatio::new(element.attribute("preserveAspectRatio")).fit(view_box, rect),
            None => Affine::translate(rect.origin().to_vec2()),
        };
        let inner = Place { transform: place.transform * fit, ..place };
        if rect.is_zero_area() || !inner.transform.is_finite() {
            return Ok(Bounds::default());
        }
        let outside = self.around;
        self.around.viewport = view_box.unwrap_or(rect).size();
        self.around.to_page *= fit;
        // The picture's own edges cut off the outermost.
        let is_cut = element != element.tree.root() && cut_off(scene, style, rect, place);
        self.survey_viewport(element, fit, is_cut.then_some(rect));
        let bounds = self.children(scene, element, style, inner)?;
        is_cut.then(|| scene.pop());
        self.around = outside;
        Ok(bounds.transformed(fit))
    }

    pub(super) fn foreign_object(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let [width, height] =
            Lengths { element, style, viewport: self.around.viewport }.size().map(|side| side.unwrap_or(0.));
        let rect = Rect::from_origin_size(self.corner(element, style), (width, height));
        let is_hidden = rect.is_zero_area() && *style.overflow() == Overflow::Hidden;
        if self.around.mode == Mode::Paint && !is_hidden {
            let is_cut = cut_off(scene, style, rect, place);
            let typesetter = &self.source.typesetter;
            let drawn = html::draw(self, typesetter, scene, element, style, rect, place.transform);
            self.skipped_without_fonts(element, drawn)?;
            is_cut.then(|| scene.pop());
        }
        Ok(Bounds::of(rect))
    }
}

/// Pushes a viewport as a clip, and says so, if what overflows it is hidden.
fn cut_off(scene: &mut Scene, style: &Style, viewport: Rect, place: Place) -> bool {
    let is_cut = *style.overflow() == Overflow::Hidden;
    if is_cut {
        scene.set_transform(place.transform);
        scene.set_smoothing(Smoothing::Exact);
        scene.push_clip(&viewport, Fill::NonZero);
    }
    is_cut
}
