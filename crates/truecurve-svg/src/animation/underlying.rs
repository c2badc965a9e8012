//! The values that animations start from, as text.

use super::arithmetic::color_text;
use super::transforms::matrix_text;
use crate::css::{Length, NonNegative, OrAuto};
use crate::style::Style;
use crate::style::values::boxes::Extent;
use crate::style::values::paint::Paint;
use crate::xml::Node;
use truecurve::kurbo::Size;

/// An attribute's value, or the one that it counts as having. For most that is zero.
pub(super) fn of_attribute<'a>(element: Node<'a>, name: &str) -> &'a str {
    element.attribute(name).unwrap_or(if name.to_ascii_lowercase().ends_with("transform") { "" } else { "0" })
}

/// The computed value of a property that can be worked with, or else an empty string.
pub(super) fn of_property(element: Node<'_>, style: &Style, name: &str) -> String {
    let paint = |paint: &Paint| match paint {
        Paint::Color(color) => color_text(style.resolve(*color)),
        _ => String::new(),
    };
    let geometry = |css: Option<&Length>| css.map_or_else(|| of_attribute(element, name).to_owned(), length);
    let radius =
        |css: &Option<OrAuto<NonNegative>>| geometry(css.as_ref().and_then(|css| Some(&css.0.as_ref()?.0)));
    let size = |css: &Option<Extent>| match css {
        Some(Extent::Length(length)) => geometry(Some(&length.0)),
        _ => geometry(None),
    };
    match name {
        "opacity" => style.opacity().0.to_string(),
        "fill-opacity" => style.fill_opacity().0.to_string(),
        "stroke-opacity" => style.stroke_opacity().0.to_string(),
        "stop-opacity" => style.stop_opacity().0.to_string(),
        "flood-opacity" => style.flood_opacity().0.to_string(),
        "fill" => paint(style.fill()),
        "stroke" => paint(style.stroke()),
        "color" => color_text(*style.color()),
        "stop-color" => color_text(style.resolve(*style.stop_color())),
        "flood-color" => color_text(style.resolve(*style.flood_color())),
        "lighting-color" => color_text(style.resolve(*style.lighting_color())),
        "background-color" => color_text(style.resolve(*style.background_color())),
        "font-size" => format!("{}px", style.font_size().0),
        "stroke-width" => length(&style.stroke_width().0.0),
        "stroke-dashoffset" => length(style.stroke_dashoffset()),
        "stroke-miterlimit" => style.stroke_miterlimit().0.to_string(),
        "stroke-dasharray" => {
            let dashes = style.stroke_dasharray().0.iter().flat_map(|dashes| dashes.0.iter());
            dashes.map(|dash| length(&dash.0)).collect::<Vec<_>>().join(" ")
        }
        "x" => geometry(style.x().as_ref()),
        "y" => geometry(style.y().as_ref()),
        "cx" => geometry(style.cx().as_ref()),
        "cy" => geometry(style.cy().as_ref()),
        "r" => geometry(style.r().as_ref().map(|radius| &radius.0)),
        "rx" => radius(style.rx()),
        "ry" => radius(style.ry()),
        "width" => size(style.width()),
        "height" => size(style.height()),
        "transform" => {
            let from_css = style.transform().as_ref().map(|transform| transform.resolve(Size::ZERO));
            let matrix = from_css.or_else(|| crate::geometry::parse_transform(element.attribute(name)?));
            matrix.filter(|&matrix| matrix != Default::default()).map_or("none".into(), matrix_text)
        }
        "translate" | "rotate" | "scale" | "filter" => "none".into(),
        _ => element.attribute(name).unwrap_or_default().into(),
    }
}

fn length(length: &Length) -> String {
    let pixels = length.resolve(0.);
    match length.resolve(100.) - pixels {
        0. => format!("{pixels}px"),
        percent if pixels == 0. => format!("{percent}%"),
        percent => format!("calc({pixels}px + {percent}%)"),
    }
}
