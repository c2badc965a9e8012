//! Writes a tree out as SVG that stands alone: sized in pixels, with text as outlines and fetched images inside.
//! Scripts and editors' own data are left out.

use crate::Options;
use crate::survey::boxes::View;
use crate::survey::lettering::{Lettering, escaped};
use crate::xml::{Attribute, Namespace, Node, NodeId, Tree, names};
use std::collections::HashMap;
use std::fmt::Write;

pub(super) struct Writer<'a> {
    pub view: View,
    /// It has `None` for a text that outlines cannot stand for.
    pub lettering: &'a HashMap<NodeId, Option<Lettering>>,
    pub options: &'a Options,
    pub embed: &'a dyn Fn(&[u8]) -> String,
}

impl Writer<'_> {
    pub fn write(&self, tree: &Tree) -> String {
        let mut out = String::new();
        // A loop, and not a recursion, so that no document is too deep.
        let mut open: Vec<Node<'_>> = Vec::new();
        let mut passed_over: Option<Node<'_>> = None;
        for node in tree.root().descendants() {
            if passed_over.is_some_and(|outer| outer.contains(node)) {
                continue;
            }
            while let Some(ended) = open.pop_if(|outer| !outer.contains(node)) {
                _ = write!(out, "</{}>", ended.name());
            }
            if let Some(text) = node.text() {
                out.push_str(&escaped(text));
            } else if node.namespace() == Namespace::Other || matches!(node.name(), "script" | "metadata") {
                passed_over = Some(node);
            } else if let Some(Some(lettering)) = self.lettering.get(&node.id) {
                write_lettering(&mut out, node, lettering);
                passed_over = Some(node);
            } else {
                self.write_start_tag(&mut out, node);
                open.extend(node.first_child().map(|_| node));
            }
        }
        open.iter().rev().for_each(|ended| _ = write!(out, "</{}>", ended.name()));
        out + "\n"
    }

    fn write_start_tag(&self, out: &mut String, element: Node<'_>) {
        _ = write!(out, "<{}", element.name());
        let parent = element.parent();
        if parent.is_none() {
            self.write_frame(out, element);
        }
        if parent.is_none_or(|parent| parent.namespace() != element.namespace()) {
            let uri = if element.namespace() == Namespace::Html { names::HTML } else { names::SVG };
            write_attribute(out, "xmlns", uri);
        }
        for Attribute { name, value, .. } in element.attributes() {
            let is_frame = parent.is_none() && matches!(name, "width" | "height" | "viewBox");
            if is_frame || name.starts_with('{') || name.starts_with("on") {
                continue;
            }
            let is_link = matches!(name, "href" | "xlink:href" | "src");
            match self.options.fetched.get(value.trim()).filter(|_| is_link) {
                Some(file) => write_attribute(out, name, &(self.embed)(file)),
                None => write_attribute(out, name, value),
            }
        }
        out.push_str(if element.first_child().is_some() { ">" } else { "/>" });
    }

    fn write_frame(&self, out: &mut String, root: Node<'_>) {
        let View { view_box, size } = self.view;
        let [x, y, across, down, width, height] =
            [view_box.x0, view_box.y0, view_box.width(), view_box.height(), size.width, size.height]
                .map(|value| value as f32);
        _ = write!(out, r#" width="{width}" height="{height}" viewBox="{x} {y} {across} {down}""#);
        write_attribute(out, "xmlns:xlink", names::XLINK);
        // Other readers have other defaults, and lengths in `em` depend on it.
        if root.attribute("font-size").is_none() {
            write_attribute(out, "font-size", &self.options.font_size.to_string());
        }
    }
}

fn write_lettering(out: &mut String, text: Node<'_>, lettering: &Lettering) {
    const KEPT: [&str; 10] = [
        "id",
        "class",
        "transform",
        "transform-origin",
        "clip-path",
        "mask",
        "filter",
        "display",
        "systemLanguage",
        "requiredExtensions",
    ];
    // A clip path may hold no group, but the paths can stand in it by themselves.
    let is_in_clip = text.parent().is_some_and(|parent| parent.svg_name() == "clipPath");
    if is_in_clip {
        let transform =
            text.attribute("transform").map(|value| format!(r#" transform="{}""#, escaped(value)));
        return out
            .push_str(&lettering.paths.replace("<path", &format!("<path{}", transform.unwrap_or_default())));
    }
    out.push_str("<g");
    let kept = text.attributes().filter(|attribute| KEPT.contains(&attribute.name));
    kept.for_each(|attribute| write_attribute(out, attribute.name, attribute.value));
    let own_style = text.attribute("style").map(|style| format!("{style};")).unwrap_or_default();
    write_attribute(out, "style", &(own_style + &lettering.group_style));
    _ = match lettering.transform.map(|transform| transform.as_coeffs()) {
        Some([a, b, c, d, x, y]) => {
            write!(out, r#"><g transform="matrix({a} {b} {c} {d} {x} {y})">{}</g></g>"#, lettering.paths)
        }
        None => write!(out, ">{}</g>", lettering.paths),
    };
}

fn write_attribute(out: &mut String, name: &str, value: &str) {
    _ = write!(out, r#" {name}="{}""#, escaped(value));
}
