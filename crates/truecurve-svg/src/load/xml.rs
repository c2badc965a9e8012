//! Parsing XML, forgiving what copying and pasting does to it.

use super::{XLINK_NAMESPACE, entities, svg_name};
use crate::report::printable;
use crate::{Error, Limits};
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use usvg::roxmltree::{self, Document, Error as XmlError, ParsingOptions};

/// More undeclared prefixes than any editor writes.
const MAX_PREFIXES: usize = 32;

/// A part of the text, and what to put in its place.
type Edit = (Range<usize>, String);

/// Parses an SVG document. If it needs repairs, their result is kept in `repaired`.
pub(super) fn parse<'a>(
    text: &'a str,
    repaired: &'a mut String,
    limits: &Limits,
) -> Result<Document<'a>, Error> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.trim_start().is_empty() {
        return Err(Error::Empty);
    }
    entities::check(text, limits)?;
    check_attributes(text, limits)?;
    let document = match parse_as_it_is(text, limits) {
        Ok(document) => document,
        Err(XmlError::NodesLimitReached) => return Err(too_many_nodes(limits)),
        Err(_) => {
            check_start(text)?;
            let edits = repairs(text);
            *repaired = apply(text, &edits);
            let repaired = repaired.as_str();
            parse_as_it_is(repaired, limits)
                .map_err(|error| explain(&error, text, repaired, &edits, limits))?
        }
    };
    let root = document.root_element();
    let found = match (root.tag_name().name(), root.tag_name().namespace()) {
        _ if svg_name(root) == "svg" => return Ok(document),
        ("svg", Some(namespace)) => format!("XML in the namespace {namespace:?}"),
        (name, _) if is_html(name) => "HTML".into(),
        (name, _) => format!("XML whose root is <{name}>"),
    };
    Err(Error::NotSvg { found: printable(&found) })
}

/// Parses XML that this crate wrote.
pub(super) fn parse_generated<'a>(text: &'a str, limits: &Limits) -> Result<Document<'a>, Error> {
    check_attributes(text, limits)?;
    parse_as_it_is(text, limits).map_err(|error| match error {
        XmlError::NodesLimitReached => too_many_nodes(limits),
        error => Error::Invalid(printable(&format!("applying the CSS gave invalid XML: {error}"))),
    })
}

fn parse_as_it_is<'a>(text: &'a str, limits: &Limits) -> Result<Document<'a>, XmlError> {
    // The white space after each element is a node too.
    let nodes_limit = u32::try_from(limits.nodes.saturating_mul(2).saturating_add(2)).unwrap_or(u32::MAX);
    Document::parse_with_options(text, ParsingOptions { allow_dtd: true, nodes_limit, ..Default::default() })
}

fn too_many_nodes(limits: &Limits) -> Error {
    Error::Limit { name: "nodes", max: limits.nodes }
}

/// The parser sets memory aside for every `=`, and compares each attribute of a tag with all the others.
fn check_attributes(text: &str, limits: &Limits) -> Result<(), Error> {
    const HARMLESS_LENGTH: usize = 1 << 16;
    if text.len() < HARMLESS_LENGTH {
        return Ok(());
    }
    let bytes = text.as_bytes();
    let (mut signs, mut in_tag, mut comparisons) = (0_u64, 0_u64, 0_u64);
    for at in memchr::memchr2_iter(b'<', b'=', bytes) {
        if bytes[at] == b'<' {
            in_tag = 0;
        } else {
            signs += 1;
            in_tag += u64::from(matches!(bytes[at + 1..].trim_ascii_start(), [b'"' | b'\'', ..]));
            comparisons += in_tag;
        }
    }
    let cost = (signs / 4).max(comparisons / 256).max(namespace_copies(text) / 32);
    if cost > limits.nodes { Err(too_many_nodes(limits)) } else { Ok(()) }
}

/// At most how many namespaces the parser copies: all that are in scope, wherever another is declared.
fn namespace_copies(text: &str) -> u64 {
    let (mut prefixes, mut declarations) = (HashSet::new(), 0);
    for at in memchr::memmem::find_iter(text.as_bytes(), "xmlns") {
        let rest = &text.as_bytes()[at + "xmlns".len()..];
        // A very long prefix counts as a new one each time.
        let length = rest.iter().take(64).position(|&byte| byte == b'=');
        prefixes.insert(length.map(|length| &rest[..length]).ok_or(at));
        declarations += 1;
    }
    declarations * prefixes.len() as u64
}

fn is_html(name: &str) -> bool {
    ["html", "head", "body", "div", "span", "p", "a", "meta"]
        .iter()
        .any(|html| name.eq_ignore_ascii_case(html))
}

/// Names what a text that is not well-formed XML is, if it is plainly not meant to be SVG.
fn check_start(text: &str) -> Result<(), Error> {
    let found = match first_tag(text) {
        _ if text.trim_start().starts_with("data:") => "a data URL",
        _ if !text.trim_start().starts_with('<') && !text.contains("<svg") => "plain text",
        Some(name) if is_html(&text[name.clone()]) => "HTML",
        _ => return Ok(()),
    };
    Err(Error::NotSvg { found: found.into() })
}

/// Where the name of the root element is.
fn first_tag(text: &str) -> Option<Range<usize>> {
    let (mut from, mut in_doctype) = (0, false);
    loop {
        from += text[from..].find(['<', '[', ']'])? + 1;
        let rest = &text[from..];
        match text.as_bytes()[from - 1] {
            b'<' if rest.starts_with("!--") => from += rest.find("-->")?,
            b'<' if in_doctype || rest.starts_with(['!', '?']) => {}
            b'<' => return Some(from..from + rest.find([' ', '\t', '\r', '\n', '/', '>'])?),
            bracket => in_doctype = bracket == b'[',
        }
    }
}

/// Drops an XML declaration that may be out of place, and declares the prefixes and entities that HTML
/// takes for granted.
fn repairs(text: &str) -> Vec<Edit> {
    let mut edits = entities::from_html(text);
    if let Some(name) = first_tag(text) {
        let prolog = &text[..name.start];
        let declaration =
            prolog.match_indices("<?xml").find(|(at, _)| prolog[at + 5..].starts_with(char::is_whitespace));
        if let Some((start, _)) = declaration {
            edits.extend(prolog[start..].find("?>").map(|length| (start..start + length + 2, String::new())));
        }
        let tag = text[name.end..].split('<').next().unwrap_or_default();
        let undeclared =
            prefixes(text).into_iter().filter(|prefix| !tag.contains(&format!("xmlns:{prefix}")));
        let declarations = undeclared.map(|prefix| match prefix {
            "xlink" => format!(" xmlns:xlink=\"{XLINK_NAMESPACE}\""),
            "svg" => format!(" xmlns:svg=\"{}\"", super::SVG_NAMESPACE),
            _ => format!(" xmlns:{prefix}=\"urn:undeclared:{prefix}\""),
        });
        edits.push((name.end..name.end, declarations.collect()));
    }
    edits.sort_by_key(|(place, _)| place.start);
    edits
}

/// What seem to be the prefixes of elements and attributes.
fn prefixes(text: &str) -> BTreeSet<&str> {
    let is_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let mut found = BTreeSet::new();
    for colon in memchr::memchr_iter(b':', text.as_bytes()) {
        let before = text[..colon].trim_end_matches(is_name);
        let prefix = &text[before.len()..colon];
        let is_used = before.ends_with('<') || text[colon + 1..].trim_start_matches(is_name).starts_with('=');
        let is_valid = prefix.starts_with(|c: char| c.is_ascii_alphabetic()) && !prefix.starts_with("xml");
        if is_used && is_valid && found.len() < MAX_PREFIXES {
            found.insert(prefix);
        }
    }
    found
}

fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut from) = (String::with_capacity(text.len()), 0);
    for (place, replacement) in edits {
        // An edit inside another has gone with it.
        if let Some(kept) = text.get(from..place.start) {
            result.extend([kept, replacement]);
            from = place.end;
        }
    }
    result + &text[from..]
}

/// Words an error in the repaired text, at its place in the original.
fn explain(error: &XmlError, text: &str, repaired: &str, edits: &[Edit], limits: &Limits) -> Error {
    const CUT_SHORT: &str = "the file is cut short: it ends before </svg>";
    let offset = offset_of(repaired, error.pos());
    let is_in_last_tag = !repaired[offset..].contains('>') && !text.trim_end().ends_with('>');
    match error {
        XmlError::NodesLimitReached => return too_many_nodes(limits),
        XmlError::UnclosedRootNode | XmlError::UnexpectedEndOfStream => {
            return Error::syntax(text, CUT_SHORT);
        }
        XmlError::NoRootNode => return Error::syntax(text, "the file is cut short: it has no <svg> element"),
        _ if is_in_last_tag && !text.contains("</svg>") => return Error::syntax(text, CUT_SHORT),
        _ => {}
    }
    let mut original = offset;
    for (place, replacement) in edits {
        if original >= place.start + replacement.len() {
            original = original + place.len() - replacement.len();
        }
    }
    let original = (0..=original.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or_default();
    let message = error.to_string().replace(&format!(" at {}", error.pos()), "");
    Error::syntax(&text[..original], &message)
}

fn offset_of(text: &str, position: roxmltree::TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(at, _)| line + at)
}
