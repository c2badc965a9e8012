//! The styles that HTML's own attributes stand for, after the Rendering chapter of the HTML standard.

use crate::css::{Declaration, leading_number};
use crate::xml::Node;
use std::borrow::Cow;

/// The declarations that an element's attributes stand for, such as `color` on `font`.
pub(crate) fn hints(element: Node<'_>) -> Vec<Declaration<'_>> {
    let mut hints = Hints { tag: element.html_name(), declarations: Vec::new() };
    if hints.tag.is_empty() {
        return Vec::new();
    }
    if matches!(hints.tag, "td" | "th") {
        let table = element.ancestors().take(3).find(|ancestor| ancestor.html_name() == "table");
        table.into_iter().for_each(|table| hints.add_from_table(table));
    }
    for attribute in element.attributes() {
        hints.add(attribute.name, attribute.value.trim());
    }
    hints.declarations
}

struct Hints<'a> {
    tag: &'a str,
    declarations: Vec<Declaration<'a>>,
}

impl<'a> Hints<'a> {
    fn set(&mut self, property: &'static str, value: impl Into<Cow<'a, str>>) {
        self.declarations.push(Declaration::new(property, value));
    }

    fn set_length(&mut self, property: &'static str, value: &str) {
        if let Some((number, end)) = leading_number(value) {
            let unit = if value[end..].starts_with('%') { "%" } else { "px" };
            self.set(property, format!("{number}{unit}"));
        }
    }

    /// HTML lets the `#` of a colour be left out.
    fn set_color(&mut self, property: &'static str, value: &'a str) {
        match value.len() == 6 && value.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            true => self.set(property, format!("#{value}")),
            false => self.set(property, value),
        }
    }

    fn add(&mut self, name: &str, value: &'a str) {
        let is_in_table = matches!(
            self.tag,
            "table" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" | "col" | "colgroup"
        );
        let is_sized = is_in_table
            || matches!(self.tag, "img" | "hr" | "video" | "canvas" | "iframe" | "embed" | "object");
        match (self.tag, name) {
            (_, "dir") if value != "auto" => self.set("direction", value),
            (_, "align") => self.add_alignment(&value.to_ascii_lowercase()),
            (_, "width") if is_sized => self.set_length("width", value),
            (_, "height") if is_sized => self.set_length("height", value),
            (_, "valign") if is_in_table => self.set("vertical-align", value),
            (tag, "bgcolor") if is_in_table || tag == "body" => self.set_color("background-color", value),
            (_, "bordercolor") if is_in_table => self.set_color("border-color", value),
            ("font", "color") | ("body", "text") => self.set_color("color", value),
            ("font", "face") => self.set("font-family", value),
            ("font", "size") => font_size(value).into_iter().for_each(|size| self.set("font-size", size)),
            ("td" | "th", "nowrap") => self.set("white-space", "nowrap"),
            ("table", "cellspacing") => self.set_length("border-spacing", value),
            ("table", "border") => self.set_border(table_border(value), "outset"),
            ("img", "border") => self.set_border(value.parse().unwrap_or(0), "solid"),
            ("img", "hspace") => self.set_length("margin-inline", value),
            ("img", "vspace") => self.set_length("margin-block", value),
            ("ol" | "ul" | "li", "type") => self.set("list-style-type", marker_type(value)),
            ("hr", "size") => match value.parse::<u32>() {
                Ok(size @ 2..) => self.set("height", format!("{}px", size - 2)),
                _ => self.set("border-bottom-width", "0"),
            },
            ("hr", "color" | "noshade") => {
                let color = if name == "color" { value } else { "gray" };
                self.set("border-style", "solid");
                self.set_color("border-color", color);
                self.set_color("background-color", color);
            }
            _ => {}
        }
    }

    fn set_border(&mut self, width: u32, style: &'static str) {
        self.set("border-width", format!("{width}px"));
        if width > 0 {
            self.set("border-style", style);
        }
    }

    fn add_alignment(&mut self, value: &str) {
        match (self.tag, value) {
            ("img" | "table", "left" | "right") => self.set("float", value.to_owned()),
            ("img", "middle" | "center") => self.set("vertical-align", "-webkit-baseline-middle"),
            ("img", "absmiddle") => self.set("vertical-align", "middle"),
            ("img", "top") => self.set("vertical-align", "top"),
            ("img", _) => {}
            ("table", "center") => self.set("margin-inline", "auto"),
            ("hr", "left") => self.set("margin-left", "0"),
            ("hr", "right") => self.set("margin-right", "0"),
            ("div" | "p" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th", "left" | "right" | "center") => {
                self.set("text-align", format!("-webkit-{value}"));
            }
            (_, "middle") => self.set("text-align", "center"),
            _ => self.set("text-align", value.to_owned()),
        }
    }

    /// What a table's attributes mean for its cells.
    fn add_from_table(&mut self, table: Node<'a>) {
        if let Some(padding) = table.attribute("cellpadding") {
            self.set_length("padding", padding.trim());
        }
        if table.attribute("border").is_some_and(|border| table_border(border) > 0) {
            self.set_border(1, if table.attribute("bordercolor").is_some() { "solid" } else { "inset" });
            self.set("border-color", "inherit");
        }
    }
}

fn table_border(value: &str) -> u32 {
    leading_number(value.trim()).map_or(1, |(width, _)| width as u32)
}

/// `size` is from 1 to 7, or with a sign, a step from 3.
fn font_size(value: &str) -> Option<&'static str> {
    const SIZES: [&str; 7] = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
    let number = leading_number(value)?.0.trunc();
    let size = if value.starts_with(['+', '-']) { 3. + number } else { number };
    Some(SIZES[size.clamp(1., 7.) as usize - 1])
}

fn marker_type(value: &str) -> &str {
    match value {
        "1" => "decimal",
        "a" => "lower-alpha",
        "A" => "upper-alpha",
        "i" => "lower-roman",
        "I" => "upper-roman",
        name => name,
    }
}
