//! `switch`, and the attributes that make an element depend on its reader.

use super::element::Kind;
use super::{Painter, Place};
use crate::Error;
use crate::geometry::Bounds;
use crate::style::Style;
use crate::xml::Node;
use truecurve::Scene;

/// The languages that browsers say they can show in a `foreignObject`.
const EXTENSIONS: [&str; 2] = ["http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"];

impl<'a> Painter<'a> {
    /// `requiredFeatures` is not among the conditions: SVG 2 drops it, and so do browsers.
    pub(super) fn passes_conditions(&self, element: Node<'_>) -> bool {
        let has_extensions = |list: &str| {
            !list.trim().is_empty() && list.split_ascii_whitespace().all(|name| EXTENSIONS.contains(&name))
        };
        let is_read = |tag: &str| {
            self.resources.options.languages.iter().any(|own| is_same_or_narrower(tag.trim(), own))
        };
        element.attribute("requiredExtensions").is_none_or(has_extensions)
            && element.attribute("systemLanguage").is_none_or(|list| list.split(',').any(is_read))
    }

    pub(super) fn switch(
        &mut self,
        scene: &mut Scene,
        switch: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        for child in switch.child_elements() {
            if Kind::of(child).is_some() && self.passes_conditions(child) {
                return self.element(scene, child, style, place);
            }
            self.resources.budget.nodes.spend(1)?;
        }
        Ok(Bounds::default())
    }
}

/// Whether `tag` is `language`, or a form of it, as `en-GB` is of `en`.
fn is_same_or_narrower(tag: &str, language: &str) -> bool {
    tag.split_at_checked(language.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(language) && (rest.is_empty() || rest.starts_with('-'))
    })
}
