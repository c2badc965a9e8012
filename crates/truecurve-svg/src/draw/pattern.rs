//! `pattern`.

use super::Painter;
use super::paint::{Served, Target};
use super::shared::is_in_box_units;
use super::transform::about_origin;
use crate::Error;
use crate::geometry::{AspectRatio, parse_view_box, unit_box_to};
use crate::host::Brush;
use crate::style::Style;
use crate::xml::Node;
use truecurve::kurbo::Size;
use truecurve::{Affine, Pattern, Point, Rect};

impl<'a> Painter<'a> {
    pub(super) fn pattern(&mut self, element: Node<'a>, target: Target) -> Result<Served, Error> {
        let chain = self.templates(element, &["pattern"])?;
        let attribute = |name| chain.iter().find_map(|template| template.attribute(name));
        let style = self.own_style(element)?;
        let tile = match is_in_box_units(attribute("patternUnits"), true) {
            true => unit_box_to(target.bounds).transform_rect_bbox(tile(&chain, &style, Size::new(1., 1.))),
            false => tile(&chain, &style, self.around.viewport),
        };
        let with_content = chain.iter().find(|template| template.first_child().is_some());
        let Some(&with_content) = with_content.filter(|_| !tile.is_zero_area()) else {
            return Ok(Served::Unusable);
        };

        let content_to_tile = match attribute("viewBox").and_then(parse_view_box) {
            Some(view_box) => {
                AspectRatio::new(attribute("preserveAspectRatio")).fit(view_box, tile.size().to_rect())
            }
            None if is_in_box_units(attribute("patternContentUnits"), false) => {
                unit_box_to(target.bounds.size().to_rect())
            }
            None => Affine::IDENTITY,
        };
        let own = chain.iter().find_map(|&template| self.transform_attribute(template, "patternTransform"));
        let transform = target.transform
            * about_origin(&style, own, self.around.viewport.to_rect(), Point::ZERO)
            * Affine::translate(tile.origin().to_vec2())
            * content_to_tile;
        let shown = content_to_tile.inverse().transform_rect_bbox(tile.size().to_rect());
        if !transform.determinant().is_normal() || !transform.is_finite() || !shown.is_finite() {
            return Ok(Served::Nothing);
        }
        Ok(match self.shared_content(with_content, transform)? {
            Some(content) => Served::Brush(Brush::Pattern(
                Pattern::new(content.scene, shown).transform(transform).opacity(target.opacity),
            )),
            None => Served::Unusable,
        })
    }
}

/// A pattern's first tile, where percentages refer to `whole`.
fn tile(chain: &[Node<'_>], style: &Style, whole: Size) -> Rect {
    let length =
        |name, whole| chain.iter().find_map(|&template| style.length(template, name, whole)).unwrap_or(0.);
    let size = (length("width", whole.width).max(0.), length("height", whole.height).max(0.));
    Rect::from_origin_size((length("x", whole.width), length("y", whole.height)), size)
}
