//! Elements whose content is not HTML: pictures, and the likes of a video, which only keep their room.

use super::build::Builder;
use super::styled::{Role, Styled};
use super::tree::{Replaced, Source};
use crate::Error;
use crate::geometry::parse_view_box;
use truecurve::kurbo::Size;

/// CSS's size for an object that has none.
const DEFAULT_SIZE: Size = Size::new(300., 150.);

pub(super) fn is_replaced(element: &Styled<'_>) -> bool {
    is_svg(element) || matches!(element.tag(), "img" | "video" | "canvas" | "iframe" | "embed" | "input")
}

fn is_svg(element: &Styled<'_>) -> bool {
    element.role == Role::Element && element.node.svg_name() == "svg"
}

impl<'a> Builder<'a, '_> {
    pub(super) fn replaced(&mut self, element: &Styled<'a>) -> Result<Option<Replaced>, Error> {
        let blank = |size| Replaced { size, keeps_ratio: false, source: Source::Nothing };
        Ok(Some(match element.tag() {
            _ if !is_replaced(element) => return Ok(None),
            "img" => {
                let link = element.node.attribute("src").filter(|link| !link.trim().is_empty());
                match link.map(|link| self.host.picture(link, element.node)).transpose()?.flatten() {
                    Some(picture) => {
                        Replaced { size: picture.size, keeps_ratio: true, source: Source::Picture(picture) }
                    }
                    None => blank(Size::ZERO),
                }
            }
            "input" => blank(Size::ZERO),
            _ if is_svg(element) => svg(element),
            _ => blank(DEFAULT_SIZE),
        }))
    }
}

fn svg(element: &Styled<'_>) -> Replaced {
    let side = |name| element.style.length(element.node, name, 0.).filter(|&side| side > 0.);
    let ratio =
        element.node.attribute("viewBox").and_then(parse_view_box).map(|view| view.width() / view.height());
    let ratio = ratio.filter(|ratio| ratio.is_normal());
    let (width, height) = (side("width"), side("height"));
    let has_size = width.is_some() || height.is_some() || ratio.is_none();
    let width = width.or_else(|| Some(height? * ratio?)).unwrap_or(DEFAULT_SIZE.width);
    let height = height.or_else(|| Some(width / ratio?)).unwrap_or(DEFAULT_SIZE.height);
    Replaced {
        size: Size::new(width, height),
        keeps_ratio: ratio.is_some(),
        source: Source::Svg { has_size },
    }
}
