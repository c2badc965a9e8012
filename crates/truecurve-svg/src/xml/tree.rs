//! The storage of a document: flat lists that point into its text, so nothing here recurses.

use super::names::Names;
use super::{NameId, Namespace};
use std::collections::HashMap;
use std::ops::Range;

/// A node's place in its tree. Nodes are numbered in the order that they are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Stands for a parent or a sibling that is not there.
pub(super) const NOBODY: u32 = u32::MAX;

/// A range of the tree's text, or of its attributes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug)]
pub(super) struct NodeData {
    pub parent: u32,
    pub previous_element: u32,
    /// The first node that is neither this one nor inside it.
    pub end: u32,
    pub name: NameId,
    pub namespace: Namespace,
    /// An element's attributes, or a text node's characters.
    pub content: Span,
    pub line: u32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct AttributeData {
    pub name: NameId,
    pub value: Span,
}

/// The document, or another file that it refers to.
#[derive(Debug, Default)]
pub(crate) struct File {
    pub(super) root: u32,
    /// The first element with each `id`.
    pub(super) ids: HashMap<Box<str>, NodeId>,
    /// The link to it from the document's folder, which is empty for the document itself.
    pub link: String,
    /// The `href` of each `<?xml-stylesheet?>`.
    pub style_sheets: Vec<String>,
}

/// The elements and text of a document, and after them those of the files that its `use` elements name.
///
/// Text is kept only where it can matter: inside `text`, `style` and `foreignObject`.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// Each file's source, followed by those of its values that had to be decoded.
    pub(super) text: String,
    pub(super) nodes: Vec<NodeData>,
    pub(super) attributes: Vec<AttributeData>,
    pub(super) names: Names,
    pub(super) files: Vec<File>,
}

impl Tree {
    /// The names of all elements and attributes, in the order of their [`NameId`]s.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.all.iter().map(|name| &**name)
    }

    /// Whether any element or attribute has this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }

    /// The text of all the files.
    pub fn source(&self) -> &str {
        &self.text
    }

    /// What follows each place where these characters are in the source.
    pub fn text_after<'a>(&'a self, characters: &'a str) -> impl Iterator<Item = &'a str> {
        let places = memchr::memmem::find_iter(self.text.as_bytes(), characters.as_bytes());
        places.map(|start| &self.text[start + characters.len()..])
    }
}
