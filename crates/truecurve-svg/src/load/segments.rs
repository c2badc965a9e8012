//! How many segments the parser makes of each shape.

use super::{svg_attributes, svg_name};
use crate::draw::curves::{PARSER_TOLERANCE, arcs};
use std::cell::OnceCell;
use svgtypes::{Length, LengthUnit, NumberListParser, PathParser, PointsParser};
use usvg::roxmltree::{Document, Node};

/// For each node, its number of segments, or a quick bound on that which saves parsing its path.
pub(super) fn count(xml: &Document<'_>, exactly: bool) -> Vec<u64> {
    let largest_base = OnceCell::new();
    let of_attribute = |(name, value): (&str, &str)| match name {
        "d" | "points" if !exactly && !may_hold_huge_arcs(value) => value.len() as u64,
        "d" => {
            let curves = arcs(value).map(|arc| cubics_in_a_turn(arc.radii.x.max(arc.radii.y)));
            curves.fold(PathParser::from(value).map_while(Result::ok).count() as u64, u64::saturating_add)
        }
        "points" => PointsParser::from(value).count() as u64,
        "r" | "rx" | "ry" => value.parse().map_or(0, |radius: Length| match radius.unit {
            LengthUnit::None | LengthUnit::Px => cubics_in_a_turn(radius.number),
            _ => cubics_in_a_turn(radius.number * largest_base.get_or_init(|| largest_unit(xml))),
        }),
        _ => 0,
    };
    let of_node = |node: Node<'_, '_>| match svg_name(node) {
        "rect" | "line" => svg_attributes(node).map(of_attribute).fold(5, u64::saturating_add),
        "path" | "polygon" | "polyline" | "circle" | "ellipse" => {
            svg_attributes(node).map(of_attribute).fold(0, u64::saturating_add)
        }
        _ => 0,
    };
    xml.descendants().map(of_node).collect()
}

/// With no exponent and no long number, an arc makes about as many cubics as it has bytes, at the most.
fn may_hold_huge_arcs(data: &str) -> bool {
    const LONG_NUMBER: usize = 8;
    let bytes = data.as_bytes();
    memchr::memchr2(b'a', b'A', bytes).is_some()
        && (memchr::memchr2(b'e', b'E', bytes).is_some()
            || bytes.split(|byte| !byte.is_ascii_digit()).any(|digits| digits.len() >= LONG_NUMBER))
}

/// A cubic's error goes with the sixth power of its turn, so an absurd radius takes millions.
fn cubics_in_a_turn(radius: f64) -> u64 {
    (1.2 * radius.abs() / PARSER_TOLERANCE).powf(1. / 6.).max(4.) as u64
}

/// About the most that one of any unit can stand for: an inch, or a viewport or font size in the document.
fn largest_unit(xml: &Document<'_>) -> f64 {
    let attributes = xml.descendants().flat_map(svg_attributes);
    let sizes = attributes.filter(|(name, _)| matches!(*name, "viewBox" | "width" | "height" | "font-size"));
    sizes.flat_map(|(_, value)| NumberListParser::from(value).map_while(Result::ok)).fold(4000., f64::max)
}
