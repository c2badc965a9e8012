//! The names of elements and attributes, each stored once, and the namespaces that are in scope.

use std::collections::HashMap;

pub(crate) const SVG: &str = "http://www.w3.org/2000/svg";
pub(crate) const HTML: &str = "http://www.w3.org/1999/xhtml";
pub(crate) const XLINK: &str = "http://www.w3.org/1999/xlink";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// The language that a node belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    Svg,
    Html,
    /// An element of any other language, such as an editor's own data.
    Other,
    /// Not an element, but text.
    Text,
}

impl Namespace {
    pub fn from_uri(uri: &str) -> Self {
        match uri {
            SVG => Self::Svg,
            HTML => Self::Html,
            _ => Self::Other,
        }
    }
}

/// The name that the tree gives an attribute in a namespace.
pub(crate) fn qualified_name(uri: &str, name: &str) -> String {
    match uri {
        XLINK => format!("xlink:{name}"),
        XML => format!("xml:{name}"),
        uri => format!("{{{uri}}}{name}"),
    }
}

/// Names are so short that a call to compare them would take longer than this does.
#[inline]
pub(super) fn is_same_name(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.bytes().zip(b.bytes()).all(|(a, b)| a == b)
}

/// A name's place in the tree's list of names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NameId(u32);

impl NameId {
    /// The empty name, which text has.
    pub const NONE: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub(super) struct Names {
    pub all: Vec<Box<str>>,
    ids: HashMap<Box<str>, NameId>,
    /// The last name seen in each of a few buckets, which spares hashing the same few names all the time.
    recent: [NameId; 256],
}

impl Default for Names {
    fn default() -> Self {
        Self { all: vec!["".into()], ids: HashMap::new(), recent: [NameId::NONE; 256] }
    }
}

impl Names {
    pub fn intern(&mut self, name: &str) -> NameId {
        let bucket = name.bytes().fold(0_u8, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte));
        let recent = &mut self.recent[usize::from(bucket)];
        if !is_same_name(&self.all[recent.index()], name) {
            *recent = self.ids.get(name).copied().unwrap_or_else(|| {
                let id = NameId(self.all.len() as u32);
                self.all.push(name.into());
                self.ids.insert(name.into(), id);
                id
            });
        }
        *recent
    }
}

/// What each prefix stands for at the element that is being read.
#[derive(Default)]
pub(super) struct Prefixes<'a> {
    /// The meanings of the empty prefix, the innermost last.
    default: Vec<String>,
    named: HashMap<&'a str, Vec<String>>,
    declared: Vec<&'a str>,
}

impl<'a> Prefixes<'a> {
    pub fn declare(&mut self, prefix: &'a str, uri: String) {
        self.meanings(prefix).push(uri);
        self.declared.push(prefix);
    }

    /// A mark to give to [`Self::forget_since`] when the element ends.
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        while self.declared.len() > mark {
            if let Some(prefix) = self.declared.pop() {
                self.meanings(prefix).pop();
            }
        }
    }

    /// Markup copied out of a web page lacks its declarations, so the usual prefixes need none.
    pub fn uri(&self, prefix: &str) -> &str {
        let meanings = if prefix.is_empty() { Some(&self.default) } else { self.named.get(prefix) };
        match (meanings.and_then(|meanings| meanings.last()), prefix) {
            (Some(uri), _) => uri,
            (None, "") => "",
            (None, "xml") => XML,
            (None, "xlink") => XLINK,
            (None, "svg") => SVG,
            (None, _) => "urn:undeclared",
        }
    }

    fn meanings(&mut self, prefix: &'a str) -> &mut Vec<String> {
        if prefix.is_empty() { &mut self.default } else { self.named.entry(prefix).or_default() }
    }
}
