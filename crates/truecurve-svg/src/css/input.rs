//! A cursor over CSS text. `cssparser` finds all but the plainest tokens; this adds `f64` numbers, and blocks as
//! cursors of their own, so that going back is a plain copy.

use super::number::leading_number;
use cssparser::{CowRcStr, ParseError, Parser, Token as Raw};

/// Blocks nested deeper than this are not read, which bounds every recursion over CSS.
const DEEPEST: u8 = 32;

/// A name or a string, with its escapes decoded. It dereferences to `str`.
pub(crate) type Text<'a> = CowRcStr<'a>;

#[derive(Debug, Clone)]
pub(crate) enum Token<'a> {
    Ident(Text<'a>),
    AtKeyword(Text<'a>),
    /// `#name`, and whether the name could be an id.
    Hash(Text<'a>, bool),
    String(Text<'a>),
    /// `url(link)` with no quotes. [`Input::url`] reads either form.
    Url(Text<'a>),
    Number(f64),
    /// As a fraction: `50%` is 0.5.
    Percentage(f64),
    Dimension(f64, Text<'a>),
    /// Any other single character, commas, colons and semicolons included.
    Delim(char),
    /// One of `~=`, `|=`, `^=`, `$=` and `*=`, by its first character.
    Match(char),
    Function(Text<'a>, Input<'a>),
    Parentheses(Input<'a>),
    Brackets(Input<'a>),
    Braces(Input<'a>),
    /// `<!--` or `-->`.
    HtmlComment,
    /// A broken string or link, a stray closing bracket, or a block that is nested too deep.
    Invalid,
}

/// What is left of some CSS. A method that returns `None` or `false` has not moved it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Input<'a> {
    rest: &'a str,
    depth: u8,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, depth: 0 }
    }

    /// The text that has not been read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The text that has been read since the input was `earlier`, without the space around it.
    pub fn since(&self, earlier: Self) -> &'a str {
        earlier.rest[..earlier.rest.len() - self.rest.len()].trim_ascii()
    }

    /// The same input, so many bytes further on.
    pub(super) fn skipping(self, bytes: usize) -> Self {
        Self { rest: &self.rest[bytes..], ..self }
    }

    /// Whether only space and comments are left.
    pub fn is_empty(&self) -> bool {
        let mut ahead = *self;
        ahead.skip_space();
        ahead.rest.is_empty()
    }

    /// Passes over space and comments, and tells whether there was any space.
    pub fn skip_space(&mut self) -> bool {
        let mut had_space = false;
        loop {
            let trimmed = self.rest.trim_ascii_start();
            had_space |= trimmed.len() < self.rest.len();
            self.rest = trimmed;
            let Some(comment) = trimmed.strip_prefix("/*") else { return had_space };
            self.rest = comment.find("*/").map_or(&comment[comment.len()..], |end| &comment[end + 2..]);
        }
    }

    /// The next token that is not space.
    pub fn next(&mut self) -> Option<Token<'a>> {
        self.skip_space();
        self.plain_token().or_else(|| self.any_token())
    }

    /// The commonest tokens, if they have no escapes. Starting `cssparser` takes longer than reading one of these,
    /// and it would read an embedded font or image a byte at a time.
    fn plain_token(&mut self) -> Option<Token<'a>> {
        let bytes = self.rest.as_bytes();
        let first = *bytes.first()?;
        if matches!(first, b':' | b';' | b',') {
            self.rest = &self.rest[1..];
            return Some(Token::Delim(first.into()));
        }
        if !first.is_ascii_alphabetic() {
            return None;
        }
        let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
        let (name, after) = self.rest.split_at(bytes.iter().take_while(in_name).count());
        match after.as_bytes().first() {
            Some(b'(') if name == "url" => {
                let (link, after) = split_plain_link(&after[1..])?;
                self.rest = after;
                Some(Token::Url(link.into()))
            }
            Some(b'(' | b'\\' | 0 | 0x80..) => None,
            _ => {
                self.rest = after;
                Some(Token::Ident(name.into()))
            }
        }
    }

    fn any_token(&mut self) -> Option<Token<'a>> {
        let mut parser = Parser::new(self.rest);
        let raw = parser.next_including_whitespace_and_comments().ok()?.clone();
        let number = || leading_number(self.rest).map_or(0., |(number, _)| number);
        let token = match raw {
            Raw::Ident(name) => Token::Ident(name),
            Raw::AtKeyword(name) => Token::AtKeyword(name),
            Raw::Hash(name) => Token::Hash(name, false),
            Raw::IDHash(name) => Token::Hash(name, true),
            Raw::QuotedString(text) => Token::String(text),
            Raw::UnquotedUrl(link) => Token::Url(link),
            Raw::Number { .. } => Token::Number(number()),
            Raw::Percentage { .. } => Token::Percentage(number() / 100.),
            Raw::Dimension { unit, .. } => Token::Dimension(number(), unit),
            Raw::Delim(character) => Token::Delim(character),
            Raw::Colon | Raw::Semicolon | Raw::Comma => Token::Delim(self.rest.as_bytes()[0].into()),
            Raw::IncludeMatch
            | Raw::DashMatch
            | Raw::PrefixMatch
            | Raw::SuffixMatch
            | Raw::SubstringMatch => Token::Match(self.rest.as_bytes()[0].into()),
            Raw::CDO | Raw::CDC => Token::HtmlComment,
            Raw::Function(name) => {
                self.block(&mut parser).map_or(Token::Invalid, |x| Token::Function(name, x))
            }
            Raw::ParenthesisBlock => self.block(&mut parser).map_or(Token::Invalid, Token::Parentheses),
            Raw::SquareBracketBlock => self.block(&mut parser).map_or(Token::Invalid, Token::Brackets),
            Raw::CurlyBracketBlock => self.block(&mut parser).map_or(Token::Invalid, Token::Braces),
            _ => Token::Invalid,
        };
        self.rest = &self.rest[parser.position().byte_index()..];
        Some(token)
    }

    /// The inside of the block that `parser` has just opened.
    fn block(&self, parser: &mut Parser<'a>) -> Option<Self> {
        let inside = parser.parse_nested_block(|inside| {
            let start = inside.position();
            while inside.next_including_whitespace_and_comments().is_ok() {}
            Ok::<_, ParseError<()>>(inside.slice_from(start))
        });
        inside.ok().filter(|_| self.depth < DEEPEST).map(|rest| Self { rest, depth: self.depth + 1 })
    }

    /// Runs `read`, and goes back if it fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let result = read(&mut ahead)?;
        *self = ahead;
        Some(result)
    }

    pub fn ident(&mut self) -> Option<Text<'a>> {
        self.attempt(|input| if let Token::Ident(name) = input.next()? { Some(name) } else { None })
    }

    pub fn string(&mut self) -> Option<Text<'a>> {
        self.attempt(|input| if let Token::String(text) = input.next()? { Some(text) } else { None })
    }

    /// Takes this word, in any letter case.
    pub fn keyword(&mut self, word: &str) -> bool {
        self.one_of(&[word]).is_some()
    }

    /// Takes one of these words, in any letter case, and tells which.
    pub fn one_of(&mut self, words: &[&str]) -> Option<usize> {
        self.attempt(|input| {
            input.skip_space();
            // Most values that are tried against a keyword are numbers or colours.
            if input.rest.starts_with(|c: char| c.is_ascii_digit() || c == '#' || c == '.') {
                return None;
            }
            let name = input.ident()?;
            words.iter().position(|word| name.eq_ignore_ascii_case(word))
        })
    }

    /// Takes this character, such as a comma or a slash.
    pub fn delim(&mut self, character: char) -> bool {
        let found = self.attempt(|input| {
            input.skip_space();
            (input.rest.starts_with(character) && matches!(input.next()?, Token::Delim(_))).then_some(())
        });
        found.is_some()
    }

    /// Any function: its name in lower case, and its arguments.
    pub fn function(&mut self) -> Option<(String, Self)> {
        self.attempt(|input| match input.next()? {
            Token::Function(name, arguments) => Some((name.to_ascii_lowercase(), arguments)),
            _ => None,
        })
    }

    /// The arguments of the function with this name.
    pub fn function_named(&mut self, name: &str) -> Option<Self> {
        self.attempt(|input| input.function().filter(|(found, _)| found == name).map(|(_, inside)| inside))
    }

    /// The link in `url(link)` or `url("link")`.
    pub fn url(&mut self) -> Option<Text<'a>> {
        self.attempt(|input| match input.next()? {
            Token::Url(link) => Some(link),
            Token::Function(name, mut inside) if name.eq_ignore_ascii_case("url") => inside.string(),
            _ => None,
        })
    }

    /// Takes all up to the next `separator` outside any block, or to the end, and passes the separator.
    pub fn until(&mut self, separator: char) -> Self {
        let start = *self;
        loop {
            let before = self.rest.len();
            match self.next() {
                Some(Token::Delim(found)) if found == separator => {}
                Some(_) => continue,
                None => {}
            }
            return Self { rest: &start.rest[..start.rest.len() - before], ..start };
        }
    }

    /// The parts between commas. There is always at least one, and any may be empty.
    pub fn split_commas(mut self) -> impl Iterator<Item = Self> {
        let mut is_done = false;
        std::iter::from_fn(move || {
            let whole = self;
            let part = (!is_done).then(|| self.until(','))?;
            is_done = Self { rest: &whole.rest[part.rest.len()..], ..whole }.is_empty();
            Some(part)
        })
    }
}

/// What comes before and after the bracket that closes a link, if the link has no space, quote or escape.
fn split_plain_link(text: &str) -> Option<(&str, &str)> {
    /// A block is checked with no branch, which the compiler makes vector code of.
    const BLOCK: usize = 64;
    let is_plain = |byte: u8| byte.is_ascii_graphic() & !matches!(byte, b'"' | b'\'' | b'(' | b')' | b'\\');
    let is_all_plain = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &byte| all & is_plain(byte));
    let in_blocks = BLOCK * text.as_bytes().as_chunks().0.iter().take_while(is_all_plain).count();
    let length = in_blocks + text.bytes().skip(in_blocks).take_while(|&byte| is_plain(byte)).count();
    Some((&text[..length], text[length..].strip_prefix(')')?))
}

#[cfg(test)]
mod tests {
    use super::Input;

    #[test]
    fn plain_tokens_are_those_that_cssparser_finds() {
        let long = "A+/=".repeat(20);
        let pieces = [
            "url(", "URL(", ")", "(", "fill", "-", "_9", ":", ";", ",", " ", "'", "\\41", "\0", "é", "\x7f",
            &long,
        ];
        let mut random = fastrand::Rng::with_seed(1);
        let mut plain_count = 0;
        for _ in 0..20_000 {
            let text: String =
                (0..random.usize(1..6)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let [mut plain, mut general] = [Input::new(&text); 2];
            if let Some(token) = plain.plain_token() {
                assert_eq!(format!("{:?}", Some(token)), format!("{:?}", general.any_token()), "{text:?}");
                plain_count += 1;
            }
            assert_eq!(plain.rest, general.rest, "{text:?}");
        }
        assert!(plain_count > 1000);
    }
}
