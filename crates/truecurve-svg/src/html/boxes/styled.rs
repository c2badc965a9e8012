//! An element or a run of text, with its style.

use super::tree::Decorations;
use crate::style::Style;
use crate::style::values::boxes::{Float, Positioning};
use crate::style::values::common::Display;
use crate::xml::Node;
use std::borrow::Cow;

/// Any more would only cover each other.
const MOST_DECORATIONS: usize = 8;

/// Something that may get a box.
#[derive(Clone)]
pub(super) struct Styled<'a> {
    pub node: Node<'a>,
    pub style: Style,
    pub decorations: Decorations,
    pub role: Role<'a>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Role<'a> {
    Element,
    /// It has the style of its parent.
    Text(Cow<'a, str>),
    /// `::before` or `::after`.
    Generated,
    /// A box that CSS puts in where the markup leaves one out.
    Anonymous,
}

impl<'a> Styled<'a> {
    /// A `foreignObject`. The decorations of the groups around it run through its text too.
    pub fn object(node: Node<'a>, style: &Style) -> Self {
        let mut decorations: Vec<Style> = style.decorators().take(MOST_DECORATIONS).cloned().collect();
        decorations.reverse();
        Self { node, style: style.clone(), decorations: decorations.into(), role: Role::Element }
    }

    pub fn display(&self) -> Display {
        if matches!(self.role, Role::Text(_)) { Display::Inline } else { *self.style.display() }
    }

    /// The name of an element of HTML, or else an empty string.
    pub fn tag(&self) -> &'a str {
        if self.role == Role::Element { self.node.html_name() } else { "" }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.role, Role::Text(_))
    }

    pub fn is_blank(&self) -> bool {
        matches!(&self.role, Role::Text(text) if text.trim_ascii().is_empty())
    }

    pub fn is_absolute(&self) -> bool {
        !self.is_text() && *self.style.position() == Positioning::Absolute
    }

    pub fn is_floating(&self) -> bool {
        !self.is_text() && !self.is_absolute() && *self.style.float() != Float::None
    }

    /// Whether it needs a table around it.
    pub fn is_table_part(&self) -> bool {
        use Display::{
            TableCaption, TableCell, TableColumn, TableFooter, TableHeader, TableRow, TableRowGroup,
        };
        let display = self.display();
        matches!(
            display,
            TableCaption | TableCell | TableColumn | TableFooter | TableHeader | TableRow | TableRowGroup
        ) && !self.is_absolute()
            && !self.is_floating()
    }

    pub fn text_child(&self, text: Cow<'a, str>) -> Self {
        Self { role: Role::Text(text), ..self.clone() }
    }

    pub fn child(&self, node: Node<'a>, style: Style, role: Role<'a>) -> Self {
        use Display::{InlineBlock, InlineFlex, InlineGrid, InlineTable};
        let mut child = Self { node, style, decorations: self.decorations.clone(), role };
        let is_atomic = matches!(child.display(), InlineBlock | InlineFlex | InlineGrid | InlineTable);
        if is_atomic || child.is_absolute() || child.is_floating() {
            child.decorations = Decorations::default();
        }
        if !child.style.text_decoration_line().is_empty() {
            let dropped = child.decorations.len().saturating_sub(MOST_DECORATIONS - 1);
            child.decorations = child.decorations[dropped..].iter().chain([&child.style]).cloned().collect();
        }
        child
    }
}
