//! As much of CSS syntax as finding rules, declarations and functions takes.

use std::borrow::Cow;

#[derive(Debug, Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub important: bool,
}

/// The bytes that are not escaped or in a string, with their places.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quote, mut escaped) = (None, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        match (std::mem::take(&mut escaped), quote, byte) {
            (true, ..) => {}
            (_, _, b'\\') => escaped = true,
            (_, Some(open), _) => quote = (byte != open && byte != b'\n').then_some(open),
            (_, None, b'"' | b'\'') => quote = Some(byte),
            _ => return true,
        }
        false
    })
}

/// The first of `stops` that is outside all strings and brackets.
pub(super) fn find(text: &str, stops: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, byte) in unquoted(text) {
        match byte {
            _ if depth == 0 && stops.contains(&byte) => return Some(at),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The text before and after the first `stop` outside all strings and brackets.
pub(super) fn split_once(text: &str, stop: u8) -> (&str, Option<&str>) {
    find(text, &[stop]).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

/// The trimmed items of a list.
pub(super) fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let (item, after) = split_once(rest?, separator);
        rest = after;
        Some(item.trim())
    })
}

pub(super) fn without_comments(text: &str) -> Cow<'_, str> {
    if !text.contains("/*") {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((at, _)) = unquoted(rest).find(|&(at, byte)| byte == b'/' && rest[at..].starts_with("/*"))
    {
        plain.push_str(&rest[..at]);
        rest = rest[at + 2..].split_once("*/").map_or("", |(_, after)| after);
    }
    (plain + rest).into()
}

/// The declarations in a block that has no comments. A malformed one is dropped, and the rest kept.
pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(block, b';').filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let (name, (value, priority)) = (name.trim_end(), split_once(value, b'!'));
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
        let is_valid = priority.is_none_or(|priority| priority.trim().eq_ignore_ascii_case("important"));
        let has_value = !value.trim().is_empty() || name.starts_with("--");
        (is_name && is_valid && has_value).then(|| Declaration {
            name,
            value: value.trim(),
            important: priority.is_some(),
        })
    })
}

/// Each statement of a sheet: what is before its block or semicolon, and its block.
pub(super) fn statements(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        // A sheet may be hidden from old browsers in an HTML comment.
        while let Some(rest) = ["<!--", "-->"].iter().find_map(|mark| text.trim_start().strip_prefix(mark)) {
            text = rest;
        }
        let Some(end) = find(text, b"{;") else {
            // The last at-rule needs no semicolon.
            return Some((std::mem::take(&mut text).trim(), "")).filter(|(rest, _)| rest.starts_with('@'));
        };
        let (prelude, rest) = (text[..end].trim(), &text[end + 1..]);
        let (block, after) =
            if text.as_bytes()[end] == b'{' { split_once(rest, b'}') } else { ("", Some(rest)) };
        text = after.unwrap_or_default();
        Some((prelude, block))
    })
}

pub(super) fn unquote(text: &str) -> &str {
    let text = text.trim();
    ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

/// The link in a leading `url(...)`, and the text after it.
pub(super) fn url(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once('(')?;
    let (link, after) = split_once(rest, b')');
    name.trim().eq_ignore_ascii_case("url").then(|| (unquote(link), after.unwrap_or_default()))
}
