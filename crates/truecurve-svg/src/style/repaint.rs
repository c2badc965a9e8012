//! A short cut for charts, in which each of many marks has a colour of its own and no two can share a style.
//!
//! Once an element is drawn, nothing else holds its style. If the next differs from it only in the values of some
//! paint attributes, and neither has any CSS, those values are set in the same style.

use super::{Property, Style, Stylesheets};
use crate::xml::{Node, NodeId};
use std::sync::Arc;

/// No other value depends on these.
const PAINTS: [Property; 6] = [
    Property::fill,
    Property::fill_opacity,
    Property::stroke,
    Property::stroke_opacity,
    Property::stroke_width,
    Property::opacity,
];

/// The style of an element that no rule matches.
pub(super) struct Spare {
    pub parent: Style,
    pub element: NodeId,
    pub style: Style,
}

impl Spare {
    /// Makes it the style of another element that no rule matches. If that fails, it is of no further use.
    pub fn repaint(&mut self, element: Node<'_>, parent: &Style, sheets: &Stylesheets) -> Option<Style> {
        let before = element.tree.node(self.element);
        let is_alike = self.parent.is(parent)
            && before.parent() == element.parent()
            && before.namespace() == element.namespace()
            && before.attributes().len() == element.attributes().len();
        let computed = Arc::get_mut(&mut self.style.0).filter(|_| is_alike)?;
        for (old, new) in before.attributes().zip(element.attributes()) {
            if old.name_id != new.name_id || new.name == "style" {
                return None;
            }
            let Some(&Some(property)) = sheets.attributes.get(new.name_id.index()) else { continue };
            if old.value != new.value {
                // `inherit`, `var()` and what is invalid all fail here, and take the long way.
                PAINTS.contains(&property).then_some(())?;
                computed.groups.set(property, new.value, &computed.context, &parent.0.groups)?;
            }
        }
        self.element = element.id;
        Some(self.style.clone())
    }
}
