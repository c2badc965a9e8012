//! Looking at one node of a tree.

use super::names::is_same_name;
use super::tree::{AttributeData, File, NOBODY, NodeData, Span};
use super::{NameId, Namespace, NodeId, Tree};
use crate::report::Line;
use std::borrow::Cow;
use std::iter::successors;

/// An element, or a run of text.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    pub tree: &'a Tree,
    pub id: NodeId,
}

/// An attribute. The name of one in a namespace is `xlink:name`, `xml:name` or else `{uri}name`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Attribute<'a> {
    pub name_id: NameId,
    pub name: &'a str,
    pub value: &'a str,
}

impl Tree {
    /// The document's outermost `svg` element.
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }

    /// Every node of every file.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        (0..self.nodes.len() as u32).map(|index| self.node(NodeId(index)))
    }

    /// Each file with its root, the document first.
    pub fn files(&self) -> impl Iterator<Item = (&File, Node<'_>)> {
        self.files.iter().map(|file| (file, self.node(NodeId(file.root))))
    }

    /// Gives an element an attribute, or another value for one that it has.
    pub fn set_attribute(&mut self, element: NodeId, name: &str, value: &str) {
        let start = self.text.len();
        if u32::try_from(start + value.len()).is_err() || !self.node(element).is_element() {
            return;
        }
        self.text.push_str(value);
        let new = AttributeData { name: self.names.intern(name), value: Span::new(start..self.text.len()) };
        let own = self.nodes[element.index()].content.range();
        if let Some(old) = self.attributes[own.clone()].iter_mut().find(|old| old.name == new.name) {
            *old = new;
            return;
        }
        // An element's attributes lie together, so they move to where there is room.
        let first = if own.end == self.attributes.len() { own.start } else { self.attributes.len() };
        if first != own.start {
            self.attributes.extend_from_within(own);
        }
        self.attributes.push(new);
        self.nodes[element.index()].content = Span::new(first..self.attributes.len());
    }
}

impl<'a> Node<'a> {
    fn data(self) -> &'a NodeData {
        &self.tree.nodes[self.id.index()]
    }

    fn at(self, index: u32) -> Self {
        self.tree.node(NodeId(index))
    }

    pub fn namespace(self) -> Namespace {
        self.data().namespace
    }

    pub fn is_element(self) -> bool {
        self.namespace() != Namespace::Text
    }

    pub fn name_id(self) -> NameId {
        self.data().name
    }

    /// An element's name with no prefix, whatever its namespace.
    pub fn name(self) -> &'a str {
        &self.tree.names.all[self.name_id().index()]
    }

    /// The name of an element of SVG, or else an empty string.
    pub fn svg_name(self) -> &'a str {
        if self.namespace() == Namespace::Svg { self.name() } else { "" }
    }

    /// The name of an element of XHTML, or else an empty string.
    pub fn html_name(self) -> &'a str {
        if self.namespace() == Namespace::Html { self.name() } else { "" }
    }

    /// The characters of a text node. Text that only comments or CDATA marks part is one node.
    pub fn text(self) -> Option<&'a str> {
        (!self.is_element()).then(|| &self.tree.text[self.data().content.range()])
    }

    /// The line that the node starts on.
    pub fn line(self) -> Line {
        Line(self.data().line)
    }

    pub fn attributes(self) -> impl ExactSizeIterator<Item = Attribute<'a>> {
        let own = if self.is_element() { self.data().content.range() } else { 0..0 };
        self.tree.attributes[own].iter().map(move |attribute| Attribute {
            name_id: attribute.name,
            name: &self.tree.names.all[attribute.name.index()],
            value: &self.tree.text[attribute.value.range()],
        })
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let own = self.is_element().then(|| &self.tree.attributes[self.data().content.range()])?;
        let found =
            own.iter().find(|attribute| is_same_name(&self.tree.names.all[attribute.name.index()], name))?;
        Some(&self.tree.text[found.value.range()])
    }

    /// The length of all the attributes' values, and one more for each.
    pub fn attribute_bytes(self) -> u64 {
        let own = if self.is_element() { self.data().content.range() } else { 0..0 };
        self.tree.attributes[own].iter().map(|attribute| attribute.value.range().len() as u64 + 1).sum()
    }

    /// An element's link. `href` wins over `xlink:href`.
    pub fn href(self) -> Option<&'a str> {
        self.attribute("href").or_else(|| self.attribute("xlink:href"))
    }

    /// The element that this one's `href` names.
    pub fn linked(self) -> Option<Self> {
        self.find(self.href()?)
    }

    /// The element that a link such as `#id` names, when it is written in this node's file.
    pub fn find(self, link: &str) -> Option<Self> {
        let (path, id) = link.trim().split_once('#').unwrap_or((link.trim(), ""));
        let file = match path {
            "" if id.is_empty() => return None,
            "" => &self.tree.files[self.file_index()],
            _ => {
                let path = self.link_from_document(path);
                self.tree.files.iter().find(|file| file.link == path)?
            }
        };
        if id.is_empty() {
            return Some(self.at(file.root));
        }
        let decoded = || file.ids.get(&*percent_encoding::percent_decode_str(id).decode_utf8_lossy());
        file.ids.get(id).or_else(decoded).map(|&id| self.tree.node(id))
    }

    /// Which of the tree's files the node is in.
    pub fn file_index(self) -> usize {
        self.tree.files.partition_point(|file| file.root <= self.id.0) - 1
    }

    /// A link that is written in this node's file, as it would be written in the document.
    pub fn link_from_document(self, link: &str) -> Cow<'_, str> {
        crate::resources::link_beside(&self.tree.files[self.file_index()].link, link)
    }

    pub fn parent(self) -> Option<Self> {
        (self.data().parent != NOBODY).then(|| self.at(self.data().parent))
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// Whether `other` is this node or inside it.
    pub fn contains(self, other: Self) -> bool {
        (self.id.0..self.data().end).contains(&other.id.0)
    }

    pub fn first_child(self) -> Option<Self> {
        (self.id.0 + 1 < self.data().end).then(|| self.at(self.id.0 + 1))
    }

    pub fn next_sibling(self) -> Option<Self> {
        (self.data().end < self.parent()?.data().end).then(|| self.at(self.data().end))
    }

    pub fn previous_element(self) -> Option<Self> {
        (self.data().previous_element != NOBODY).then(|| self.at(self.data().previous_element))
    }

    pub fn next_element(self) -> Option<Self> {
        successors(self.next_sibling(), |node| node.next_sibling()).find(|node| node.is_element())
    }

    /// Elements and text.
    pub fn children(self) -> impl Iterator<Item = Self> {
        successors(self.first_child(), |node| node.next_sibling())
    }

    pub fn child_elements(self) -> impl Iterator<Item = Self> {
        self.children().filter(|node| node.is_element())
    }

    /// This node and all inside it, in the order that they are written.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.id.0..self.data().end).map(move |index| self.at(index))
    }

    /// The language that `xml:lang` or `lang` gives here or above.
    pub fn language(self) -> Option<&'a str> {
        let own = |node: Self| node.attribute("xml:lang").or_else(|| node.attribute("lang"));
        own(self).or_else(|| self.ancestors().find_map(own))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl From<Node<'_>> for Line {
    fn from(node: Node<'_>) -> Self {
        node.line()
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<{}> on line {}", self.name(), self.line().0)
    }
}
