//! The children of an element, each with its style.

use super::build::Builder;
use super::styled::{Role, Styled};
use crate::Error;
use crate::css::selector::Pseudo;
use crate::stack::descend;
use crate::style::values::common::Display;
use crate::xml::{Namespace, Node};

impl<'a> Builder<'a, '_> {
    pub(super) fn anonymous_child(&self, parent: &Styled<'a>) -> Styled<'a> {
        Styled { style: self.host.anonymous_style(&parent.style), role: Role::Anonymous, ..parent.clone() }
    }

    /// Those with `display: none` are left out, and those with `display: contents` give way to their own.
    pub(super) fn children(&mut self, parent: &Styled<'a>) -> Result<Vec<Styled<'a>>, Error> {
        let mut children = Vec::new();
        self.add_children(parent, &mut children)?;
        Ok(children)
    }

    fn add_children(&mut self, parent: &Styled<'a>, children: &mut Vec<Styled<'a>>) -> Result<(), Error> {
        if parent.role == Role::Generated {
            let text = parent.style.content().text(|name| parent.node.attribute(name));
            children.push(parent.text_child(text.into()));
            return Ok(());
        }
        self.add_generated(parent, Pseudo::Before, children)?;
        let is_closed = parent.tag() == "details" && parent.node.attribute("open").is_none();
        for node in parent.node.children() {
            match node.text() {
                Some(_) if is_closed => {}
                Some(text) => children.push(parent.text_child(text.into())),
                None if is_never_shown(node) => {}
                None => {
                    let style = self.host.style(node, &parent.style)?;
                    self.add_child(parent.child(node, style, Role::Element), children)?;
                }
            }
        }
        self.add_generated(parent, Pseudo::After, children)
    }

    fn add_generated(
        &mut self,
        parent: &Styled<'a>,
        pseudo: Pseudo,
        children: &mut Vec<Styled<'a>>,
    ) -> Result<(), Error> {
        if parent.node.namespace() == Namespace::Svg {
            return Ok(());
        }
        match self.host.generated_style(parent.node, &parent.style, pseudo)? {
            Some(style) if style.content().exists() => {
                self.add_child(parent.child(parent.node, style, Role::Generated), children)
            }
            _ => Ok(()),
        }
    }

    fn add_child(&mut self, child: Styled<'a>, children: &mut Vec<Styled<'a>>) -> Result<(), Error> {
        match child.display() {
            Display::None => {}
            Display::Contents => descend(|| self.add_children(&child, children))??,
            _ => {
                self.report_unsupported(&child);
                children.push(child);
            }
        }
        Ok(())
    }
}

/// SVG shows nothing outside an `svg` element, and a formula's source is not part of it.
fn is_never_shown(element: Node<'_>) -> bool {
    match element.namespace() {
        Namespace::Svg => element.name() != "svg",
        Namespace::Other => matches!(element.name(), "annotation" | "annotation-xml"),
        _ => false,
    }
}
