//! XML's entities: bounding the declared ones, and supplying HTML's.

use crate::limits::Meter;
use crate::{Error, Limits};
use std::collections::HashMap;
use std::ops::Range;

/// The XML parser refuses anything deeper.
const MAX_DEPTH: u32 = 10;
const MAX_NAME: usize = 256;

/// Refuses a document whose entities expand too far, without expanding them.
pub(super) fn check(text: &str, limits: &Limits) -> Result<(), Error> {
    let declared = declarations(text);
    if declared.is_empty() {
        return Ok(());
    }
    let mut meter = Meter::new("entity_bytes", limits.entity_bytes);
    let mut lengths = HashMap::new();
    references(text).try_for_each(|(_, name)| meter.spend(expanded_length(name, &declared, &mut lengths, 0)))
}

fn expanded_length<'a>(
    name: &'a str,
    declared: &HashMap<&'a str, Vec<&'a str>>,
    lengths: &mut HashMap<&'a str, u64>,
    depth: u32,
) -> u64 {
    let Some(values) = declared.get(name) else { return 0 };
    if let Some(&length) = lengths.get(name) {
        return length;
    }
    if depth > MAX_DEPTH {
        return u64::MAX;
    }
    // The parser finds each entity by going through them all, which costs time as bytes do.
    let mut length = 1 + declared.len() as u64 / 32;
    for value in values {
        length = references(value).fold(length.saturating_add(value.len() as u64), |length, (_, inner)| {
            length.saturating_add(expanded_length(inner, declared, lengths, depth + 1))
        });
    }
    lengths.insert(name, length);
    length
}

/// Every value given to each name. One that is only in a comment is kept too, so it cannot hide the real one.
fn declarations(text: &str) -> HashMap<&str, Vec<&str>> {
    let mut declared: HashMap<_, Vec<_>> = HashMap::new();
    for start in memchr::memmem::find_iter(text.as_bytes(), "<!ENTITY") {
        let rest = text[start + "<!ENTITY".len()..].trim_start();
        let Some((name, rest)) = rest.split_once(|c: char| c.is_ascii_whitespace() || c == '<') else {
            break;
        };
        let rest = rest.trim_start();
        if let Some(quote @ ('"' | '\'')) = rest.chars().next() {
            declared.entry(name).or_default().extend(rest[1..].split(quote).next());
        }
    }
    declared
}

/// Each `&name;`, with its place.
fn references(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    memchr::memchr_iter(b'&', text.as_bytes()).filter_map(|start| {
        let rest = &text[start + 1..];
        let end = memchr::memchr2(b';', b'&', rest.as_bytes()).filter(|&end| rest.as_bytes()[end] == b';')?;
        Some((start..start + end + 2, &rest[..end]))
    })
}

/// Numeric references to put in place of the entities that only HTML declares, such as `&nbsp;`.
pub(super) fn from_html(text: &str) -> Vec<(Range<usize>, String)> {
    let declared = declarations(text);
    let mut literal = literal_sections(text).peekable();
    let mut replacement = |place: Range<usize>, name: &str| {
        while literal.next_if(|section| section.end <= place.start).is_some() {}
        let is_literal = literal.peek().is_some_and(|section| section.contains(&place.start));
        let is_xml = matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") || name.starts_with('#');
        if is_literal || is_xml || name.len() > MAX_NAME || declared.contains_key(name) {
            return None;
        }
        let decoded = html_escape::decode_html_entities(&text[place.clone()]);
        let numeric = || decoded.chars().map(|c| format!("&#{};", u32::from(c))).collect();
        (decoded != text[place.clone()]).then(|| (place, numeric()))
    };
    references(text).filter_map(|(place, name)| replacement(place, name)).collect()
}

/// The CDATA sections and comments, in which `&` is only a character.
fn literal_sections(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let start = from + text[from..].find("<!")?;
            from = start + 2;
            let kinds = [("[CDATA[", "]]>"), ("--", "-->")];
            if let Some((_, close)) = kinds.iter().find(|(open, _)| text[from..].starts_with(open)) {
                from += text[from..].find(close)?;
                return Some(start..from);
            }
        }
    })
}
