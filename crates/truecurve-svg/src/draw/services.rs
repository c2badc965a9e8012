//! The painter as text, HTML and filters see it.

use super::element::{Kind, Styled};
use super::{Painter, Place};
use crate::Error;
use crate::css::selector::Pseudo;
use crate::geometry::Bounds;
use crate::host::{Brush, Host, Painted, Picture, Subject};
use crate::resources::Resources;
use crate::style::Style;
use crate::style::values::paint::Paint;
use crate::xml::Node;
use truecurve::kurbo::Size;
use truecurve::{Affine, BezPath, Rect, Scene, Stroke};

impl<'a> Host<'a> for Painter<'a> {
    fn resources(&self) -> Resources<'a> {
        self.resources
    }

    fn viewport(&self) -> Size {
        self.around.viewport
    }

    fn style(&mut self, element: Node<'a>, parent: &Style) -> Result<Style, Error> {
        self.compute_style(element, parent)
    }

    fn style_in_place(&mut self, element: Node<'a>) -> Result<Style, Error> {
        self.own_style(element)
    }

    fn generated_style(
        &mut self,
        element: Node<'a>,
        style: &Style,
        pseudo: Pseudo,
    ) -> Result<Option<Style>, Error> {
        self.styler.generated(element, style, pseudo)
    }

    fn anonymous_style(&self, parent: &Style) -> Style {
        self.styler.anonymous(parent)
    }

    fn is_enabled(&self, element: Node<'a>) -> bool {
        self.passes_conditions(element)
    }

    fn brush(&mut self, paint: &Paint, opacity: f32, on: Painted<'a, '_>) -> Result<Option<Brush>, Error> {
        self.brush_for(paint, opacity, on)
    }

    fn pen(&self, style: &Style) -> Result<Option<Stroke>, Error> {
        self.pen_for(style, 1.)
    }

    fn outline(&mut self, element: Node<'a>) -> Result<Option<BezPath>, Error> {
        if Kind::of(element) != Some(Kind::Shape) {
            return Ok(None);
        }

        let style = self.own_style(element)?;
        let transform = self.own_transform(Styled { element, kind: Kind::Shape, style: &style }, None)?;
        Ok(self.shape_outline(element, &style)?.map(|outline| transform * outline.to_curves()))
    }

    fn draw(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        parent: &Style,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let bounds =
            self.following(element, |painter| painter.element(scene, element, parent, Place::at(transform)))?;
        Ok(bounds.unwrap_or_default())
    }

    fn draw_svg(&mut self, scene: &mut Scene, on: Painted<'a, '_>, transform: Affine) -> Result<(), Error> {
        let place = Place::at(transform);
        self.following(on.element, |painter| {
            painter.fitted_children(scene, on.element, on.style, on.bounds, place)
        })?;
        Ok(())
    }

    fn draw_with_effects(
        &mut self,
        scene: &mut Scene,
        subject: Subject<'a, '_>,
        transform: Affine,
    ) -> Result<(), Error> {
        let reference = subject.bounds.stroke.unwrap_or(Rect::ZERO);
        let transform =
            transform * super::transform::about_origin(subject.style, None, reference, reference.center());
        if transform.is_finite() {
            self.nested(|painter| painter.recorded_with_effects(scene, subject, Place::at(transform)))?;
        }
        Ok(())
    }

    fn picture(&mut self, link: &str, element: Node<'a>) -> Result<Option<Picture>, Error> {
        self.linked_picture(link, element)
    }
}
