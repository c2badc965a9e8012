//! An element's own transform, from its attribute and from CSS.

use super::Painter;
use super::element::{Kind, Styled};
use crate::Error;
use crate::geometry::{Bounds, parse_transform};
use crate::style::Style;
use crate::style::values::shape::ReferenceBox;
use crate::xml::Node;
use truecurve::{Affine, Point, Rect};

impl<'a> Painter<'a> {
    /// From an element's user space to its parent's. `bounds` are those of its content, if they are known.
    pub(super) fn own_transform(
        &mut self,
        styled: Styled<'a, '_>,
        bounds: Option<Bounds>,
    ) -> Result<Affine, Error> {
        let Styled { element, kind, style } = styled;
        let viewport = self.around.viewport;
        let mut shift = Affine::IDENTITY;
        if kind == Kind::Use {
            shift = Affine::translate(self.corner(element, style).to_vec2());
        }
        let attribute = self.transform_attribute(element, "transform");
        if !style.has_transform() && attribute.is_none() {
            return Ok(shift);
        }
        let reference = match *style.transform_box() {
            ReferenceBox::View => viewport.to_rect(),
            reference => {
                let bounds = bounds.map_or_else(|| self.measure(styled), Ok)?;
                self.reference_box(reference, bounds).unwrap_or_default()
            }
        };
        // The outermost element is a CSS box, which turns about its middle.
        let is_outermost = element == element.tree.root();
        let origin = if is_outermost { reference.center() } else { reference.origin() };
        Ok(about_origin(style, attribute, reference, origin) * shift)
    }

    pub(super) fn reference_box(&self, which: ReferenceBox, bounds: Bounds) -> Option<Rect> {
        match which {
            ReferenceBox::View => Some(self.around.viewport.to_rect()),
            ReferenceBox::Fill => bounds.fill,
            ReferenceBox::Stroke => bounds.stroke,
        }
    }

    pub(super) fn transform_attribute(&self, element: Node<'_>, name: &str) -> Option<Affine> {
        let text = element.attribute(name)?;
        let transform = parse_transform(text);
        if transform.is_none() && text.trim() != "none" {
            self.resources
                .report
                .note(element, format!("the {name} \"{text}\" is not valid, and is ignored"));
        }
        transform
    }

    /// The point that `x` and `y` give.
    pub(super) fn corner(&self, element: Node<'_>, style: &Style) -> Point {
        let viewport = self.around.viewport;
        let coordinate = |css: &Option<crate::css::Length>, name, whole| {
            css.as_ref()
                .map(|length| length.resolve(whole))
                .or_else(|| style.length(element, name, whole))
                .unwrap_or(0.)
        };
        Point::new(coordinate(style.x(), "x", viewport.width), coordinate(style.y(), "y", viewport.height))
    }
}

/// The transform that a style describes, where `attribute` stands in for a `transform` that CSS does not set.
pub(super) fn about_origin(
    style: &Style,
    attribute: Option<Affine>,
    reference: Rect,
    default_origin: Point,
) -> Affine {
    let size = reference.size();
    let steps = [
        style.translate().0.as_ref().map(|translate| translate.resolve(size)),
        style.rotate().0.map(|rotate| rotate.0),
        style.scale().0.map(|scale| scale.0),
        style.transform().as_ref().map(|list| list.resolve(size)).or(attribute),
    ];
    let Some(transform) = steps.into_iter().flatten().reduce(|outer, inner| outer * inner) else {
        return Affine::IDENTITY;
    };
    match style.transform_origin().as_ref().map_or(default_origin, |origin| origin.0.resolve(reference)) {
        Point::ZERO => transform,
        origin => Affine::translate(origin.to_vec2()) * transform * Affine::translate(-origin.to_vec2()),
    }
}
