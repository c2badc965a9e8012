//! The elements of a file of fontconfig's settings. Every run that sets text reads about 90 KB of them, so they point
//! into the file's text, and nothing else is kept.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use std::borrow::Cow;

pub(super) struct Document<'a> {
    /// In the order in which they start.
    nodes: Vec<Node<'a>>,
}

struct Node<'a> {
    tag: BytesStart<'a>,
    /// That before its first child.
    text: Cow<'a, str>,
    descendants: usize,
}

/// A node, followed by its descendants.
#[derive(Clone, Copy)]
pub(super) struct Element<'a>(&'a [Node<'a>]);

impl<'a> Document<'a> {
    /// `None` if its tags do not match, or it uses an entity that XML does not define.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut reader = Reader::from_str(text);
        let mut nodes: Vec<Node<'a>> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        loop {
            // Most text is the space between tags, and is passed over at no cost.
            let gets_text = open.last().copied().filter(|&index| index + 1 == nodes.len());
            reader.config_mut().trim_text_start = gets_text.is_none_or(|index| nodes[index].text.is_empty());
            let more_text = match reader.read_event().ok()? {
                Event::Start(tag) => {
                    open.push(nodes.len());
                    nodes.push(Node { tag, text: Cow::default(), descendants: 0 });
                    continue;
                }
                Event::Empty(tag) => {
                    nodes.push(Node { tag, text: Cow::default(), descendants: 0 });
                    continue;
                }
                Event::End(_) => {
                    let index = open.pop()?;
                    nodes[index].descendants = nodes.len() - 1 - index;
                    continue;
                }
                Event::Eof => return (open.is_empty() && !nodes.is_empty()).then_some(Self { nodes }),
                Event::Text(text) => text.into_inner(),
                Event::CData(text) => text.into_inner(),
                Event::GeneralRef(reference) => resolve(&reference)?,
                _ => continue,
            };
            if let Some(index) = gets_text {
                nodes[index].text += more_text;
            }
        }
    }

    pub fn root(&self) -> Element<'_> {
        Element(&self.nodes[..=self.nodes[0].descendants])
    }
}

fn resolve(reference: &BytesRef<'_>) -> Option<Cow<'static, str>> {
    match reference.resolve_char_ref().ok()? {
        Some(character) => Some(character.to_string().into()),
        None => resolve_xml_entity(reference).map(Cow::from),
    }
}

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.0[0].tag.name().into_inner()
    }

    /// Without the white space round it. `None` if that is all there is.
    pub fn text(self) -> Option<&'a str> {
        Some(self.0[0].text.trim()).filter(|text| !text.is_empty())
    }

    /// As it is written. Those that matter are keywords, and have no entities.
    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        Some(self.0[0].tag.try_get_attribute(name).ok()??.value)
    }

    pub fn has_attribute(self, name: &str, value: &str) -> bool {
        self.attribute(name).as_deref() == Some(value)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || rest.split_off(..=rest.first()?.descendants).map(Self))
    }
}

#[cfg(test)]
mod tests {
    use super::Document;

    #[test]
    fn elements_have_their_children_attributes_and_text() {
        let text = "\u{feff}<?xml version='1.0'?><!DOCTYPE fontconfig SYSTEM 'urn:fontconfig:fonts.dtd'>
            <fontconfig><!-- <dir>no</dir> --><dir prefix = 'xdg'> a &amp; <!-- -->b&#x21;<![CDATA[<]]> </dir>
            <alias><family>One</family>stray<prefer><family/></prefer></alias><reset-dirs/></fontconfig>";
        let document = Document::parse(text).unwrap();
        let children: Vec<_> = document.root().children().collect();
        assert!(children.iter().map(|child| child.name()).eq(["dir", "alias", "reset-dirs"]));
        assert_eq!(children[0].text(), Some("a & b!<"));
        assert!(children[0].has_attribute("prefix", "xdg") && children[1].attribute("prefix").is_none());
        assert!(children[1].children().map(|child| child.text()).eq([Some("One"), None]));
    }

    #[test]
    fn a_damaged_file_gives_nothing() {
        for text in ["", "text", "<a><b></a>", "<a><b/>", "</a>", "<a>&unknown;</a>", "<a"] {
            assert!(Document::parse(text).is_none(), "{text}");
        }
    }
}
