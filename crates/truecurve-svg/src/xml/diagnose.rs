//! Saying what is wrong with a text that is not SVG.

use crate::Error;
use std::ops::Range;

pub(super) const CUT_SHORT: &str = "the file is cut short: it ends before </svg>";

/// Why parsing stopped.
pub(super) enum Fault {
    Syntax { offset: usize, message: String },
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Fault {
    pub fn at(offset: usize, message: impl Into<String>) -> Self {
        Self::Syntax { offset, message: message.into() }
    }

    pub fn from_tokenizer(error: xmlparser::Error, text: &str) -> Self {
        use xmlparser::{Error::*, StreamError::*};
        let (cause, start) = match error {
            InvalidDeclaration(cause, at)
            | InvalidComment(cause, at)
            | InvalidPI(cause, at)
            | InvalidDoctype(cause, at)
            | InvalidEntity(cause, at)
            | InvalidElement(cause, at)
            | InvalidAttribute(cause, at)
            | InvalidCdata(cause, at)
            | InvalidCharData(cause, at) => (cause, at),
            UnknownToken(at) => return Self::at(offset_of(text, at), "this does not belong here in XML"),
        };
        let place = match cause {
            UnexpectedEndOfStream => return Self::at(text.len(), CUT_SHORT),
            NonXmlChar(_, at)
            | InvalidChar(_, _, at)
            | InvalidCharMultiple(_, _, at)
            | InvalidQuote(_, at)
            | InvalidSpace(_, at)
            | InvalidString(_, at) => at,
            _ => start,
        };
        let message = error.to_string().replace(&format!(" at {start} cause"), ":");
        Self::at(offset_of(text, place), message.replace(&format!(" at {place}"), ""))
    }

    pub fn explain(self, text: &str) -> Error {
        let (offset, message) = match self {
            Self::Syntax { offset, message } => (text.floor_boundary(offset), message),
            Self::Other(error) => return error,
        };
        if let Some(found) = other_kind_of_text(text) {
            return Error::NotSvg { found: found.into() };
        }
        let is_in_last_tag = !text[offset..].contains('>') && !text.trim_end().ends_with('>');
        if is_in_last_tag && !text.contains("</svg>") {
            return Error::syntax(text, CUT_SHORT);
        }
        Error::syntax(&text[..offset], &message)
    }
}

trait Boundaries {
    /// The start of the character that `offset` is in.
    fn floor_boundary(&self, offset: usize) -> usize;
}

impl Boundaries for str {
    fn floor_boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.len())).rfind(|&at| self.is_char_boundary(at)).unwrap_or_default()
    }
}

/// The error for a document whose outermost element is not SVG's `svg`.
pub(super) fn wrong_root(name: &str, uri: &str) -> Error {
    let found = match name {
        "svg" => format!("XML in the namespace {uri:?}"),
        _ if is_html(name) => "HTML".into(),
        _ => format!("XML whose root is <{name}>"),
    };
    Error::NotSvg { found: crate::report::printable(&found) }
}

fn is_html(name: &str) -> bool {
    ["html", "head", "body", "div", "span", "p", "a", "meta"]
        .iter()
        .any(|html| name.eq_ignore_ascii_case(html))
}

/// Names what a text that is not well-formed XML is, if it is plainly not meant to be SVG.
fn other_kind_of_text(text: &str) -> Option<&'static str> {
    let start = text.trim_start();
    match first_tag(text) {
        _ if start.starts_with("data:") => Some("a data URL"),
        _ if !start.is_empty() && !start.starts_with('<') && !text.contains("<svg") => Some("plain text"),
        Some(name) if is_html(&text[name.clone()]) => Some("HTML"),
        _ => None,
    }
}

/// Where the name of the root element is.
pub(super) fn first_tag(text: &str) -> Option<Range<usize>> {
    let mut from = 0;
    let mut in_doctype = false;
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

fn offset_of(text: &str, position: xmlparser::TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(at, _)| line + at)
}
