//! Text in logical order, with the styles and boxes that go with its parts.

use super::style::{SpanStyle, Wrap};
use std::ops::Range;

/// Stands in the text for a box.
const OBJECT: &str = "\u{FFFC}";
/// Stands in the text for a gap. It has no effect on the direction of its neighbours.
const INVISIBLE_SEPARATOR: &str = "\u{2063}";

/// The way that text reads.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// That of its first letter.
    #[default]
    Auto,
    /// As English does.
    LeftToRight,
    /// As Arabic does.
    RightToLeft,
}

/// How a stretch of text is given a direction of its own, as by CSS's `unicode-bidi`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bidi {
    /// It has its own base direction.
    Embed,
    /// As `Embed`, and the text around it takes it for one neutral character.
    Isolate,
    /// All its letters run in the direction, whatever their script.
    Override,
    /// Both `Isolate` and `Override`.
    IsolateOverride,
}

/// Which end of a stretch of text a gap is at. A line never breaks between the two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The gap goes with what follows it.
    Start,
    /// The gap goes with what comes before it.
    End,
}

/// Spans of text and boxes, to be set in lines. Spans are numbered from 0, in the order they are pushed.
#[derive(Debug, Clone)]
pub struct Paragraph {
    pub(super) text: String,
    /// They cover the text, in order, and none is empty.
    pub(super) parts: Vec<Part>,
    pub(super) direction: Direction,
    /// Browsers break between two ASCII characters by a table of their own, and not as Unicode says.
    pub(crate) breaks_as_browsers: bool,
    spans: usize,
    open: Vec<Controls>,
}

#[derive(Debug, Clone)]
pub(super) struct Part {
    pub bytes: Range<usize>,
    pub span: usize,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub(super) enum Content {
    Text(SpanStyle),
    Box {
        width: f64,
        wrap: Wrap,
    },
    Gap {
        width: f64,
        side: Side,
    },
    /// Characters that only steer the bidirectional algorithm.
    Control(Side),
}

/// The characters of UAX #9 that open and close a stretch.
#[derive(Debug, Clone, Copy)]
struct Controls {
    opening: &'static str,
    closing: &'static str,
}

impl Paragraph {
    /// An empty paragraph with a base direction.
    pub fn new(direction: Direction) -> Self {
        Self {
            text: String::new(),
            parts: Vec::new(),
            direction,
            breaks_as_browsers: true,
            spans: 0,
            open: Vec::new(),
        }
    }

    /// All that has been pushed. Boxes, gaps and changes of direction are characters in it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds text, and returns the span's number. Every space is kept, and a line feed ends a line.
    /// Letters are kerned and joined across spans that have the same font, size and features.
    pub fn push(&mut self, text: &str, style: &SpanStyle) -> usize {
        for line in text.split_inclusive('\n') {
            self.add(line, Content::Text(style.clone()));
            if line.ends_with('\n') {
                self.reopen();
            }
        }
        self.end_span()
    }

    /// Leaves room for something, such as a picture, and returns the span's number.
    pub fn push_box(&mut self, width: f64, wrap: Wrap) -> usize {
        self.add(OBJECT, Content::Box { width, wrap });
        self.end_span()
    }

    /// Leaves room that is no reason to break a line, such as padding, and returns the span's number.
    pub fn push_gap(&mut self, width: f64, side: Side) -> usize {
        self.add(INVISIBLE_SEPARATOR, Content::Gap { width, side });
        self.end_span()
    }

    /// Gives a direction to all that is pushed until [`pop_bidi`](Self::pop_bidi).
    pub fn push_bidi(&mut self, bidi: Bidi, direction: Direction) {
        let (opening, closing) = match (bidi, direction) {
            (_, Direction::Auto) => ("\u{2068}", "\u{2069}"),
            (Bidi::Embed, Direction::LeftToRight) => ("\u{202A}", "\u{202C}"),
            (Bidi::Embed, Direction::RightToLeft) => ("\u{202B}", "\u{202C}"),
            (Bidi::Isolate, Direction::LeftToRight) => ("\u{2066}", "\u{2069}"),
            (Bidi::Isolate, Direction::RightToLeft) => ("\u{2067}", "\u{2069}"),
            (Bidi::Override, Direction::LeftToRight) => ("\u{202D}", "\u{202C}"),
            (Bidi::Override, Direction::RightToLeft) => ("\u{202E}", "\u{202C}"),
            (Bidi::IsolateOverride, Direction::LeftToRight) => ("\u{2068}\u{202D}", "\u{202C}\u{2069}"),
            (Bidi::IsolateOverride, Direction::RightToLeft) => ("\u{2068}\u{202E}", "\u{202C}\u{2069}"),
        };
        self.add(opening, Content::Control(Side::Start));
        self.open.push(Controls { opening, closing });
    }

    /// Ends the last [`push_bidi`](Self::push_bidi), if there is one.
    pub fn pop_bidi(&mut self) {
        if let Some(controls) = self.open.pop() {
            self.add(controls.closing, Content::Control(Side::End));
        }
    }

    pub(super) fn part_at(&self, byte: usize) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.bytes.end <= byte)]
    }

    /// The bidirectional algorithm starts afresh after a line feed.
    fn reopen(&mut self) {
        /// UAX #9 ignores what is nested deeper.
        const MAX_DEPTH: usize = 125;
        let openings: String = self.open.iter().take(MAX_DEPTH).map(|controls| controls.opening).collect();
        if !openings.is_empty() {
            self.add(&openings, Content::Control(Side::Start));
        }
    }

    fn add(&mut self, text: &str, content: Content) {
        let start = self.text.len();
        self.text.push_str(text);
        self.parts.push(Part { bytes: start..self.text.len(), span: self.spans, content });
    }

    fn end_span(&mut self) -> usize {
        self.spans += 1;
        self.spans - 1
    }
}

impl Part {
    pub fn style(&self) -> Option<&SpanStyle> {
        match &self.content {
            Content::Text(style) => Some(style),
            _ => None,
        }
    }

    /// Nothing for a part that line breaking looks through.
    pub fn wrap(&self) -> Option<Wrap> {
        match &self.content {
            Content::Text(style) => Some(style.wrap),
            Content::Box { wrap, .. } => Some(*wrap),
            Content::Gap { .. } | Content::Control(_) => None,
        }
    }

    pub fn closes(&self) -> bool {
        matches!(self.content, Content::Gap { side: Side::End, .. } | Content::Control(Side::End))
    }
}
