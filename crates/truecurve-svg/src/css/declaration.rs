//! `name: value !important`.

use super::{Input, Token};
use crate::report::Line;
use std::borrow::Cow;

/// A declaration whose value is still text. It is read at each element that it applies to, where `var()` and
/// relative units have their meaning.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Declaration<'a> {
    /// In lower case, unless it is a custom property's.
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub is_important: bool,
    /// [`Line::NONE`] stands for the line of the element.
    pub line: Line,
}

impl<'a> Declaration<'a> {
    pub fn new(name: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) -> Self {
        Self { name: name.into(), value: value.into(), is_important: false, line: Line::NONE }
    }

    /// Reads one declaration, given all that is before its semicolon.
    pub(super) fn parse(mut input: Input<'a>) -> Option<Self> {
        let start = input;
        let name = input.ident()?;
        let name = match input.since(start) {
            _ if !name.starts_with("--") && name.bytes().any(|byte| byte.is_ascii_uppercase()) => {
                name.to_ascii_lowercase().into()
            }
            written if written == &*name => Cow::Borrowed(written),
            _ => name.to_string().into(),
        };
        input.delim(':').then_some(())?;
        if !input.rest().contains('!') {
            return Some(Self::new(name, input.rest().trim_ascii()));
        }
        let whole = input;
        let value = input.until('!').rest();
        let is_important = !Input::new(&whole.rest()[value.len()..]).is_empty();
        let is_valid = !is_important || (input.keyword("important") && input.is_empty());
        is_valid.then(|| Self { is_important, ..Self::new(name, value.trim_ascii()) })
    }

    pub fn into_owned(self) -> Declaration<'static> {
        let Self { name, value, is_important, line } = self;
        Declaration { name: name.into_owned().into(), value: value.into_owned().into(), is_important, line }
    }
}

/// The declarations of a `style` attribute or of a plain block. What cannot be read is passed over.
pub(crate) fn declarations(text: &str) -> impl Iterator<Item = Declaration<'_>> {
    let mut input = Input::new(text);
    std::iter::from_fn(move || {
        while !input.is_empty() {
            if input.rest().trim_ascii_start().starts_with('@') {
                while !matches!(input.next(), None | Some(Token::Braces(_) | Token::Delim(';'))) {}
            } else if let Some(declaration) = Declaration::parse(up_to_semicolon(&mut input)) {
                return Some(declaration);
            }
        }
        None
    })
}

/// Most declarations hold nothing that could hide a semicolon, and need not be split into tokens to find it.
fn up_to_semicolon<'a>(input: &mut Input<'a>) -> Input<'a> {
    let rest = input.rest();
    match rest
        .bytes()
        .position(|byte| matches!(byte, b';' | b'(' | b'[' | b'{' | b'"' | b'\'' | b'/' | b'\\'))
    {
        Some(end) if rest.as_bytes()[end] == b';' => {
            *input = Input::new(&rest[end + 1..]);
            Input::new(&rest[..end])
        }
        Some(_) => input.until(';'),
        None => std::mem::replace(input, Input::new("")),
    }
}
