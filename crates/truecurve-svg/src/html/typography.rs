//! What the properties of text mean for HTML.

use crate::Error;
use crate::resources::Resources;
use crate::style::Style;
use crate::style::values::lines::{OverflowWrap, WordBreak};
use crate::style::values::text::{Direction, WhiteSpace};
use crate::text::Typesetter;
use crate::xml::Node;
use truecurve_text::line::{self, Line, Paragraph, Shaped, SpanStyle, Wrap};

/// A document's fonts, and where to report what they lack.
#[derive(Clone, Copy)]
pub(super) struct Typography<'t> {
    pub typesetter: &'t Typesetter,
    pub resources: Resources<'t>,
}

impl Typography<'_> {
    pub fn span_style(self, element: Node<'_>, style: &Style) -> Result<SpanStyle, Error> {
        let mut span = self.typesetter.span_style(element, style, self.resources)?;
        // Lines of HTML are always laid out across, so no letter is turned to stand in a column.
        span.orientation = line::Orientation::Sideways;
        let wraps = span.wrap != Wrap::None;
        span.wrap = match (style.word_break(), style.overflow_wrap()) {
            _ if !wraps => Wrap::None,
            (WordBreak::BreakAll, _) => Wrap::BreakAll,
            (WordBreak::BreakWord, _) | (_, OverflowWrap::Anywhere) => Wrap::Anywhere,
            (_, OverflowWrap::BreakWord) => Wrap::BreakWord,
            (WordBreak::KeepAll, _) => Wrap::KeepAll,
            _ => Wrap::Words,
        };
        span.spaces_hang = match style.white_space_collapse() {
            WhiteSpace::BreakSpaces => false,
            WhiteSpace::Preserve => wraps,
            WhiteSpace::Collapse | WhiteSpace::PreserveBreaks => true,
        };
        Ok(span)
    }

    pub fn shape(self, paragraph: Paragraph, element: Node<'_>) -> Result<Shaped, Error> {
        self.typesetter.shape(paragraph, element, self.resources)
    }

    /// A short text that stands alone, such as the number of a list item.
    pub fn label(self, text: &str, element: Node<'_>, style: &Style) -> Result<Option<Line>, Error> {
        let direction =
            if is_right_to_left(style) { line::Direction::RightToLeft } else { line::Direction::LeftToRight };
        let mut paragraph = Paragraph::new(direction);
        paragraph.push(text, &self.span_style(element, style)?);
        Ok(self.shape(paragraph, element)?.lines(f64::INFINITY)?.into_iter().next())
    }
}

pub(super) fn is_right_to_left(style: &Style) -> bool {
    *style.direction() == Direction::RightToLeft
}

/// Which white space is kept as it is written.
#[derive(Clone, Copy)]
pub(super) struct Spaces {
    pub are_kept: bool,
    pub keeps_line_feeds: bool,
}

impl Spaces {
    pub const KEPT: Self = Self { are_kept: true, keeps_line_feeds: true };

    pub fn of(style: &Style) -> Self {
        match style.white_space_collapse() {
            WhiteSpace::Collapse => Self { are_kept: false, keeps_line_feeds: false },
            WhiteSpace::PreserveBreaks => Self { are_kept: false, keeps_line_feeds: true },
            WhiteSpace::Preserve | WhiteSpace::BreakSpaces => Self::KEPT,
        }
    }
}
