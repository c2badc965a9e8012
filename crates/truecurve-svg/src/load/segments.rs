//! How many segments the parser makes of each shape.

use super::{svg_attributes, svg_name};
use crate::Error;
use crate::draw::curves::{PARSER_TOLERANCE, arcs};
use std::cell::OnceCell;
use svgtypes::{Length, LengthUnit, NumberListParser, PathParser, PointsParser};
use usvg::roxmltree::{Document, Node};

/// The parser calls itself for each segment in a row that makes nothing, and so could run out of stack.
const MOST_IDLE: usize = 128;

/// For each node, its number of segments, or a quick bound on that which saves parsing its path.
pub(super) fn count(xml: &Document<'_>, exactly: bool) -> Result<Vec<u64>, Error> {
    let largest_base = OnceCell::new();
    let of_attribute = |(name, value): (&str, &str)| {
        Ok::<_, Error>(match name {
            "d" | "path" => of_path(value, exactly)?,
            "points" if exactly => PointsParser::from(value).count() as u64,
            "points" => value.len() as u64,
            "r" | "rx" | "ry" => value.parse().map_or(0, |radius: Length| match radius.unit {
                LengthUnit::None | LengthUnit::Px => cubics_in_a_turn(radius.number),
                _ => cubics_in_a_turn(radius.number * largest_base.get_or_init(|| largest_unit(xml))),
            }),
            _ => 0,
        })
    };
    let of_node = |node: Node<'_, '_>| {
        let least = match svg_name(node) {
            "rect" | "line" => 5,
            "path" | "polygon" | "polyline" | "circle" | "ellipse" | "textPath" => 0,
            _ => return Ok(0),
        };
        svg_attributes(node)
            .try_fold(least, |sum: u64, attribute| Ok(sum.saturating_add(of_attribute(attribute)?)))
    };
    xml.descendants().map(of_node).collect()
}

fn of_path(data: &str, exactly: bool) -> Result<u64, Error> {
    const SHIFTS_PER_SEGMENT: u64 = 128;
    let mut count =
        if exactly { PathParser::from(data).map_while(Result::ok).count() } else { data.len() } as u64;
    let mut idle = repeated_closes(data.as_bytes());
    if memchr::memchr2(b'a', b'A', data.as_bytes()).is_some() {
        for arc in arcs(data) {
            // The parser shifts all that are left of an arc's cubics each time it takes one, so thousands of them
            // count as the segments that would take as long.
            let cubics = cubics_in_a_turn(arc.radii.x.max(arc.radii.y));
            count = count.saturating_add(cubics.saturating_mul(1 + cubics / SHIFTS_PER_SEGMENT));
            idle += usize::from(!arc.sweep_angle.is_normal());
        }
    }
    if idle > MOST_IDLE {
        let cause = format!(
            "a path has over {MOST_IDLE} closes in a row, or arcs of no angle, which the parser cannot take"
        );
        return Err(Error::Invalid(cause));
    }
    Ok(count)
}

/// The most that follow one another with no command between them.
fn repeated_closes(data: &[u8]) -> usize {
    let (mut most, mut run, mut from) = (0, 0, 0);
    for at in memchr::memchr2_iter(b'z', b'Z', data) {
        run = if data[from..at].iter().any(u8::is_ascii_alphabetic) { 0 } else { run + 1 };
        (most, from) = (most.max(run), at + 1);
    }
    most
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
