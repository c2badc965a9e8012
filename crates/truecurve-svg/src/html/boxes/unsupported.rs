//! Names what an element asks for and does not get.

use super::build::Builder;
use super::replaced::is_replaced;
use super::styled::{Role, Styled};
use crate::style::values::common::{Display, Visibility};
use crate::style::values::lines::MarkerType;
use crate::xml::Namespace;

impl<'a> Builder<'a, '_> {
    pub(super) fn report_unsupported(&self, element: &Styled<'a>) {
        if *element.style.visibility() == Visibility::Visible && element.style.opacity().0 > 0. {
            for feature in unsupported_element(element).into_iter().chain(unsupported_styles(element)) {
                self.host
                    .resources()
                    .report
                    .warn(element.node, format!("{feature} is not supported in HTML"));
            }
        }
    }
}

fn unsupported_element(element: &Styled<'_>) -> Option<String> {
    const NAMES: [&str; 11] = [
        "input", "select", "textarea", "video", "audio", "iframe", "embed", "object", "meter", "progress",
        "ruby",
    ];
    let is_formula = element.node.namespace() == Namespace::Other && element.node.name() == "math";
    (is_formula || NAMES.contains(&element.tag())).then(|| format!("<{}>", element.node.name()))
}

fn unsupported_styles(element: &Styled<'_>) -> Vec<String> {
    let style = &element.style;
    let is_item = element.display() == Display::ListItem;
    let has_content = element.node.first_child().is_some();
    let is_grid = matches!(element.display(), Display::Grid | Display::InlineGrid);
    let is_span = element.display() == Display::Inline
        && has_content
        && !is_replaced(element)
        && !element.is_absolute();
    let features = [
        ("display: grid", is_grid && has_content),
        ("float", element.is_floating()),
        ("writing-mode", style.writing_mode().is_vertical() && has_content),
        ("columns", style.columns().0 && has_content),
        ("line-clamp", style.line_clamp().0 && has_content),
        ("aspect-ratio", style.aspect_ratio().0),
        ("backdrop-filter", style.backdrop_filter().0),
        ("border-image", style.border_image().0),
        ("outline", style.outline().0),
        ("list-style-image", style.list_style_image().0 && is_item),
        ("-webkit-text-stroke", style.text_stroke().0 && has_content),
        ("clip-path on an inline element", style.clip_path().0.is_some() && is_span),
        ("mask on an inline element", style.mask().0.is_some() && is_span),
        ("filter on an inline element", style.filter().0.is_some() && is_span),
        (
            "content other than strings and attr()",
            element.role == Role::Generated && !style.content().is_whole(),
        ),
    ];
    let mut names: Vec<String> =
        features.iter().filter(|(_, is_used)| *is_used).map(|(name, _)| (*name).into()).collect();
    if let MarkerType::Unknown(name) = style.list_style_type()
        && is_item
    {
        names.push(format!("list-style-type: {name}"));
    }
    names
}
