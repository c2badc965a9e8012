//! Builds a tree from XML's tokens, forgiving what copying and pasting does to a file.

mod attributes;

use super::diagnose::{self, CUT_SHORT, Fault};
use super::entities::{Entities, Meaning};
use super::names::Prefixes;
use super::tree::{File, NOBODY, NodeData, Span};
use super::{NameId, Namespace, NodeId, Tree};
use crate::Error;
use crate::limits::Budget;
use xmlparser::{ElementEnd, EntityDefinition, StrSpan, Token, Tokenizer};

impl Tree {
    /// Parses a file, and returns its root. If that fails, the tree is as good as it was.
    pub fn add_file(&mut self, text: String, link: &str, budget: &Budget) -> Result<NodeId, Error> {
        let root = self.nodes.len();
        let file = parse(self, text, budget).inspect_err(|_| self.nodes.truncate(root))?;
        self.files.push(File { root: root as u32, link: link.into(), ..file });
        Ok(NodeId(root as u32))
    }
}

/// Adds a file's nodes and text to the tree.
fn parse(tree: &mut Tree, mut text: String, budget: &Budget) -> Result<File, Error> {
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.trim_start().is_empty() {
        return Err(Error::Empty);
    }
    blank_declaration(&mut text);
    let mut builder = Builder {
        base: tree.text.len(),
        root: tree.nodes.len(),
        tree,
        text: &text,
        decoded: String::new(),
        budget,
        file: File::default(),
        entities: Entities::new(&budget.entity_bytes),
        prefixes: Prefixes::default(),
        open: Vec::new(),
        tag: Tag::default(),
        last_owners: Vec::new(),
        counted_to: 0,
        line: 1,
    };
    builder.read_document().map_err(|fault| fault.explain(&text))?;
    let Builder { decoded, file, .. } = builder;
    if u32::try_from(tree.text.len() + text.len() + decoded.len()).is_err() {
        return Err(Error::Invalid("a document of over 4 GiB cannot be read".into()));
    }
    match tree.text.is_empty() {
        true => tree.text = text,
        false => tree.text.push_str(&text),
    }
    tree.text.reserve_exact(decoded.len());
    tree.text.push_str(&decoded);
    Ok(file)
}

/// The XML declaration has done its work once the text is decoded, and is often out of place.
fn blank_declaration(text: &mut String) {
    let prolog = &text[..diagnose::first_tag(text).map_or(0, |name| name.start)];
    let is_declaration = |&(at, _): &(usize, &str)| prolog[at + 5..].starts_with(char::is_whitespace);
    let Some((start, _)) = prolog.match_indices("<?xml").find(is_declaration) else { return };
    let Some(end) = prolog[start..].find("?>").map(|length| start + length + 2) else { return };
    let blank: String = prolog[start..end].chars().map(|c| if c == '\n' { c } else { ' ' }).collect();
    text.replace_range(start..end, &blank);
}

/// The start tag that is being read. Its names mean nothing until all its `xmlns` attributes are known.
#[derive(Default)]
struct Tag<'a> {
    offset: usize,
    prefix: &'a str,
    name: &'a str,
    attributes: Vec<RawAttribute<'a>>,
}

impl Tag<'_> {
    /// What the element counts as. Each search for an attribute passes the others, so thousands cost their square.
    fn nodes(&self) -> u64 {
        1 + (self.attributes.len() as u64).pow(2) / 256
    }
}

struct RawAttribute<'a> {
    prefix: &'a str,
    name: StrSpan<'a>,
    value: StrSpan<'a>,
}

/// An element that has not ended yet.
struct Open<'a> {
    index: u32,
    prefix: &'a str,
    name: &'a str,
    prefixes_mark: usize,
    last_element: u32,
    keeps_text: bool,
    /// The namespace of the elements inside it that have none.
    implied: Namespace,
}

struct Builder<'a> {
    tree: &'a mut Tree,
    text: &'a str,
    /// Where `text` will be in the tree's text. `decoded` will follow it.
    base: usize,
    root: usize,
    decoded: String,
    budget: &'a Budget,
    file: File,
    entities: Entities<'a>,
    prefixes: Prefixes<'a>,
    open: Vec<Open<'a>>,
    tag: Tag<'a>,
    /// For each name, the last element that had such an attribute.
    last_owners: Vec<u32>,
    counted_to: usize,
    line: u32,
}

impl<'a> Builder<'a> {
    fn read_document(&mut self) -> Result<(), Fault> {
        self.read(Tokenizer::from(self.text), 0)?;
        if !self.open.is_empty() {
            return Err(Fault::at(self.text.len(), CUT_SHORT));
        }
        if self.tree.nodes.len() == self.root {
            return Err(Fault::at(self.text.len(), "the file is cut short: it has no <svg> element"));
        }
        Ok(())
    }

    /// Reads the document, or the value of an entity that is `depth` references deep.
    fn read(&mut self, tokens: Tokenizer<'a>, depth: u32) -> Result<(), Fault> {
        for token in tokens {
            match token.map_err(|error| Fault::from_tokenizer(error, self.text))? {
                Token::ElementStart { prefix, local, span } => {
                    self.tag.offset = span.start();
                    self.tag.prefix = prefix.as_str();
                    self.tag.name = local.as_str();
                }
                Token::Attribute { prefix, local, value, .. } => {
                    self.tag.attributes.push(RawAttribute { prefix: prefix.as_str(), name: local, value });
                    self.budget.stored_nodes.check(self.tag.nodes())?;
                }
                Token::ElementEnd { end: ElementEnd::Open, .. } => self.start_element(depth)?,
                Token::ElementEnd { end: ElementEnd::Empty, span } => {
                    self.start_element(depth)?;
                    self.end_element(self.tag.prefix, self.tag.name, span.start())?;
                }
                Token::ElementEnd { end: ElementEnd::Close(prefix, name), span } => {
                    self.end_element(prefix.as_str(), name.as_str(), span.start())?;
                }
                Token::Text { text } => self.read_text(text, depth)?,
                Token::Cdata { text, .. } => self.add_text(text.as_str(), text.start()),
                Token::EntityDeclaration {
                    name, definition: EntityDefinition::EntityValue(value), ..
                } => {
                    self.entities.declare(name.as_str(), value);
                }
                Token::ProcessingInstruction { target, content: Some(content), .. }
                    if target == "xml-stylesheet" =>
                {
                    self.file.style_sheets.extend(style_sheet_link(content.as_str()).map(String::from));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn start_element(&mut self, depth: u32) -> Result<(), Fault> {
        self.budget.nesting.check(self.open.len() as u64 + 1)?;
        self.budget.stored_nodes.spend(self.tag.nodes())?;
        let prefixes_mark = self.prefixes.mark();
        self.declare_prefixes(depth)?;
        let Tag { prefix, name, offset, .. } = self.tag;
        let implied = self.open.last().map_or(Namespace::Svg, |parent| parent.implied);
        let namespace = match self.prefixes.uri(prefix) {
            "" if name == "svg" => Namespace::Svg,
            "" => implied,
            uri => Namespace::from_uri(uri),
        };
        if self.open.is_empty() && (name != "svg" || namespace != Namespace::Svg) {
            return Err(diagnose::wrong_root(name, self.prefixes.uri(prefix)).into());
        }
        let index = self.tree.nodes.len() as u32;
        let content = self.add_attributes(index, depth)?;
        let name_id = self.tree.names.intern(name);
        self.add_node(name_id, namespace, content, offset);
        let mut keeps_text = matches!(name, "text" | "style" | "flowRoot" | "foreignObject");
        if let Some(parent) = self.open.last_mut() {
            parent.last_element = index;
            keeps_text |= parent.keeps_text;
        }
        let implied = if name == "foreignObject" { Namespace::Html } else { namespace };
        self.open.push(Open {
            index,
            prefix,
            name,
            prefixes_mark,
            last_element: NOBODY,
            keeps_text,
            implied,
        });
        Ok(())
    }

    fn end_element(&mut self, prefix: &str, name: &str, offset: usize) -> Result<(), Fault> {
        let element =
            self.open.pop().ok_or_else(|| Fault::at(offset, format!("</{name}> closes nothing")))?;
        if element.name != name || element.prefix != prefix {
            return Err(Fault::at(offset, format!("expected '{}' tag, not '{name}'", element.name)));
        }
        self.prefixes.forget_since(element.prefixes_mark);
        self.tree.nodes[element.index as usize].end = self.tree.nodes.len() as u32;
        Ok(())
    }

    fn read_text(&mut self, text: StrSpan<'a>, depth: u32) -> Result<(), Fault> {
        let mut rest = text.as_str();
        while let Some(reference) = rest.bytes().position(|byte| byte == b'&') {
            self.add_text(&rest[..reference], text.end() - rest.len());
            rest = &rest[reference..];
            let offset = text.end() - rest.len();
            let (meaning, length) = self.entities.reference(rest, offset, depth)?;
            match meaning {
                Meaning::Characters(characters) => self.add_text(&characters, offset),
                Meaning::Source(value) => {
                    self.read(Tokenizer::from_fragment(self.text, value.range()), depth + 1)?;
                }
            }
            rest = &rest[length..];
        }
        self.add_text(rest, text.end() - rest.len());
        Ok(())
    }

    fn add_text(&mut self, characters: &str, offset: usize) {
        // A `tref` can show the words in any element.
        let is_kept = |parent: &&Open<'_>| parent.keeps_text || !characters.trim_ascii_start().is_empty();
        let Some(parent) = self.open.last().filter(is_kept) else { return };
        if characters.is_empty() {
            return;
        }
        let start = self.base + self.text.len() + self.decoded.len();
        let last = self.tree.nodes.last();
        if !last.is_some_and(|last| last.namespace == Namespace::Text && last.parent == parent.index) {
            self.add_node(NameId::NONE, Namespace::Text, Span::new(start..start), offset);
        }
        match characters.contains('\r') {
            true => self.decoded.push_str(&characters.replace("\r\n", "\n").replace('\r', "\n")),
            false => self.decoded.push_str(characters),
        }
        if let Some(node) = self.tree.nodes.last_mut() {
            node.content.end = (self.base + self.text.len() + self.decoded.len()) as u32;
        }
    }

    fn add_node(&mut self, name: NameId, namespace: Namespace, content: Span, offset: usize) {
        // What an entity brings is written further up, and keeps the line of what is before it.
        if let Some(passed) = self.text.as_bytes().get(self.counted_to..offset) {
            self.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.counted_to = offset;
        }
        let parent = self.open.last();
        self.tree.nodes.push(NodeData {
            parent: parent.map_or(NOBODY, |parent| parent.index),
            previous_element: parent.map_or(NOBODY, |parent| parent.last_element),
            end: self.tree.nodes.len() as u32 + 1,
            name,
            namespace,
            content,
            line: self.line,
        });
    }
}

/// The link in an `<?xml-stylesheet?>`, if it is to CSS that applies without being picked.
fn style_sheet_link(instruction: &str) -> Option<&str> {
    let value = |name: &str| instruction.split_once(name)?.1.split(['"', '\'']).nth(1);
    let applies = value("type").is_none_or(|kind| kind == "text/css") && value("alternate") != Some("yes");
    value("href").filter(|_| applies)
}
