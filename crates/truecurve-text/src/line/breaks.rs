//! Where a paragraph may be broken: UAX #14, changed as CSS's properties and Chromium change it.

use super::paragraph::Paragraph;
use super::style::Wrap;
use std::ops::Range;
use unicode_linebreak::{BreakClass, break_property};
use unicode_segmentation::UnicodeSegmentation;

/// A place at which a line may start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Break {
    pub byte: usize,
    pub kind: BreakKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum BreakKind {
    Usual,
    /// Only if a word fits no line.
    LastResort,
    /// The same, but it counts towards the narrowest width.
    Anywhere,
}

/// The breaks inside `bytes`, in order.
pub(super) fn find(paragraph: &Paragraph, bytes: Range<usize>) -> Vec<Break> {
    let visible = Visible::new(paragraph, bytes);
    let text = visible.text.as_str();
    let mut by_unicode = unicode_linebreak::linebreaks(text).map(|(at, _)| at).peekable();
    let mut breaks = Vec::new();
    let mut before = ' ';
    for (at, cluster) in text.grapheme_indices(true) {
        let after = cluster.chars().next().unwrap_or(' ');
        while by_unicode.next_if(|&next| next < at).is_some() {}
        if at > 0 && !is_hanging_space(after) {
            let by_browser = paragraph.breaks_as_browsers.then(|| by_browser(&text[..at], after)).flatten();
            let is_usual = by_browser.unwrap_or(by_unicode.peek() == Some(&at));
            let end = visible.sources[at - 1] + 1;
            let wrap = wrap_between(paragraph, end - 1, visible.sources[at], before);
            let kind = kind_of(wrap, is_usual, before, after);
            breaks.extend(kind.map(|kind| Break { byte: past_closings(paragraph, end), kind }));
        }
        before = after;
    }
    breaks
}

/// Whether a character takes no room at the end of a line.
pub(super) fn is_hanging_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

/// The text without its gaps and controls.
struct Visible {
    text: String,
    /// For each byte, where it is in the paragraph.
    sources: Vec<usize>,
}

impl Visible {
    fn new(paragraph: &Paragraph, bytes: Range<usize>) -> Self {
        let mut visible = Self { text: String::new(), sources: Vec::new() };
        let first = paragraph.parts.partition_point(|part| part.bytes.end <= bytes.start);
        let parts = paragraph.parts[first..].iter().take_while(|part| part.bytes.start < bytes.end);
        for part in parts.filter(|part| part.wrap().is_some()) {
            let inside = part.bytes.start.max(bytes.start)..part.bytes.end.min(bytes.end);
            visible.text.push_str(&paragraph.text[inside.clone()]);
            visible.sources.extend(inside);
        }
        visible
    }
}

/// A space decides for itself. Between other things, either of them can allow a break.
fn wrap_between(paragraph: &Paragraph, last: usize, next: usize, before: char) -> Wrap {
    let wrap_at = |byte| paragraph.part_at(byte).wrap().unwrap_or_default();
    match wrap_at(last) {
        Wrap::None if !is_hanging_space(before) => wrap_at(next),
        wrap => wrap,
    }
}

fn kind_of(wrap: Wrap, is_usual: bool, before: char, after: char) -> Option<BreakKind> {
    let is_in_word = before.is_alphanumeric() && after.is_alphanumeric();
    match wrap {
        Wrap::None => None,
        Wrap::KeepAll if is_in_word => None,
        _ if is_usual => Some(BreakKind::Usual),
        Wrap::BreakAll if may_end_line(before) && may_start_line(after) => Some(BreakKind::Usual),
        Wrap::BreakAll | Wrap::BreakWord => Some(BreakKind::LastResort),
        Wrap::Anywhere => Some(BreakKind::Anywhere),
        Wrap::Words | Wrap::KeepAll => None,
    }
}

fn may_end_line(character: char) -> bool {
    use BreakClass::{NonBreakingGlue, OpenPunctuation, Quotation, WordJoiner};
    !matches!(break_property(character.into()), NonBreakingGlue | OpenPunctuation | Quotation | WordJoiner)
}

fn may_start_line(character: char) -> bool {
    use BreakClass::{Alphabetic, OpenPunctuation, Prefix};
    character.is_alphanumeric()
        || matches!(break_property(character.into()), Alphabetic | OpenPunctuation | Prefix)
}

/// Chromium's answer after a space and between two ASCII characters. It keeps `a/b` and `a|b` whole.
fn by_browser(text_before: &str, after: char) -> Option<bool> {
    let mut earlier = text_before.chars().rev();
    let before = earlier.next()?;
    if matches!(before, ' ' | '\t') {
        return Some(true);
    }
    if !before.is_ascii_graphic() || !after.is_ascii_graphic() {
        return None;
    }
    Some(match before {
        // A minus sign stays with its number.
        '-' if after.is_ascii_digit() => earlier.next().is_some_and(|c| c.is_ascii_alphanumeric()),
        '-' => !"!$),./:;?]}".contains(after),
        '?' => !"!\"'),./:;?]}".contains(after),
        _ => "!\"#%&)*+,.:;=>\\]|}~".contains(before) && "(<[{".contains(after),
    })
}

/// What closes a stretch stays on the line that the stretch ends on.
fn past_closings(paragraph: &Paragraph, byte: usize) -> usize {
    let next = paragraph.parts.partition_point(|part| part.bytes.end <= byte);
    let closings = paragraph.parts[next..].iter().take_while(|part| part.closes());
    closings.last().map_or(byte, |part| part.bytes.end)
}
