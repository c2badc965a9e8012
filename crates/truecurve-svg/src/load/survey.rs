//! One quick pass over the XML, to learn which of the slower ones it needs.

use super::{href, svg_attributes, svg_name};
use crate::report::Report;
use crate::{Error, Limits, css};
use usvg::roxmltree::{Document, Node};

#[derive(Debug, Default)]
pub(super) struct Survey {
    /// A style sheet, or a value that the parser would not understand as it is.
    pub has_css: bool,
    pub has_text: bool,
    pub has_images: bool,
    pub data_urls: usize,
}

impl Survey {
    /// Also warns of what will be skipped, and refuses elements nested too deep to recurse into.
    pub fn new(xml: &Document<'_>, limits: &Limits, report: &Report) -> Result<Self, Error> {
        let mut survey = Self::default();
        let mut open = vec![xml.root()];
        for node in xml.descendants() {
            if let Some(instruction) = node.pi().filter(|instruction| instruction.target == "xml-stylesheet")
            {
                let link = instruction.value.unwrap_or_default();
                report.warn(format!("the style sheet in <?xml-stylesheet {link}?> is skipped; use @import"));
            }
            if node.is_element() {
                while open.pop_if(|ancestor| Some(*ancestor) != node.parent()).is_some() {}
                if open.len() as u64 > limits.nesting {
                    return Err(Error::Limit { name: "nesting", max: limits.nesting });
                }
                open.push(node);
                survey.note(node, report);
            }
        }
        Ok(survey)
    }

    fn note(&mut self, node: Node<'_, '_>, report: &Report) {
        self.has_css = self.has_css
            || node.tag_name().name() == "style"
            || svg_attributes(node).any(|(name, value)| css::needs_resolving(name, value));
        match svg_name(node) {
            "text" => self.has_text = true,
            "image" | "feImage" => {
                self.has_images = true;
                self.data_urls += usize::from(href(node).is_some_and(super::resources::is_data_url));
            }
            "use" => {
                if let Some(link) = href(node).filter(|link| !link.trim_start().starts_with('#')) {
                    report.warn(format!("<use> of {link:?} is skipped: it is in another document"));
                }
            }
            "script" => report.warn("<script> is skipped: scripts are not run"),
            "animate" | "animateColor" | "animateMotion" | "animateTransform" | "set" | "discard" => {
                report.warn(css::ANIMATION_SKIPPED);
            }
            // Illustrator keeps its own data in one that browsers skip too.
            "foreignObject"
                if node.attribute("requiredExtensions").is_none_or(|list| list.contains("w3.org")) =>
            {
                report.warn("<foreignObject> is skipped: only SVG is drawn");
            }
            "flowRoot" => report.warn("<flowRoot> is skipped: convert flowed text to <text>"),
            _ => {}
        }
    }
}
