//! References to characters and entities: XML's own, those that a document declares, and HTML's.

use super::diagnose::Fault;
use crate::limits::Meter;
use std::collections::HashMap;
use xmlparser::StrSpan;

/// Far more than any editor writes. It is what ends an entity that refers to itself.
const DEEPEST: u32 = 32;

/// What a reference stands for.
pub(super) enum Meaning<'a> {
    Characters(String),
    /// The value of a declared entity, which can hold markup and further references.
    Source(StrSpan<'a>),
}

pub(super) struct Entities<'a> {
    declared: HashMap<&'a str, StrSpan<'a>>,
    expanded_bytes: &'a Meter,
}

impl<'a> Entities<'a> {
    pub fn new(expanded_bytes: &'a Meter) -> Self {
        Self { declared: HashMap::new(), expanded_bytes }
    }

    /// The first declaration of a name is the one that holds.
    pub fn declare(&mut self, name: &'a str, value: StrSpan<'a>) {
        self.declared.entry(name).or_insert(value);
    }

    /// Reads the reference that `text` starts with, which is at `offset` in the file and inside `depth`
    /// entities. Returns its length too.
    pub fn reference(&self, text: &str, offset: usize, depth: u32) -> Result<(Meaning<'a>, usize), Fault> {
        let malformed = || Fault::at(offset, "malformed entity reference; write a plain & as &amp;");
        let end = text[1..].find([';', '&', ' ', '\n']).map(|end| end + 1).ok_or_else(malformed)?;
        let name = text[1..=end].strip_suffix(';').ok_or_else(malformed)?;
        let meaning = match (name, self.declared.get(name)) {
            _ if name.starts_with('#') => Meaning::Characters(character(name).ok_or_else(malformed)?.into()),
            ("amp" | "lt" | "gt" | "quot" | "apos", _) | (_, None) => {
                let characters = html_escape::decode_html_entities(&text[..=end]);
                if characters == text[..=end] {
                    return Err(Fault::at(offset, format!("unknown entity reference '{name}'")));
                }
                Meaning::Characters(characters.into_owned())
            }
            (_, Some(_)) if depth >= DEEPEST => return Err(self.expanded_bytes.refusal().into()),
            (_, Some(&value)) => {
                self.expanded_bytes.spend(value.len() as u64 + 1)?;
                Meaning::Source(value)
            }
        };
        Ok((meaning, end + 1))
    }

    /// Decodes an attribute's value, in which XML makes a space of each line break and tab.
    pub fn decode_value(&self, value: StrSpan<'_>, depth: u32, decoded: &mut String) -> Result<(), Fault> {
        let mut rest = value.as_str();
        while let Some(special) = rest.bytes().position(needs_decoding) {
            decoded.push_str(&rest[..special]);
            rest = &rest[special..];
            if !rest.starts_with('&') {
                decoded.push(' ');
                rest = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]);
                continue;
            }
            let (meaning, length) = self.reference(rest, value.end() - rest.len(), depth)?;
            match meaning {
                Meaning::Characters(characters) => decoded.push_str(&characters),
                Meaning::Source(inner) => self.decode_value(inner, depth + 1, decoded)?,
            }
            rest = &rest[length..];
        }
        decoded.push_str(rest);
        Ok(())
    }
}

/// Whether a byte of an attribute's value stands for something else.
pub(super) fn needs_decoding(byte: u8) -> bool {
    matches!(byte, b'&' | b'\t' | b'\n' | b'\r')
}

/// The character that `#38` or `#x26` stands for, if XML allows it.
fn character(name: &str) -> Option<char> {
    let number = match name.strip_prefix("#x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => name[1..].parse(),
    };
    let character = char::from_u32(number.ok()?).unwrap_or(char::REPLACEMENT_CHARACTER);
    (character >= ' ' || matches!(character, '\t' | '\n' | '\r')).then_some(character)
}
