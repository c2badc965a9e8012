//! The attributes of a start tag.

use super::{Builder, RawAttribute};
use crate::xml::diagnose::Fault;
use crate::xml::entities::needs_decoding;
use crate::xml::names::{XLINK, qualified_name};
use crate::xml::tree::{AttributeData, NOBODY, Span};
use crate::xml::{NameId, NodeId};

/// A longer namespace is not copied into the name of each of its attributes.
const LONGEST_URI: usize = 128;

impl Builder<'_> {
    pub(super) fn declare_prefixes(&mut self, depth: u32) -> Result<(), Fault> {
        for attribute in &self.tag.attributes {
            let prefix = match (attribute.prefix, attribute.name.as_str()) {
                ("xmlns", prefix) => prefix,
                ("", "xmlns") => "",
                _ => continue,
            };
            let mut uri = String::new();
            self.entities.decode_value(attribute.value, depth, &mut uri)?;
            self.prefixes.declare(prefix, uri);
        }
        Ok(())
    }

    pub(super) fn add_attributes(&mut self, element: u32, depth: u32) -> Result<Span, Fault> {
        let first = self.tree.attributes.len();
        let mut attributes = std::mem::take(&mut self.tag.attributes);
        for attribute in attributes.drain(..) {
            let Some(name) = self.attribute_name(&attribute) else { continue };
            self.last_owners.resize(self.tree.names.all.len(), NOBODY);
            if std::mem::replace(&mut self.last_owners[name.index()], element) == element {
                let message = format!("the attribute '{}' is given twice", attribute.name.as_str());
                return Err(Fault::at(attribute.name.start(), message));
            }
            let decoded_from = self.decoded.len();
            let mut value = attribute.value.as_str();
            let mut start = self.base + attribute.value.start();
            if value.bytes().fold(false, |found, byte| found | needs_decoding(byte)) {
                self.entities.decode_value(attribute.value, depth, &mut self.decoded)?;
                value = &self.decoded[decoded_from..];
                start = self.base + self.text.len() + decoded_from;
            }
            if attribute.prefix.is_empty() && attribute.name == "id" {
                self.file.ids.entry(value.into()).or_insert(NodeId(element));
            }
            self.tree.attributes.push(AttributeData { name, value: Span::new(start..start + value.len()) });
        }
        self.tag.attributes = attributes;
        Ok(Span::new(first..self.tree.attributes.len()))
    }

    fn attribute_name(&mut self, attribute: &RawAttribute<'_>) -> Option<NameId> {
        let name = attribute.name.as_str();
        let qualified = match attribute.prefix {
            "" => return (name != "xmlns").then(|| self.tree.names.intern(name)),
            "xmlns" => return None,
            prefix => match self.prefixes.uri(prefix) {
                XLINK if name == "href" => return Some(self.tree.names.intern("xlink:href")),
                uri if uri == "urn:undeclared" || uri.len() > LONGEST_URI => qualified_name(prefix, name),
                uri => qualified_name(uri, name),
            },
        };
        Some(self.tree.names.intern(&qualified))
    }
}
